"""Adding to the instructor's adjustments a row for each manual mark that they have yet to give."""

import contextlib
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from grader.classroom.gradebook.adjustments import COLUMNS, TEMPLATE, adjustments_table, columns_of
from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.gradebook.table import as_text, read_limited, to_csv
from grader.classroom.intake.roster import Directory, Student
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError
from grader.files import decode_text, write_whole
from grader.result import exact, rounded
from grader.text import counted

_NEEDED = ("student", "exercise", "task", "marks")
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")


class Blank(NamedTuple):
    student: Student
    exercise: str
    name: str
    most: float


def ask_for_manual_marks(
    path: Path,
    marks: Sequence[tuple[Student, Sequence[Mark]]],
    schemes: Mapping[str, Scheme],
    assigned: Assigned,
) -> Iterator[Notice]:
    blanks: list[Blank] = []
    for student, own in marks:
        for mark in own:
            if mark.status != "unmarked":
                continue
            with_a_row = {row.task for row in assigned.get((student.key, mark.exercise), ())}
            for name, most in schemes[mark.exercise].manual.items():
                if name not in with_a_row:
                    blanks.append(Blank(student, mark.exercise, name, most))
    if not blanks:
        return
    try:
        add_rows(path, blanks, Directory([student for student, _ in marks]))
        reason = f"{counted(len(blanks), 'row')} added for manual marks. Fill in `marks`, and run again."
    except (OSError, UserError) as error:
        reason = f"The rows for manual marks could not be added. Is it open in another program? {error}"
    yield Notice(Topic.NOTES, path.name, reason)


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
