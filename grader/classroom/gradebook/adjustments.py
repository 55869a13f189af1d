"""The instructor's own marks, comments, overrides and extensions, from a CSV file."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from difflib import get_close_matches
from fractions import Fraction
from pathlib import Path
from typing import Literal, TypeVar

from grader.classroom.gradebook.table import Row, Table, parse_table, read_limited
from grader.classroom.intake.cells import parse_number, parse_time
from grader.classroom.intake.roster import Directory
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError, suggest
from grader.marks.lateness import local
from grader.text import listed

COLUMNS = ("student", "exercise", "marks", "out of", "override", "extension", "submitted", "comment")
TEMPLATE = (",".join(COLUMNS) + "\n").encode()
_SYNONYMS = {"mark": "marks", "comments": "comment"}
_MOST_DAYS = 366
T = TypeVar("T")


@dataclass(frozen=True)
class Adjustment:
    """One row of the file."""

    line: int = 0
    student: str = ""
    exercise: str = ""
    marks: Fraction | None = None
    out_of: Fraction | None = None
    override: Fraction | Literal["excused"] | None = None
    extension: timedelta | datetime | None = None
    submitted: datetime | None = None
    comment: str = ""


Assigned = dict[tuple[str, str], list[Adjustment]]
"""By a student's key and an exercise."""


def read_adjustments(path: Path) -> tuple[list[Adjustment], list[Notice]]:
    wanted = f"a 'student' column and some of {listed(COLUMNS[1:])}"
    table = parse_table(read_limited(path), str(path), lambda titles, _: "student" in titles, wanted)
    titles, notices = [_SYNONYMS.get(title, title) for title in table.titles], list(table.notices)
    for title in filter(None, titles):
        if title in COLUMNS and titles.count(title) > 1:
            raise UserError(f"{path} has two columns called '{title}'.")
        if title not in COLUMNS:
            absent = [column for column in COLUMNS if column not in titles]
            if get_close_matches(title, absent, cutoff=0.75) or set(COLUMNS[2:]).isdisjoint(titles):
                raise UserError(f"{path} has an unknown column '{title}'. {suggest(title, COLUMNS)}")
            notices.append(Notice(Topic.NOTES, path.name, f"The column '{title}' is ignored."))
    adjustments = [_adjustment(table, titles, row) for row in table.rows]
    return [each for each in adjustments if each], notices


def _adjustment(table: Table, titles: list[str], row: Row) -> Adjustment | None:
    cells = [cell.strip() for cell in row.cells]
    extra = len(cells) > len(titles)
    split = extra and table.separator == "," and re.search(r"\d,\d+(,|$)", ",".join(cells[1:]))
    if split or any(cell for index, cell in enumerate(cells) if index >= len(titles) or not titles[index]):
        advice = f"Put double quotes around a cell that holds '{table.separator}'."
        raise table.error(row, f"there are more cells than the header has columns. {advice}")
    texts = defaultdict(str, zip(titles, cells, strict=False))

    def value(column: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(texts[column]) if texts[column] else None
        except ValueError as error:
            raise table.error(row, f"{column}: '{texts[column][:60]}' {error}.") from None

    if not texts["marks"] and not texts["override"]:
        texts["out of"] = ""  # The row is only ready for its mark.
    if not any(texts[column] for column in COLUMNS[2:]):
        return None
    if not texts["student"]:
        raise table.error(row, "it names no student.")
    return Adjustment(
        line=row.line,
        student=texts["student"],
        exercise=texts["exercise"],
        marks=value("marks", parse_number),
        out_of=value("out of", _unsigned),
        override=value("override", _override),
        extension=value("extension", _extension),
        submitted=value("submitted", parse_time),
        comment=texts["comment"],
    )


def _unsigned(text: str) -> Fraction:
    if (number := parse_number(text)) < 0:
        raise ValueError("is below zero")
    return number


def _override(text: str) -> Fraction | Literal["excused"]:
    return "excused" if text.casefold() in ("ex", "excused") else _unsigned(text)


def _extension(text: str) -> timedelta | datetime:
    length = re.fullmatch(r"\+?(\d*[.,]?\d+)\s*(?:d|days?|(h|hours?))?", text.casefold())
    if length is None:
        try:
            return parse_time(text, end_of_day=True)
        except ValueError as error:
            raise ValueError(f"{error}, or give a number of days") from None
    days = parse_number(length[1]) / (24 if length[2] else 1)
    if days > _MOST_DAYS:
        raise ValueError(f"is more than {_MOST_DAYS} days. If it is a date, write it as 2027-01-15 17:00")
    return timedelta(days=float(days))


def assign(
    adjustments: Sequence[Adjustment], directory: Directory, exercises: Sequence[str], name: str
) -> tuple[Assigned, list[Notice]]:
    """Give each row to its student and exercise. `name` is the file's."""
    assigned: Assigned = defaultdict(list)
    notices = []
    for each in adjustments:
        students = directory.find(each.student)
        named = [exercise for exercise in exercises if each.exercise.casefold() in ("", exercise.casefold())]
        if not students:
            problem = f"No student matches '{each.student}' in the download or the gradebook."
        elif len(students) > 1:
            problem = f"'{each.student}' could be {' or '.join(student.label for student in students[:5])}."
        elif not named:
            problem = f"'{each.exercise}' is not being graded. {suggest(each.exercise, exercises)}"
        elif len(named) > 1 and (each.marks is not None or isinstance(each.override, Fraction)):
            problem = f"Say which exercise its marks are for: {listed(named)}."
        else:
            for exercise in named:
                _refuse_repeats(assigned[students[0].key, exercise], each, name)
                assigned[students[0].key, exercise].append(each)
            continue
        notices.append(Notice(Topic.UNAPPLIED, f"{name}, line {each.line}", problem))
    return dict(assigned), notices


def refuse_early_extensions(assigned: Assigned, deadlines: Mapping[str, datetime], name: str) -> None:
    """A mistyped month or year would make work late that was on time."""
    for (_, exercise), rows in assigned.items():
        for row in rows:
            due, until = deadlines.get(exercise), row.extension
            if due and isinstance(until, datetime) and local(until, due.tzinfo) < due:
                problem = f"{until:%Y-%m-%d %H:%M} is before the deadline, {due:%Y-%m-%d %H:%M}"
                raise UserError(f"{name}, line {row.line}: extension: {problem}.")


def _refuse_repeats(earlier: Sequence[Adjustment], new: Adjustment, name: str) -> None:
    for old in earlier:
        for column in ("override", "extension", "submitted"):
            if getattr(old, column) is not None and getattr(new, column) is not None:
                problem = f"{new.student} already has '{column}' filled in on line {old.line}. Keep one."
                raise UserError(f"{name}, line {new.line}: {problem}")
