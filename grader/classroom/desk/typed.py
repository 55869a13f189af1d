"""What a marker typed, as cells for the adjustments. Whatever is refused is refused at its own field."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction
from typing import Literal, NamedTuple

from grader.classroom.desk.saves import RowCells
from grader.classroom.gradebook.adjustments import Adjustment, CellError, adjustment_of
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.gradebook.table import as_cell
from grader.errors import UserError
from grader.result import rounded
from grader.text import listed, printable

MOST_CHARACTERS = 5000
_LONGEST_VALUE = 100


class NotSaved(UserError):
    """Nothing was saved."""

    def __init__(self, field: str, reason: str, shown: Collection[str] = ()) -> None:
        """`shown` has the ids of the rows that the reason tells of. A second try may replace those."""
        super().__init__(reason)
        self.field = field
        self.shown = shown


class Slot(NamedTuple):
    """Something of which a student has one at most: a manual mark, an override, an extension or a time."""

    column: Literal["marks", "override", "extension", "submitted"]
    task: str = ""

    @property
    def is_a_time(self) -> bool:
        return self.column in ("extension", "submitted")

    def value_in(self, row: Adjustment) -> str:
        if self.column == "extension":
            return as_typed(row.extension)
        if self.column == "submitted":
            return as_typed(row.submitted)
        if row.task.casefold() != self.task.casefold():
            return ""
        return as_typed(row.given if self.column == "marks" else row.override)


def slots_of(scheme: Scheme) -> list[Slot]:
    manual = [Slot("marks", name) for name in scheme.manual]
    tasks = [Slot("override", name) for name in scheme.tasks]
    return [*manual, *tasks, Slot("override"), Slot("extension"), Slot("submitted")]


def as_typed(value: Fraction | timedelta | datetime | str | None) -> str:
    """In a form that a spreadsheet leaves as it is."""
    if isinstance(value, Fraction):
        return f"{float(value):.10f}".rstrip("0").rstrip(".")
    if isinstance(value, timedelta):
        days, rest = divmod(value, timedelta(days=1))
        return f"{as_typed(round(Fraction(value / timedelta(hours=1)), 4))}h" if rest else str(days)
    if isinstance(value, datetime):
        return value.isoformat(timespec="minutes")
    return "EX" if value else ""


def value_for(slot: Slot, text: str, scheme: Scheme, most: Fraction, field: str = "value") -> str:
    """Nothing, if the field was emptied. `most` is what the student's final mark is out of."""
    if not text.strip():
        return ""
    row = _parsed("marks" if slot.task else slot.column, text, field)
    if slot.task:
        most = scheme.most_for(slot.task)
    if row.given is not None and not 0 <= row.given <= most:
        raise NotSaved(field, f"Give a mark from 0 to {rounded(most)}.")
    return as_typed(row.marks) if slot.task else slot.value_in(row)


def _parsed(column: str, text: str, field: str) -> Adjustment:
    if len(text) > _LONGEST_VALUE:
        raise NotSaved(field, f"That is longer than the limit of {_LONGEST_VALUE} characters.")
    try:
        return adjustment_of({"student": "anyone", column: text.strip()})
    except CellError as error:
        raise NotSaved(field, str(error)) from None


def words_cell(text: str, field: str) -> str:
    if len(text) > MOST_CHARACTERS:
        raise NotSaved(field, f"That is longer than the limit of {MOST_CHARACTERS:,} characters.")
    lines = [re.sub(r"\s", " ", line).rstrip() for line in text.strip().splitlines()]
    return as_cell("\n".join(printable(line, 10 * MOST_CHARACTERS) for line in lines))


@dataclass(frozen=True)
class TypedComment:
    task: str = ""
    marks: str = ""
    comment: str = ""

    def cells(self, scheme: Scheme, most: Fraction) -> RowCells:
        """A manual mark is given whole. Any other marks are added."""
        if self.task and not scheme.has(self.task):
            raise NotSaved("task", f"{scheme.exercise} has no task or manual mark '{self.task[:60]}'.")
        marks = _parsed("marks", self.marks, "marks").marks
        if self.task:
            most = scheme.most_for(self.task)
        if marks is not None and self.task in scheme.manual and not 0 <= marks <= most:
            advice = "To take marks off, choose the whole exercise."
            raise NotSaved("marks", f"This gives {self.task} its mark, from 0 to {rounded(most)}. {advice}")
        if marks is not None and abs(marks) > most:
            raise NotSaved("marks", f"Give a number from -{rounded(most)} to {rounded(most)}.")
        comment = words_cell(self.comment, "comment")
        return {"task": as_cell(self.task), "marks": as_typed(marks), "comment": comment}


def place_cell(text: str, exercise: str, lengths: Mapping[str, int]) -> str:
    """`lengths` has the number of lines in each of the student's files."""
    if not text.strip():
        return ""
    place = Adjustment(at=text.strip()).place_in_code(exercise)
    if place is None:
        raise NotSaved("line", "Give one line, as 14 or helper.py:14.")
    file, line = place
    if file not in lengths:
        known = f"They have {listed(list(lengths))}." if lengths else "They have no code."
        raise NotSaved("line", f"There is no file {file[:60]}. {known}")
    if not 1 <= line <= lengths[file]:
        raise NotSaved("line", f"{file} has the lines 1 to {lengths[file]:,}.")
    return as_cell(f"{file}:{line}")
