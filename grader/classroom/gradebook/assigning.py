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


class ReleasedWith(NamedTuple):
    """What a released mark's rows were read by. They still are, whatever the spec and the class are now."""

    student: Student
    scheme: Scheme
    called: Sequence[str]


def assign(
    adjustments: Sequence[Adjustment],
    directory: Directory,
    schemes: Mapping[str, Scheme],
    released: Mapping[tuple[str, str], ReleasedWith] = {},
) -> tuple[Assigned, list[Notice]]:
    """`schemes` has the exercises that are being graded. A group's row goes to each member.

    `released` has, by a student's key and an exercise, the marks that are released.
    """
    personal: Assigned = defaultdict(list)
    shared: Assigned = defaultdict(list)
    notices = []
    # By exercise and by folded name, the spec's own spelling.
    tasks: dict[str, dict[str, str]] = defaultdict(dict)
    own_schemes = {key: each.scheme for key, each in released.items()}
    for scheme in (*own_schemes.values(), *schemes.values()):
        tasks[scheme.exercise] |= {task.casefold(): task for task in (*scheme.tasks, *scheme.manual)}
    # A namesake may have joined since, or the gradebook that had the name may be gone.
    meant = {name: mark.student for mark in released.values() for name in mark.called}
    for each in adjustments:
        task = each.task.casefold()
        members = directory.group(each.student)
        students = members or directory.find(each.student)
        if each.student in meant and not members:
            students = [meant[each.student]]
        named = [exercise for exercise in schemes if each.exercise.casefold() in ("", exercise.casefold())]
        having = [exercise for exercise in named if not task or task in tasks[exercise]]
        if not students:
            problem = f"No student matches '{each.student}' in the download or the gradebook."
        elif len(students) > 1 and not members:
            problem = f"'{each.student}' could be {' or '.join(student.label for student in students[:5])}."
        elif not named:
            problem = f"'{each.exercise}' is not being graded. {suggest(each.exercise, schemes)}"
        elif not having:
            there = [task for exercise in named for task in tasks[exercise].values()]
            problem = f"There is no task or manual mark '{each.task}'. {suggest(each.task, there)}"
        elif len(having) > 1 and each.given is not None:
            problem = f"Say which exercise its marks are for: {listed(having)}."
        else:
            for exercise, student in product(having, students):
                row = replace(each, task=tasks[exercise][task]) if task else each
                scheme = own_schemes.get((student.key, exercise), schemes[exercise])
                _refuse_misfit(row, scheme, "in the spec" if scheme == schemes[exercise] else _AS_RELEASED)
                _refuse_early_extension(row, scheme)
                earlier = (shared if members else personal)[student.key, exercise]
                _refuse_repeats(earlier, row, scheme)
                earlier.append(row)
            continue
        is_only_a_name = each.is_blank and len(students) != 1
        notices.append(Notice(Topic.NOTES if is_only_a_name else Topic.UNAPPLIED, each.place, problem))
    assigned = dict(personal)
    for key, rows in shared.items():
        _, exercise = key
        own = personal.get(key, [])
        assigned[key] = []
        for row in rows:
            for ours, column in _clashes(own, row, own_schemes.get(key, schemes[exercise])):
                row = _without(row, column)
                reason = f"For {ours.student}, the '{column}' of {ours.place} takes the place of the group's."
                notices.append(Notice(Topic.NOTES, row.place, reason))
            assigned[key].append(row)
        assigned[key] += own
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
        raise UserError(f"{new.place}: {new.student} already has '{what}' filled in on {where}. Keep one.")


def _refuse_misfit(row: Adjustment, scheme: Scheme, where: str) -> None:
    if row.given is None or not scheme.has(row.task):
        return
    if row.task not in scheme.manual:
        if row.out_of:
            raise UserError(f"{row.place}: a task's maximum is the spec's, so leave `out of` empty.")
        return
    most = exact(scheme.manual[row.task])
    if row.out_of not in (None, most):
        problem = f"{row.task} is out of {rounded(most)} {where}, not {rounded(row.out_of)}"
        raise UserError(f"{row.place}: {problem}.")
    if not 0 <= row.given <= most:
        raise UserError(f"{row.place}: {row.task} must be between 0 and {rounded(most)}.")


def _refuse_early_extension(row: Adjustment, scheme: Scheme) -> None:
    """A mistyped month or year would make work late that was on time."""
    until = row.extension
    if not (scheme.late and scheme.late.due and isinstance(until, datetime)):
        return
    due = to_the_minute(local(scheme.late.due, scheme.late.clocks))
    if local(until, due.tzinfo) < due:
        problem = f"{until:%Y-%m-%d %H:%M} is before the deadline, {due:%Y-%m-%d %H:%M}"
        raise UserError(f"{row.place}: extension: {problem}.")
