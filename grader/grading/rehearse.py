"""Running the reference and the known mistakes on freshly drawn cases.

The reference must pass them all. Its times set the time limits, and its answers need no judging when a
student gives the same. The mistakes leave the fingerprints that hints are matched against.
"""

from msgspec.structs import replace

from grader.cases.pack import Case, CheckPack, Fingerprint, TaskPack, batches
from grader.errors import Fault
from grader.feedback.hints import behaviour
from grader.sandbox.runner import Allowance, Runner
from grader.spec.answers import KnownAnswer, module_name
from grader.verdicts.judge import Judge, seal

_REFERENCE_SECONDS = 120
_PROBES_PER_CHECK = 40
# Each mistake adds a few cases that it fails, or one that fails rarely would pass every probe.
_PROBES_PER_MISTAKE = 6


def rehearse(runner: Runner, judge: Judge, cases: list[Case], large: bool) -> CheckPack:
    """Raises Fault if the reference fails a case."""
    allowance = Allowance(_REFERENCE_SECONDS, _REFERENCE_SECONDS)
    sealed, times = [], []
    for batch in batches(cases, large):
        runner.load()
        begun = runner.spent()
        for case, outcome in zip(
            batch, runner.run(judge.task, [c.args for c in batch], allowance), strict=True
        ):
            if failure := judge.verdict(case, outcome):
                raise Fault(f"The reference fails on {judge.call(failure)[:300]}. {failure.reason}")
            assert isinstance(outcome, bytes)
            sealed.append(replace(case, right=seal(outcome)))
        times.append(runner.spent() - begun)
    return CheckPack(sealed, times)


def with_fingerprints(pack: TaskPack, runner: Runner, judge: Judge, mistakes: list[KnownAnswer]) -> TaskPack:
    checks = judge.exercise.spec.tasks[judge.task].checks
    small = {name: check.cases for name, check in pack.checks.items() if not checks[name].large}
    functions = [f"{module_name(judge.exercise, mistake)}:{mistake.name}" for mistake in mistakes]
    seconds = max(judge.exercise.spec.limits.seconds, 1)
    allowance = Allowance(seconds, 10 * seconds)
    probes = {
        (name, index * len(cases) // _PROBES_PER_CHECK)
        for name, cases in small.items()
        for index in range(_PROBES_PER_CHECK)
    }
    places = [(name, index) for name, cases in small.items() for index in range(len(cases))]
    for mistake, function in zip(mistakes, functions, strict=True):
        if not mistake.label.symptom:
            cases = [small[name][index] for name, index in places]
            probes |= {places[index] for index in _first_failures(runner, judge, function, cases, allowance)}
    pack = replace(pack, probes=[place for place in places if place in probes])
    fingerprints = []
    for mistake, function in zip(mistakes, functions, strict=True):
        symptom = mistake.label.symptom
        failed = {} if symptom else behaviour(runner, judge, function, pack.probe_cases(), allowance)
        if failed or symptom:
            fingerprints.append(Fingerprint(mistake.label.hint, failed or {}, symptom))
    return replace(pack, fingerprints=fingerprints)


def _first_failures(
    runner: Runner, judge: Judge, function: str, cases: list[Case], allowance: Allowance
) -> list[int]:
    found: list[int] = []
    for index, outcome in enumerate(runner.run(function, [case.args for case in cases], allowance)):
        if failure := judge.verdict(cases[index], outcome):
            if not failure.costly:
                found.append(index)
            if failure.costly or len(found) == _PROBES_PER_MISTAKE:
                break
    runner.stop()
    return found
