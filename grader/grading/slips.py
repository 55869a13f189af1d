"""One slip costs once (rule 4). The first task that an edit puts right pays, and the others inherit it."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import replace

from grader.cases.model import CaseSet
from grader.errors import GraderError
from grader.grading.runs import TaskRun
from grader.grading.slip_search import Correction, SlipSearch
from grader.judging.judge import Judge
from grader.result import exact
from grader.sandbox.inside.protocol import Callee
from grader.sandbox.loading import Loading
from grader.sandbox.worker import Runner
from grader.source.ownership import Ownership, Piece
from grader.spec.exercise import Exercise
from grader.spec.load import grading_order

RunAgain = Callable[[str, TaskRun, Loading], TaskRun]
"""Runs a task's lost checks under a loading, and keeps the better run of each (rule 10)."""


class Slips:
    """For one submission."""

    def __init__(
        self,
        exercise: Exercise,
        judges: Mapping[str, Judge],
        cases: CaseSet,
        runner: Runner,
        as_submitted: Loading,
        run_again: RunAgain,
    ) -> None:
        self.spec = exercise.spec
        self.judges = judges
        self.cases = cases
        self.ownership = Ownership(exercise.spec, exercise.name, runner.sandbox.files)
        self.as_submitted = as_submitted
        self.runner = runner
        self.run_again = run_again
        self.found: dict[str, Correction] = {}
        """By the task that pays for each."""

    def mark(self, tasks: Mapping[str, TaskRun]) -> dict[str, TaskRun]:
        marked = dict(tasks)
        failing = [name for name in self._callees_first() if name in tasks and tasks[name].lost_a_case]
        waiting = list(failing)
        while waiting:
            name = waiting.pop(0)
            try:
                marked[name] = self._settle(name, tasks[name], self._by_suspicion(name, tasks))
            except GraderError as error:  # Rule 6.
                marked[name] = TaskRun(tasks[name].task, error=str(error))
            if name in self.found:  # An earlier task may have had this slip and another.
                for other in failing:
                    is_open = marked[other].lost_a_case and other not in self.found
                    if is_open and other not in waiting and name in self._edits_for(other, tasks[other]):
                        waiting.append(other)
        return marked

    def _callees_first(self) -> list[str]:
        """Otherwise in the order of grading. A task that is not set pays for nothing."""
        ordered: list[str] = []
        for name in grading_order(self.spec):
            callees = [each for each in grading_order(self.spec) if each in self.ownership.callees(name)]
            callees.sort(key=lambda each: len(self.ownership.callees(each)))
            ordered += [each for each in callees if name not in self.ownership.callees(each)]
            ordered.append(name)
        return [name for name in dict.fromkeys(ordered) if name in self.spec.set_tasks]

    def _by_suspicion(self, name: str, tasks: Mapping[str, TaskRun]) -> list[set[Piece]]:
        """Its statements: those that another failing task shares come first, and a passing one's last."""
        own = set(self.ownership.own[name])
        sound: set[Piece] = set()
        doubted: set[Piece] = set()
        for other, run in tasks.items():
            if run.status == "passed":
                sound.update(own.intersection(self.ownership.own[other]))
            elif other != name and run.lost_a_case:
                doubted.update(own.intersection(self.ownership.own[other]))
        return [doubted - sound, own - doubted - sound, sound]

    def _stand_ins(self, run: TaskRun) -> tuple[Callee, ...]:
        """A callee that an edit has put right needs none."""
        return tuple(callee for callee in run.stand_ins if callee.name not in self.found)

    def _edits_for(self, name: str, run: TaskRun) -> dict[str, Correction]:
        """Those so far in the code that the task runs."""
        reached = self.ownership.reached(name, spared=[callee.name for callee in self._stand_ins(run)])
        return {payer: each for payer, each in self.found.items() if each.piece in reached}

    def _settle(self, name: str, run: TaskRun, groups: list[set[Piece]]) -> TaskRun:
        loading = Loading(run.stand_ins, skipped=dict(self.as_submitted.skipped))
        earlier: dict[Piece, ast.stmt] = {}
        if edits := self._edits_for(name, run):
            patches = tuple(each.patch for each in edits.values())
            patched = replace(loading, callees=self._stand_ins(run), patches=patches)
            again = self.run_again(name, run, patched)
            if again.error:
                return again
            if any(check.loading is patched for check in again.checks.values()):  # Else they make it worse.
                slips = {payer: each.slip for payer, each in edits.items()}
                suspects = tuple(each for each in run.suspects if each not in edits)
                run = replace(again, inherited_slips=slips, suspects=suspects)
                loading = patched
                earlier = {each.piece: each.edited for each in edits.values()}
        if run.suspects or not run.may_have_a_slip:  # An edit might only make up for a suspect.
            return run

        cases = self.cases.tasks[name]
        search = SlipSearch(self.runner, self.judges[name], cases, run, self.ownership, loading, earlier)
        correction = search.find(groups)
        if correction is None:
            return run
        self.found[name] = correction
        return replace(run, slip=correction.slip, least=exact(self.spec.slip) * correction.marks)
