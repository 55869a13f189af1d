"""From a solution's doctests to the examples of a spec."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, is_dataclass
from typing import Any

from grader.authoring.doctests.model import Called, DoctestJob, Passage
from grader.authoring.doctests.passages import examples_in
from grader.authoring.from_file.signatures import TaskSignature
from grader.authoring.from_file.solution import Documented, LineNote, Solution
from grader.shapes import Misshapen, Shapes
from grader.spec.examples import ExampleReader
from grader.spec.stub import GIVEN_MARK

_LOOK_ALIKES = "\u2018\u2019\u201c\u201d\u2212\xa0"  # In a spec they would be read as plain ones.


@dataclass
class TaskExamples:
    lines: list[str] = field(default_factory=list)
    """As a spec has them."""
    arguments: list[tuple[Any, ...]] = field(default_factory=list)
    notes: list[LineNote] = field(default_factory=list)


def doctest_job(solution: Solution, name: str) -> DoctestJob:
    documented = [
        node for node in ast.walk(solution.tree) if isinstance(node, ast.FunctionDef | ast.ClassDef)
    ]
    return DoctestJob([name], list(solution.tasks), list(_passages([solution.tree, *documented])))


def _passages(nodes: list[Documented]) -> Iterator[Passage]:
    for node in nodes:
        if text := ast.get_docstring(node, clean=False):
            yield Passage(text, node.body[0].lineno)


def calls_on_the_sheet(solution: Solution, calls: list[Called]) -> list[Called]:
    """A helper's doctests are no more public than the helper."""
    lines: set[int] = set()
    for passage in _passages(solution.on_the_sheet):
        lines.update(range(passage.line, passage.line + passage.text.count("\n") + 1))
    return [call for call in calls if call.line in lines]


def examples_of(
    task: str, signature: TaskSignature, calls: list[Called], names: dict[str, Any]
) -> TaskExamples:
    """`names` are those that its annotations use."""
    found = TaskExamples()
    classes = {name: each for name, each in names.items() if isinstance(each, type) and is_dataclass(each)}
    reader = ExampleReader(task, classes, None)
    for call in (each for each in calls if each.task == task):
        if call.raised:
            problem = (
                f"the call of {task} raises {call.raised}, so its input is outside the task. "
                f"To mark that too, give the task `raises: [{call.raised}]` in spec.yaml."
            )
            found.notes.append(LineNote(call.line, problem))
            continue
        if not signature.parameters:  # Its one answer is the whole solution.
            continue
        line = f"{', '.join(call.args[: len(signature.parameters)])} -> {call.answer}"
        line = "".join(ascii(letter)[1:-1] if letter in _LOOK_ALIKES else letter for letter in line)
        try:
            args = _arguments(reader, line, signature, call, names)
        except ValueError as problem:
            found.notes.append(LineNote(call.line, f"this call of {task} is no case: {problem}"))
            continue
        if line not in found.lines:
            found.lines.append(line)
            found.arguments.append(args)
    return found


def _arguments(
    reader: ExampleReader, line: str, signature: TaskSignature, call: Called, names: dict[str, Any]
) -> tuple[Any, ...]:
    """Raises ValueError, with a sentence, unless the example fits the task's annotations."""
    if call.passed > len(signature.parameters):
        raise ValueError("it passes a keyword-only argument.")
    try:
        example = reader.read(line)
    except ValueError:
        raise ValueError("its values cannot be written in a spec.") from None
    annotations = {f"`{each.name}`": each.annotation for each in signature.parameters}
    annotations["its answer"] = signature.returns
    for (what, annotation), value in zip(annotations.items(), example.args + example.answers, strict=True):
        try:
            Shapes().of(eval(annotation, names))(value)
        except Misshapen as problem:
            raise ValueError(problem.about(value, what)) from None
    return example.args


def unseen_names(solution: Solution, given: list[str]) -> Iterator[LineNote]:
    """A note for each example on the sheet that uses something which students lack."""
    private = solution.binders.keys() - solution.tasks.keys() - set(given)
    private = {
        name for name in private if not isinstance(solution.binders[name][0], ast.Import | ast.ImportFrom)
    }
    for passage in _passages(solution.on_the_sheet):
        for example in examples_in(passage.text):
            for name in sorted(private.intersection(re.findall(r"\w+", example.source))):
                if not GIVEN_MARK.search(solution.lines[solution.binders[name][0].lineno - 1]):
                    private.remove(name)
                    yield LineNote(
                        passage.line + example.lineno,
                        f"the example uses {name}, which students do not get. To put it in the stub, end its "
                        "first line in the reference with `# given`, and run `satgrade stubs`.",
                    )
