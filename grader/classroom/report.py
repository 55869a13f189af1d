"""One student's final marks, page, files and feedback to return."""

import contextlib
from collections.abc import Collection, Iterator
from dataclasses import replace

from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.gradebook.effects import on_rows
from grader.classroom.gradebook.marks import Mark, final_mark
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.batch import Batch, why_ungraded
from grader.classroom.jobs.ledger import Ledger
from grader.classroom.jobs.plan import Work
from grader.classroom.jobs.store import StoredResult
from grader.classroom.jobs.work import keep_work, kept_work
from grader.classroom.notices import OF_CONCERNS, Notice, Topic
from grader.classroom.pages.html import Feedback, feedback_page
from grader.classroom.pages.overview import ClassRun
from grader.classroom.pages.returns import Returns
from grader.errors import GraderError, SubmissionError
from grader.lateness import lateness
from grader.spec.model import Late
from grader.submission.attempt import Attempt

_WITHHELD = {"held": Topic.HELD, "unmarked": Topic.UNMARKED}


def report_on(
    work: Work, batch: Batch, assigned: Assigned, ledger: Ledger, outcome: ClassRun, returns: Returns
) -> str:
    """Write one student's page and files, and keep only what the overview needs. Returns the isolation."""
    student = work.student
    record = batch.store.load(student.key)
    if record is None:
        raise GraderError(f"results/{student.key}.json was removed during the run. Run it again.")
    results = {result.name: result for result in record.exercises}
    marks: list[Mark] = []
    notices: list[Notice] = []
    for summary in outcome.summaries:
        name = summary.exercise.name
        result = results.get(name)
        topic, note = _trouble(record, name, batch.kept.get((student.key, name)))
        adjustments = assigned.get((student.key, name), [])
        history = ledger.history(student, name)
        if topic is Topic.KEPT:
            # A kept result is not charged for the lateness of an upload that could not be read.
            author = replace(student, late=record.late, submitted=record.submitted)
            author = history.as_first_handed_in(author, [record.upload])
        else:
            author = history.as_first_handed_in(student, work.digests(name))
            if result and not any(row.submitted for row in adjustments):
                notices += _on_unchanged_work(student, author, name, summary.exercise.spec.late)
        mark = final_mark(
            author, summary.exercise, result, adjustments, unreadable=topic is Topic.UNREADABLE, note=note
        )
        if topic is Topic.NOT_HANDED_IN and student.absent:
            note = "No submission matches them."
        if mark.status in _WITHHELD:
            if topic is Topic.KEPT:
                notices.append(Notice(topic, student.label, note))
            topic = _WITHHELD[mark.status]
            note = mark.note
        if topic and mark.status not in ("overridden", "excused"):
            notices.append(Notice(topic, student.label, note))
        if result and not result.unreadable:
            notices += [Notice(OF_CONCERNS[each.kind], student.label, each.text) for each in result.concerns]
        elif not result and work.unread:
            notices.append(Notice(Topic.PASSED_OVER, student.label, f"Not read: {', '.join(work.unread)}."))
        if mark.assumed_late:
            reason = "Canvas does not say how late. To correct the days, fill in `submitted` or `extension`."
            notices.append(Notice(Topic.ASSUMED_LATE, student.label, reason))
        notices += on_rows(adjustments, summary.exercise.spec, mark, student.label)
        summary.add(student, result, mark)
        marks.append(mark)
    outcome.marks.append((student, marks))
    outcome.notices += dict.fromkeys(notices)
    kept = [mark.exercise for mark in marks if (student.key, mark.exercise) in batch.kept]
    feedback = Feedback(student, record, marks, kept, _as_graded(work, batch, kept))
    page_name = f"feedback/{student.key}.html"
    page = feedback_page(feedback, batch.store.read(page_name))
    batch.store.write(page_name, page)
    returns.add(feedback, page)
    return record.isolation


def _on_unchanged_work(now: Student, first: Student, exercise: str, policy: Late | None) -> Iterator[Notice]:
    if policy is None or first == now or not lateness(policy, now.submitted, flagged=now.late):
        return
    reason = (
        f"An earlier download had the same files for {exercise}, so lateness goes by that one. "
        "To go by another time, fill in `submitted`."
    )
    yield Notice(Topic.UNCHANGED, now.label, reason)


def _as_graded(work: Work, batch: Batch, kept: Collection[str]) -> dict[str, Attempt]:
    """By exercise, the files that its result is for, which are also put in work/."""
    uploaded: dict[str, Attempt] = {}
    if work.fingerprints:
        with contextlib.suppress(SubmissionError):
            uploaded = {each.exercise: each for each in batch.planner.attempts(work.student)}
    graded: dict[str, Attempt] = {}
    for name in batch.exercises:
        if name in kept:
            attempt = kept_work(batch.store, work.student.key, name)
        else:
            attempt = uploaded.get(name)
            keep_work(batch.store, work.student.key, name, attempt)
        if attempt:
            graded[name] = attempt
    return graded


def _trouble(record: StoredResult, exercise: str, kept: str | None) -> tuple[Topic | None, str]:
    result = next((each for each in record.exercises if each.name == exercise), None)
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
