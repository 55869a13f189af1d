"""The reference with one small change, as text and as a diff. The checks must catch each."""

import ast
import difflib
import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from grader.source.edits.nodes import mutations
from grader.spec.model import Task
from grader.spec.stub import first_line

# Annotations, messages and `strict=` do not decide an answer.
_INERT_FIELDS = {"annotation", "returns", "decorator_list", "exc", "msg", "pattern"}


@dataclass(frozen=True)
class Mutant:
    function: str
    change: str
    source: str
    diff: str
    is_in_guard: bool = False
    """It changes an `assert`, or an `if` that only raises."""

    def is_in_precondition(self, tasks: Iterable[Task]) -> bool:
        """Of the tasks that run it. In one that has `raises`, a guard may give the answer."""
        return self.is_in_guard and not any(task.raises for task in tasks)


def mutants(source: str, path: str) -> list[Mutant]:
    lines = source.split("\n")
    found: dict[str, Mutant] = {}
    for top in ast.parse(source).body:
        if not isinstance(top, ast.FunctionDef | ast.ClassDef):
            continue
        lines_after = len(lines) - (top.end_lineno or top.lineno)
        guarding = {inner for node in ast.walk(top) if _is_guard(node) for inner in ast.walk(node)}
        for node in _nodes(top):
            for changed in _changed_sources(node, lines):
                text = "\n".join(changed)
                definition = changed[first_line(top) - 1 : len(changed) - lines_after]
                if text not in found and _compiles("\n".join(definition)):
                    diff = list(difflib.unified_diff(lines, changed, path, "mutant", n=1, lineterm=""))
                    found[text] = Mutant(
                        top.name, _summary(diff[2:]), text, "\n".join(diff), node in guarding
                    )
    return list(found.values())


def _is_guard(node: ast.AST) -> bool:
    match node:
        case ast.Assert() | ast.If(body=[ast.Raise()], orelse=[]):
            return True
    return False


def _nodes(node: ast.AST) -> Iterator[ast.AST]:
    for field, value in ast.iter_fields(node):
        if field in _INERT_FIELDS:
            continue
        children = value if isinstance(value, list) else [value]
        for child in children:
            inert = isinstance(child, ast.JoinedStr) or getattr(child, "arg", None) == "strict"
            if isinstance(child, ast.AST) and not inert:
                yield child
                yield from _nodes(child)


def _changed_sources(node: ast.AST, lines: list[str]) -> Iterator[list[str]]:
    if isinstance(node, ast.match_case):
        yield lines[: node.pattern.lineno - 1] + lines[node.body[-1].end_lineno :]
    elif isinstance(node, ast.expr | ast.stmt):
        for new in mutations(node):
            text = ast.unparse(new)
            loose = isinstance(new, ast.BinOp | ast.BoolOp | ast.IfExp | ast.Compare | ast.Lambda)
            before = lines[node.lineno - 1].encode()[: node.col_offset].decode()
            after = lines[(node.end_lineno or 0) - 1].encode()[node.end_col_offset :].decode()
            # Brackets are needed unless the expression already stands by itself.
            alone = re.search(r"(^|[(\[,]| = |\b(if|return|while) )\s*$", before) and after[:1] in ")],:"
            line = before + (f"({text})" if loose and not alone else text) + after
            yield [*lines[: node.lineno - 1], line, *lines[node.end_lineno :]]


def _compiles(source: str) -> bool:
    with warnings.catch_warnings(action="ignore"):
        try:
            compile(source, "mutant", "exec", dont_inherit=True)
        except SyntaxError:
            return False
    return True


def _summary(diff: list[str]) -> str:
    """One line that tells this mutant from the function's others, whatever moves around it."""
    added, removed = ([line[1:].strip() for line in diff if line.startswith(sign)] for sign in "+-")
    return f"without: {removed[0]}" if added in ([], ["pass"]) else added[0]
