"""A class's marks as CSV, in which no student's text can act as a formula."""

from collections.abc import Iterable, Sequence

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.table import as_text, to_csv
from grader.classroom.intake.roster import Student
from grader.classroom.notices import Notice
from grader.result import rounded

COLUMNS = (
    *("student", "exercise", "score", "max", "status"),
    *("id", "automatic", "adjustments", "lateness", "override", "comments", "note", "feedback"),
)


def marks_csv(marks: Iterable[tuple[Student, Sequence[Mark]]]) -> bytes:
    return to_csv([COLUMNS, *(_row(student, mark) for student, own in marks for mark in own)])


def problems_csv(notices: Iterable[Notice]) -> bytes:
    return to_csv([Notice._fields, *([as_text(cell) for cell in notice] for notice in notices)])


def _row(student: Student, mark: Mark) -> list[str]:
    amounts = (mark.total("Adjustment", "Limit"), mark.total("Late"), mark.total("Override"))
    comments = " | ".join(f"{line.kind}: {' '.join(line.text.split())}" for line in mark.lines if line.text)
    return [
        *(as_text(student.label), as_text(mark.exercise), mark.shown, rounded(mark.most), mark.status),
        *(as_text(student.id), mark.automatic, *("" if each is None else rounded(each) for each in amounts)),
        *(as_text(comments), as_text(mark.note), f"feedback/{student.key}.html"),
    ]
