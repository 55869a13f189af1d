"""Solve constraints with your compiler: Peano addition, a * b == 42, loops and path orders."""

import argparse
import logging
import logging.handlers
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import labkit
import treeorder
import trees
from treedomains import listOf, oneOf
from treeforms import SolveError
from treelists import linked, unlinked
from treesolve import LOG, Report, solve

Rules = list[tuple[str, str]]
Answer = tuple[str, list[str]]  # in a few words, and in full

LOOPS = [("ab -> bbaa", 8, 2), ("abb -> bbaa, aa -> b", 10, 6)]
LOOPS += [(rules, 8, 6) for rules in ("ab -> ba", "aa -> aba", "ab -> bba")]
GEBHARDT = "0000 -> 0011, 1001 -> 0010"
ARITHMETIC = (
    "plus(0, y) -> y; plus(s(x), y) -> s(plus(x, y)); times(0, y) -> 0;"
    " times(s(x), y) -> plus(times(x, y), y); fact(0) -> s(0); fact(s(x)) -> times(s(x), fact(x))"
)
MAX_BOUND = 64
MAX_SYMBOLS = 40


@dataclass(frozen=True)
class Z:
    pass


@dataclass(frozen=True)
class S:
    pred: "Nat"


Nat = Z | S


def plus(x: Nat, y: Nat) -> Nat:
    match x:
        case Z():
            return y
        case S(pred):
            return S(plus(pred, y))


def sumIsThree(pair: tuple[Nat, Nat]) -> bool:
    x, y = pair
    return plus(x, y) == S(S(S(Z())))


def productIs(n: int, pair: tuple[int, int]) -> bool:
    a, b = pair
    return a * b == n


def count(x: Nat) -> int:
    return 1 + count(x.pred) if isinstance(x, S) else 0


def peano() -> Answer:
    pairs = solve(sumIsThree, tuple[Nat, Nat], depth=5, all=True, compiler=trees).solutions
    return f"{len(pairs)} solutions", sorted(f"{count(x)} + {count(y)} = 3" for x, y in pairs)


def product() -> Answer:
    pairs = solve(productIs, tuple[int, int], 42, bits=6, all=True, compiler=trees).solutions
    return f"{len(pairs)} solutions", [f"{a} * {b} = 42" for a, b in sorted(pairs)]


def loop(rules: Rules, width: int, steps: int) -> Answer:
    words = trees.findLoop(rules, width, steps)
    if words is None:
        return "no loop", ["There is no loop within these bounds."]
    lines = replay(rules, words)
    if len(words) - 1 > steps or max(map(len, words)) > width:
        raise labkit.LabError(f"findLoop returned {words!r:.200}, which is past the bounds.")
    return f"{len(words) - 1} step{'s' * (len(words) > 2)}", lines


def replay(rules: Rules, words: list[str]) -> list[str]:
    """The derivation, checked with plain strings, with brackets around what is rewritten next."""
    if not isinstance(words, list | tuple) or len(words) < 2 or not all(isinstance(w, str) for w in words):
        raise labkit.LabError(f"findLoop returned {words!r:.200}, which is not a list of two or more words.")
    lines = []
    for word, following in zip(words, words[1:], strict=False):
        ways = [
            f"{word[:i]}[{left}]{word[i + len(left) :]}   by {left} -> {right}"
            for left, right in rules
            for i in range(len(word) + 1)
            if word.startswith(left, i) and word[:i] + right + word[i + len(left) :] == following
        ]
        if not ways:
            raise labkit.LabError(f"findLoop is wrong: no rule turns {word!r} into {following!r}.")
        lines.append(ways[0])
    if words[0] not in words[-1]:
        raise labkit.LabError(f"findLoop is wrong: {words[0]!r} is not inside {words[-1]!r}.")
    return [*lines, words[-1].replace(words[0], f"({words[0]})", 1) + "   holds the first word"]


def precedence(rules: list[treeorder.Rule]) -> Answer:
    symbols = treeorder.signature(rules)
    domain, system = listOf(oneOf(symbols), len(symbols)), (linked(symbols), linked(rules))
    for order in solve(treeorder.terminates, domain, system, compiler=trees).solutions:
        return "terminates", [" > ".join(unlinked(order))]
    return "no precedence", ["No precedence orients every rule. The system may terminate all the same."]


def measured(problem: Callable[..., Answer], *args: Any) -> tuple[Answer, list[Report]]:
    """The problem's answer, and the report of each call of `solve` that it made."""
    records = logging.handlers.BufferingHandler(capacity=10**9)
    LOG.setLevel(logging.INFO)
    LOG.addHandler(records)
    try:
        answer = problem(*args)
    except SolveError as error:
        raise labkit.LabError(str(error)) from None
    finally:
        LOG.removeHandler(records)
    return answer, [arg for record in records.buffer for arg in record.args or () if isinstance(arg, Report)]


def sides(text: str, separators: str) -> Rules:
    rules = []
    for rule in filter(str.strip, re.split(f"[{separators}\n\r]", text.replace("\ufeff", ""))):
        if len(halves := re.split("-+>|=>|\u2192|\u27f6", rule)) != 2:
            raise ValueError(f"{rule.strip()!r} is not one rule of the form left -> right")
        rules.append((halves[0], halves[1]))
    if not rules:
        raise ValueError("there is no rule")
    return rules


def wordRules(text: str) -> Rules:
    rules = [("".join(left.split()), "".join(right.split())) for left, right in sides(text, ",;")]
    for letter in "".join(left + right for left, right in rules):
        if not letter.isalnum():
            raise ValueError(f"{letter!r} is not a letter or a digit")
    return [(left.replace("\u03b5", ""), right.replace("\u03b5", "")) for left, right in rules]


def termRules(text: str) -> list[treeorder.Rule]:
    rules = [(treeorder.readTerm(left), treeorder.readTerm(right)) for left, right in sides(text, ";")]
    if len(treeorder.signature(rules)) > MAX_SYMBOLS:
        raise ValueError(f"there are more than {MAX_SYMBOLS} symbols")
    return rules


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, epilog="With no problem given, a sample of each.")
    parser.add_argument(
        "--rules", action="append", default=[], help='look for a loop: "abb -> bbaa, aa -> b"'
    )
    parser.add_argument("--gebhardt", action="store_true", help=f"look for a loop in Gebhardt/03: {GEBHARDT}")
    for name, what in (("width", "the longest word"), ("steps", "the most steps")):
        text = f"{what} of a loop (default: 10, or 16 for Gebhardt/03)"
        parser.add_argument(f"--{name}", type=labkit.between(1, MAX_BOUND), metavar="N", help=text)
    text = 'look for a precedence: "plus(0, y) -> y; plus(s(x), y) -> s(plus(x, y))", with variables u to z'
    parser.add_argument("--terms", action="append", default=[], help=text)
    labkit.add_limit(parser, 120)
    return parser.parse_args()


def problems(options: argparse.Namespace) -> list[tuple[str, tuple[Any, ...]]]:
    """Each problem's title, and its function with the arguments."""
    chosen: list[tuple[str, tuple[Any, ...]]] = []
    loops = [(text, 10, 10) for text in options.rules] + [(GEBHARDT, 16, 16)] * options.gebhardt
    systems = [(f"Path order for {text}", text) for text in options.terms]
    if not loops and not systems:
        chosen = [("Peano x + y = 3, depth 5", (peano,)), ("a * b == 42, 6 bits", (product,))]
        loops, systems = LOOPS, [("Path order for plus, times and fact", ARITHMETIC)]
    try:
        for text, width, steps in loops:
            rules, width, steps = wordRules(text), options.width or width, options.steps or steps
            title = ", ".join(f"{left} -> {right}" for left, right in rules)
            chosen.append((f"{title}; width {width}, {steps} steps", (loop, rules, width, steps)))
        return chosen + [(" ".join(title.split()), (precedence, termRules(text))) for title, text in systems]
    except ValueError as error:
        raise labkit.LabError(f"Cannot read the rules: {error}.") from None


def run() -> None:
    options = arguments()
    rows: list[list[object]] = []
    shown: list[str] = []
    for title, call in labkit.progress(problems(options), "Solving"):
        short = title if len(title) <= 48 else title[:45] + "..."
        if (outcome := labkit.limited(options.limit, measured, *call)) is None:
            rows.append([short, "time-out", "", "", "", ""])
            continue
        (summary, lines), reports = outcome.value
        sizes = [sum(r.variables for r in reports), sum(r.clauses for r in reports)]
        times = [sum(r.compile_seconds for r in reports), sum(r.solve_seconds for r in reports)]
        rows.append([short, summary, *sizes, *(f"{seconds:.2f}" for seconds in times)])
        shown += ["", title, *(f"  {line}" for line in lines)]
    print("\n".join(map(labkit.printable, shown)))
    labkit.table("Summary", ["problem", "answer", "variables", "clauses", "compile s", "solve s"], rows)


if __name__ == "__main__":
    labkit.main(run)
