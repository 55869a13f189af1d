"""A platform's gradebook, as it is once it has been read."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from grader.classroom.gradebook.table import Row, Table, as_text
from grader.classroom.intake.cells import parse_number


@dataclass(frozen=True)
class Person:
    """A row that stands for a student."""

    row: Row
    id: str
    """What the platform's import knows them by. Empty if the row has no such thing."""
    name: str
    """Empty under blind marking."""
    heading: str
    """What the platform heads the row with, such as `Lovelace, Ada` or `Participant 7`."""
    others: Mapping[str, str]
    """By its column's heading: a student number, a login or an email address."""
    most: str
    """The text that says what the mark is out of."""

    @property
    def real_name(self) -> str:
        """Canvas writes Lovelace, Ada."""
        family, _, given = self.name.partition(", ")
        return f"{given} {family}" if given and "," not in given else self.name


@dataclass(frozen=True)
class Gradebook:
    platform: str
    table: Table
    column: int
    """Where the marks go."""
    people: list[Person]
    names: tuple[int, ...]
    submitted: int | None = None
    comments: int | None = None

    @property
    def details(self) -> range:
        """Where a worksheet has the status, the group and any of the student's own dates."""
        return range(max((0, *self.names)) + 1, self.column)

    def defused(self, row: Row) -> list[str]:
        """Students choose their own names, and in Moodle a text too. No import reads either."""
        cells = []
        for index, cell in enumerate(row.cells):
            is_a_name = index in self.names and cell.strip() != ""
            is_a_formula = cell.lstrip().startswith("=") and index != self.comments
            cells.append(as_text(cell) if is_a_name or is_a_formula else cell)
        return cells


FilledRows = Mapping[int, list[str]]
"""By line, the cells of each row that we have put a mark in."""


def filled_cells(row: Row, columns: Sequence[int]) -> list[str]:
    cells = [row.cells[index].strip() for index in columns]
    return [cell for cell in cells if cell]


def by_heading(table: Table, row: Row, columns: Sequence[int]) -> dict[str, str]:
    cells = {table.header[index].strip(): row.cells[index].strip() for index in columns}
    return {heading: cell for heading, cell in cells.items() if cell}


def number(cell: str) -> Fraction | None:
    with contextlib.suppress(ValueError):
        return parse_number(cell)
    return None
