"""Which of a submission's definitions lead to which, going by the names in their code."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Sequence
from types import CodeType

from .salvage import Statement


def _mentions(code: CodeType) -> set[str]:
    found, pending = set[str](), [code]
    for each in pending:
        found.update(each.co_names)
        pending += (inner for inner in each.co_consts if type(inner) is CodeType)
    return found


def _is_placeholder(node: ast.stmt | None) -> bool:
    """A function that does nothing with its arguments but print one or hand it back."""
    if not isinstance(node, ast.FunctionDef) or not node.args.args:
        return False
    parts: list[ast.AST] = []
    for statement in node.body:
        match statement:
            case ast.Return(ast.Name()) | ast.Expr(ast.Call(ast.Name("print"))) | ast.Raise():
                pass
            case _:
                parts += ast.walk(statement)
    return {each.arg for each in node.args.args}.isdisjoint(n.id for n in parts if isinstance(n, ast.Name))


def calls(statements: Iterable[Statement], tasks: Sequence[str]) -> dict[str, list[str]]:
    """For each task, the other tasks that it may call, directly or through anything else.

    A placeholder, such as `return None` or `return f`, does not count as called.
    """
    mentions: dict[str, set[str]] = defaultdict(set)
    idle: dict[str, bool] = {}
    for statement in statements:
        for name in statement.names:
            mentions[name] |= _mentions(statement.code) if statement.code else set()
            idle[name] = name in tasks and _is_placeholder(statement.node)
    reached = {}
    for task in tasks:
        seen, pending = {task}, [task]
        for name in pending:
            pending += mentions[name] - seen
            seen |= mentions[name]
        reached[task] = [other for other in tasks if other in seen and other != task and not idle.get(other)]
    return reached


def feeding(statements: Sequence[Statement]) -> set[int]:
    """The lines of the top-level statements that work out a value which some function reads."""
    codes = [(each, each.code) for each in statements if each.code]
    data = {n for each, _ in codes if isinstance(each.node, ast.Assign | ast.AnnAssign) for n in each.names}
    if not data:
        return set()
    bodies = (inner for _, code in codes for inner in code.co_consts if type(inner) is CodeType)
    wanted, lines = data & set().union(*map(_mentions, bodies)), set()
    for each, code in reversed(codes):
        if not each.trial and not wanted.isdisjoint(code.co_names):
            lines.add(each.line)
            wanted |= data.intersection(code.co_names)
    return lines
