"""A result as text: a table of marks, then each failure."""

import os
import textwrap
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TextIO

from grader.reports.columns import aligned
from grader.reports.words import (
    cases_passed,
    check_marks,
    failures_by_call,
    heading,
    hints,
    lines_to_look_at,
    sources,
    standing,
    timed_cases,
    was_run,
)
from grader.result import CheckResult, ExerciseResult, Result, TaskResult, exact, rounded
from grader.text import counted, listed, printable

_WIDTH = 100
_MARGIN = 8
_COLOURS = {
    "passed": "32",
    "failed": "31",
    "partial": "33",
    "inherited": "36",
    "missing": "2",
    "ungraded": "35",
    "title": "1",
}


def wants_colour(stream: TextIO) -> bool:
    capable = os.name != "nt" or "WT_SESSION" in os.environ
    return stream.isatty() and capable and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def render(result: Result, colour: bool = False) -> str:
    report = _Printer(result, colour)
    return "\n\n".join(block for exercise in result.exercises for block in report.blocks(exercise)) + "\n"


def describe_checks(task: TaskResult, marks: bool) -> str:
    """How many cases of each check passed and, with `marks`, what it earned."""
    if not was_run(task):
        return ""
    with_marks = marks and any(check.score is not None for check in task.checks)
    rows = []
    for check in task.checks:
        row = [cases_passed([check])]
        if with_marks:
            row.append(check_marks(check))
        row.append(printable(check.label or check.name))
        rows.append(row)
    if with_marks:
        return aligned(">><", ["Cases passed", "Marks", "Check"], rows)
    return aligned("><", ["Cases passed", "Check"], rows)


def describe_task(task: TaskResult, marks: bool = True) -> str:
    """A task's note, checks and failures, as every plain-text report words them."""
    blocks = [_wrapped("", task.note or ""), describe_checks(task, marks)]
    blocks += [_benchmark(check) for check in task.checks if check.timed]
    blocks += [_failure(group) for group in failures_by_call(task)]
    return "\n\n".join(block for block in blocks if block)


def _benchmark(check: CheckResult) -> str:
    header = [printable(check.label or check.name), "Result", "CPU time", "Limit"]
    rows = [[printable(cell) for cell in row] for row in timed_cases(check)]
    return aligned("<<>>", header, rows)


def _failure(group: Sequence[CheckResult]) -> str:
    check = group[0]
    lines = [
        *(_wrapped(f"{head}:".ljust(_MARGIN), text) for head, text in sources(group)),
        *_verbatim("Call:", [check.call or ""]),
        *_verbatim("Input:", check.input_text),
        *_verbatim("Got:", [printable(check.got or "")]),
        _wrapped("Why:    ", check.reason or ""),
        *(_wrapped("Hint:   ", hint) for hint in hints(group)),
        *_verbatim("Look:", [f"{place}  {code}" for place, code in lines_to_look_at(check)]),
        *_verbatim("Trace:", check.trace),
    ]
    return "\n".join(lines)


def _verbatim(head: str, lines: Sequence[str]) -> list[str]:
    shown = []
    for line in lines:
        shown.append(head.ljust(_MARGIN) + printable(line, 10_000))
        head = ""  # Only the first line has it.
    return shown


def left_out(exercise: ExerciseResult) -> str:
    """What a run of the public checks does not show."""
    hidden = sum(task.withheld for task in exercise.tasks)
    if exercise.further:
        return (
            "These are the public checks, and further inputs like those of some hidden checks. "
            "The real grade uses other inputs, so passing all these does not mean full marks. "
            "Test your code against everything that the sheet states."
        )
    more = f"adds {counted(hidden, 'hidden check')}, on larger and trickier inputs, and " if hidden else ""
    return (
        "These are the public checks only, so passing them all does not mean full marks. "
        f"The real grade {more}"
        "draws its random cases afresh. Test your code against everything that the sheet states."
    )


def _wrapped(head: str, text: str) -> str:
    return textwrap.fill(
        printable(text),
        _WIDTH,
        initial_indent=head,
        subsequent_indent=" " * len(head),
        break_long_words=False,
        break_on_hyphens=False,
    )


class _Printer:
    def __init__(self, result: Result, colour: bool) -> None:
        self.result = result
        self.colour = colour

    def paint(self, text: str, style: str) -> str:
        return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if self.colour else text

    def blocks(self, exercise: ExerciseResult) -> Iterator[str]:
        within = f" ({printable(exercise.assignment)})" if exercise.assignment else ""
        yield self.paint(f"{exercise.name}{within}: {printable(self.result.student)}", "title")
        yield self.public_table(exercise) if self.result.public else self.table(exercise)
        notes = list(exercise.notes)
        absent = [task.name for task in exercise.tasks if task.absent]
        if absent:
            notes.append(f"The file does not define {listed(absent)}.")
        if notes:
            yield "\n".join(_wrapped("Note: ", note) for note in notes)
        for task in exercise.tasks:
            has_benchmark = any(check.timed for check in task.checks)
            if has_benchmark or (task.status != "passed" and not task.untouched and not task.absent):
                details = describe_task(task, marks=not self.result.public)
                yield f"{self.title(exercise, task)}\n{textwrap.indent(details, '  ')}"
        if self.result.public:
            yield _wrapped("", left_out(exercise))
        elif exercise.unreadable:
            yield _wrapped(
                "",
                "There is no total, because some of the work could not be read or run. That is not a zero.",
            )
        elif exercise.status == "ungraded":
            names = listed([task.name for task in exercise.tasks if task.status == "ungraded"])
            yield _wrapped(
                "", f"There is no total, because the grader could not judge {names}. That is not a zero."
            )

    def title(self, exercise: ExerciseResult, task: TaskResult) -> str:
        if not self.result.public:
            return self.paint(f"{task.name}: {heading(task)}", standing(task))
        lost = [check for check in task.checks if not check.passed]
        if lost and was_run(task):
            noun = "check" if exercise.further else "public check"
            words = f"failed {len(lost)} of {counted(len(task.checks), noun)}"
        else:
            words = task.status
        return self.paint(f"{task.name}: {words}", task.status)

    def table(self, exercise: ExerciseResult) -> str:
        rows = []
        for task in exercise.tasks:
            name = f"{task.name} (bonus)" if task.bonus else task.name
            status = self.paint(standing(task), standing(task))
            rows.append([name, status, *_won(task), task.shown, rounded(exact(task.max))])
        earned = sum((task.marks for task in exercise.tasks if task.marks), Fraction(0))
        capped = ""
        if exercise.marks and earned > exercise.marks:
            capped = f"capped, from {rounded(earned)}"
        total = ["Total", capped, "", "", exercise.shown, rounded(exact(exercise.max))]
        return aligned(
            "<<>>>>", ["Task", "Status", "Checks", "Cases passed", "Marks", "Out of"], rows, [total]
        )

    def public_table(self, exercise: ExerciseResult) -> str:
        rows = []
        for task in exercise.tasks:
            if task.status == "missing":
                status = "not attempted"
            elif task.status == "passed" and not task.checks:
                status = "not checked"
            else:
                status = task.status
            rows.append([task.name, self.paint(status, task.status), *_won(task), str(task.withheld)])
        checks = "Checks" if exercise.further else "Public checks"
        return aligned("<<>>>", ["Task", "Status", checks, "Cases passed", "Hidden checks"], rows)


def _won(task: TaskResult) -> tuple[str, str]:
    """How many checks, and how many cases."""
    passed = [check for check in task.checks if check.passed]
    checks = f"{len(passed)}/{len(task.checks)}" if task.checks else "-"
    cases = cases_passed(task.checks) if was_run(task) else "-"
    return checks, cases
