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


def marks_csv(marks: Sequence[tuple[Student, Sequence[Mark]]]) -> bytes:
    tasks = (task_column(task) for _, own in marks for mark in own for task, _ in mark.tasks)
    columns = [*COLUMNS, *dict.fromkeys(tasks)]
    rows = (marks_row(student, mark) for student, own in marks for mark in own)
    return to_csv([columns, *([row.get(column, "") for column in columns] for row in rows)])


def task_column(task: str) -> str:
    return f"task {task}" if task.casefold() in COLUMNS else task


def problems_csv(notices: Iterable[Notice]) -> bytes:
    return to_csv([Notice._fields, *([as_text(cell) for cell in notice] for notice in notices)])


def marks_row(student: Student, mark: Mark) -> dict[str, str]:
    amounts = (mark.total("Adjustment", "Manual", "Limit"), mark.total("Late"), mark.total("Override"))
    comments = " | ".join(f"{line.kind}: {' '.join(line.text.split())}" for line in mark.lines if line.text)
    cells = [
        *(as_text(student.label), as_text(mark.exercise), mark.shown, rounded(mark.most), mark.status),
        *(as_text(student.id), mark.automatic, *("" if each is None else rounded(each) for each in amounts)),
        *(as_text(comments), as_text(mark.note), f"feedback/{student.key}.html"),
    ]
    return dict(zip(COLUMNS, cells, strict=True)) | {task_column(task): shown for task, shown in mark.tasks}
