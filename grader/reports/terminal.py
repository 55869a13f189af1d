"""A result as text: a table of marks, then each failure."""

import os
import textwrap
from collections.abc import Iterator
from fractions import Fraction
from typing import TextIO

from tabulate import SEPARATING_LINE, tabulate

from grader.result import CheckResult, ExerciseResult, Result, TaskResult, exact, rounded
from grader.text import counted, listed, printable

_WIDTH = 100
_COLOURS = {"passed": "32", "failed": "31", "inherited": "33", "missing": "2", "ungraded": "35", "title": "1"}


def wants_colour(stream: TextIO) -> bool:
    capable = os.name != "nt" or "WT_SESSION" in os.environ
    return stream.isatty() and capable and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def render(result: Result, colour: bool = False) -> str:
    report = _Report(result, colour)
    return "\n\n".join(block for exercise in result.exercises for block in report.blocks(exercise)) + "\n"


def failures_by_call(task: TaskResult) -> list[list[CheckResult]]:
    """The task's failed checks, smallest call first, those that show the same failure together."""
    groups: dict[tuple[str, str | None], list[CheckResult]] = {}
    for check in task.checks:
        if not check.passed and check.call:
            groups.setdefault((check.call, check.reason), []).append(check)
    return [groups[key] for key in sorted(groups, key=lambda key: len(key[0]))]


def describe_task(task: TaskResult) -> str:
    """A task's note, failures and hint, as every plain-text report words them."""
    blocks = [_wrapped("", task.note)] if task.note else []
    for group in failures_by_call(task):
        lines = [_wrapped("Check:  ", f"{check.label} ({counted(check.cases, 'case')})") for check in group]
        lines += [
            f"Call:   {printable(group[0].call or '', 10_000)}",
            f"Got:    {printable(group[0].got or '')}",
        ]
        blocks.append("\n".join([*lines, _wrapped("Why:    ", group[0].reason or "")]))
    blocks += [_wrapped("Hint:   ", hint) for hint in {check.hint for check in task.checks} if hint]
    return "\n\n".join(blocks)


def left_out(exercise: ExerciseResult) -> str:
    """What a run of the public checks does not show."""
    hidden = sum(task.withheld for task in exercise.tasks)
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


class _Report:
    def __init__(self, result: Result, colour: bool) -> None:
        self.result, self.colour = result, colour

    def paint(self, text: str, style: str) -> str:
        return f"\x1b[{_COLOURS[style]}m{text}\x1b[0m" if self.colour else text

    def blocks(self, exercise: ExerciseResult) -> Iterator[str]:
        yield self.paint(f"{exercise.name}: {printable(self.result.student)}", "title")
        yield self.public_table(exercise) if self.result.public else self.table(exercise)
        absent = [task.name for task in exercise.tasks if task.absent]
        if notes := [*exercise.notes, *[f"The file does not define {listed(absent)}."] * bool(absent)]:
            yield "\n".join(_wrapped("Note: ", note) for note in notes)
        for task in exercise.tasks:
            if task.status != "passed" and not task.untouched and not task.absent:
                title = self.paint(f"{task.name}: {task.status}", task.status)
                yield f"{title}\n{textwrap.indent(describe_task(task), '  ')}"
        if self.result.public:
            yield _wrapped("", left_out(exercise))
        elif exercise.status == "ungraded":
            names = listed([task.name for task in exercise.tasks if task.status == "ungraded"])
            yield _wrapped(
                "", f"There is no total, because the grader could not judge {names}. That is not a zero."
            )

    def table(self, exercise: ExerciseResult) -> str:
        rows: list[list[str] | str] = [
            [
                task.name + " (bonus)" * task.bonus,
                self.paint(task.status, task.status),
                _won(task),
                task.shown,
                rounded(exact(task.max)),
            ]
            for task in exercise.tasks
        ]
        earned = sum((task.marks for task in exercise.tasks if task.marks), Fraction(0))
        capped = f"capped, from {rounded(earned)}" if earned > (exercise.marks or earned) else ""
        rows += [SEPARATING_LINE, ["Total", capped, "", exercise.shown, rounded(exact(exercise.max))]]
        return _tabulated(rows, ["Task", "Status", "Checks", "Marks", "Out of"])

    def public_table(self, exercise: ExerciseResult) -> str:
        rows: list[list[str] | str] = []
        for task in exercise.tasks:
            status: str = "not attempted" if task.status == "missing" else task.status
            status = "not checked" if status == "passed" and not task.checks else status
            rows.append([task.name, self.paint(status, task.status), _won(task), str(task.withheld)])
        return _tabulated(rows, ["Task", "Status", "Public checks", "Hidden checks"])


def _won(task: TaskResult) -> str:
    return f"{sum(check.passed for check in task.checks)}/{len(task.checks)}" if task.checks else "-"


def _tabulated(rows: list[list[str] | str], headers: list[str]) -> str:
    align = ["left", "left"] + ["right"] * (len(headers) - 2)
    return tabulate(rows, headers, disable_numparse=True, colalign=align)
