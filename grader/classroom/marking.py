"""One student's final marks, and what the instructor should hear of them. Nothing is written here."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from msgspec import structs

from grader.classroom.gradebook.effects import on_rows
from grader.classroom.gradebook.marks import Mark, final_mark
from grader.classroom.gradebook.timing import timing_of
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.batch import Batch, why_ungraded
from grader.classroom.jobs.plan import Work
from grader.classroom.jobs.store import StoredResult
from grader.classroom.notices import OF_CONCERNS, Notice, Topic
from grader.classroom.pages.overview import ClassRun
from grader.classroom.preparing import Prepared
from grader.classroom.register.history import cause_of
from grader.classroom.register.model import Basis, MarkEntry, Registered
from grader.classroom.register.released import names_in, said_in, standing
from grader.lateness import lateness
from grader.result import ExerciseResult, rounded
from grader.spec.model import Late

_WITHHELD = {"held": Topic.HELD, "unmarked": Topic.UNMARKED}


class _Verdict(NamedTuple):
    entry: MarkEntry
    result: ExerciseResult | None
    notices: list[Notice]


@dataclass(frozen=True)
class Marking:
    prepared: Prepared
    batch: Batch
    regrade: bool

    def mark(self, work: Work, outcome: ClassRun) -> Registered:
        """The outcome keeps only what the overview needs."""
        student = work.student
        record = self.batch.record(student)
        entries: dict[str, MarkEntry] = {}
        notices: list[Notice] = []
        for summary in outcome.summaries:
            name = summary.exercise.name
            verdict = self._afresh(work, record, name)
            earlier = self.prepared.members.earlier_marks(student).get(name)
            if earlier and earlier.released:
                verdict = self._after_release(work, earlier, verdict)
            notices += verdict.notices
            notices += self._on_mark(student, verdict)
            summary.add(student, verdict.result, verdict.entry.mark)
            entries[name] = verdict.entry
        outcome.marks.append((student, [entry.mark for entry in entries.values()]))
        outcome.notices += notices
        members = self.prepared.members
        return Registered(
            members.identities[student.key], entries, members.additions.kept.get(student.key, {})
        )

    def _afresh(self, work: Work, record: StoredResult, name: str) -> _Verdict:
        """The mark that today's work and spec give."""
        student = work.author(name)
        scheme = self.prepared.schemes[name]
        result = record.result(name)
        topic, note = _trouble(record, name, self.batch.kept.get((student.key, name)))
        rows = self.prepared.rows.afresh.get((student.key, name), [])
        history = self.prepared.ledger.history(student, name)
        notices: list[Notice] = []
        if topic is Topic.KEPT:
            # A kept result is not charged for the lateness of an upload that could not be read.
            author = replace(student, late=record.late, submitted=record.submitted)
            author = history.as_first_handed_in(author, [record.upload])
        else:
            author = history.as_first_handed_in(student, work.digests(name))
            if result and not any(row.submitted for row in rows):
                notices += _on_unchanged_work(student, author, name, scheme.late)
        timing = timing_of(author)
        late = timing.lateness(scheme.late, rows)
        unreadable = topic is Topic.UNREADABLE
        mark = final_mark(
            scheme, result, rows, timing, late, unreadable=unreadable, doubt=author.doubt, note=note
        )
        if topic is Topic.NOT_HANDED_IN and student.absent:
            note = "No submission matches them."
        is_settled = mark.status in ("overridden", "excused")
        is_told_otherwise = mark.status in _WITHHELD and topic is not Topic.KEPT
        if topic and not is_settled and not is_told_otherwise:
            notices.append(Notice(topic, student.label, note))
        if not result and work.unread:
            notices.append(Notice(Topic.PASSED_OVER, student.label, f"Not read: {', '.join(work.unread)}."))

        version = history.find(work.digests(name))
        basis = Basis(
            scheme,
            timing,
            late,
            rows=said_in(rows),
            called=names_in(rows, student.group),
            group=student.group,
            work=version.code if version else "",
            added=self.prepared.members.additions.kept[student.key][name].name if name in work.added else "",
            spec=self.batch.planner.spec_digest(name),
            engine=self.batch.planner.engine,
        )
        earlier = self.prepared.members.earlier_marks(student).get(name)
        if topic is Topic.KEPT and earlier:
            old = earlier.basis
            basis = structs.replace(basis, work=old.work, added=old.added, spec=old.spec, engine=old.engine)
        return _Verdict(MarkEntry(mark, basis), result, notices)

    def _after_release(self, work: Work, released: MarkEntry, fresh: _Verdict) -> _Verdict:
        """The released mark stands, unless a regrade was asked for and has work to go by."""
        student = work.student
        name = released.mark.exercise
        rows = self.prepared.rows.assigned.get((student.key, name), [])
        entry, result = standing(self.batch.store, released, fresh.entry.basis, rows)
        if not entry.mark.automatic and not entry.mark.recorded:  # An override was all that they had.
            return fresh
        was_graded = bool(fresh.entry.mark.automatic) and (student.key, name) not in self.batch.kept
        was_withdrawn = bool(released.basis.added) and name not in work.added
        if entry.mark.automatic and not was_graded and not was_withdrawn:
            reason = f"Their mark for {name} stands. {self._why_not_graded(work, fresh.entry.mark)}"
            return _Verdict(entry, result, [Notice(Topic.STANDING, student.label, reason)])
        on_maximum = list(_on_maximum(entry, fresh.entry))
        if self.regrade:
            return fresh._replace(notices=[*fresh.notices, *on_maximum])
        return _Verdict(entry, result, [*_on_regrade(student, entry, fresh.entry), *on_maximum])

    def _why_not_graded(self, work: Work, mark: Mark) -> str:
        if work.student.absent:
            return "The download has no work of theirs."
        return self.batch.kept.get((work.student.key, mark.exercise)) or mark.note

    def _on_mark(self, student: Student, verdict: _Verdict) -> Iterator[Notice]:
        mark = verdict.entry.mark
        if mark.status in _WITHHELD:
            yield Notice(_WITHHELD[mark.status], student.label, mark.note)
        if verdict.result and not verdict.result.unreadable:
            for concern in verdict.result.concerns:
                yield Notice(OF_CONCERNS[concern.kind], student.label, concern.text)
        if mark.assumed_late:
            reason = "Canvas does not say how late. To correct the days, fill in `submitted` or `extension`."
            yield Notice(Topic.ASSUMED_LATE, student.label, reason)
        rows = self.prepared.rows.assigned.get((student.key, mark.exercise), [])
        yield from on_rows(rows, verdict.entry.basis.scheme, mark, student.label)


def _on_regrade(student: Student, released: MarkEntry, fresh: MarkEntry) -> Iterator[Notice]:
    name = released.mark.exercise
    before = released.mark.recorded
    after = fresh.mark.recorded
    if before != after:
        cause = cause_of(structs.replace(released, released=""), fresh)
        yield Notice(
            Topic.WOULD_MOVE, student.label, f"{name}: {before or 'none'} to {after or 'none'}. {cause}"
        )
    elif released.basis.work not in ("", fresh.basis.work) and fresh.mark.automatic:
        reason = (
            f"Their new work on {name} earns {fresh.mark.automatic} from the checks. Their mark is {before}."
        )
        yield Notice(Topic.NEW_WORK, student.label, reason)


def _on_maximum(released: MarkEntry, fresh: MarkEntry) -> Iterator[Notice]:
    """A score that stays may still be worth something else."""
    before = rounded(released.mark.most)
    after = rounded(fresh.mark.most)
    if before != after:
        reason = f"With --regrade, marks that were released out of {before} are out of {after}."
        yield Notice(Topic.NOTES, released.mark.exercise, f"{reason} That moves them in a scaled gradebook.")


def _on_unchanged_work(now: Student, first: Student, exercise: str, policy: Late | None) -> Iterator[Notice]:
    if policy is None or first == now or not lateness(policy, now.submitted, flagged=now.late):
        return
    reason = (
        f"An earlier download had the same files for {exercise}, so lateness goes by that one. "
        "To go by another time, fill in `submitted`."
    )
    yield Notice(Topic.UNCHANGED, now.label, reason)


def _trouble(record: StoredResult, exercise: str, kept: str | None) -> tuple[Topic | None, str]:
    result = record.result(exercise)
    if kept:
        return Topic.KEPT, f"The mark for {exercise} is from an earlier run. {kept}"
    if record.problem:
        return Topic.UNREADABLE, record.problem
    if result is None:
        return Topic.NOT_HANDED_IN, f"There is no {exercise}.py."
    if result.unreadable:
        return Topic.UNREADABLE, why_ungraded(result)
    if result.status == "ungraded":
        return Topic.UNGRADED, why_ungraded(result)
    return None, ""
