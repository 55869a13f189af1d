"""Canvas's gradebook: its export, and the file that its import takes."""

import re
from collections.abc import Sequence

from grader.classroom.gradebook.columns import MarkColumn, choose_column
from grader.classroom.gradebook.records import FilledRows, Gradebook, Person, by_heading, filled_cells
from grader.classroom.gradebook.table import Row, Table, title, to_csv
from grader.classroom.intake.roster import identifier

_ASSIGNMENT = re.compile(r"(.*?)\s*\((\d+)\)")
# Of the course, an assignment group or a grading period, whose name may be a number.
_TOTAL = re.compile(r"(?:.* )?(?:current|final|override) (?:score|points|grade|status)(?: ?\(.*\))?")
_NAMES = ("student", "lastname", "firstname")
_OTHER_IDS = ("sis user id", "sis login id", "integration id")
_IDENTITY = (*_NAMES, "id", "sis user id", "sis login id", "section")
"""In the order that the import wants."""
_OWN = (*_IDENTITY, *_OTHER_IDS, "root account", "notes")


def is_header(titles: list[str], _: list[str]) -> bool:
    return "id" in titles and ("student" in titles or "lastname" in titles)


def read(table: Table, exercises: Sequence[str], wanted: str | None) -> Gradebook:
    column = choose_column(table, _assignments(table), exercises, wanted)
    return Gradebook("canvas", table, column.place, people(table, column.most), table.places(_NAMES))


def for_import(book: Gradebook, filled: FilledRows) -> bytes:
    """The import posts every cell that differs from the live one, blanks too, so only ours are there."""
    table = book.table
    rows = [table.header]
    points = _points_row(table)
    if points and title(points.cells[book.names[0]]) == "points possible":
        rows.append(points.cells)
    ids = table.titles.index("id")
    for cells in filled.values():
        rows.append([*cells[:ids], identifier(cells[ids]), *cells[ids + 1 :]])
    columns = [*table.places(_IDENTITY), book.column]
    separator = ";" if table.separator == ";" else ","
    return to_csv([[row[index] for index in columns] for row in rows], separator)


def people(table: Table, most: str = "") -> list[Person]:
    ids = table.titles.index("id")
    names = table.places(_NAMES)
    others = table.places(_OTHER_IDS)
    points = _points_row(table)
    found = []
    for row in table.rows:
        if row is points or not filled_cells(row, [ids, *names]):
            continue
        cell = row.cells[ids].strip()
        user = cell if any(map(str.isdigit, cell)) else ""
        name = ", ".join(filled_cells(row, names))
        found.append(Person(row, user, name, name, by_heading(table, row, others), most))
    return found


def _points_row(table: Table) -> Row | None:
    """It has a name, and no id of any kind. Sorting the sheet may have put it among the students."""
    ids = table.places(("id", *_OTHER_IDS))
    name = table.places(_NAMES)[0]
    rows = [row for row in table.rows if row.cells[name].strip() and not filled_cells(row, ids)]
    for row in rows:
        if title(row.cells[name]) == "points possible":
            return row
    return rows[0] if rows and rows[0] in table.rows[:2] else None


def _assignments(table: Table) -> list[MarkColumn]:
    """Those headed `Title (id)`. If there are none, all that are not Canvas's own."""
    points = _points_row(table)
    columns = []
    for index, heading in enumerate(table.titles):
        most = points.cells[index].strip() if points else ""
        read_only = most.startswith("(")
        if not heading or heading in _OWN or read_only or _TOTAL.fullmatch(heading):
            continue
        if match := _ASSIGNMENT.fullmatch(heading):
            columns.append(MarkColumn(index, match[1], match[2], most))
        else:
            columns.append(MarkColumn(index, heading, most=most))
    return [column for column in columns if column.id] or columns
