"""A downloaded Canvas gradebook or Moodle grading worksheet: its columns, and whose row is whose."""

import contextlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from grader.classroom.gradebook.table import Row, Table, parse_table, title
from grader.classroom.intake.cells import parse_number
from grader.errors import UserError, suggest
from grader.text import listed

_ASSIGNMENT = re.compile(r"(.*?)\s*\((\d+)\)")
_PARTICIPANT = re.compile(r"\D{2,40}?([0-9]+)")
_CANVAS_IDS = ("sis user id", "sis login id", "integration id")
_CANVAS_FIXED = ("student", "lastname", "firstname", "id", *_CANVAS_IDS, "root account", "section", "notes")
_TIME = re.compile(r"-?|.*\d[:.h]\d\d.*", re.S)
_WANTED = "Canvas's Student and ID, or Moodle's Identifier and Grade"


@dataclass(frozen=True)
class Person:
    """A row that stands for a student."""

    row: Row
    id: str
    name: str
    """Empty under blind marking."""
    others: tuple[str, ...]
    """A student number, a login or an email address."""
    most: str
    """The cell that says what the mark is out of."""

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


def parse_gradebook(data: bytes, name: str, exercises: Sequence[str], column: str | None = None) -> Gradebook:
    table = _table(data, name)
    return _canvas(table, exercises, column) if _is_canvas(table.titles) else _moodle(table, column)


def canvas_users(data: bytes, name: str) -> dict[str, str]:
    """Names by id, which can be had before the exercise is known. A worksheet has none."""
    table = _table(data, name)
    return (
        {each.id: each.name for each in _canvas_people(table, None, "")} if _is_canvas(table.titles) else {}
    )


def _table(data: bytes, name: str) -> Table:
    table = parse_table(
        data, name, lambda titles, below: _is_canvas(titles) or _is_moodle(titles, below), _WANTED
    )
    for row in table.rows:
        if any(cell.strip() for cell in row.cells[len(table.header) :]):
            raise table.error(row, f"there are more cells than columns. Is a '{table.separator}' unquoted?")
    return table


def _is_canvas(titles: list[str]) -> bool:
    return "id" in titles and ("student" in titles or "lastname" in titles)


def _is_moodle(titles: list[str], below: list[str]) -> bool:
    """Its headings are in the user's language, but its first column is always a word and a number."""
    if "identifier" in titles and "grade" in titles:
        return True
    return sum(map(bool, titles)) > 3 and len(below) > 3 and bool(_PARTICIPANT.fullmatch(below[0].strip()))


def _canvas(table: Table, exercises: Sequence[str], wanted: str | None) -> Gradebook:
    titles = table.titles
    ids, names = titles.index("id"), _canvas_names(table)
    # Above the students are rows with no id, such as Points Possible and the posting policy.
    points = next((r for r in table.rows if not r.cells[ids].strip() and r.cells[names[0]].strip()), None)
    columns = [index for index, each in enumerate(titles) if _ASSIGNMENT.fullmatch(each)] or [
        index
        for index, each in enumerate(titles)
        if each and each not in _CANVAS_FIXED and not (points and points.cells[index].startswith("("))
    ]
    if wanted:
        column = _named(table, columns, wanted)
    else:
        words = {index: set(re.findall(r"[^\W_]+", titles[index])) for index in columns}
        fitting = [i for i in columns if all(set(title(name).split()) <= words[i] for name in exercises)]
        if not columns:
            raise UserError(f"{table.name} has no assignment's column. Export the gradebook again.")
        if len(columns) > 1 and len(fitting) != 1:
            there = listed([f"'{table.header[index]}'" for index in (fitting or columns)[:20]])
            raise UserError(f"{table.name} has several assignments. Name one with --column: {there}.")
        [column] = fitting or columns
    people = _canvas_people(table, points, points.cells[column] if points else "")
    return Gradebook("canvas", table, column, people, tuple(names))


def _canvas_names(table: Table) -> list[int]:
    return [index for index, each in enumerate(table.titles) if each in _CANVAS_FIXED[:3]]


def _canvas_people(table: Table, points: Row | None, most: str) -> list[Person]:
    ids, names = table.titles.index("id"), _canvas_names(table)
    others = [index for index, each in enumerate(table.titles) if each in _CANVAS_IDS]
    return [
        Person(row, row.cells[ids].strip(), ", ".join(_cells(row, names)), _cells(row, others), most)
        for row in table.rows
        if row is not points and _cells(row, [ids, *names])
    ]


def _moodle(table: Table, wanted: str | None) -> Gradebook:
    titles = table.titles

    def find(english: str, otherwise: int | None = None) -> int | None:
        return titles.index(english) if english in titles else otherwise

    # In any language the maximum is the same number in every row, and comes just after the grade.
    ids = find("identifier") or 0
    rows = {
        row.line: (row, match[1])
        for row in table.rows
        if (match := _PARTICIPANT.fullmatch(row.cells[ids].strip()))
    }
    values = [{number(row.cells[index]) for row, _ in rows.values()} for index in range(len(titles))]
    constant = [index for index, found in enumerate(values) if index > 1 and len(found) == 1 and all(found)]
    most = find("maximum grade", max(constant, default=None))
    column = _named(table, range(len(titles)), wanted) if wanted else find("grade", most and most - 1)
    if "scale" in titles:
        raise UserError(f"{table.name} is graded on a scale. Set the assignment's grade type to points.")
    if column is None:
        raise UserError(f"{table.name} has no column that is plainly the grade. Name it with --column.")
    names = _moodle_names(table, column)
    others = [index for index in range(column) if index not in (ids, *names)]
    people = [
        Person(
            row,
            rows[row.line][1] if row.line in rows else row.cells[ids].strip(),
            "".join(_cells(row, names)),
            tuple(cell for cell in _cells(row, others) if " " not in cell),
            row.cells[most] if most else "",
        )
        for row in table.rows
    ]
    # Columns come and go after the maximum, but the first with times is always the submission's.
    last = max(index for index, each in enumerate(titles) if each)
    after = range(most + 1, last + 1) if most and "grade" not in titles else ()
    times = [index for index in after if _holds_times([row.cells[index].strip() for row in table.rows])]
    submitted = find("last modified (submission)", times[0] if times else None)
    free = submitted and after and last > submitted + 1 and "(" not in titles[last] and last not in times
    comments = find("feedback comments", last if free else None)
    return Gradebook("moodle", table, column, people, names, submitted, comments)


def _moodle_names(table: Table, grade: int) -> tuple[int, ...]:
    """Names are second. Under blind marking the status is, which in any language varies little."""
    titles, cells = table.titles, [row.cells[1] for row in table.rows]
    if "full name" in titles:
        return (titles.index("full name"),)
    alike = 2 * len({cell.partition(" - ")[0] for cell in cells}) < len(cells)
    return () if grade < 3 or titles[1] == "status" or (alike and "status" not in titles) else (1,)


def _holds_times(cells: Sequence[str]) -> bool:
    return any(cells) and all(map(_TIME.fullmatch, cells))


def _cells(row: Row, columns: Sequence[int]) -> tuple[str, ...]:
    return tuple(filter(None, (row.cells[index].strip() for index in columns)))


def number(cell: str) -> Fraction | None:
    with contextlib.suppress(ValueError):
        return parse_number(cell)
    return None


def _named(table: Table, columns: Sequence[int], wanted: str) -> int:
    """A column by its heading, or for a Canvas assignment, by its title or its id alone."""
    titles = table.titles
    parts = {index: match.groups() for index in columns if (match := _ASSIGNMENT.fullmatch(titles[index]))}
    found = [index for index in columns if title(wanted) in (titles[index], *parts.get(index, ()))]
    if len(found) != 1:
        problem = "several columns" if found else "no column for marks"
        near = suggest("" if found else wanted, [table.header[index] for index in found or columns])
        raise UserError(f"{table.name} has {problem} called '{wanted}'. {near}")
    return found[0]
