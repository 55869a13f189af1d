"""Edits to an expression that depend on where it stands, or on the names around it."""

import ast
import copy
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Literal

from grader.source.bindings import Function
from grader.source.edits.nodes import changed
from grader.source.edits.site import Edit, Site

Role = Literal["function", "container", "number", "test", "value", "none"]
"""What an expression is used as. It rules out most edits: nobody loops over `-xs`, or calls `[f]`."""

_COMPARED = ast.Name | ast.Call | ast.Subscript | ast.Attribute | ast.BinOp | ast.UnaryOp
_BLANKS = ("0", "1", "True", "False", "None", "[]", "()", "''", "{}", "[[]]")
_KEYWORDS = ("True", "False", "None")
_LONGEST_NAME = 100


def parsed(text: str) -> ast.expr:
    """Without a place, so that it takes that of its edit."""
    tree = ast.parse(text, mode="eval").body
    for node in ast.walk(tree):
        vars(node).pop("lineno", None)
    return tree


def name_of(name: str) -> ast.Name:
    return ast.Name(name, ast.Load())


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
        case (ast.Expr() | ast.JoinedStr() | ast.MatchValue(), _):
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


def respelt(site: Site) -> Iterator[Edit]:
    """A name that is not defined becomes one that is, throughout its function. The nearest comes first."""
    node = site.node
    words = site.words
    if not isinstance(node, ast.Name) or node.id in words.bound or node.id in words.functions:
        return
    functions = [each for each in site.outwards() if isinstance(each.node, Function)]
    whole = functions[-1] if functions else site

    def distance(name: str) -> float:
        return -SequenceMatcher(None, node.id[:_LONGEST_NAME].lower(), name[:_LONGEST_NAME].lower()).ratio()

    for name in sorted([*words.values, *words.functions, *_KEYWORDS], key=distance):
        yield whole.becomes(_Renamer(node.id, name).visit(copy.deepcopy(whole.node)), site.line)


class _Renamer(ast.NodeTransformer):
    def __init__(self, old: str, new: str) -> None:
        self.old = old
        self.new = new

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return parsed(self.new) if node.id == self.old else node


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
        names = list(words.values)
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
    if _is_blank(site.node) and role(site) != "none":
        for name in site.words.values:
            yield site.becomes(name_of(name))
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
    """A forgotten `not`, `-` or `abs`."""
    node = site.node
    if isinstance(node, _COMPARED) and role(site) in ("number", "value") and not _is_blank(node):
        yield site.becomes(ast.UnaryOp(ast.USub(), node))
        if "abs" in site.words.built_ins:
            yield site.becomes(ast.Call(name_of("abs"), [node], []))
    if isinstance(node, _COMPARED | ast.BoolOp) and (role(site) == "test" or _is_result(site)):
        yield site.becomes(ast.UnaryOp(ast.Not(), node))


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
    """`[x]` for `x`, a copy of a list, or the brackets of a call."""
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
    if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Load) and role(site) != "function":
        yield site.becomes(ast.Call(node, [], []))


def counted_over(site: Site) -> Iterator[Edit]:
    """A loop over `range(len(xs))` that lacks one of the two."""
    match site.node:
        case ast.Call(ast.Name("range"), [*others, ast.Name() as items]) as call:
            yield site.becomes(changed(call, args=[*others, ast.Call(name_of("len"), [items], [])]))
        case ast.Call(ast.Name("len")) | ast.Name() | ast.BinOp() as count if site.field == "iter":
            yield site.becomes(ast.Call(name_of("range"), [count], []))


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
    if isinstance(node, ast.Name) and role(site) != "number" and _is_index(site, node.id):
        for name in site.words.parameters:
            found[f"{name}[{text}]"] = ast.Subscript(name_of(name), node, ast.Load())
    for part in found.values():
        yield site.becomes(part)


def _operands(phrase: ast.expr) -> list[ast.expr]:
    return [phrase.value, phrase.slice] if isinstance(phrase, ast.Subscript) else getattr(phrase, "args", [])


def _is_index(site: Site, name: str) -> bool:
    for outer in site.outwards():
        match outer.node:
            case ast.For(ast.Name(target), ast.Call(ast.Name("range"))) if target == name:
                return True
    return False


def forgotten_calls(site: Site) -> Iterator[Edit]:
    """One of the student's own functions around an expression."""
    node = site.node
    if isinstance(node, _COMPARED | ast.List) and (role(site) == "value" or site.field == "iter"):
        for name in site.words.functions_of(1):
            yield site.becomes(ast.Call(name_of(name), [node], []))
