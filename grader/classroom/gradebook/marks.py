"""A student's final mark: the stored result, with adjustments and lateness laid over it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.gradebook.timing import Timing
from grader.lateness import Lateness
from grader.result import ExerciseResult, exact, rounded
from grader.text import listed

Kind = Literal["Adjustment", "Manual", "Comment", "Limit", "Extension", "Late", "Override", "Excused"]


class Line(NamedTuple):
    kind: Kind
    text: str
    amount: Fraction | None = None
    """What it adds to the mark, or for an override, the mark."""


class LineComment(NamedTuple):
    """A comment on one line of the student's code."""

    file: str
    line: int
    text: str


@dataclass(frozen=True, slots=True)
class Mark:
    exercise: str
    status: str
    """The result's, or else `unreadable`, `held`, `unmarked`, `overridden` or `excused`."""
    score: Fraction | None
    most: Fraction
    automatic: str
    lines: tuple[Line, ...] = ()
    note: str = ""
    """For the instructor: why there is no mark, or why it is an earlier one."""
    assumed_late: bool = False
    tasks: tuple[tuple[str, str], ...] = ()
    """Each task and manual mark, with what it came to after adjustments."""
    days_late: int | None = None
    """After extensions. None without work, a late policy, or a time that can be read."""
    remarks: tuple[LineComment, ...] = ()
    """Each is among the lines too."""

    @property
    def shown(self) -> str:
        return "" if self.score is None else rounded(self.score, self.most)

    @property
    def recorded(self) -> str:
        """As a record of changes has it: the score, `EX`, or nothing if there is no mark."""
        return "EX" if self.status == "excused" else self.shown

    @property
    def is_absent(self) -> bool:
        """Nothing was handed in for this exercise."""
        return self.status == "missing" and self.score is None

    @property
    def is_settled_by_hand(self) -> bool:
        return self.status in ("overridden", "excused")

    def total(self, *kinds: Kind) -> Fraction | None:
        amounts = [line.amount for line in self.lines if line.kind in kinds and line.amount is not None]
        return sum(amounts, Fraction(0)) if amounts else None


def final_mark(
    scheme: Scheme,
    result: ExerciseResult | None,
    adjustments: Sequence[Adjustment],
    timing: Timing,
    late: Lateness | None,
    *,
    unreadable: bool = False,
    doubt: str = "",
    note: str = "",
) -> Mark:
    """Adjustments are added, up to the maximum. Lateness takes its share. An override replaces it all.

    `doubt` says why it is not plain which work is the student's.
    """
    remarks = tuple(_remarks(scheme, adjustments))
    adjustments = [_with_place(each, scheme.exercise) for each in adjustments]
    status: str
    if unreadable:
        status = "unreadable"
    elif result:
        status = result.status
    else:
        status = "missing"
    score = result.marks if result else None
    most = exact(result.max if result else scheme.full)
    most += sum(map(exact, scheme.manual.values()))
    most += sum(each.out_of or 0 for each in adjustments if each.gives_marks and not each.task)
    manual = {name: _given(name, adjustments) for name in scheme.manual}
    awaited = [name for name, marks in manual.items() if marks is None]
    tasks, lines = _tasks(scheme, result, adjustments)
    for name, marks in manual.items():
        tasks[name] = "" if marks is None else rounded(marks)
    lines += _manual_lines(scheme, adjustments)
    for adjustment in adjustments:
        lines += _lines(adjustment)
    override = next((each for each in adjustments if each.override is not None and not each.task), None)
    is_time_in_doubt = timing.is_in_doubt(scheme.late, adjustments)
    if doubt:
        status = "held"
        score = None
        note = doubt
    if override and isinstance(override.override, Fraction) and override.exceeds(most):
        status = "held"
        score = None
        note = f"The override on {override.place} is more than the maximum, {rounded(most)}."
    elif override and isinstance(override.override, Fraction):
        status = "overridden"
        score = override.override
        lines.append(Line("Override", override.comment, score))
    elif override:
        status = "excused"
        score = None
        lines.append(Line("Excused", override.comment))
    elif score is not None:
        added = score + sum(line.amount or 0 for line in lines)
        score = _within(added, most)
        if score != added:
            lines.append(Line("Limit", f"A mark stays between 0 and {rounded(most)}.", score - added))
        if scheme.late:
            lines += _lines(timing.granted(scheme.late, adjustments))
        if is_time_in_doubt:
            status = "held"
            score = None
            note = timing.time_doubt
        elif awaited:
            status = "unmarked"
            score = None
            note = f"{scheme.exercise} has no mark yet for {listed(awaited)}."
        elif late:
            penalty = score * late.share
            lines.append(Line("Late", late.reason, -penalty))
            score -= penalty
    days_late = None
    if scheme.late and result and not is_time_in_doubt:
        days_late = late.days if late else 0
    is_charged = status == "unmarked" or any(line.kind == "Late" for line in lines)
    return Mark(
        exercise=scheme.exercise,
        status=status,
        score=score,
        most=most,
        automatic=result.shown if result and result.marks is not None else "",
        lines=tuple(lines),
        note=note,
        assumed_late=bool(late and late.assumed and is_charged),
        tasks=tuple(tasks.items()),
        days_late=days_late,
        remarks=remarks,
    )


def _remarks(scheme: Scheme, adjustments: Sequence[Adjustment]) -> Iterator[LineComment]:
    for each in adjustments:
        place = each.place_in_code(scheme.exercise)
        if place and each.comment and (not each.task or scheme.has(each.task)):
            yield LineComment(*place, each.comment)


def _with_place(row: Adjustment, exercise: str) -> Adjustment:
    """Where the comment is read apart from the code, it says which line it is about."""
    if not (row.at and row.comment):
        return row
    place = row.place_in_code(exercise)
    where = f"{place[0]}, line {place[1]}" if place else f"line {row.at}"
    return replace(row, comment=f"{row.comment} ({where})")


def _within(marks: Fraction, most: Fraction) -> Fraction:
    return min(max(marks, Fraction(0)), most)


def _given(name: str, adjustments: Sequence[Adjustment]) -> Fraction | None:
    return next((each.given for each in adjustments if each.task == name and each.given is not None), None)


def _manual_lines(scheme: Scheme, adjustments: Sequence[Adjustment]) -> Iterator[Line]:
    for name, most in scheme.manual.items():
        comment = " ".join(each.comment for each in adjustments if each.task == name and each.comment)
        marks = _given(name, adjustments)
        state = "" if marks is not None else ", is not marked yet"
        yield Line("Manual", f"{name}, out of {rounded(exact(most))}{state}. {comment}".strip(), marks)


def _tasks(
    scheme: Scheme, result: ExerciseResult | None, adjustments: Sequence[Adjustment]
) -> tuple[dict[str, str], list[Line]]:
    """Each task's mark, and the lines that moved it."""
    shown = dict.fromkeys(scheme.tasks, "")
    lines: list[Line] = []
    if not result or result.unreadable:
        return shown, lines
    total = Fraction(0)
    for task in result.tasks:
        marks = task.marks
        if marks is None:
            continue
        own = [each for each in adjustments if each.task == task.name and not each.is_blank]
        overrides_last = sorted(own, key=lambda each: each.override is not None)
        for each in overrides_last:
            step = each.override - marks if isinstance(each.override, Fraction) else each.marks
            text = f"{task.name}: {each.comment}".removesuffix(": ")
            if step is not None:
                lines.append(Line("Adjustment", text, step))
                marks += step
            elif each.comment:
                lines.append(Line("Comment", text))
        marks = _within(marks, exact(task.max))
        total += marks
        shown[task.name] = rounded(marks, exact(task.max))
    if lines and result.marks is not None:
        asked = sum(line.amount or 0 for line in lines)
        allowed = min(total, exact(result.max)) - result.marks
        if allowed != asked:
            reason = "A task stays within its marks, and the tasks within the cap."
            lines.append(Line("Limit", reason, allowed - asked))
    return shown, lines


def _lines(adjustment: Adjustment) -> Iterator[Line]:
    """A row's comment goes on its weightiest line."""
    comment = adjustment.comment if adjustment.override is None and not adjustment.task else ""
    if adjustment.marks is not None and not adjustment.task:
        out_of = f"(out of {rounded(adjustment.out_of)})" if adjustment.out_of else ""
        yield Line("Adjustment", f"{comment} {out_of}".strip(), adjustment.marks)
        comment = ""
    if adjustment.extension is not None:
        yield Line("Extension", f"{extension_in_words(adjustment.extension)} {comment}".strip())
    elif comment:
        yield Line("Comment", comment)


def extension_in_words(extension: timedelta | datetime) -> str:
    if isinstance(extension, datetime):
        return f"Until {extension:%Y-%m-%d %H:%M}."
    days = rounded(Fraction(extension / timedelta(days=1)))
    return "By 1 day." if days == "1" else f"By {days} days."


def told(line: Line, mark: Mark) -> str:
    """The line as a sentence."""
    if line.amount is None:
        amount = ""
    elif line.kind == "Override":
        amount = mark.shown
    else:
        amount = signed(line.amount)
    return " ".join(f"{line.kind}: {amount} {line.text}".split())


def signed(amount: Fraction) -> str:
    return f"+{rounded(amount)}" if amount > 0 else rounded(amount)
