"""How each known mistake behaves on a sample of a task's cases. Hints are matched against that."""

import contextlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from grader.cases.model import Fingerprint, TaskCases, Way
from grader.errors import GraderError
from grader.judging.judge import Failure, Judge
from grader.sandbox.timer import Timer, known_mistake_limit
from grader.sandbox.worker import Runner
from grader.spec.answers import KnownAnswer, function_name

PLAINEST = 12
"""How many of the probes that a mistake fails are compared, and how many of those that it passes."""
_PROBES_PER_CHECK = 40

LostByCheck = Mapping[str, Mapping[int, Failure]]
"""By check, and by place in it."""


class Behaviour(NamedTuple):
    failed: dict[int, Way]
    """By probe."""
    unreached: set[int]
    """The probes that a stopped check did not reach. They say nothing either way."""
    crashes: Mapping[int, str] = {}
    """By probe, the kind of each failure that gave no answer. For an exception, that is its line."""


def behaviour(judge: Judge, cases: TaskCases, lost: LostByCheck) -> Behaviour | None:
    """None if a probe was aborted."""
    failed = {}
    unreached = set()
    crashes = {}
    for probe, (check, place) in enumerate(cases.probes):
        failure = lost[check].get(place)
        if failure is None:
            continue
        if not failure.reached:
            unreached.add(probe)
        elif failure.aborted:
            return None
        else:
            failed[probe] = Way(failure.rule, failure.well_formed, judge.described(failure).essence)
            if not failure.answered:
                crashes[probe] = failure.kind
    return Behaviour(failed, unreached, crashes)


def with_fingerprints(
    cases: TaskCases, runner: Runner, judge: Judge, mistakes: list[KnownAnswer]
) -> TaskCases:
    cases = replace(cases, probes=_choose_probes(cases, runner, judge, mistakes))
    fingerprints = []
    for mistake in mistakes:
        lost = _failures(runner, judge, cases, mistake, cases.probes, most=len(cases.probes))
        found = behaviour(judge, cases, lost)
        failed = found.failed if found else {}
        label = mistake.label
        if failed or label.symptom:
            symptoms = label.symptom if isinstance(label.symptom, tuple) else [label.symptom]
            fingerprints += [Fingerprint(label.hint, failed, symptom, label.by_rule) for symptom in symptoms]
    return replace(cases, fingerprints=fingerprints)


def _choose_probes(
    cases: TaskCases, runner: Runner, judge: Judge, mistakes: list[KnownAnswer]
) -> list[tuple[str, int]]:
    """The plainest cases, some from all through each check, and the plainest that each mistake fails."""
    places: list[tuple[str, int]] = []
    probes: set[tuple[str, int]] = set()
    for name, check in cases.checks.items():
        if not judge.exercise.spec.tasks[judge.task].checks[name].large:
            count = len(check.cases)
            places += [(name, place) for place in range(count)]
            probes.update((name, step * count // _PROBES_PER_CHECK) for step in range(_PROBES_PER_CHECK))
    places.sort(key=lambda place: judge.plainness(cases.checks[place[0]].cases[place[1]]))
    probes.update(places[:_PROBES_PER_CHECK])
    for mistake in mistakes:
        for name, lost in _failures(runner, judge, cases, mistake, places, most=PLAINEST).items():
            probes.update((name, place) for place, failure in lost.items() if not failure.aborted)
    return [place for place in places if place in probes]


def _failures(
    runner: Runner,
    judge: Judge,
    cases: TaskCases,
    mistake: KnownAnswer,
    places: Sequence[tuple[str, int]],
    most: int,
) -> LostByCheck:
    """The mistake's first failures at those places."""
    lost: dict[str, dict[int, Failure]] = {name: {} for name in cases.checks}
    if mistake.label.symptom:  # Its answers are right.
        return lost
    chosen = [cases.checks[name].cases[place] for name, place in places]
    timer = Timer(known_mistake_limit(judge.exercise.spec.limits))
    outcomes = runner.run(function_name(judge.exercise, mistake), [case.args for case in chosen], timer)
    count = 0
    for (name, place), case, outcome in zip(places, chosen, outcomes, strict=False):
        with contextlib.suppress(GraderError):  # No mark depends on a hint.
            if failure := judge.verdict(case, outcome):
                lost[name][place] = failure
                count += 1
                if failure.aborted or count == most:
                    break
    runner.stop()
    return lost
