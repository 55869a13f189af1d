"""One student's files, once their marks are settled: their result, their work, their page and its return."""

import contextlib
from collections.abc import Mapping

from msgspec import structs

from grader.classroom.jobs.batch import Batch
from grader.classroom.jobs.plan import Work
from grader.classroom.jobs.store import Store, StoredResult
from grader.classroom.jobs.work import keep_work, kept_work
from grader.classroom.pages.html import Feedback
from grader.classroom.pages.returns import Returns
from grader.classroom.pages.writing import write_feedback
from grader.classroom.register.model import MarkEntry
from grader.classroom.register.released import ReleasedCopy, keep_copy, keep_copy_of_stored, load_copy
from grader.errors import SubmissionError
from grader.submission.attempt import Attempt


def release_new_marks(work: Work, entries: Mapping[str, MarkEntry], batch: Batch) -> None:
    """In a released folder, a mark is released as soon as it is given."""
    new = [name for name, entry in entries.items() if entry.mark.recorded and not entry.released]
    if not new:
        return
    key = work.student.key
    record = batch.record(work.student)
    uploaded = _uploaded(work, batch)
    for name in new:
        if (key, name) in batch.kept:
            entries[name].released = keep_copy_of_stored(batch.store, key, record, name)
        else:
            entries[name].released = keep_copy(batch.store, record, name, uploaded.get(name))


def report_on(
    work: Work, entries: Mapping[str, MarkEntry], batch: Batch, store: Store, returns: Returns
) -> str:
    """A released mark is shown with the result and the work that it was given for. Returns the isolation."""
    student = work.student
    copies = {name: load_copy(store, entry) for name, entry in entries.items() if entry.released}
    record = _as_released(batch.record(student), copies, len(entries))
    if batch.store is not store:  # The folder is released, so the batch kept its results out of results/.
        store.save(student.key, record)
    uploaded = _uploaded(work, batch) if len(copies) < len(entries) else {}
    attempts: dict[str, Attempt] = {}
    kept = []
    for name, entry in entries.items():
        if name not in copies and (student.key, name) in batch.kept:
            attempt = kept_work(store, student.key, name)
            kept.append(name)
        else:
            attempt = copies[name].attempt if name in copies else uploaded.get(name)
            keep_work(store, student.key, name, attempt)
        if name in copies and record.problem and entry.mark.automatic:
            kept.append(name)
        if attempt:
            attempts[name] = attempt
    marks = [entry.mark for entry in entries.values()]
    write_feedback(Feedback(student, record, marks, kept, attempts), store, returns)
    return record.isolation


def _uploaded(work: Work, batch: Batch) -> dict[str, Attempt]:
    if work.fingerprints:
        with contextlib.suppress(SubmissionError):
            return {each.exercise: each for each in batch.planner.attempts(work.student)}
    return {}


def _as_released(latest: StoredResult, copies: Mapping[str, ReleasedCopy], exercises: int) -> StoredResult:
    """The record, with the released results in place of later ones."""
    if not copies:
        return latest
    results = {each.name: each for each in latest.exercises if each.name not in copies}
    prints = {name: each for name, each in latest.fingerprints.items() if name not in copies}
    for name, copy in copies.items():
        if copy.result:
            results[name] = copy.result
        if name in copy.record.fingerprints:
            prints[name] = copy.record.fingerprints[name]
    rest = next(iter(copies.values())).record if len(copies) == exercises else latest
    return structs.replace(
        rest,
        student=latest.student,
        exercises=tuple(results[name] for name in sorted(results)),
        fingerprints=dict(sorted(prints.items())),
    )
