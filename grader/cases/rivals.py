"""Wrong versions of a task, for generators that look for inputs on which those fail."""

from contextlib import ExitStack
from functools import cached_property

from grader.course import read_source
from grader.judging.case import Case
from grader.judging.judge import Judge
from grader.sandbox.inside.protocol import Trial
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import SCREENING
from grader.sandbox.trial import run_trial
from grader.sandbox.worker import Runner
from grader.source.mutants import mutants
from grader.source.names import tasks_running
from grader.spec.answers import function_name, known_answers, support_files, with_answers

_MOST_MUTANTS = 200
_LEAST_STEPS = 2000
_TIMES_THE_STEPS = 20
_MOST_BREAKDOWNS = 5


class Rivals:
    """Each is named as a worker is told to call it. Their sandbox starts on first use."""

    def __init__(self, judge: Judge, cleanup: ExitStack) -> None:
        self._judge = judge
        self._exercise = judge.exercise
        self._cleanup = cleanup
        self._imported: set[str] = set()
        self._breakdowns = 0

    @cached_property
    def mistakes(self) -> list[str]:
        known = [each for each in known_answers(self._exercise, "mistakes") if each.label.kind == "mistake"]
        return [function_name(self._exercise, each) for each in known if each.task == self._judge.task]

    @property
    def mutants(self) -> list[str]:
        return [f"{module}:{self._judge.task}" for module in self._mutant_sources]

    def fails(self, rival: str, case: Case, reference_steps: int) -> bool | None:
        """None if it was still running when it was stopped."""
        if self._breakdowns >= _MOST_BREAKDOWNS:
            return None
        steps = _LEAST_STEPS + _TIMES_THE_STEPS * reference_steps
        if rival not in self._imported:  # Its module's own steps count in its first call.
            steps += self._exercise.spec.limits.steps
            self._imported.add(rival)
        tried = run_trial(self._runner, Trial(rival, steps), case.args, SCREENING)
        if tried.broke_down:
            self._breakdowns += 1
            self._imported.clear()
        if tried.outcome is None:
            return None
        return self._judge.verdict(case, tried.outcome) is not None

    @cached_property
    def _mutant_sources(self) -> dict[str, str]:
        """By module. One that only weakens a precondition is right on every case."""
        source = read_source(self._exercise.reference)
        task = self._judge.task
        running = tasks_running(self._exercise, source)
        own = [each for each in mutants(source, "") if task in running[each.function]]
        own = [each for each in own if not each.is_in_precondition([self._exercise.spec.tasks[task]])]
        own.sort(key=lambda mutant: mutant.function != task)
        return {f"_mutant{number}": each.source for number, each in enumerate(own[:_MOST_MUTANTS])}

    @cached_property
    def _runner(self) -> Runner:
        files = support_files(self._exercise, "mistakes") | with_answers(self._exercise, [])
        files |= {f"{module}.py": source for module, source in self._mutant_sources.items()}
        runner = Runner(self._cleanup.enter_context(Sandbox(self._exercise, files)))
        self._cleanup.callback(runner.stop)
        return runner
