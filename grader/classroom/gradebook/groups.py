"""Who is in which group: from a Moodle worksheet's own column, or from a file that the instructor names."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from grader.classroom.gradebook.matching import agrees
from grader.classroom.gradebook.records import Gradebook
from grader.classroom.gradebook.table import parse_table, read_limited, title
from grader.classroom.intake.roster import Student

_GROUP = ("group name", "group", "team")
_ID = ("canvas user id", "id")
_NAME = ("student", "name", "login id", "user id")


class Member(NamedTuple):
    place: str
    """The file and the line."""
    group: str
    name: str
    """Or whatever else the instructor knows them by."""
    id: str


def read_groups(path: Path) -> list[Member]:
    """Canvas's export of a group set, or any table with a student and a group in each row."""

    def is_header(titles: list[str], _: list[str]) -> bool:
        return not set(titles).isdisjoint(_GROUP) and not set(titles).isdisjoint(_NAME + _ID)

    table = parse_table(read_limited(path), str(path), is_header, "a 'student' and a 'group' column")
    titles = table.titles
    members: list[Member] = []
    spellings: dict[str, str] = {}
    for row in table.rows:
        if any(cell.strip() for cell in row.cells[len(titles) :]):
            raise table.error(row, f"there are more cells than columns. Is a '{table.separator}' unquoted?")
        cells = {key: cell.strip() for key, cell in zip(titles, row.cells, strict=False)}
        group = _first_filled(cells, _GROUP)
        name = _first_filled(cells, _NAME)
        user = _first_filled(cells, _ID)
        if group and (name or user):
            group = spellings.setdefault(title(group), group)
            members.append(Member(f"{path.name}, line {row.line}", group, name or user, user))
    return members


def _first_filled(cells: Mapping[str, str], columns: Sequence[str]) -> str:
    for column in columns:
        if cells.get(column):
            return cells[column]
    return ""


def team_column(book: Gradebook, students: Sequence[Student]) -> int | None:
    """In any language, it is the column that the download's folders are named after."""
    titles = book.table.titles
    if "group" in titles:
        return titles.index("group")
    people = {person.id: person for person in book.people}
    personal = [each for each in students if each.id in people and agrees(people[each.id], each)]
    # A column has to account for more folders than the participants' own names do.
    best = None
    most_folders = len(personal)
    for index in book.details:
        names = {folder_name(row.cells[index]) for row in book.table.rows}
        named = [each for each in students if folder_name(each.name) in names]
        if len(named) > most_folders:
            best = index
            most_folders = len(named)
    return best


def folder_name(group: str) -> str:
    """What is left of a group's name once Moodle, and then any system, has made a folder of it."""
    plain = unicodedata.normalize("NFC", group).replace("&amp;", "")
    return re.sub(r"""[\s_&<>"`|':\\/?*]""", "", plain)
