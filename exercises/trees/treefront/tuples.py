"""Operations on whole tuples. Each length is a constructor, so all that can turn up must be foreseen."""

from collections.abc import Callable
from functools import cache

from treeforms import Expr

from treefront.flow import Closure, Flow, Tag, isNumber, tupleTag
from treefront.operators import CONS, NIL, Operators
from treefront.terms import FAIL, Arms, Emit, Refuse, Term, branch, known, variable

MAX_BUILT = 64  # items, where nothing else bounds the length: a loop may add to a tuple in every round
_TOO_LONG = f"a tuple that is built by +, * or tuple() may have at most {MAX_BUILT} items"


class Tuples(Operators):
    def __init__(self, codes: Callable[[int], list[str]]) -> None:
        super().__init__(codes)
        self._orders: dict[tuple[Flow, Flow], str] = {}

    def part(self, whole: Term, cut: slice, refuse: Refuse) -> Term:
        """`whole[cut]`, where the bounds are written out. The items keep their own types."""
        flow = Flow()

        def join(tag: Tag, fields: list[Flow]) -> None:
            if tag.cls is tuple:
                flow.join(_tupleFlow(fields[cut]))

        def pick(names: list[str]) -> Expr:
            return self._tuple(flow, names[cut])

        self.watchers.watch(whole.flow, join)
        return Term(flow, lambda: self._onTuple(whole, whole.emit(), pick, refuse, "a slice"))

    def plus(self, a: Term, b: Term, refuse: Refuse) -> Term:
        """`a + b`, of two numbers or of two tuples."""
        left, right = self.fresh(), self.fresh()
        numbers = self.arithmetic("add", a, b, refuse)
        of_names = self.arithmetic("add", variable(left, a.flow), variable(right, b.flow), refuse)
        flow = self._sumFlow(a.flow, b.flow, numbers.flow.join(of_names.flow))

        def emit() -> Expr:
            if not (_tupleTags(a.flow) and _tupleTags(b.flow)):
                return numbers.emit()
            otherwise = of_names.emit()
            arms: Arms = {}
            for tag in _tupleTags(a.flow):
                first = self.fieldNames(tag)
                inner = {other: appended(first, other) for other in _tupleTags(b.flow)}
                arms[tag] = (first, self.split(b.flow, ("var", right), inner, otherwise))
            joined = self.split(a.flow, ("var", left), arms, otherwise)
            return ("let", left, a.emit(), ("let", right, b.emit(), joined))

        def appended(first: list[str], tag: Tag) -> tuple[list[str], Expr]:
            if _holdNumbers(a.flow, b.flow):
                return [], self.gap(refuse("tuples cannot be added where numbers are too"))
            if holdsFunctions():  # One might outlive a name that it has captured.
                return [], self.gap(refuse("tuples that may hold functions cannot be added"))
            if len(first) + len(tag.fields) > MAX_BUILT:
                return [], self.gap(refuse(_TOO_LONG))
            second = self.fieldNames(tag)
            return second, self._tuple(flow, first + second)

        holdsFunctions = cache(lambda: flow.mayHold(Closure))
        return Term(flow, emit)

    def _sumFlow(self, a: Flow, b: Flow, numbers: Flow) -> Flow:
        """A sum of numbers gets no tuples, though a shared function may bring some to its flows.

        They would come round again, and grow to every length.
        """
        flow = Flow()

        def joinNumbers(tag: Tag, _: list[Flow]) -> None:
            if _holdNumbers(a, b):
                flow.join(numbers)

        def joinTuples(tag: Tag, first: list[Flow]) -> None:
            def joinBoth(other: Tag, second: list[Flow]) -> None:
                if other.cls is tuple and len(first + second) <= MAX_BUILT and not _holdNumbers(a, b):
                    flow.join(_tupleFlow(first + second))

            if tag.cls is tuple:
                self.watchers.watch(b, joinBoth)

        self.watchers.watch(a, joinNumbers)
        self.watchers.watch(b, joinNumbers)
        self.watchers.watch(a, joinTuples)
        return flow

    def gathered(self, items: Term, refuse: Refuse, within: Term | None = None) -> Term:
        """The tuple of a linked list's items. It is no longer than the tuple `within`, if there is one."""
        flow, item = Flow(), Flow()
        items.flow.join(Flow(NIL)).join(Flow(CONS, [item, items.flow]))
        names: list[str] = []

        def allow(length: int) -> None:
            while len(names) <= length:
                flow.join(_tupleFlow([item] * len(names)))
                names.append(self.fresh("item"))

        def allowAsLong(tag: Tag, fields: list[Flow]) -> None:
            if tag.cls is tuple:
                allow(len(fields))

        def emit() -> Expr:
            rests = [self.fresh("rest") for _ in range(len(names) + 1)]
            longer = self.gap(refuse(_TOO_LONG))
            for i in reversed(range(len(names))):
                arms: Arms = {
                    NIL: ([], self._tuple(flow, names[:i])),
                    CONS: ([names[i], rests[i + 1]], longer),
                }
                longer = self.split(items.flow, ("var", rests[i]), arms)
            return ("let", rests[0], items.emit(), longer)

        if within is None:
            allow(MAX_BUILT)
        else:
            self.watchers.watch(within.flow, allowAsLong)
        return Term(flow, emit)

    def order(self, a: Term, b: Term, refuse: Refuse) -> Emit:
        """`a < b`, of two numbers or of two tuples."""
        numbers = super().order(a, b, refuse)

        def emit() -> Expr:
            if _tupleTags(a.flow) and _tupleTags(b.flow):
                return self._before(a, b, refuse)
            return numbers()

        return emit

    def _before(self, a: Term, b: Term, refuse: Refuse) -> Expr:
        """`a < b`, by a function of the program for each two types."""
        if all(map(isNumber, [*a.flow.tags, *b.flow.tags])):
            return self.less(a, b)
        types = (a.flow.root, b.flow.root)
        if types not in self._orders:
            self._orders[types] = self.fresh("<")
        name = self._orders[types]
        if name not in self.program:
            self.program[name] = (("a", "b"), FAIL)  # A recursive type comes back here.
            gap = self.gap(refuse("only integers, and tuples of them, can be put in order"))
            arms = {tag: self._tagBefore(tag, a.flow, b.flow, gap, refuse) for tag in a.flow.tags}
            self.program[name] = (("a", "b"), self.split(a.flow, ("var", "a"), arms, gap))
        return ("call", name, (a.emit(), b.emit()))

    def _tagBefore(self, tag: Tag, a: Flow, b: Flow, gap: Expr, refuse: Refuse) -> tuple[list[str], Expr]:
        """The test whether a value with this tag is less than the variable `b`."""
        ours = self.fieldNames(tag)
        arms: Arms = {}
        for other in b.tags:
            if isNumber(tag) and isNumber(other):
                arms[other] = ([], self.less(variable("a", a), variable("b", b)))
            elif tag.cls is other.cls is tuple:
                theirs = self.fieldNames(other)
                test = known(len(ours) < len(theirs))
                for i in reversed(range(min(len(ours), len(theirs)))):
                    x, y = variable(ours[i], a.tags[tag][i]), variable(theirs[i], b.tags[other][i])
                    test = branch(self._before(y, x, refuse), known(False), test)
                    test = branch(self._before(x, y, refuse), known(True), test)
                arms[other] = (theirs, test)
        return ours, self.split(b, ("var", "b"), arms, gap)

    def _tuple(self, flow: Flow, names: list[str]) -> Expr:
        return self.make(flow, tupleTag(len(names)), [("var", name) for name in names])


def _tupleFlow(items: list[Flow]) -> Flow:
    return Flow(tupleTag(len(items)), items)


def _holdNumbers(*flows: Flow) -> bool:
    return all(any(map(isNumber, flow.tags)) for flow in flows)


def _tupleTags(flow: Flow) -> list[Tag]:
    return [tag for tag in flow.tags if tag.cls is tuple]
