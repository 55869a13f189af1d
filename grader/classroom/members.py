"""Everyone in a run, with their work: those whom the platform lists, and those whom only the folder knows."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.classroom.adding import Additions, newcomers, on_stranger
from grader.classroom.gradebook.enrolment import Enrolment
from grader.classroom.gradebook.records import Gradebook
from grader.classroom.gradebook.times import with_time
from grader.classroom.intake.roster import Part, Student, labelled
from grader.classroom.jobs.plan import Planner, Work
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice
from grader.classroom.options import Options
from grader.classroom.register.identity import new_keys
from grader.classroom.register.model import Register, Registered


class Members(NamedTuple):
    works: list[Work]
    """One for each student."""
    known: dict[str, Registered]
    """What the register has, by the keys that students have now."""
    additions: Additions
    notices: list[Notice]


def gather(
    enrolment: Enrolment,
    book: Gradebook | None,
    surveyed: Sequence[Work],
    exercises: Sequence[str],
    register: Register,
    planner: Planner,
    store: Store,
    options: Options,
) -> Members:
    """A student who has a released mark or added work stays in the class, whatever the download holds."""
    by_parts = {work.student.parts: work for work in surveyed}
    known = _followed(register, _shared_out(by_parts, enrolment.students))
    additions = Additions(store, {key: each.added for key, each in known.items() if each.added})
    listed = {student.key for student in enrolment.students}
    unlisted = [each.identity.as_absent(key) for key, each in known.items() if key not in listed]
    for name in options.no_add:
        additions.withdraw(name, labelled([*enrolment.students, *unlisted]))
    staying = [each for each in unlisted if known[each.key].has_released_mark or each.key in additions.kept]
    students = labelled([*enrolment.students, *staying])

    if book is None:
        students = labelled([*students, *newcomers(options.add, students)])
    works = _shared_out(by_parts, students)
    for addition in options.add:
        additions.add(addition, works, planner, exercises)
    notices: list[Notice] = []
    for index, on_platform in enumerate(works):
        student = on_platform.student
        if student.key not in additions.kept:
            continue
        work = additions.applied_to(on_platform, planner)
        if book and student.absent and student.key in enrolment.rows:  # They may have an extension there.
            work.student = with_time(work.student, book, enrolment.rows[student.key])
        notices += additions.on_work(on_platform, work)
        if student.key not in listed:
            notices.append(on_stranger(student, enrolment.students))
        works[index] = work
    for work in works:
        work.limit_to(exercises)
    return Members(works, known, additions, notices)


def _shared_out(by_parts: Mapping[tuple[Part, ...], Work], students: Sequence[Student]) -> list[Work]:
    """The download's work, under the names of those whose it is. A group's goes to each member."""
    return [Work(each) if each.absent else replace(by_parts[each.parts], student=each) for each in students]


def _followed(register: Register, works: Sequence[Work]) -> dict[str, Registered]:
    identities = {key: each.identity for key, each in register.students.items()}
    uploads = {work.student.key: work.upload for work in works}
    moved = new_keys(identities, [work.student for work in works], uploads)
    return {moved.get(key, key): each for key, each in register.students.items()}
