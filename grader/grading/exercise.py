"""How a mark is made. The numbers are those of the rules in docs/grading.md.

`ExerciseGrader.run` is the whole story, and the steps follow it in order:

1. Load the submission, and see which tasks are there to be run.
2. Run every check of those, as it was submitted.
3. Run each check that lost cases once more, with the task's faulty callees corrected.
4. Look for one small edit that puts right each task that still fails.
5. Explain what is still lost. No mark depends on that.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache, cached_property, partial
from typing import Self

from grader.cases.build import case_set
from grader.cases.keys import CheckName
from grader.cases.model import CaseSet
from grader.course import Exercise
from grader.errors import GraderError, UserError
from grader.feedback.explain import Explanation, explain
from grader.grading.check import run_check
from grader.grading.follow_through import better_run, can_answer_in_time, faulty_callees
from grader.grading.lanes import in_lanes
from grader.grading.record import exercise_result
from grader.grading.reference_client import ReferenceClient, ReplyMemo
from grader.grading.runs import CheckRun, ExerciseRun, TaskRun
from grader.judging.contract import allow_deep_answers
from grader.judging.judge import Judge
from grader.result import ExerciseResult
from grader.sandbox.inside.protocol import Callee
from grader.sandbox.loading import Loading
from grader.sandbox.process import Sandbox, weaknesses
from grader.sandbox.scratch import Surroundings
from grader.sandbox.timer import measure_slowdown
from grader.sandbox.worker import Runner
from grader.source.names import Calls
from grader.source.presence import NotRunnable, not_runnable
from grader.spec.load import grading_order
from grader.submission.attempt import Attempt
from grader.submission.concerns import Review


class ExerciseGrader:
    """Marks one exercise of one submission after another. Close it, or use it in a `with`."""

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
        allow_deep_answers()
        self.exercise = exercise
        self.spec = exercise.spec
        self.require_sandbox = require_sandbox
        self.lanes = lanes
        self.judges = {name: Judge(exercise, name) for name in exercise.spec.tasks}
        self._progress = progress
        self._hints = hints
        self._has_reference = exercise.reference.exists()  # A handout has none.
        replies = ReplyMemo()
        self._clients = [ReferenceClient(exercise, replies) for _ in range(lanes)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        for client in self._clients:
            client.close()

    @cached_property
    def cases(self) -> CaseSet:
        return case_set(self.exercise, self._progress, self._hints)

    @property
    def pack(self) -> CaseSet:
        """The earlier name of `cases`."""
        return self.cases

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
        """The result of `run`. `file` and `notes` go into it as they are."""
        run = self.run(files, only=only, trust=trust, feedback=feedback)
        attempt = Attempt(self.exercise.name, file, dict(files), tuple(notes))
        return exercise_result(self.spec, self.judges, run, attempt, Review())

    def run(
        self,
        files: Mapping[str, str],
        *,
        around: Surroundings | None = None,
        only: Collection[str] = (),
        trust: Collection[str] = (),
        feedback: bool = True,
    ) -> ExerciseRun:
        """`files` holds `NAME.py` and the student's other modules. `only` narrows the tasks reported.

        Tasks in `trust` are taken to pass, and are neither run nor reported.
        Without `feedback` the marks are the same, but failures are not shrunk and get no hints.
        """
        reported = [name for name in self.spec.set_tasks if name not in trust]
        if only:
            reported = [name for name in reported if name in only]
        calls = Calls(files, self.exercise.name, list(self.spec.tasks))
        try:
            forbidden, files = self._apply_forbid(files)
            needed = [name for name in self._with_callees(reported, calls, files) if name not in trust]
            with self._runners(files, self.lanes, around) as runners:
                isolation = self._isolation(runners[0])
                loading = Loading()
                present = self._load(runners[0], loading, needed, forbidden)
                submitted = self._run_as_submitted(runners, loading, present)
                marked = self._follow_through(runners, submitted, calls)
                marked = self._allow_for_slips(runners, loading, marked)

                tasks = {name: marked[name] for name in reported}
                passed = {name for name, run in submitted.items() if run.status == "passed"}
                explanations = self._explain(runners, tasks, passed.union(trust), feedback)
                notes = tuple(loading.notes())
                left_out = tuple(loading.left_out())
                return ExerciseRun(tasks, explanations, notes, isolation, self.cases, left_out)
        except GraderError as error:  # Rule 6.
            return ExerciseRun({name: TaskRun(self.spec.tasks[name], error=str(error)) for name in reported})

    # Step 1: what is there to be run.

    def _apply_forbid(self, files: Mapping[str, str]) -> tuple[Mapping[str, NotRunnable], Mapping[str, str]]:
        """The tasks that use something forbidden, and the files to run."""
        if not self.spec.forbids:
            return {}, files
        from grader.source.forbid import rule_on

        ruling = rule_on(self.exercise, files)
        # Without the reference, nothing could stand in for a callee that was taken out.
        return ruling.breaches, ruling.files if self._has_reference else files

    def _with_callees(self, tasks: Collection[str], calls: Calls, files: Mapping[str, str]) -> list[str]:
        """The tasks, and the others on which their marks may depend."""
        needed = set(tasks)
        if self.spec.slip and not needed.issuperset(self.spec.set_tasks):
            from grader.source.ownership import Ownership

            needed.update(Ownership(self.spec, self.exercise.name, files).sharers(tasks))
        if self.spec.follow_calls and len(needed) < len(self.spec.tasks):
            for name in list(needed):
                needed.update(calls.of(name))
        for name in list(needed):
            needed.update(self.spec.used_by(name))
        return [name for name in self.spec.tasks if name in needed]

    @contextmanager
    def _runners(
        self, files: Mapping[str, str], count: int, around: Surroundings | None = None
    ) -> Iterator[list[Runner]]:
        """The sandboxes start before the cases are read, so that their interpreters come up meanwhile."""
        slowdown = cache(lambda: measure_slowdown(self.cases.pace))
        with ExitStack() as stack:
            runners = []
            for client in self._clients[:count]:
                sandbox = stack.enter_context(Sandbox(self.exercise, files, around))
                runner = Runner(sandbox, client.reply, slowdown)
                stack.callback(runner.stop)
                runners.append(runner)
            _ = self.cases
            yield runners

    def _isolation(self, runner: Runner) -> str:
        isolation = runner.sandbox.isolation()
        weakness = weaknesses(isolation)
        if weakness and self.require_sandbox:
            raise UserError(f"--require-sandbox: nothing was graded. {weakness}")
        return isolation

    def _load(
        self, runner: Runner, loading: Loading, tasks: Sequence[str], forbidden: Mapping[str, NotRunnable]
    ) -> dict[str, TaskRun]:
        """Each task with no checks run yet, or with the reason why none will be."""
        runner.restart(loading)
        runner.load()
        reasons = not_runnable(self.spec, runner.sandbox.files, loading) | dict(forbidden)
        return {
            name: TaskRun(
                self.spec.tasks[name], not_runnable=reasons.get(name), error=self.cases.tasks[name].error
            )
            for name in tasks
        }

    # Step 2: every check, as it was submitted.

    def _run_as_submitted(
        self, runners: Sequence[Runner], loading: Loading, tasks: Mapping[str, TaskRun]
    ) -> dict[str, TaskRun]:
        wanted = {
            name: run.task.checks for name, run in tasks.items() if not run.error and not run.not_runnable
        }
        return dict(tasks) | self._run_checks(runners, loading, wanted)

    def _run_checks(
        self, runners: Sequence[Runner], loading: Loading, wanted: Mapping[str, Collection[str]]
    ) -> dict[str, TaskRun]:
        """`wanted` names checks, by task. If the grader fails in one, its task has no mark (rule 6)."""
        runs: dict[CheckName, CheckRun] = {}
        errors: dict[str, str] = {}

        def run(runner: Runner, job: CheckName) -> None:
            task, check = job
            try:
                runs[job] = self._run_check(runner, loading, task, check)
            except GraderError as error:
                errors[task] = str(error)

        jobs = [(task, check) for task in wanted for check in wanted[task]]
        jobs.sort(key=self._reference_seconds, reverse=True)  # So that the lanes end together.
        in_lanes(runners, run, jobs)
        found = {}
        for name, checks in wanted.items():
            if name in errors:
                found[name] = TaskRun(self.spec.tasks[name], error=errors[name])
            else:
                found[name] = TaskRun(self.spec.tasks[name], {check: runs[name, check] for check in checks})
        return found

    def _run_check(self, runner: Runner, loading: Loading, task: str, name: str) -> CheckRun:
        check = self.spec.tasks[task].checks[name]
        return run_check(runner, loading, self.judges[task], check, self.cases.tasks[task].checks[name])

    def _reference_seconds(self, job: CheckName) -> float:
        task, check = job
        return sum(self.cases.tasks[task].checks[check].times)

    # Step 3: follow-through.

    def _follow_through(
        self, runners: Sequence[Runner], submitted: Mapping[str, TaskRun], calls: Calls
    ) -> dict[str, TaskRun]:
        """Each task is settled after those that it uses."""
        marked = dict(submitted)
        for name in grading_order(self.spec):
            if name not in submitted or not submitted[name].lost_a_case:
                continue
            callees = faulty_callees(self.spec, name, submitted, marked, calls)
            if callees and self._has_reference:
                marked[name] = self._run_with_stand_ins(runners, name, submitted[name], callees)
            elif callees:
                marked[name] = replace(submitted[name], suspects=tuple(callees))
            ungraded = [used for used in self.spec.used_by(name) if used in marked and marked[used].error]
            if ungraded and marked[name].lost_a_case:  # Rule 6: nobody knows whose failure it is.
                error = f"It fails, perhaps only through {ungraded[0]}, which is ungraded."
                marked[name] = TaskRun(self.spec.tasks[name], error=error)
        return marked

    def _run_with_stand_ins(
        self, runners: Sequence[Runner], task: str, submitted: TaskRun, callees: Mapping[str, TaskRun]
    ) -> TaskRun:
        stand_ins = tuple(
            Callee(name, self.judges[name].contract.arity, can_answer_in_time(run))
            for name, run in callees.items()
        )
        submitted = replace(submitted, stand_ins=stand_ins)
        marked = self._run_corrected(runners, task, submitted, Loading(stand_ins))
        return marked if marked.error or marked.replaced else submitted  # Else no callee was to blame.

    def _run_corrected(self, runners: Sequence[Runner], task: str, run: TaskRun, loading: Loading) -> TaskRun:
        """Rule 10: each check that lost cases runs once more, whole, and the better run counts."""
        lost = [name for name, check in run.checks.items() if check.lost]
        corrected = self._run_checks(runners, loading, {task: lost})[task]
        if corrected.error:
            return corrected
        checks = dict(run.checks)
        for name in lost:
            checks[name] = better_run(self.spec, run.checks[name], corrected.checks[name])
        return replace(run, checks=checks)

    # Step 4: slips (rule 4).

    def _allow_for_slips(
        self, runners: Sequence[Runner], loading: Loading, tasks: Mapping[str, TaskRun]
    ) -> dict[str, TaskRun]:
        if not self.spec.slip or not any(run.may_have_a_slip for run in tasks.values()):
            return dict(tasks)
        from grader.grading.slips import Slips

        run_again = partial(self._run_corrected, runners)
        return Slips(self.exercise, self.judges, self.cases, runners[0], loading, run_again).mark(tasks)

    # Step 5: feedback.

    def _explain(
        self, runners: Sequence[Runner], tasks: Mapping[str, TaskRun], passed: set[str], feedback: bool
    ) -> dict[str, dict[str, Explanation]]:
        """A failure is looked into with the submission loaded as it was when that failure happened."""

        def explain_task(runner: Runner, task: str) -> dict[str, Explanation]:
            checks = tasks[task].checks
            explanations: dict[str, Explanation] = {}
            for loading in dict.fromkeys(check.loading for check in checks.values() if check.lost):
                lost = {
                    name: check.lost if check.loading is loading else {} for name, check in checks.items()
                }
                runner.restart(loading)
                explanations |= explain(
                    self.judges[task], self.cases.tasks[task], lost, runner if feedback else None, passed
                )
            return explanations

        return in_lanes(runners, explain_task, [name for name, run in tasks.items() if run.lost_a_case])

    def passes(self, files: Mapping[str, str], tasks: Collection[str]) -> bool:
        """Steps 1 and 2 alone, up to the first check that loses a case. Raises GraderError."""
        with self._runners(files, 1) as [runner]:
            loading = Loading()
            in_order = [name for name in grading_order(self.spec) if name in tasks]
            for name, run in self._load(runner, loading, in_order, {}).items():
                if run.error:
                    raise GraderError(run.error)
                if run.not_runnable:
                    return False
                if any(self._run_check(runner, loading, name, check).lost for check in run.task.checks):
                    return False
        return True
