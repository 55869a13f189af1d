"""Python's operators. Where one would mean more to Python than it does here, the program has a gap."""

from collections.abc import Callable
from functools import partial
from itertools import product
from types import NoneType

from treeforms import Expr, Unsupported
from treelists import Cons, Nil

from treefront.flow import Closure, Flow, Tag, classTag, isNumber
from treefront.integers import Integers, Signed
from treefront.terms import FAIL, Arms, Emit, Function, Refuse, Term, branch, known

CONS, NIL = classTag(Cons), classTag(Nil)

_METHODS = {  # by which a class of the user's can give an operation a meaning
    "add": ("__add__", "__radd__", "__iadd__"),
    "multiply": ("__mul__", "__rmul__", "__imul__", "__int__"),
    "subtract": (),  # Its operands go through `operand`.
    "less": ("__lt__", "__le__", "__gt__", "__ge__", "__index__"),
    "operand": (
        *(f"__{side}{name}__" for name in ("sub", "floordiv", "mod", "pow") for side in ("", "r", "i")),
        *("__neg__", "__pos__", "__abs__", "__index__"),
    ),
    "items": ("__iter__", "__getitem__", "__contains__", "__len__", "__reversed__"),
}
_INTEGERS_ONLY = "this operator is supported for integers only"


class Operators(Integers):
    def arithmetic(self, operation: str, a: Term, b: Term, refuse: Refuse) -> Term:
        """The operation "add", "subtract" or "multiply", on two integers."""
        flow = self.resultFlow(operation, a, b)
        return Term(
            flow, self._onIntegers(operation, partial(self.calculated, operation, flow), a, b, refuse)
        )

    def order(self, a: Term, b: Term, refuse: Refuse) -> Emit:
        """`a < b`"""
        return self._onIntegers("less", self.less, a, b, refuse)

    def _onIntegers(
        self, operation: str, plain: Callable[[Term, Term], Expr], a: Term, b: Term, refuse: Refuse
    ) -> Emit:
        def watched(gaps: dict[Tag, Arms], x: Expr, y: Expr) -> Expr:
            otherwise = plain(Term(a.flow, lambda: x), Term(b.flow, lambda: y))
            arms: Arms = {tag: ([], self.split(b.flow, y, inner, otherwise)) for tag, inner in gaps.items()}
            return self.split(a.flow, x, arms, otherwise)

        def emit() -> Expr:
            for term in (a, b):
                _only(term, (int, bool, tuple) if operation == "add" else (int, bool), refuse, _INTEGERS_ONLY)
            gaps: dict[Tag, Arms] = {}
            for left, right in product(a.flow.tags, b.flow.tags):
                if _meansMore(operation, left, right):
                    gaps.setdefault(left, {})[right] = ([], self.gap(refuse(_INTEGERS_ONLY)))
            if gaps and self.probing:
                return self.named([a.emit(), b.emit()], lambda atoms: watched(gaps, *atoms))
            return plain(a, b)

        return emit

    def operand(self, term: Term, refuse: Refuse) -> Term:
        """The term, for an operator other than +, * and <. A string or a class may give that a meaning."""
        return self.unless(
            term, lambda tag: tag.cls is str or _defines(tag, "operand"), refuse(_INTEGERS_ONLY)
        )

    def unless(self, term: Term, is_odd: Callable[[Tag], bool], reason: Unsupported) -> Term:
        """The term as it is, but with a gap for the odd tags."""

        def emit() -> Expr:
            arms: Arms = {tag: ([], self.gap(reason)) for tag in term.flow.tags if is_odd(tag)}
            if not arms:
                return term.emit()
            return self.named([term.emit()], lambda atoms: self.split(term.flow, atoms[0], arms, atoms[0]))

        return Term(term.flow, emit)

    def equality(self, a: Term, b: Term, refuse: Refuse) -> Emit:
        flow = a.flow.join(b.flow)

        def emit() -> Expr:
            if flow.tags and all(tag.cls is Closure for tag in flow.tags):
                raise refuse("functions cannot be compared")
            return self.same(flow, a.emit(), b.emit(), refuse)

        return emit

    def select(self, whole: Term, index: Callable[[Tag], int | None], refuse: Refuse) -> Term:
        """One field of a value. It is undefined for a tag that has no such field."""
        flow = Flow()
        self.watchers.watch(whole.flow, lambda tag, fields: (i := index(tag)) is None or flow.join(fields[i]))

        def emit() -> Expr:
            arms = {}
            for tag in self._having(whole, lambda t: index(t) is not None, refuse, "there is no such field"):
                names = self.fieldNames(tag)
                arms[tag] = (names, ("var", names[index(tag) or 0]))
            return self.split(whole.flow, whole.emit(), arms)

        return Term(flow, emit)

    def membership(self, item: Term, items: Term, refuse: Refuse) -> Emit:
        def search(wanted: Expr, names: list[str]) -> Expr:
            found = known(False)
            for name in reversed(names):
                found = branch(self.same(item.flow, wanted, ("var", name), refuse), known(True), found)
            return found

        item.flow.join(self._itemFlow(items))
        return lambda: self.named(
            [item.emit(), items.emit()],
            lambda atoms: self._onTuple(items, atoms[1], partial(search, atoms[0]), refuse, "`in`"),
        )

    def item(self, whole: Term, i: int, refuse: Refuse) -> Term:
        """`whole[i]`, where i is written out. The other items keep their own types."""

        def join(tag: Tag, fields: list[Flow]) -> None:
            if tag.cls is tuple and -len(fields) <= i < len(fields):
                flow.join(fields[i])

        def pick(names: list[str]) -> Expr:
            return ("var", names[i]) if -len(names) <= i < len(names) else FAIL

        def emit() -> Expr:
            expr = self._onTuple(whole, whole.emit(), pick, refuse, "indexing")
            self._having(
                whole, lambda t: -len(t.fields) <= i < len(t.fields), refuse, "there is no such item"
            )
            return expr

        flow = Flow()
        self.watchers.watch(whole.flow, join)
        return Term(flow, emit)

    def lookUp(self, whole: Term, index: Term, refuse: Refuse) -> Term:
        """`whole[index]`, for any integer."""
        reason = "an index must be an integer"

        def choose(subject: Expr, place: Signed) -> Expr:
            def pick(names: list[str]) -> Expr:
                negative, size = place
                if negative:
                    names = names[:1] + names[::-1]  # The size is never 0.
                return _pick(size, names, 0, len(names))

            return self._onTuple(whole, subject, pick, refuse, "indexing")

        def bySign(atoms: list[Expr]) -> Expr:
            odd = any(hasattr(tag.cls, "__index__") for tag in index.flow.tags if not isNumber(tag))
            otherwise = self.gap(refuse(reason)) if odd else FAIL
            return self.bySign(index.flow, atoms[1], partial(choose, atoms[0]), otherwise)

        def emit() -> Expr:
            _only(index, (int, bool), refuse, reason)
            return self.named([whole.emit(), index.emit()], bySign)

        return Term(self._itemFlow(whole), emit)

    def length(self, whole: Term, refuse: Refuse) -> Term:
        return self.natural(
            lambda: self._onTuple(whole, whole.emit(), lambda names: ("nat", len(names)), refuse, "len")
        )

    def linked(self, whole: Term, refuse: Refuse, what: str = "a loop over a value") -> Term:
        """The items of a tuple as a linked list."""
        flow = Flow(NIL)
        flow.join(Flow(CONS, [self._itemFlow(whole), flow]))

        def link(names: list[str]) -> Expr:
            items = self.make(flow, NIL, [])
            for name in reversed(names):
                items = self.make(flow, CONS, [("var", name), items])
            return items

        return Term(flow, lambda: self._onTuple(whole, whole.emit(), link, refuse, what))

    def _itemFlow(self, whole: Term) -> Flow:
        """One flow for all the items of a tuple."""

        def join(tag: Tag, fields: list[Flow]) -> None:
            for part in fields if tag.cls is tuple else ():
                flow.join(part)

        flow = Flow()
        self.watchers.watch(whole.flow, join)
        return flow

    def _onTuple(
        self, whole: Term, subject: Expr, body: Callable[[list[str]], Expr], refuse: Refuse, what: str
    ) -> Expr:
        """A case with a branch for each length, whose body is made from the names of the items."""
        reason = f"{what} is supported for tuples only"
        _only(whole, (tuple,), refuse, reason)
        arms: Arms = {tag: ([], self.gap(refuse(reason))) for tag in whole.flow.tags if isSequence(tag)}
        for tag in self._having(whole, lambda t: t.cls is tuple, refuse, "there is no tuple"):
            names = self.fieldNames(tag)
            arms[tag] = (names, body(names))
        return self.split(whole.flow, subject, arms)

    def call(self, function: Function, args: list[Term]) -> Term:
        for flow, arg in zip(function.parameters, args, strict=True):
            flow.join(arg.flow)
        return Term(function.result, lambda: ("call", function.name, tuple(arg.emit() for arg in args)))

    def apply(self, callee: Term, args: list[Term], refuse: Refuse) -> Term:
        """Call a function value: a case over the functions that it can be."""
        flow = Flow()

        def fits(tag: Tag) -> bool:
            return tag.cls is Closure and len(tag.value.parameters) == len(args)

        def dispatch(atoms: list[Expr]) -> Expr:
            arms: Arms = {}
            for tag in callee.flow.tags:
                if not fits(tag) and (tag.value.builtIn if tag.cls is Closure else callable(tag.value)):
                    arms[tag] = ([], self.gap(refuse("this call of a built-in or an Enum is not supported")))
            for tag in self._having(callee, fits, refuse, f"no function here takes {len(args)} argument(s)"):
                names = self.fieldNames(tag)
                arms[tag] = (names, ("call", tag.value.name, (*(("var", n) for n in names), *atoms[1:])))
            return self.split(callee.flow, atoms[0], arms)

        self.watchers.watch(
            callee.flow, lambda tag, _: fits(tag) and flow.join(self.call(tag.value, args).flow)
        )
        return Term(flow, lambda: self.named([term.emit() for term in (callee, *args)], dispatch))

    def _having(self, term: Term, wanted: Callable[[Tag], bool], refuse: Refuse, reason: str) -> list[Tag]:
        """The tags that an operation works on. To have none is no error, as a test may guard it."""
        tags = [tag for tag in term.flow.tags if wanted(tag)]
        if term.flow.tags and not tags:
            self.notes.append(str(refuse(f"undefined whenever it is reached, as {reason}")))
        return tags


def _only(term: Term, classes: tuple[type, ...], refuse: Refuse, reason: str) -> None:
    """Refuse an operator that Python might give another meaning. None is let through, as it has none."""
    found = {tag.cls for tag in term.flow.tags} - {type(None)}
    if found and found.isdisjoint(classes):
        raise refuse(reason)


def isSequence(tag: Tag) -> bool:
    """Whether it is no tuple, and yet Python may find items in it."""
    return tag.cls is str or _defines(tag, "items")


def _defines(tag: Tag, operation: str) -> bool:
    bases = [base for base in tag.cls.__mro__ if base not in (object, NoneType, bool, int, str, tuple)]
    return any(method in vars(base) for base in bases for method in _METHODS[operation])


def _meansMore(operation: str, a: Tag, b: Tag) -> bool:
    """Whether Python may have an answer for these operands, though they are not two integers."""
    if _defines(a, operation) or _defines(b, operation):
        return True
    if operation == "multiply":
        return any(x.cls in (str, tuple) and y.cls in (int, bool) for x, y in ((a, b), (b, a)))
    return operation != "subtract" and a.cls is b.cls is str


def _pick(index: Expr, names: list[str], low: int, high: int) -> Expr:
    """The name at an index from low to high, by halving. One past the last name is undefined."""
    if low == high:
        return ("var", names[low]) if low < len(names) else FAIL
    middle = (low + high + 1) // 2
    below, above = _pick(index, names, low, middle - 1), _pick(index, names, middle, high)
    return branch(("less", index, ("nat", middle)), below, above)
