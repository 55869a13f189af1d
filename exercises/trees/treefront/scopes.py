"""Local names, and the ways out of a block."""

import ast
import functools
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from treeforms import Expr

from treefront.flow import Flow
from treefront.source import Source
from treefront.terms import Emit, Refuse


@dataclass(eq=False)
class Local:
    """One assignment to a local name, or the meeting of several after an `if`, a `match` or a loop."""

    name: str
    flow: Flow = field(default_factory=Flow)
    sources: list["Local"] = field(default_factory=list)
    optional: bool = False  # Some paths give it no value, so it is wrapped in `bound` or is `unbound`.
    stale: bool = False  # A case may have bound it and then failed its guard.
    used: bool = False

    def use(self) -> "Local":
        if not self.used:
            self.used = True
            for source in self.sources:
                self.flow.join(source.use().flow)
        return self

    def alsoFrom(self, source: "Local") -> None:
        self.sources.append(source)
        if self.used:
            self.flow.join(source.use().flow)


@dataclass
class Scope:
    """The local names at one point of a function."""

    source: Source
    locals: set[str]
    bound: dict[str, Local] = field(default_factory=dict)
    captured: set[str] = field(default_factory=set)

    def copy(self) -> "Scope":
        return replace(self, bound=dict(self.bound), captured=set(self.captured))

    def refuser(self, node: ast.AST) -> Refuse:
        return functools.partial(self.source.refusal, node)


@dataclass(frozen=True)
class Exits:
    """The ways out of a block: at its end, or by a jump.

    `leave` takes what a jump carries out of the program's function. `returned` makes that from the value
    of a `return`, which flows into `result`, and `jumped` makes it for a `break` or a `continue`.
    """

    result: Flow
    end: Callable[[Scope], Emit]
    leave: Callable[[Expr], Expr] = lambda value: value
    returned: Callable[[Expr], Expr] = lambda value: value
    jumped: Callable[[ast.stmt, Scope], Emit] | None = None


def carried(here: Scope, met: dict[str, Local]) -> tuple[Expr, ...]:
    """The values here of the names that are still needed where paths meet."""
    values: list[Expr] = []
    for name, local in met.items():
        if local.used and name not in here.bound:
            values.append(("new", "unbound", "0", ()))
        elif local.used:
            value = ("var", here.bound[name].name)
            wrap = local.optional and not here.bound[name].optional
            values.append(("new", "bound", "1", (value,)) if wrap else value)
    return tuple(values)


def onward(values: tuple[Expr, ...], name: str = "next", code: str = "1") -> Expr:
    """The values, after a blank that keeps them apart from a returned one."""
    return ("new", name, code, (("nat", 0), *values))
