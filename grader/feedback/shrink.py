"""Finding the smallest input that still fails, and telling a wrong answer from state kept between calls.

Hypothesis's shrinker costs a draw for each try and would have to be imported for every wrong
submission, so a structural reducer does the work. No mark depends on anything here.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain
from typing import Any

from msgspec.structs import replace

from grader.errors import GraderError
from grader.feedback.reduce import simpler
from grader.judging.case import Case
from grader.judging.judge import Failure, Judge
from grader.judging.plainness import Plainness, plainness
from grader.judging.trusted import Outside, expected_for
from grader.kit import Script
from grader.sandbox.inside import protocol
from grader.sandbox.inside.wire import NotPlain
from grader.sandbox.timer import TimeLimit
from grader.sandbox.worker import Runner

# Budgets count calls, not seconds, so that feedback is the same on a busy machine.
_CALLS_PER_FAILURE = 400
_CALLS_PER_ABORTED_FAILURE = 1200
_CALLS_PER_TASK = 1500
_CANDIDATES_PER_CALL = 10
_COSTLY_CALL = 250
_BYTES_PER_CALL = 500  # A long case or answer counts as several calls.
_LONGEST_CASE = 20_000
_STATE = (
    "This call is right on its own and wrong after {}, so the function keeps state between calls: "
    "look for a global, or a list as a default argument."
)


class Shrinker:
    """For one task of one submission. Its checks' failures share a budget and what has been learnt."""

    def __init__(self, judge: Judge, runner: Runner, limit: TimeLimit) -> None:
        self.judge = judge
        self.runner = runner
        self.limit = limit
        self.calls_left = _CALLS_PER_TASK
        self.tried: dict[bytes, Failure | None] = {}
        self.alone: dict[bytes, Failure | None] = {}
        self.ends: dict[bytes, Failure] = {}
        self.below: dict[bytes, set[str]] = {}

    def smallest(self, failure: Failure, before: Sequence[bytes]) -> Failure:
        """`before` holds the cases that came before it in its check."""
        if failure.symptom == "load" or not failure.reached or len(failure.case.args) > _LONGEST_CASE:
            return failure
        try:
            small = self._shrink(failure) if self.judge.contract.takes_new_cases else failure
            if failure.aborted or self._alone(small.case):
                return small
            if small is not failure and self._alone(failure.case):
                return failure
            return self._with_state(failure, before)
        except GraderError:  # The spec's code cannot cope with an input that its own generators never make.
            return failure
        finally:
            self.runner.stop()

    def kinds_below(self, failure: Failure) -> set[str]:
        """How the inputs one step simpler than a shrunk failure's were seen to fail."""
        return self.below.get(failure.case.args, set())

    def _shrink(self, failure: Failure) -> Failure:
        calls = _CALLS_PER_ABORTED_FAILURE if failure.aborted else _CALLS_PER_FAILURE
        floor = max(self.calls_left - calls, 0)
        candidates_left = _CALLS_PER_FAILURE * _CANDIDATES_PER_CALL
        path = []
        while failure.case.args not in self.ends:
            path.append(failure.case.args)
            to_beat = self.judge.plainness(failure.case)
            for args in self._candidates(failure.case):
                candidates_left -= 1
                if self.calls_left <= floor or candidates_left <= 0:
                    return failure
                smaller = self._try(args, to_beat)
                # Slipping to another rule, exception or line would swap this mistake for another.
                if smaller and smaller.kind == failure.kind and smaller.rule == failure.rule:
                    failure = smaller
                    break
                if smaller:
                    self.below.setdefault(failure.case.args, set()).add(smaller.kind)
            else:
                self.ends[failure.case.args] = failure
        self.ends |= dict.fromkeys(path, self.ends[failure.case.args])
        return self.ends[failure.case.args]

    def _candidates(self, case: Case) -> Iterator[tuple[Any, ...]]:
        contract = self.judge.contract
        args = tuple(self.judge.wire.decode(case.args))
        smaller = contract.terms.smaller
        offered = contract.guarded("`smaller`", lambda: list(smaller(*args))) if smaller else []
        found = chain(simpler(args), offered)
        return filter(partial(_calls_alike, args[0]), found) if contract.is_class else found

    def _try(self, args: tuple[Any, ...], to_beat: Plainness) -> Failure | None:
        contract = self.judge.contract
        try:
            args = contract.admit(args)
            line = self.judge.wire.encode(list(args))
        except (ValueError, NotPlain, GraderError):
            return None
        if plainness(args, line) >= to_beat:
            return None
        if line not in self.tried:
            self.calls_left -= 1 + len(line) // _BYTES_PER_CALL
            try:
                case = Case(line, self._expected(line))
            except (GraderError, Outside):
                self.tried[line] = None
                return None
            failure = self.tried[line] = self._call(case)
            if failure and failure.aborted:
                self.calls_left -= _COSTLY_CALL
                self.runner.stop()
        return self.tried[line]

    def _expected(self, args: bytes) -> bytes:
        contract = self.judge.contract
        if not contract.exercise.spec.trust_reference or not self.runner.corrector:
            return contract.expect(args)
        request = protocol.about(protocol.CORRECT, contract.task, [args, b""])
        outcome, seconds = self.runner.corrector(request, self.limit)
        if seconds >= self.limit.call:
            self.calls_left -= _COSTLY_CALL
        return expected_for(contract, args, outcome)

    def _call(self, case: Case) -> Failure | None:
        outcome = self.runner.call(self.judge.task, case.args, self.limit)
        if isinstance(outcome, bytes):
            self.calls_left -= len(outcome) // _BYTES_PER_CALL
        return self.judge.verdict(case, outcome)

    def _alone(self, case: Case) -> Failure | None:
        if case.args not in self.alone:
            self.runner.stop()
            self.alone[case.args] = self._call(case)
        return self.alone[case.args]

    def _with_state(self, failure: Failure, before: Sequence[bytes]) -> Failure:
        for earlier in dict.fromkeys([failure.case.args, *before[:3], *before[:-6:-1]]):
            self.runner.stop()
            self.runner.call(self.judge.task, earlier, self.limit)
            if again := self._call(failure.case):
                reason = f"{_STATE.format('the one before it')} {again.reason}"
                return replace(again, reason=reason, earlier=(Case(earlier),), symptom="state")
        return replace(failure, reason=f"{_STATE.format('earlier calls')} {failure.reason}", symptom="state")


def _calls_alike(script: Script, args: tuple[Any, ...]) -> bool:
    """Whether a simpler script calls only methods that this one does, with as many arguments."""
    calls = [(step[0], len(step)) for step in script]
    return all(type(step) is tuple and step and (step[0], len(step)) in calls for step in args[0] or [()])
