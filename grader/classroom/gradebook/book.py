"""A downloaded Canvas gradebook or Moodle grading worksheet: its columns, and whose row is whose."""

import contextlib
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from grader.classroom.gradebook.table import Row, Table, parse_table, title
from grader.classroom.intake.cells import parse_number, parse_time
from grader.classroom.intake.roster import Directory, Roster, Student, are_alike
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError, suggest
from grader.text import listed

_ASSIGNMENT = re.compile(r"(.*?)\s*\((\d+)\)")
_PARTICIPANT = re.compile(r"\D{2,40}?([0-9]+)")
_CANVAS_IDS = ("sis user id", "sis login id", "integration id")
_CANVAS_FIXED = ("student", "lastname", "firstname", "id", *_CANVAS_IDS, "root account", "section", "notes")
_WANTED = "Canvas's Student and ID, or Moodle's Identifier and Grade"


@dataclass(frozen=True)
class Person:
    """A row that stands for a student."""

    row: Row
    id: str
    name: str
    others: tuple[str, ...]
    """A student number, a login or an email address."""
    most: str
    """The cell that says what the mark is out of."""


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


def parse_gradebook(data: bytes, name: str, exercises: Sequence[str], column: str | None = None) -> Gradebook:
    table = parse_table(
        data, name, lambda titles, below: _is_canvas(titles) or _is_moodle(titles, below), _WANTED
    )
    for row in table.rows:
        if any(cell.strip() for cell in row.cells[len(table.header) :]):
            raise table.error(row, f"there are more cells than columns. Is a '{table.separator}' unquoted?")
    return _canvas(table, exercises, column) if _is_canvas(table.titles) else _moodle(table, column)


def _is_canvas(titles: list[str]) -> bool:
    return "id" in titles and ("student" in titles or "lastname" in titles)


def _is_moodle(titles: list[str], below: list[str]) -> bool:
    """Its headings are in the user's language, but its first column is always a word and a number."""
    if "identifier" in titles and "grade" in titles:
        return True
    return sum(map(bool, titles)) > 3 and len(below) > 3 and bool(_PARTICIPANT.fullmatch(below[0].strip()))


def _canvas(table: Table, exercises: Sequence[str], wanted: str | None) -> Gradebook:
    titles = table.titles
    ids, names = titles.index("id"), [i for i, t in enumerate(titles) if t in _CANVAS_FIXED[:3]]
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
    most = points.cells[column] if points else ""
    others = [index for index, each in enumerate(titles) if each in _CANVAS_IDS]
    people = [
        Person(row, row.cells[ids].strip(), ", ".join(_cells(row, names)), _cells(row, others), most)
        for row in table.rows
        if row is not points and _cells(row, [ids, *names])
    ]
    return Gradebook("canvas", table, column, people, tuple(names))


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
    foreign, name = "grade" not in titles, find("full name", 1) or 0
    others = [index for index in range(column) if index not in (ids, name)]
    people = [
        Person(
            row,
            rows[row.line][1] if row.line in rows else row.cells[ids].strip(),
            row.cells[name].strip(),
            tuple(cell for cell in _cells(row, others) if " " not in cell),
            row.cells[most] if most else "",
        )
        for row in table.rows
    ]
    # After the maximum: whether the grade can change, the submission's time, the grade's time, the comments.
    last = max(index for index, each in enumerate(titles) if each)
    placed = most if foreign and most and most + 3 <= last else None
    submitted = find("last modified (submission)", placed and placed + 2)
    comments = find(
        "feedback comments", last if placed and last > placed + 3 and "(" not in titles[last] else None
    )
    return Gradebook("moodle", table, column, people, (name,), submitted, comments)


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


def match_rows(book: Gradebook, roster: Roster) -> tuple[dict[str, Person], list[Notice]]:
    """Each student's row, by key. A name is relied on only where no id can be, and never if it is shared."""
    directory = Directory(roster.students)
    found = [(person, _candidates(person, book.platform, roster.layout, directory)) for person in book.people]
    claims = Counter(students[0].key for _, students in found if len(students) == 1)
    rows, notices, both_moodle = {}, [], book.platform == roster.layout == "moodle"
    for person, students in found:
        if students and both_moodle and _is_anothers(book, person, students[0], directory):
            reason = (
                f"In the download that id is {students[0].label}'s. Is this another assignment's worksheet?"
            )
        elif len(students) == 1 and claims[students[0].key] == 1:
            rows[students[0].key] = person
            continue
        elif len(students) > 1:
            reason = f"It could be {' or '.join(student.label for student in students[:5])}."
        else:
            reason = (
                f"Another row also matches {students[0].label}." if students else "No submission matches it."
            )
        notices.append(
            Notice(Topic.UNMATCHED, f"line {person.row.line}, {person.name} ({person.id})", reason)
        )
    return rows, notices


def _is_anothers(book: Gradebook, person: Person, student: Student, directory: Directory) -> bool:
    """Moodle numbers the participants afresh for each assignment, so the names must agree too."""
    blind = book.table.titles[book.names[0]] == "status" or are_alike(
        person.row.cells[0].strip().removesuffix(person.id), student.name
    )
    if blind or are_alike(person.name, student.name):
        return False
    # Some zips garble a name that is not ASCII.
    return student.name.isascii() or bool(directory.by_name(person.name))


def _candidates(person: Person, platform: str, layout: str, directory: Directory) -> list[Student]:
    if layout == platform:
        return directory.by_id(person.id)
    if layout == "folders":  # A folder may be named after any of these.
        logins = [other.partition("@")[0] for other in person.others if "@" in other]
        tries = [directory.by_name(text) for text in (*person.others, person.id, *logins)]
    else:  # One platform's own ids mean nothing on another.
        tries = [directory.by_id(text) for text in person.others if layout == "gradescope"]
    family_first = "".join(reversed(person.name.rsplit(" ", 1)))
    return next(filter(None, [*tries, directory.by_name(person.name), directory.by_name(family_first)]), [])


def with_time(student: Student, book: Gradebook, person: Person | None) -> tuple[Student, Notice | None]:
    """Moodle's zip does not say when work came in, but its worksheet does."""
    cell = person.row.cells[book.submitted].strip() if person and book.submitted is not None else ""
    if not person or student.submitted or not any(map(str.isdigit, cell)):
        return student, None
    try:
        return replace(student, submitted=parse_time(cell)), None
    except ValueError as error:
        return student, Notice(
            Topic.UNTIMED, f"line {person.row.line}, {person.name}", f"'{cell[:60]}' {error}."
        )
