"""What a class folder has seen of each student: each version of their work, and the marks given to it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime

from msgspec import Struct, structs

from grader.classroom.intake.roster import Student
from grader.classroom.jobs.plan import Planner, Work
from grader.classroom.jobs.store import Store, StoredResult
from grader.classroom.jobs.work import kept_work
from grader.files import digest
from grader.handed_in import NOTHING
from grader.source.outline import definitions
from grader.submission.attempt import Attempt


class WorkVersion(Struct):
    """One piece of work, however often it was handed in."""

    digests: list[str]
    late: bool = True
    """The platform called it late every time."""
    times: list[datetime] = []

    @property
    def code(self) -> str:
        """What the instructor types to confirm a mark. With its letter, a spreadsheet leaves it alone."""
        return f"w{self.digests[0][:6]}"


class GivenMark(Struct):
    task: str
    value: str
    work: str
    """The code of the version that it was given to."""


class History(Struct):
    """One student's work on one exercise."""

    versions: list[WorkVersion] = []
    """The latest is last."""
    given: list[GivenMark] = []

    def find(self, digests: Collection[str]) -> WorkVersion | None:
        return next((each for each in self.versions if any(one in digests for one in each.digests)), None)

    @property
    def latest_code(self) -> str:
        return self.versions[-1].code if self.versions else ""

    def return_to(self, version: WorkVersion) -> None:
        """Make it the latest."""
        self.versions = [*(each for each in self.versions if each is not version), version]

    def see(self, digests: Sequence[str], student: Student) -> None:
        version = self.find(digests) or WorkVersion([])
        self.return_to(version)
        version.digests += [each for each in digests if each not in version.digests]
        version.late = version.late and student.late
        # A time at which other work came in is not this work's: it is from an out-of-date worksheet.
        known = [time for each in self.versions for time in each.times]
        if student.submitted and student.submitted not in known:
            version.times.append(student.submitted)

    def as_first_handed_in(self, student: Student, digests: Collection[str]) -> Student:
        """Handing the same work in again does not make it later."""
        version = self.find(digests)
        if version is None:
            return student
        submitted = student.submitted
        if submitted:
            submitted = min([submitted, *version.times], key=datetime.timestamp)
        return replace(student, late=student.late and version.late, submitted=submitted)


class Account(Struct):
    label: str
    id: str
    exercises: dict[str, History] = {}


class Ledger(Struct):
    accounts: dict[str, Account]
    """By a student's key."""

    def history(self, student: Student, exercise: str) -> History:
        account = self.accounts.setdefault(student.key, Account(student.label, student.id))
        account.label = student.label
        return account.exercises.setdefault(exercise, History())

    def follow(self, students: Sequence[Student]) -> None:
        """A student's key changes when they first hand in, or join a group. Their account goes with them."""
        present = {student.key for student in students}
        unclaimed = {key: account for key, account in self.accounts.items() if key not in present}
        by_label = {account.label: key for key, account in unclaimed.items()}
        by_id = {account.id: key for key, account in unclaimed.items() if account.id}
        for student in students:
            key = by_id.get(student.id) or by_label.get(student.label)
            if key in self.accounts and student.key not in self.accounts:
                self.accounts[student.key] = self.accounts.pop(key)


def catch_up(
    ledger: Ledger, store: Store, planner: Planner, works: Sequence[Work], exercises: Sequence[str]
) -> None:
    """Enter what the results know and the ledger does not, as in a folder from an earlier release."""
    if not ledger.accounts:
        for key, stored in store.records():
            if stored.absent:
                histories = {name: History([WorkVersion([NOTHING])]) for name in exercises}
                ledger.accounts[key] = Account(stored.student, stored.id, histories)
    ledger.follow([work.student for work in works])
    for work in works:
        unknown = [name for name in exercises if not ledger.history(work.student, name).versions]
        record = store.load(work.student.key) if unknown else None
        if record is None or not (record.upload or record.problem):  # The first release kept no trace.
            continue
        same = _unchanged(record, work, unknown, store, planner)
        other_work = record.upload or digest(record.problem or "")
        for name in unknown:
            version = WorkVersion(work.digests(name) if name in same else [other_work])
            if not record.problem:
                version.late = record.late
                version.times = [record.submitted] if record.submitted else []
            ledger.history(work.student, name).versions.append(version)
        if same == list(exercises) and not record.problem:
            store.save(work.student.key, structs.replace(record, upload=work.upload))


def _unchanged(
    record: StoredResult, work: Work, exercises: list[str], store: Store, planner: Planner
) -> list[str]:
    """An earlier release's digest is of another kind, so its copy of the work is compared."""
    if record.upload == work.upload or (record.problem and work.problem):
        return exercises
    if record.problem or work.problem or work.student.absent:
        return []
    attempts = {each.exercise: each for each in planner.attempts(work.student)}
    graded = {result.name for result in record.exercises}
    unchanged = []
    for name in exercises:
        kept = kept_work(store, work.student.key, name)
        if kept and name in attempts:
            is_same = _has_the_same_code(kept, attempts[name])
        else:
            is_same = (name in graded) == (name in attempts)
        if is_same:
            unchanged.append(name)
    return unchanged


def _has_the_same_code(kept: Attempt, attempt: Attempt) -> bool:
    """Releases turn a notebook into different Python, but with the same functions."""
    modules = [name for name in kept.files if name.endswith(".py") and name in attempt.files]
    if attempt.file.lower().endswith(".py"):
        return all(kept.files[name] == attempt.files[name] for name in modules)
    return all(_functions(kept.files[name]) == _functions(attempt.files[name]) for name in modules)


def _functions(source: str) -> dict[str, tuple[str, ...]]:
    return {each.name: each.body for each in definitions(source)}
