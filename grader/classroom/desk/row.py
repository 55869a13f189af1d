"""One row of the adjustments in its file, and when two rows are the same."""

from collections.abc import Hashable
from dataclasses import dataclass, replace

from grader.classroom.desk.saves import Owner, RowCells, Swap
from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.editing import EditedFile
from grader.classroom.intake.roster import identifier
from grader.files import digest


@dataclass(eq=False)
class TypedRow:
    file: str
    edited: EditedFile
    serial: int
    adjustment: Adjustment
    """Without its line's number, which changes as rows above it come and go."""
    owners: list[Owner]

    @property
    def cells(self) -> RowCells:
        return self.edited.cells[self.serial]

    @property
    def placed(self) -> Adjustment:
        return replace(self.adjustment, line=self.edited.line_of(self.serial))

    @property
    def id(self) -> str:
        """How a page names it. Two students' rows that say the same have the same."""
        return digest(repr(_wording(self.adjustment)))[:10]

    def becomes(self, cells: RowCells | None) -> Swap:
        return Swap(self.file, self.cells, cells)


def identity(file: str, row: Adjustment) -> Hashable:
    """The same for a row however a spreadsheet has saved it again, and wherever it has been sorted to."""
    return file, identifier(row.student), row.exercise.casefold(), _wording(row)


def unsigned(row: Adjustment) -> tuple[dict[str, str], str, str]:
    """What it says, whoever wrote it."""
    return row.says | {"marker": ""}, row.note, row.rubric


def are_one_comment(one: Adjustment, other: Adjustment) -> bool:
    """Its marks may have been changed in one of them."""
    if one.rubric and one.rubric == other.rubric:
        return True
    if one.comment:
        return (one.task.casefold(), one.at, one.comment) == (other.task.casefold(), other.at, other.comment)
    return unsigned(one) == unsigned(other)


def _wording(row: Adjustment) -> Hashable:
    return tuple(row.says.items()), row.note, row.rubric
