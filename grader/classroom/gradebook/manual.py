"""Adding to the instructor's adjustments a row for each manual mark that they have yet to give."""

import contextlib
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from grader.classroom.gradebook.adjustments import COLUMNS, TEMPLATE, adjustments_table, columns_of
from grader.classroom.gradebook.table import as_text, read_limited, to_csv
from grader.classroom.intake.roster import Directory, Student
from grader.files import decode_text, write_whole
from grader.result import exact, rounded

_NEEDED = ("student", "exercise", "task", "marks")
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")


class Blank(NamedTuple):
    student: Student
    exercise: str
    name: str
    most: float


def add_rows(path: Path, blanks: Sequence[Blank], directory: Directory) -> None:
    """All that the file holds stays as it was saved. Only the header may grow."""
    data = read_limited(path)
    if data == TEMPLATE:
        data = "\ufeff".encode() + to_csv([COLUMNS])  # Without the mark, Excel garbles names.
    table = adjustments_table(data, str(path))
    encoding = _encoding(data)
    # Lines and their endings alternate.
    pieces = re.split(r"(\r\n|\r|\n)", data.decode(encoding).rstrip("\x00\x1a"))
    end = pieces[1] if len(pieces) > 1 else "\n"
    added = [column for column in _NEEDED if column not in columns_of(table)]
    last_of_header = table.header_line - 1 + "".join(table.header).count("\n")
    pieces[2 * last_of_header] += "".join(table.separator + column for column in added)
    text = "".join(pieces)
    if not text.endswith(("\r", "\n")):
        text += end
    columns = [*columns_of(table), *added]
    for student, exercise, name, most in blanks:
        cells = {
            "student": _called(student, directory, encoding),
            "exercise": exercise,
            "task": as_text(name),
            "out of": rounded(exact(most)),
        }
        row = to_csv([[cells.get(column, "") for column in columns]], table.separator)
        text += row.decode().removesuffix("\r\n") + end
    mode = path.stat().st_mode
    write_whole(path.resolve(), text.encode(encoding, "replace"))
    with contextlib.suppress(OSError):
        path.chmod(mode)


def _encoding(data: bytes) -> str:
    """The one that the file was read in."""
    text = decode_text(data)
    for encoding in _ENCODINGS:
        with contextlib.suppress(UnicodeError):
            if decode_text(data.decode(encoding).encode()) == text:
                return encoding
    return "latin-1"


def _called(student: Student, directory: Directory, encoding: str) -> str:
    """Their name, unless it would not lead back to them."""
    name = as_text(student.label).encode(encoding, "replace").decode(encoding).strip()
    return name if directory.find(name) == [student] else student.key
