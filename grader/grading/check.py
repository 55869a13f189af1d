"""Running one check, within its budget. It meets a new copy of the submission, whatever ran before."""

import contextlib
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from grader.cases.pack import CheckPack
from grader.errors import Fault
from grader.marks import limits
from grader.sandbox.runner import Runner
from grader.sandbox.stopwatch import Allowance, Stopwatch
from grader.spec.model import Check
from grader.verdicts.judge import Failure, Judge, unreached

LostCases = dict[int, Failure]
"""The cases that did not pass, by their places in the check."""


class CheckRun(NamedTuple):
    judge: Judge
    check: Check
    pack: CheckPack
    slowdown: Callable[[], float]
    times: dict[int, float]
    """Where a benchmark notes the CPU time of each case."""

    def lost(self, runner: Runner, places: Sequence[int], patient: bool) -> LostCases:
        """Of the cases at `places`. Raises Fault if a mark would rest on a contract that fails."""
        spec = self.judge.exercise.spec
        partial, verdicts = (
            self.check.benchmark or spec.partial_of(self.check) > 0,
            dict[int, Failure | None](),
        )
        room = limits.WRONG_ANSWERS * spec.limits.answer_kb << 10
        try:
            self._sweep(runner, places, limits.sweeps(self.check, partial, patient), verdicts, room)
        except Fault:
            if partial or not any(verdicts.values()):
                raise
        finally:
            if self.check.large or sum(each is None for each in verdicts.values()) < len(places):
                runner.stop()
        found = {at: verdicts[at] if at in verdicts else unreached(self.pack.cases[at]) for at in places}
        return {at: failure for at, failure in found.items() if failure}

    def passes(self, runner: Runner, share: float = 1) -> bool:
        """It stops at the first failure, and then ends the worker."""
        verdicts: dict[int, Failure | None] = {}
        self._sweep(runner, range(len(self.pack.cases)), [limits.Sweep(share, 1)], verdicts, room=0)
        return len(verdicts) == len(self.pack.cases) and not any(verdicts.values())

    def as_submitted(self, runner: Runner, patient: bool) -> LostCases:
        """A worker that has passed other checks is tried first, but only a fresh one can lose a case."""
        with contextlib.suppress(Fault):
            if not self.check.large and runner.reload() and self.passes(runner, limits.HASTY.share):
                return {}
        runner.stop()
        return self.lost(runner, range(len(self.pack.cases)), patient)

    def _sweep(
        self,
        runner: Runner,
        places: Sequence[int],
        sweeps: Iterable[limits.Sweep],
        verdicts: dict[int, Failure | None],
        room: int,
    ) -> None:
        """`room` is for wrong answers, in bytes."""
        cases, large, stopwatch = self.pack.cases, self.check.large, self._stopwatch(0)
        for share, cutoffs, recursion in sweeps:
            waiting = [at for at in places if at not in verdicts]
            while waiting and cutoffs:
                if self.check.benchmark:
                    runner.stop()
                batch, fresh = waiting[:1] if large else waiting, runner.worker is None
                stopwatch = self._stopwatch(batch[0]) if large else stopwatch
                stopwatch.share = share
                outcomes = runner.run(self.judge.task, [cases[at].args for at in batch], stopwatch)
                for done, (at, outcome) in enumerate(zip(batch, outcomes, strict=True), 1):  # noqa: B007
                    if failure := self.judge.verdict(cases[at], outcome):
                        room -= len(outcome) if isinstance(outcome, bytes) else 0
                        if failure.cut_off or (recursion and failure.symptom == "recursion") or room < 0:
                            break
                    verdicts[at] = failure
                else:
                    if self.check.benchmark:
                        self.times[at] = stopwatch.elapsed()
                    waiting = waiting[done:]
                    continue
                runner.stop()
                if failure.symptom in ("memory", "crash") and not (fresh and done == 1):
                    waiting = waiting[done - 1 :]  # What earlier calls left behind fails no case.
                    continue
                if share == 1 or failure.symptom != "time":
                    verdicts[at] = failure
                if room < 0 or stopwatch.run_overran():
                    return
                waiting, cutoffs = waiting[done:], cutoffs - 1

    def _stopwatch(self, batch: int) -> Stopwatch:
        cases, spec = 1 if self.check.large else len(self.pack.cases), self.judge.exercise.spec
        call, total = limits.seconds(spec.limits, self.check, cases, self.pack.times[batch])
        return Stopwatch(Allowance(call, total, None if self.check.benchmark else self.slowdown))
