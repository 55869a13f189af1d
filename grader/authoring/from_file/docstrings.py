"""Where a docstring may promise students something that the checks do not keep. These are only notes."""

import ast
import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from grader.authoring.from_file.solution import LineNote, Solution
from grader.authoring.survey.task import TaskSurvey
from grader.inputs.drawing import in_order
from grader.judging.plainness import all_parts
from grader.show import show_call

_SEVERAL_ANSWERS = r"any order|any one|any such|any of the|order does not|order doesn't"
_ANY_ASSUMPTION = r"search tree|BST|assumes?|assuming|precondition|guaranteed"


class Assumption(NamedTuple):
    words: str
    """A pattern."""
    is_broken_by: Callable[[Any], bool]
    """Asked of each part of each argument."""


_ASSUMPTIONS = (
    Assumption(
        r"non-?negative|not negative|positive|natural numbers?|\w+ *(>=?|≥) *[01]",
        lambda part: type(part) in (int, float) and part < 0,
    ),
    Assumption(
        r"(is|are|a|an|two|already|be) (sorted|ascending|increasing)|sorted (lists?|arrays?|input)",
        lambda part: type(part) is list and part != in_order(part),
    ),
    Assumption(r"non-?empty|not empty", lambda part: isinstance(part, list | str | dict | set) and not part),
    Assumption(
        r"are (distinct|unique|different)|no (duplicates|repeats)",
        lambda part: type(part) is list and len(set(map(repr, part))) < len(part),
    ),
)


def notes_on_the_text(solution: Solution, given: list[str]) -> Iterator[LineNote]:
    for name, task in solution.tasks.items():
        if not ast.get_docstring(task):
            yield LineNote(task.lineno, f"{name} has no docstring, so the sheet does not say what it does.")
        elif words := _said(task, _SEVERAL_ANSWERS):
            yield LineNote(
                task.lineno,
                f'the docstring of {name} says "{words}", but its contract takes only the solution\'s own '
                "answer. If others are right too, edit checks.py.",
            )
    for node in solution.statements:
        if isinstance(node, ast.ClassDef) and node.name[0] != "_" and node.name not in given:
            yield LineNote(node.lineno, f"the class {node.name} is no task, and students do not get it.")


def unheeded_assumptions(task: ast.FunctionDef, survey: TaskSurvey, refuses: bool) -> Iterator[LineNote]:
    """The solution's answer to an input that it was not meant for is an accident, and unfair to ask for.

    `refuses` says whether any input was left out.
    """
    cases = [case.args for check in survey.checks if not check.check.examples for case in check.answered]
    remedy = "make the solution raise for the others, or give its contract `valid`."
    for assumption in _ASSUMPTIONS:
        words = _said(task, assumption.words)
        breaking = [args for args in cases if words and any(map(assumption.is_broken_by, all_parts(args)))]
        if breaking:
            call = min((show_call(task.name, args, 60) for args in breaking), key=len)
            said = f'the docstring of {task.name} says "{words}", and {call} is a case.'
            yield LineNote(task.lineno, f"{said} If the task is only for some inputs, {remedy}")
            return
    words = _said(task, _ANY_ASSUMPTION)
    if words and not refuses:
        said = f'the docstring of {task.name} says "{words}", and no input was left out.'
        yield LineNote(task.lineno, f"{said} If the task is only for some inputs, {remedy}")


def _said(task: ast.FunctionDef, pattern: str) -> str | None:
    prose = (ast.get_docstring(task) or "").partition(">>>")[0]
    found = re.search(rf"\b({pattern})\b", " ".join(prose.split()), re.IGNORECASE)
    return found[0] if found else None
