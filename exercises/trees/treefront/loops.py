"""A `for` loop, as a function of the program that calls itself on the rest of the items.

Each round has a value, `return(v)`, `break(names...)` or `next(names...)`. So its paths are merged, and
the next round is compiled only once. The names are those that the loop assigns and that are read later.
"""

import ast
from dataclasses import replace

from treeforms import Expr

from treefront.flow import Closure, Flow
from treefront.operators import CONS, NIL
from treefront.scopes import Exits, Local, Scope, carried, onward
from treefront.source import assignedNames
from treefront.terms import Arms, Builder, Emit, Term, variable


class Loop:
    def __init__(self, builder: Builder, node: ast.For, items: Term, before: Scope) -> None:
        self.refuse = before.refuser(node)
        if node.orelse:
            raise self.refuse("a loop with `else` is outside the subset")
        self.builder, self.items, self.before = builder, items, before
        self.name, self.head = builder.fresh("<for>"), builder.fresh("item")
        self.item = variable(self.head, Flow())
        items.flow.join(Flow(NIL)).join(Flow(CONS, [self.item.flow, items.flow]))
        self.state: dict[str, Local] = {}
        for name in sorted(assignedNames([node])):
            old = before.bound.get(name)
            self.state[name] = Local(
                builder.fresh(name),
                Flow(),
                [old] if old else [],
                not old or old.optional,
                bool(old and old.stale),
            )
        read = {each.id for each in ast.walk(node) if isinstance(each, ast.Name)} - self.state.keys()
        self.fixed = [local for name, local in before.bound.items() if name in read]
        self.captured = set(before.captured)
        self.breaks = False

    def scope(self) -> Scope:
        """The names at the start of a round, and after the loop."""
        return replace(self.before, bound=self.before.bound | self.state, captured=set(self.captured))

    def exits(self, result: Flow) -> Exits:
        """The ways out of a round."""
        return Exits(
            result,
            end=lambda here: self._jumped(ast.Continue(), here),
            returned=lambda value: ("new", "return", "00", (value,)),
            jumped=self._jumped,
        )

    def _jumped(self, jump: ast.stmt, here: Scope) -> Emit:
        for name, local in self.state.items():
            local.alsoFrom(here.bound[name])
        self.captured |= here.captured
        if isinstance(jump, ast.Break):
            self.breaks = True
            return lambda: onward(carried(here, self.state), "break", "01")
        return lambda: onward(carried(here, self.state))

    def run(self, step: Emit, after: Emit, exits: Exits) -> Emit:
        """The loop with `step` as its round, and then the statements after it."""
        captured = sorted(self.captured & self.state.keys())

        def emit() -> Expr:
            self._refuseLateBinding(captured)
            items, rest, value, blank = map(self.builder.fresh, ("items", "rest", "value", "_"))
            state = tuple(local.name for local in self.state.values() if local.used)
            fixed = tuple(local.name for local in self.fixed if local.used)
            done = onward(_variables(state))
            rounds = (
                ("return", "00", (value,), ("new", "return", "0", (("var", value),))),
                *[("break", "01", (blank, *state), done)] * self.breaks,
                ("next", "1", (blank, *state), ("call", self.name, _variables((rest, *state, *fixed)))),
            )
            arms: Arms = {NIL: ([], done), CONS: ([self.head, rest], ("case", step(), rounds))}
            body = self.builder.split(self.items.flow, ("var", items), arms)
            self.builder.program[self.name] = ((items, *state, *fixed), body)
            start = (self.items.emit(), *carried(self.before, self.state), *_variables(fixed))
            returned = ("return", "0", (value,), exits.leave(exits.returned(("var", value))))
            return ("case", ("call", self.name, start), (returned, ("next", "1", (blank, *state), after())))

        return emit

    def _refuseLateBinding(self, captured: list[str]) -> None:
        """Refuse where Python would show a later round another value than the one that is carried."""
        for name, local in self.state.items():
            if local.used and any(source.stale for source in local.sources):
                raise self.refuse(f"a case binds {name} even if its guard fails, so rename it there")
            if local.used and captured and local.flow.mayHold(Closure):
                raise self.refuse(f"{captured[0]} is assigned again after an inner function has captured it")


def _variables(names: tuple[str, ...]) -> tuple[Expr, ...]:
    return tuple(("var", name) for name in names)
