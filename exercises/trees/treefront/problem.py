"""A constraint, its parameter and its domain, brought into the plain forms that the tasks take."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from treeforms import Program, Types, Unsupported, Value

from treefront.domains import Domain
from treefront.flow import INT, Flow
from treefront.functions import FrontEnd
from treefront.probe import probe
from treefront.terms import Gap, variable


@dataclass(frozen=True)
class Problem:
    """`program[entry]` takes the known values, which are of their types in `types`, and then the unknown."""

    program: Program
    entry: str
    places: dict[str, str]
    notes: list[str]
    gaps: list[Gap]
    probe: Callable[[], Program]  # makes the program that tells which gap is reached
    types: Types
    known: list[tuple[str, Value]]
    domain: Domain
    root: str
    height: int


def translate(
    constraint: Any, known: list[Any], domain: Domain, front: FrontEnd, truth: bool = True
) -> Problem:
    """Run the front end. With `truth`, the entry gives a plain bool: what `if` would make of the result."""
    callee = front.callee(constraint)
    if inspect.isbuiltin(constraint) or not inspect.isfunction(callee):
        raise Unsupported(f"The constraint must be a Python function or a lambda, not {constraint!r:.60}.")
    function = front.function(callee)
    signature = inspect.signature(callee, follow_wrapped=False)
    try:
        flows = [front.constant(value).flow for value in known] + [domain.flow]
    except Unsupported as error:
        raise error if error.located else Unsupported(f"In the parameter, {error}.") from None
    names = [front.builder.fresh("argument") for _ in flows]
    try:
        bound = signature.bind(*map(variable, names, flows))
    except TypeError:
        wanted = "the parameter and the unknown" if known else "the unknown alone (several go in a tuple)"
        misfit = Unsupported(f"{front.places[function.name]}: {callee.__name__} must take {wanted}.")
        misfit.located = True
        raise misfit from None
    result = front.builder.call(function, list(front.complete(bound).values()))
    entry = front.builder.fresh("main")
    front.define(entry, names, lambda: front.builder.truth(result) if truth else result.emit())
    program = front.finish()

    def probing() -> Program:
        front.builder.startProbing()
        return probe(front.finish(), entry)

    table = _Table(front)
    values = [table.plain(flow, value) for flow, value in zip(flows, known, strict=False)]
    typed = [(table.name(flow), value) for flow, value in zip(flows, values, strict=False)]
    return Problem(
        program,
        entry,
        front.places,
        list(dict.fromkeys(front.builder.notes)),
        list(front.builder.gaps),
        probing,
        table.types,
        typed,
        domain,
        *domain.unroll(front.builder),
    )


class _Table:
    """The types of known values."""

    def __init__(self, front: FrontEnd) -> None:
        self.front = front
        self.types: Types = {"natural": 0}
        self._names: dict[Flow, str] = {}
        self._bits = 0

    def plain(self, flow: Flow, value: Any) -> Value:
        tag, fields = self.front.dissect(value)
        if tag == INT:
            self.types["natural"] = self._bits = max(self._bits, value.bit_length())
            return int(value) if flow.holdsOnly(INT) else (self.front.builder.layout(flow)[INT].name, value)
        inner = [self.plain(part, v) for part, v in zip(flow.tags[tag], fields, strict=True)]
        return (self.front.builder.layout(flow)[tag].name, *inner)

    def name(self, flow: Flow) -> str:
        if flow.holdsOnly(INT):
            return "natural"
        if flow.root not in self._names:
            self._names[flow.root] = name = f"t{len(self._names)}"
            self.types[name] = [
                replace(c, fields=("natural",) if tag == INT else tuple(map(self.name, flow.tags[tag])))
                for tag, c in self.front.builder.layout(flow).items()
            ]
        return self._names[flow.root]
