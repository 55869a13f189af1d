"""Cases for compileProgram: programs, most of them from the front end, with partly unknown arguments."""

import itertools
import random
from collections.abc import Callable, Iterator
from typing import Any

from treedomains import Bound, Domain
from treeforms import Expr, Program, Types
from treefront import FrontEnd
from treegates import FALSE, TRUE, Node

from specs.trees import oracles, programs

Cases = Iterator[tuple[Any, ...]]

VARIABLES = 6
LONGEST = 2500  # characters of a generated program, so that feedback can show it whole

SUBSEQUENCE = """
def top(xs, ys):
    match xs, ys:
        case Nil(), _:
            return True
        case Cons(x, rest), Cons(y, more):
            return (x == y and top(rest, more)) or top(xs, more)
    return False
"""
PATHS = """
def walk(i, j, bits):
    match bits:
        case Cons(bit, rest):
            return walk(i + 1, j, rest) != (bit and walk(i, j + 1, rest))
    return i < j + 9
def top(bits):
    return walk(0, 0, bits)
"""
COUNTING = """
def flip(i, x):
    return flip(i + 1, not x) if i < {n} else x
def forever(x):
    return forever(S(x))
def top(x, y):
    match S(Z()) if {n} == 2 else Z():
        case S(S(_)):
            return forever(Z())
    return flip(0, x) and (y or {n} < 9 or forever(Z()))
"""


def random_codes(rng: random.Random, n: int) -> list[str]:
    """Any complete prefix code, so that no answer can rely on a particular one."""
    codes = [""]
    while len(codes) < n:
        code = codes.pop(min(rng.randrange(len(codes)), rng.randrange(len(codes))))
        codes += [code + "0", code + "1"]
    return rng.sample(codes, n)


def _translated(rng: random.Random, source: str, kinds: list[str]) -> tuple[Program, list[tuple[Types, str]]]:
    front = FrontEnd(lambda n: random_codes(rng, n))
    top = front.function(programs.load(source))
    domains = [Domain(programs.HINTS[kind], Bound(depth=3 - (kind == "tree"), bits=2), {}) for kind in kinds]
    for flow, domain in zip(top.parameters, domains, strict=True):
        flow.join(domain.flow)
    program = front.finish()
    return program, [(domain.types, domain.unroll(front.builder)[0]) for domain in domains]


def _argument(rng: random.Random, types: Types, names: set[str], literal: Callable[[], int]) -> Node:
    entries = [types[name] for name in sorted(names)]
    options = [c for entry in entries if isinstance(entry, list) for c in entry]
    width = max([*(len(c.code) for c in options), *(entry for entry in entries if isinstance(entry, int))])
    if len(options) == len(entries) == 1 and rng.random() < 0.7:  # The others test a missing child.
        flags = [TRUE if bit == "1" else FALSE for bit in options[0].code]
    else:
        flags = [literal() for _ in range(width)]
    columns = itertools.zip_longest(*(c.fields for c in options))
    return Node(
        tuple(flags), tuple(_argument(rng, types, set(column) - {None}, literal) for column in columns)
    )


def _call(rng: random.Random, source: str, kinds: list[str]) -> tuple[Program, str, list[Node], int]:
    program, domains = _translated(rng, source, kinds)
    used = 0

    def literal() -> int:
        nonlocal used
        if rng.random() < 0.1:
            return rng.choice((TRUE, FALSE))
        used += 1
        return (2 + (used - 1) % VARIABLES) * (-1 if rng.random() < 0.2 else 1)

    arguments = [_argument(rng, types, {root}, literal) for types, root in domains]
    return program, "top", arguments, 2 + min(used, VARIABLES)


def python_programs(seed: int, features: list[str], needs: str, cases: int, size: int = 2) -> Cases:
    """Generated Python whose result depends on its arguments. `needs` is found in its program's text."""
    rng, found = random.Random(seed), 0
    while found < cases:
        source, kinds, _ = programs.write(rng, features, rng.randint(1, size))
        if len(source) > LONGEST // 3:
            continue
        case = _call(rng, source, kinds)
        if len(text := repr(case[0])) > LONGEST or needs not in text:
            continue
        outcomes = {outcome for _, outcome in oracles.outcomes(*case)}
        if len(outcomes) > 1 and (None in outcomes) == ("partial" in features):
            found += 1
            yield case


def tiny_programs(partial: bool) -> Cases:
    """Each form of expression around each of a few small ones: all total, or some of them partial."""
    x, y, no, yes = ("var", "x"), ("var", "y"), ("new", "False", "0", ()), ("new", "True", "1", ())

    def choice(subject: Expr, zero: Expr, one: Expr) -> Expr:
        return ("case", subject, (("False", "0", (), zero), ("True", "1", (), one)))

    inner: list[Expr] = [x, yes, choice(x, yes, y)]
    if partial:
        inner = [("fail",), ("case", x, (("True", "1", (), y),)), choice(x, y, ("fail",))]
    for e in inner:
        pair = ("new", "Pair", "", (y, e))
        bodies = [e, pair, choice(e, y, no), choice(y, e, no), ("let", "z", e, y), ("let", "y", e, y)]
        bodies += [
            ("new", "Pair", "", (("let", "y", e, y), y)),
            ("case", pair, (("Pair", "", ("x", "y"), x),)),
        ]
        bodies += [("new", "Pair", "", (("case", pair, (("Pair", "", ("x", "y"), y),)), x))]
        programs: list[Program] = [{"f": (("x", "y"), body)} for body in bodies]
        for a, b in ((e, y), (y, e)):
            twice = ("new", "Pair", "", (("call", "g", (a, b)), ("call", "g", (b, a))))
            programs += [{"f": (("x", "y"), body), "g": (("y", "x"), y)} for body in (twice[3][0], twice)]
        boxed = [("call", "g", (("new", "Box", "", (item,)),)) for item in (x, y)]
        unbox = (("b",), ("case", ("var", "b"), (("Box", "", ("x",), ("let", "y", x, e)),)))
        programs += [{"f": (("x", "y"), ("new", "Pair", "", tuple(boxed))), "g": unbox}]
        g, h = ("call", "g", (x, y)), ("call", "h", (x, y))
        both: Program = {"g": (("x", "y"), e), "h": (("x", "y"), choice(y, x, no))}
        programs += [{"f": (("x", "y"), body), **both} for body in (choice(y, g, g), choice(y, g, h))]
        if partial:
            programs += [{"f": (("x", "y"), (op, *ab))} for op in ("add", "less") for ab in ((e, y), (y, e))]
        yield from ((program, "f", [Node((2,)), Node((3,))], 4) for program in programs)


def partly_known() -> Cases:
    """One case, on subjects whose flags are any mix of constants and variables, too few, or too many."""
    for codes in (("00", "01", "10", "11"), ("11", "0", "10")):
        branches = tuple(("ABCD"[i], code, (), ("nat", 5 * i)) for i, code in enumerate(codes))
        program: Program = {"f": (("x",), ("case", ("var", "x"), branches))}
        subjects = [
            *itertools.product((TRUE, FALSE, 2, -3), repeat=2),
            (),
            (2,),
            (TRUE,),
            (2, -2),
            (2, 3, TRUE),
        ]
        yield from ((program, "f", [Node(flags)], 4) for flags in subjects)
    # With a gap in the codes, the one branch that is left may still not be taken.
    gapped: Program = {
        "f": (("x",), ("case", ("var", "x"), (("A", "0", (), ("nat", 0)), ("B", "10", (), ("nat", 5)))))
    }
    yield from ((gapped, "f", [Node(flags)], 4) for flags in subjects)


def alike_calls() -> Cases:
    """Two calls of one function that a memo must tell apart, or whose results it must not mix up."""
    x, y, yes = ("var", "x"), ("var", "y"), ("new", "True", "1", ())
    partly = ("let", "w", ("case", x, (("True", "1", (), yes),)), y)

    def boxed(item: Expr, depth: int) -> Expr:
        return ("new", "Box", "", (boxed(item, depth - 1),)) if depth else item

    def program(one: list[Expr], other: list[Expr], place: int, apart: bool = False) -> tuple[Any, ...]:
        calls = [("call", "g", tuple(args)) for args in (one, other)]
        body: Expr = ("new", "Pair", "", tuple(calls))
        if apart:
            body = ("case", ("var", "z"), (("False", "0", (), calls[0]), ("True", "1", (), calls[1])))
        g = (tuple("abcdefgh"[: len(one)]), ("var", "abcdefgh"[place]))
        return {"f": (("x", "y", "z"), body), "g": g}, "f", [Node((2,)), Node((3,)), Node((4,))], 5

    for depth in (2, 3, 6, 12):
        yield program([boxed(x, depth)], [boxed(y, depth)], 0)
    for count in (3, 4, 8):
        for place in range(count):
            one, other = ([item if i == place else yes for i in range(count)] for item in (x, y))
            yield program(one, other, place)
    yield program([partly], [y], 0, apart=True)
    yield program([y], [partly], 0, apart=True)


def known_recursion(seed: int) -> Cases:
    rng = random.Random(seed)
    for n in range(6):
        yield _translated(rng, COUNTING.format(n=n), ["bool", "bool"])[0], "top", [Node((2,)), Node((3,))], 4
    x = ("var", "x")
    forever = (("x",), ("call", "forever", (("new", "S", "1", (x,)),)))
    for dead in (("fail",), ("case", ("new", "Z", "0", ()), (("S", "1", ("p",), ("var", "p")),))):
        endless = ("call", "forever", (x,))
        cases = (("False", "0", (), endless), ("True", "1", (), endless))
        for never in (("call", "forever", (dead,)), ("let", "y", dead, endless), ("case", dead, cases)):
            body = ("case", x, (("False", "0", (), never), ("True", "1", (), x)))
            yield {"f": (("x",), body), "forever": forever}, "f", [Node((2,))], 3


def repeated_calls(seed: int) -> Cases:
    """Millions of calls, of which a few hundred differ. The lists have known lengths and unknown items."""
    rng = random.Random(seed)
    for source, lengths in ((SUBSEQUENCE, (12, 26)), (PATHS, (24,))):
        program, domains = _translated(rng, source, ["list"] * len(lengths))
        variables, arguments = itertools.count(2), []
        for (types, root), length in zip(domains, lengths, strict=True):
            entry = types[root]
            assert isinstance(entry, list)
            flags = {c.name: tuple(TRUE if bit == "1" else FALSE for bit in c.code) for c in entry}
            node = Node(flags["Nil"])
            for _ in range(length):
                node = Node(flags["Cons"], (Node((next(variables),)), node))
            arguments.append(node)
        yield program, "top", arguments, next(variables)
