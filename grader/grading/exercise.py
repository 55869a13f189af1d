"""Marking one exercise of one submission after another."""

import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import Self

from grader.cases.pack import Pack
from grader.course import Exercise
from grader.errors import Fault, UserError
from grader.feedback.explain import explain
from grader.grading.lanes import in_lanes
from grader.grading.mender import Mender, ReplyMemo
from grader.grading.prepare import prepare
from grader.grading.results import task_result, ungraded
from grader.grading.sitting import Sitting
from grader.marks.credit import total
from grader.result import ExerciseResult, TaskResult
from grader.sandbox.process import Sandbox, weaknesses
from grader.sandbox.runner import Runner
from grader.spec.load import grading_order
from grader.text import printable
from grader.verdicts.judge import Judge
from grader.verdicts.presence import Excuse

# Contracts recurse over answers, a few frames for each level of the deepest that a spec can allow.
_RECURSION = 20_000


class ExerciseGrader:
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
        """`lanes` is how many checks may run at once, each in a sandbox with its own memory limit."""
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _RECURSION))
        self.exercise, self.require_sandbox, self.lanes = exercise, require_sandbox, lanes
        self._progress, self._hints = progress, hints
        self._pack: Pack | None = None
        self.judges = {name: Judge(exercise, name) for name in exercise.spec.tasks}
        replies = ReplyMemo()
        self._menders = (
            [Mender(exercise, replies) for _ in range(lanes)] if exercise.reference.exists() else []
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        for mender in self._menders:
            mender.close()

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
        names = [name for name in spec.set_tasks if (not only or name in only) and name not in trust]
        try:
            barred, files = self._barred(files)
            # Started first, so that their interpreters come up while the cases are being read.
            with self._runners(files, self.lanes) as runners:
                digest, isolation = self.pack.digest, runners[0].sandbox.isolation()
                if self.require_sandbox and (weakness := weaknesses(isolation)):
                    raise UserError(f"--require-sandbox: nothing was graded. {weakness}")
                sitting = Sitting(spec, self.judges, self.pack, runners, names, trust, barred)
                sitting.run()
                skipped = sitting.loading.skipped.items()
                notes += [
                    f"{place}, outside any function, was skipped. It {c.cause}." for place, c in skipped
                ]
                notes += sitting.loading.found.notes[:10]
                tasks = self._results(sitting, names, feedback)
        except Fault as fault:
            tasks = [ungraded(name, spec.tasks[name], str(fault)) for name in names]
        status, marks, most = total(spec, tasks)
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
            assignment=spec.assignment.name if spec.assignment else None,
            isolation=isolation,
        )

    def passes(self, files: Mapping[str, str], tasks: Collection[str]) -> bool:
        """Whether the tasks pass every check. It stops at the first failure, and raises Fault."""
        spec = self.exercise.spec
        with self._runners(files, 1) as runners:
            sitting = Sitting(spec, self.judges, self.pack, runners, tasks)
            if fault := next(filter(None, (sitting.tasks[task].fault for task in tasks)), None):
                raise Fault(fault)
            return all(
                not sitting.tasks[task].excuse and sitting.check(task, check).passes(runners[0])
                for task in grading_order(spec)
                if task in tasks
                for check in spec.tasks[task].checks
            )

    def _barred(self, files: Mapping[str, str]) -> tuple[Mapping[str, Excuse], Mapping[str, str]]:
        """The tasks that use something forbidden, and the files to run."""
        if not self.exercise.spec.forbids:
            return {}, files
        from grader.verdicts.forbidden import rule_on

        barred, left = rule_on(self.exercise, files)
        return barred, left if self._menders else files  # At home nothing could stand in for a callee.

    @contextmanager
    def _runners(self, files: Mapping[str, str], count: int) -> Iterator[list[Runner]]:
        with ExitStack() as stack:
            runners = []
            for lane in range(count):
                sandbox = stack.enter_context(Sandbox(self.exercise, files))
                runners.append(Runner(sandbox, self._menders[lane].mend if self._menders else None))
                stack.callback(runners[-1].stop)
            yield runners

    def _results(self, sitting: Sitting, names: Sequence[str], feedback: bool) -> list[TaskResult]:
        results: dict[str, TaskResult] = {}

        def write(runner: Runner, name: str) -> None:
            runner.restart(sitting.loading_for_feedback(name))
            lost = {} if sitting.tasks[name].fault else sitting.tasks[name].lost
            judge, pack = self.judges[name], self.pack.tasks[name]
            shown = explain(judge, pack, lost, runner if feedback else None, sitting.passed - {name})
            results[name] = task_result(sitting, name, shown)

        in_lanes(sitting.runners, write, names)
        return [results[name] for name in names]
