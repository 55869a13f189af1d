"""Which tasks use something that the spec forbids. The grader reads the source, and asks it nothing."""

import ast
import builtins
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from typing import NamedTuple

from grader.sandbox.inside.salvage import parse_statements
from grader.source.bindings import LONGEST_PARSED, stored
from grader.source.names import Program, Reach, Use
from grader.source.presence import NotRunnable
from grader.spec.exercise import Exercise
from grader.spec.stub import first_line
from grader.text import printable

_RECORDS = ("namedtuple", "NamedTuple", "make_dataclass", "SimpleNamespace")


class Ruling(NamedTuple):
    breaches: dict[str, NotRunnable]
    """By task, for the first forbidden thing that it uses."""
    files: dict[str, str]
    """The submission, but for the tasks that would do what is forbidden on a caller's behalf."""


def rule_on(exercise: Exercise, files: Mapping[str, str]) -> Ruling:
    spec = exercise.spec
    module = exercise.name
    program = Program(files, lambda origin, name: _exports(exercise, origin, name))
    # Only a plain function can be taken out, and have a correct one put in its place.
    functions = {
        name: (path, node)
        for name, task in spec.tasks.items()
        for path, node in Reach(program, module, name).definitions
        if isinstance(node, ast.FunctionDef) and node.name == name and not task.is_class
    }
    fields: set[str] = set()
    if any(entry.startswith(".") for task in spec.tasks for entry in spec.forbidden(task)):
        fields = _fields([*files.values(), *exercise.given_sources().values()])
    uses = {}
    callees = {}
    for name in spec.tasks:
        spared = {functions[each][1]: each for each in spec.used_by(name) if each in functions}
        reach = Reach(program, module, name, spared)
        uses[name] = [use for use in reach.uses() if use.is_called or use.name not in fields]
        callees[name] = [callee for node, callee in spared.items() if node in reach.stopped_at]
    breaches = {name: found for name in uses if (found := _first(spec.forbidden(name), uses[name], files))}
    left = dict(files)
    for name in spec.tasks.keys() - breaches.keys():
        for callee in callees[name]:
            callees[name] += [each for each in callees[callee] if each not in callees[name]]
            if callee in breaches and _first(spec.forbidden(name), uses[callee], files):
                path, node = functions[callee]
                left[path] = _emptied(left[path], files[path], node)
    return Ruling(breaches, left)


def _fields(sources: Iterable[str]) -> set[str]:
    """Those of the student's records and the course's, such as `.count`. Reading one calls no method."""
    found: set[str] = set()
    for source in sources:
        for statement in parse_statements(source[:LONGEST_PARSED], ""):
            if isinstance(statement, ast.stmt):
                found.update(name for node in ast.walk(statement) for name in _fields_made_by(node))
    return {f".{name}" for name in found}


def _fields_made_by(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.ClassDef):
        yield from stored(each for each in node.body if isinstance(each, ast.AnnAssign))
    elif isinstance(node, ast.Call) and getattr(node.func, "id", getattr(node.func, "attr", "")) in _RECORDS:
        yield from (keyword.arg for keyword in node.keywords if keyword.arg)
        for part in ast.walk(node):
            if isinstance(part, ast.Constant) and isinstance(part.value, str):
                yield from re.findall(r"\w+", part.value)


def _first(forbidden: Sequence[str], uses: Sequence[Use], files: Mapping[str, str]) -> NotRunnable | None:
    for use in uses:
        for entry in forbidden:
            if use.file and _covers(entry, use.name):
                code = "".join(files[use.file].split("\n")[use.line - 1 : use.line]).strip()[:200]
                reason = (
                    f"It uses `{entry}`, which is forbidden in this task, so it earns nothing. "
                    f"See {use.file}, line {use.line}: {code}"
                )
                return NotRunnable(
                    "failed", reason, None, entry, (f"{use.file}:{use.line}",), (printable(code),)
                )
    return None


def _covers(entry: str, name: str) -> bool:
    """`heapq` covers `heapq.heappop`, and `_heapq` too, which is the same module in C."""
    if entry.startswith("."):
        return entry == name
    if hasattr(builtins, entry.partition(".")[0]):
        entry = f"builtins.{entry}"
    return f"{name.lstrip('_')}.".startswith(f"{entry.lstrip('_')}.")


def _exports(exercise: Exercise, module: str, name: str) -> bool:
    """Only modules that the spec forbids are imported to see, never one of the student's choosing."""
    entries = [entry for task in exercise.spec.tasks for entry in exercise.spec.forbidden(task)]
    if not any(f"{entry}.".startswith(f"{module}.") or module.startswith(f"{entry}.") for entry in entries):
        return False
    if module in sys.stdlib_module_names:
        found = import_module(module)
        return name in getattr(found, "__all__", vars(found))
    if source := exercise.given_sources().get(module):
        return bool(re.search(rf"(?m)^(?:def |class )?{name}\b", source))
    return not hasattr(builtins, name)


def _emptied(text: str, original: str, function: ast.FunctionDef) -> str:
    """With the function's body replaced, and every other line where it was."""
    lines = text.split("\n")
    first = function.body[0]
    start = first_line(first)
    head = original.split("\n")[start - 1].encode()[: first.col_offset].decode(errors="ignore")
    error = f"{head}raise RuntimeError('{function.name} uses something forbidden, so it is not run')"
    end = function.end_lineno or start
    lines[start - 1 : end] = [error, *[""] * (end - start)]
    return "\n".join(lines)
