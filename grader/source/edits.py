"""Small changes to the reference, each a plausible slip.

No mutation library fits: cosmic-ray's parser does not read `match`, and mutmut offers its operators
only through its own test runner and configuration.
"""

import ast
import copy
import difflib
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

_SWAPS: dict[type, tuple[type, ...]] = {
    ast.Eq: (ast.NotEq,),
    ast.NotEq: (ast.Eq,),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE),
    ast.In: (ast.NotIn,),
    ast.NotIn: (ast.In,),
    ast.Is: (ast.IsNot,),
    ast.IsNot: (ast.Is,),
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Add,),
    ast.FloorDiv: (ast.Mult,),
    ast.Mod: (ast.FloorDiv,),
    ast.LShift: (ast.RShift,),
    ast.RShift: (ast.LShift,),
    ast.BitAnd: (ast.BitOr,),
    ast.BitOr: (ast.BitAnd,),
    ast.And: (ast.Or,),
    ast.Or: (ast.And,),
}
_OPPOSITES = {"any": "all", "all": "any", "min": "max", "max": "min"}
_CONVERSIONS = {"list", "tuple", "set", "frozenset", "dict", "iter"}
# Annotations, messages and `strict=` do not decide an answer.
_INERT_FIELDS = {"annotation", "returns", "decorator_list", "exc", "msg", "pattern"}


@dataclass(frozen=True)
class Mutant:
    function: str
    change: str
    source: str
    diff: str


def mutants(source: str, path: str) -> list[Mutant]:
    lines = source.split("\n")
    found: dict[str, Mutant] = {}
    for top in ast.parse(source).body:
        if not isinstance(top, ast.FunctionDef | ast.ClassDef):
            continue
        for node in _nodes(top):
            for changed in _changed_sources(node, lines):
                text = "\n".join(changed)
                if text not in found and _compiles(text):
                    diff = list(difflib.unified_diff(lines, changed, path, "mutant", n=1, lineterm=""))
                    found[text] = Mutant(top.name, _summary(diff[2:]), text, "\n".join(diff))
    return list(found.values())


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
        for new in _replacements(node):
            text = ast.unparse(new)
            loose = isinstance(new, ast.BinOp | ast.BoolOp | ast.IfExp | ast.Compare | ast.Lambda)
            before = lines[node.lineno - 1].encode()[: node.col_offset].decode()
            after = lines[(node.end_lineno or 0) - 1].encode()[node.end_col_offset :].decode()
            # Brackets are needed unless the expression already stands by itself.
            alone = re.search(r"(^|[(\[,]| = |\b(if|return|while) )\s*$", before) and after[:1] in ")],:"
            line = before + (f"({text})" if loose and not alone else text) + after
            yield [*lines[: node.lineno - 1], line, *lines[node.end_lineno :]]


def _replacements(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(_, operators):
            for index, operator in enumerate(operators):
                for other in _SWAPS.get(type(operator), ()):
                    yield _with(node, ops=[*operators[:index], other(), *operators[index + 1 :]])
        case ast.BinOp(left, operator, _):
            yield from (_with(node, op=other()) for other in _SWAPS.get(type(operator), ()))
            yield left
        case ast.BoolOp(operator, values):
            yield _with(node, op=_SWAPS[type(operator)][0]())
            yield from values
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.IfExp(_, body, other_body):
            yield from (body, other_body)
        case ast.Constant(bool() as value):
            yield ast.Constant(not value)
        case ast.Constant(int() as number):
            yield ast.Constant(number + 1)
        case ast.Call(ast.Name(name)) if name in _OPPOSITES:
            yield _with(node, func=ast.Name(_OPPOSITES[name]))
        case ast.Call(ast.Name(name), [argument], []) if name not in _CONVERSIONS:
            yield argument
        case ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
            for index, loop in enumerate(node.generators):
                if loop.ifs:
                    loops = [*node.generators[:index], _with(loop, ifs=[]), *node.generators[index + 1 :]]
                    yield _with(node, generators=loops)
        case ast.Expr(ast.Call()) | ast.AugAssign() | ast.If(orelse=[]) | ast.Assign([ast.Subscript()]):
            yield ast.Pass()
        case ast.Break():
            yield ast.Continue()
        case ast.Continue():
            yield ast.Break()


def _with(node: Any, **fields: Any) -> Any:
    changed = copy.copy(node)
    vars(changed).update(fields)
    return changed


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
