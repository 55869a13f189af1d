"""Everyone in a run, with their work: those whom the platform lists, and those whom only the folder knows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from msgspec import structs

from grader.classroom.adding import Additions, named, newcomers, on_stranger, students_called
from grader.classroom.gradebook.enrolment import Enrolment
from grader.classroom.gradebook.records import Gradebook
from grader.classroom.gradebook.times import with_time
from grader.classroom.intake.roster import Part, Student, as_shown, labelled
from grader.classroom.jobs.plan import Planner, Work
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice, Topic
from grader.classroom.options import Options
from grader.classroom.register.following import new_keys
from grader.classroom.register.identity import Identity, identity_of
from grader.classroom.register.model import MarkEntry, Register, Registered
from grader.errors import UserError

_NOT_REMOVED = "Nobody was removed. Only one who is in neither the download nor the gradebook can be."


class OnPlatform(NamedTuple):
    """The class as the download and the gradebook have it."""

    layout: str
    book: Gradebook | None
    enrolment: Enrolment
    works: Mapping[tuple[Part, ...], Work]
    """By the files that each is made of."""

    def works_of(self, students: Sequence[Student]) -> list[Work]:
        """The download's work, under the names of those whose it is. A group's goes to each member."""
        return [
            Work(each) if each.absent else replace(self.works[each.parts], student=each) for each in students
        ]

    def identity(self, work: Work) -> Identity:
        person = self.enrolment.rows.get(work.student.key)
        return identity_of(work.student, self.layout, self.book, person, work.upload)


class Members(NamedTuple):
    works: list[Work]
    """One for each student."""
    identities: dict[str, Identity]
    """By key."""
    known: dict[str, Registered]
    """What the register has, by the keys that students have now."""
    additions: Additions
    notices: list[Notice]

    def earlier_marks(self, student: Student) -> dict[str, MarkEntry]:
        """By exercise."""
        known = self.known.get(student.key)
        return known.entries if known else {}


def gather(
    platform: OnPlatform,
    exercises: Sequence[str],
    register: Register,
    planner: Planner,
    store: Store,
    options: Options,
) -> Members:
    """A student who has a released mark or added work stays in the class, whatever the download holds."""
    enrolled = platform.enrolment.students
    listed = {work.student.key: platform.identity(work) for work in platform.works_of(enrolled)}
    moved = new_keys({key: each.identity for key, each in register.students.items()}, listed)
    known = {moved.get(key, key): each for key, each in register.students.items()}
    _refuse_another_assignments_download(known, listed, options)

    additions = Additions(store, {key: dict(each.added) for key, each in known.items() if each.added})
    unlisted = [each.identity.as_absent(key) for key, each in known.items() if key not in listed]
    everyone = labelled([*enrolled, *unlisted]) if options.no_add else []
    withdrawing, unknown = _to_take_out(options.no_add, everyone)
    notices = [Notice(Topic.NOTES, name, "No student matches, so no work was withdrawn.") for name in unknown]
    for student in withdrawing:
        additions.withdraw(student)
    leaving, unknown = _to_take_out(options.remove, unlisted)
    notices += [Notice(Topic.NOTES, name, _NOT_REMOVED) for name in unknown]
    removed = {student.key for student in leaving}
    staying = [each for each in unlisted if known[each.key].has_released_mark or each.key in additions.kept]
    students = labelled([*enrolled, *(each for each in staying if each.key not in removed)])
    if options.add and platform.book is None:
        students = labelled([*students, *newcomers(options.add, students)])

    from_platform = platform.works_of(students)
    for addition in options.add:
        additions.add(addition, from_platform, planner, exercises)
    works = []
    for on_platform in from_platform:
        work = additions.applied_to(on_platform, planner, exercises)
        work.limit_to(exercises)
        works.append(work)
        if not work.added:
            continue
        key = work.student.key
        if platform.book and on_platform.student.absent and key in platform.enrolment.rows:
            # They may have an extension there.
            work.student = with_time(work.student, platform.book, platform.enrolment.rows[key])
        notices += additions.on_work(on_platform, work, students)
        if key not in listed:
            notices.append(on_stranger(work.student, enrolled))

    identities = {}
    for work in works:
        key = work.student.key
        identity = listed.get(key) or (known[key].identity if key in known else platform.identity(work))
        identities[key] = structs.replace(identity, label=work.student.label, absent=work.student.absent)
    return Members(works, identities, known, additions, notices)


def _to_take_out(names: Sequence[str], among: Sequence[Student]) -> tuple[list[Student], list[str]]:
    """Also the names that are nobody's. Those are no error, so a run that was cut short can be repeated."""
    students = []
    unknown = []
    for name in names:
        if students_called(name, among):
            students += named(name, among)
        else:
            unknown.append(as_shown(name))
    return students, unknown


def _refuse_another_assignments_download(
    known: Mapping[str, Registered], listed: Mapping[str, Identity], options: Options
) -> None:
    """On Moodle, it has the same students under other numbers. Each would get a second released mark."""
    released = {key: each.identity.name for key, each in known.items() if each.has_released_mark}
    if not released.keys().isdisjoint(listed):
        return
    namesakes = set(released.values()) & {identity.name for identity in listed.values()}
    if len(namesakes) > 1:
        raise UserError(
            f"{options.submissions} has the students of {options.out}, but all under other numbers. "
            "Is it another assignment's download? Give that a folder of its own with --out."
        )
