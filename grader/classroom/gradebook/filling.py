"""Putting a class's marks into its gradebook, ready to import."""

import codecs
import html
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from grader.classroom.gradebook.book import FORMATS
from grader.classroom.gradebook.marks import Mark, told
from grader.classroom.gradebook.moodle import is_locked
from grader.classroom.gradebook.records import Gradebook, Person, number
from grader.classroom.gradebook.table import defused, title
from grader.classroom.intake.roster import Student
from grader.classroom.notices import Change, Notice, Topic
from grader.result import rounded
from grader.text import printable

FILLED = "gradebook-filled.csv"
_EXCUSED = ("ex", "excused", "exempt", "exempted")
_NO_MARK_YET = ("", "-", "needs grading", "needs marking", "in progress")


def fill(
    book: Gradebook,
    rows: Mapping[str, Person],
    marks: Sequence[tuple[Student, Sequence[Mark]]],
    *,
    scale: bool = False,
    comments: bool = False,
) -> tuple[bytes, list[Notice]]:
    """A student's mark is the sum over the exercises. The import changes no row for which there is none."""
    comma = _has_decimal_commas(book)
    notices = list(book.table.notices)
    if comments and book.comments is None:
        notices.append(
            Notice(Topic.NOTES, "--comments", "The gradebook has no column for feedback comments.")
        )
    filled: dict[int, list[str]] = {}
    for student, own in marks:
        person = rows.get(student.key)
        text, problem = _entry(book, person, own, scale) if person else ("", _no_row(book))
        if problem and not _is_listed(student, own):
            notices.append(Notice(Topic.UNFILLED, student.label, problem))
        if not person or not text:
            continue
        cells = book.defused(person.row)
        cells[book.column] = text.replace(".", ",") if comma else text
        if comments and book.comments is not None and not cells[book.comments].strip():
            cells[book.comments] = _comment(own)
        filled[person.row.line] = cells
        if not scale and text != "EX":
            notices += _on_maximum(book, person, own)
    data = FORMATS[book.platform].for_import(book, dict(sorted(filled.items())))
    if book.table.marked:
        data = codecs.BOM_UTF8 + data
    return data, list(dict.fromkeys(notices))


def is_excused(book: Gradebook, person: Person) -> bool:
    return title(person.row.cells[book.column]) in _EXCUSED


def _no_row(book: Gradebook) -> str:
    if book.platform == "brightspace" and not book.names:
        return "No row matches them. Export the grades with Last Name and First Name."
    return "No row matches them."


def _on_maximum(book: Gradebook, person: Person, marks: Sequence[Mark]) -> Iterator[Notice]:
    ours = sum((mark.most for mark in marks), Fraction(0))
    theirs = number(person.most)
    if theirs and theirs != ours:
        reason = (
            f"It is out of {rounded(theirs)}, but the marks are out of {rounded(ours)} and "
            "were written as they are. Pass --scale to scale them."
        )
        yield Notice(Topic.NOTES, book.table.header[book.column], reason)


def replaced(
    book: Gradebook, rows: Mapping[str, Person], marks: Sequence[tuple[Student, Sequence[Mark]]], scale: bool
) -> Iterator[Change]:
    """The marks that the gradebook already has, and that the import would replace with others."""
    for student, own in marks:
        person = rows.get(student.key)
        if person is None:
            continue
        old = person.row.cells[book.column].strip()
        new, _ = _entry(book, person, own, scale)
        if title(old) in _NO_MARK_YET or not new:
            continue
        same_number = number(old) is not None and number(old) == number(new)
        if old.upper() != new and not same_number:
            yield Change(student.label, book.table.header[book.column], old, new, "", "gradebook")


def _is_listed(student: Student, marks: Sequence[Mark]) -> bool:
    """Whether the run says elsewhere why they have no mark."""
    statuses = {mark.status for mark in marks}
    return bool(statuses & {"held", "unmarked"}) or (student.absent and statuses == {"missing"})


def _entry(book: Gradebook, person: Person, marks: Sequence[Mark], scale: bool) -> tuple[str, str]:
    """The cell, or else why it is left alone."""
    old = title(person.row.cells[book.column])
    if not person.id:
        return "", "Their row has no id for the import to go by."
    if old == "n/a":
        return "", "The gradebook has N/A: the work is not assigned to them, or is still anonymous."
    if book.platform == "moodle" and is_locked(book, person):
        return "", "Their grade is locked, so Moodle would skip it. Unlock it, and pass a new worksheet."
    counted = [mark for mark in marks if mark.status != "excused"]
    if not counted and book.platform == "canvas":
        return "EX", ""
    if not counted:
        return "", f"Excused, which {book.platform.title()}'s import cannot say."
    if is_excused(book, person):
        return "", "The gradebook already has them excused."
    absent = [mark for mark in counted if mark.score is None]
    if absent == counted or any(mark.status != "missing" for mark in absent):
        return "", f"They have no mark for {absent[0].exercise}."
    score = sum((mark.score or Fraction(0) for mark in counted), Fraction(0))
    most = sum((mark.most for mark in counted), Fraction(0))
    theirs = number(person.most)
    if scale and not (theirs and most):
        return "", "There is no maximum to scale to."
    if scale and theirs:
        score = score * theirs / most
        most = theirs
    if book.platform == "moodle" and theirs and score > theirs:
        return "", f"Moodle would skip {rounded(score)}, as its maximum is {rounded(theirs)}. See --scale."
    return rounded(score, most), ""


def _has_decimal_commas(book: Gradebook) -> bool:
    if book.platform in ("blackboard", "brightspace") and book.table.separator == ";":
        return False  # Neither exports semicolons, so the commas are a spreadsheet's too.
    first = [person.most for person in book.people[:1]]
    cells = (cell for row in book.table.rows for cell in row.cells[book.column :])
    for cell in (*first, *cells):
        if match := re.fullmatch(r"[\d.,]*\d([.,])\d\d?", cell.strip()):
            return match[1] == ","
    return book.table.separator == ";"


def _comment(marks: Sequence[Mark]) -> str:
    """Moodle shows it as HTML."""
    lines = []
    for mark in marks:
        lines.append(f"{mark.exercise}: {mark.automatic or 'no mark'} from the automatic checks")
        lines += [told(line, mark) for line in mark.lines]
    text = "".join(f"<p>{html.escape(printable(line, 10_000))}</p>" for line in lines)
    return defused(text, "<wbr>")  # An apostrophe would show.
