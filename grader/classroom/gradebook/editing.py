"""Changing some rows of a file of adjustments. Every other row stays byte for byte as it was saved."""

import contextlib
import itertools
import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from grader.classroom.gradebook.adjustments import (
    COLUMNS,
    SAVE_HEADING,
    TEMPLATE,
    adjustments_table,
    columns_of,
)
from grader.classroom.gradebook.table import as_text, read_limited, to_csv
from grader.classroom.intake.roster import Student
from grader.errors import UserError
from grader.files import decode_text, replacing

_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252", "latin-1")
_MARK = "\ufeff"
"""Without it, Excel garbles the names in a UTF-8 file."""
_NUMBERS = ("marks", "out of", "override", "extension")


class SavedMeanwhile(UserError):
    """Another program saved the file after it was read, so it was not written."""


class EditedFile:
    """Each row has a serial number, which it keeps. They rise down the file."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path = path
        self.on_disk = data
        if data == TEMPLATE:
            data = _MARK.encode() + to_csv([COLUMNS])
        table = adjustments_table(data, str(path))
        self._separator = table.separator
        self._encoding = _encoding(data, path)
        self.columns: list[str] = []
        for title in columns_of(table):
            self.columns.append(f"{title} #{len(self.columns)}" if title in self.columns else title)

        text = data.decode(self._encoding).rstrip("\x00\x1a")
        self._was_ascii = text.isascii() and self._encoding == "utf-8"
        first_end = re.search(r"\r\n|\r|\n", text)
        self._end = first_end[0] if first_end else "\n"
        if not text.endswith(("\r", "\n")):
            text += self._end
        lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)", text)
        below_header = table.header_line - 1 + _height(table.header)
        self._above = "".join(lines[: table.header_line - 1])
        self._header = "".join(lines[table.header_line - 1 : below_header]).rstrip("\r\n")
        self._first_line = below_header + 1

        self.cells: dict[int, dict[str, str]] = {}
        """By serial number, what each row has in its columns. Empty rows are left out."""
        self._texts: dict[int, str] = {}
        self._heights: dict[int, int] = {}
        self._lines: dict[int, int] = {}
        self._serials = itertools.count()
        done = below_header
        for row in table.rows:
            start = row.line - 1
            if start > done:  # Empty rows.
                self._put(next(self._serials), "".join(lines[done:start]), start - done)
            done = start + _height(row.cells)
            serial = next(self._serials)
            self._put(serial, "".join(lines[start:done]), done - start)
            filled = zip(self.columns, map(str.strip, row.cells), strict=False)
            self.cells[serial] = {column: cell for column, cell in filled if cell}
        self._put(next(self._serials), "".join(lines[done:]), len(lines) - done)

    @property
    def save_number(self) -> int | None:
        found = SAVE_HEADING.search(self._header)
        return int(found[1]) if found else None

    def stamp(self, save_number: int) -> None:
        heading = f"review save {save_number}"
        if self.save_number is None:
            self.add_columns([heading])
        else:
            self._header = SAVE_HEADING.sub(heading, self._header)

    def add_columns(self, columns: Iterable[str]) -> None:
        for column in columns:
            if column not in self.columns:
                self.columns.append(column)
                self._header += self._separator + column

    def append(self, cells: Mapping[str, str]) -> int:
        serial = next(self._serials)
        self.replace(serial, cells)
        return serial

    def replace(self, serial: int, cells: Mapping[str, str]) -> None:
        """A cell whose column the file lacks is dropped."""
        row = [self._as_typed(column, cells.get(column, "")) for column in self.columns]
        text = to_csv([row], self._separator).decode().removesuffix("\r\n")
        self._put(serial, text + self._end, _height(row))
        self.cells[serial] = {column: cell for column, cell in zip(self.columns, row, strict=True) if cell}

    def remove(self, serial: int) -> None:
        del self.cells[serial], self._texts[serial], self._heights[serial]
        self._lines = {}

    def line_of(self, serial: int) -> int:
        if not self._lines:
            starts = itertools.accumulate(self._heights.values(), initial=self._first_line)
            self._lines = dict(zip(self._heights, starts, strict=False))
        return self._lines[serial]

    def name_for(self, student: Student, find: Callable[[str], list[Student]]) -> str:
        """Their name, unless it would not lead back to them."""
        name = as_text(student.label).encode(self._encoding, "replace").decode(self._encoding).strip()
        return name if [each.key for each in find(name)] == [student.key] else student.key

    def data(self) -> bytes:
        """In the encoding that the file had, unless that lacks a character."""
        text = "".join([self._above, self._header, self._end, *self._texts.values()])
        if self._was_ascii and not text.isascii():
            return (_MARK + text).encode()
        try:
            return text.encode(self._encoding)
        except UnicodeEncodeError:
            return (_MARK + text).encode()

    def save(self) -> None:
        """In one step, and onto the disk itself, as the file is the only record of people's work."""
        data = self.data()
        with replacing(self.path.resolve()) as partial:
            partial.write_bytes(data)
            with partial.open("ab") as file:
                os.fsync(file.fileno())
            with contextlib.suppress(OSError):
                partial.chmod(self.path.stat().st_mode)
            if read_or_template(self.path) != self.on_disk:
                raise SavedMeanwhile(f"{self.path} was saved by another program at the same moment.")
        self.on_disk = data

    def _put(self, serial: int, text: str, height: int) -> None:
        self._texts[serial] = text
        self._heights[serial] = height
        self._lines = {}

    def _as_typed(self, column: str, cell: str) -> str:
        """A spreadsheet that saves semicolons has decimal commas, and would take 2.5 for a date."""
        if column in _NUMBERS and self._separator == ";" and re.fullmatch(r"-?\d+\.\d+", cell):
            return cell.replace(".", ",")
        return cell


def read_or_template(path: Path) -> bytes:
    """A folder's own file is missing only while it has no rows."""
    return read_limited(path) if os.path.lexists(path) else TEMPLATE


def _height(cells: Iterable[str]) -> int:
    return 1 + "".join(cells).count("\n")


def _encoding(data: bytes, path: Path) -> str:
    """The one that the file was read in."""
    text = decode_text(data)
    for encoding in _ENCODINGS:
        with contextlib.suppress(UnicodeError):
            if decode_text(data.decode(encoding).encode()) == text:
                return encoding
    raise UserError(f"{path} has bytes that are not text. Open it, and save it as CSV UTF-8.")
