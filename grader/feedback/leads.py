"""The few of a task's lost cases that are worth looking into, each with its hint. Nothing is run here."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from grader.cases.fingerprints import LostByCheck, behaviour
from grader.cases.model import TaskCases
from grader.feedback.hints import all_matches, symptom_hint
from grader.judging.judge import Failure, Judge
from grader.judging.plainness import MOST_ATOMS

_SMALLEST = 20  # The plainest of a check's failures of one kind is sought among so many of its smallest.
_MOST_KINDS = 6  # In one check. An exception may come from any number of lines.


class Lead(NamedTuple):
    check: str
    place: int
    failure: Failure
    kinds: frozenset[str]
    """Its own kind of failure, and any others that its known mistake explains."""
    hint: str | None = None
    """Of the known mistake that fails this very case."""
    may_shrink: bool = True
    """False if a simpler failure of its kind might be another mistake's."""


def leads_of(judge: Judge, cases: TaskCases, lost: LostByCheck) -> list[Lead]:
    """Wrong answers first. Then small checks before large, public before hidden, hinted, and by size."""
    checks = judge.exercise.spec.tasks[judge.task].checks
    leads = _hinted(judge, cases, lost)
    for name in checks:
        if lost.get(name):
            leads += plainest_of_each_kind(judge, name, lost[name])

    def turn(lead: Lead) -> tuple[bool, bool, bool, bool, int]:
        check = checks[lead.check]
        failure = lead.failure
        return not failure.answered, check.large, not check.public, not lead.hint, len(failure.case.args)

    return sorted(leads, key=turn)


def plainest_of_each_kind(judge: Judge, check: str, lost: Mapping[int, Failure]) -> list[Lead]:
    """Of one check's failures. Wrong answers come first, and then the plainest."""
    reached = sorted(place for place in lost if lost[place].reached) or [min(lost)]
    by_kind: dict[str, list[int]] = defaultdict(list)
    for place in reached:
        by_kind[lost[place].kind].append(place)
    kinds = sorted(by_kind, key=lambda kind: not lost[by_kind[kind][0]].answered)

    is_large = judge.exercise.spec.tasks[judge.task].checks[check].large
    leads = []
    for kind in kinds[:_MOST_KINDS]:
        place = by_kind[kind][0]
        if not is_large:
            place = min(by_kind[kind][:_SMALLEST], key=lambda each: judge.plainness(lost[each].case))
        leads.append(Lead(check, place, lost[place], frozenset([kind])))
    return leads


def _hinted(judge: Judge, cases: TaskCases, lost: LostByCheck) -> list[Lead]:
    own = behaviour(judge, cases, lost) if cases.fingerprints else None
    if own is None:
        return []
    kind_of = {}
    for probe in own.failed:
        check, place = cases.probes[probe]
        kind_of[probe] = lost[check][place].kind
    in_all = Counter(kind_of.values())

    leads = []
    for match in all_matches(own, cases.fingerprints, len(cases.probes)):
        check, place = cases.probes[match.probe]
        failure = lost[check][place]
        explained = Counter(kind_of[probe] for probe in match.explained)
        kinds = frozenset(kind for kind, count in explained.items() if 2 * count > in_all[kind])
        leads.append(Lead(check, place, failure, kinds | {failure.kind}, match.hint, match.alone))
    return leads


def is_endless(judge: Judge, failure: Failure) -> bool:
    """It ran out of something on an input so small that slowness cannot be why."""
    return failure.ran_out and judge.plainness(failure.case)[0] <= MOST_ATOMS


def hint_for_running_out(judge: Judge, cases: TaskCases, lost: LostByCheck, lead: Lead) -> str | None:
    """The hint for the lead's symptom, unless there is a sign of another cause."""
    checks = judge.exercise.spec.tasks[judge.task].checks
    check = checks[lead.check]
    if check.benchmark:  # Good work runs out of time there too, so any other large check speaks for it.
        is_likely = all(other.benchmark for other in checks.values() if other.large)
    elif check.large:
        is_likely = True
    else:
        is_likely = not any(place in lost[name] for name, place in cases.probes)
    return symptom_hint(cases, lead.failure.symptom) if is_likely else None
