"""The instructor's own marks, comments, overrides and extensions, from a CSV file."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from difflib import get_close_matches
from fractions import Fraction
from itertools import product
from pathlib import Path
from typing import Literal, TypeVar

from grader.classroom.gradebook.table import Row, Table, parse_table, read_limited
from grader.classroom.intake.cells import parse_number, parse_time
from grader.classroom.intake.roster import Directory
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError, suggest
from grader.lateness import local
from grader.result import exact, rounded
from grader.spec.model import Spec
from grader.text import listed

COLUMNS = ("student", "exercise", "task", "marks", "out of", "override", "extension", "submitted", "comment")
TEMPLATE = b"student,exercise,marks,out of,override,extension,submitted,comment\n"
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
    task: str = ""
    """Or the name of a manual mark."""

    @property
    def is_blank(self) -> bool:
        """The row is only ready for its mark."""
        values = (self.marks, self.override, self.extension, self.submitted)
        return not self.comment and all(value is None for value in values)

    @property
    def given(self) -> Fraction | None:
        """A manual mark, from either column."""
        return self.override if isinstance(self.override, Fraction) else self.marks


Assigned = dict[tuple[str, str], list[Adjustment]]
"""By a student's key and an exercise."""


def adjustments_table(data: bytes, name: str) -> Table:
    wanted = f"a 'student' column and some of {listed(COLUMNS[1:])}"
    return parse_table(data, name, lambda titles, _: "student" in titles, wanted)


def columns_of(table: Table) -> list[str]:
    return [_SYNONYMS.get(title, title) for title in table.titles]


def read_adjustments(path: Path) -> tuple[list[Adjustment], list[Notice]]:
    table = adjustments_table(read_limited(path), str(path))
    titles = columns_of(table)
    notices = list(table.notices)
    for title in filter(None, titles):
        if title in COLUMNS and titles.count(title) > 1:
            raise UserError(f"{path} has two columns called '{title}'.")
        if title not in COLUMNS:
            absent = [column for column in COLUMNS if column not in (*titles, "task")]
            if get_close_matches(title, absent, cutoff=0.75) or set(COLUMNS[2:]).isdisjoint(titles):
                raise UserError(f"{path} has an unknown column '{title}'. {suggest(title, COLUMNS)}")
            notices.append(Notice(Topic.NOTES, path.name, f"The column '{title}' is ignored."))
    adjustments = [_adjustment(table, titles, row) for row in table.rows]
    return [each for each in adjustments if each], notices


def _adjustment(table: Table, titles: list[str], row: Row) -> Adjustment | None:
    cells = [cell.strip() for cell in row.cells]
    if _overflows(cells, titles, table.separator):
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
    if not any(texts[column] for column in COLUMNS[3:]) and not (texts["task"] and texts["student"]):
        return None
    if not texts["student"]:
        raise table.error(row, "it names no student.")
    if texts["task"] and value("override", _override) == "excused":
        raise table.error(row, "EX excuses a whole exercise, so leave its task empty.")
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
        task=texts["task"],
    )


def _overflows(cells: list[str], titles: list[str], separator: str) -> bool:
    """Whether a cell is under no heading, or a decimal comma has split a number in two."""
    for index, cell in enumerate(cells):
        has_heading = index < len(titles) and titles[index] != ""
        if cell and not has_heading:
            return True
    if len(cells) > len(titles) and separator == ",":
        return bool(re.search(r"\d,\d+(,|$)", ",".join(cells[1:])))
    return False


def _unsigned(text: str) -> Fraction:
    number = parse_number(text)
    if number < 0:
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
    days = parse_number(length[1])
    if length[2]:  # The number is of hours.
        days /= 24
    if days > _MOST_DAYS:
        raise ValueError(f"is more than {_MOST_DAYS} days. If it is a date, write it as 2027-01-15 17:00")
    return timedelta(days=float(days))


def assign(
    adjustments: Sequence[Adjustment],
    directory: Directory,
    exercises: Sequence[str],
    name: str,
    specs: Mapping[str, Spec] = {},
) -> tuple[Assigned, list[Notice]]:
    """Give each row to its student, or its group's members, and its exercise. `name` is the file's."""
    assigned: Assigned = defaultdict(list)
    notices = []
    tasks: dict[str, dict[str, str]] = {}  # By exercise and by folded name, the spec's own spelling.
    for exercise, spec in specs.items():
        tasks[exercise] = {task.casefold(): task for task in (*spec.set_tasks, *spec.manual)}
    for each in adjustments:
        task = each.task.casefold()
        members = directory.group(each.student)
        students = members or directory.find(each.student)
        named = [exercise for exercise in exercises if each.exercise.casefold() in ("", exercise.casefold())]
        having = [exercise for exercise in named if not task or task in tasks.get(exercise, ())]
        if not students:
            problem = f"No student matches '{each.student}' in the download or the gradebook."
        elif len(students) > 1 and not members:
            problem = f"'{each.student}' could be {' or '.join(student.label for student in students[:5])}."
        elif not named:
            problem = f"'{each.exercise}' is not being graded. {suggest(each.exercise, exercises)}"
        elif not having:
            there = [task for exercise in named for task in tasks.get(exercise, {}).values()]
            problem = f"There is no task or manual mark '{each.task}'. {suggest(each.task, there)}"
        elif len(having) > 1 and each.given is not None:
            problem = f"Say which exercise its marks are for: {listed(having)}."
        else:
            for exercise, student in product(having, students):
                row = replace(each, task=tasks[exercise][task]) if task else each
                most = specs[exercise].manual.get(row.task) if task else None
                _refuse_repeats(assigned[student.key, exercise], row, name, manual=most is not None)
                _refuse_misfit(row, most, name)
                assigned[student.key, exercise].append(row)
            continue
        if not each.is_blank:
            notices.append(Notice(Topic.UNAPPLIED, f"{name}, line {each.line}", problem))
    return dict(assigned), notices


def _refuse_misfit(row: Adjustment, manual: float | None, name: str) -> None:
    """`manual` is what the row's manual mark is out of, if it is for one."""
    if manual is None:
        problem = "a task's maximum is the spec's, so leave `out of` empty" if row.task and row.out_of else ""
    elif row.out_of not in (None, exact(manual)):
        problem = f"{row.task} is out of {rounded(exact(manual))} in the spec, not {rounded(row.out_of)}"
    elif not 0 <= (row.given or 0) <= exact(manual):
        problem = f"{row.task} must be between 0 and {rounded(exact(manual))}"
    else:
        problem = ""
    if problem and row.given is not None:
        raise UserError(f"{name}, line {row.line}: {problem}.")


def refuse_early_extensions(assigned: Assigned, deadlines: Mapping[str, datetime], name: str) -> None:
    """A mistyped month or year would make work late that was on time."""
    for (_, exercise), rows in assigned.items():
        for row in rows:
            due = deadlines.get(exercise)
            until = row.extension
            if due and isinstance(until, datetime) and local(until, due.tzinfo) < due:
                problem = f"{until:%Y-%m-%d %H:%M} is before the deadline, {due:%Y-%m-%d %H:%M}"
                raise UserError(f"{name}, line {row.line}: extension: {problem}.")


def _refuse_repeats(earlier: Sequence[Adjustment], new: Adjustment, name: str, manual: bool) -> None:
    for old in earlier:
        pairs: dict[str, tuple[object, object]] = {
            "extension": (old.extension, new.extension),
            "submitted": (old.submitted, new.submitted),
        }
        if old.task == new.task and manual:
            pairs[new.task] = (old.given, new.given)
        elif old.task == new.task:
            pairs["override"] = (old.override, new.override)
        for column, values in pairs.items():
            if None not in values:
                problem = f"{new.student} already has '{column}' filled in on line {old.line}. Keep one."
                raise UserError(f"{name}, line {new.line}: {problem}")
