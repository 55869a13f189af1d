"""A paper is one student's work on one exercise, as a marker has it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from grader.classroom.desk.saves import Owner
from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.confirming import for_earlier_work, on_unconfirmed
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.ledger import History
from grader.classroom.jobs.store import Store
from grader.classroom.jobs.work import kept_work
from grader.classroom.notices import OF_CONCERNS, Notice, Topic
from grader.classroom.register.model import MarkEntry
from grader.classroom.register.released import load_copy
from grader.classroom.verdicts import Setback, on_mark, on_setback
from grader.result import Concern, ExerciseResult
from grader.submission.attempt import Attempt

_TO_LOOK_AT = (*OF_CONCERNS.values(), Topic.KEPT, Topic.OTHER_WORK)
_SETTLED_BY_A_TIME = (Topic.UNCHANGED, Topic.ASSUMED_LATE)
_UNKNOWN_WORK = "w000000"


class NeedKind(StrEnum):
    """The most pressing first."""

    CLASH = "Clash"
    HELD = "Held"
    NO_MARK = "No mark"
    CONCERN = "Concern"
    CONFIRM = "To confirm"
    MANUAL = "To mark"


class Need(NamedTuple):
    """Why a paper needs a person."""

    kind: NeedKind
    text: str


@dataclass(eq=False)
class Paper:
    id: str
    """For its address, which must not tell whose it is."""
    student: Student
    exercise: str
    entry: MarkEntry
    setback: Setback
    concerns: tuple[Concern, ...]
    history: History
    from_the_run: list[Notice]
    """What the last run said about the student."""
    rows: list[Adjustment] = field(default_factory=list)
    """Those that count."""
    on_rows: list[Notice] = field(default_factory=list)
    clash: str = ""
    """Why its rows cannot stand. Its mark is then the last that they gave."""
    may_lack_rows: bool = False
    """An older folder does not have all that a row may call a student. Their mark then stays as it was."""
    needs: list[Need] = field(default_factory=list)
    mistakes: list[str] = field(default_factory=list)
    """Their ids."""

    @property
    def owner(self) -> Owner:
        return self.student.key, self.exercise

    @property
    def version(self) -> str:
        """The code that confirms a mark for this work."""
        return self.history.latest_code or _UNKNOWN_WORK

    @property
    def was_looked_at(self) -> bool:
        return any(row.is_blank and self.version in row.confirmations for row in self.rows)

    def result(self, store: Store) -> ExerciseResult | None:
        if self.entry.released:
            return load_copy(store, self.entry).result
        record = store.load(self.student.key)
        return record.result(self.exercise) if record else None

    def attempt(self, store: Store, result: ExerciseResult | None) -> Attempt | None:
        if self.entry.released:
            return load_copy(store, self.entry).attempt
        attempt = kept_work(store, self.student.key, self.exercise)
        if attempt and result and result.file and self.setback.topic is not Topic.KEPT:
            return replace(attempt, file=result.file)
        return attempt

    def notices(self) -> Iterator[Notice]:
        """What a run would say of it now."""
        if not self.entry.released:
            yield from on_setback(self.student, self.entry.mark, self.setback)
        has_a_time = any(row.submitted for row in self.rows)
        for notice in self.from_the_run:
            if not (has_a_time and notice.topic in _SETTLED_BY_A_TIME):
                yield notice
        yield from on_mark(self.student, self.entry, self.concerns, self.rows)
        yield from self.on_rows
        for row in for_earlier_work(self.history, self.rows):
            yield on_unconfirmed(row, self.student.label, self.exercise, self.version)


def needs_of(paper: Paper) -> list[Need]:
    needs = [Need(NeedKind.CLASH, paper.clash)] if paper.clash else []
    for notice in paper.notices():
        if need := _need(paper, notice):
            needs.append(need)
    kinds = list(NeedKind)
    return sorted(dict.fromkeys(needs), key=lambda need: kinds.index(need.kind))


def _need(paper: Paper, notice: Notice) -> Need | None:
    topic = notice.topic
    if topic in _TO_LOOK_AT:
        is_settled = paper.was_looked_at or paper.entry.mark.is_settled_by_hand
        return None if is_settled else Need(NeedKind.CONCERN, notice.reason)
    if topic is Topic.CLASHED:
        return Need(NeedKind.CLASH, "A marker and a spreadsheet changed the same thing. Choose which counts.")
    if topic is Topic.UNCONFIRMED:
        return Need(NeedKind.CONFIRM, "Their work has changed since it was marked by hand.")
    if topic is Topic.OVERSIZED:
        return Need(NeedKind.CONFIRM, "A mark is larger than its maximum.")
    if topic is Topic.UNAPPLIED:
        return Need(NeedKind.CONFIRM, notice.reason)
    if topic is Topic.UNMARKED:
        return Need(NeedKind.MANUAL, notice.reason)
    if topic is Topic.HELD:
        return Need(NeedKind.HELD, notice.reason)
    if topic.withholds_mark:
        return Need(NeedKind.NO_MARK, notice.reason)
    return None
