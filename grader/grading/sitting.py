"""One submission's go at an exercise: every check as it was submitted, and then follow-through."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import chain

from grader.cases.pack import Pack
from grader.errors import Fault
from grader.grading.check import CheckRun, LostCases
from grader.grading.follow_through import Callee, follow_through, mending_of
from grader.grading.lanes import in_lanes
from grader.marks import credit
from grader.result import exact
from grader.sandbox.clock import slowdown
from grader.sandbox.inside.protocol import Mending
from grader.sandbox.loading import Loading
from grader.sandbox.runner import Runner
from grader.spec.load import grading_order
from grader.spec.model import Spec
from grader.verdicts.judge import Judge
from grader.verdicts.presence import Excuse, excuse


@dataclass
class TaskRun:
    """How a task has fared."""

    fault: str | None
    """Why the grader cannot mark it."""
    excuse: Excuse | None
    """Why it cannot be run."""
    own: dict[str, LostCases] = field(default_factory=dict)
    """By check, as it was submitted."""
    lost: dict[str, LostCases] = field(default_factory=dict)
    """By check, after follow-through."""
    callees: list[Callee] = field(default_factory=list)
    replaced: set[str] = field(default_factory=set)
    times: dict[str, dict[int, float]] = field(default_factory=dict)
    """By benchmark and case."""

    @property
    def faulty(self) -> bool:
        return bool(self.excuse or any(self.lost.values()))


def _hangs(lost: Mapping[str, LostCases]) -> bool:
    return any(failure.cut_off and failure.reached for check in lost.values() for failure in check.values())


class Sitting:
    """Runs the tasks in `names` and those that they may call. Those in `trust` are taken to pass."""

    def __init__(
        self,
        spec: Spec,
        judges: Mapping[str, Judge],
        pack: Pack,
        runners: Sequence[Runner],
        names: Collection[str],
        trust: Collection[str] = (),
        barred: Mapping[str, Excuse] = {},
    ) -> None:
        self.spec, self.judges, self.pack, self.runners = spec, judges, pack, runners
        self._trust = trust
        self.mends = runners[0].mend is not None
        self.slowdown = cache(lambda: slowdown(pack.pace))
        runners[0].load()
        self.loading = runners[0].loading
        for runner in runners:
            runner.loading = self.loading
        self._loadings: dict[Mending, Loading] = {}
        self.calls = self.loading.found.calls if spec.follow_calls and self.mends else {}
        called = {each for name in names for each in (name, *self.calls.get(name, ()))} & spec.tasks.keys()
        needed = called.union(*map(spec.used_by, called)) - set(trust)
        self.tasks = {
            name: TaskRun(pack.tasks[name].fault, barred.get(name) or excuse(spec, name, self.loading))
            for name in spec.tasks
            if name in needed
        }

    def run(self) -> None:
        self._each_check(self._as_submitted)
        self._each_check(self._mended)
        for name in filter(self.tasks.__contains__, grading_order(self.spec)):
            unsure = [each for each in self._uses(name) if self.tasks[each].fault]
            if unsure and any(self.tasks[name].lost.values()):
                self.tasks[name].fault = f"It fails, perhaps only through {unsure[0]}, which is ungraded."

    def earned(self, task: str, lost: Mapping[str, LostCases]) -> dict[str, Fraction]:
        return credit.earned(self.spec, task, self.pack.tasks[task], {c: lost[c].values() for c in lost})

    def check(self, task: str, name: str) -> CheckRun:
        check, pack = self.spec.tasks[task].checks[name], self.pack.tasks[task].checks[name]
        return CheckRun(
            self.judges[task], check, pack, self.slowdown, self.tasks[task].times.setdefault(name, {})
        )

    @property
    def passed(self) -> set[str]:
        """The tasks that lost no case as they were submitted, and those that are taken to pass."""
        doubted = {name for name, run in self.tasks.items() if run.fault or any(run.own.values())}
        return {name for name, run in self.tasks.items() if not run.excuse} - doubted | set(self._trust)

    def loading_for_feedback(self, task: str) -> Loading:
        run = self.tasks[task]
        return self._loading(mending_of(run.callees, False)) if run.replaced else self.loading

    def _as_submitted(self, runner: Runner, task: str, check: str) -> None:
        run = self.tasks[task]
        # A faulty callee may keep it from ending. Follow-through takes up what is cut off.
        faulty = any(self.tasks[name].faulty and self._can_mend(name) for name in self._uses(task))
        taken_up = faulty and self.mends and self.spec.follow_through == 1
        run.own[check] = run.lost[check] = self.check(task, check).as_submitted(runner, not taken_up)

    def _mended(self, runner: Runner, task: str, check: str) -> None:
        def rerun(
            places: Sequence[int], mending: Mending, patient: bool
        ) -> tuple[LostCases, dict[str, bool]]:
            runner.restart(self._loading(mending))
            return self.check(task, check).lost(runner, places, patient), runner.asked

        run = self.tasks[task]
        if run.own[check]:
            run.callees = callees = self._faulty_callees(task)
            if callees and self.mends:
                run.lost[check], replaced = follow_through(run.own[check], callees, rerun)
                run.replaced.update(replaced)

    def _faulty_callees(self, task: str) -> list[Callee]:
        """A callee in `uses` is always mended, and any other if it earned half its marks as submitted."""
        uses = self._uses(task)
        return [
            Callee(name, self.judges[name].contract.arity, bool(run.excuse), _hangs(lost))
            for name, run in self.tasks.items()
            if name in uses or (name in self.calls.get(task, ()) and self._earned_half(name))
            for lost in [run.lost if name in uses else run.own]  # The others may not have been mended yet.
            if self._can_mend(name) and (run.excuse or any(lost.values()))
        ]

    def _can_mend(self, task: str) -> bool:
        """An object's state is in the student's process, where no correct one can take over."""
        return not (self.tasks[task].fault or self.spec.tasks[task].is_class)

    def _earned_half(self, task: str) -> bool:
        own = self.tasks[task].own
        return (
            bool(own)
            and not self.tasks[task].fault
            and 2 * sum(self.earned(task, own).values()) >= exact(self.spec.tasks[task].marks)
        )

    def _uses(self, task: str) -> list[str]:
        return [name for name in self.spec.used_by(task) if name in self.tasks]

    def _loading(self, mending: Mending) -> Loading:
        return self._loadings.setdefault(mending, self.loading.mended(mending))

    def _each_check(self, work: Callable[[Runner, str, str], None]) -> None:
        """Each after the checks of the tasks that its own uses, and otherwise the longest first."""

        def guarded(runner: Runner, job: tuple[str, str]) -> None:
            try:
                work(runner, *job)
            except Fault as fault:
                self.tasks[job[0]].fault = str(fault)

        runnable = [name for name, run in self.tasks.items() if not (run.fault or run.excuse)]
        jobs = {name: [(name, check) for check in self.spec.tasks[name].checks] for name in runnable}
        before = {name: [job for each in self._uses(name) for job in jobs.get(each, ())] for name in jobs}
        order = sorted(
            chain(*jobs.values()), key=lambda job: (len(before[job[0]]), -sum(self.check(*job).pack.times))
        )
        in_lanes(self.runners, guarded, order, lambda job: before[job[0]])
