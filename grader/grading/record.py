"""Writing down how an exercise fared. The result is built here, once, and nothing changes it afterwards."""

from collections.abc import Mapping
from fractions import Fraction

from msgspec.structs import asdict

from grader.feedback.explain import Explanation
from grader.grading.marks import has_a_wrong_answer, out_of
from grader.grading.runs import CheckRun, ExerciseRun, Slip, TaskRun
from grader.grading.task_note import task_note
from grader.judging.case import Case
from grader.judging.judge import Failure, Judge
from grader.result import (
    CheckResult,
    Concern,
    Counterexample,
    Ending,
    ExerciseResult,
    Solved,
    Status,
    TaskResult,
    TimedCase,
)
from grader.spec.model import Spec
from grader.submission.attempt import Attempt
from grader.submission.concerns import Review
from grader.text import listed, printable

_LONGEST_NOTE = 800


def exercise_result(
    spec: Spec,
    judges: Mapping[str, Judge],
    run: ExerciseRun,
    attempt: Attempt,
    review: Review,
    left_out: Mapping[str, int] = {},
) -> ExerciseResult:
    """`left_out` counts, by task, the hidden checks that a public run passed over."""
    tasks = []
    for name in run.tasks:
        tasks.append(_task_result(judges[name], run, attempt, review.causes.get(name), left_out.get(name, 0)))

    def note(text: str) -> str:
        return attempt.in_own_terms(printable(text, _LONGEST_NOTE))

    marks = None if review.unreadable else run.marks(spec)
    return ExerciseResult(
        name=attempt.exercise,
        status="ungraded" if marks is None else _status(tasks),
        score=None if marks is None else float(marks),
        max=float(out_of(spec, run.tasks)),
        exact=None if marks is None else str(marks),
        tasks=tuple(tasks),
        file=printable(attempt.file),
        notes=tuple(map(note, [*review.notes, *attempt.notes, *run.notes, *_judged_in_part(run)])),
        cases_digest=run.cases.digest if run.cases else "",
        isolation=run.isolation,
        assignment=spec.assignment.name if spec.assignment else None,
        concerns=tuple(Concern(each.kind, note(each.text)) for each in review.concerns),
        unreadable=review.unreadable,
        further=bool(run.cases and run.cases.further),
    )


def _judged_in_part(run: ExerciseRun) -> list[str]:
    tasks = [name for name in run.tasks if run.cases and name in run.cases.partly_judged]
    if not tasks:
        return []
    return [
        f"Only part of what the sheet asks of {listed(tasks)} is checked here. "
        "The real grade checks the rest, on these inputs too."
    ]


def _status(tasks: list[TaskResult]) -> Status:
    statuses = {task.status for task in tasks}
    return statuses.pop() if len(statuses) == 1 else "failed"


def _task_result(
    judge: Judge, exercise: ExerciseRun, attempt: Attempt, cause: str | None, left_out: int
) -> TaskResult:
    """`cause` says why a task that the student did write is missing."""
    name = judge.task
    run = exercise.tasks[name]
    replaced = [each for each in judge.exercise.spec.tasks if each in run.replaced]
    withheld = left_out + (exercise.cases.withheld.get(name, 0) if exercise.cases else 0)
    is_practice = withheld > 0 or bool(exercise.cases and exercise.cases.further)
    note = cause or task_note(run, replaced, attempt, is_practice)
    if run.marks is None or exercise.cases is None:
        return TaskResult(
            name=name,
            status="ungraded",
            score=None,
            max=run.task.marks,
            exact=None,
            bonus=run.task.bonus,
            note=printable(note),
            withheld=left_out,
        )

    checks = []
    for key, worth in run.task.worth().items():
        cases = exercise.cases.tasks[name].checks[key].cases
        if run.not_runnable:
            where = run.not_runnable.where
            code = run.not_runnable.where_code
            shown = Explanation(reason=printable(note), where=where, where_code=code)
        else:
            shown = exercise.explanations.get(name, {}).get(key, Explanation())
        if run.slip and run.faults(key):
            shown = _pointing_at(run.slip, shown)
        checks.append(_check_result(judge, run, key, worth, cases, shown, attempt))
    return TaskResult(
        name=name,
        status=run.status,
        score=float(run.marks),
        max=run.task.marks,
        exact=str(run.marks),
        checks=tuple(checks),
        bonus=run.task.bonus,
        replaced=tuple(dict.fromkeys([*replaced, *run.inherited_slips])),
        slip=printable(run.slip.place) if run.slip else None,
        note=attempt.in_own_terms(printable(note)) or None,
        withheld=withheld,
        lack=run.not_runnable.lack if run.not_runnable and not cause else None,
        forbidden=run.not_runnable.forbidden if run.not_runnable else None,
    )


def _pointing_at(slip: Slip, shown: Explanation) -> Explanation:
    """The line of a slip takes the place of the guessed ones."""
    others = tuple(_pointing_at(slip, other) for other in shown.others)
    return shown._replace(where=(printable(slip.place),), where_code=(printable(slip.code),), others=others)


def _check_result(
    judge: Judge,
    task: TaskRun,
    name: str,
    worth: Fraction,
    cases: list[Case],
    shown: Explanation,
    attempt: Attempt,
) -> CheckResult:
    check = task.task.checks[name]
    run = task.checks.get(name)
    earned = run.earned if run else Fraction(0)
    passed_cases = len(cases) - len(run.lost) if run else 0
    return CheckResult(
        name=name,
        passed=passed_cases == len(cases),
        cases=len(cases),
        label=check.label or name,
        public=check.public,
        max=float(worth),
        score=float(worth * earned),
        passed_cases=passed_cases,
        solved=_solved(judge, cases, run) if check.benchmark else None,
        timed=_timed(judge, cases, run) if check.benchmark and run else (),
        limit=judge.exercise.spec.seconds_of(check) if check.benchmark else None,
        others=tuple(_counterexample(other, attempt) for other in shown.others),
        **asdict(_counterexample(shown, attempt)),
    )


def _counterexample(shown: Explanation, attempt: Attempt) -> Counterexample:
    return Counterexample(
        call=shown.call,
        got=shown.got,
        reason=shown.reason and attempt.in_own_terms(shown.reason),
        hint=shown.hint,
        input_text=shown.input_text,
        trace=shown.trace,
        where=shown.where,
        where_code=tuple(map(attempt.with_cell, shown.where_code, shown.where)),
        shrunk=shown.shrunk,
        no_answer=shown.no_answer,
    )


def _solved(judge: Judge, cases: list[Case], run: CheckRun | None) -> tuple[Solved, ...]:
    if run is None or has_a_wrong_answer(run.lost.values()):
        return ()
    return tuple(
        Solved(_case_name(judge, case), round(run.seconds[place], 3))
        for place, case in enumerate(cases)
        if place not in run.lost
    )


def _timed(judge: Judge, cases: list[Case], run: CheckRun) -> tuple[TimedCase, ...]:
    timed = []
    for place, case in enumerate(cases):
        failure = run.lost.get(place)
        seconds = None if failure and failure.aborted else round(run.seconds[place], 3)
        timed.append(TimedCase(_case_name(judge, case), _ending(failure), seconds))
    return tuple(timed)


def _ending(failure: Failure | None) -> Ending:
    if failure is None:
        return "solved"
    if failure.answered:
        return "wrong answer"
    if failure.symptom == "time" and failure.reached:
        return "out of time"
    return "out of memory" if failure.symptom == "memory" else "no answer"


def _case_name(judge: Judge, case: Case) -> str:
    return printable(case.shown or judge.shown(case), 100)
