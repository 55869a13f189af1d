"""A slip that was copied with its expression, and so needs the same edit in each copy."""

import ast
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from grader.source.edits.nodes import changed
from grader.source.edits.site import Edit, EditKind, Site, sites_under


def in_every_copy(kinds: Sequence[EditKind], whole: Site) -> Iterator[Edit]:
    """Each edit of these kinds, made in all the copies at once. The first copy gives the line."""
    if whole.parent:  # It is done once, from the top-level statement.
        return
    groups = _copies(whole)
    for kind in kinds:
        for copies in groups:
            first = copies[0]
            places = {site.node for site in copies}
            around = {outer.node for site in copies for outer in site.outwards()}
            for edit in kind(first):
                yield whole.becomes(_replaced(whole.node, places, around, edit.new), first.line)


def _copies(whole: Site) -> list[list[Site]]:
    """Expressions that are written alike and used alike, in groups."""
    groups = defaultdict(list)
    for site in sites_under(whole, lambda statement: True):
        if isinstance(site.node, ast.expr):
            groups[ast.dump(site.node), type(site.within), site.field].append(site)
    return [copies for copies in groups.values() if len(copies) > 1]


def _replaced(value: Any, places: set[ast.AST], around: set[ast.AST], new: ast.AST) -> Any:
    """`value` is a node or a field of one. `around` has the nodes that hold one of the places."""
    if isinstance(value, list):
        return [_replaced(item, places, around, new) for item in value]
    if value in places:
        return new
    if value not in around:
        return value
    fields = {field: _replaced(part, places, around, new) for field, part in ast.iter_fields(value)}
    return changed(value, **fields)
