"""A downloaded gradebook, and which platform's it is."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from grader.classroom.gradebook import blackboard, brightspace, canvas, moodle
from grader.classroom.gradebook.records import FilledRows, Gradebook, Person
from grader.classroom.gradebook.table import Table, parse_table

__all__ = ["FORMATS", "Gradebook", "Person", "canvas_users", "parse_gradebook"]

_WANTED = (
    "Canvas's Student and ID, Moodle's Identifier and Grade, Blackboard's Username and [Total Pts], "
    "or Brightspace's Points Grade"
)


class BookFormat(NamedTuple):
    is_header: Callable[[list[str], list[str]], bool]
    read: Callable[[Table, Sequence[str], str | None], Gradebook]
    for_import: Callable[[Gradebook, FilledRows], bytes]


# Moodle comes last, as a worksheet in another language is known only by its shape.
FORMATS = {
    "canvas": BookFormat(canvas.is_header, canvas.read, canvas.for_import),
    "blackboard": BookFormat(blackboard.is_header, blackboard.read, blackboard.for_import),
    "brightspace": BookFormat(brightspace.is_header, brightspace.read, brightspace.for_import),
    "moodle": BookFormat(moodle.is_header, moodle.read, moodle.for_import),
}


def parse_gradebook(data: bytes, name: str, exercises: Sequence[str], column: str | None = None) -> Gradebook:
    table = _table(data, name)
    return FORMATS[_platform(table)].read(table, exercises, column)


def canvas_users(data: bytes, name: str) -> dict[str, str]:
    """Names by id, which can be had before the exercise is known. Another platform's gradebook has none."""
    table = _table(data, name)
    if _platform(table) != "canvas":
        return {}
    return {person.id: person.name for person in canvas.people(table)}


def _table(data: bytes, name: str) -> Table:
    def is_header(titles: list[str], below: list[str]) -> bool:
        return any(each.is_header(titles, below) for each in FORMATS.values())

    table = parse_table(data, name, is_header, _WANTED)
    for row in table.rows:
        if any(cell.strip() for cell in row.cells[len(table.header) :]):
            raise table.error(row, f"there are more cells than columns. Is a '{table.separator}' unquoted?")
    return table


def _platform(table: Table) -> str:
    below = table.rows[0].cells if table.rows else []
    return next(name for name, each in FORMATS.items() if each.is_header(table.titles, below))
