"""One slip costs once (rule 4). The first task that an edit puts right pays, and the others inherit it."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace

from grader.cases.model import CaseSet
from grader.errors import GraderError
from grader.grading.runs import TaskRun
from grader.grading.slip_search import Correction, SlipSearch
from grader.judging.judge import Judge
from grader.result import exact
from grader.sandbox.loading import Loading
from grader.sandbox.worker import Runner
from grader.source.ownership import Ownership
from grader.spec.load import grading_order
from grader.spec.model import Spec

RunAgain = Callable[[str, TaskRun, Loading], TaskRun]
"""Runs a task's lost checks under a loading, and keeps the better run of each (rule 10)."""


class Slips:
    """For one submission."""

    def __init__(
        self,
        spec: Spec,
        judges: Mapping[str, Judge],
        cases: CaseSet,
        ownership: Ownership,
        runner: Runner,
        run_again: RunAgain,
    ) -> None:
        self.spec = spec
        self.judges = judges
        self.cases = cases
        self.ownership = ownership
        self.runner = runner
        self.run_again = run_again
        self.found: dict[str, Correction] = {}
        """By the task that pays for each."""

    def mark(self, tasks: Mapping[str, TaskRun], as_submitted: Loading) -> dict[str, TaskRun]:
        marked = dict(tasks)
        passed = [name for name, run in tasks.items() if run.status == "passed"]
        failing = [name for name in self._callees_first() if name in tasks and tasks[name].may_have_a_slip]
        waiting = list(failing)
        while waiting:
            name = waiting.pop(0)
            try:
                marked[name] = self._settle(name, tasks[name], as_submitted, passed)
            except GraderError as error:  # Rule 6.
                marked[name] = TaskRun(tasks[name].task, error=str(error))
            if name in self.found:  # A task that had this slip and another may now have only one.
                for other in failing:
                    is_open = marked[other].may_have_a_slip and other not in self.found
                    if is_open and other not in waiting and name in self._reached_by(other, tasks[other]):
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

    def _reached_by(self, name: str, run: TaskRun) -> dict[str, Correction]:
        """The edits so far in what the task runs, less the callees that are corrected anyway."""
        reached = self.ownership.reached(name, spared=[callee.name for callee in run.stand_ins])
        return {payer: each for payer, each in self.found.items() if each.piece in reached}

    def _settle(self, name: str, run: TaskRun, as_submitted: Loading, passed: Collection[str]) -> TaskRun:
        inherited = self._reached_by(name, run)
        if inherited:
            again = self.run_again(name, run, _loading(as_submitted, run, inherited))
            if again.error:
                return again
            if any(check.loading.patches for check in again.checks.values()):
                run = replace(again, inherited_slips={payer: each.slip for payer, each in inherited.items()})
            else:  # They only make it worse.
                inherited = {}
        if not run.may_have_a_slip:
            return run

        loading = _loading(as_submitted, run, inherited)
        earlier = {each.piece: each.edited for each in inherited.values()}
        cases = self.cases.tasks[name]
        search = SlipSearch(self.runner, self.judges[name], cases, run, self.ownership, loading, earlier)
        correction = search.find(sound={piece for task in passed for piece in self.ownership.own[task]})
        if correction is None:
            return run
        self.found[name] = correction
        return replace(run, slip=correction.slip, least=exact(self.spec.slip) * correction.marks)


def _loading(as_submitted: Loading, run: TaskRun, edits: Mapping[str, Correction]) -> Loading:
    patches = tuple(each.patch for each in edits.values())
    return Loading(run.stand_ins, patches, dict(as_submitted.skipped))
