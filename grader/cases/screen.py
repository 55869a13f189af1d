"""Trying inputs on the reference before they become cases, in a spec with `trust_reference`."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from grader.cases.reads import Recorder
from grader.errors import GraderError
from grader.inputs.reference import ReferenceRun
from grader.judging.case import Case
from grader.judging.contract import Contract, Forbidden
from grader.judging.judge import Judge
from grader.judging.trusted import Outside, answer_in, expected_for
from grader.sandbox.inside.protocol import Trial
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import COURSE_CODE, SCREENING
from grader.sandbox.trial import run_trial
from grader.sandbox.worker import Runner
from grader.spec.answers import KnownAnswer, function_name, known_answers, support_files, with_answers

# Calls that do not end are slow to meet, and far slower if only the clock can stop them.
_MOST_ENDLESS = 150
_MOST_BREAKDOWNS = 5


class Screen:
    """For one check. A generator that has a parameter `reference` is given this."""

    def __init__(self, contract: Contract, runner: Runner, recorder: Recorder, counts_steps: bool) -> None:
        self.examples: list[tuple[Any, ...]] = []
        self.outside: dict[bytes, str] = {}
        """By arguments: why they are no part of the task."""
        self._contract = contract
        self._judge = Judge(contract.exercise, contract.task)
        self._runner = runner
        self._recorder = recorder
        self._counts_steps = counts_steps
        self._runs: dict[bytes, ReferenceRun] = {}
        self._endless = 0
        self._breakdowns = 0

    @property
    def is_spent(self) -> bool:
        return self._endless >= _MOST_ENDLESS or self._breakdowns >= _MOST_BREAKDOWNS

    def run(self, args: tuple[Any, ...]) -> ReferenceRun:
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

    def mistakes_failing(self, args: tuple[Any, ...]) -> list[str]:
        contract = self._contract
        line = contract.wire.encode(list(contract.admit(args)))
        case = Case(line, expected_for(contract, line, self.run(args).answer))
        return [each.name for each in self._mistakes if self._fails(each, case)]

    @cached_property
    def _mistakes(self) -> list[KnownAnswer]:
        known = known_answers(self._contract.exercise, "mistakes")
        return [each for each in known if each.task == self._contract.task and each.label.kind == "mistake"]

    def _fails(self, mistake: KnownAnswer, case: Case) -> bool:
        """One that is still running when its steps are used up may only be slow."""
        exercise = self._contract.exercise
        trial = Trial(function_name(exercise, mistake), exercise.spec.limits.steps)
        with self._recorder.paused():
            tried = run_trial(self._runner, trial, case.args, SCREENING)
        if tried.broke_down:
            self._breakdowns += 1
        elif tried.outcome is None:
            self._endless += 1
        return tried.outcome is not None and self._judge.verdict(case, tried.outcome) is not None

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
    with recorder.paused():
        sandbox = Sandbox(exercise, support_files(exercise, "mistakes") | with_answers(exercise, []))
    runner = Runner(sandbox)
    try:
        with recorder.paused():
            runner.load()
        if notes := runner.loading.notes():
            raise GraderError(f"The reference does not load. {notes[0]}")
        if contract.task in runner.loading.found.absent:
            problem = f"{exercise.reference} has no function '{contract.task}'."
            raise exercise.places.error(("tasks", contract.task), problem)
        yield Screen(contract, runner, recorder, counts_steps)
    finally:
        with recorder.paused():
            runner.stop()
            sandbox.close()
