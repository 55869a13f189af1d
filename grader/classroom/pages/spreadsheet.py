"""A class's marks as CSV, in which no student's text can act as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from grader.classroom.gradebook.marks import Mark
from grader.classroom.intake.roster import Notice, Student
from grader.result import rounded
from grader.text import printable

COLUMNS = (
    *("student", "exercise", "score", "max", "status"),
    *("id", "automatic", "adjustments", "lateness", "override", "comments", "note", "feedback"),
)
# A spreadsheet that expects semicolons starts a new cell at each, whatever the file was written with.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""")


def as_text(text: str) -> str:
    """
    >>> as_text("=1+1"), as_text("Ada")
    ("'=1+1", 'Ada')
    """
    return _FORMULA.sub(r"\1'", printable(text))


def signed(amount: Fraction) -> str:
    return f"+{rounded(amount)}" if amount > 0 else rounded(amount)


def to_csv(rows: Iterable[Sequence[str]], separator: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode()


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
