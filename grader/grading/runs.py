"""How a check, a task and an exercise fared. `record.py` turns these into the result."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from grader.cases.model import CaseSet
from grader.feedback.explain import Explanation
from grader.grading.marks import total
from grader.judging.judge import Failure
from grader.result import Status
from grader.sandbox.inside.protocol import Callee, LeftOut
from grader.sandbox.loading import Loading
from grader.source.presence import NotRunnable
from grader.spec.model import Spec, Task
from grader.submission.concerns import Trouble


@dataclass(frozen=True)
class CheckRun:
    lost: Mapping[int, Failure]
    """The cases that did not pass, by their places in the check."""
    earned: Fraction
    """The share of the check's marks."""
    seconds: Mapping[int, float]
    """For a benchmark, the CPU time of each case."""
    loading: Loading
    """How the submission was loaded: as it was submitted, or with callees corrected."""
    replaced: frozenset[str]
    """The callees for which the reference answered."""


@dataclass(frozen=True)
class Slip:
    """Where one small edit puts a task right (rule 4)."""

    file: str
    line: int
    code: str
    """What stands on that line, as it was submitted."""

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}"


@dataclass(frozen=True)
class TaskRun:
    task: Task
    checks: Mapping[str, CheckRun] = field(default_factory=dict)
    not_runnable: NotRunnable | None = None
    """Why it has no checks, and earns nothing."""
    error: str | None = None
    """Why it has no checks, and no mark: the grader failed."""
    suspects: tuple[str, ...] = ()
    """Its faulty callees, where there was no reference to correct them with."""
    stand_ins: tuple[Callee, ...] = ()
    """Its faulty callees, where there was."""
    slip: Slip | None = None
    least: Fraction = Fraction(0)
    """The marks that it keeps for having no more than that slip."""
    inherited_slips: Mapping[str, Slip] = field(default_factory=dict)
    """Those of other tasks, which were corrected for this one, by the task that paid for each."""

    @property
    def lost_a_case(self) -> bool:
        return any(check.lost for check in self.checks.values())

    @property
    def may_have_a_slip(self) -> bool:
        return any(self.faults(name) for name in self.checks)

    def faults(self, check: str) -> dict[int, Failure]:
        """The lost cases, less the large ones that only took too long: slowness is no slip."""
        lost = self.checks[check].lost
        if not self.task.checks[check].large:
            return dict(lost)
        return {place: each for place, each in lost.items() if not each.aborted}

    @property
    def replaced(self) -> set[str]:
        return {name for check in self.checks.values() for name in check.replaced}

    @property
    def marks(self) -> Fraction | None:
        return None if self.error else max(self.earned_by_checks, self.least)

    @cached_property
    def earned_by_checks(self) -> Fraction:
        """Rule 1: the task's marks are shared among its checks."""
        worth = self.task.worth()
        return sum((worth[name] * check.earned for name, check in self.checks.items()), Fraction(0))

    @property
    def status(self) -> Status:
        if self.error:
            return "ungraded"
        if self.not_runnable:
            return self.not_runnable.status
        if self.lost_a_case:
            return "failed"
        return "inherited" if self.replaced or self.inherited_slips else "passed"

    @cached_property
    def trouble(self) -> Trouble | None:
        """How it failed, if the way in which it was run could be to blame."""
        if self.status not in ("failed", "missing") or (self.not_runnable and self.not_runnable.forbidden):
            return None
        if self.not_runnable and self.not_runnable.is_unloadable:
            return Trouble(refusal=f"the grader gave up on the file. {self.not_runnable.reason}")
        failures = [failure for check in self.checks.values() for failure in check.lost.values()]
        raised = frozenset(each.raised for each in failures if each.raised)
        for failure in failures:
            if failure.lack:
                return Trouble(raised, f"it needs something that is not there in grading. {failure.reason}")
        return Trouble(raised)


@dataclass(frozen=True)
class ExerciseRun:
    tasks: Mapping[str, TaskRun]
    """Those that are reported."""
    explanations: Mapping[str, Mapping[str, Explanation]] = field(default_factory=dict)
    """By task, for each check that lost a case."""
    notes: tuple[str, ...] = ()
    isolation: str = "none"
    cases: CaseSet | None = None
    left_out: tuple[LeftOut, ...] = ()

    def marks(self, spec: Spec) -> Fraction | None:
        return total(spec, [task.marks for task in self.tasks.values()])
