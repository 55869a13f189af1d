"""A mark from its result and its adjustments, and what the instructor should hear of it.

A run and the review page both come here, so they cannot disagree.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec import structs

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.effects import on_rows
from grader.classroom.gradebook.marks import Mark, final_mark
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.batch import why_ungraded
from grader.classroom.jobs.store import StoredResult
from grader.classroom.notices import OF_CONCERNS, Notice, Topic
from grader.classroom.register.model import Basis, MarkEntry
from grader.classroom.register.released import names_in, said_in
from grader.result import Concern, ExerciseResult

_WITHHELD = {"held": Topic.HELD, "unmarked": Topic.UNMARKED}


class Setback(NamedTuple):
    """Why there is no fresh result."""

    topic: Topic | None = None
    note: str = ""


def setback_in(record: StoredResult, exercise: str, kept: str | None) -> Setback:
    """`kept` says why an earlier result stands in, if one does."""
    result = record.result(exercise)
    if kept:
        return Setback(Topic.KEPT, f"The mark for {exercise} is from an earlier run. {kept}")
    if record.problem:
        return Setback(Topic.UNREADABLE, record.problem)
    if result is None:
        return Setback(Topic.NOT_HANDED_IN, f"There is no {exercise}.py.")
    if result.unreadable:
        return Setback(Topic.UNREADABLE, why_ungraded(result))
    if result.status == "ungraded":
        return Setback(Topic.UNGRADED, why_ungraded(result))
    return Setback()


def marked(
    basis: Basis, result: ExerciseResult | None, rows: Sequence[Adjustment], setback: Setback, doubt: str
) -> MarkEntry:
    """Whatever `basis` says of earlier rows is replaced."""
    late = basis.timing.lateness(basis.scheme.late, rows)
    unreadable = setback.topic is Topic.UNREADABLE
    mark = final_mark(
        basis.scheme, result, rows, basis.timing, late, unreadable=unreadable, doubt=doubt, note=setback.note
    )
    called = names_in(rows, basis.group)
    return MarkEntry(mark, structs.replace(basis, late=late, rows=said_in(rows), called=called))


def concerns_in(result: ExerciseResult | None) -> tuple[Concern, ...]:
    """Work that has no mark is listed as unreadable instead."""
    return result.concerns if result and not result.unreadable else ()


def on_setback(student: Student, mark: Mark, setback: Setback) -> Iterator[Notice]:
    is_told_otherwise = mark.status in _WITHHELD and setback.topic is not Topic.KEPT
    if not setback.topic or mark.is_settled_by_hand or is_told_otherwise:
        return
    is_absent = setback.topic is Topic.NOT_HANDED_IN and student.absent
    yield Notice(setback.topic, student.label, "No submission matches them." if is_absent else setback.note)


def on_mark(
    student: Student, entry: MarkEntry, concerns: Sequence[Concern], rows: Sequence[Adjustment]
) -> Iterator[Notice]:
    mark = entry.mark
    if mark.status in _WITHHELD:
        yield Notice(_WITHHELD[mark.status], student.label, mark.note)
    for concern in concerns:
        yield Notice(OF_CONCERNS[concern.kind], student.label, concern.text)
    if mark.assumed_late:
        reason = "Canvas does not say how late. To correct the days, fill in `submitted` or `extension`."
        yield Notice(Topic.ASSUMED_LATE, student.label, reason)
    yield from on_rows(rows, entry.basis.scheme, mark, student.label)
