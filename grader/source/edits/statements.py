"""Edits to a statement, or to its place among others."""

import ast
from collections.abc import Iterator

from grader.source.bindings import Function
from grader.source.edits.expressions import blanks, name_of
from grader.source.edits.nodes import changed, with_item
from grader.source.edits.site import Edit, Site, is_docstring, is_print

Loop = ast.For | ast.While
_MOST_MOVED = 3
JUMPS = ast.Return | ast.Break | ast.Continue | ast.Raise


def blocks(site: Site) -> Iterator[tuple[str, list[ast.stmt]]]:
    """The lists of statements that a compound statement has, each after its field."""
    if isinstance(site.node, ast.stmt | ast.match_case | ast.ExceptHandler):
        for field in ("body", "orelse"):
            if block := getattr(site.node, field, None):
                yield field, block


def with_block(site: Site, field: str, block: list[ast.stmt], line: int) -> Edit:
    return site.becomes(changed(site.node, **{field: block or [ast.Pass()]}), line)


def _last_block(node: ast.stmt) -> str | None:
    """The field that holds the statements at the end of a loop or an `if`."""
    if not isinstance(node, Loop | ast.If):
        return None
    return "orelse" if node.orelse else "body"


def _is_elif(node: ast.stmt) -> bool:
    """Whether its `else` is no more than another `if`."""
    return isinstance(node, ast.If) and len(node.orelse) == 1 and isinstance(node.orelse[0], ast.If)


def _tail(node: ast.stmt) -> list[ast.stmt]:
    """The block that ends a compound statement, one level in. Empty for a simple statement."""
    field = _last_block(node)
    if field is None:
        return []
    block: list[ast.stmt] = getattr(node, field)
    return _tail(block[0]) if _is_elif(node) else block


def _with_tail(node: ast.stmt, tail: list[ast.stmt]) -> ast.stmt:
    field = _last_block(node)
    assert field
    if _is_elif(node):
        tail = [_with_tail(getattr(node, field)[0], tail)]
    new: ast.stmt = changed(node, **{field: tail or [ast.Pass()]})
    return new


def dedented(site: Site) -> Iterator[Edit]:
    """The last statement of a block comes out of it, by one level or by two. Or the last few do, by one."""
    for field, block in blocks(site):
        for index, node in enumerate(block):
            tail = _tail(node)
            if not tail:
                continue
            *kept, last = tail
            moves = [(kept, [last])]
            if inner := _tail(last):
                moves.append(([*kept, _with_tail(last, inner[:-1])], inner[-1:]))
            for count in range(2, min(len(tail), _MOST_MOVED + 1)):
                moves.append((tail[:-count], tail[-count:]))
            for left, moved in moves:
                new = with_item(block, index, _with_tail(node, left), *moved)
                yield with_block(site, field, new, moved[0].lineno)


def indented(site: Site) -> Iterator[Edit]:
    """A statement, or a few, go into the block above."""
    for field, block in blocks(site):
        for index, node in enumerate(block):
            tail = _tail(node)
            after = block[index + 1 :]
            if not tail:
                continue
            for count in range(1, min(len(after), _MOST_MOVED) + 1):
                new = [*block[:index], _with_tail(node, [*tail, *after[:count]]), *after[count:]]
                yield with_block(site, field, new, after[0].lineno)


def moved(site: Site) -> Iterator[Edit]:
    """A variable is set on the wrong side of a loop's head, or two statements are in the wrong order."""
    for field, block in blocks(site):
        for index, node in enumerate(block):
            if isinstance(node, Loop):
                for at, inner in enumerate(node.body):
                    if not isinstance(inner, ast.Assign):
                        break
                    loop = changed(node, body=with_item(node.body, at) or [ast.Pass()])
                    yield with_block(site, field, with_item(block, index, inner, loop), inner.lineno)
                for at in reversed(range(index)):
                    outer = block[at]
                    if not isinstance(outer, ast.Assign):
                        break
                    new = with_item(block, index, changed(node, body=[outer, *node.body]))
                    yield with_block(site, field, with_item(new, at), outer.lineno)
            if index and not is_docstring(block[index - 1]):
                new = [*block[: index - 1], node, block[index - 1], *block[index + 1 :]]
                yield with_block(site, field, new, block[index - 1].lineno)


def other_keywords(site: Site) -> Iterator[Edit]:
    """`if` for `while` or for `elif`, and the other way round."""
    match site.node:
        case ast.If(test, body, []):
            yield site.becomes(ast.While(test, body, []))
        case ast.While(test, body, []):
            yield site.becomes(ast.If(test, body, []))
    for field, block in blocks(site):
        for index, node in enumerate(block):
            if not isinstance(node, ast.If):
                continue
            if node.orelse:
                new = with_item(block, index, changed(node, orelse=[]), *node.orelse)
                yield with_block(site, field, new, node.orelse[0].lineno)
            elif index + 1 < len(block):
                after = block[index + 1]
                new = [*block[:index], changed(node, orelse=[after]), *block[index + 2 :]]
                yield with_block(site, field, new, after.lineno)


def unused_values(site: Site) -> Iterator[Edit]:
    """A value is printed or dropped, and should have been returned or kept."""
    match site.node:
        case ast.Expr(ast.Call(ast.Name("print"), arguments)):
            for argument in arguments:
                yield site.becomes(ast.Return(argument))
        case ast.Expr(ast.Compare(ast.Name() | ast.Subscript() as target, [ast.Eq()], [value])):
            yield site.becomes(ast.Assign([changed(target, ctx=ast.Store())], value))
            yield site.becomes(ast.Return(site.node.value))
        case ast.Expr(value):
            yield site.becomes(ast.Return(value))
            mentioned = {each.id for each in ast.walk(value) if isinstance(each, ast.Name)}
            for name in site.words.values:
                if name in mentioned:
                    yield site.becomes(ast.Assign([ast.Name(name, ast.Store())], value))
        case ast.Return(None):
            for value in likely_results(site):
                yield site.becomes(ast.Return(value))


def other_assignments(site: Site) -> Iterator[Edit]:
    """`=` for `+=` and the like, or keeping the None that a method such as `append` returns."""
    match site.node:
        case ast.AugAssign(target, _, value):
            yield site.becomes(ast.Assign([target], value))
        case ast.Assign([ast.Name() | ast.Subscript() | ast.Attribute() as target], value):
            yield site.becomes(ast.AugAssign(target, ast.Add(), value))
            if isinstance(value, ast.Call):
                yield site.becomes(ast.Expr(value))
        case ast.Expr(
            ast.Call(ast.Attribute(ast.Name() | ast.Subscript() | ast.Attribute() as whole), [item], [])
        ):
            target = changed(whole, ctx=ast.Store())
            yield site.becomes(ast.AugAssign(target, ast.Add(), item))
            yield site.becomes(ast.AugAssign(target, ast.Add(), ast.Tuple([item], ast.Load())))
    for field, block in blocks(site):
        for index, node in enumerate(block):
            match node:
                case ast.Return(ast.Call(ast.Attribute(ast.Name() as whole)) as call):
                    new = with_item(block, index, ast.Expr(call), ast.Return(whole))
                    yield with_block(site, field, new, node.lineno)


def other_jumps(site: Site) -> Iterator[Edit]:
    """`return` where the loop should go on or merely end, or `pass` where it should not."""
    in_loop = any(isinstance(each.node, Loop) for each in site.outwards())
    if in_loop and isinstance(site.node, ast.Return | ast.Pass):
        yield site.becomes(ast.Break())
        yield site.becomes(ast.Continue())
    if in_loop and isinstance(site.node, ast.Return) and isinstance(site.node.value, ast.Call):
        yield site.becomes(ast.Expr(site.node.value))


def deleted(site: Site) -> Iterator[Edit]:
    """A statement that should not be there, or a condition that should not stand before one."""
    node = site.node
    if not site.parent or not isinstance(node, ast.stmt) or is_print(node):
        return
    if isinstance(node, ast.If):
        yield site.becomes(changed(node, test=ast.Constant(False)))
        yield site.becomes(changed(node, test=ast.Constant(True)))
    elif not isinstance(node, Function | ast.ClassDef | ast.Pass):
        yield site.becomes(ast.Pass())


def likely_results(site: Site) -> list[ast.expr]:
    """What a function may have meant to return."""
    names = [name_of(name) for name in site.words.values]
    lengths = [ast.Call(name_of("len"), [name_of(name)], []) for name in site.words.parameters]
    returned = [each.value for each in ast.walk(site.node) if isinstance(each, ast.Return) and each.value]
    # A search that finds nothing ends one past its last place.
    ends = [ast.BinOp(each, ast.Add(), ast.Constant(1)) for each in returned if isinstance(each, ast.Name)]
    return [*names, *blanks(), *lengths, *ends]
