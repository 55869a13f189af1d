"""Which of a gradebook's columns the marks go in."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from grader.classroom.gradebook.table import Table, title
from grader.errors import UserError, suggest
from grader.text import listed


class MarkColumn(NamedTuple):
    place: int
    name: str
    """The assignment's title, without what the platform adds to it."""
    id: str = ""
    most: str = ""


def choose_column(
    table: Table, columns: Sequence[MarkColumn], exercises: Sequence[str], wanted: str | None
) -> MarkColumn:
    """The one that was asked for, or the only one, or the only one whose title names all the exercises."""
    if wanted:
        return named_column(table, columns, wanted)
    if not columns:
        raise UserError(
            f"{table.name} has no assignment's column that takes points. Export the gradebook again."
        )
    words = _words(" ".join(exercises))
    fitting = [column for column in columns if words <= _words(column.name)]
    candidates = fitting or columns
    if len(candidates) > 1:
        there = listed([f"'{table.header[column.place]}'" for column in candidates[:20]])
        raise UserError(f"{table.name} has several assignments. Name one with --column: {there}.")
    return candidates[0]


def named_column(table: Table, columns: Sequence[MarkColumn], wanted: str) -> MarkColumn:
    """A column by its whole heading, or by its title or its id alone."""
    titles = table.titles
    found = [each for each in columns if title(wanted) in (titles[each.place], each.name, each.id)]
    if not found:
        near = suggest(wanted, [table.header[column.place] for column in columns])
        raise UserError(f"{table.name} has no column for marks called '{wanted}'. {near}")
    if len(found) > 1:
        there = suggest("", [table.header[column.place] for column in found])
        raise UserError(f"{table.name} has several columns called '{wanted}'. {there}")
    return found[0]


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", title(text)))
