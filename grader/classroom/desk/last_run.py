"""What a class folder has from its last run."""

import contextlib
import os
from dataclasses import dataclass, replace
from pathlib import Path

from msgspec import structs

from grader.classroom.desk.merging import put_back, saved_over
from grader.classroom.desk.rows import LiveRows
from grader.classroom.desk.saves import SAVES
from grader.classroom.gradebook.assigning import Assigner, ReleasedWith
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.intake.roster import Directory, Roster, Student
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.overview import ExerciseOutline
from grader.classroom.register.model import Register
from grader.classroom.register.roll import Roll, recall_roll
from grader.classroom.settings import Settings
from grader.course import Course
from grader.errors import UserError


@dataclass(frozen=True)
class LastRun:
    store: Store
    settings: Settings
    register: Register
    roll: Roll
    is_whole: bool
    """If not, an earlier satgrade made the run. The roll is then made up, and only good for showing marks."""

    def live_rows(self) -> LiveRows:
        """A released mark's rows are read as they were at its release."""
        students = []
        released = {}
        for student in self.roll.students:
            group = student.group
            for name, entry in self.register.students[student.key].entries.items():
                if entry.released:
                    basis = entry.basis
                    released[student.key, name] = ReleasedWith(student, basis.scheme, basis.called)
                    group = basis.group
            students.append(replace(student, group=group))
        schemes = {outline.name: outline.scheme for outline in self.roll.outlines}
        assigner = Assigner(Directory(students), schemes, released)
        return LiveRows(self.store, self.settings, assigner, self.roll.other_exercises)


def last_run(store: Store, settings: Settings, register: Register, course: Course | None = None) -> LastRun:
    """`course` may have the late policy that an older folder did not record."""
    if roll := recall_roll(store, register):
        return LastRun(store, settings, register, roll, is_whole=True)
    schemes: dict[str, Scheme] = {}
    for _, entry in register.entries():
        if entry.mark.automatic or entry.mark.exercise not in schemes:
            scheme = entry.basis.scheme
            if entry.basis.is_recovered:  # Its late policy is a guess, with no deadline.
                scheme = structs.replace(scheme, late=None)
            schemes[scheme.exercise] = scheme
    outlines = [ExerciseOutline(_with_policy(scheme, settings, course)) for scheme in schemes.values()]
    students = [_student(key, register) for key in register.students]
    return LastRun(store, settings, register, Roll(students, outlines, Roster("", [], [])), is_whole=False)


def _student(key: str, register: Register) -> Student:
    registered = register.students[key]
    student = replace(registered.identity.as_absent(key), absent=registered.identity.absent)
    for entry in registered.entries.values():
        timing = entry.basis.timing
        student = replace(student, group=entry.basis.group, late=timing.late, submitted=timing.submitted)
    return student


def _with_policy(scheme: Scheme, settings: Settings, course: Course | None) -> Scheme:
    if settings.course and not (course and course.found == "by name"):
        course = Course(Path(os.fsdecode(settings.course.root)))
    if course and course.found != "by default" and not scheme.late:
        with contextlib.suppress(UserError):
            spec = course.assigned(settings.assignment).exercise(scheme.exercise).spec
            return structs.replace(scheme, late=spec.late)
    return scheme


def forget_saves(store: Store) -> None:
    (store.state / SAVES).unlink(missing_ok=True)


def put_back_saves(store: Store, settings: Settings, register: Register) -> list[Notice]:
    """For a run: a spreadsheet may have been saved after the review page was closed."""
    rows = _rows_with_saves(store, settings, register)
    return [Notice(Topic.NOTES, "The adjustments", put_back(rows, file).what) for file in saved_over(rows)]


def on_saved_over(store: Store, settings: Settings, register: Register) -> list[Notice]:
    """For a run that may write nothing."""
    reason = "A spreadsheet saved an older copy. A real run first puts back what markers have changed since."
    is_behind = bool(saved_over(_rows_with_saves(store, settings, register)))
    return [Notice(Topic.NOTES, "The adjustments", reason)] if is_behind else []


def _rows_with_saves(store: Store, settings: Settings, register: Register) -> LiveRows:
    """None is read unless a marker has saved something."""
    if not (store.state / SAVES).exists():
        return LiveRows(store, settings, Assigner(Directory([]), {}), ())
    rows = last_run(store, settings, register).live_rows()
    with contextlib.suppress(UserError):  # The run says what is wrong with a file, if it uses that one.
        rows.refresh()
    return rows
