"""Marking one exercise of one submission after another."""

import sys
from collections.abc import Collection, Mapping, Sequence
from contextlib import ExitStack
from fractions import Fraction
from typing import Self

from grader.cases.pack import Pack
from grader.course import Exercise
from grader.errors import Fault, UserError
from grader.grading.mender import ReferenceStandIns
from grader.grading.prepare import prepare
from grader.grading.round import Round
from grader.grading.task import TaskMarker, ungraded
from grader.marks.limits import Timing
from grader.result import ExerciseResult, Status, TaskResult, exact
from grader.sandbox.process import Sandbox, weaknesses
from grader.sandbox.runner import Runner
from grader.spec.load import grading_order
from grader.text import printable
from grader.verdicts.judge import Judge

# Contracts recurse over answers, a few frames for each level of the deepest that a spec can allow.
_RECURSION = 20_000


class Marker:
    """Holds an exercise's cases and the verdicts so far. Close it, or use it in a `with`."""

    def __init__(
        self,
        exercise: Exercise,
        *,
        progress: bool = False,
        require_sandbox: bool = False,
        hints: bool = True,
        lanes: int = 1,
    ) -> None:
        """`lanes` is how many tasks may run at once, each in a sandbox with its own memory limit."""
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION))
        self.exercise, self.require_sandbox, self.lanes = exercise, require_sandbox, lanes
        self._progress, self._hints = progress, hints
        self._pack: Pack | None = None
        self.judges = {name: Judge(exercise, name) for name in exercise.spec.tasks}
        self._stand_ins = ReferenceStandIns(exercise) if exercise.reference.exists() else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        if self._stand_ins:
            self._stand_ins.close()

    @property
    def pack(self) -> Pack:
        if self._pack is None:
            self._pack = prepare(self.exercise, self._progress, self._hints)
        return self._pack

    def mark(
        self,
        files: Mapping[str, str],
        *,
        file: str = "",
        notes: Sequence[str] = (),
        only: Collection[str] = (),
        trust: Collection[str] = (),
        feedback: bool = True,
    ) -> ExerciseResult:
        """`files` holds `NAME.py` and the student's other modules. `only` narrows the tasks reported.

        Tasks in `trust` are taken to pass, and are neither run nor reported.
        Without `feedback` the marks are the same, but failures are not shrunk and get no hints.
        """
        spec, notes, isolation, digest = self.exercise.spec, list(notes), "none", ""
        names = [name for name in spec.tasks if (not only or name in only) and name not in trust]
        try:
            with ExitStack() as stack:
                # Started first, so that its interpreter comes up while the cases are being read.
                sandbox = stack.enter_context(Sandbox(self.exercise, files))
                runner = Runner(sandbox, self._stand_ins)
                stack.callback(runner.stop)
                digest, isolation = self.pack.digest, sandbox.isolation()
                if self.require_sandbox and (weakness := weaknesses(isolation)):
                    raise UserError(f"--require-sandbox: nothing was graded. {weakness}")
                others = [stack.enter_context(Sandbox(self.exercise, files)) for _ in names[1 : self.lanes]]
                runner.load()
                runners = [runner, *(runner.twin(other) for other in others)]
                tasks = Round(spec, self.judges, self.pack, runners, names, trust, feedback).mark()
                skipped = runner.skipped.items()
                notes += [
                    f"{place}, outside any function, was skipped. It {c.cause}." for place, c in skipped
                ]
                notes += runner.found.notes[:10]
        except Fault as fault:
            tasks = [ungraded(name, spec.tasks[name], str(fault)) for name in names]
        most = min(exact(spec.cap), sum((exact(task.max) for task in tasks), Fraction(0)))
        status = _status(tasks)
        earned = sum((task.marks or 0 for task in tasks), Fraction(0))
        marks = None if status == "ungraded" else min(earned, most)
        return ExerciseResult(
            name=self.exercise.name,
            status=status,
            score=None if marks is None else float(marks),
            max=float(most),
            exact=None if marks is None else str(marks),
            tasks=tuple(tasks),
            file=printable(file),
            notes=tuple(printable(note, 800) for note in notes),
            cases_digest=digest,
            isolation=isolation,
        )

    def passes(self, files: Mapping[str, str], tasks: Collection[str]) -> bool:
        """Whether the tasks pass every check. It stops at the first failure, and raises Fault."""
        timing = Timing(self.exercise.spec.limits, self.pack.pace)
        with Sandbox(self.exercise, files) as sandbox:
            runner = Runner(sandbox)
            try:
                return all(
                    TaskMarker(self.judges[name], self.pack.tasks[name], runner, timing).passes()
                    for name in grading_order(self.exercise.spec)
                    if name in tasks
                )
            finally:
                runner.stop()


def _status(tasks: Sequence[TaskResult]) -> Status:
    statuses = {task.status for task in tasks}
    if "ungraded" in statuses:
        return "ungraded"
    return statuses.pop() if len(statuses) == 1 else "failed"
