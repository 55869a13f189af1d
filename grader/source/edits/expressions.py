"""Edits to an expression that depend on where it stands, or on the names around it."""

import ast
from collections.abc import Iterator
from typing import Literal

from grader.source.edits.nodes import changed
from grader.source.edits.site import Edit, Site

Role = Literal["function", "container", "number", "test", "value", "none"]
"""What an expression is used as. It rules out most edits: nobody loops over `-xs`, or calls `[f]`."""

_COMPARED = ast.Name | ast.Call | ast.Subscript | ast.Attribute | ast.BinOp | ast.UnaryOp
_BLANKS = ("0", "1", "True", "False", "None", "[]", "()", "''", "{}", "{*()}", "[[]]")


def parsed(text: str) -> ast.expr:
    """Without a place, so that it takes that of its edit."""
    tree = ast.parse(text, mode="eval").body
    for node in ast.walk(tree):
        vars(node).pop("lineno", None)
    return tree


def name_of(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


def copy_of(name: str) -> ast.Call:
    return ast.Call(ast.Attribute(name_of(name), "copy", ast.Load()), [], [])


def blanks() -> list[ast.expr]:
    """The small constants."""
    return [parsed(text) for text in _BLANKS]


def role(site: Site) -> Role:
    node = site.node
    if not isinstance(node, ast.expr) or isinstance(node, ast.Slice | ast.Starred | ast.FormattedValue):
        return "none"
    if not isinstance(getattr(node, "ctx", ast.Load()), ast.Load):
        return "none"
    match site.within, site.field:
        case (ast.Expr() | ast.JoinedStr() | ast.MatchValue(), _) | (_, "format_spec"):
            return "none"
        case (_, "func" | "cls") | (ast.Call(ast.Name("isinstance")), "args") if site.index != 0:
            return "function"
        case (_, "iter") | (ast.Subscript() | ast.Attribute() | ast.Starred(), "value"):
            return "container"
        case (ast.Compare(ops=[ast.In() | ast.NotIn()]), "comparators"):
            return "container"
        case (ast.Call(ast.Name("len" | "enumerate" | "zip" | "isinstance")), "args"):
            return "container"
        case (_, "slice" | "lower" | "upper" | "step") | (ast.Call(ast.Name("range")), "args"):
            return "number"
        case (_, "test" | "ifs") | (ast.BoolOp() | ast.UnaryOp(ast.Not()), _):
            return "test"
    return "value"


def _is_blank(node: ast.AST) -> bool:
    match node:
        case ast.Constant() | ast.UnaryOp(ast.USub(), ast.Constant()):
            return True
        case ast.List([]) | ast.Tuple([]) | ast.Dict([]) | ast.List([ast.List([])]):
            return True
    return False


def unread_names(site: Site) -> Iterator[Edit]:
    """A variable that is never read was probably meant to be."""
    if isinstance(site.node, ast.Name) and role(site) not in ("function", "none"):
        for name in site.words.unread:
            yield site.becomes(name_of(name))


def without_self(site: Site) -> Iterator[Edit]:
    """A method names one of its object's fields or methods, without the `self.`"""
    node = site.node
    words = site.words
    if not isinstance(node, ast.Name) or "self" not in words.values:
        return
    if node.id in words.fields or node.id not in words.bound:
        yield site.becomes(ast.Attribute(name_of("self"), node.id, node.ctx))


def other_names(site: Site) -> Iterator[Edit]:
    """Another variable, function or attribute."""
    node = site.node
    words = site.words
    if isinstance(node, ast.Attribute):
        for name in words.methods if role(site) == "function" else words.fields:
            if name != node.attr:
                yield site.becomes(changed(node, attr=name))
    if not isinstance(node, ast.Name):
        return
    if role(site) != "function":
        names = [name for name in words.values if name not in words.unread or role(site) == "none"]
    elif node.id in words.built_ins:
        names = []
    elif isinstance(site.within, ast.Call) and site.field == "func":
        names = words.functions_of(len(site.within.args) + len(site.within.keywords))
    else:
        names = list(words.functions)
    for name in names:
        if name != node.id:
            yield site.becomes(changed(node, id=name))


def other_constants(site: Site) -> Iterator[Edit]:
    """One less, the other sign, or another small constant to begin or end with."""
    node = site.node
    match node:
        case ast.Constant(int() as number) if not isinstance(number, bool):
            for other in dict.fromkeys([number - 1, -number, 0, 1]):
                if other not in (number, number + 1):
                    yield site.becomes(ast.Constant(other))
    if _is_blank(node) and role(site) == "value" and not isinstance(site.within, ast.BinOp | ast.UnaryOp):
        for blank in blanks():
            is_number = isinstance(getattr(node, "value", None), int) and ast.unparse(blank) in ("0", "1")
            if ast.dump(blank) != ast.dump(node) and not is_number:
                yield site.becomes(blank)


def names_for_constants(site: Site) -> Iterator[Edit]:
    match site.node:
        case ast.List([]):
            yield from (site.becomes(ast.List([name_of(name)], ast.Load())) for name in site.words.parameters)
        case ast.Call(ast.Name("set"), []):
            yield from (site.becomes(ast.Set([name_of(name)])) for name in site.words.parameters)
    if _is_blank(site.node) and role(site) != "none":
        for name in site.words.values:
            yield site.becomes(name_of(name))
            if isinstance(getattr(site.node, "value", None), bool):
                yield site.becomes(ast.UnaryOp(ast.Not(), name_of(name)))
        if isinstance(site.within, ast.Return | ast.Assign):
            for phrase in site.words.phrases.values():
                yield site.becomes(phrase)


def constants_for_names(site: Site) -> Iterator[Edit]:
    if isinstance(site.node, ast.Name) and role(site) == "number":
        for number in (0, 1, -1):
            yield site.becomes(ast.Constant(number))
    elif isinstance(site.node, ast.Name) and isinstance(site.within, ast.Return):
        for blank in blanks():
            yield site.becomes(blank)


def signs(site: Site) -> Iterator[Edit]:
    """A forgotten `not`, `-` or `abs`. Or two last items, or two arguments, both lack their `-`."""
    node = site.node
    if isinstance(node, _COMPARED) and role(site) in ("number", "value") and not _is_blank(node):
        yield site.becomes(ast.UnaryOp(ast.USub(), node))
        if "abs" in site.words.built_ins:
            yield site.becomes(ast.Call(name_of("abs"), [node], []))
    if isinstance(node, _COMPARED | ast.BoolOp) and (role(site) == "test" or _is_result(site)):
        yield site.becomes(ast.UnaryOp(ast.Not(), node))
    if isinstance(node, ast.List | ast.Tuple) and len(node.elts) > 1 and role(site) == "value":
        negated = [ast.UnaryOp(ast.USub(), each) for each in node.elts[-2:]]
        yield site.becomes(changed(node, elts=[*node.elts[:-2], *negated]))
    if isinstance(node, ast.Call) and len(node.args) == 2:
        yield site.becomes(changed(node, args=[ast.UnaryOp(ast.USub(), each) for each in node.args]))


def tests_for_none(site: Site) -> Iterator[Edit]:
    """Zero or an empty list is taken for None."""
    if isinstance(site.node, ast.Name | ast.Subscript) and role(site) == "test":
        yield site.becomes(ast.Compare(site.node, [ast.IsNot()], [ast.Constant(None)]))


def _is_result(site: Site) -> bool:
    return role(site) == "value" and isinstance(site.within, ast.Return | ast.Assign)


def off_by_one(site: Site) -> Iterator[Edit]:
    node = site.node
    if isinstance(node, _COMPARED) and role(site) in ("number", "value") and not _is_blank(node):
        yield site.becomes(ast.BinOp(node, ast.Add(), ast.Constant(1)))
        yield site.becomes(ast.BinOp(node, ast.Sub(), ast.Constant(1)))
    match node:
        case ast.Call(ast.Name("range"), [stop]):
            yield site.becomes(changed(node, args=[ast.Constant(1), stop]))
        case ast.Call(ast.Name("enumerate"), [items], []):
            yield site.becomes(changed(node, args=[items, ast.Constant(1)]))


def wrapped(site: Site) -> Iterator[Edit]:
    """`[x]` for `x`, a copy, or the brackets of a call."""
    node = site.node
    if not isinstance(node, ast.expr):
        return
    is_passed_on = role(site) == "value" and not isinstance(site.within, ast.Compare | ast.UnaryOp)
    if is_passed_on:
        yield site.becomes(ast.List([node], ast.Load()))
    if is_passed_on and isinstance(site.within, ast.BinOp | ast.AugAssign):
        yield site.becomes(ast.Tuple([node], ast.Load()))
    if isinstance(node, _COMPARED) and (is_passed_on or site.field == "iter"):
        yield site.becomes(ast.List([ast.Starred(node, ast.Load())], ast.Load()))
    if isinstance(node, ast.Name) and is_passed_on:
        yield site.becomes(copy_of(node.id))
    if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load) and role(site) != "function":
        yield site.becomes(ast.Call(node, [], []))


def counted_over(site: Site) -> Iterator[Edit]:
    """A loop over `range(len(xs))` that lacks one of the two or both, or one that lacks its `enumerate`."""
    match site.node:
        case ast.Call(ast.Name("range"), [*others, ast.Name() as items]) as call:
            yield site.becomes(changed(call, args=[*others, ast.Call(name_of("len"), [items], [])]))
        case ast.Call(ast.Name("len")) | ast.Name() | ast.BinOp() as count if site.field == "iter":
            yield site.becomes(ast.Call(name_of("range"), [count], []))
    if isinstance(site.node, ast.Name) and site.field == "iter":
        length = ast.Call(name_of("len"), [site.node], [])
        yield site.becomes(ast.Call(name_of("range"), [length], []))
        yield site.becomes(ast.Call(name_of("enumerate"), [site.node], []))


def compared_parts(site: Site) -> Iterator[Edit]:
    """Two records are compared whole, where one part of each was meant."""
    match site.node:
        case ast.Compare(ast.Name() | ast.Subscript() as one, _, [ast.Name() | ast.Subscript() as other]):
            for index in (0, 1):
                left = ast.Subscript(one, ast.Constant(index), ast.Load())
                right = ast.Subscript(other, ast.Constant(index), ast.Load())
                yield site.becomes(changed(site.node, left=left, comparators=[right]))


def inner_parts(site: Site) -> Iterator[Edit]:
    """The whole stands where a part of it was meant, or an index for its item."""
    node = site.node
    if not isinstance(node, ast.Name | ast.Subscript | ast.Attribute | ast.Call):
        return
    if role(site) in ("function", "none"):
        return
    text = ast.unparse(node)
    found: dict[str, ast.expr] = {}
    for written, phrase in site.words.phrases.items():
        if any(ast.unparse(each) == text for each in _operands(phrase)):
            found[written] = phrase
    for index in (0, 1):
        found[f"{text}[{index}]"] = ast.Subscript(node, ast.Constant(index), ast.Load())
    if isinstance(node, ast.Name | ast.Attribute):
        for name in site.words.fields:
            found[f"{text}.{name}"] = ast.Attribute(node, name, ast.Load())
    if isinstance(node, ast.Name) and _is_index(site, node.id):
        for name in [*site.words.parameters, *_indexed(site)]:
            found[f"{name}[{text}]"] = ast.Subscript(name_of(name), node, ast.Load())
    for part in found.values():
        yield site.becomes(part)


def _operands(phrase: ast.expr) -> list[ast.expr]:
    return [phrase.value, phrase.slice] if isinstance(phrase, ast.Subscript) else getattr(phrase, "args", [])


def _indexed(site: Site) -> Iterator[str]:
    """The variables that the function indexes, or takes the length of."""
    for phrase in site.words.phrases.values():
        match phrase:
            case ast.Subscript(ast.Name(name)) | ast.Call(ast.Name("len"), [ast.Name(name)]):
                yield name


def _is_index(site: Site, name: str) -> bool:
    if site.field == "slice":
        return True
    for outer in site.outwards():
        match outer.node:
            case ast.For(ast.Name(target), ast.Call(ast.Name("range"))) if target == name:
                return True
    return False


def forgotten_calls(site: Site) -> Iterator[Edit]:
    """One of the student's own functions around an expression, or around each of a pair."""
    node = site.node
    match node:
        case ast.Call(_, [_, _] as pair, []):
            for name in site.words.functions_of(1):
                yield site.becomes(changed(node, args=[ast.Call(name_of(name), [each], []) for each in pair]))
    if isinstance(node, _COMPARED | ast.List) and (role(site) == "value" or site.field == "iter"):
        for name in site.words.functions_of(1):
            yield site.becomes(ast.Call(name_of(name), [node], []))


def forgotten_arguments(site: Site) -> Iterator[Edit]:
    """In a call of one of the student's own functions that has one too few, or the step of a range."""
    match site.node:
        case ast.Call(ast.Name("range"), [start, stop]):
            for step in [ast.Constant(-1), ast.Constant(2), *map(name_of, site.words.values)]:
                yield site.becomes(changed(site.node, args=[start, stop, step]))
        case ast.Call(ast.Name(function), arguments, []) if site.words.functions.get(function):
            if function in site.words.functions_of(len(arguments) + 1):
                for at in reversed(range(len(arguments) + 1)):
                    for name in site.words.values:
                        longer = [*arguments[:at], name_of(name), *arguments[at:]]
                        yield site.becomes(changed(site.node, args=longer))


def forgotten_bounds(site: Site) -> Iterator[Edit]:
    """A condition reads `xs[i]` without first asking whether `i < len(xs)`."""
    node = site.node
    if not isinstance(node, ast.expr) or site.field != "test":
        return
    for part in ast.walk(node):
        match part:
            case ast.Subscript(items, ast.Name() | ast.BinOp() as index):
                is_inside = ast.Compare(index, [ast.Lt()], [ast.Call(name_of("len"), [items], [])])
                yield site.becomes(ast.BoolOp(ast.And(), [is_inside, node]))


def forgotten_operands(site: Site) -> Iterator[Edit]:
    """A variable is missing from a condition, as a factor, or from a sum that is passed on."""
    node = site.node
    if isinstance(node, ast.expr) and site.field in ("test", "ifs"):
        for name in site.words.values:
            yield site.becomes(ast.BoolOp(ast.And(), [name_of(name), node]))
    if isinstance(node, ast.Name) and isinstance(site.within, ast.BinOp):
        for name in site.words.values:
            yield site.becomes(ast.BinOp(node, ast.Mult(), name_of(name)))
    is_passed_on = isinstance(site.within, ast.Call | ast.Return | ast.Assign) and role(site) == "value"
    if is_passed_on and isinstance(node, ast.Name | ast.List | ast.Call):
        for name in site.words.values:
            yield site.becomes(ast.BinOp(name_of(name), ast.Add(), node))
            yield site.becomes(ast.BinOp(node, ast.Add(), name_of(name)))
