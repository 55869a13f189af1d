"""Adding to the instructor's adjustments a row for each manual mark that they have yet to give."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.gradebook.editing import EditedFile
from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.gradebook.table import as_text, read_limited
from grader.classroom.intake.roster import Directory, Student
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError
from grader.result import exact, rounded
from grader.text import counted

_NEEDED = ("student", "exercise", "task", "marks")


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
    file = EditedFile(path, read_limited(path))
    file.add_columns(_NEEDED)
    for student, exercise, name, most in blanks:
        cells = {
            "student": file.name_for(student, directory.find),
            "exercise": exercise,
            "task": as_text(name),
            "out of": rounded(exact(most)),
        }
        file.append(cells)
    file.save()
