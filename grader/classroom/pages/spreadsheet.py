"""A class's marks as CSV, in which no student's text can act as a formula."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.table import as_text, to_csv
from grader.classroom.intake.roster import Student
from grader.classroom.notices import Notice
from grader.result import rounded

COLUMNS = (
    "student",
    "exercise",
    "score",
    "max",
    "status",
    "id",
    "automatic",
    "adjustments",
    "lateness",
    "override",
    "comments",
    "note",
    "feedback",
)
DAYS_LATE = "days_late"
"""It follows the tasks' columns, so that those are where they were in files without it."""


def marks_csv(marks: Sequence[tuple[Student, Sequence[Mark]]]) -> bytes:
    columns = list(COLUMNS)
    rows: list[dict[str, str]] = []
    for student, own in marks:
        for mark in own:
            row = marks_row(student, mark)
            columns += [column for column in row if column not in columns]  # The tasks'.
            rows.append(row)
    columns = [*(column for column in columns if column != DAYS_LATE), DAYS_LATE]
    cells = [[row.get(column, "") for column in columns] for row in rows]
    return to_csv([columns, *cells])


def task_column(task: str) -> str:
    return f"task {task}" if task.casefold() in (*COLUMNS, DAYS_LATE) else task


def problems_csv(notices: Iterable[Notice]) -> bytes:
    rows = [[as_text(cell) for cell in notice] for notice in notices]
    return to_csv([Notice._fields, *rows])


def marks_row(student: Student, mark: Mark) -> dict[str, str]:
    own = {
        "student": as_text(student.label),
        "id": as_text(student.id),
        "feedback": f"feedback/{student.key}.html",
    }
    return own | mark_cells(mark)


def mark_cells(mark: Mark) -> dict[str, str]:
    comments = [f"{line.kind}: {' '.join(line.text.split())}" for line in mark.lines if line.text]
    row = {
        "exercise": as_text(mark.exercise),
        "score": mark.shown,
        "max": rounded(mark.most),
        "status": mark.status,
        "automatic": mark.automatic,
        "adjustments": _amount(mark.total("Adjustment", "Manual", "Limit")),
        "lateness": _amount(mark.total("Late")),
        "override": _amount(mark.total("Override")),
        "comments": as_text(" | ".join(comments)),
        "note": as_text(mark.note),
        DAYS_LATE: "" if mark.days_late is None else str(mark.days_late),
    }
    for task, shown in mark.tasks:
        row[task_column(task)] = shown
    return row


def _amount(total: Fraction | None) -> str:
    return "" if total is None else rounded(total)
