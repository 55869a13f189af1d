"""One student's final marks, and what the instructor should hear of them. Nothing is written here."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from msgspec import structs

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.timing import timing_of
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.batch import Batch
from grader.classroom.jobs.plan import Work
from grader.classroom.jobs.store import StoredResult
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.overview import ClassRun
from grader.classroom.preparing import Prepared
from grader.classroom.register.history import cause_of
from grader.classroom.register.model import Basis, MarkEntry, Registered
from grader.classroom.register.released import standing
from grader.classroom.verdicts import Setback, concerns_in, marked, on_mark, on_setback, setback_in
from grader.lateness import lateness
from grader.result import ExerciseResult, rounded
from grader.spec.model import Late


class _Verdict(NamedTuple):
    entry: MarkEntry
    result: ExerciseResult | None
    notices: list[Notice]
    """Those that no adjustment bears on."""
    setback: Setback = Setback()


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
        for summary in outcome.summaries:
            name = summary.exercise.name
            verdict = self._afresh(work, record, name)
            earlier = self.prepared.members.earlier_marks(student).get(name)
            if earlier and earlier.released:
                verdict = self._after_release(work, earlier, verdict)
            rows = self.prepared.rows.assigned.get((student.key, name), [])
            outcome.notices += on_setback(student, verdict.entry.mark, verdict.setback)
            outcome.notices += verdict.notices
            outcome.notices += on_mark(student, verdict.entry, concerns_in(verdict.result), rows)
            outcome.lasting_notices += verdict.notices
            summary.add(student, verdict.result, verdict.entry.mark)
            entries[name] = verdict.entry
        outcome.marks.append((student, [entry.mark for entry in entries.values()]))
        members = self.prepared.members
        return Registered(
            members.identities[student.key], entries, members.additions.kept.get(student.key, {})
        )

    def _afresh(self, work: Work, record: StoredResult, name: str) -> _Verdict:
        """The mark that today's work and spec give."""
        student = work.author(name)
        scheme = self.prepared.schemes[name]
        result = record.result(name)
        setback = setback_in(record, name, self.batch.kept.get((student.key, name)))
        rows = self.prepared.rows.afresh.get((student.key, name), [])
        history = self.prepared.ledger.history(student, name)
        notices: list[Notice] = []
        if setback.topic is Topic.KEPT:
            # A kept result is not charged for the lateness of an upload that could not be read.
            author = replace(student, late=record.late, submitted=record.submitted)
            author = history.as_first_handed_in(author, [record.upload])
        else:
            author = history.as_first_handed_in(student, work.digests(name))
            if result and not any(row.submitted for row in rows):
                notices += _on_unchanged_work(student, author, name, scheme.late)
        if not result and work.unread:
            notices.append(Notice(Topic.PASSED_OVER, student.label, f"Not read: {', '.join(work.unread)}."))

        version = history.find(work.digests(name))
        basis = Basis(
            scheme,
            timing_of(author),
            group=student.group,
            work=version.code if version else "",
            added=self.prepared.members.additions.kept[student.key][name].name if name in work.added else "",
            spec=self.batch.planner.spec_digest(name),
            engine=self.batch.planner.engine,
        )
        earlier = self.prepared.members.earlier_marks(student).get(name)
        if setback.topic is Topic.KEPT and earlier:
            old = earlier.basis
            basis = structs.replace(basis, work=old.work, added=old.added, spec=old.spec, engine=old.engine)
        return _Verdict(marked(basis, result, rows, setback, author.doubt), result, notices, setback)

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
