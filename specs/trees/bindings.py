"""Cases for compileProgram on which name means what. The front end never reuses a name."""

import itertools
from collections.abc import Iterator
from typing import Any

from treeforms import Expr, Program
from treegates import FALSE, TRUE, Node

Cases = Iterator[tuple[Any, ...]]

S, X, Y = ("var", "s"), ("var", "x"), ("var", "y")


def _tuple(*items: Expr) -> Expr:
    return ("new", "Tuple", "", items)


def _variables(names: str) -> Expr:
    return _tuple(*(("var", name) for name in names)) if len(names) != 1 else ("var", names)


def reused_names() -> Cases:
    """An inner `x` hides the outer one, and only for as long as it should."""
    helpers: Program = {"g": (("x",), X), "h": (("x", "y"), _tuple(X, Y)), "x": (("y",), Y)}
    hiding: list[Expr] = [("let", "x", Y, X), ("let", "x", _tuple(X, Y), X), ("call", "g", (Y,))]
    hiding += [("call", "h", (Y, X)), ("call", "x", (X,)), ("let", "y", X, ("let", "x", S, Y))]
    hiding += [("case", _tuple(Y, X), (("Tuple", "", ("x", "y"), _tuple(X, Y)),))]
    hiding += [("let", "x", Y, _tuple(("let", "x", S, X), X))]
    bodies = [body for inner in hiding for body in (inner, _tuple(inner, X, Y))]
    bodies += [("case", S, (("A", "0", (), inner), ("B", "1", (), _tuple(X, Y)))) for inner in hiding[:4]]
    for (one, other), name, use in itertools.product(itertools.permutations("01"), "xys", (False, True)):
        binds, reads = (
            ("A", one, (name,), ("var", name) if use else ("nat", 2)),
            ("B", other, (), ("var", name)),
        )
        bodies += [("case", S, (binds, reads)), ("case", S, (reads, binds))]
        bodies += [_tuple(("case", S, (binds, ("B", other, (), ("nat", 1)))), ("var", name))] * use
    for body in bodies:
        called = {name: each for name, each in helpers.items() if f"'call', '{name}'" in repr(body)}
        program = {"f": (("s", "x", "y"), body), **called}
        yield program, "f", [Node((2,), (Node((3,)),)), Node((4,)), Node((5,))], 6


def arities() -> Cases:
    """Constructors with different numbers of fields share a subject, and functions take few or many."""
    for one, other, children in itertools.product(range(4), range(4), range(1, 5)):
        if one != other and min(one, other) <= children <= max(one, other) + 1:
            a, b = "xyz"[:one], "xyz"[:other]
            branches = (("A", "0", tuple(a), _variables(a)), ("B", "1", tuple(b), _variables(b[::-1])))
            fields = tuple(Node((3 + i,)) for i in range(children))
            flags = [2] + [FALSE] * (0 < one < children) + [TRUE] * (0 < other < children)
            program: Program = {"f": (("s",), ("case", S, branches))}
            yield from ((program, "f", [Node((flag,), fields)], 3 + children) for flag in flags)
    yield {"f": ((), ("nat", 5))}, "f", [], 2
    yield {"f": (("x",), _tuple(("call", "g", ()), X)), "g": ((), ("nat", 2))}, "f", [Node((2,))], 3
    for names in ("abc", "abcde"):
        call = ("call", "g", tuple(("var", name) for name in names[1:] + names[0]))
        program = {"f": (tuple(names), call), "g": (tuple(names), _variables(names))}
        yield program, "f", [Node((2 + i,)) for i in range(len(names))], 2 + len(names)
