"""Blackboard's Grade Center: its download, and the file that its upload takes."""

import re
from collections.abc import Sequence

from grader.classroom.gradebook.columns import MarkColumn, choose_column
from grader.classroom.gradebook.records import FilledRows, Gradebook, Person, by_heading, filled_cells
from grader.classroom.gradebook.table import Table, to_csv
from grader.errors import UserError

# HW1 [Total Pts: 25 Score] |409586. A calculated column has words before its number: `up to 25`.
_COLUMN = re.compile(
    r"(?P<name>.*?) ?\[[^\[\]]*: ?(?P<calculated>[^\d\[\]]*?) ?(?P<most>\d[\d., ]*)[^\[\]]*\]"
    r"(?: ?\| ?(?P<id>\d+))?"
)
_ENGLISH = "[total pts"
_NOT_POINTS = ("percentage", "letter", "text", "complete/incomplete")


def is_header(titles: list[str], _: list[str]) -> bool:
    columns = [match for match in map(_COLUMN.fullmatch, titles) if match]
    return any(match["id"] or "username" in titles for match in columns)


def read(table: Table, exercises: Sequence[str], wanted: str | None) -> Gradebook:
    usernames = _username_column(table)
    column = choose_column(table, _assignments(table), exercises, wanted)
    heading = table.header[column.place]
    if not column.id:
        raise UserError(
            f"{table.name}: '{heading}' has no id after a |, so Blackboard would make a new column of it. "
            "Download the gradebook again."
        )
    if any(f"{shown}]" in table.titles[column.place] for shown in _NOT_POINTS):
        raise UserError(
            f"{table.name}: '{heading}' does not hold points. "
            "Set its primary display to Score and download it again, or name another with --column."
        )
    names = table.places(("last name", "first name")) if "username" in table.titles else (0, 1)
    others = [usernames, *table.places(("student id",))]
    people = []
    for row in table.rows:
        user = row.cells[usernames].strip()
        name = ", ".join(filled_cells(row, names))
        people.append(Person(row, user, name, user, by_heading(table, row, others), column.most))
    return Gradebook("blackboard", table, column.place, people, names)


def for_import(book: Gradebook, filled: FilledRows) -> bytes:
    """Quoted and with commas, whichever of its two forms the download had."""
    usernames = _username_column(book.table)
    rows = [book.table.header, *filled.values()]
    return to_csv([[row[usernames].strip(), row[book.column].strip()] for row in rows], quoted=True)


def _username_column(table: Table) -> int:
    """In any language it follows the two names."""
    titles = table.titles
    if "username" in titles:
        return titles.index("username")
    is_english = any(_ENGLISH in each for each in titles)
    if is_english or any(map(_COLUMN.fullmatch, titles[:3])):
        raise UserError(f"{table.name} has no Username column, which Blackboard needs. Download it again.")
    return 2


def _assignments(table: Table) -> list[MarkColumn]:
    columns = []
    for index, heading in enumerate(table.titles):
        match = _COLUMN.fullmatch(heading)
        if match and not match["calculated"]:
            between_thousands = "," if _ENGLISH in heading else "[.,]"
            most = re.sub(rf"{between_thousands}(?=\d{{3}}\b)", "", match["most"])
            columns.append(MarkColumn(index, match["name"], match["id"] or "", most))
    return columns
