"""The instructor's own marks, comments, overrides and extensions, from a CSV file."""

import contextlib
import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from difflib import get_close_matches
from fractions import Fraction
from pathlib import Path
from typing import Literal, TypeVar

from grader.classroom.gradebook.table import Row, Table, from_cell, parse_table, read_limited
from grader.classroom.intake.cells import parse_number, parse_time
from grader.classroom.intake.roster import Directory, identifier
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError, suggest
from grader.files import decode_text
from grader.result import rounded
from grader.text import listed

COLUMNS = (
    "student",
    "exercise",
    "task",
    "marks",
    "out of",
    "override",
    "extension",
    "submitted",
    "comment",
    "confirmed",
)
REVIEW_COLUMNS = ("line", "marker", "note", "rubric", "clash")
"""An older file may have columns of its own by these names, so nothing in them stops a run."""
SAVE_HEADING = re.compile(r"review[ _]save[ _](\d{1,9})\b", re.IGNORECASE)
"""Of an empty column. It has the number of the last change that the review page made in the file."""
TEMPLATE = b"student,exercise,marks,out of,override,extension,submitted,comment\n"
_SYNONYMS = {"mark": "marks", "comments": "comment"}
_MOST_DAYS = 366
# A sentence has a space after its commas, and a name has one comma at most.
_BETWEEN_CELLS = re.compile(r"[,;|](?! )|\t")
_SEVERAL_CELLS = re.compile(r"[;|\t].*\w|,\s*[-+,\d]", re.DOTALL)
T = TypeVar("T")


class CellError(ValueError):
    def __init__(self, column: str, problem: str) -> None:
        super().__init__(problem)
        self.column = column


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
    confirmed: str = ""
    """What the instructor has seen and accepts: a version of the work, or a mark above the maximum."""
    file: str = ""
    at: str = ""
    """The `line` column: the place in the code that the comment is about, as `14` or `sat.py:14`."""
    marker: str = ""
    note: str = ""
    """No student sees it, so it goes no further than this record."""
    rubric: str = ""
    """The number of the rubric's comment that the row gives, or if it names no student, defines."""
    clash: str = ""
    """Why the row does not count: another was saved for the same thing at the same time."""

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    @property
    def gives_marks(self) -> bool:
        return self.marks is not None or self.override is not None

    @property
    def is_for_one_version(self) -> bool:
        """Whether it may be wrong for other work than it was written for."""
        return self.gives_marks or bool(self.at and self.comment)

    @property
    def defines_rubric(self) -> bool:
        return bool(self.rubric) and not self.student

    @property
    def is_blank(self) -> bool:
        """The row does nothing to a mark or a page. It is ready for its mark, or is only for the staff."""
        values = (self.marks, self.override, self.extension, self.submitted)
        return not self.comment and all(value is None for value in values)

    @property
    def given(self) -> Fraction | None:
        """A manual mark, from either column."""
        return self.override if isinstance(self.override, Fraction) else self.marks

    @property
    def confirmations(self) -> list[str]:
        """The codes of versions, and the numbers, that stand under `confirmed`."""
        return re.findall(r"\bw[0-9a-f]{6}\b|[-−]?\b\d+(?:[.,]\d+)?", self.confirmed.casefold())

    @property
    def says(self) -> dict[str, str]:
        """Its values by column, the same however they were typed, and wherever the row stands."""
        values = {
            "task": self.task,
            "marks": self.marks,
            "out of": self.out_of,
            "override": self.override,
            "extension": self.extension,
            "submitted": self.submitted,
            "comment": self.comment,
            "confirmed": self.confirmed,
            "line": self.at,
            "marker": self.marker,
            "clash": self.clash,
        }
        return {column: _spelled(value) for column, value in values.items() if value not in (None, "")}

    def place_in_code(self, exercise: str) -> tuple[str, int] | None:
        """The file and the line that `at` names."""
        found = re.fullmatch(r"(?:(.+):)? ?(\d{1,6})(?:[.,]0+)?", self.at)
        return (found[1] or f"{exercise}.py", int(found[2])) if found else None

    def exceeds(self, most: Fraction) -> bool:
        """Whether its mark is so large that it may be a slip, and has not been confirmed."""
        if self.given is None or abs(self.given) <= most:
            return False
        for word in self.confirmations:
            with contextlib.suppress(ValueError):
                if rounded(parse_number(word)) == rounded(self.given):
                    return False
        return True


def _spelled(value: object) -> str:
    if isinstance(value, Fraction):
        return f"{float(value):.15g}"
    if isinstance(value, timedelta):
        return f"{value / timedelta(days=1):.15g}d"
    return str(value)


def adjustments_table(data: bytes, name: str) -> Table:
    wanted = f"a 'student' column and some of {listed(COLUMNS[1:])}"
    return parse_table(data, name, lambda titles, _: "student" in titles, wanted)


def columns_of(table: Table) -> list[str]:
    return [_SYNONYMS.get(title, title) for title in table.titles]


def read_adjustments(path: Path, name: str, directory: Directory) -> tuple[list[Adjustment], list[Notice]]:
    """Every row that is not empty. `name` is what notices call the file."""
    return parse_adjustments(read_limited(path), path, name, directory)


def parse_adjustments(
    data: bytes, path: Path, name: str, directory: Directory
) -> tuple[list[Adjustment], list[Notice]]:
    table = adjustments_table(data, str(path))
    titles = columns_of(table)
    notices = list(table.notices)
    for title in filter(None, titles):
        if title in COLUMNS and titles.count(title) > 1:
            raise UserError(f"{path} has two columns called '{title}'.")
        if title not in (*COLUMNS, *REVIEW_COLUMNS) and not SAVE_HEADING.fullmatch(title):
            absent = [column for column in COLUMNS if column not in (*titles, "task", "confirmed")]
            if get_close_matches(title, absent, cutoff=0.75) or set(COLUMNS[2:]).isdisjoint(titles):
                raise UserError(f"{path} has an unknown column '{title}'. {suggest(title, COLUMNS)}")
            notices.append(Notice(Topic.NOTES, name, f"The column '{title}' is ignored."))
    above = decode_text(data).split("\n")[: table.header_line - 1]
    for line, text in enumerate(above, 1):
        if _is_a_row(re.split(r"[,;|\t]", text), titles, directory):
            problem = f"this row is above the header. Move it below line {table.header_line}."
            raise table.error(Row(line, []), problem)
    adjustments = []
    for row in table.rows:
        _refuse_merged(row, table, titles, directory)
        adjustments.append(_adjustment(table, titles, row, name))
    return adjustments, notices


def _refuse_merged(row: Row, table: Table, titles: list[str], directory: Directory) -> None:
    """A wrong separator puts a row's cells into one, and a stray quotation mark puts whole rows there."""
    filled = [cell for cell in row.cells if cell.strip()]
    if len(filled) == 1 and _SEVERAL_CELLS.search(filled[0]):
        advice = f"Give each value a cell of its own. This file has {table.separator!r} between cells."
        raise table.error(row, f"'{filled[0][:60]}' is all in one cell. {advice}")
    for cell in filled:
        if text := row_within(cell, titles, directory):
            advice = 'Look for a stray ". If it is part of a comment, put a space after each separator.'
            raise table.error(row, f"a cell in quotation marks takes in the row '{text[:60]}'. {advice}")


def row_within(cell: str, titles: list[str], directory: Directory) -> str:
    """The first of its later lines that reads as a row of its own."""
    for text in cell.split("\n")[1:]:
        if _is_a_row(_BETWEEN_CELLS.split(text), titles, directory):
            return text
    return ""


def _is_a_row(cells: list[str], titles: list[str], directory: Directory) -> bool:
    """Whether text from outside the rows has a student's name in its place, and something beside it."""
    filled = {title: cell.strip('" ') for title, cell in zip(titles, cells, strict=False) if cell.strip('" ')}
    name = filled.pop("student", "")
    # A name such as "Lovelace, Ada" is in quotation marks, and has been split too.
    names = [name, *re.findall(r'"([^"]+)"', ",".join(cells))]
    return bool(filled) and any(directory.find(each) or directory.group(each) for each in names)


def _adjustment(table: Table, titles: list[str], row: Row, name: str) -> Adjustment:
    cells = [cell.strip() for cell in row.cells]
    if _overflows(cells, titles, table.separator):
        advice = f"Put double quotes around a cell that holds '{table.separator}'."
        raise table.error(row, f"there are more cells than the header has columns. {advice}")
    try:
        return adjustment_of(dict(reversed(list(zip(titles, cells, strict=False)))), row.line, name)
    except CellError as error:
        where = f"{error.column}: " if error.column else ""
        raise table.error(row, f"{where}{error}") from None


def adjustment_of(cells: Mapping[str, str], line: int = 0, file: str = "") -> Adjustment:
    """From a row's cells, by their columns. Raises CellError."""
    texts = defaultdict(str, cells)

    def value(column: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(texts[column]) if texts[column] else None
        except ValueError as error:
            raise CellError(column, f"'{texts[column][:60]}' {error}.") from None

    if not texts["student"] and not texts["rubric"] and any(texts[column] for column in COLUMNS[3:]):
        raise CellError("", "it names no student.")
    if texts["task"] and value("override", _override) == "excused":
        raise CellError("", "EX excuses a whole exercise, so leave its task empty.")
    return Adjustment(
        line=line,
        student=texts["student"],
        exercise=texts["exercise"],
        marks=value("marks", parse_number),
        out_of=value("out of", _unsigned),
        override=value("override", _override),
        extension=value("extension", _extension),
        submitted=value("submitted", parse_time),
        comment=from_cell(texts["comment"]),
        task=from_cell(texts["task"]),
        confirmed=texts["confirmed"],
        file=file,
        at=from_cell(texts["line"]),
        marker=from_cell(texts["marker"]),
        note=from_cell(texts["note"]),
        rubric=identifier(texts["rubric"]),
        clash=texts["clash"],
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
        raise ValueError(f"is more than {_MOST_DAYS} days. If it is a date, write it as 2027-01-15T17:00")
    return timedelta(days=float(days))
