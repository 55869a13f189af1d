"""An author's solution, as text and as a tree. Nothing is run here."""

import ast
import symtable
import sys
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from grader.errors import UserError
from grader.files import declared_as_utf8, decode_text, read_at_most
from grader.source.bindings import is_main_guard, stored
from grader.spec.stub import first_line

MOST_BYTES = 1 << 20
MOST_TASKS = 30
_MOST_PROBLEMS = 10

Documented = ast.Module | ast.FunctionDef | ast.ClassDef


class LineNote(NamedTuple):
    line: int
    """0 if it is about the whole file."""
    text: str


class Unfit(UserError):
    """The file cannot become an exercise. Its message has a line for each problem."""

    def __init__(self, path: Path, problems: Iterable[LineNote]) -> None:
        lines = [located(path, each) for each in sorted(set(problems))]
        if len(lines) > _MOST_PROBLEMS:
            lines[_MOST_PROBLEMS:] = [f"{path} has {len(lines) - _MOST_PROBLEMS} more problems."]
        super().__init__("\n".join(lines))
        self.lines = lines


def located(path: Path, note: LineNote) -> str:
    return f"{path}, line {note.line}: {note.text}" if note.line else f"{path}: {note.text}"


@dataclass(frozen=True)
class Solution:
    path: Path
    text: str
    tree: ast.Module

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def statements(self) -> list[ast.stmt]:
        """At the top level, but for the main block."""
        return [
            node for node in self.tree.body if not (isinstance(node, ast.If) and is_main_guard(node.test))
        ]

    @cached_property
    def tasks(self) -> dict[str, ast.FunctionDef]:
        """The public functions. A `main` that returns nothing is the file's own program."""
        found = {}
        for node in self.statements:
            if isinstance(node, ast.FunctionDef) and not node.name.startswith("_") and not _is_program(node):
                found[node.name] = node
        return found

    @property
    def on_the_sheet(self) -> list[Documented]:
        """Those whose docstrings students read."""
        return [self.tree, *self.tasks.values()]

    @cached_property
    def binders(self) -> dict[str, list[ast.stmt]]:
        """For each top-level name, the statements that bind it."""
        found: dict[str, list[ast.stmt]] = {}
        for node in self.statements:
            for name in sorted(stored([node])):
                found.setdefault(name, []).append(node)
        return found

    def source_of(self, node: ast.stmt) -> list[str]:
        return self.lines[first_line(node) - 1 : node.end_lineno]

    def reached_from(self, task: str, through_tasks: bool) -> list[ast.stmt]:
        """The task, and the top-level statements that it needs."""
        found: list[ast.stmt] = [self.tasks[task]]
        for node in found:
            if through_tasks or node is found[0] or node not in self.tasks.values():
                needed = [each for name in sorted(globals_read(node)) for each in self.binders.get(name, ())]
                found += [each for each in dict.fromkeys(needed) if each not in found]
        return found

    def imported_packages(self) -> Iterator[tuple[str, int]]:
        """Each module from outside the standard library, with the line that imports it."""
        for node in (inner for top in self.statements for inner in ast.walk(top)):
            if isinstance(node, ast.Import):
                modules = [alias.name.partition(".")[0] for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                modules = ["." if node.level else str(node.module).partition(".")[0]]
            else:
                continue
            yield from ((name, node.lineno) for name in modules if name not in sys.stdlib_module_names)


def read_solution(path: Path) -> Solution:
    """Raises UserError, unless it is a Python file with a task in it and nothing beside it."""
    if path.suffix == ".ipynb":
        raise UserError(f"{path} is a notebook. Export it as a .py file.")
    text = declared_as_utf8(decode_text(read_at_most(path, MOST_BYTES)))
    try:
        with warnings.catch_warnings(action="ignore"):
            compile(text, str(path), "exec", dont_inherit=True)
            solution = Solution(path, text.rstrip() + "\n", ast.parse(text))
    except SyntaxError as error:
        raise Unfit(path, [LineNote(error.lineno or 0, f"a syntax error: {error.msg}.")]) from None
    except (ValueError, RecursionError, MemoryError):
        raise UserError(f"{path} is not a file of Python.") from None
    if problems := list(_problems(solution)):
        raise Unfit(path, problems)
    return solution


def _problems(solution: Solution) -> Iterator[LineNote]:
    for node in solution.statements:
        if isinstance(node, ast.AsyncFunctionDef) and not node.name.startswith("_"):
            yield LineNote(node.lineno, f"{node.name} is async, which a task cannot be.")
    if not solution.tasks:
        yield LineNote(0, "it has no public function, so there is no task. A method is none, nor is `_name`.")
    if len(solution.tasks) > MOST_TASKS:
        yield LineNote(0, f"it has {len(solution.tasks)} public functions, and the limit is {MOST_TASKS}.")
    for module, line in solution.imported_packages():
        beside = solution.path.with_name(f"{module}.py")
        if module == "." or beside.exists() or beside.with_suffix("").is_dir():
            yield LineNote(line, "it imports a file beside it. The solution must be one file.")
        elif not find_spec(module):
            yield LineNote(line, f"no module '{module}' is installed.")


def _is_program(function: ast.FunctionDef) -> bool:
    if function.name != "main":
        return False
    returns_a_value = any(isinstance(node, ast.Return) and node.value for node in ast.walk(function))
    return not function.args.args or not returns_a_value


def globals_read(node: ast.AST) -> set[str]:
    """The names that a top-level statement, or an expression, looks up in its module."""
    with warnings.catch_warnings(action="ignore"):
        tables = [symtable.symtable(ast.unparse(node), "solution", "exec")]
    names = set()
    for table in tables:
        tables += table.get_children()
        names |= {
            each.get_name() for each in table.get_symbols() if each.is_global() and each.is_referenced()
        }
    return names
