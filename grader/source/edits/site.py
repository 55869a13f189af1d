"""The places in a statement at which an edit can be made, and what making one gives."""

import ast
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from grader.source.edits.nodes import changed, with_item
from grader.source.edits.vocabulary import Vocabulary

# Annotations and messages do not decide an answer.
_INERT_FIELDS = {"annotation", "returns", "decorator_list", "exc", "msg", "ctx", "op", "ops"}


@dataclass(frozen=True)
class Site:
    node: ast.AST
    words: Vocabulary
    """What the student can name there."""
    line: int
    parent: "Site | None" = None
    field: str = ""
    index: int | None = None
    """Its place in that field of the parent, if the field is a list."""

    def becomes(self, new: ast.AST, line: int | None = None) -> "Edit":
        return Edit(self, new, line or self.line)

    def outwards(self) -> Iterator["Site"]:
        """Itself, and then all that it lies within."""
        site: Site | None = self
        while site:
            yield site
            site = site.parent

    @property
    def statement(self) -> ast.stmt:
        """The innermost one that it is, or lies in."""
        return next(site.node for site in self.outwards() if isinstance(site.node, ast.stmt))

    @property
    def within(self) -> ast.AST | None:
        return self.parent.node if self.parent else None


class Edit(NamedTuple):
    site: Site
    new: ast.AST
    line: int
    """The one that the student is shown."""

    def applied(self) -> ast.stmt:
        """The whole top-level statement. The original is left as it is, and every line keeps its number."""
        node = self.new
        _place(node, self.line)
        for site in self.site.outwards():
            if site.within and site.index is None:
                node = changed(site.within, **{site.field: node})
            elif site.within and site.index is not None:
                items = with_item(getattr(site.within, site.field), site.index, node)
                node = changed(site.within, **{site.field: items})
        assert isinstance(node, ast.stmt)
        return node


EditKind = Callable[[Site], Iterator[Edit]]


def _place(node: ast.AST, line: int) -> None:
    """Give a line to the nodes that are new."""
    for each in ast.walk(node):
        if "lineno" in each._attributes and not hasattr(each, "lineno"):
            vars(each).update(lineno=line, end_lineno=line, col_offset=0, end_col_offset=0)


def sites_in(statement: ast.stmt, words: Vocabulary, is_run: Callable[[ast.stmt], bool]) -> list[Site]:
    """In the order of the source. An edit to a statement that is not run would change nothing."""
    return sites_under(Site(statement, words.inside(statement), statement.lineno), is_run)


def sites_under(top: Site, is_run: Callable[[ast.stmt], bool]) -> list[Site]:
    found = []
    pending = [top]
    while pending:
        site = pending.pop()
        found.append(site)
        if is_print(site.node):
            continue
        for child in reversed(list(_children(site))):
            if not isinstance(child.node, ast.stmt) or is_run(child.node):
                pending.append(child)
    return found


def _children(site: Site) -> Iterator[Site]:
    for field, value in ast.iter_fields(site.node):
        if field in _INERT_FIELDS:
            continue
        children = enumerate(value) if isinstance(value, list) else [(None, value)]
        for index, child in children:
            if isinstance(child, ast.AST) and not is_docstring(child):
                line = getattr(child, "lineno", site.line)
                yield Site(child, site.words.inside(child), line, site, field, index)


def is_print(node: ast.AST) -> bool:
    match node:
        case ast.Expr(ast.Call(ast.Name("print"))):
            return True
    return False


def is_docstring(node: ast.AST) -> bool:
    match node:
        case ast.Expr(ast.Constant(str())):
            return True
    return False
