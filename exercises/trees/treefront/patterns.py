"""Turning nested patterns into cases on one constructor at a time."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache

from treeforms import Expr

from treefront.flow import Flow, Tag
from treefront.terms import Builder, Emit, Refuse, Term, branch, conjunction

# For a tag, the patterns of some of its fields by index; or None if the tag does not match.
Accepts = Callable[[Tag], "dict[int, Pattern] | None"]


@dataclass
class Pattern:
    """What a value must be, and the names that it gets. With nothing set, this is `_`."""

    flow: Flow = field(default_factory=Flow)
    names: list[str] = field(default_factory=list)
    accepts: Accepts | None = None
    equals: tuple[Term, Refuse] | None = None
    alternatives: list["Pattern"] = field(default_factory=list)

    def irrefutable(self) -> bool:
        if self.alternatives:
            return any(pattern.irrefutable() for pattern in self.alternatives)
        return self.accepts is None and self.equals is None


def testing(builder: Builder, accepts: Accepts) -> Pattern:
    """The pattern that looks at the constructor."""

    def join(tag: Tag, fields: list[Flow]) -> None:
        for i, inner in (accepts(tag) or {}).items():
            inner.flow.join(fields[i])

    pattern = Pattern(accepts=accepts)
    builder.watchers.watch(pattern.flow, join)
    return pattern


@dataclass(frozen=True)
class _Row:
    """A case of a match, and what is left to do before it can be taken."""

    guard: Emit | None
    body: Emit
    tests: tuple[tuple[Expr, Pattern], ...]
    bindings: tuple[tuple[str, Expr], ...] = ()


def matching(
    builder: Builder, subject: Term, cases: list[tuple[Pattern, Emit | None, Emit]], otherwise: Emit
) -> Emit:
    """A match with these (pattern, guard, body)."""
    for pattern, _, _ in cases:
        subject.flow.join(pattern.flow)

    def tree(atoms: list[Expr]) -> Expr:
        rows = [_Row(guard and cache(guard), cache(body), ((atoms[0], p),)) for p, guard, body in cases]
        return _decide(builder, rows, cache(otherwise))

    return lambda: builder.named([subject.emit()], tree)


def _decide(builder: Builder, rows: list[_Row], otherwise: Emit) -> Expr:
    if not rows:
        return otherwise()
    first, rest = rows[0], rows[1:]
    for place, pattern in first.tests:
        if pattern.alternatives:
            return _decide(builder, _spelledOut(first, place) + rest, otherwise)
        if pattern.accepts:
            return _examine(builder, rows, place, pattern.flow, otherwise)
    body = first.body()
    if first.guard:  # Python tries a guard once, whatever other alternatives the pattern has.
        others = [row for row in rest if row.body is not first.body]
        body = branch(first.guard(), body, _decide(builder, others, otherwise))
    for name, place in [*first.bindings, *((n, place) for place, p in first.tests for n in p.names)]:
        body = body if place == ("var", name) else ("let", name, place, body)
    values = [builder.same(p.flow, at, p.equals[0].emit(), p.equals[1]) for at, p in first.tests if p.equals]
    return branch(conjunction(values), body, _decide(builder, rest, otherwise)) if values else body


def _examine(builder: Builder, rows: list[_Row], place: Expr, flow: Flow, otherwise: Emit) -> Expr:
    """Look at the constructor at one place, and go on with the rows that can still match."""
    rows = [plain for row in rows for plain in _spelledOut(row, place)]
    tests = [p.accepts for row in rows for at, p in row.tests if at == place and p.accepts]
    arms = {}
    for tag in [tag for tag in flow.tags if any(accepts(tag) is not None for accepts in tests)]:
        names = builder.fieldNames(tag)
        left = [after for row in rows if (after := _given(row, place, tag, names))]
        arms[tag] = (names, _decide(builder, left, otherwise))
    if len(arms) == len(flow.tags):
        return builder.split(flow, place, arms)
    left = [row for row in rows if not any(at == place and p.accepts for at, p in row.tests)]
    return builder.split(flow, place, arms, _decide(builder, left, otherwise))


def _spelledOut(row: _Row, place: Expr) -> list[_Row]:
    """A row for each alternative that the row has at the place."""
    for i, (at, pattern) in enumerate(row.tests):
        if at == place and pattern.alternatives:
            options = [replace(p, names=p.names + pattern.names) for p in pattern.alternatives]
            rows = [replace(row, tests=(*row.tests[:i], (at, p), *row.tests[i + 1 :])) for p in options]
            return [plain for option in rows for plain in _spelledOut(option, place)]
    return [row]


def _given(row: _Row, place: Expr, tag: Tag, names: list[str]) -> _Row | None:
    """What is left of the row once the place is known to have this tag, with fields of these names."""
    for i, (at, pattern) in enumerate(row.tests):
        if at == place and pattern.accepts:
            if (inner := pattern.accepts(tag)) is None:
                return None
            tests = (*row.tests[:i], *((("var", names[j]), p) for j, p in inner.items()), *row.tests[i + 1 :])
            return replace(row, tests=tests, bindings=(*row.bindings, *((n, at) for n in pattern.names)))
    return row
