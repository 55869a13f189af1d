"""Matching a gradebook's rows by id, when the download came from elsewhere.

One person's student number may be another's Canvas id, and one's login the start of another's address.
So all the numbers in a download are taken from one column, and likewise its logins and its addresses.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.classroom.gradebook.records import Gradebook, Person
from grader.classroom.intake.roster import Directory, Student, identifier

_OWN = {"canvas": "Canvas id", "moodle": "participant number"}


class Claim(NamedTuple):
    """An id in a row is one that a student has in the download."""

    person: Person
    student: Student
    kind: str
    id: str


def claims_by_id(
    book: Gradebook, layout: str, students: Sequence[Student]
) -> tuple[list[Claim], list[Claim]]:
    """Those that count, and those by a kind of id that the rest of the class does not bear out."""
    claims = list(_claims(book, layout, Directory(students)))
    by_shape: dict[str, dict[str, list[Claim]]] = defaultdict(lambda: defaultdict(list))
    for claim in claims:
        by_shape[_shape(claim.id)][claim.kind].append(claim)
    own = _OWN.get(book.platform, "")
    if not _own_ids_are_likely(by_shape["number"].get(own, []), book, students):
        by_shape["number"].pop(own, None)
    counted = [claim for kinds in by_shape.values() for claim in _of_best_kind(list(kinds.values()))]
    used = {(claim.person.row.line, claim.kind) for claim in counted}
    return counted, [claim for claim in claims if (claim.person.row.line, claim.kind) not in used]


def _claims(book: Gradebook, layout: str, directory: Directory) -> Iterator[Claim]:
    for person in book.people:
        ids = dict(person.others)
        if layout == "folders" and book.platform in _OWN:
            ids[_OWN[book.platform]] = person.id
        for kind, cell in ids.items():
            login = cell.partition("@")[0]
            for text in dict.fromkeys([identifier(cell), identifier(login)]):
                for student in _known_as(text, layout, directory):
                    yield Claim(person, student, kind, text)


def _known_as(text: str, layout: str, directory: Directory) -> list[Student]:
    if layout == "folders":
        return directory.by_name(text)
    if layout in ("gradescope", "blackboard"):
        return directory.by_id(text)
    # One platform's own ids mean nothing on another, but a student number does.
    return [each for each in directory.by_id(text) if text in map(identifier, each.aliases)]


def _shape(text: str) -> str:
    if text.isdigit():
        return "number"
    return "address" if "@" in text else "login"


def _own_ids_are_likely(claims: Sequence[Claim], book: Gradebook, students: Sequence[Student]) -> bool:
    """People seldom know the platform's number for them, so it has to fit by more than chance."""
    names = [student.filed_as or student.name for student in students]  # With any slug: `team-101` is no id.
    numbered = [name for name in names if name.isdigit()]
    if not numbered or 2 * len(claims) <= len(numbered):
        return False
    if len(claims) != 1:
        return True
    other_ids = [identifier(cell) for person in book.people for cell in person.others.values()]
    return not any(each.isdigit() and len(each) == len(claims[0].id) for each in other_ids)


def _of_best_kind(kinds: Sequence[list[Claim]]) -> list[Claim]:
    """The kind that fits most students. One that fits as many may dispute them, but adds no others."""
    if not kinds:
        return []
    best = max(kinds, key=lambda claims: len(_keys(claims)))
    matched = _keys(best)
    tied = [claims for claims in kinds if len(_keys(claims)) == len(matched)]
    return [claim for claims in tied for claim in claims if claim.student.key in matched]


def _keys(claims: Sequence[Claim]) -> set[str]:
    return {claim.student.key for claim in claims}
