"""The class folders of a term: whether they belong together, what each is called, and their order."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from pathlib import Path
from statistics import mode

from grader.classroom.folders import refuse_repeats, short_names
from grader.classroom.intake.roster import as_shown
from grader.classroom.notices import Notice, Topic
from grader.classroom.register.keeping import recall_register, require_class
from grader.classroom.register.model import Register, is_unfinished
from grader.classroom.settings import adjustments_digest, recall
from grader.course import Course
from grader.errors import UserError
from grader.text import listed


@dataclass(frozen=True)
class Week:
    """One class folder, which need not be a week's."""

    title: str
    folder: Path
    register: Register
    assignment: str | None
    course: Course | None
    """Where it was then. An older folder does not say."""
    has_shipped_course: bool
    notices: list[Notice]

    @cached_property
    def most(self) -> Fraction:
        """What most students' marks are out of."""
        students = self.register.students.values()
        sums = [sum((entry.mark.most for entry in each.entries.values()), Fraction(0)) for each in students]
        return mode(sums or [Fraction(0)])


def read_weeks(folders: Sequence[Path], taken: Sequence[str]) -> list[Week]:
    """In the order of their deadlines. No title is another's, or one of `taken`."""
    weeks = [_read(folder, name) for folder, name in zip(folders, short_names(folders), strict=True)]
    refuse_repeats(folders)
    for one, other in combinations(weeks, 2):
        _refuse_two_courses(one, other)
        _refuse_same_class(one, other)
    return _by_deadline(_titled(weeks, taken))


def _read(folder: Path, name: str) -> Week:
    store = require_class(folder)
    settings = recall(store)
    register = recall_register(store, settings)
    if not register.students:
        raise UserError(f"{folder} has no marks yet. Run `satgrade class` on it to the end.")
    _refuse_anonymous(folder, register)
    reasons = [f"{subject}: {reason}" for subject, reason in register.left_open]
    if is_unfinished(store):
        reasons.append("Its last run did not finish. Run `satgrade class` on it again.")
    elif register.adjustments != adjustments_digest(store, settings):
        reasons.append("Its adjustments are not those of its last run. Run `satgrade class` on it again.")
    notices = [Notice(Topic.LEFT_OPEN, as_shown(str(folder)), reason) for reason in reasons]
    course = Course(Path(os.fsdecode(settings.course.root))) if settings.course else None
    is_shipped = bool(settings.course and settings.course.is_shipped)
    return Week(
        settings.assignment or name, folder, register, settings.assignment, course, is_shipped, notices
    )


def _refuse_anonymous(folder: Path, register: Register) -> None:
    """Under anonymous marking, everyone's work has the same name on it."""
    present = [each.identity for each in register.students.values() if not each.identity.absent]
    names = {identity.name for identity in present}
    has_only_numbers = all(identity.id and not identity.lasting for identity in present)
    if has_only_numbers and len(names) == 1 and len(present) > 2:
        raise UserError(
            f"The students in {folder} are anonymous, so they cannot be found in the other classes. Reveal "
            "them on the platform, download the work and the gradebook again, and run `satgrade class` on it."
        )


def _refuse_two_courses(one: Week, other: Week) -> None:
    """A course that is no longer where it was may have moved, and so may be the other."""
    first = one.course
    second = other.course
    if not (first and second) or (one.has_shipped_course and other.has_shipped_course):
        return
    if first.root != second.root and first.names() and second.names():
        raise UserError(
            f"{one.folder} and {other.folder} are of two different courses, in {first.root} and "
            f"{second.root}. If those are copies of one course, run `satgrade class` on one folder with the "
            "other's --course."
        )


def _refuse_same_class(one: Week, other: Week) -> None:
    both = f"{one.folder} and {other.folder}"
    if one.assignment and one.assignment == other.assignment:
        raise UserError(f"{both} hold the same assignment, {one.assignment}, which would count twice.")
    is_copy = one.register.id == other.register.id and one.register.exercises == other.register.exercises
    if is_copy and one.assignment == other.assignment:
        raise UserError(f"{both} are copies of the same class, which would count twice. Name one of them.")


def _titled(weeks: Sequence[Week], taken: Sequence[str]) -> list[Week]:
    uses = Counter(title.casefold() for title in (*taken, *(week.title for week in weeks)))
    titled = []
    for week in weeks:
        if uses[week.title.casefold()] > 1:
            week = replace(week, title=f"{week.title} ({as_shown(str(week.folder))})")
        titled.append(week)
    return titled


def _by_deadline(weeks: Sequence[Week]) -> list[Week]:
    """One with no deadline stays where it was named."""
    deadlines = [(week.register.due, index) for index, week in enumerate(weeks) if week.register.due]
    in_order = (weeks[index] for _, index in sorted(deadlines))
    return [next(in_order) if week.register.due else week for week in weeks]


def on_courses(weeks: Sequence[Week]) -> Iterator[Notice]:
    """Where it could not be shown that all are of one course."""
    courses = [week.course for week in weeks if week.course]
    at_hand = next((course for course in courses if course.names()), None)
    for week in weeks:
        if len(weeks) == 1 or (week.course and (week.course.names() or len(set(courses)) == 1)):
            continue
        lacking = [name for name in week.register.exercises if at_hand and name not in at_hand.names()]
        if lacking:
            reason = f"The course of the other classes has no {listed(lacking)}. Is it of a different course?"
            yield Notice(Topic.UNSHARED, week.title, reason)
        elif week.course:
            reason = f"Its course was in {as_shown(str(week.course.root))}. That was taken to have moved."
            yield Notice(Topic.NOTES, week.title, reason)
        else:
            reason = "It does not say which course graded it. It was taken to be the same as the others'."
            yield Notice(Topic.NOTES, week.title, reason)
