"""Trying the methods in turn on a rewriting system, within a limit on CPU time."""

import importlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from typing import Any

from labkit import LabError
from treeforms import Endless, SolveError, TooLarge

from applications.checks import labelled, removedBy
from applications.interpretation import findInterpretation, shapeOf
from applications.labelling import findLabelling
from applications.pathorder import findPathOrder
from applications.proofs import Step, showModel, showOrder
from applications.termloops import findTermLoop, showTermLoop
from applications.terms import Rule, arities, showRules, wordRules
from applications.wordloops import findWordLoop, showWordLoop
from applications.worker import Worker

METHODS = ("path-order", "linear", "matrix", "labelling", "loop")
LOOP_BOUNDS = ((8, 6, 1), (12, 12, 2), (16, 16, 12))  # width, steps, and the weight of the attempt


class Answer(Enum):
    TERMINATES = "terminates"
    LOOPS = "loops"
    UNKNOWN = "don't know"


class Miss(Enum):
    """Why an attempt found nothing."""

    NONE = "none"
    TIME = "out of time"
    SIZE = "too large"
    STUB = "findLoop is still the stub"


@dataclass(frozen=True)
class Loop:
    lines: list[str]  # the derivation, which has been replayed


@dataclass(frozen=True)
class Attempt:
    """One method with its bounds. Those still to come share the time that is left, by their weights."""

    method: str
    title: str
    search: Any  # from the rules and the compiler, to a Step, a Loop, a Miss or None
    weight: int = 1


@dataclass
class Verdict:
    answer: Answer = Answer.UNKNOWN
    lines: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)  # those that got somewhere
    seconds: float = 0


def attempts(rules: Sequence[Rule], width: int | None = None, steps: int | None = None) -> list[Attempt]:
    """Each method in its quick forms, and then the slow ones. `width` or `steps` fixes the loop's bounds."""
    bounds = [(width or 16, steps or 16, 12)] if width or steps else LOOP_BOUNDS
    loops = [
        Attempt("loop", f"loop of width {w} and {s} steps", partial(_wordLoop, width=w, steps=s), weight)
        for w, s, weight in (bounds if wordRules(rules) else ())
    ]
    quick = 0 if width or steps else 1
    return [
        Attempt("path-order", "path order", findPathOrder, 4),
        Attempt("linear", "linear interpretation", partial(findInterpretation, shape=shapeOf(1, 2, 15)), 2),
        *loops[:quick],
        Attempt("loop", "loop by narrowing", _termLoop),
        _matrix(2, 2, 7),
        Attempt("linear", "linear interpretation", partial(findInterpretation, shape=shapeOf(1, 4, 127))),
        _matrix(3, 2, 7),
        *_labellings(2),
        *_labellings(3),
        *loops[quick:],
        _matrix(4, 2, 7),
    ]


def _matrix(dimension: int, bits: int, largest: int) -> Attempt:
    search = partial(findInterpretation, shape=shapeOf(dimension, bits, largest))
    return Attempt("matrix", f"matrix interpretation of dimension {dimension}", search, dimension)


def _labellings(size: int) -> list[Attempt]:
    title, search = f"labelling on {size} elements, with a", partial(findLabelling, size=size)
    return [
        Attempt("labelling", f"{title} path order", search),
        Attempt("labelling", f"{title} linear interpretation", partial(search, shape=shapeOf(1, 2, 7))),
    ]


def _wordLoop(rules: Sequence[Rule], compiler: Any, width: int, steps: int) -> Loop | Miss | None:
    onWords = wordRules(rules) or []
    try:
        words = findWordLoop(onWords, compiler, width, steps)
    except NotImplementedError:
        return Miss.STUB
    return None if words is None else Loop(showWordLoop(onWords, words))


def _termLoop(rules: Sequence[Rule], compiler: Any) -> Loop | None:
    terms = findTermLoop(rules)
    return None if terms is None else Loop(showTermLoop(rules, terms))


def _run(attempt: Attempt, rules: Sequence[Rule]) -> Step | Loop | Miss:
    try:
        return attempt.search(rules, importlib.import_module("trees")) or Miss.NONE
    except (TooLarge, Endless):  # Every recursion here ends, so Endless means that it went too deep.
        return Miss.SIZE
    except SolveError as error:
        raise LabError(str(error)) from None


def prove(
    rules: Sequence[Rule],
    worker: Worker,
    limit: float,
    methods: Collection[str] = METHODS,
    width: int | None = None,
    steps: int | None = None,
) -> Verdict:
    """Remove rules until none is left, or those that are left loop, or no attempt succeeds."""
    verdict, rules = Verdict(), list(dict.fromkeys(rules))
    while rules:
        plan = [attempt for attempt in attempts(rules, width, steps) if attempt.method in methods]
        misses = []
        for i, attempt in enumerate(plan):
            share = (limit - verdict.seconds) * attempt.weight / sum(later.weight for later in plan[i:])
            outcome = worker.call(share, _run, attempt, rules)
            verdict.seconds += share if outcome is None else outcome.seconds
            found = Miss.TIME if outcome is None else outcome.value
            if not isinstance(found, Miss):
                break
            misses.append(f"{attempt.title}: {found.value}")
        else:
            verdict.lines += _section("These rules are left:", showRules(rules)) if verdict.lines else []
            verdict.lines += _section("Tried:", misses)
            return verdict
        verdict.methods.append(attempt.method)
        if isinstance(found, Loop):  # What the steps before it have shown no longer matters.
            return Verdict(Answer.LOOPS, found.lines, [attempt.method], verdict.seconds)
        removed = removedBy(found, rules)
        verdict.lines += _showStep(attempt.title, found, rules, removed)
        rules = [rule for rule in rules if rule not in removed]
    verdict.answer = Answer.TERMINATES
    verdict.lines.append("No rule is left.")
    return verdict


def _showStep(title: str, step: Step, rules: Sequence[Rule], removed: list[Rule]) -> list[str]:
    if step.model is None:
        lines = _section(f"By a {title}:", showOrder(step.order, arities(rules)))
    else:
        cases = [case for rule in rules for case in labelled(step.model, rule)]
        lines = _section(f"By {title}. The model:", showModel(step.model))
        lines += _section("The labelled rules:", showRules(cases))
        lines += _section("Their order:", showOrder(step.order, arities(cases)))
    shown = dict(zip(rules, showRules(rules), strict=True))
    return lines + _section(
        "No rule grows, and these decrease, so they go:", [shown[rule] for rule in removed]
    )


def _section(heading: str, lines: list[str]) -> list[str]:
    return [heading, *(f"  {line}" for line in lines)]
