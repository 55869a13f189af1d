"""Putting a class's marks into its gradebook, ready to import."""

import codecs
import html
import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from grader.classroom.gradebook.book import Gradebook, Person, number
from grader.classroom.gradebook.marks import Mark, told
from grader.classroom.gradebook.table import as_text, to_csv
from grader.classroom.intake.roster import Student
from grader.classroom.notices import Change, Notice, Topic
from grader.result import rounded
from grader.text import printable

FILLED = "gradebook-filled.csv"


def fill(
    book: Gradebook,
    rows: Mapping[str, Person],
    marks: Sequence[tuple[Student, Sequence[Mark]]],
    *,
    scale: bool = False,
    comments: bool = False,
) -> tuple[bytes, list[Notice]]:
    """A student's mark is the sum over the exercises. A cell for which there is none stays as it is."""
    cells = {row.line: _defused(row.cells, book) for row in book.table.rows}
    comma = _has_decimal_commas(book)
    notices = list(book.table.notices)
    if comments and book.comments is None:
        notices.append(
            Notice(Topic.NOTES, "--comments", "The gradebook has no column for feedback comments.")
        )
    for student, own in marks:
        person = rows.get(student.key)
        if person:
            text, problem = _entry(book, person, own, scale)
        else:
            text = ""
            problem = "No row matches them."
        if person and text:
            row = cells[person.row.line]
            row[book.column] = text.replace(".", ",") if comma else text
            if comments and book.comments is not None and not row[book.comments].strip():
                row[book.comments] = _comment(own)
            ours = sum(mark.most for mark in own)
            theirs = number(person.most)
            if theirs and theirs != ours and not scale and text != "EX":
                reason = (
                    f"It is out of {rounded(theirs)}, but the marks are out of {rounded(Fraction(ours))} and "
                    "were written as they are. Pass --scale to scale them."
                )
                notices.append(Notice(Topic.NOTES, book.table.header[book.column], reason))
        if problem and not _is_listed(student, own):
            notices.append(Notice(Topic.UNFILLED, student.label, problem))
    # Both platforms read UTF-8, with commas or semicolons, and the header on the first line.
    separator = ";" if book.table.separator == ";" else ","
    data = to_csv([book.table.header, *cells.values()], separator)
    if book.table.marked:
        data = codecs.BOM_UTF8 + data
    return data, list(dict.fromkeys(notices))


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
        if old in ("", "-") or not new:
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
    counted = [mark for mark in marks if mark.status != "excused"]
    if not counted:
        return ("EX", "") if book.platform == "canvas" else ("", "Excused, which a worksheet cannot say.")
    if person.row.cells[book.column].strip().upper() == "EX":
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
    first = [person.most for person in book.people[:1]]
    cells = (cell for row in book.table.rows for cell in row.cells[book.column :])
    for cell in (*first, *cells):
        if match := re.fullmatch(r"[\d.,]*\d([.,])\d\d?", cell.strip()):
            return match[1] == ","
    return book.table.separator == ";"


def _defused(cells: list[str], book: Gradebook) -> list[str]:
    """Students choose their own names, and in Moodle a text too. The import reads neither."""
    defused = []
    for index, cell in enumerate(cells):
        is_a_name = index in book.names and cell.strip() != ""
        is_a_formula = cell.lstrip().startswith("=")
        defused.append(as_text(cell) if is_a_name or is_a_formula else cell)
    return defused


def _comment(marks: Sequence[Mark]) -> str:
    """Moodle shows it as HTML."""
    lines = []
    for mark in marks:
        lines.append(f"{mark.exercise}: {mark.automatic or 'no mark'} from the automatic checks")
        lines += [told(line, mark) for line in mark.lines]
    return "".join(f"<p>{html.escape(printable(line))}</p>" for line in lines)
