"""Integers, in a program whose only numbers are naturals and which cannot subtract.

A negative number is a constructor around its size. Only a flow that one can reach has that constructor, so
arithmetic on naturals alone is the program's own.
"""

from collections.abc import Callable

from treeforms import Expr

from treefront.flow import INT, NEGATIVE, Flow, Tag
from treefront.terms import FAIL, Arms, Builder, Term, branch, known

ZERO: Expr = ("nat", 0)
_DIFFERENCE = "<difference>"

Signed = tuple[bool, Expr]  # whether a number is negative, and its size


class Integers(Builder):
    def resultFlow(self, operation: str, a: Term, b: Term) -> Flow:
        """The flow of a sum, a difference or a product."""
        flow = Flow(INT)

        def spread(tag: Tag, _: list[Flow]) -> None:
            if tag == NEGATIVE:
                flow.join(_negativeFlow())

        if operation == "subtract":
            flow.join(_negativeFlow())
        self.watchers.watch(a.flow, spread)
        self.watchers.watch(b.flow, spread)
        return flow

    def calculated(self, operation: str, flow: Flow, a: Term, b: Term) -> Expr:
        """The sum, the difference or the product, in its `resultFlow`."""
        if operation != "subtract" and _areNatural(a, b):
            return self.make(flow, INT, [self._onNaturals(operation, a, b)])
        if operation == "multiply":
            return self._bySigns(a, b, lambda x, y: self._product(flow, x, y))
        if operation == "add":
            return self._bySigns(a, b, lambda x, y: self._sum(flow, x, y))
        return self._bySigns(a, b, lambda x, y: self._sum(flow, x, (not y[0], y[1])))

    def less(self, a: Term, b: Term) -> Expr:
        if _areNatural(a, b):
            return self._onNaturals("less", a, b)
        return self._bySigns(a, b, _less)

    def bySign(self, flow: Flow, atom: Expr, body: Callable[[Signed], Expr], otherwise: Expr = FAIL) -> Expr:
        """A case with a body for each sign that the value can have. What is no number takes `otherwise`."""
        bits = self.number(flow, atom, otherwise)
        natural = self.named([bits], lambda atoms: body((False, atoms[0])))
        if NEGATIVE not in flow.tags:
            return natural
        size = self.fresh("size")
        arms: Arms = {NEGATIVE: ([size], body((True, ("var", size))))}
        return self.split(flow, atom, arms, natural)

    def _bySigns(self, a: Term, b: Term, body: Callable[[Signed, Signed], Expr]) -> Expr:
        def cases(atoms: list[Expr]) -> Expr:
            def second(x: Signed) -> Expr:
                return self.bySign(b.flow, atoms[1], lambda y: body(x, y))

            return self.bySign(a.flow, atoms[0], second)

        return self.named([a.emit(), b.emit()], cases)

    def _onNaturals(self, operation: str, a: Term, b: Term) -> Expr:
        x, y = a.emit(), b.emit()
        return (operation, self.number(a.flow, x), self.number(b.flow, y))

    def _sum(self, flow: Flow, x: Signed, y: Signed) -> Expr:
        if x[0] == y[0]:
            return self._integer(flow, x[0], ("add", x[1], y[1]))
        minus, plus = (x[1], y[1]) if x[0] else (y[1], x[1])
        below = self.make(flow, NEGATIVE, [self._difference(minus, plus)])
        above = self.make(flow, INT, [self._difference(plus, minus)])
        return branch(("less", plus, minus), below, above)

    def _product(self, flow: Flow, x: Signed, y: Signed) -> Expr:
        return self._integer(flow, x[0] != y[0], ("multiply", x[1], y[1]))

    def _integer(self, flow: Flow, negative: bool, size: Expr) -> Expr:
        """Zero has only one form, so that `==` can compare constructors."""

        def negated(atoms: list[Expr]) -> Expr:
            is_zero = ("equal", atoms[0], ZERO)
            return branch(is_zero, self.make(flow, INT, [ZERO]), self.make(flow, NEGATIVE, atoms))

        return self.named([size], negated) if negative else self.make(flow, INT, [size])

    def _difference(self, larger: Expr, smaller: Expr) -> Expr:
        """It is found bit by bit, from the highest: a bit is set if adding it does not overshoot."""
        a, b, bit, high, more = (("var", name) for name in ("a", "b", "bit", "high", "more"))
        higher_bits = ("call", _DIFFERENCE, (a, b, ("add", bit, bit)))
        overshoots = ("less", a, ("add", b, more))
        choice = ("let", "more", ("add", high, bit), branch(overshoots, high, more))
        body = branch(("less", a, bit), ZERO, ("let", "high", higher_bits, choice))
        self.program[_DIFFERENCE] = (("a", "b", "bit"), body)
        return ("call", _DIFFERENCE, (larger, smaller, ("nat", 1)))


def _negativeFlow() -> Flow:
    return Flow(NEGATIVE, [Flow(INT)])


def _areNatural(a: Term, b: Term) -> bool:
    return NEGATIVE not in a.flow.tags and NEGATIVE not in b.flow.tags


def _less(x: Signed, y: Signed) -> Expr:
    if x[0] != y[0]:
        return known(x[0])
    return ("less", y[1], x[1]) if x[0] else ("less", x[1], y[1])
