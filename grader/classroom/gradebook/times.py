"""Moodle's zip does not say when work came in, nor who has an extension, but its worksheet does."""

import re
from dataclasses import replace

from grader.classroom.gradebook.book import Gradebook, Person
from grader.classroom.intake.cells import find_time, parse_time
from grader.classroom.intake.roster import Student

# The status is a list of phrases, of which only the last, the extension, has a date.
_BETWEEN_PHRASES = re.compile(r" - |\n")
_YEAR_AND_CLOCK = re.compile(r"\d{4}\D.*\d[:.h]\d\d", re.S)


def with_time(student: Student, book: Gradebook, person: Person) -> Student:
    cell = person.row.cells[book.submitted].strip() if book.submitted is not None else ""
    if not student.submitted and any(map(str.isdigit, cell)):
        try:
            student = replace(student, submitted=parse_time(cell))
        except ValueError as error:
            return _in_doubt(student, cell, error, "submitted")
    if book.platform != "moodle":
        return student
    deadlines = _deadlines(book, person)
    if not deadlines:
        return student
    try:
        return replace(student, extension=find_time(deadlines[0]))
    except ValueError as error:
        return _in_doubt(student, deadlines[0], error, "extension")


def _in_doubt(student: Student, text: str, error: ValueError, column: str) -> Student:
    doubt = f"In the worksheet, '{text[:100]}' {error}, under `{column}` in the adjustments."
    return replace(student, time_doubt=doubt)


def _deadlines(book: Gradebook, person: Person) -> list[str]:
    """The extension, and then the due date that Moodle adds a column for once someone has an override."""
    cells = person.row.cells
    titles = book.table.titles
    found: list[str] = []
    for index in book.details:
        phrases = _BETWEEN_PHRASES.split(cells[index].strip())
        if titles[index] == "status" or len(phrases) > 1 or re.match(r"\D+[:：]", phrases[0]):
            found += filter(_YEAR_AND_CLOCK.search, phrases)
    due = [cells[index] for index in book.details if titles[index] == "due date"]
    return [*found, *filter(_YEAR_AND_CLOCK.search, due)]
