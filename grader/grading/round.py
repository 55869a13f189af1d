"""One submission's tasks, marked in the order that lets each mistake cost once."""

from collections.abc import Collection, Mapping, Sequence

from msgspec.structs import replace

from grader.cases.pack import Pack
from grader.grading.lanes import in_lanes
from grader.grading.task import Marking, TaskMarker, ungraded
from grader.marks.limits import Timing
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
        runners: Sequence[Runner],
        names: Sequence[str],
        trust: Collection[str],
        feedback: bool,
    ) -> None:
        self.spec, self.judges, self.pack, self.runners = spec, judges, pack, runners
        self.names, self.feedback = names, feedback
        self.timing = Timing(spec.limits, pack.pace)
        self.calls = runners[0].found.calls if spec.follow_calls and runners[0].stand_ins else {}
        called = {each for name in names for each in (name, *self.calls.get(name, ()))} & spec.tasks.keys()
        needed = called.union(*map(spec.used_by, called)) - set(trust)
        self.uses = {
            name: [each for each in spec.used_by(name) if each in needed]
            for name in spec.tasks
            if name in needed
        }
        self.marked: dict[str, Marking] = {}

    def mark(self) -> list[TaskResult]:
        urgent = sorted(self.uses, key=self._work_behind, reverse=True)
        in_lanes(self.runners, {name: self.uses[name] for name in urgent}, self._first)
        for name in self.uses:
            if self.marked[name].result.status == "failed":
                self._reconsider(name)
        withheld = self.pack.withheld
        return [replace(self.marked[name].result, withheld=withheld.get(name, 0)) for name in self.names]

    def _work_behind(self, name: str) -> float:
        waiting = (self.pack.tasks[each] for each, uses in self.uses.items() if each == name or name in uses)
        return sum(sum(check.times) for task in waiting for check in task.checks.values())

    def _first(self, name: str, runner: Runner) -> None:
        marking = self._run(name, runner)
        unsure = [each for each in self.uses[name] if self.marked[each].result.status == "ungraded"]
        if unsure and marking.result.status == "failed":
            note = f"It fails, perhaps only through {unsure[0]}, which is ungraded."
            marking = Marking(ungraded(name, self.spec.tasks[name], note))
        self.marked[name] = marking

    def _reconsider(self, name: str) -> None:
        """Mark a failed task again if it calls other failed tasks that its `uses` did not foresee."""
        unforeseen = [
            each
            for each in self.marked
            if each in self.calls.get(name, ())
            and each not in self.uses[name]
            and self._is_blamed(each, name)
        ]
        if unforeseen:
            old, new = self.marked[name].result, self._run(name, self.runners[0], unforeseen)
            if set(new.result.replaced) & set(unforeseen) and (new.result.marks or 0) >= (old.marks or 0):
                self.marked[name] = new

    def _is_blamed(self, task: str, caller: str) -> bool:
        """Whether the task has a mistake of its own, and does not pass the work back to its caller."""
        result = self.marked[task].result
        leans_back = caller in (*result.replaced, *self.calls.get(task, ()))
        return result.status == "failed" and not leans_back

    def _run(self, name: str, runner: Runner, unforeseen: Collection[str] = ()) -> Marking:
        failed = {
            each: self.marked[each]
            for each in self.spec.tasks
            if each in self.uses[name] or each in unforeseen
            if self.marked[each].result.status in ("failed", "missing")
        }
        feedback = self.feedback and name in self.names
        return TaskMarker(self.judges[name], self.pack.tasks[name], runner, self.timing, feedback).mark(
            failed
        )
