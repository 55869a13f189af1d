"""A result as Gradescope's results.json. All output is plain text, which the platform does not render."""

from fractions import Fraction
from typing import Any

from msgspec.structs import replace

from grader.lateness import Lateness
from grader.reports.terminal import describe_task
from grader.reports.words import heading
from grader.result import CheckResult, ExerciseResult, TaskResult, exact, rounded
from grader.spec.model import Spec
from grader.text import listed, printable

Report = dict[str, Any]


def graded(result: ExerciseResult, late: Lateness | None, hidden: str, spec: Spec | None = None) -> Report:
    """A test for each task. Unless `hidden` is `visible`, students first see only the public checks."""
    if result.unreadable:
        return unreadable(" ".join(concern.text for concern in result.concerns))
    if result.marks is None:
        names = [task.name for task in result.tasks if task.status == "ungraded"]
        tests = [_task(task, number, "hidden") for number, task in enumerate(result.tasks, 1)]
        return ungraded(f"The autograder could not judge {listed(names)}.") | {"tests": tests}
    tests = [_task(task, number, hidden) for number, task in enumerate(result.tasks, 1)]
    lines = [f"Note: {note}" for note in result.notes]
    score = result.marks
    most = exact(result.max)
    if hidden != "visible":
        tests = [_public(task, number) for number, task in enumerate(result.tasks, 1)] + tests
        lines.append(
            "The public checks are shown at once. Your mark also rests on hidden checks, shown later."
        )
    if sum(exact(task.max) for task in result.tasks) > most:
        lines.append(f"The total is capped at {rounded(most)}.")
    if late:
        tests.append(_test("Late", "", -score * late.share, Fraction(0), False, late.reason, hidden))
        lines.append(late.reason)
        score -= score * late.share
    extra = {"status": result.status, "isolation": result.isolation, "cases": result.cases_digest}
    return _report(float(rounded(score, most)), "\n".join(lines), tests, extra) | _leaderboard(result, spec)


def unreadable(problem: str) -> Report:
    return _report(
        0,
        f"Nothing was graded, so this 0 is not a mark. {printable(problem)} Please submit again.",
        [],
        {"status": "unreadable"},
    )


def ungraded(problem: str) -> Report:
    """The platform must have a number, so the words say that it is not a mark."""
    output = f"{printable(problem)} This 0 is not your mark. Please tell your instructor."
    return _report(0, output, [], {"status": "ungraded"})


def _report(score: float, output: str, tests: list[Report], extra: Report) -> Report:
    return {
        "score": score,
        "output": output,
        "output_format": "text",
        "test_output_format": "text",
        "visibility": "visible",
        "stdout_visibility": "hidden",
        "extra_data": extra,
        "tests": tests,
    }


def _task(task: TaskResult, number: int, visibility: str) -> Report:
    name = f"{task.name} (bonus)" if task.bonus else task.name
    passed = task.status in ("passed", "inherited")
    output = f"{task.name}: {heading(task)}\n\n{describe_task(task)}".rstrip()
    return _test(name, str(number), task.marks or Fraction(0), exact(task.max), passed, output, visibility)


def _public(task: TaskResult, number: int) -> Report:
    """It carries no marks, and says nothing of how the hidden checks went."""
    checks = tuple(check for check in task.checks if check.public)
    passed = all(check.passed for check in checks)
    # A note that a stand-in was used would give away that another task failed a hidden check.
    note = None if task.replaced or any(check.call for check in task.checks) else task.note
    if task.replaced:  # So would a trace, which also holds the reference's answers.
        checks = tuple(map(_untraced, checks))
    if task.slip:  # Its line was found with the hidden checks.
        checks = tuple(map(_without_lines, checks))
    if not checks:
        output = "This task has no public check."
    elif passed:
        output = ""
    else:
        output = describe_task(replace(task, checks=checks, note=note), marks=False)
    return _test(
        f"{task.name}: public checks", f"0.{number}", Fraction(0), Fraction(0), passed, output, "visible"
    )


def _untraced(check: CheckResult) -> CheckResult:
    others = tuple(replace(other, trace=()) for other in check.others)
    return _without_lines(replace(check, trace=(), others=others))


def _without_lines(check: CheckResult) -> CheckResult:
    others = tuple(replace(other, where=()) for other in check.others)
    return replace(check, where=(), others=others)


def _test(
    name: str, number: str, score: Fraction, most: Fraction, passed: bool, output: str, shown: str
) -> Report:
    test: Report = {"name": name}
    if number:
        test["number"] = number
    return test | {
        "score": float(rounded(score, most)),
        "max_score": float(rounded(most)),
        "status": "passed" if passed else "failed",
        "output": output,
        "output_format": "text",
        "visibility": shown,
    }


def _leaderboard(result: ExerciseResult, spec: Spec | None) -> Report:
    """Two columns for each benchmark. An unsolved case costs its limit, which only the spec knows."""
    columns: list[Report] = []
    for task in result.tasks:
        for check in task.checks:
            if check.solved is None:
                continue
            title = f"{task.name}, {check.label}"
            columns.append({"name": f"{title}: solved", "value": len(check.solved)})
            seconds = sum(each.seconds for each in check.solved)
            unsolved = check.cases - len(check.solved)
            if spec:
                seconds += unsolved * spec.seconds_of(spec.tasks[task.name].checks[check.name])
            elif unsolved:
                continue
            columns.append({"name": f"{title}: CPU seconds", "value": round(seconds, 2), "order": "asc"})
    return {"leaderboard": columns} if columns else {}
