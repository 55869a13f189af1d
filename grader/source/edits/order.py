"""Every edit that rule 4 tries, in its fixed order."""

import ast
from collections.abc import Callable, Iterator
from functools import partial

from grader.source.edits import additions, copies, expressions, nodes, statements, throughout
from grader.source.edits.site import Edit, EditKind, Site


def _anywhere(changes: Callable[[ast.AST], Iterator[ast.AST]]) -> EditKind:
    def kind(site: Site) -> Iterator[Edit]:
        return map(site.becomes, changes(site.node))

    return kind


_OFTEN_COPIED = (
    _anywhere(nodes.opposites),
    _anywhere(nodes.other_operators),
    expressions.other_constants,
    expressions.other_names,
    _anywhere(nodes.swapped),
    _anywhere(nodes.other_brackets),
    expressions.wrapped,
)

# Several edits may put a task right, and the first gives the line. So those that change what is there come
# before those that add to it, which can make up for a fault elsewhere.
KINDS: tuple[EditKind, ...] = (
    throughout.keywords,
    expressions.without_self,
    throughout.respelt,
    statements.unused_values,
    throughout.prints,
    throughout.dropped_answers,
    expressions.unread_names,
    throughout.samples,
    _anywhere(nodes.opposites),
    _anywhere(nodes.other_operators),
    expressions.other_constants,
    throughout.indices,
    expressions.tests_for_none,
    statements.dedented,
    statements.indented,
    expressions.other_names,
    _anywhere(nodes.parts),
    _anywhere(nodes.other_parts),
    statements.other_assignments,
    statements.other_jumps,
    statements.other_keywords,
    _anywhere(nodes.swapped),
    _anywhere(nodes.other_brackets),
    _anywhere(nodes.other_direction),
    expressions.counted_over,
    expressions.signs,
    expressions.off_by_one,
    expressions.wrapped,
    expressions.forgotten_arguments,
    _anywhere(nodes.half_negated),
    additions.declarations,
    statements.deleted,
    additions.final_returns,
    statements.moved,
    additions.missing_steps,
    additions.forgotten_resets,
    additions.last_rounds,
    expressions.names_for_constants,
    expressions.constants_for_names,
    expressions.forgotten_bounds,
    additions.guards,
    additions.later_guards,
    additions.first_values,
    expressions.forgotten_calls,
    additions.unprepared_arguments,
    expressions.inner_parts,
    expressions.compared_parts,
    expressions.forgotten_operands,
    partial(copies.in_every_copy, _OFTEN_COPIED),
)
REPEATED: tuple[EditKind, ...] = (
    throughout.keywords,
    throughout.respelt,
    throughout.prints,
    throughout.samples,
    throughout.indices,
)
"""Those that change several places, so that each failing case may meet another."""
WHERE_MADE: tuple[EditKind, ...] = (
    expressions.off_by_one,
    expressions.wrapped,
    expressions.forgotten_calls,
)
"""Those that can mend a value where it is made, or where it is used. The fault is where it is made."""
FOR_KEPT_STATE: tuple[EditKind, ...] = (additions.fresh_starts,)
"""For a task that is right on each case alone, and fails only after earlier calls."""
