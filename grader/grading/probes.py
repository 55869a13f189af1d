"""The few cases on which each edit is tried first, under a limit of steps, and the budget that they use up.

The budget counts edits and steps, never seconds, so a search ends in the same place on any machine.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from grader.cases.model import LONGEST_TRIED, TaskCases
from grader.errors import GraderError
from grader.grading.runs import TaskRun
from grader.judging.case import Case
from grader.judging.judge import Judge
from grader.sandbox.inside.protocol import Patch, StatementPlace, Trial
from grader.sandbox.timer import TimeLimit, check_limit
from grader.sandbox.trial import Tried, run_trial
from grader.sandbox.worker import Runner

MOST_EDITS = 6000
MOST_STEPS = 20_000_000
# What other work costs, as steps.
_PER_NODE_COMPILED = 5
_PER_WHOLE_RUN = MOST_STEPS // 60
_PER_OVERRUN = MOST_STEPS // 6

# A call may take the first number of steps, and so many times those of the reference and of the work itself.
_STEPS_FOR_ANY = 1500
_TIMES_THE_REFERENCE = 20
_TIMES_ITS_OWN = 5
_MOST_FOR_A_CALL = MOST_STEPS // 40
_MOST_IF_SMALL = 30_000

_FAILING_PER_CHECK = 3
_OTHERS_PER_CHECK = 4

Lines = frozenset[tuple[str, int]]
"""Those that a call ran, each as a file and a number."""


@dataclass
class SearchBudget:
    edits: int = MOST_EDITS
    steps: int = MOST_STEPS

    @property
    def is_spent(self) -> bool:
        return self.edits <= 0 or self.steps <= 0

    def pay_for_edit(self, nodes: int) -> None:
        self.edits -= 1
        self.steps -= _PER_NODE_COMPILED * nodes

    def pay_for_whole_run(self) -> None:
        self.steps -= _PER_WHOLE_RUN

    def pay_for_overrun(self) -> None:
        """Edited code ran out of time or memory, or failed only on a large case, which is as slow."""
        self.steps -= _PER_OVERRUN


class Probe(NamedTuple):
    case: Case
    steps: int
    limit: TimeLimit
    must_end: bool
    """Whether running out of steps rules an edit out. On a bigger case, right work may merely be slow."""

    @property
    def is_small(self) -> bool:
        return self.steps <= _MOST_IF_SMALL

    def allowing(self, more: int) -> "Probe":
        if self.steps + more > _MOST_FOR_A_CALL:
            return self._replace(steps=_MOST_FOR_A_CALL, must_end=False)
        return self._replace(steps=self.steps + more)


class Probes:
    """For one failing task. The one that stopped the last edit comes first, but small ones before others."""

    def __init__(
        self,
        runner: Runner,
        judge: Judge,
        cases: TaskCases,
        run: TaskRun,
        statements: tuple[StatementPlace, ...],
        budget: SearchBudget,
    ) -> None:
        """`statements` are the top-level ones that the task relies on."""
        self.runner = runner
        self.judge = judge
        self.cases = cases
        self.run = run
        self.statements = statements
        self.budget = budget
        self._probes: list[Probe] = []

    def choose(self) -> tuple[list[Lines], list[Lines]]:
        """Runs the work as it stands. Gives the lines that each failing probe ran, and each passing one."""
        lost = {each.case.args: each for name in self.run.checks for each in self.run.faults(name).values()}
        failing: list[Lines] = []
        passing: list[Lines] = []
        for probe in sorted(self._sample(), key=lambda each: each.steps):
            failure = lost.get(probe.case.args)
            if self.budget.steps <= MOST_STEPS // 2:
                break
            if not probe.is_small and (failing or not failure):
                continue
            if failure and failure.aborted:
                tried = self._call(probe, None)
            else:  # It is known to end, so it can show what the student's method takes.
                tried = self._call(probe._replace(steps=_MOST_FOR_A_CALL), None)
                probe = probe.allowing(_TIMES_ITS_OWN * tried.steps)
            if self._is_right(probe, tried):
                self._probes.append(probe)
                passing.append(tried.lines)
            elif failure and not tried.broke_down and self._rules_out(probe, tried):
                self._probes.insert(len(failing), probe)
                failing.append(tried.lines)
        self._probes.sort(key=lambda each: not each.is_small)
        return failing, passing

    def let_through(self, patch: Patch) -> bool:
        for probe in self._probes:
            if self._rules_out(probe, self._call(probe, patch)):
                self._probes.remove(probe)
                self._put_first(probe)
                return False
        return True

    def add(self, check: str, place: int, timed_out: bool) -> None:
        """A case that stopped an edit which the others let through."""
        if len(self.cases.checks[check].cases[place].args) <= LONGEST_TRIED:
            self._put_first(self._probe(check, place, timed_out))

    def _put_first(self, probe: Probe) -> None:
        self._probes.insert(0, probe)
        self._probes.sort(key=lambda each: not each.is_small)

    def _sample(self) -> Iterator[Probe]:
        """From each check, the smallest cases that were lost, and a few from all through it."""
        for name in self.run.checks:
            cases = self.cases.checks[name].cases
            faults = self.run.faults(name)
            places = sorted(faults)[:_FAILING_PER_CHECK]
            places += [len(cases) * step // _OTHERS_PER_CHECK for step in range(_OTHERS_PER_CHECK)]
            for place in dict.fromkeys(places):
                if len(cases[place].args) <= LONGEST_TRIED:
                    yield self._probe(name, place, place in faults and faults[place].aborted)

    def _probe(self, name: str, place: int, timed_out: bool) -> Probe:
        cases = self.cases.checks[name]
        case = cases.cases[place]
        check = self.run.task.checks[name]
        # The square allows for a loop within a loop, where the reference calls a library.
        steps = _STEPS_FOR_ANY + _TIMES_THE_REFERENCE * cases.steps_near(place) + len(case.args) ** 2
        limits = self.judge.exercise.spec.limits
        limit = check_limit(limits, check, len(cases.cases), sum(cases.times), self.runner.slowdown)
        must_end = steps <= _MOST_IF_SMALL or (timed_out and not check.large)
        return Probe(case, min(steps, _MOST_FOR_A_CALL), limit, must_end)

    def _call(self, probe: Probe, patch: Patch | None) -> Tried:
        trial = Trial(self.judge.task, probe.steps, self.statements, patch)
        tried = run_trial(self.runner, trial, probe.case.args, probe.limit)
        self.budget.steps -= tried.steps + len(probe.case.args) + len(tried.outcome or b"")
        if tried.broke_down:
            self.budget.pay_for_overrun()
        return tried

    def _rules_out(self, probe: Probe, tried: Tried) -> bool:
        if tried.outcome is None:
            return probe.must_end or tried.broke_down
        return not self._is_right(probe, tried)

    def _is_right(self, probe: Probe, tried: Tried) -> bool:
        try:
            return tried.outcome is not None and self.judge.verdict(probe.case, tried.outcome) is None
        except GraderError:  # An answer that upsets the contract does not pass.
            return False
