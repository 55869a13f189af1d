"""Brightspace's grades: its export, and the file that its import takes."""

import re
from collections.abc import Sequence

from grader.classroom.gradebook.columns import MarkColumn, choose_column
from grader.classroom.gradebook.records import FilledRows, Gradebook, Person, by_heading, filled_cells
from grader.classroom.gradebook.table import Row, Table, to_csv
from grader.errors import UserError

# HW1 Points Grade <Numeric MaxPoints:25 Weight:10>
_COLUMN = re.compile(r"(?P<name>.+?) points grade(?: ?<numeric(?: max ?points: ?(?P<most>[\d.,]+))?.*>)?")
_IDS = ("orgdefinedid", "org defined id", "username")
_END = "End-of-Line Indicator"


def is_header(titles: list[str], _: list[str]) -> bool:
    return _END.lower() in titles or "orgdefinedid" in titles or any(map(_COLUMN.fullmatch, titles))


def read(table: Table, exercises: Sequence[str], wanted: str | None) -> Gradebook:
    ids = table.places(_IDS)
    if not ids:
        raise UserError(
            f"{table.name} has neither OrgDefinedId nor Username, and Brightspace needs one. Export it again."
        )
    column = choose_column(table, _assignments(table), exercises, wanted)
    names = table.places(("last name", "first name"))
    emails = table.places(("email",))
    uses_hashes = any(map(_has_hash, table.rows))
    people = []
    for row in table.rows:
        cells = by_heading(table, row, ids)
        known_by = {heading: cell.removeprefix("#") for heading, cell in cells.items() if cell != "#"}
        # A row that someone added, such as a total, has no `#`, as the export's rows have.
        is_added = uses_hashes and not _has_hash(row)
        user = "" if is_added else next(iter(known_by.values()), "")
        name = ", ".join(filled_cells(row, names))
        people.append(Person(row, user, name, user, known_by | by_heading(table, row, emails), column.most))
    return Gradebook("brightspace", table, column.place, people, names)


def for_import(book: Gradebook, filled: FilledRows) -> bytes:
    """The ids, our column and the end of the line. The import wants no names."""
    columns = [*book.table.places(_IDS), book.column]
    rows = [[*(book.table.header[index].strip() for index in columns), _END]]
    for cells in filled.values():
        rows.append([*(cells[index].strip() for index in columns), "#"])
    return to_csv(rows)


def _has_hash(row: Row) -> bool:
    return any(cell.strip().startswith("#") for cell in row.cells)


def _assignments(table: Table) -> list[MarkColumn]:
    columns = []
    for index, heading in enumerate(table.titles):
        if match := _COLUMN.fullmatch(heading):
            columns.append(MarkColumn(index, match["name"], most=match["most"] or ""))
    return columns
