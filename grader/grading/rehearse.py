"""Running the reference and the known mistakes on freshly drawn cases.

The reference must pass them all. Its times set the time limits, and its answers need no judging when a
student gives the same. The mistakes leave the fingerprints that hints are matched against.
"""

import contextlib
from collections.abc import Sequence

from msgspec.structs import replace

from grader.cases.pack import Case, CheckPack, Fingerprint, TaskPack, batches
from grader.errors import Fault
from grader.feedback.hints import PLAINEST, behaviour
from grader.feedback.shrink import plainness_of
from grader.grading.lazy import passed_lazily
from grader.sandbox.runner import Runner
from grader.sandbox.stopwatch import Allowance
from grader.spec.answers import KnownAnswer, module_name
from grader.spec.model import Check
from grader.verdicts.judge import Failure, Judge, seal

_REFERENCE = Allowance(120, 120)
_PROBES_PER_CHECK = 40


def rehearse(
    runner: Runner, judge: Judge, check: Check, cases: list[Case], lazy: list[KnownAnswer]
) -> CheckPack:
    """Raises Fault if the reference fails a case."""
    if check.benchmark:  # Its limit is flat, and the reference need not solve every case.
        return CheckPack(cases, [0.0] * len(cases))
    answers, times = [], []
    for batch in batches(cases, check.large):
        worker = runner.load()
        assert worker
        begun, outcomes = worker.clock.spent(), runner.run(judge.task, [c.args for c in batch], _REFERENCE)
        for case, outcome in zip(batch, outcomes, strict=True):
            if failure := judge.verdict(case, outcome):
                raise Fault(f"The reference fails on {judge.call(failure)[:300]}. {failure.reason}")
            assert isinstance(outcome, bytes)
            answers.append(outcome)
        times.append(worker.clock.spent() - begun)
    sealed = [replace(case, right=seal(answer)) for case, answer in zip(cases, answers, strict=True)]
    if not judge.exercise.spec.partial_of(check):
        return CheckPack(sealed, times)
    functions = [_function(judge, each) for each in lazy]
    return CheckPack(sealed, times, passed_lazily(runner, judge, sealed, answers, functions))


def with_fingerprints(pack: TaskPack, runner: Runner, judge: Judge, mistakes: list[KnownAnswer]) -> TaskPack:
    checks = judge.exercise.spec.tasks[judge.task].checks
    sizes = {name: len(check.cases) for name, check in pack.checks.items() if not checks[name].large}
    places = sorted(
        ((name, index) for name, size in sizes.items() for index in range(size)),
        key=lambda place: plainness_of(judge, pack.checks[place[0]].cases[place[1]]),
    )
    probes = set(places[:_PROBES_PER_CHECK]) | {
        (name, n * size // _PROBES_PER_CHECK)
        for name, size in sizes.items()
        for n in range(_PROBES_PER_CHECK)
    }
    for mistake in mistakes:
        first = _failures(runner, judge, pack, mistake, places, PLAINEST)
        probes |= {(name, at) for name in first for at in first[name] if not first[name][at].cut_off}
    pack = replace(pack, probes=[place for place in places if place in probes])
    fingerprints = []
    for mistake in mistakes:
        failed = behaviour(judge, pack, _failures(runner, judge, pack, mistake, pack.probes, len(places)))
        if failed or mistake.label.symptom:
            fingerprints.append(Fingerprint(mistake.label.hint, dict(failed or {}), mistake.label.symptom))
    return replace(pack, fingerprints=fingerprints)


def _failures(
    runner: Runner,
    judge: Judge,
    pack: TaskPack,
    mistake: KnownAnswer,
    places: Sequence[tuple[str, int]],
    most: int,
) -> dict[str, dict[int, Failure]]:
    lost: dict[str, dict[int, Failure]] = {name: {} for name in pack.checks}
    cases = [] if mistake.label.symptom else [pack.checks[name].cases[at] for name, at in places]
    seconds = max(judge.exercise.spec.limits.seconds, 1)
    outcomes = runner.run(
        _function(judge, mistake), [c.args for c in cases], Allowance(seconds, 10 * seconds)
    )
    for (name, at), case, outcome in zip(places, cases, outcomes, strict=False):
        with contextlib.suppress(Fault):  # No mark depends on a hint.
            if failure := judge.verdict(case, outcome):
                lost[name][at], most = failure, most - 1
                if failure.cut_off or not most:
                    break
    runner.stop()
    return lost


def _function(judge: Judge, answer: KnownAnswer) -> str:
    return f"{module_name(judge.exercise, answer)}:{answer.name}"
