"""One submission's tasks, marked in the order that lets each mistake cost once."""

from collections.abc import Collection, Mapping, Sequence

from msgspec.structs import replace

from grader.cases.pack import Pack
from grader.marks.lanes import in_lanes
from grader.marks.limits import Timing
from grader.marks.task import TaskMarker, ungraded
from grader.result import TaskResult
from grader.sandbox.runner import Runner
from grader.spec.model import Spec
from grader.verdicts.judge import Judge


class Round:
    """Reports the tasks in `names`, and also marks those that they may call, unless they are in `trust`."""

    def __init__(
        self,
        spec: Spec,
        judges: Mapping[str, Judge],
        pack: Pack,
        names: Sequence[str],
        trust: Collection[str],
        feedback: bool,
    ) -> None:
        self.spec, self.judges, self.pack, self.names, self.feedback = spec, judges, pack, names, feedback
        self.timing = Timing(spec.limits, pack.pace)
        needed = {*names, *(each for name in names for each in spec.within_reach(name))} - set(trust)
        self.uses = {
            name: [each for each in spec.used_by(name) if each in needed]
            for name in spec.tasks
            if name in needed
        }
        self.results: dict[str, TaskResult] = {}
        self.hung: set[str] = set()

    def mark(self, runners: Sequence[Runner]) -> list[TaskResult]:
        urgent = sorted(self.uses, key=self._work_behind, reverse=True)
        in_lanes(runners, {name: self.uses[name] for name in urgent}, self._first)
        for name in self.uses:
            failed = self.results[name].status == "failed"
            if failed and self.spec.tasks[name].may_use and runners[0].stand_ins:
                self._reconsider(name, runners[0])
        return [replace(self.results[name], withheld=self.pack.withheld.get(name, 0)) for name in self.names]

    def _work_behind(self, name: str) -> float:
        waiting = (self.pack.tasks[each] for each, uses in self.uses.items() if each == name or name in uses)
        return sum(sum(check.times) for task in waiting for check in task.checks.values())

    def _first(self, name: str, runner: Runner) -> None:
        result, hung = self._run(name, runner, self._failed_uses(name))
        unsure = [each for each in self.uses[name] if self.results[each].status == "ungraded"]
        if unsure and result.status == "failed":
            note = f"It fails, perhaps only through {unsure[0]}, which is ungraded."
            result = ungraded(name, self.spec.tasks[name], note)
        self.results[name] = result
        if hung:
            self.hung.add(name)

    def _reconsider(self, name: str, runner: Runner) -> None:
        """Mark a failed task again, now that the tasks in its `may_use` have been marked.

        One that was itself marked with a stand-in for this task is not replaced, or two functions that
        only call each other would both be paid.
        """
        others = [
            each
            for each in self.spec.within_reach(name)
            if each in self.results and each not in self.uses[name]
            if self.results[each].status == "failed" and name not in self.results[each].replaced
        ]
        if others:
            result, _ = self._run(name, runner, self._failed_uses(name) + others)
            if set(result.replaced) & set(others) and (result.marks or 0) >= (self.results[name].marks or 0):
                self.results[name] = result

    def _failed_uses(self, name: str) -> list[str]:
        return [each for each in self.uses[name] if self.results[each].status in ("failed", "missing")]

    def _run(self, name: str, runner: Runner, failed: list[str]) -> tuple[TaskResult, bool]:
        feedback = self.feedback and name in self.names
        marker = TaskMarker(self.judges[name], self.pack.tasks[name], runner, self.timing, feedback)
        return marker.mark(failed, not self.hung.isdisjoint(failed))
