"""Who a student is, in terms that outlast one download."""

from msgspec import Struct

from grader.classroom.gradebook.filling import is_excused
from grader.classroom.gradebook.records import Gradebook, Person
from grader.classroom.gradebook.table import title
from grader.classroom.intake.canvas import ANONYMOUS
from grader.classroom.intake.roster import Student

# By platform, what kind of id it has for a person. Moodle numbers them afresh for each assignment.
_IN_DOWNLOAD = {
    "canvas": "Canvas id",
    "blackboard": "login",
    "brightspace": "Brightspace id",
    "gradescope": "student number",
}
_IN_GRADEBOOK = {"canvas": "Canvas id", "blackboard": "login"}
_BY_HEADING = {
    "sis user id": "student number",
    "student id": "student number",
    "id number": "student number",
    "orgdefinedid": "student number",
    "org defined id": "student number",
    "sis login id": "login",
    "username": "login",
}
# Under another heading, a shorter number may be a group's.
_LEAST_DIGITS = 4


class Identity(Struct, frozen=True, omit_defaults=True):
    """The first five fields mean what they do in `Student`."""

    label: str
    name: str
    id: str = ""
    aliases: tuple[str, ...] = ()
    absent: bool = False
    other_names: tuple[str, ...] = ()
    lasting: dict[str, str] = {}
    """By kind, the ids that are the same in every assignment."""
    excused_on_platform: bool = False
    upload: str = ""
    """The digest of their work."""
    id_from: str = ""
    """The platform whose `id` it is. An older folder does not say."""

    def as_absent(self, key: str) -> Student:
        return Student(
            self.name,
            (),
            self.id,
            label=self.label,
            filed_as=next(iter(self.other_names), ""),
            aliases=self.aliases,
            absent=True,
            stored_key=key,
        )


def identity_of(
    student: Student, layout: str, book: Gradebook | None, person: Person | None, upload: str = ""
) -> Identity:
    is_anonymous = layout == "canvas" and student.name == ANONYMOUS
    lasting: dict[str, str] = {}
    names = [student.filed_as]
    if layout in _IN_DOWNLOAD and student.origin in ("", "groups") and not is_anonymous:
        lasting[_IN_DOWNLOAD[layout]] = student.id
    if student.email:
        lasting["email address"] = student.email
    if layout == "folders" and not person:
        names += student.aliases  # A cloned repository's login.
    if book and person:
        lasting |= _ids_in_row(book, person)
        names.append(person.name)
    return Identity(
        label=student.label,
        name=student.name,
        id=student.id,
        aliases=tuple(filter(None, (*student.aliases, student.email))),
        absent=student.absent,
        other_names=tuple(name for name in dict.fromkeys(names) if name and name != student.name),
        lasting={kind: value.strip() for kind, value in lasting.items() if value.strip(" -")},
        excused_on_platform=bool(book and person and is_excused(book, person)),
        upload=upload,
        id_from=book.platform if book and person and person.id == student.id else layout,
    )


def _ids_in_row(book: Gradebook, person: Person) -> dict[str, str]:
    ids = {}
    for heading, cell in person.others.items():
        if "@" in cell:
            ids["email address"] = cell
        elif title(heading) in _BY_HEADING:
            ids[_BY_HEADING[title(heading)]] = cell
        elif book.platform == "moodle" and cell.isdigit() and len(cell) >= _LEAST_DIGITS:
            ids.setdefault("student number", cell)
    if book.platform in _IN_GRADEBOOK:
        ids[_IN_GRADEBOOK[book.platform]] = person.id
    return ids
