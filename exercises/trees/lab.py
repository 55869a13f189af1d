"""Solve constraints with your compiler: small sums, termination proofs, loops and RNA design."""

import argparse
import logging
import logging.handlers
import sys
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import labkit
import treeorder
import trees
from applications import prover, rna
from applications.checks import removedBy
from applications.formats import readSystem
from applications.formats.typed import readTermRules, readWordRules
from applications.proofs import PathOrder, Step
from applications.terms import QUESTION, Rule, WordRule, arities, showNames, showRules, wordRules
from applications.wordloops import findWordLoop, gap, showWordLoop
from applications.worker import Worker
from treedomains import listOf, oneOf
from treeforms import SolveError
from treelists import linked, unlinked
from treesolve import LOG, Report, solve

Answer = tuple[str, list[str]]  # in a few words, and in full
Problem = tuple[str, tuple[Any, ...]]  # a title, and a function with its arguments

LOOPS = [("ab -> bbaa", 8, 2), ("abb -> bbaa, aa -> b", 10, 6)]
LOOPS += [(rules, 8, 6) for rules in ("ab -> ba", "aa -> aba", "ab -> bba")]
GEBHARDT = "0000 -> 0011, 1001 -> 0010"
ARITHMETIC = (
    "plus(0, y) -> y; plus(s(x), y) -> s(plus(x, y)); times(0, y) -> 0;"
    " times(s(x), y) -> plus(times(x, y), y); fact(0) -> s(0); fact(s(x)) -> times(s(x), fact(x))"
)
TERMINATION = f"The question is {QUESTION}"
LOOP = "The question is whether some word rewrites to one that holds it, with rules applied anywhere."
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


def loop(rules: list[WordRule], width: int, steps: int) -> Answer:
    words = findWordLoop(rules, trees, width, steps)
    asked = [showSymbols(rules), LOOP]
    if words is None:
        return "no loop", [*asked, "There is no loop within these bounds."]
    return f"{len(words) - 1} step{'s' * (len(words) > 2)}", [*asked, *showWordLoop(rules, words)]


def showSymbols(rules: list[WordRule]) -> str:
    return f"Symbols: {', '.join(sorted({symbol for left, right in rules for symbol in left + right}))}."


def precedence(rules: list[Rule]) -> Answer:
    symbols = arities(rules)
    known = linked((treeorder.linkedTerm(left), treeorder.linkedTerm(right)) for left, right in rules)
    domain = listOf(oneOf(symbols), len(symbols))
    for found in solve(treeorder.terminates, domain, (linked(symbols), known), compiler=trees).solutions:
        order = PathOrder(tuple(unlinked(found)), {f: tuple(range(arity)) for f, arity in symbols.items()})
        removedBy(Step(order), rules)
        return "terminates", [showNames(rules), TERMINATION, " > ".join(order.precedence)]
    reason = "No precedence orients every rule. The system may terminate all the same."
    return "no precedence", [showNames(rules), TERMINATION, reason]


def design(target: rna.Target) -> Answer:
    if (sequence := rna.findSequence(target, trees)) is None:
        return "no design", ["No sequence has this as its one best structure."]
    return "designed", [rna.showStructure(target), sequence]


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


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, epilog="With no problem given, some samples.")
    text = "prove that a rewriting system terminates, or find a loop: TPDB's XML or ARI, .trs or .srs"
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help=text)
    text = "try only this method on each FILE; it can be given more than once"
    parser.add_argument("--method", action="append", choices=prover.METHODS, help=text)
    text = 'look for a loop: "abb -> bbaa, aa -> b", or with spaces between longer symbols'
    parser.add_argument("--rules", action="append", default=[], help=text)
    parser.add_argument("--gebhardt", action="store_true", help=f"look for a loop in Gebhardt/03: {GEBHARDT}")
    for name, what in (("width", "the longest word"), ("steps", "the most steps")):
        text = f"{what} of a loop (default: 10, or 16 for Gebhardt/03 and a FILE)"
        parser.add_argument(f"--{name}", type=labkit.between(1, MAX_BOUND), metavar="N", help=text)
    text = 'look for a precedence: "plus(0, y) -> y; plus(s(x), y) -> s(plus(x, y))"'
    parser.add_argument("--terms", action="append", default=[], help=text)
    text = 'the variables of --terms, such as "m n" (default: u to z, with any digits after)'
    parser.add_argument("--variables", type=lambda names: names.replace(",", " ").split(), help=text)
    text = 'design an RNA sequence for a structure: "((...))"'
    parser.add_argument("--rna", action="append", default=[], metavar="STRUCTURE", help=text)
    labkit.add_limit(parser, 120)
    options = parser.parse_intermixed_args()
    if options.method and not options.files:
        parser.error("--method needs a FILE")
    if options.variables is not None and not options.terms:
        parser.error("--variables needs --terms")
    return options


def problems(options: argparse.Namespace) -> list[Problem]:
    """All but the files."""
    chosen: list[Problem] = []
    loops = [(text, 10, 10) for text in options.rules] + [(GEBHARDT, 16, 16)] * options.gebhardt
    systems = [(f"Path order for {text}", text) for text in options.terms]
    if not (loops or systems or options.rna or options.files):
        chosen = [("Peano x + y = 3, depth 5", (peano,)), ("a * b == 42, 6 bits", (product,))]
        loops, systems = LOOPS, [("Path order for plus, times and fact", ARITHMETIC)]
    try:
        for text, width, steps in loops:
            rules, width, steps = readWordRules(text), options.width or width, options.steps or steps
            title = ", ".join(" -> ".join(map(gap(rules).join, rule)) for rule in rules)
            chosen.append((f"{title}; width {width}, {steps} steps", (loop, rules, width, steps)))
        for title, text in systems:
            if len(arities(terms := readTermRules(text, options.variables))) > MAX_SYMBOLS:
                raise ValueError(f"there are more than {MAX_SYMBOLS} symbols")
            chosen.append((" ".join(title.split()), (precedence, terms)))
    except ValueError as error:
        raise labkit.LabError(f"Cannot read the rules: {error}.") from None
    try:
        targets = [rna.readStructure(text) for text in options.rna]
    except ValueError as error:
        raise labkit.LabError(f"Cannot read the structure: {error}.") from None
    return chosen + [(f"RNA for {rna.showStructure(target)}", (design, target)) for target in targets]


def show(title: str, lines: list[str]) -> None:
    print("\n".join(map(labkit.printable, ["", title, *(f"  {line}" for line in lines)])))


def solveEach(chosen: list[Problem], worker: Worker, limit: float) -> None:
    rows: list[list[object]] = []
    answers = []
    for title, call in labkit.progress(chosen, "Solving"):
        short = title if len(title) <= 48 else title[:45] + "..."
        if (outcome := worker.call(limit, measured, *call)) is None:
            rows.append([short, "time-out", "", "", "", ""])
            continue
        (summary, lines), reports = outcome.value
        sizes = [sum(r.variables for r in reports), sum(r.clauses for r in reports)]
        times = [sum(r.compile_seconds for r in reports), sum(r.solve_seconds for r in reports)]
        rows.append([short, summary, *sizes, *(f"{seconds:.2f}" for seconds in times)])
        answers.append((title, lines))
    for answer in answers:
        show(*answer)
    labkit.table("Summary", ["problem", "answer", "variables", "clauses", "compile s", "solve s"], rows)


def proveEach(options: argparse.Namespace, worker: Worker) -> bool:
    """Whether every file could be read. One that cannot does not stop the others."""
    rows: list[list[object]] = []
    refused = 0
    for path in options.files:
        try:
            rules = readSystem(path)
        except labkit.LabError as error:
            print(f"lab: {labkit.printable(str(error))}", file=sys.stderr)
            rows.append([path, "refused", "", ""])
            refused += 1
            continue
        words = wordRules(rules)
        show(str(path), [*showRules(rules), showSymbols(words) if words else showNames(rules)])
        methods = options.method or prover.METHODS
        verdict = prover.prove(rules, worker, options.limit, methods, options.width, options.steps)
        show(verdict.answer.value, [TERMINATION, *verdict.lines])
        rows.append(
            [path, verdict.answer.value, ", ".join(dict.fromkeys(verdict.methods)), f"{verdict.seconds:.2f}"]
        )
    if refused < len(rows):
        labkit.table(
            "Summary, for standard termination (full rewriting)", ["file", "answer", "by", "CPU s"], rows
        )
    return not refused


def run() -> None:
    options = arguments()
    with closing(Worker()) as worker:
        if chosen := problems(options):
            solveEach(chosen, worker, options.limit)
        if not proveEach(options, worker):
            sys.exit(2)


if __name__ == "__main__":
    labkit.main(run)
