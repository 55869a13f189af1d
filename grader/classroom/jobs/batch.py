"""Bringing the stored results up to date with a class's work."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field

import msgspec

from grader.classroom.intake.roster import Student
from grader.classroom.jobs.local import QueuedAttempt, Replies, Safeguards, run_locally
from grader.classroom.jobs.plan import Planner, Work, encoded
from grader.classroom.jobs.store import Store, StoredResult
from grader.classroom.jobs.worker import Reply
from grader.course import full_marks
from grader.errors import GraderError, SubmissionError, UserError
from grader.result import ExerciseResult, TaskResult
from grader.sandbox.process import is_whole, weakest
from grader.text import printable

_CHANGED = "The submission changed while the class was being graded."


@dataclass
class Batch:
    planner: Planner
    store: Store
    exercises: Sequence[str]
    safeguards: Safeguards
    graded: int = 0
    unchanged: int = 0
    kept: dict[tuple[str, str], str] = field(default_factory=dict)
    """By student and exercise: why an earlier result stands in for one that could not be had."""
    new_work: set[str] = field(default_factory=set)
    """The students whose files are not those of the last run."""
    _waiting: dict[str, list[tuple[Work, str]]] = field(default_factory=lambda: defaultdict(list))
    """By fingerprint, so that a group's one submission is graded once."""

    def run(self, works: Sequence[Work], jobs: int, scheduler: str | None, again: bool = False) -> None:
        for work in works:
            self._review(work, again)
        if not self._waiting:
            return
        from tqdm import tqdm

        with ExitStack() as stack:
            replies = self._remote(stack, scheduler) if scheduler else self._local(jobs)
            stack.enter_context(closing(replies))
            total = sum(map(len, self._waiting.values()))
            bar = stack.enter_context(
                tqdm(total=total, desc="Grading", unit="file", leave=False, disable=None)
            )
            for fingerprint, line in replies:
                reply = msgspec.json.decode(line, type=Reply)
                if reply.fatal:
                    raise UserError(reply.fault)
                bar.update(len(self._waiting[fingerprint]))
                self._finish(fingerprint, reply)

    def record(self, student: Student) -> StoredResult:
        """After the run, everyone has one."""
        record = self.store.load(student.key)
        if record is None:
            raise GraderError(f"results/{student.key}.json was removed during the run. Run it again.")
        return record

    def _review(self, work: Work, again: bool) -> None:
        old = self.store.load(work.student.key)
        results = {each.name: each for each in old.exercises} if old else {}
        prints = dict(old.fingerprints) if old else {}
        if work.upload and not work.problem and (old is None or work.upload != old.upload):
            self.new_work.add(work.student.key)
        if not self.planner.only:
            results = {name: result for name, result in results.items() if name in self.exercises}
        is_waiting = False
        for name in self.exercises:
            good = name in results and name in prints
            same_work = good and prints[name] == work.fingerprints.get(name)
            problem = work.problem_with(name)
            if problem and good:
                self.kept[work.student.key, name] = problem
            elif problem:
                results[name] = self._ungraded(name, problem)
            elif name not in work.fingerprints:
                results.pop(name, None)
            elif same_work and self._trusts(results[name]) and not again:
                self.unchanged += 1
            else:
                self._waiting[work.fingerprints[name]].append((work, name))
                is_waiting = True
        if work.problem or (old and is_waiting and work.student.key in self.new_work):
            # The results are not for this upload, so they stay with the earlier one and its time.
            self._save(work, results, prints, old)
        elif old or results or not work.fingerprints:
            self._save(work, results, prints)

    def _trusts(self, result: ExerciseResult) -> bool:
        return is_whole(result.isolation) or not self.safeguards.require_sandbox

    def _needed(self) -> list[str]:
        return sorted({name for waiting in self._waiting.values() for _, name in waiting})

    def _local(self, count: int) -> Replies:
        from grader.cases.build import case_set

        for name in self._needed():  # Once, here, or each worker would draw the cases for itself.
            try:
                case_set(self.planner.grader.exercise(name), progress=True)
            except GraderError as fault:
                self._abandon(name, str(fault))
        course = self.planner.grader.course
        assignment = course.assignment.name if course.assignment else ""
        return run_locally(self._jobs(), course.root, self.safeguards, count, assignment)

    def _remote(self, stack: ExitStack, scheduler: str) -> Replies:
        from grader.classroom.jobs.cluster import connect, run_on_cluster
        from grader.export.archive import zipped
        from grader.export.course import engine, sealed_course

        client = stack.enter_context(connect(scheduler))
        files = engine()
        for name in self._needed():
            try:
                course = sealed_course(self.planner.grader.exercise(name), progress=True)
                files |= {f"course/{path}": data for path, data in course.items()}
            except GraderError as fault:
                self._abandon(name, str(fault))
        return run_on_cluster(self._jobs(), client, zipped(files), self.safeguards)

    def _abandon(self, exercise: str, problem: str) -> None:
        for fingerprint, waiting in list(self._waiting.items()):
            _, name = waiting[0]
            if name == exercise:
                self._finish(fingerprint, Reply(fault=problem))

    def _jobs(self) -> Iterator[QueuedAttempt]:
        for fingerprint, waiting in list(self._waiting.items()):
            work, _ = waiting[0]
            try:
                attempts = self.planner.attempts(work.student)
            except SubmissionError:
                attempts = []
            if same := [each for each in attempts if self.planner.fingerprint(each) == fingerprint]:
                yield fingerprint, encoded(same[0])
            else:
                self._finish(fingerprint, Reply(fault=_CHANGED))

    def _finish(self, fingerprint: str, reply: Reply) -> None:
        for work, name in self._waiting.pop(fingerprint):
            old = self.store.load(work.student.key)
            results = {each.name: each for each in old.exercises} if old else {}
            prints = dict(old.fingerprints) if old else {}
            result = reply.result or self._ungraded(name, reply.fault)
            if result.status != "ungraded":
                self.graded += 1
                self._save(work, results | {name: result}, prints | {name: fingerprint})
            elif name in results and name in prints:
                self.kept[work.student.key, name] = why_ungraded(result)
            else:
                self._save(work, results | {name: result}, prints)

    def _save(
        self,
        work: Work,
        results: dict[str, ExerciseResult],
        prints: dict[str, str],
        old: StoredResult | None = None,
    ) -> None:
        """With `old`, the results are still those of its upload."""
        source = old or work.student
        isolations = [each.isolation for each in results.values() if each.isolation not in ("", "none")]
        record = StoredResult(
            student=work.student.label,
            isolation=weakest(isolations),
            exercises=tuple(results[name] for name in sorted(results)),
            id=work.student.id,
            problem=work.problem,
            fingerprints={name: prints[name] for name in sorted(prints) if name in results},
            upload=(old or work).upload,
            late=source.late,
            submitted=source.submitted,
            group=work.student.group,
            absent=work.student.absent,
        )
        self.store.save(work.student.key, record)

    def _ungraded(self, name: str, problem: str) -> ExerciseResult:
        exercise = self.planner.grader.exercise(name)
        note = printable(problem, 800)
        tasks = tuple(
            TaskResult(
                name=task, status="ungraded", score=None, max=t.marks, exact=None, bonus=t.bonus, note=note
            )
            for task, t in exercise.spec.set_tasks.items()
        )
        most = float(full_marks(exercise))
        return ExerciseResult(name=name, status="ungraded", score=None, max=most, exact=None, tasks=tasks)


def why_ungraded(result: ExerciseResult) -> str:
    if result.unreadable:
        return " ".join(concern.text for concern in result.concerns)
    return next((task.note for task in result.tasks if task.status == "ungraded" and task.note), "Ungraded.")
