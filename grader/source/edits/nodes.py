"""What one node can become, whatever is around it.

`mutations` are the audit's. A spec lists those that survive, so a new kind belongs among the others.
"""

import ast
import copy
from collections.abc import Iterator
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
# An operator may be a slip for any other of its family.
_FAMILIES: tuple[tuple[type, ...], ...] = (
    (ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq, ast.In, ast.NotIn),
    (ast.Eq, ast.NotEq, ast.Is, ast.IsNot),
    (ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod),
    (ast.Mult, ast.Pow, ast.BitXor),
    (ast.BitAnd, ast.BitOr, ast.BitXor),
    (ast.LShift, ast.RShift),
)
_OPPOSITES = {"any": "all", "all": "any", "min": "max", "max": "min"}
_CONVERSIONS = {"list", "tuple", "set", "frozenset", "dict", "iter"}
_LOOPS = ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp


def changed(node: Any, **fields: Any) -> Any:
    """A copy with other values in some fields. It shares the rest with the node."""
    other = copy.copy(node)
    vars(other).update(fields)
    return other


def with_item(items: list[Any], index: int, *new: Any) -> list[Any]:
    """A copy of the list, with `new` in the place of one item."""
    return [*items[:index], *new, *items[index + 1 :]]


def mutations(node: ast.AST) -> Iterator[ast.AST]:
    yield from opposites(node)
    yield from parts(node)
    match node:
        case ast.Expr(ast.Call()) | ast.AugAssign() | ast.If(orelse=[]) | ast.Assign([ast.Subscript()]):
            yield ast.Pass()


def opposites(node: ast.AST) -> Iterator[ast.AST]:
    """The likeliest other operator, constant or jump."""
    match node:
        case ast.Compare(_, operators):
            for index, operator in enumerate(operators):
                for other in _SWAPS.get(type(operator), ()):
                    yield changed(node, ops=with_item(operators, index, other()))
        case ast.BinOp(op=operation) | ast.BoolOp(op=operation):
            for other in _SWAPS.get(type(operation), ()):
                yield changed(node, op=other())
        case ast.Constant(bool() as value):
            yield ast.Constant(not value)
        case ast.Constant(int() as number):
            yield ast.Constant(number + 1)
        case ast.Call(ast.Name(name)) if name in _OPPOSITES:
            yield changed(node, func=ast.Name(_OPPOSITES[name], ast.Load()))
        case ast.Break():
            yield ast.Continue()
        case ast.Continue():
            yield ast.Break()


def parts(node: ast.AST) -> Iterator[ast.AST]:
    """The node without an operand, a call or a filter."""
    match node:
        case ast.BinOp(left):
            yield left
        case ast.BoolOp(_, values):
            yield from values
        case ast.UnaryOp(_, operand):
            yield operand
        case ast.IfExp(_, body, other_body):
            yield from (body, other_body)
        case ast.Call(ast.Name(name), [argument], []) if name not in _CONVERSIONS and name not in _OPPOSITES:
            yield argument
        case _ if isinstance(node, _LOOPS):
            for index, loop in enumerate(node.generators):
                if loop.ifs:
                    yield changed(node, generators=with_item(node.generators, index, changed(loop, ifs=[])))


def other_operators(node: ast.AST) -> Iterator[ast.AST]:
    """Those that `opposites` leaves out."""
    match node:
        case ast.Compare(_, operators):
            for index, operator in enumerate(operators):
                for other in _relatives(operator):
                    if other not in _SWAPS[type(operator)]:
                        yield changed(node, ops=with_item(operators, index, other()))
        case ast.BinOp(op=operation):
            for other in _relatives(operation):
                if other not in _SWAPS.get(type(operation), ()):
                    yield changed(node, op=other())
        case ast.AugAssign(op=operation):
            for other in _relatives(operation):
                yield changed(node, op=other())
        case ast.BoolOp(connective, [left, right]):
            yield ast.BinOp(left, ast.BitOr() if isinstance(connective, ast.Or) else ast.BitAnd(), right)


def _relatives(operator: ast.AST) -> list[type]:
    kind = type(operator)
    found = [other for family in _FAMILIES if kind in family for other in family if other is not kind]
    return list(dict.fromkeys(found))


def other_parts(node: ast.AST) -> Iterator[ast.AST]:
    """Those that `parts` leaves out."""
    match node:
        case ast.BinOp(right=right):
            yield right
        case ast.BoolOp(_, values) if len(values) > 2:
            for index in range(len(values)):
                yield changed(node, values=with_item(values, index))
        case ast.Call(ast.Name(name), [argument], []) if name in _CONVERSIONS or name in _OPPOSITES:
            yield argument
        case ast.Call(function, arguments, keywords):
            if isinstance(function, ast.Attribute):
                yield function.value
            if len(arguments) > 1:
                for index in range(len(arguments)):
                    yield changed(node, args=with_item(arguments, index))
                yield from arguments
            for index in range(len(keywords)):
                yield changed(node, keywords=with_item(keywords, index))
        case ast.List([item], ast.Load()) | ast.Tuple([item], ast.Load()):
            yield item
        case ast.Subscript(whole, _, ast.Load()) | ast.Attribute(whole, _, ast.Load()):
            yield whole
        case ast.Slice():
            for bound in ("lower", "upper", "step"):
                if getattr(node, bound):
                    yield changed(node, **{bound: None})


def swapped(node: ast.AST) -> Iterator[ast.AST]:
    """Two neighbours change places."""
    match node:
        case ast.BinOp(left, _, right):
            yield changed(node, left=right, right=left)
        case ast.Compare(left, [ast.In() | ast.NotIn()], [right]):
            yield changed(node, left=right, comparators=[left])
        case ast.IfExp(_, body, other_body):
            yield changed(node, body=other_body, orelse=body)
        case ast.Slice(lower, upper) if lower or upper:
            yield changed(node, lower=upper, upper=lower)
        case ast.Subscript(ast.Subscript(_, row) as inner, column):
            yield changed(node, value=changed(inner, slice=column), slice=row)
        case ast.DictComp(key, value):
            yield changed(node, key=value, value=key)
        case ast.Call(outer, [ast.Call(inner, arguments, [])], []):
            yield ast.Call(inner, [ast.Call(outer, arguments, [])], [])
    for field in ("args", "elts", "values", "patterns"):
        items = getattr(node, field, None)
        if isinstance(items, list):
            for index in range(len(items) - 1):
                pair = [items[index + 1], items[index]]
                yield changed(node, **{field: [*items[:index], *pair, *items[index + 2 :]]})


def other_direction(node: ast.AST) -> Iterator[ast.AST]:
    """The student's own sort goes the wrong way."""
    match node:
        case ast.Call(ast.Name("sorted") | ast.Attribute(attr="sort"), _, keywords):
            if all(each.arg != "reverse" for each in keywords):
                yield changed(node, keywords=[*keywords, ast.keyword("reverse", ast.Constant(True))])


def half_negated(node: ast.AST) -> Iterator[ast.AST]:
    """`x is None or test` for `x is not None and test`: a guard that lets through what it should stop."""
    match node:
        case ast.BoolOp(connective, [guard, *others]):
            other = ast.And() if isinstance(connective, ast.Or) else ast.Or()
            yield ast.BoolOp(other, [ast.UnaryOp(ast.Not(), guard), *others])


def other_brackets(node: ast.AST) -> Iterator[ast.AST]:
    """Round for square or square for round, or they are misplaced, or lack a colon or an inner pair."""
    match node:
        case ast.Subscript(function, argument, ast.Load()) if not isinstance(argument, ast.Slice):
            yield ast.Call(function, [argument], [])
        case ast.Call(ast.Name() | ast.Subscript() as whole, [index], []):
            yield ast.Subscript(whole, index, ast.Load())
        case ast.List(items, ast.Load()):
            yield ast.Tuple(items, ast.Load())
        case ast.Tuple(items, ast.Load()):
            yield ast.List(items, ast.Load())
        case ast.GeneratorExp(item, loops) | ast.SetComp(item, loops):
            yield ast.ListComp(item, loops)
    match node:
        case ast.Subscript(_, ast.Name() as stop, ast.Load()):  # `xs[k]` for `xs[:k]`
            yield changed(node, slice=ast.Slice(None, stop))
        case ast.List([ast.ListComp(item, loops)]):
            yield ast.ListComp(ast.List([item], ast.Load()), loops)
        case ast.ListComp(ast.List([item]), loops):
            yield ast.List([ast.ListComp(item, loops)], ast.Load())
        case ast.Call(_, [_, _, *_] as arguments):  # `pairs.append(a, b)`
            yield changed(node, args=[ast.Tuple(arguments, ast.Load())])
