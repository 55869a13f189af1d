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
    if not _is_canvas(table.titles):
        return {}
    return {person.id: person.name for person in _canvas_people(table, None, "")}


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
    headings = [each for each in titles if each]
    return len(headings) > 3 and len(below) > 3 and bool(_PARTICIPANT.fullmatch(below[0].strip()))


def _canvas(table: Table, exercises: Sequence[str], wanted: str | None) -> Gradebook:
    points = _points_row(table)
    columns = _assignment_columns(table, points)
    column = _named(table, columns, wanted) if wanted else _column_for(table, columns, exercises)
    most = points.cells[column] if points else ""
    people = _canvas_people(table, points, most)
    return Gradebook("canvas", table, column, people, tuple(_canvas_names(table)))


def _points_row(table: Table) -> Row | None:
    """Above the students are rows with no id, such as Points Possible and the posting policy."""
    id_column = table.titles.index("id")
    name_column = _canvas_names(table)[0]
    for row in table.rows:
        if row.cells[name_column].strip() and not row.cells[id_column].strip():
            return row
    return None


def _assignment_columns(table: Table, points: Row | None) -> list[int]:
    """Those headed `Title (id)`. If there are none, all that are not Canvas's own."""
    titles = table.titles
    with_ids = [index for index, each in enumerate(titles) if _ASSIGNMENT.fullmatch(each)]
    if with_ids:
        return with_ids
    columns = []
    for index, each in enumerate(titles):
        read_only = points is not None and points.cells[index].startswith("(")
        if each and each not in _CANVAS_FIXED and not read_only:
            columns.append(index)
    return columns


def _column_for(table: Table, columns: Sequence[int], exercises: Sequence[str]) -> int:
    """The only assignment, or the only one whose title names all the exercises."""
    if not columns:
        raise UserError(f"{table.name} has no assignment's column. Export the gradebook again.")
    titles = table.titles
    words = set(title(" ".join(exercises)).split())
    fitting = [index for index in columns if words <= set(re.findall(r"[^\W_]+", titles[index]))]
    candidates = fitting or columns
    if len(candidates) > 1:
        there = listed([f"'{table.header[index]}'" for index in candidates[:20]])
        raise UserError(f"{table.name} has several assignments. Name one with --column: {there}.")
    return candidates[0]


def _canvas_names(table: Table) -> list[int]:
    return [index for index, each in enumerate(table.titles) if each in _CANVAS_FIXED[:3]]


def _canvas_people(table: Table, points: Row | None, most: str) -> list[Person]:
    ids = table.titles.index("id")
    names = _canvas_names(table)
    others = [index for index, each in enumerate(table.titles) if each in _CANVAS_IDS]
    return [
        Person(row, row.cells[ids].strip(), ", ".join(_cells(row, names)), _cells(row, others), most)
        for row in table.rows
        if row is not points and _cells(row, [ids, *names])
    ]


def _moodle(table: Table, wanted: str | None) -> Gradebook:
    """Each column is found by its English heading, or else by its place and what it holds."""
    titles = table.titles
    ids = titles.index("identifier") if "identifier" in titles else 0
    most = _maximum_column(table, ids)
    column = _grade_column(table, wanted, most)
    if "scale" in titles:
        raise UserError(f"{table.name} is graded on a scale. Set the assignment's grade type to points.")
    if column is None:
        raise UserError(f"{table.name} has no column that is plainly the grade. Name it with --column.")
    names = _moodle_names(table, column)
    others = [index for index in range(column) if index not in (ids, *names)]
    people = []
    for row in table.rows:
        identifier = row.cells[ids].strip()
        participant = _PARTICIPANT.fullmatch(identifier)
        person = Person(
            row=row,
            id=participant[1] if participant else identifier,
            name="".join(_cells(row, names)),
            others=tuple(cell for cell in _cells(row, others) if " " not in cell),
            most=row.cells[most] if most else "",
        )
        people.append(person)
    submitted, comments = _time_and_comment_columns(table, most)
    return Gradebook("moodle", table, column, people, names, submitted, comments)


def _maximum_column(table: Table, ids: int) -> int | None:
    """In any language the maximum is the same number in every row."""
    titles = table.titles
    if "maximum grade" in titles:
        return titles.index("maximum grade")
    rows = [row for row in table.rows if _PARTICIPANT.fullmatch(row.cells[ids].strip())]
    for index in reversed(range(2, len(titles))):
        values = {number(row.cells[index]) for row in rows}
        if len(values) == 1 and all(values):
            return index
    return None


def _grade_column(table: Table, wanted: str | None, most: int | None) -> int | None:
    """In any language the grade comes just before the maximum."""
    titles = table.titles
    if wanted:
        return _named(table, range(len(titles)), wanted)
    if "grade" in titles:
        return titles.index("grade")
    if most is None:
        return None
    return max(most - 1, 0)


def _time_and_comment_columns(table: Table, most: int | None) -> tuple[int | None, int | None]:
    """Columns come and go after the maximum, but the first with times is always the submission's."""
    titles = table.titles
    last = max(index for index, each in enumerate(titles) if each)
    is_english = "grade" in titles
    to_guess_from = range(most + 1, last + 1) if most and not is_english else ()
    times = [i for i in to_guess_from if _holds_times([row.cells[i].strip() for row in table.rows])]

    submitted = None
    if "last modified (submission)" in titles:
        submitted = titles.index("last modified (submission)")
    elif times:
        submitted = times[0]

    comments = None
    if "feedback comments" in titles:
        comments = titles.index("feedback comments")
    elif submitted and to_guess_from:
        last_is_a_time = "(" in titles[last] or last in times
        if last > submitted + 1 and not last_is_a_time:
            comments = last
    return submitted, comments


def _moodle_names(table: Table, grade: int) -> tuple[int, ...]:
    """Names are second. Under blind marking the status is, which in any language varies little."""
    titles = table.titles
    if "full name" in titles:
        return (titles.index("full name"),)
    if grade < 3 or titles[1] == "status":
        return ()
    openings = {row.cells[1].partition(" - ")[0] for row in table.rows}
    varies_little = 2 * len(openings) < len(table.rows)
    if varies_little and "status" not in titles:
        return ()
    return (1,)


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
    found = []
    for index in columns:
        names = [titles[index]]
        if match := _ASSIGNMENT.fullmatch(titles[index]):
            names += match.groups()
        if title(wanted) in names:
            found.append(index)
    if not found:
        near = suggest(wanted, [table.header[index] for index in columns])
        raise UserError(f"{table.name} has no column for marks called '{wanted}'. {near}")
    if len(found) > 1:
        there = suggest("", [table.header[index] for index in found])
        raise UserError(f"{table.name} has several columns called '{wanted}'. {there}")
    return found[0]
