"""Top-level names that are given a second meaning, so that the first is lost. Nothing is run."""

import ast
import builtins
from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from grader.sandbox.inside.salvage import Statement
from grader.source.bindings import Function, SourceFile, imports, in_scope, is_main_guard, stored
from grader.source.names import Program

_MOST_EARLIER = 10


class Rebinding(NamedTuple):
    name: str
    line: int
    earlier: int | None
    """The line of the meaning that is lost, or None if that was a built-in."""


class _Meaning(NamedTuple):
    line: int
    node: ast.stmt | None
    """None if it has a syntax error."""


def rebindings(
    program: Program, file: SourceFile, used: Collection[str], left_out: Collection[int]
) -> Iterator[Rebinding]:
    """Of the names that a task uses. `left_out` has the lines of the statements that did not run."""
    meanings: dict[str, list[_Meaning]] = defaultdict(list)
    for statement in file.statements:
        if isinstance(statement, Statement):
            for name in statement.names:
                meanings[name].append(_Meaning(statement.line, None))
        elif statement.lineno not in left_out:
            for name in _bound_by(statement, program, file):
                meanings[name].append(_Meaning(statement.lineno, statement))

    in_use = [each for name in used for each in meanings.get(name, ())]
    for name in sorted(meanings.keys() & used):
        program.keep_time()
        *earlier, last = meanings[name]
        if _is_renamed_to(last.node, name):
            continue
        lost = [each for each in earlier[-_MOST_EARLIER:] if _is_lost(name, each, last, in_use)]
        if lost:
            yield Rebinding(name, last.line, lost[-1].line)
        elif hasattr(builtins, name) and not earlier and not isinstance(last.node, ast.ImportFrom):
            yield Rebinding(name, last.line, None)


def _bound_by(statement: ast.stmt, program: Program, file: SourceFile) -> set[str]:
    match statement:
        case ast.If(test, _, otherwise) if is_main_guard(test):
            return stored(otherwise)
        case ast.AnnAssign(value=None):
            return set()
    names = stored([statement])
    for name, module in imports(statement, file.path):
        if name == "*" and (other := program.module(module)):
            names |= {each for each in other.bindings if not each.startswith("_")}
    return names


def _is_renamed_to(node: ast.stmt | None, name: str) -> bool:
    """`from mine import better as solve` is plainly meant."""
    return isinstance(node, ast.ImportFrom) and any(alias.asname == name for alias in node.names)


def _is_lost(name: str, earlier: _Meaning, last: _Meaning, in_use: list[_Meaning]) -> bool:
    if earlier.node is None or _is_stub(earlier.node) or _is_scratch(earlier.node, name):
        return False
    if last.node and (ast.dump(earlier.node) == ast.dump(last.node) or _both_import(earlier.node, last.node)):
        return False
    between = [each.node for each in in_use if each.node and earlier.line < each.line <= last.line]
    return not any(_keeps(node, name) for node in between)


def _both_import(one: ast.stmt, other: ast.stmt) -> bool:
    """`import os` and `import os.path`, or `from math import pi` twice among other names."""
    if isinstance(one, ast.ImportFrom) and isinstance(other, ast.ImportFrom):
        return one.module == other.module
    return isinstance(one, ast.Import) and isinstance(other, ast.Import)


def _is_stub(node: ast.stmt) -> bool:
    if not isinstance(node, Function):
        return False
    for each in node.body:
        match each:
            case ast.Pass() | ast.Raise() | ast.Expr(ast.Constant()) | ast.Return(None | ast.Constant(None)):
                continue
        return False
    return True


def _is_scratch(statement: ast.stmt, name: str) -> bool:
    """Whether the statement binds the name for its own use, as `for name in` and `with ... as name` do."""
    for node in in_scope([statement]):
        match node:
            case ast.For(target) | ast.withitem(_, ast.expr() as target) if name in stored([target]):
                return True
            case ast.ExceptHandler(name=caught) if caught == name:
                return True
    return False


def _keeps(statement: ast.stmt, name: str) -> bool:
    """`old = f`, `f = cache(f)` and `n += 1` keep what it meant. `f = f(3)` does not."""
    if _is_scratch(statement, name):
        return False
    parts: list[ast.AST] = [statement]
    if isinstance(statement, Function):
        parts = [*statement.decorator_list, statement.args]
    elif isinstance(statement, ast.ClassDef):
        parts = [*statement.bases, *statement.body]
    nodes = list(in_scope(parts))
    called = {node.func for node in nodes if isinstance(node, ast.Call)}
    for node in nodes:
        match node:
            case ast.AugAssign(ast.Name(found)) if found == name:
                return True
            case ast.Name(found, ast.Load()) if found == name and node not in called:
                return True
    return False
