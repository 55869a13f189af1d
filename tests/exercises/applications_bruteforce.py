"""Loops and RNA foldings by trying everything, and random rewriting systems. Terms here are plain tuples."""

import itertools
from functools import cache

BONDS = {"AU", "UA", "CG", "GC", "GU", "UG"}
SIGNATURE = {"c": 0, "g": 1, "h": 1, "f": 2}


@cache
def structures(length):
    """Every dot-bracket structure of that length."""
    if not length:
        return [""]
    return ["." + rest for rest in structures(length - 1)] + [
        f"({inside}){rest}"
        for n in range(3, length - 1)
        for inside in structures(n)
        for rest in structures(length - 2 - n)
    ]


@cache
def pairs(structure):
    unclosed, found = [], []
    for j, sign in enumerate(structure):
        if sign == "(":
            unclosed.append(j)
        elif sign == ")":
            found.append((unclosed.pop(), j))
    return found


def best_structures(sequence):
    fitting = [
        s for s in structures(len(sequence)) if all(sequence[i] + sequence[j] in BONDS for i, j in pairs(s))
    ]
    most = max(len(pairs(s)) for s in fitting)
    return [s for s in fitting if len(pairs(s)) == most]


def designs(length):
    """For each structure, all the sequences whose one best structure it is."""
    found = {structure: set() for structure in structures(length)}
    for sequence in map("".join, itertools.product("ACGU", repeat=length)):
        if len(best := best_structures(sequence)) == 1:
            found[best[0]].add(sequence)
    return found


def random_word_rules(rng):
    def word(least, most):
        return "".join(rng.choices("ab", k=rng.randint(least, most)))

    return [(word(2, 3), word(1, 4)) for _ in range(rng.randint(1, 2))]


def words_loop(rules, start_length=6, width=10):
    """Whether some short word leads to one that holds it."""
    for length in range(1, start_length + 1):
        for start in map("".join, itertools.product("ab", repeat=length)):
            pending, seen = [start], set()
            for word in pending:
                for (left, right), i in itertools.product(rules, range(len(word))):
                    if word.startswith(left, i):
                        if start in (following := word[:i] + right + word[i + len(left) :]):
                            return True
                        if len(following) <= width and following not in seen:
                            seen.add(following)
                            pending.append(following)
    return False


def random_term_rules(rng):
    """A variable is a string, and any other term a tuple of its symbol and its arguments."""

    def term(depth, names, root=False):
        if not root and (not depth or rng.random() < 0.25):
            return rng.choice([("c",), *names, *names])
        symbol = rng.choice("ghff")
        return (symbol, *(term(depth - 1, names) for _ in range(SIGNATURE[symbol])))

    lefts = [term(2, "xy", True) for _ in range(rng.randint(1, 2))]
    return [(left, term(rng.randint(2, 3), [x for x in "xy" if x in parts(left)])) for left in lefts]


def parts(term):
    return [term] if isinstance(term, str) else [term, *(part for arg in term[1:] for part in parts(arg))]


def spelt(term):
    return term if isinstance(term, str) else f"{term[0]}({', '.join(map(spelt, term[1:]))})"


def _filled(term, values):
    return values[term] if isinstance(term, str) else (term[0], *(_filled(arg, values) for arg in term[1:]))


def _match(pattern, term, values):
    if isinstance(pattern, str):
        return values.setdefault(pattern, term) == term
    return pattern[0] == term[0] and all(
        _match(p, t, values) for p, t in zip(pattern[1:], term[1:], strict=True)
    )


def _successors(rules, term):
    for left, right in rules:
        if _match(left, term, values := {}):
            yield _filled(right, values)
    for i in range(1, len(term)):
        for arg in _successors(rules, term[i]):
            yield (*term[:i], arg, *term[i + 1 :])


def terms_loop(rules, most=40):
    """Whether a left side, with small terms for its variables, soon leads to one that holds an instance."""
    small = [("p",), ("q",), ("c",), ("g", ("c",)), ("h", ("c",)), ("f", ("c",), ("c",))]
    for (left, _), x, y in itertools.product(rules, small, small):
        pending = [start := _filled(left, {"x": x, "y": y})]
        pattern = _filled(left, {"x": "x" if x == ("p",) else x, "y": "y" if y == ("q",) else y})
        general = (x, y) != (("q",), ("q",)) and (x, y) != (("p",), ("p",))
        for term in itertools.islice(pending, most):
            for following in _successors(rules, term):
                inside = parts(following)
                if any(_match(pattern if general else start, part, {}) for part in inside):
                    return True
                if len(inside) < 30 and following not in pending:
                    pending.append(following)
    return False
