"""Running the reference on a check's freshly drawn cases.

It must pass them all. Its times set the time limits, its steps limit the edits of rule 4, and its answers
need no judging when a student gives the same.
"""

from msgspec.structs import replace

from grader.cases.lazy import passed_lazily
from grader.cases.model import LONGEST_TRIED, CheckCases, batches
from grader.errors import GraderError
from grader.judging.case import Case
from grader.judging.judge import Judge, answer_hash
from grader.sandbox.inside.protocol import Trial
from grader.sandbox.timer import COURSE_CODE, Timer
from grader.sandbox.trial import run_trial
from grader.sandbox.worker import Runner
from grader.spec.answers import KnownAnswer, function_name
from grader.spec.model import Check

_COUNTED_CASES = 6
_MOST_STEPS = 75_000


def run_reference(
    runner: Runner, judge: Judge, check: Check, cases: list[Case], lazy: list[KnownAnswer]
) -> CheckCases:
    """Raises GraderError if the reference fails a case."""
    if check.benchmark:  # Its limit is flat, and the reference need not solve every case.
        return CheckCases(cases, [0.0] * len(cases))
    answers = []
    times = []
    for batch in batches(cases, check.large):
        timer = Timer(COURSE_CODE)
        outcomes = runner.run(judge.task, [case.args for case in batch], timer)
        for case, outcome in zip(batch, outcomes, strict=True):
            if failure := judge.verdict(case, outcome):
                raise GraderError(f"The reference fails on {judge.call(failure)[:300]}. {failure.reason}")
            assert isinstance(outcome, bytes)
            answers.append(outcome)
        times.append(timer.worker_seconds())
    cases = [replace(case, right=answer_hash(answer)) for case, answer in zip(cases, answers, strict=True)]
    steps = _steps(runner, judge.task, cases)
    if not judge.exercise.spec.partial_of(check):
        return CheckCases(cases, times, 0, steps)
    functions = [function_name(judge.exercise, each) for each in lazy]
    return CheckCases(cases, times, passed_lazily(runner, judge, cases, answers, functions), steps)


def _steps(runner: Runner, task: str, cases: list[Case]) -> list[int]:
    """For the last case of each part of the check."""
    parts = min(_COUNTED_CASES, len(cases))
    steps = []
    for part in range(1, parts + 1):
        case = cases[len(cases) * part // parts - 1]
        if len(case.args) > LONGEST_TRIED or _MOST_STEPS in steps:
            steps.append(_MOST_STEPS)
        else:
            steps.append(run_trial(runner, Trial(task, _MOST_STEPS), case.args, COURSE_CODE).steps)
    return steps
