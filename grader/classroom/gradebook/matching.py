"""Which row of a gradebook is whose."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.classroom.gradebook.ids import claims_by_id
from grader.classroom.gradebook.records import Gradebook, Person
from grader.classroom.intake.repositories import slugs
from grader.classroom.intake.roster import Directory, Roster, Student, are_alike, family_first
from grader.classroom.notices import Notice, Topic

# Brightspace's download has an id that its gradebook lacks.
_SAME_IDS = ("canvas", "moodle", "blackboard")


class RowMatch(NamedTuple):
    person: Person
    student: Student | None
    doubt: str
    """Why it is not plain whose row it is."""
    near_miss: str
    """Why work that looks like theirs was not taken for it."""


class _RowClaims(NamedTuple):
    person: Person
    students: list[Student]
    near_miss: str = ""


def match_rows(book: Gradebook, roster: Roster) -> tuple[dict[str, Person], list[Notice]]:
    """Each student's row, by key."""
    rows: dict[str, Person] = {}
    notices: list[Notice] = []
    for person, student, doubt, near_miss in matches(book, roster.layout, roster.students):
        if student:
            rows[student.key] = person
        else:
            notices.append(unmatched(person, doubt or near_miss or "No submission matches it."))
    return rows, notices


def unmatched(person: Person, reason: str) -> Notice:
    return Notice(Topic.UNMATCHED, f"line {person.row.line}, {person.name} ({person.id})", reason)


def matches(book: Gradebook, layout: str, students: Sequence[Student]) -> list[RowMatch]:
    """A name is relied on only where no id can be, and never if it is shared."""
    found = _candidates(book, layout, students)
    claims = Counter(each.students[0].key for each in found if len(each.students) == 1)
    # Under blind marking, every folder bears the word for a participant, in the downloader's language.
    blind = len(students) > 1 and len({student.name for student in students}) == 1 and not book.names
    by_name_too = book.platform == layout == "moodle" and not blind
    by_key = {student.key: student for student in students}
    result = []
    for person, own, near_miss in found:
        if len(own) > 1:
            doubt = f"It could be {' or '.join(student.label for student in own[:5])}."
        elif own and by_name_too and not agrees(person, own[0]):
            doubt = f"In the download that id is {own[0].label}'s. Is this another assignment's worksheet?"
        elif own and claims[own[0].key] > 1:
            doubt = f"Another row also matches {own[0].label}."
        else:
            doubt = ""
        student = by_key[own[0].key] if own and not doubt else None
        result.append(RowMatch(person, student, doubt, near_miss))
    return result


def _candidates(book: Gradebook, layout: str, students: Sequence[Student]) -> list[_RowClaims]:
    """Each row, with the students whose it could be."""
    if layout == book.platform and layout in _SAME_IDS:
        directory = Directory(students)
        return [_RowClaims(person, directory.by_id(person.id)) for person in book.people]
    readings = [_by_id_or_name(book, layout, students)]
    if layout == "folders":
        for slug in slugs([student.name for student in students]):
            logins = [replace(s, name=s.name.removeprefix(slug), filed_as=s.name) for s in students]
            readings.append(_by_id_or_name(book, layout, logins))
    return max(readings, key=lambda found: sum(bool(each.students) for each in found))


def _by_id_or_name(book: Gradebook, layout: str, students: Sequence[Student]) -> list[_RowClaims]:
    counted, passed_over = claims_by_id(book, layout, students)
    by_line: dict[int, dict[str, Student]] = defaultdict(dict)
    for claim in counted:
        by_line[claim.person.row.line][claim.student.key] = claim.student
    near_misses = {}
    for claim in passed_over:
        near_misses[claim.person.row.line] = (
            f"Its {claim.kind} is {claim.id}, but {claim.student.label} was not taken for their work: "
            "rows are matched by one kind of id, and the download does not go by that one."
        )
    taken = {key for own in by_line.values() if len(own) == 1 for key in own}
    directory = Directory(students)
    found = []
    for person in book.people:
        own = list(by_line[person.row.line].values())
        if not own:
            own = [student for student in _by_name(person, directory) if student.key not in taken]
        near_miss = "" if own else near_misses.get(person.row.line, "")
        found.append(_RowClaims(person, own, near_miss))
    return found


def _by_name(person: Person, directory: Directory) -> list[Student]:
    for name in (person.name, family_first(person.name), person.real_name):
        if found := directory.by_name(name):
            return found
    return []


def agrees(person: Person, student: Student) -> bool:
    """Moodle numbers participants afresh for each assignment, and groups apart, so a name must agree too."""
    names = filter(None, (person.name, person.heading.removesuffix(person.id)))
    return any(are_alike(name, student.name) or _is_garbled(name, student.name) for name in names)


def _is_garbled(name: str, filed_as: str) -> bool:
    """Some zips keep only a name's ASCII letters, and show the others in an old code page."""
    if name.isascii() or filed_as.isascii():
        return False
    kept, filed = (re.sub("[^A-Za-z0-9]", "", each) for each in (name, filed_as))
    return kept == filed and (bool(kept) or b"?" not in filed_as.encode("cp437", "replace"))
