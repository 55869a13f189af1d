"""Giving each row of the adjustments to its students and its exercises, or saying why it has none."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import product
from typing import NamedTuple

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.intake.roster import Directory, Student
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError, suggest
from grader.lateness import local, to_the_minute
from grader.result import exact, rounded
from grader.text import listed

Assigned = dict[tuple[str, str], list[Adjustment]]
"""By a student's key and an exercise."""
_AS_RELEASED = "in the released mark, until --regrade"
_CLASH = "It clashed with another edit. Delete the row that is wrong, and empty `clash` in the other."


class ReleasedWith(NamedTuple):
    """What a released mark's rows were read by. They still are, whatever the spec and the class are now."""

    student: Student
    scheme: Scheme
    called: Sequence[str]


class RowError(UserError):
    """A row that cannot stand."""

    def __init__(self, row: Adjustment, problem: str) -> None:
        super().__init__(f"{row.place}: {problem}")
        self.problem = problem


class Assigner:
    def __init__(
        self,
        directory: Directory,
        schemes: Mapping[str, Scheme],
        released: Mapping[tuple[str, str], ReleasedWith] = {},
    ) -> None:
        """`schemes` has the exercises that are being graded.

        `released` has, by a student's key and an exercise, the marks that are released.
        """
        self.directory = directory
        self.schemes = schemes
        self._own_schemes = {key: each.scheme for key, each in released.items()}
        # By exercise and by folded name, the spec's own spelling.
        self._tasks: dict[str, dict[str, str]] = defaultdict(dict)
        for scheme in (*self._own_schemes.values(), *schemes.values()):
            self._tasks[scheme.exercise] |= {
                task.casefold(): task for task in (*scheme.tasks, *scheme.manual)
            }
        # A namesake may have joined since, or the gradebook that had the name may be gone.
        self._meant = {name: mark.student for mark in released.values() for name in mark.called}

    def students_called(self, name: str) -> list[Student]:
        if members := self.directory.group(name):
            return members
        return [self._meant[name]] if name in self._meant else self.directory.find(name)

    def is_a_groups(self, row: Adjustment) -> bool:
        return bool(self.directory.group(row.student))

    def owners(self, row: Adjustment) -> list[tuple[str, str]] | Notice:
        """Each student's key and exercise that the row is for, or why there is none."""
        task = row.task.casefold()
        students = self.students_called(row.student)
        named = [
            exercise for exercise in self.schemes if row.exercise.casefold() in ("", exercise.casefold())
        ]
        having = [exercise for exercise in named if not task or task in self._tasks[exercise]]
        if not students:
            problem = f"No student matches '{row.student}' in the download or the gradebook."
        elif len(students) > 1 and not self.is_a_groups(row):
            problem = f"'{row.student}' could be {' or '.join(student.label for student in students[:5])}."
        elif not named:
            problem = f"'{row.exercise}' is not being graded. {suggest(row.exercise, self.schemes)}"
        elif not having:
            there = [task for exercise in named for task in self._tasks[exercise].values()]
            problem = f"There is no task or manual mark '{row.task}'. {suggest(row.task, there)}"
        elif len(having) > 1 and row.given is not None:
            problem = f"Say which exercise its marks are for: {listed(having)}."
        else:
            return [(student.key, exercise) for exercise, student in product(having, students)]
        is_only_a_name = row.is_blank and len(students) != 1
        return Notice(Topic.NOTES if is_only_a_name else Topic.UNAPPLIED, row.place, problem)

    def spelled(self, row: Adjustment, exercise: str) -> Adjustment:
        """With its task as the spec has it."""
        return replace(row, task=self._tasks[exercise].get(row.task.casefold(), row.task))

    def combined(
        self, owner: tuple[str, str], rows: Sequence[Adjustment]
    ) -> tuple[list[Adjustment], list[Notice]]:
        """What counts of all the rows that are for one mark, the group's first. Raises RowError."""
        _, exercise = owner
        scheme = self._own_schemes.get(owner, self.schemes[exercise])
        own: list[Adjustment] = []
        shared: list[Adjustment] = []
        notices = []
        for each in rows:
            row = self.spelled(each, exercise)
            if row.clash:
                notices.append(Notice(Topic.CLASHED, row.place, _CLASH))
                continue
            _refuse_misfit(row, scheme, "in the spec" if scheme == self.schemes[exercise] else _AS_RELEASED)
            _refuse_early_extension(row, scheme)
            earlier = shared if self.is_a_groups(row) else own
            _refuse_repeats(earlier, row, scheme)
            earlier.append(row)
        counted = []
        for row in shared:
            for ours, column in _clashes(own, row, scheme):
                row = _without(row, column)
                reason = f"For {ours.student}, the '{column}' of {ours.place} takes the place of the group's."
                notices.append(Notice(Topic.NOTES, row.place, reason))
            counted.append(row)
        return [*counted, *own], notices


def assign(
    adjustments: Sequence[Adjustment],
    directory: Directory,
    schemes: Mapping[str, Scheme],
    released: Mapping[tuple[str, str], ReleasedWith] = {},
) -> tuple[Assigned, list[Notice]]:
    """A group's row goes to each member. The other arguments are those of `Assigner`."""
    assigner = Assigner(directory, schemes, released)
    by_owner: Assigned = defaultdict(list)
    notices = []
    for row in adjustments:
        if row.defines_rubric:
            continue
        owners = assigner.owners(row)
        if isinstance(owners, Notice):
            notices.append(owners)
            continue
        for owner in owners:
            by_owner[owner].append(row)
    assigned = {}
    for owner, rows in by_owner.items():
        assigned[owner], remarks = assigner.combined(owner, rows)
        notices += remarks
    return assigned, list(dict.fromkeys(notices))


def _clashes(
    earlier: Sequence[Adjustment], new: Adjustment, scheme: Scheme
) -> Iterator[tuple[Adjustment, str]]:
    """The rows that fill in what the new one does, where only one can count, each with its column."""
    for old in earlier:
        pairs: dict[str, tuple[object, object]] = {
            "extension": (old.extension, new.extension),
            "submitted": (old.submitted, new.submitted),
        }
        if old.task == new.task and new.task in scheme.manual:
            pairs["marks"] = (old.given, new.given)
        elif old.task == new.task:
            pairs["override"] = (old.override, new.override)
        for column, values in pairs.items():
            if None not in values:
                yield old, column


def _without(row: Adjustment, column: str) -> Adjustment:
    if column == "extension":
        return replace(row, extension=None)
    if column == "submitted":
        return replace(row, submitted=None)
    return replace(row, marks=None, out_of=None, override=None)


def _refuse_repeats(earlier: Sequence[Adjustment], new: Adjustment, scheme: Scheme) -> None:
    for old, column in _clashes(earlier, new, scheme):
        what = new.task if column == "marks" else column
        where = f"line {old.line}" if old.file == new.file else old.place
        raise RowError(new, f"{new.student} already has '{what}' filled in on {where}. Keep one.")


def _refuse_misfit(row: Adjustment, scheme: Scheme, where: str) -> None:
    if row.given is None or not scheme.has(row.task):
        return
    if row.task not in scheme.manual:
        if row.out_of:
            raise RowError(row, "a task's maximum is the spec's, so leave `out of` empty.")
        return
    most = exact(scheme.manual[row.task])
    if row.out_of not in (None, most):
        problem = f"{row.task} is out of {rounded(most)} {where}, not {rounded(row.out_of)}"
        raise RowError(row, f"{problem}.")
    if not 0 <= row.given <= most:
        raise RowError(row, f"{row.task} must be between 0 and {rounded(most)}.")


def _refuse_early_extension(row: Adjustment, scheme: Scheme) -> None:
    """A mistyped month or year would make work late that was on time."""
    until = row.extension
    if not (scheme.late and scheme.late.due and isinstance(until, datetime)):
        return
    due = to_the_minute(local(scheme.late.due, scheme.late.clocks))
    if local(until, due.tzinfo) < due:
        problem = f"{until:%Y-%m-%d %H:%M} is before the deadline, {due:%Y-%m-%d %H:%M}"
        raise RowError(row, f"extension: {problem}.")
