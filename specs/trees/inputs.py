"""Generators of cases. They are seeded lists, as most are kept or dropped by what the oracle says of them."""

import itertools
import random
from collections.abc import Callable, Iterator
from typing import Any

from treeforms import Constructor, Types
from treegates import FALSE, TRUE, Node, Result

from specs.trees import oracles
from specs.trees.bindings import arities, reused_names
from specs.trees.calls import (
    alike_calls,
    known_recursion,
    partly_known,
    python_programs,
    random_codes,
    repeated_calls,
    tiny_programs,
)

__all__ = [
    "alike_calls",
    "arities",
    "known_recursion",
    "partly_known",
    "python_programs",
    "repeated_calls",
    "reused_names",
    "tiny_programs",
]

Cases = Iterator[tuple[Any, ...]]

BOOL: Types = {"Bool": [Constructor("False", "0"), Constructor("True", "1")]}
PEANO: Types = {"Nat": [Constructor("Z", "0"), Constructor("S", "1", ("Nat",))]}
LIST: Types = {"List": [Constructor("Nil", "0"), Constructor("Cons", "1", ("Bool", "List"))], **BOOL}
TREE: Types = {"Tree": [Constructor("Fork", "0", ("Tree", "Tree")), Constructor("Leaf", "1")]}


def _kept(make: Callable[[], tuple[Any, ...] | None], cases: int) -> Cases:
    return itertools.islice(filter(None, (make() for _ in range(cases * 500))), cases)


def _strings(longest: int, letters: str = "01") -> list[str]:
    return ["".join(word) for n in range(longest + 1) for word in itertools.product(letters, repeat=n)]


# The constructor code


def counts(values: list[int]) -> Cases:
    return ((n,) for n in values)


def count_range(low: int, high: int) -> Cases:
    return ((n,) for n in range(low, high + 1) if n & (n - 1))


def exact_bits() -> Cases:
    """Each code of some small complete codes, as it is."""
    for codes in (["0", "1"], ["1", "0"], ["00", "01", "1"], ["11", "0", "10"], ["10", "00", "11", "01"]):
        yield from ((codes, code) for code in codes)


def bit_strings(seed: int, kind: str, cases: int) -> Cases:
    rng = random.Random(seed)

    def make() -> tuple[Any, ...]:
        codes = random_codes(rng, rng.randint(1 if kind == "long" else 2, 9))
        bits = rng.choice(codes)
        if kind == "gaps":
            return rng.sample(codes, rng.randrange(len(codes))), bits
        return codes, bits + rng.choice(_strings(3)) if kind == "long" else bits[: rng.randrange(len(bits))]

    return _kept(make, cases)


# Types and values


def _types(rng: random.Random, naturals: bool = False, gaps: bool = False, arity: int = 2) -> Types:
    """A table whose first type is T. Each data type has a constructor without fields."""
    names = ["T", "U", "V"][: rng.randint(1, 3)]
    types: Types = {}
    numbers: Types = {"N": rng.randint(0, 3), "M": rng.randint(1, 4)} if naturals else {}
    for name in names:
        count = rng.randint(1 + (name == "T"), 4)
        fields = [
            tuple(rng.choices([*names, *numbers], k=rng.randint(0, arity) * bool(i))) for i in range(count)
        ]
        codes = random_codes(rng, count + gaps * rng.randint(1, 2))
        types[name] = rng.sample([Constructor("ABCD"[i], codes[i], fields[i]) for i in range(count)], count)
    return types | numbers


def _value(rng: random.Random, types: Types, name: str, depth: int) -> Any:
    if isinstance(entry := types[name], int):
        return rng.choice([0, 2**entry - 1, rng.randrange(2**entry), rng.randrange(2**entry)])
    c = rng.choices(entry, [1 if not c.fields else 4 * bool(depth) for c in entry])[0]
    return (c.name, *(_value(rng, types, field, depth - 1) for field in c.fields))


def _small_values() -> Cases:
    def plain(pattern: Any) -> Any:
        return (pattern[0], *map(plain, pattern[2]))

    for types, name, depth in ((BOOL, "Bool", 0), (PEANO, "Nat", 4), (LIST, "List", 3)):
        yield from ((types, name, plain(pattern)) for pattern in oracles.allocate(types, name, depth, 2)[1])


def values(seed: int, kind: str, cases: int = 0) -> Cases:
    rng = random.Random(seed)
    if kind == "small":
        return _small_values()
    if kind == "naturals":
        return (({"N": max(n.bit_length(), 5)}, "N", n) for n in [*range(20), 2**70 + 6, 2**64 - 1])

    def make() -> tuple[Any, ...]:
        types = _types(rng, naturals=kind == "mixed", gaps=rng.random() < 0.3, arity=3)
        return types, "T", _value(rng, types, "T", 3)

    return _kept(make, cases)


def nodes(seed: int, kind: str, change: str, cases: int = 0) -> Cases:
    """Encoded values. `change` says how far each node is from the one that `encode` gives."""
    rng = random.Random(seed)
    for types, name, value in values(seed, kind, cases):
        model = {TRUE, *rng.sample(range(2, 8), 3)} if change != "none" else {TRUE}

        def literal(bit: str, model: set[int] = model) -> int:
            variable = rng.randrange(1, 8) if change != "none" else TRUE
            return variable if (variable in model) == (bit == "1") else -variable

        def node(pattern: Any) -> Node:
            constructor, bits, children = pattern
            inner = [node(child) for child in children]
            if change == "spare" and rng.random() < 0.6:
                bits = bits + rng.choice(_strings(2)) if rng.random() < 0.6 else bits.rstrip("0")
                inner += [Node((literal("1"),))] * rng.randint(0, 2)
            if change == "broken" and rng.random() < 0.25:
                bits, inner = (bits, inner[:-1]) if rng.random() < 0.5 else (rng.choice(_strings(3)), inner)
            return Node(tuple(map(literal, bits)), tuple(inner))

        yield types, name, node(oracles.encode(types, name, value)), frozenset(model)


# Unknowns


def flat_types(seed: int) -> Cases:
    rng = random.Random(seed)
    for n in range(1, 8):
        yield (
            {"T": [Constructor("ABCDEFG"[i], code) for i, code in enumerate(random_codes(rng, n))]},
            "T",
            n % 2,
            2,
        )
    yield from (({"N": bits}, "N", bits % 2, 2 + bits) for bits in range(6))


def recursive_types() -> Cases:
    for types, name, deepest in ((PEANO, "Nat", 6), (LIST, "List", 4), (TREE, "Tree", 2)):
        yield from ((types, name, depth, 2 + depth) for depth in range(deepest + 1))


def random_types(seed: int, kind: str, cases: int) -> Cases:
    rng = random.Random(seed)

    def make() -> tuple[Any, ...] | None:
        types, depth = _types(rng, naturals=kind == "naturals", gaps=kind == "gaps"), rng.randint(1, 3)
        entry = types["T"]
        assert isinstance(entry, list)
        if kind == "gaps" and rng.random() < 0.3:  # Now no value may fit at all.
            types["T"], depth = [c for c in entry if c.fields], depth - 1
        shared = [c.fields[0] for c in entry if c.fields]
        if kind != "gaps" and (len(shared) < 2 or (kind == "naturals" and not {"N", "M"} & set(shared))):
            return None
        return (types, "T", depth, rng.randint(2, 9)) if oracles.bound(types, "T", depth) <= 10 else None

    return _kept(make, cases)


def deep_types(less: int = 0) -> Cases:
    def unary(*fields: str) -> list[Constructor]:
        return [Constructor("End", "00"), *map(Constructor, "ABC", ("01", "10", "11"), zip(fields))]

    yield {"Word": unary("Word", "Word", "Word")}, "Word", 40 - less, 2
    yield (
        {"Even": unary("Odd", "Even", "Odd"), "Odd": unary("Even", "Odd", "N"), "N": 3},
        "Even",
        30 - less,
        5,
    )
    yield TREE, "Tree", 7 - less, 2


# Merging


def _literal(rng: random.Random, first: int, constant: float = 0.25) -> int:
    return rng.choice((1, -1)) * (TRUE if rng.random() < constant else rng.randrange(2, first))


def two_flags() -> Cases:
    flags = [Result(Node((x,))) for x in (TRUE, FALSE, 2, 3, -3, 4)]
    return (([s], [("0", a), ("1", b)], 5) for s in (2, -2) for a in flags for b in flags)


def merges(seed: int, kind: str, cases: int) -> Cases:
    """Nodes of one shape, all defined, under a complete code and an unknown selector; but for `kind`."""
    rng = random.Random(seed)

    def node(shape: random.Random, depth: int) -> Node:
        flags = [_literal(rng, 8) for _ in range(shape.randint(0, 3))]
        return Node(tuple(flags), tuple(node(shape, depth - 1) for _ in range(shape.randint(0, depth))))

    def make() -> tuple[Any, ...]:
        codes, common = random_codes(rng, rng.randint(1, 5)), rng.random()
        width = max(map(len, codes))
        if kind in ("gaps", "known"):
            codes = rng.sample(codes, rng.randint(max(len(codes) - 2, 0), len(codes)))
        if kind in ("selectors", "known"):
            width = max(width + rng.choice((-1, 0, 1)), 0)
        selector = [_literal(rng, 8, {"known": 1, "selectors": 0.3}.get(kind, 0)) for _ in range(width)]
        shapes = [random.Random(rng.random() if kind in ("shapes", "known") else common) for _ in codes]
        partial = kind == "undefined"
        results = [Result(node(shape, 2), _literal(rng, 8, 0.5) if partial else TRUE) for shape in shapes]
        return selector, list(zip(codes, results, strict=True)), 8

    return _kept(make, cases)


# Naturals


def _operands(left: int, right: int) -> tuple[list[int], list[int], int]:
    return list(range(2, 2 + left)), list(range(2 + left, 2 + left + right)), 2 + left + right


def widths(pairs: list[list[int]]) -> Cases:
    return (_operands(left, right) for left, right in pairs)


def mixed_bits(seed: int, cases: int) -> Cases:
    """Constants, repeats and negations, in operands of one width."""
    rng = random.Random(seed)

    def make() -> tuple[Any, ...]:
        width, constant = rng.randint(1, 5), rng.choice((0.2, 0.5, 1))
        a = [_literal(rng, 6, constant) for _ in range(width)]
        return a, [x if rng.random() < 0.3 else _literal(rng, 6, constant) for x in a], 6

    return _kept(make, cases)


# Loops


def one_rule(left: str) -> Cases:
    return (([(left, right)], 4, 2) for right in ("", "a", "b", "ab", "ba", "aba", "bba", "baab", "babab"))


def odd_systems() -> Cases:
    """Letters on one side alone, rules that share a side, and a first word that is far inside the last."""
    yield [("a", "ab")], 2, 1
    yield [("b", "a"), ("a", "aa")], 2, 1
    for rules in ([("a", "aa"), ("a", "b")], [("a", "b"), ("a", "aa")], [("a", "ab"), ("c", "ab")]):
        yield rules, 2, 1
    yield [("c", "ab"), ("a", "ab")], 2, 1
    yield [("a", "bbba")], 4, 1
    yield [("a", "bbba")], 3, 2


def rule_systems(seed: int, kind: str, cases: int) -> Cases:
    """By turns a system with a loop that needs what `kind` names, and one that has none."""
    rng = random.Random(seed)

    def system() -> tuple[list[tuple[str, str]], int, int]:
        words = _strings(2, "abc") if kind == "letters" else _strings(3, "ab")
        words = words + [""] * 3 if kind == "empty" else words[1:]
        rules = [
            (rng.choice(words), rng.choice(words)) for _ in range(rng.randint(1, 2) + (kind == "letters"))
        ]
        return rules, rng.randint(2, 4 + (kind != "letters")), rng.randint(1, 4)

    def needs(rules: list[tuple[str, str]], width: int, steps: int, loop: list[str]) -> bool:
        if kind == "empty":
            return "" in itertools.chain(*rules)
        if kind == "tight":
            return (
                steps > 1
                and not oracles.findLoop(rules, width - 1, steps)
                and not oracles.findLoop(rules, width, steps - 1)
            )
        return not oracles.findLoop(rules, width, 1) and (kind == "letters" or loop[0] != loop[-1])

    found = 0
    while found < cases:
        rules, width, steps = system()
        loop = oracles.findLoop(rules, width, steps)
        if (
            loop
            and needs(rules, width, steps, loop)
            and found % 2 == 0
            or (
                not loop
                and found % 2
                and kind != "tight"
                and (kind != "empty" or "" in itertools.chain(*rules))
            )
            or (
                not loop
                and found % 2
                and kind == "tight"
                and oracles.findLoop(rules, width + found % 4 // 2, steps + 1 - found % 4 // 2)
            )
        ):
            yield rules, width, steps
        else:
            continue
        found += 1


def wide_systems(other: bool = False) -> Cases:
    """Loops only from words of eight letters or more, over eight letters."""
    if other:
        yield [("cafe", "bd"), ("dhg", "gb"), ("bgb", "acafehgd")], 9, 3
        return
    yield [("abcd", "hgfe"), ("efgh", "dcba"), ("hgfedcba", "cabcdefgh")], 9, 3
    yield [("badc", "ee"), ("fhge", "g"), ("eeg", "badcfhgea")], 9, 4
