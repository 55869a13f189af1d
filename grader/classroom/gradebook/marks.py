"""A student's final mark: the stored result, with adjustments and lateness laid over it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.intake.roster import Student
from grader.course import Exercise, full_marks
from grader.marks.lateness import Lateness, is_after, lateness
from grader.result import ExerciseResult, exact, rounded
from grader.spec.model import Late

Kind = Literal["Adjustment", "Comment", "Limit", "Extension", "Late", "Override", "Excused"]


class Line(NamedTuple):
    kind: Kind
    text: str
    amount: Fraction | None = None
    """What it adds to the mark, or for an override, the mark."""


@dataclass(frozen=True, slots=True)
class Mark:
    exercise: str
    status: str
    """The result's, or else `unreadable`, `held`, `overridden` or `excused`."""
    score: Fraction | None
    most: Fraction
    automatic: str
    lines: tuple[Line, ...] = ()
    note: str = ""
    """For the instructor: why there is no mark, or why it is an earlier one."""
    assumed_late: bool = False

    @property
    def shown(self) -> str:
        return "" if self.score is None else rounded(self.score, self.most)

    def total(self, *kinds: Kind) -> Fraction | None:
        amounts = [line.amount for line in self.lines if line.kind in kinds and line.amount is not None]
        return sum(amounts, Fraction(0)) if amounts else None


def final_mark(
    student: Student,
    exercise: Exercise,
    result: ExerciseResult | None,
    adjustments: Sequence[Adjustment],
    *,
    unreadable: bool = False,
    note: str = "",
) -> Mark:
    """Adjustments are added, up to the maximum. Lateness takes its share. An override replaces it all."""
    status: str = "unreadable" if unreadable else result.status if result else "missing"
    score = result.marks if result else None
    most = exact(result.max) if result else full_marks(exercise)
    most += sum(each.out_of or 0 for each in adjustments)
    lines = [line for each in adjustments for line in _lines(each)]
    override = next((each for each in adjustments if each.override is not None), None)
    late = None
    if student.doubt:
        status, score, note = "held", None, student.doubt
    if score is not None and not override:
        added = score + sum(each.marks or 0 for each in adjustments)
        if (score := min(max(added, Fraction(0)), most)) != added:
            lines.append(Line("Limit", f"A mark stays between 0 and {rounded(most)}.", score - added))
        if policy := exercise.spec.late:
            granted = _granted(student, policy, adjustments)
            lines += _lines(granted)
            late = _lateness(student, policy, [*adjustments, granted])
            if policy.due and student.time_doubt and not _settles_time(student, adjustments):
                status, score, late, note = "held", None, None, student.time_doubt
        if late and score is not None:
            lines.append(Line("Late", late.reason, -score * late.share))
            score -= score * late.share
    elif override and isinstance(override.override, Fraction):
        status, score = "overridden", override.override
        lines.append(Line("Override", override.comment, score))
    elif override:
        status, score = "excused", None
        lines.append(Line("Excused", override.comment))
    automatic = result.shown if result and result.marks is not None else ""
    return Mark(
        exercise.name, status, score, most, automatic, tuple(lines), note, bool(late and late.assumed)
    )


def _granted(student: Student, policy: Late, adjustments: Sequence[Adjustment]) -> Adjustment:
    """The platform's extension, which yields to the instructor's and never brings a deadline forward."""
    typed = any(each.extension is not None for each in adjustments)
    counts = student.extension and not typed and is_after(policy, student.extension)
    return Adjustment(extension=student.extension if counts else None)


def _lateness(student: Student, policy: Late, adjustments: Sequence[Adjustment]) -> Lateness | None:
    submitted = next((each.submitted for each in adjustments if each.submitted), student.submitted)
    extension = next((each.extension for each in adjustments if each.extension is not None), None)
    return lateness(policy, submitted, flagged=student.late, extension=extension)


def _settles_time(student: Student, adjustments: Sequence[Adjustment]) -> bool:
    return any(each.submitted or (student.submitted and each.extension is not None) for each in adjustments)


def _lines(adjustment: Adjustment) -> Iterator[Line]:
    """A row's comment goes on its weightiest line."""
    comment = adjustment.comment if adjustment.override is None else ""
    if adjustment.marks is not None:
        out_of = f"(out of {rounded(adjustment.out_of)})" if adjustment.out_of else ""
        yield Line("Adjustment", f"{comment} {out_of}".strip(), adjustment.marks)
        comment = ""
    if adjustment.extension is not None:
        yield Line("Extension", f"{_extension(adjustment.extension)} {comment}".strip())
    elif comment:
        yield Line("Comment", comment)


def _extension(extension: timedelta | datetime) -> str:
    if isinstance(extension, datetime):
        return f"Until {extension:%Y-%m-%d %H:%M}."
    days = rounded(Fraction(extension / timedelta(days=1)))
    return f"By {days} day{'s' * (days != '1')}."


def signed(amount: Fraction) -> str:
    return f"+{rounded(amount)}" if amount > 0 else rounded(amount)
