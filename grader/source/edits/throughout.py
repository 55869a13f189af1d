"""One slip that is repeated all through a function, and so is put right all through it."""

import ast
import copy
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from functools import partial

from grader.source.bindings import Function
from grader.source.edits.expressions import parsed
from grader.source.edits.site import Edit, Site, is_print

_KEYWORDS = {"true": "True", "false": "False", "none": "None"}
_LONGEST_NAME = 100

Replacement = Callable[[ast.AST], ast.AST | None]
"""What a node becomes, if it has the slip."""


class _Changer(ast.NodeTransformer):
    def __init__(self, change: Replacement) -> None:
        self.change = change

    def visit(self, node: ast.AST) -> ast.AST:
        node = self.generic_visit(node)
        return self.change(node) or node


def _everywhere(site: Site, change: Replacement, at_least: int = 1) -> Iterator[Edit]:
    """In the outermost function around the site, if so many places have the slip. The first is shown."""
    functions = [each for each in site.outwards() if isinstance(each.node, Function)]
    whole = functions[-1] if functions else site
    lines = [getattr(node, "lineno", site.line) for node in ast.walk(whole.node) if change(node)]
    if len(lines) >= at_least:
        yield whole.becomes(_Changer(change).visit(copy.deepcopy(whole.node)), min(lines))


def respelt(site: Site) -> Iterator[Edit]:
    """A name that is not defined becomes one that is. The nearest comes first."""
    node = site.node
    words = site.words
    if not isinstance(node, ast.Name) or node.id in words.bound or node.id in words.functions:
        return

    def distance(name: str) -> float:
        return -SequenceMatcher(None, node.id[:_LONGEST_NAME].lower(), name[:_LONGEST_NAME].lower()).ratio()

    for name in sorted([*words.values, *words.functions, "len", "range"], key=distance):
        yield from _everywhere(site, partial(_renamed, node.id, name))


def samples(site: Site) -> Iterator[Edit]:
    """A function works on the student's own sample data, in place of its argument."""
    if isinstance(site.node, ast.Name) and site.node.id in site.words.globals:
        for name in site.words.parameters:
            yield from _everywhere(site, partial(_renamed, site.node.id, name), at_least=2)


def _renamed(old: str, new: str, node: ast.AST) -> ast.AST | None:
    return parsed(new) if isinstance(node, ast.Name) and node.id == old else None


def keywords(site: Site) -> Iterator[Edit]:
    """`True`, `False` and `None` are in quotes, or in the wrong case."""

    def as_keyword(node: ast.AST) -> ast.AST | None:
        match node:
            case ast.Name(name) if name not in site.words.bound and name.lower() in _KEYWORDS:
                return parsed(_KEYWORDS[name.lower()])
            case ast.Constant(str(text)) if text.lower() in _KEYWORDS:
                return parsed(_KEYWORDS[text.lower()])
        return None

    if as_keyword(site.node):
        yield from _everywhere(site, as_keyword)


def prints(site: Site) -> Iterator[Edit]:
    """Every answer is printed."""
    if _returned(site.node):
        yield from _everywhere(site, _returned, at_least=2)


def _returned(node: ast.AST) -> ast.AST | None:
    match node:
        case ast.Expr(ast.Call(args=[answer])) if is_print(node):
            return ast.Return(answer)
    return None


def dropped_answers(site: Site) -> Iterator[Edit]:
    """Each way through a function ends in a value without its `return`."""
    if not isinstance(site.node, Function):
        return
    function = copy.deepcopy(site.node)
    lines = []
    blocks = [function.body]
    for block in blocks:  # It grows as `if`s are found.
        match block[-1:]:
            case [ast.If(_, body, otherwise)]:
                blocks += [body, otherwise]
            case [ast.Expr(value) as last] if not is_print(last):
                block[-1] = ast.copy_location(ast.Return(value), last)
                lines.append(last.lineno)
    if len(lines) > 1:
        yield site.becomes(function, min(lines))


def indices(site: Site) -> Iterator[Edit]:
    """The wrong part of a record is read each time."""
    match site.node:
        case ast.Subscript(slice=ast.Constant(int(index))):
            for other in (index + 1, index - 1):
                yield from _everywhere(site, partial(_reindexed, index, other), at_least=2)


def _reindexed(old: int, new: int, node: ast.AST) -> ast.AST | None:
    match node:
        case ast.Subscript(slice=ast.Constant(int(index))) if index == old:
            return ast.Subscript(node.value, ast.Constant(new), node.ctx)
    return None
