"""Which row of a gradebook is whose."""

import re
from collections import Counter
from collections.abc import Collection

from grader.classroom.gradebook.book import Gradebook, Person
from grader.classroom.intake.roster import Directory, Roster, Student, are_alike
from grader.classroom.notices import Notice, Topic

Matches = list[tuple[Person, Student | None, str]]
"""Each row with its student, or with none and why that is in doubt, or with neither."""


def match_rows(book: Gradebook, roster: Roster) -> tuple[dict[str, Person], list[Notice]]:
    """Each student's row, by key."""
    rows: dict[str, Person] = {}
    notices: list[Notice] = []
    for person, student, doubt in matches(book, roster.layout, roster.students):
        if student:
            rows[student.key] = person
        else:
            notices.append(unmatched(person, doubt or "No submission matches it."))
    return rows, notices


def unmatched(person: Person, reason: str) -> Notice:
    return Notice(Topic.UNMATCHED, f"line {person.row.line}, {person.name} ({person.id})", reason)


def matches(book: Gradebook, layout: str, students: Collection[Student]) -> Matches:
    """A name is relied on only where no id can be, and never if it is shared."""
    directory = Directory(list(students))
    found = _candidates(book, layout, directory)
    claims = Counter(own[0].key for _, own in found if len(own) == 1)
    # Under blind marking, every folder bears the word for a participant, in the downloader's language.
    blind = len(students) > 1 and len({student.name for student in students}) == 1 and not book.names
    by_name_too = book.platform == layout == "moodle" and not blind
    result: Matches = []
    for person, own in found:
        if len(own) > 1:
            doubt = f"It could be {' or '.join(student.label for student in own[:5])}."
        elif own and by_name_too and not agrees(person, own[0]):
            doubt = f"In the download that id is {own[0].label}'s. Is this another assignment's worksheet?"
        elif own and claims[own[0].key] > 1:
            doubt = f"Another row also matches {own[0].label}."
        else:
            doubt = ""
        result.append((person, own[0] if own and not doubt else None, doubt))
    return result


def _candidates(book: Gradebook, layout: str, directory: Directory) -> list[tuple[Person, list[Student]]]:
    """Each row, with the students whose it could be."""
    by_id = [(person, _by_id(person, book.platform, layout, directory)) for person in book.people]
    if layout == book.platform:
        return by_id
    taken = {own[0].key for _, own in by_id if len(own) == 1}
    found = []
    for person, own in by_id:
        if not own:
            own = [student for student in _by_name(person, directory) if student.key not in taken]
        found.append((person, own))
    return found


def agrees(person: Person, student: Student) -> bool:
    """Moodle numbers participants afresh for each assignment, and groups apart, so a name must agree too."""
    names = filter(None, (person.name, person.row.cells[0].strip().removesuffix(person.id)))
    return any(are_alike(name, student.name) or _is_garbled(name, student.name) for name in names)


def _is_garbled(name: str, filed_as: str) -> bool:
    """Some zips keep only a name's ASCII letters, and show the others in an old code page."""
    if name.isascii() or filed_as.isascii():
        return False
    kept, filed = (re.sub("[^A-Za-z0-9]", "", each) for each in (name, filed_as))
    return kept == filed and (bool(kept) or b"?" not in filed_as.encode("cp437", "replace"))


def _by_id(person: Person, platform: str, layout: str, directory: Directory) -> list[Student]:
    if layout == platform:
        return directory.by_id(person.id)
    logins = [other.partition("@")[0] for other in person.others if "@" in other]
    if layout == "folders":  # A folder may be named after any of these.
        tries = [directory.by_name(text) for text in (*person.others, person.id, *logins)]
    elif layout in ("gradescope", "blackboard"):
        tries = [directory.by_id(text) for text in (*person.others, *logins)]
    else:  # One platform's own ids mean nothing on another, but a student number does.
        tries = [[each for each in directory.by_id(text) if text in each.aliases] for text in person.others]
    return next(filter(None, tries), [])


def _by_name(person: Person, directory: Directory) -> list[Student]:
    family_first = "".join(reversed(person.name.rsplit(" ", 1)))
    return directory.by_name(person.name) or directory.by_name(family_first)
