"""A task's cases, with the reference's answers."""

from dataclasses import dataclass
from typing import Any

from grader.cases.lazy import passed_lazily
from grader.cases.model import CaseSet, batches
from grader.course import Exercise
from grader.errors import GraderError
from grader.judging.case import Case
from grader.judging.judge import Judge
from grader.judging.trusted import answer_in
from grader.kit import Raised
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import COURSE_CODE, Timer
from grader.sandbox.worker import Runner
from grader.show import show
from grader.spec.answers import function_name, known_answers, support_files, with_answers
from grader.spec.model import Check


@dataclass(frozen=True)
class Answered:
    args: list[Any]
    answer: Any
    expected: Any
    """The oracle's value. None if the task has no oracle of its own."""


@dataclass(frozen=True)
class CheckSurvey:
    name: str
    check: Check
    cases: list[Case]
    answered: list[Answered]
    """One for each case. None are run for a benchmark, which the reference need not solve."""
    lazy: int
    """The most cases that one lazy answer passes."""


@dataclass(frozen=True)
class TaskSurvey:
    judge: Judge
    checks: list[CheckSurvey]


def survey_task(exercise: Exercise, cases: CaseSet, task: str) -> TaskSurvey:
    """Raises GraderError if the task cannot be graded."""
    if error := cases.tasks[task].error:
        raise GraderError(f"{task} cannot be graded. {error}")
    judge = Judge(exercise, task)
    known = known_answers(exercise, "mistakes", "variants")
    lazy = [each for each in known if each.label.kind == "lazy" and each.task == task]
    files = with_answers(exercise, []) | support_files(exercise, *{each.file for each in lazy})
    functions = [function_name(exercise, each) for each in lazy]
    checks = []
    with Sandbox(exercise, files) as sandbox:
        runner = Runner(sandbox)
        try:
            for name, check in exercise.spec.tasks[task].checks.items():
                own = cases.tasks[task].checks[name]
                if check.benchmark:
                    checks.append(CheckSurvey(name, check, own.cases, [], 0))
                    continue
                lines = _answers(runner, task, own.cases, check)
                passed = own.lazy
                if not exercise.spec.partial_of(check):  # Then no mark has needed the count.
                    passed = passed_lazily(runner, judge, own.cases, lines, functions)
                answered = [answered_case(judge, *pair) for pair in zip(own.cases, lines, strict=True)]
                checks.append(CheckSurvey(name, check, own.cases, answered, passed))
        finally:
            runner.stop()
    return TaskSurvey(judge, checks)


def _answers(runner: Runner, task: str, cases: list[Case], check: Check) -> list[bytes]:
    lines = []
    for batch in batches(cases, check.large):
        for outcome in runner.run(task, [case.args for case in batch], Timer(COURSE_CODE)):
            if not isinstance(outcome, bytes):
                raise GraderError(f"The reference {outcome.cause} in {task}.")
            lines.append(outcome)
    runner.stop()
    return lines


def answered_case(judge: Judge, case: Case, line: bytes) -> Answered:
    """Raises Outside if the line holds no answer."""
    contract = judge.contract
    has_own_oracle = contract.has_oracle and not contract.expects_reference
    expected = contract.decode_expected(case.expected) if has_own_oracle else None
    return Answered(judge.wire.decode(case.args), answer_in(contract, line), expected)


def shown_answer(answer: Any, limit: int) -> str:
    return f"raises {answer.name}" if isinstance(answer, Raised) else show(answer, limit)
