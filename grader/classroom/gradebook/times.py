"""Moodle's zip does not say when work came in, nor who has an extension, but its worksheet does."""

import re
from dataclasses import replace

from grader.classroom.gradebook.records import Gradebook, Person, filled_cells
from grader.classroom.intake.cells import find_time, parse_time
from grader.classroom.intake.roster import Student, TimeColumn

# The status is a list of phrases, of which only the last, the extension, has a date.
_BETWEEN_PHRASES = re.compile(r" - |\n")
_YEAR_AND_CLOCK = re.compile(r"\d{4}\D.*\d[:.h]\d\d", re.S)


def with_time(student: Student, book: Gradebook, person: Person) -> Student:
    """Each of the two times is read whether or not the other can be."""
    if book.platform != "moodle":
        return student
    cell = person.row.cells[book.submitted].strip() if book.submitted is not None else ""
    if not student.submitted and any(map(str.isdigit, cell)):
        try:
            student = replace(student, submitted=parse_time(cell))
        except ValueError as error:
            student = _in_doubt(student, cell, error, "submitted")
    deadline = _extension(book, person) or _due_date(book, person)
    if deadline:
        try:
            student = replace(student, extension=find_time(deadline))
        except ValueError as error:
            student = _in_doubt(student, deadline, error, "extension")
    return student


def lacks_due_date(book: Gradebook, person: Person) -> bool:
    """An override has emptied their cell, so they may have no deadline at all."""
    return "due date" in book.table.titles and not _due_date(book, person)


def _in_doubt(student: Student, text: str, error: ValueError, column: TimeColumn) -> Student:
    doubt = f"In the worksheet, '{text[:100]}' {error}, under `{column}` in the adjustments."
    return replace(
        student,
        time_doubt=f"{student.time_doubt} {doubt}".strip(),
        unread_times=(*student.unread_times, column),
    )


def _extension(book: Gradebook, person: Person) -> str:
    statuses = book.table.places(("status",))
    for index in (*statuses, *book.details):
        phrases = _BETWEEN_PHRASES.split(person.row.cells[index].strip())
        if index in statuses or len(phrases) > 1 or re.match(r"\D+[:：]", phrases[0]):
            for phrase in phrases:
                if _YEAR_AND_CLOCK.search(phrase):
                    return phrase
    return ""


def _due_date(book: Gradebook, person: Person) -> str:
    """Moodle adds this column once someone has an override."""
    cell = "".join(filled_cells(person.row, book.table.places(("due date",))))
    return cell if any(map(str.isdigit, cell)) else ""
