"""Marking one task: its checks, its follow-through run and its feedback."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

from grader.cases.pack import Case, TaskPack, batches
from grader.errors import Fault, suggest
from grader.feedback.hints import hint_for
from grader.feedback.shrink import Shrinker
from grader.marks.limits import Timing
from grader.result import NOT_ATTEMPTED, CheckResult, Status, TaskResult, exact, no_function
from grader.sandbox.runner import Allowance, Outcome, Runner
from grader.spec.model import Task
from grader.text import listed, printable
from grader.verdicts.judge import Failure, Judge

Failed = dict[str, tuple[Failure, list[bytes]]]
"""By check: its first failure, and the cases that the worker had answered by then."""
_CUT_SHORT = "It was stopped early, because it had already run out of memory in another check."
_SAMPLE_BYTES = 1000
_FRESH_STARTS = 20


class Marking(NamedTuple):
    """A task's result, and what the tasks that call it need to know."""

    result: TaskResult
    hung: bool = False
    samples: Sequence[bytes] = ()
    """Some cases that it answered in the right form."""


def ungraded(name: str, task: Task, note: str) -> TaskResult:
    return TaskResult(
        name=name,
        status="ungraded",
        score=None,
        max=task.marks,
        exact=None,
        bonus=task.bonus,
        note=printable(note),
    )


def _is_sample(case: Case, outcome: Outcome) -> bool:
    return (
        isinstance(outcome, bytes) and outcome[:1] == b"a" and len(outcome) + len(case.args) < _SAMPLE_BYTES
    )


def _hung(failed: Failed) -> bool:
    return any(failure.symptom in ("time", "memory") for failure, _ in failed.values())


@dataclass
class TaskMarker:
    judge: Judge
    pack: TaskPack
    runner: Runner
    timing: Timing
    feedback: bool = True

    def __post_init__(self) -> None:
        self.name, self.spec = self.judge.task, self.judge.exercise.spec
        self.task = self.spec.tasks[self.name]
        weights = {name: exact(check.weight) for name, check in self.task.checks.items()}
        self.samples: dict[str, bytes] = {}
        self.most = exact(self.task.marks)
        self.worth = {name: self.most * weight / sum(weights.values()) for name, weight in weights.items()}

    def mark(self, failed_uses: Mapping[str, Marking]) -> Marking:
        """`failed_uses` are the tasks that this one may call and that are themselves wrong or missing."""
        try:
            if self.pack.fault:
                raise Fault(self.pack.fault)
            if result := self._not_run():
                return Marking(result)
            return self._run(failed_uses)
        except Fault as fault:
            return Marking(ungraded(self.name, self.task, str(fault)))
        finally:
            self.runner.stop(replace={})

    def passes(self) -> bool:
        return not any(self._checks([name])[0] for name in self.task.checks)

    def _not_run(self) -> TaskResult | None:
        self.runner.load()
        found, status = self.runner.found, "failed"
        if self.runner.unloadable:
            reason = f"It {self.runner.unloadable.cause}."
        elif found.syntax_errors and not self.spec.salvage:
            reason = f"{found.syntax_errors[0]}. A file with a syntax error earns no marks here."
        elif self.name in found.broken:
            reason = f"{found.broken[self.name]}."
        elif self.name in found.stubs:
            status, reason = "missing", NOT_ATTEMPTED
        elif self.name in found.absent:
            others = [name for name in found.functions if name not in self.spec.tasks]
            near = suggest(self.name, others).replace("Did you mean", "Should that be the name of")
            status, reason = (
                "missing",
                f"{no_function(self.name)} {near * near.endswith('?')}".strip(),
            )
        else:
            return None
        checks = [self._check(name, False, reason=printable(reason)) for name in self.task.checks]
        return self._result("missing" if status == "missing" else "failed", Fraction(0), checks, reason)

    def _run(self, failed_uses: Mapping[str, Marking]) -> Marking:
        second_run = bool(failed_uses and self.runner.stand_ins)
        # Where the second run pays in full, no mark rests on waiting long for the first.
        impatient = second_run and self.spec.follow_through == 1
        leashed = impatient and any(each.hung for each in failed_uses.values())
        failed, untried = self._checks(self.task.checks, leashed=leashed, impatient=impatient)
        samples = list(self.samples.values())
        score, replaced, note = self._score([*failed, *untried]), tuple[str, ...](), None
        if failed and second_run:
            stand_ins = {name: each.samples for name, each in failed_uses.items()}
            still, called = self._second_run([*failed], untried, stand_ins)
            second = exact(self.spec.follow_through if called else 1) * self._score(still)
            if second >= score or not still:
                score, failed, replaced = max(score, second), still, called
                note = f"Marked with a correct {listed(replaced)} in place of yours." if replaced else None
            self.runner.stop(replace=stand_ins if replaced else {})
        elif failed and failed_uses:
            note = (
                f"It may fail only because {listed(list(failed_uses))} did, so start there. "
                "The real grade does not charge twice for one mistake."
            )
        status: Status = "failed" if failed else "inherited" if replaced else "passed"
        result = self._result(status, score, self._explained(failed), note, replaced)
        return Marking(result, _hung(failed), samples)

    def _second_run(
        self, lost: list[str], untried: list[str], stand_ins: Mapping[str, Sequence[bytes]]
    ) -> tuple[Failed, tuple[str, ...]]:
        """The checks that fail both with stand-ins and as submitted, and the stand-ins that were called."""
        self.runner.stop(replace=stand_ins)
        still, _ = self._checks(lost + untried)
        called = tuple(name for name in stand_ins if name in self.runner.asked)
        self.runner.stop(replace={})
        as_submitted, _ = self._checks((name for name in untried if name in still), leashed=True)
        return {name: each for name, each in still.items() if name in lost or name in as_submitted}, called

    def _score(self, lost: Iterable[str]) -> Fraction:
        return self.most - sum(self.worth[name] for name in lost)

    def _checks(
        self, names: Iterable[str], *, leashed: bool = False, impatient: bool = False
    ) -> tuple[Failed, list[str]]:
        """The failures, and the checks that an impatient run left untried after a time-out.

        Time limits are short if the run is `leashed`, once it has hung, and once an impatient one has failed.
        """
        failed: Failed = {}
        pending = list(names)
        won = len(pending) < len(self.task.checks)
        while pending:
            name = pending.pop(0)
            short = leashed or (bool(failed) if impatient else _hung(failed))
            if not (failure := self._first_failure(name, short, won)):
                won = True
                continue
            if failure.symptom == "time" and any(each.symptom == "memory" for each, _ in failed.values()):
                failure = replace(failure, reason=_CUT_SHORT)
            failed[name] = failure, self.runner.history
            self.runner.stop()
            if impatient and failure.symptom == "time":
                break
        return failed, pending

    def _first_failure(self, name: str, short: bool, won: bool) -> Failure | None:
        check, pack = self.task.checks[name], self.pack.checks[name]
        for batch, seconds in zip(batches(pack.cases, check.large), pack.times, strict=True):
            allowance = self.timing.of(check, len(batch), seconds, short, won)
            if failure := self._first_in(name, batch, allowance):
                return failure
        return None

    def _first_in(self, name: str, cases: Sequence[Case], allowance: Allowance) -> Failure | None:
        """Memory that earlier calls left behind fails no case: that case gets a fresh worker."""
        for starts_left in range(_FRESH_STARTS, -1, -1):
            fresh = not self.runner.history
            outcomes = self.runner.run(self.name, [case.args for case in cases], allowance)
            for index, (case, outcome) in enumerate(zip(cases, outcomes, strict=True)):
                failure = self.judge.verdict(case, outcome)
                if _is_sample(case, outcome) and (not failure or failure.well_formed):
                    self.samples[name] = case.args
                if failure:
                    if failure.symptom not in ("memory", "crash") or (fresh and not index) or not starts_left:
                        return failure
                    cases = cases[index:]
                    self.runner.stop()
                    break
            else:
                break
        return None

    def _explained(self, failed: Failed) -> list[CheckResult]:
        failures, hint = {name: failure for name, (failure, _) in failed.items()}, None
        if self.feedback and failed:
            small = [name for name in failed if not self.task.checks[name].large]
            brief = self.timing.brief(self.pack.checks[small[0]] if small else None)
            shrinker = Shrinker(self.judge, self.runner, brief)
            # One mistake fails several checks. Each shows the smallest failure of its kind.
            smallest: dict[str, Failure] = {}
            for name in sorted(small, key=lambda name: len(failures[name].case.args)):
                if failures[name].kind not in smallest:
                    shrunk = shrinker.smallest(*failed[name])
                    smallest[failures[name].kind] = smallest.setdefault(shrunk.kind, shrunk)
            failures = {name: smallest.get(each.kind, each) for name, each in failures.items()}
            if not any(failures[name].costly for name in small):
                hint = hint_for(self.pack, list(failures.values()), self.runner, self.judge, brief)
        return [
            self._check(
                name,
                False,
                call=printable(self.judge.call(failure), 10_000),
                got=printable(failure.got),
                reason=printable(failure.reason),
                hint=hint,
            )
            if (failure := failures.get(name))
            else self._check(name, True)
            for name in self.task.checks
        ]

    def _check(self, name: str, passed: bool, **failure: Any) -> CheckResult:
        check = self.task.checks[name]
        return CheckResult(
            name=name,
            passed=passed,
            cases=len(self.pack.checks[name].cases),
            label=check.label or name,
            public=check.public,
            max=float(self.worth[name]),
            **failure,
        )

    def _result(
        self,
        status: Status,
        marks: Fraction,
        checks: Sequence[CheckResult],
        note: str | None,
        replaced: tuple[str, ...] = (),
    ) -> TaskResult:
        return TaskResult(
            name=self.name,
            status=status,
            score=float(marks),
            max=self.task.marks,
            exact=str(marks),
            checks=tuple(checks),
            bonus=self.task.bonus,
            replaced=replaced,
            note=note and printable(note),
        )
