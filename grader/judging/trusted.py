"""What the reference's outcome for an input means, in a spec with `trust_reference`."""

import json
from typing import Any

from grader.judging.contract import RAISES, Contract
from grader.kit import Raised
from grader.sandbox.inside import protocol
from grader.sandbox.inside.wire import NotPlain
from grader.shapes import Misshapen
from grader.show import show


class Outside(ValueError):
    """The input is no part of the task. The message completes "The reference ..."."""


def expected_for(contract: Contract, args: bytes, outcome: bytes) -> bytes:
    """What the contract is given as `expected`. Raises Outside if the reference had no answer."""
    answer = answer_in(contract, outcome)
    if not contract.expects_reference:
        return contract.expect(args)
    if isinstance(answer, Raised):
        return RAISES + answer.name.encode()
    return contract.wire.encode(answer, True)


def answer_in(contract: Contract, outcome: bytes) -> Any:
    """`outcome` is a worker's line for the call, or the reference server's. Raises Outside."""
    kind = outcome[:1]
    body = outcome[1:]
    if kind == protocol.ERROR:
        return _raised(contract, json.loads(body)[0])
    if kind == protocol.NOTHING:
        body = b"null"
    elif kind in (protocol.NOT_PLAIN, protocol.TOO_LARGE):
        raise Outside(f"gives an answer that {json.loads(body)}")
    elif kind != protocol.ANSWER:
        raise Outside("has no answer")
    try:
        return contract.conform(contract.wire.accept(body))
    except NotPlain as problem:
        raise Outside(f"gives an answer that {problem}") from None
    except Misshapen as problem:
        found = show(None) if problem.value is None else f"a value of type {type(problem.value).__name__}"
        raise Outside(f"gives {found} where its annotation asks for {problem.wanted}") from None


def _raised(contract: Contract, names: str | list[str]) -> Raised:
    if isinstance(names, str):
        names = [names]
    for name in contract.exercise.spec.tasks[contract.task].raises:
        if name in names:
            return Raised(name)
    if names[0] in ("RecursionError", "MemoryError"):
        raise Outside(f"does not end ({names[0]})")
    raise Outside(f"raises {names[0]}")
