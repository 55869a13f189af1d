"""Edits that add one short statement which was forgotten."""

import ast
from collections.abc import Iterator

from grader.source.bindings import Function, stored
from grader.source.edits.expressions import blanks, copy_of, name_of
from grader.source.edits.nodes import with_item
from grader.source.edits.site import Edit, Site, is_docstring, is_print
from grader.source.edits.statements import JUMPS, Loop, blocks, likely_results, with_block

_MOST_REPEATED = 3  # Of the assignments before a loop.


def missing_steps(site: Site) -> Iterator[Edit]:
    """A `while` that never moves on, or an `if` that should end the loop or its round."""
    node = site.node
    if isinstance(node, ast.While):
        tested = {each.id for each in ast.walk(node.test) if isinstance(each, ast.Name)}
        for name in site.words.values:
            for operator in (ast.Add(), ast.Sub()) if name in tested else ():
                step = ast.AugAssign(ast.Name(name, ast.Store()), operator, ast.Constant(1))
                yield with_block(site, "body", [*node.body, step], _end(node))
    in_loop = any(isinstance(each.node, Loop) for each in site.outwards())
    if isinstance(node, ast.If) and in_loop and not isinstance(node.body[-1], JUMPS):
        for jump in (ast.Break(), ast.Continue()):
            yield with_block(site, "body", [*node.body, jump], _end(node.body[-1]))


def forgotten_resets(site: Site) -> Iterator[Edit]:
    """An assignment from before a loop has to be made again within it, at the end of a block."""
    starts = []
    for outer in site.outwards():
        if isinstance(outer.node, Loop) and outer.within and outer.index:
            before = getattr(outer.within, outer.field)[: outer.index]
            starts += [node for node in before if isinstance(node, ast.Assign)][-_MOST_REPEATED:]
    for field, block in blocks(site):
        end = len(block) - 1 if isinstance(block[-1], JUMPS) else len(block)
        for start in starts:
            again = ast.Assign(start.targets, start.value)
            yield with_block(site, field, [*block[:end], again, *block[end:]], block[-1].lineno)


def last_rounds(site: Site) -> Iterator[Edit]:
    """What a loop stores now and then has to be stored once more, when the loop has ended."""
    for field, block in blocks(site):
        for index, loop in enumerate(block):
            for node in _now_and_then(loop):
                if isinstance(node, ast.Expr | ast.Assign | ast.AugAssign) and not is_print(node):
                    yield with_block(site, field, with_item(block, index, loop, node), _end(loop))


def _now_and_then(loop: ast.stmt) -> Iterator[ast.stmt]:
    """The statements under a loop's own `if`s."""
    if isinstance(loop, Loop):
        for node in loop.body:
            if isinstance(node, ast.If):
                yield from [*node.body, *node.orelse]


def unprepared_arguments(site: Site) -> Iterator[Edit]:
    """An argument should first go through another of the student's functions."""
    node = site.node
    if not isinstance(node, Function):
        return
    for name in site.words.parameters:
        for function in site.words.functions_of(1):
            first = ast.Assign(
                [ast.Name(name, ast.Store())], ast.Call(name_of(function), [name_of(name)], [])
            )
            yield with_block(site, "body", [first, *node.body], _first_line(node))


def final_returns(site: Site) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, Function) and not isinstance(node.body[-1], JUMPS):
        for value in likely_results(site):
            yield with_block(site, "body", [*node.body, ast.Return(value)], _end(node))


def first_values(site: Site) -> Iterator[Edit]:
    """A variable has no value when a function begins, or a round of a loop."""
    node = site.node
    if not isinstance(node, Function | Loop):
        return
    begun = stored(each for each in node.body if isinstance(each, ast.Assign) and not _adds_to_itself(each))
    begun |= stored(each.target for each in ast.walk(node) if isinstance(each, ast.For | ast.comprehension))
    changed_here = stored(node.body).union(_undefined_receivers(site))
    for name in sorted(changed_here - begun - set(site.words.parameters) - set(site.words.functions)):
        for value in blanks():
            start = ast.Assign([ast.Name(name, ast.Store())], value)
            yield with_block(site, "body", [start, *node.body], _first_line(node))


def fresh_starts(site: Site) -> Iterator[Edit]:
    """A default argument, or a variable from outside, still holds what earlier calls put in it."""
    node = site.node
    if not isinstance(node, Function):
        return
    parameters = [*node.args.posonlyargs, *node.args.args]
    for parameter, default in zip(reversed(parameters), reversed(node.args.defaults), strict=False):
        if isinstance(default, ast.List | ast.Dict | ast.Set | ast.Call):
            start = ast.Assign([ast.Name(parameter.arg, ast.Store())], copy_of(parameter.arg))
            yield with_block(site, "body", [start, *node.body], node.lineno)
    mentioned = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)}
    declared = max((at + 1 for at, each in enumerate(node.body) if isinstance(each, ast.Global)), default=0)
    for name in site.words.globals:
        for value in blanks() if name in mentioned else ():
            start = ast.Assign([ast.Name(name, ast.Store())], value)
            body = [*node.body[:declared], start, *node.body[declared:]]
            yield with_block(site, "body", body, _first_line(node))


def declarations(site: Site) -> Iterator[Edit]:
    """A function assigns to a variable from outside it, without `global` or `nonlocal`."""
    node = site.node
    if not isinstance(node, Function):
        return
    is_inner = any(isinstance(each.node, Function) for each in site.outwards() if each is not site)
    outer = site.parent.words.values if site.parent else site.words.globals
    for name in sorted(stored(node.body).intersection(outer).difference(site.words.parameters)):
        declaration = ast.Nonlocal([name]) if is_inner else ast.Global([name])
        yield with_block(site, "body", [declaration, *node.body], _first_line(node))


def _adds_to_itself(assignment: ast.Assign) -> bool:
    match assignment:
        case ast.Assign([ast.Name(name)], ast.BinOp(ast.Name(operand))):
            return name == operand
    return False


def _undefined_receivers(site: Site) -> Iterator[str]:
    """Such as `found`, if there is only `found.append(x)`."""
    for node in ast.walk(site.node):
        match node:
            case ast.Expr(ast.Call(ast.Attribute(ast.Name(name)))) if name not in site.words.bound:
                yield name


def guards(site: Site) -> Iterator[Edit]:
    """A first line for an argument, or an item of a loop, that is empty or zero."""
    node = site.node
    exits: list[ast.stmt] = [ast.Return(value) for value in blanks()]
    match node:
        case ast.FunctionDef():
            names = site.words.parameters
        case ast.For(ast.Name(name)):
            names = (name,)
            exits.insert(0, ast.Continue())
        case _:
            return
    for name in names:
        for way_out in exits:
            guard = ast.If(ast.UnaryOp(ast.Not(), name_of(name)), [way_out], [])
            yield with_block(site, "body", [guard, *node.body], _first_line(node))


def later_guards(site: Site) -> Iterator[Edit]:
    """A line that returns if the variable which was just set is empty or zero."""
    if not isinstance(site.node, Function):
        return
    body = site.node.body
    for index, node in enumerate(body[:-1]):
        for name in sorted(stored([node])) if isinstance(node, ast.Assign) else ():
            for value in blanks():
                guard = ast.If(ast.UnaryOp(ast.Not(), name_of(name)), [ast.Return(value)], [])
                yield with_block(site, "body", with_item(body, index, node, guard), body[index + 1].lineno)


def _first_line(node: Function | Loop) -> int:
    return next((each.lineno for each in node.body if not is_docstring(each)), node.lineno)


def _end(node: ast.stmt) -> int:
    return node.end_lineno or node.lineno
