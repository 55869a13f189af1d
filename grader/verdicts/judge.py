"""From what a call produced to a verdict on it."""

import json
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import blake2b
from typing import Any

import msgspec

from grader.cases.pack import Case
from grader.course import Exercise
from grader.files import digest
from grader.kit import Raised
from grader.sandbox.inside.wire import NotPlain, Wire
from grader.sandbox.runner import Cutoff, Outcome
from grader.show import show, show_call
from grader.text import printable
from grader.verdicts.contract import Contract, wire_for
from grader.verdicts.shapes import Misshapen

_MEMO_ENTRIES = 5000


@dataclass(frozen=True)
class Failure:
    case: Case
    got: str
    reason: str
    behaviour: str
    """The kind of failure and, after a `/`, a digest of the wrong answer's essence."""
    symptom: str = ""
    """What ran out or broke, if the answer is not simply wrong."""
    earlier: tuple[Case, ...] = ()
    """Calls without which it does not fail."""

    @property
    def rule(self) -> str:
        """Which demand of the contract was broken, or else which exception or limit."""
        return self.behaviour.partition("/")[0]

    @property
    def well_formed(self) -> bool:
        """An answer came back in a shape that the contract takes."""
        return "/" in self.behaviour

    @property
    def kind(self) -> str:
        """Equal for two failures that break the same rule, or raise from the same line."""
        return f"{self.rule} {self.symptom}" if self.well_formed else self.reason

    @property
    def costly(self) -> bool:
        return self.symptom in ("time", "memory", "crash", "load")


class _Error(msgspec.Struct):
    names: list[str]
    message: str
    symptom: str
    reason: str


def seal(line: bytes) -> bytes:
    """Stands for an answer, to recognise it again."""
    return blake2b(line, digest_size=16).digest()


class Judge:
    """Judges one task. The contract is imported only when an answer has not been seen before."""

    def __init__(self, exercise: Exercise, task: str) -> None:
        self.exercise, self.task = exercise, task
        self._memo: dict[bytes, Failure | None] = {}

    @cached_property
    def wire(self) -> Wire:
        return wire_for(self.exercise)

    @cached_property
    def contract(self) -> Contract:
        return Contract(self.exercise, self.task, self.wire)

    def verdict(self, case: Case, outcome: Outcome) -> Failure | None:
        if isinstance(outcome, Cutoff):
            return Failure(case, "no answer", f"It {outcome.cause}.", outcome.symptom, outcome.symptom)
        sealed = seal(outcome)
        if sealed == case.right:
            return None
        key = seal(sealed + case.args)
        if key not in self._memo:
            if len(self._memo) >= _MEMO_ENTRIES:
                self._memo.clear()
            self._memo[key] = self._judge(case, outcome[:1], outcome[1:])
        return self._memo[key]

    def call(self, failure: Failure) -> str:
        """The failing call as Python, after any calls that it needs before it."""
        return "; ".join(
            f"{self.task}({case.shown})" if case.shown else show_call(self.task, self.wire.decode(case.args))
            for case in (*failure.earlier, failure.case)
        )

    def _judge(self, case: Case, kind: bytes, body: bytes) -> Failure | None:
        if kind == b"a":
            try:
                return self._judge_answer(case, self.wire.accept(body))
            except NotPlain as problem:
                return _not_plain(case, str(problem))
        try:
            detail: Any = msgspec.convert(json.loads(body[:20_000]), _Error if kind == b"e" else str)
        except (ValueError, RecursionError):
            return _not_plain(case, "is not plain data")
        if isinstance(detail, _Error):
            return self._judge_error(case, detail)
        if kind != b"n":
            return _not_plain(case, detail)
        failure = self._judge_answer(case, None)
        if failure and (detail or failure.behaviour == "shape"):
            shown = printable(detail.rpartition("\n")[2], 80)
            advice = (
                f"It printed `{shown}`, but printing is not returning."
                if detail
                else "Is a `return` missing?"
            )
            return replace(failure, reason=f"It returned None. {advice} {failure.reason}")
        return failure

    def _judge_error(self, case: Case, error: _Error) -> Failure | None:
        for name in self.exercise.spec.tasks[self.task].raises:
            if name in error.names:
                objection = self.contract.objection(case.args, case.expected, Raised(name, error.message))
                return objection and Failure(
                    case, f"raised {name}", f"{objection.reason} {error.reason}", name
                )
        name = printable("".join(error.names[:1]), 80)
        symptom = error.symptom if error.symptom in ("memory", "recursion") else ""
        return Failure(case, f"raised {name}", error.reason[:1500], name, symptom)

    def _judge_answer(self, case: Case, value: Any) -> Failure | None:
        contract = self.contract
        try:
            answer = contract.conform(value)
        except Misshapen as problem:
            return Failure(case, show(value), problem.about(value, "The answer"), "shape")
        objection = contract.objection(case.args, case.expected, answer)
        if objection is None:
            return None
        got, essence = show(value), contract.terms.essence
        try:
            behaviour = show(essence(answer) if essence else answer, 2000)
        except Exception:  # Hints must never cost a mark or a grade.
            behaviour = got
        return Failure(case, got, objection.reason, f"{objection.rule}/{digest(behaviour)[:8]}")


def _not_plain(case: Case, problem: str) -> Failure:
    return Failure(case, "no usable answer", f"The answer {problem[:300]}.", "data")
