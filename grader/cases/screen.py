"""Trying inputs on the reference before they become cases, in a spec with `trust_reference`."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from grader.cases.reads import Recorder
from grader.cases.rivals import Rivals
from grader.errors import GraderError
from grader.inputs.reference import CaseArgs, ReferenceRun
from grader.judging.case import Case
from grader.judging.contract import Contract, Forbidden
from grader.judging.judge import Judge
from grader.judging.trusted import Outside, answer_in, expected_for
from grader.sandbox.inside.protocol import Trial
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import COURSE_CODE, SCREENING
from grader.sandbox.trial import run_trial
from grader.sandbox.worker import Runner
from grader.spec.answers import with_answers

# Calls that do not end are slow to meet, and far slower if only the clock can stop them.
_MOST_ENDLESS = 150
_MOST_BREAKDOWNS = 5


class Screen:
    """For one check. A generator that has a parameter `reference` is given this."""

    def __init__(
        self, contract: Contract, runner: Runner, rivals: Rivals, recorder: Recorder, counts_steps: bool
    ) -> None:
        self.examples: list[CaseArgs] = []
        self.outside: dict[bytes, str] = {}
        """By arguments: why they are no part of the task."""
        self._contract = contract
        self._rivals = rivals
        self._runner = runner
        self._recorder = recorder
        self._counts_steps = counts_steps
        self._runs: dict[bytes, ReferenceRun] = {}
        self._last: tuple[CaseArgs, Case, int] | None = None
        self._endless = 0
        self._breakdowns = 0

    @property
    def is_spent(self) -> bool:
        return self._endless >= _MOST_ENDLESS or self._breakdowns >= _MOST_BREAKDOWNS

    def run(self, args: CaseArgs) -> ReferenceRun:
        """Raises ValueError for arguments of the wrong shape."""
        wire = self._contract.wire
        try:
            line = wire.encode(list(self._contract.admit(args)))
        except Forbidden:
            self.outside[wire.encode(list(args))] = "the precondition is broken"
            return ReferenceRun(b"")
        if line not in self._runs:
            with self._recorder.paused():  # The key covers all that a sandbox is given.
                self._runs[line] = self._screened(line)
        return self._runs[line]

    @property
    def mutants(self) -> list[str]:
        return self._rivals.mutants

    def catches(self, mutant: str, args: CaseArgs) -> bool:
        return self._fails(mutant, args) is not False

    def mistakes_failing(self, args: CaseArgs) -> list[str]:
        """One that has to be stopped may only be slow."""
        return [mistake for mistake in self._rivals.mistakes if self._fails(mistake, args)]

    def _fails(self, rival: str, args: CaseArgs) -> bool | None:
        if self._last is None or self._last[0] is not args:  # Many rivals are tried on one input.
            line = self._contract.wire.encode(list(self._contract.admit(args)))
            run = self.run(args)
            self._last = args, Case(line, expected_for(self._contract, line, run.answer)), run.steps
        _, case, steps = self._last
        with self._recorder.paused():
            return self._rivals.fails(rival, case, steps)

    def _screened(self, line: bytes) -> ReferenceRun:
        run = ReferenceRun(b"")
        try:
            run = self._counted(line) if self._counts_steps else self._timed(line)
            if not run.answer:
                self._endless += 1
                raise Outside(f"does not end within {run.steps:,} steps")
            answer_in(self._contract, run.answer)
        except Outside as reason:
            self.outside[line] = f"the reference {reason}"
            return run._replace(answer=b"")
        return run

    def _counted(self, line: bytes) -> ReferenceRun:
        trial = Trial(self._contract.task, self._contract.exercise.spec.limits.steps)
        tried = run_trial(self._runner, trial, line, SCREENING)
        if tried.broke_down:
            self._breakdowns += 1
            raise Outside("does not end (it runs out of time or memory)")
        return ReferenceRun(tried.outcome or b"", tried.lines, tried.steps)

    def _timed(self, line: bytes) -> ReferenceRun:
        outcome = self._runner.call(self._contract.task, line, COURSE_CODE)
        if not isinstance(outcome, bytes):
            self._breakdowns += 1
            raise Outside("does not end (it runs out of time or memory)")
        return ReferenceRun(outcome)


@contextmanager
def screening(contract: Contract, recorder: Recorder, counts_steps: bool) -> Iterator[Screen]:
    exercise = contract.exercise
    cleanup = ExitStack()
    try:
        with recorder.paused():
            runner = Runner(cleanup.enter_context(Sandbox(exercise, with_answers(exercise, []))))
            cleanup.callback(runner.stop)
            runner.load()
        if notes := runner.loading.notes():
            raise GraderError(f"The reference does not load. {notes[0]}")
        if contract.task in runner.loading.found.absent:
            problem = f"{exercise.reference} has no function '{contract.task}'."
            raise exercise.places.error(("tasks", contract.task), problem)
        yield Screen(
            contract, runner, Rivals(Judge(exercise, contract.task), cleanup), recorder, counts_steps
        )
    finally:
        with recorder.paused():
            cleanup.close()
