"""From what a call produced to a verdict on it."""

import contextlib
import json
from functools import cached_property
from hashlib import blake2b
from typing import Any

import msgspec
from msgspec.structs import replace

from grader.files import digest
from grader.judging.case import Case
from grader.judging.contract import Contract, wire_for
from grader.judging.plainness import Plainness, plainness
from grader.kit import Raised
from grader.sandbox.connection import Aborted
from grader.sandbox.inside import protocol
from grader.sandbox.inside.wire import NotPlain, Wire
from grader.sandbox.worker import Outcome
from grader.shapes import Misshapen
from grader.show import show, show_call, show_script
from grader.spec.exercise import Exercise
from grader.text import printable

_MEMO_ENTRIES = 5000
# A wrong answer up to this size is kept as it came, and is described only if it is shown.
_KEPT_BYTES = 1000
_RESOURCES = {"MemoryError": "memory", "RecursionError": "recursion"}


class Failure(msgspec.Struct, frozen=True):
    case: Case
    reason: str
    rule: str
    """Which demand of the contract was broken, or else which exception or limit."""
    got: str = ""
    symptom: str = ""
    """What ran out or broke, if the answer is not simply wrong."""
    well_formed: bool = False
    """An answer came back in a shape that the contract takes."""
    answer: bytes = b""
    """Until `Judge.described` has turned it into `got` and `essence`."""
    essence: str = ""
    """A digest of the wrong answer, less what is free in it, or of the exception's message."""
    earlier: tuple[Case, ...] = ()
    """Calls without which it does not fail."""
    reached: bool = True
    size: int = 0
    """Of the answer, in bytes."""
    raised: str = ""
    """The name of the exception, if there was one."""
    lack: protocol.Lack = ""
    line: str = ""
    """The student's line that raised. A call that ran out of something has none, as any line may be last."""
    hint: str | None = None
    """The contract's own."""

    @property
    def kind(self) -> str:
        """Equal for two failures that break one rule, raise from one line, or run out of one thing."""
        return self.symptom or self.line or self.rule

    @property
    def answered(self) -> bool:
        return self.well_formed or self.rule == "shape"

    @property
    def aborted(self) -> bool:
        """The call did not come back, or left its process unfit for another."""
        return self.symptom in ("time", "memory", "crash", "load")

    @property
    def over_limit(self) -> bool:
        """It passed a limit of time, memory or answer size."""
        return self.aborted or self.symptom == "size"

    @property
    def ran_out(self) -> bool:
        """Of time, of memory, or of room to recurse. A crash may be any of those."""
        return self.reached and (self.aborted or self.symptom == "recursion")


def unreached(case: Case) -> Failure:
    return Failure(case, "It did not get as far as this case.", "time", "no answer", "time", reached=False)


def answer_hash(line: bytes) -> bytes:
    """Stands for an answer, to recognise it again."""
    return blake2b(line, digest_size=16).digest()


class Judge:
    """Judges one task. The contract is imported only when an answer has not been seen before."""

    def __init__(self, exercise: Exercise, task: str) -> None:
        self.exercise = exercise
        self.task = task
        self._memo: dict[bytes, Failure | None] = {}

    @cached_property
    def wire(self) -> Wire:
        return wire_for(self.exercise)

    @cached_property
    def contract(self) -> Contract:
        return Contract(self.exercise, self.task, self.wire)

    def verdict(self, case: Case, outcome: Outcome) -> Failure | None:
        if isinstance(outcome, Aborted):
            rule = outcome.symptom if outcome.own_fault else "budget"
            return Failure(case, f"It {outcome.cause}.", rule, "no answer", outcome.symptom)
        hashed = answer_hash(outcome)
        if hashed == case.right:
            return None
        key = answer_hash(hashed + case.args)
        memo = self._memo  # Another lane may empty it meanwhile.
        if key not in memo:
            memo[key] = self._judge(case, outcome[:1], outcome[1:])
            if len(memo) >= _MEMO_ENTRIES:
                self._memo = {}
        return memo[key]

    def described(self, failure: Failure) -> Failure:
        """With `got` and `essence` filled in."""
        if not failure.answer:
            return failure
        value = self.wire.decode(failure.answer)
        contract = self.contract
        got = essence = show(value)
        with contextlib.suppress(Exception):  # Hints must never cost a mark or a grade.
            answer = contract.conform(value)
            essence = show(contract.terms.essence(answer) if contract.terms.essence else answer, 2000)
        return replace(failure, got=got, essence=digest(essence)[:8], answer=b"")

    def plainness(self, case: Case) -> Plainness:
        return plainness(self.wire.decode(case.args), case.args)

    def call(self, failure: Failure) -> str:
        """The failing call as Python, after any calls that it needs before it."""
        return "; ".join(map(self.shown, (*failure.earlier, failure.case)))

    def shown(self, case: Case) -> str:
        if self.exercise.spec.tasks[self.task].is_class:
            return case.shown or show_script(*self.wire.decode(case.args))
        if case.shown:
            return f"{self.task}({case.shown})"
        return show_call(self.task, self.wire.decode(case.args))

    def _judge(self, case: Case, kind: bytes, body: bytes) -> Failure | None:
        if kind == protocol.ANSWER:
            return self._judge_answer(case, body)
        try:
            form = protocol.Error if kind == protocol.ERROR else str
            detail: Any = msgspec.convert(json.loads(body[:20_000]), form)
        except (ValueError, RecursionError):
            return _not_plain(case, "is not plain data")
        if isinstance(detail, protocol.Error):
            return self._judge_error(case, detail)
        if kind == protocol.TOO_LARGE:
            return replace(_not_plain(case, detail), symptom="size")
        if kind != protocol.NOTHING:
            return _not_plain(case, detail)
        failure = self._judge_answer(case, b"null")
        if failure and detail:
            shown = printable(detail.rpartition("\n")[2], 80)
            advice = f"It printed `{shown}`, but printing is not returning."
        elif failure and not failure.well_formed:
            advice = "Is a `return` missing?"
        else:
            return failure
        return replace(failure, reason=f"It returned None. {advice} {failure.reason}")

    def _judge_error(self, case: Case, error: protocol.Error) -> Failure | None:
        line = error.line[:300]
        for name in self.exercise.spec.tasks[self.task].raises:
            if name in error.names:
                objection = self.contract.objection(case.args, case.expected, Raised(name, error.message))
                if objection is None:
                    return None
                reason = f"{objection.reason} {error.reason}"
                return Failure(case, reason, name, f"raised {name}", raised=name, lack=error.lack, line=line)
        name = printable("".join(error.names[:1]), 80)
        symptom = _RESOURCES.get(name, "")
        essence = digest(ascii(error.message))[:8]
        failure = Failure(case, error.reason[:1500], name, f"raised {name}", symptom, essence=essence)
        return replace(failure, raised=name, lack=error.lack, line="" if symptom else line)

    def _judge_answer(self, case: Case, line: bytes) -> Failure | None:
        try:
            value = self.wire.accept(line)
            objection = self.contract.objection(case.args, case.expected, self.contract.conform(value))
        except NotPlain as problem:
            return replace(_not_plain(case, str(problem)), size=len(line))
        except Misshapen as problem:
            failure = Failure(case, problem.about(value, "The answer"), "shape", answer=line, size=len(line))
        else:
            if objection is None:
                return None
            reason, rule, hint = objection
            failure = Failure(case, reason, rule, well_formed=True, answer=line, size=len(line), hint=hint)
        return failure if len(line) <= _KEPT_BYTES else self.described(failure)


def _not_plain(case: Case, problem: str) -> Failure:
    return Failure(case, f"The answer {problem[:300]}.", "data", "no usable answer")
