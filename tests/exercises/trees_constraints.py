"""Random constraints with loops and ill-typed corners, and `solve` against brute force on them.

python -m tests.exercises.trees_constraints FIRST_SEED COUNT
"""

import itertools
import random
import re
import sys
from collections import Counter

from tests.exercises.trees_kit import FAILURES, errors, programs, solve, tupleOf

PARAMETER = (2, (1, 0, 3), ((0, 1), (2, 2)), ("ab", (1, 2), 3, None, "b", ()))
PRELUDE = """\
def same(v): return v
def lt(u, v): return u < v
def big(v):
    if v > 1: return True
def top(p, x):
    k, row, pairs, odd = p
    a, b, c = x
    s, t = 0, 1
"""
NUMBERS = [
    *("({n} + {n})", "({n} * {l})", "({n} if {b} else {n})", "{t}[{n}]", "{t}[-1]", "len({t})", "sum({i})"),
    *("sum({N} for {v} in {i})", "sum(({N} for {v} in {i} if {B}), {n})", "max({n}, {n})", "int({b})"),
    *("pairs[{l}][{b}]", "(lambda {v}: {N})({n})"),
    *("({n} - {n})", "(-{n})", "abs({n})", "({n} // {z})", "({n} % {z})", "{t}[{z}]", "{t}.count({n})"),
    *("max({i})", "min({i}, default={n})", "max({N} for {v} in {i})", "min({t}, key=lambda {v}: {N})"),
]
TRUTHS = [
    *(
        "({n} < {n})",
        "({n} == {n})",
        "({n} != {n})",
        "({n} >= {n})",
        "(not {b})",
        "({b} and {b})",
        "any({i})",
    ),
    *(
        "({b} or {b})",
        "all({B} for {v} in {i})",
        "any({B} for {v} in {i} if {B})",
        "({n} in {t})",
        "all({t})",
    ),
    "any({B} for _ in {i} for {v} in {i})",
    "({t} <= {t})",
]
TUPLES = ["row", "({n}, {n})", "({n}, {l}, {l})", "({t} if {b} else {t})", "pairs[{b}]", "()"]
TUPLES += ["{t}[1:]", "{t}[::-1]", "{t}[{z}:]", "{t}[:{z}]", "{t}[{z}:{z}:{z}]", "({t} + {t})"]
TUPLES += ["tuple(sorted({t}))", "tuple({N} for {v} in range(len({t})) if {B})"]
ITEMS = ["{t}", "{t}", "range({l})", "range(1, 4)", "range({l}, 5, 2)", "reversed({t})", "reversed(range(k))"]
ITEMS += ["range(len({t}) - 1)", "range({z}, -1, -1)", "sorted({t})", "[{N} for {v} in {t} if {B}]"]
ODD_NUMBERS = ["len({o})", "same({n})", "{o}[{l}]", "sum({o})", "({o} * {l})", "({o} + {o})", "int({o})"]
ODD_NUMBERS += ["({o} - {o})", "({o} % {o})", "max({o})", "len({o}[1:])", "len({o}[{z}:])", "{o}.count({o})"]
ODD_TRUTHS = ["lt({o}, {o})", "lt({n}, {n})", "(not big({n}))", "({o} in {o})", "all({o})", "({o} == {o})"]
ODD = ["odd[{l}]", "odd[{l} + 2]", "same('ab')", "same({t})", "({o} if {b} else {n})", "(same if c else 1)"]


class Writer:
    """In a form, n is a number, l a small natural, z a small integer, b a truth, t a tuple, i items and
    o anything. N and B see v."""

    def __init__(self, rng, odd):
        self.rng, self.odd, self.fresh = rng, odd, (f"v{i}" for i in itertools.count())

    def write(self, kind, names, size):
        rng = self.rng
        if kind == "l":
            return rng.choice(["a", "b", "k", "1", "0"])
        if kind == "z":
            return rng.choice(["a", "(b - 2)", "(k - 3)", "1", "-2", "(len(row) - 1)"])
        if kind != "i" and size <= 0:
            leaves = {"n": names, "b": ["c", f"({rng.choice(names)} < {rng.choice(names)})"], "t": ["row"]}
            return rng.choice(leaves.get(kind, ["odd[a]", "odd[b + 1]", "same('b')"]))
        forms = {"n": NUMBERS, "b": TRUTHS, "t": TUPLES, "i": ITEMS, "o": ODD}[kind]
        if self.odd and rng.random() < 0.2:
            forms = {"n": ODD_NUMBERS, "b": ODD_TRUTHS}.get(kind, forms)
        return self.fill(rng.choice(forms), names, size - (kind != "i"))

    def fill(self, form, names, size):
        v = next(self.fresh)

        def part(found):
            seen = [*names, v, v, v] if found[1].isupper() else names
            return v if found[1] == "v" else self.write(found[1].lower(), seen, size - self.rng.randrange(2))

        return re.sub(r"{(\w)}", part, form)

    def block(self, names, depth, looping):
        rng, lines = self.rng, []
        for _ in range(rng.randint(1, 2)):
            v, kind = next(self.fresh), rng.random()
            heads = [f"for {v} in {{i}}:", f"for {v}, t in enumerate({{i}}):", f"for {v}, _ in pairs:"]
            heads += [f"for s, {v} in zip({{i}}, {{i}}):"]
            simple = ["s += {n}", "t = {n}", "s, t = t, s + 1", "s += {b}"] + ["s, t = {o}"] * self.odd
            jumps = ["break", "continue"] * 2 * looping + ["return {b}"]
            if depth and kind < 0.5:
                lines += [self.fill(rng.choice(heads), names, 1)]
                lines += [f"    {line}" for line in self.block([*names, v, v], depth - 1, True)]
            elif depth and kind < 0.65:
                lines += [self.fill("if {b}:", names, 1)]
                lines += [f"    {line}" for line in self.block(names, depth - 1, looping)]
            elif rng.random() < 0.4:
                lines += [self.fill(f"if {{b}}: {rng.choice(jumps)}", names, 1)]
            else:
                lines += [self.fill(rng.choice(simple), names, 2)]
        return lines


def looping(rng, odd):
    writer, names = Writer(rng, odd), ["a", "b", "k", "s", "t", "1"]
    last = writer.fill(
        rng.choice(["return {b}", "return s + t < {n} + 2", "return (s > t) == {b}"]), names, 2
    )
    source = PRELUDE + "".join(f"    {line}\n" for line in [*writer.block(names, 2, False), last])
    return source, [PARAMETER], ["int", "int", "bool"]


def matching(rng):
    kinds = [rng.choice(["nat", "list", "tree"]), rng.choice(["int", "shape", "pair", "hue"])]
    source = programs.Writer(rng, programs.FEATURES, 2).program(kinds, "bool")
    return source.replace("def top", "def both") + "def top(x): return both(x[0], x[1])\n", [], kinds


def values(kind, depth=2):
    """Every value within depth 2 and two bits, as text."""
    if kind == "int":
        return ["0", "1", "2", "3"]
    return [
        form.format(*fields)
        for form, kinds in programs.FORMS[kind]
        if depth or kind not in kinds
        for fields in itertools.product(*(values(k, depth - 1 if k == kind else 2) for k in kinds))
    ]


def outcome(seed):
    """How `solve` stands to Python on one constraint. Anything but the four right outcomes is an error."""
    rng = random.Random(seed)
    source, known, kinds = looping(rng, odd=seed % 3) if seed % 3 < 2 else matching(rng)
    top, wanted = programs.load(source), set()
    domain = list(itertools.product(*([eval(text, top.__globals__) for text in values(k)] for k in kinds)))
    for x in domain:
        try:
            wanted |= {x} if top(*known, x) else set()
        except FAILURES:
            continue
    try:
        report = solve(top, tupleOf(*map(programs.HINTS.get, kinds)), *known, depth=2, bits=2, all=True)
    except errors.Unsupported as error:
        assert seed % 3 == 1 or "has captured it" in str(error), f"{error}\n{source}"
        assert re.match(r"generated\w+\.py, line \d+: ", str(error)), f"{error}\n{source}"
        return "refused"
    if sorted(map(repr, report.solutions)) == sorted(map(repr, wanted)):
        return "some" if 0 < len(wanted) < len(domain) else "all or none"
    noted = any(re.match(r"generated\w+\.py, line \d+: .*run off its end", note) for note in report.notes)
    assert set(report.solutions) < wanted and noted, f"seed {seed}\n{source}"
    return "noted"


if __name__ == "__main__":
    first, count = map(int, sys.argv[1:])
    print(Counter(map(outcome, range(first, first + count))))
