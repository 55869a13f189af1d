"""Building a program: Python's operations on values, spelled out with `case` and `new`.

No code is known until all the source has been read, so the work has two stages. Reading gives terms
and joins their flows. Afterwards each term is asked to emit its expression.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from treeforms import Constructor, Expr, Program, SolveError, TooLarge, Unsupported

from treefront.flow import INT, NO, YES, Closure, Flow, Tag, Watchers

MAX_CASES = 20_000
FAIL: Expr = ("fail",)

Emit = Callable[[], Expr]
Refuse = Callable[[str], Unsupported]
Arms = dict[Tag, tuple[list[str], Expr]]  # for some tags, names for the fields and a body


@dataclass(frozen=True)
class Term:
    """An expression to come, and the flow of its value."""

    flow: Flow
    emit: Emit


@dataclass(eq=False)
class Function:
    """A function of the program. It takes the variables that it has captured, then its parameters."""

    name: str
    parameters: list[Flow]
    result: Flow = field(default_factory=Flow)
    builtIn: bool = False  # Python's own takes other numbers of arguments too.


@dataclass(frozen=True)
class Gap:
    """A place where the program is undefined, but Python would go on. To reach it is refused, or noted."""

    message: str
    refused: bool


def variable(name: str, flow: Flow) -> Term:
    return Term(flow, lambda: ("var", name))


def known(truth: bool) -> Expr:
    return ("new", str(truth), str(int(truth)), ())


def branch(test: Expr, then: Expr, otherwise: Expr) -> Expr:
    """`then if test else otherwise`, where the test is a plain bool: False has code 0, and True 1."""
    if (then, otherwise) == (known(True), known(False)):
        return test
    arms = (("False", "0", (), otherwise), ("True", "1", (), then))
    return ("case", test, tuple(arm for arm in arms if arm[3] != FAIL))


def conjunction(tests: list[Expr]) -> Expr:
    return branch(tests[0], conjunction(tests[1:]), known(False)) if tests else known(True)


class Builder:
    """The program under construction. `codes` is the task `constructorCodes`."""

    def __init__(self, codes: Callable[[int], list[str]]) -> None:
        self.program: Program = {}
        self.watchers = Watchers()
        self.notes: list[str] = []  # on what is legal, but looks like a slip
        self.gaps: dict[Gap, int] = {}  # each with its number, from 1
        self.probing = False  # whether a gap is emitted as ("gap", number), for probe.py
        self._codes = codes
        self._layouts: dict[Flow, dict[Tag, Constructor]] = {}
        self._equalities: dict[Flow, str] = {}
        self._names: Counter[str] = Counter()
        self._cases = 0

    def fresh(self, name: str = "t") -> str:
        """A name that has not been given out before."""
        self._names[name] += 1
        return name if self._names[name] == 1 else f"{name}.{self._names[name]}"

    # The second stage: flows are final.

    def gap(self, reason: Unsupported, refused: bool = True) -> Expr:
        number = self.gaps.setdefault(Gap(str(reason), refused), len(self.gaps) + 1)
        return ("gap", number) if self.probing else FAIL

    def startProbing(self) -> None:
        """Get ready for every term to be emitted once more."""
        self.probing, self.program, self._equalities, self._cases = True, {}, {}, 0

    def layout(self, flow: Flow) -> dict[Tag, Constructor]:
        """A name and a code for each tag of the flow."""
        if flow.root not in self._layouts:
            tags = [NO, YES] if flow.holdsOnly(NO, YES) else list(flow.tags)
            codes = ["0", "1"] if flow.holdsOnly(NO, YES) else self._codes(len(tags)) if tags else []
            if not isinstance(codes, list | tuple) or len(set(codes)) != len(tags):
                raise SolveError(f"constructorCodes({len(tags)}) did not return {len(tags)} different codes.")
            seen: Counter[str] = Counter()
            self._layouts[flow.root] = layout = {}
            for tag, code in zip(tags, codes, strict=True):
                layout[tag] = Constructor(tag.name + "'" * seen[tag.name], code)
                seen[tag.name] += 1
        return self._layouts[flow.root]

    def make(self, flow: Flow, tag: Tag, fields: list[Expr]) -> Expr:
        if flow.holdsOnly(INT):
            return fields[0]
        constructor = self.layout(flow)[tag]
        return ("new", constructor.name, constructor.code, tuple(fields))

    def split(self, flow: Flow, subject: Expr, arms: Arms, otherwise: Expr = FAIL) -> Expr:
        """A case with names and a body for some tags. The others take `otherwise`, under few codes."""
        self._cases += 1
        if self._cases > MAX_CASES:
            raise TooLarge(f"The program has grown past the limit of {MAX_CASES:,} case distinctions.")
        if flow.holdsOnly(INT):
            names, body = arms.get(INT, ([], otherwise))
            if names and body == ("var", names[0]):
                return subject
            return ("let", names[0] if names else self.fresh(), subject, body)
        layout = self.layout(flow)
        branches = {layout[tag].code: (layout[tag].name, tuple(n), body) for tag, (n, body) in arms.items()}
        taken = {code[:i] for code in branches for i in range(len(code) + 1)}
        for tag, constructor in layout.items():
            if tag not in arms:
                code = constructor.code
                prefix = next((code[:i] for i in range(len(code)) if code[:i] not in taken), code)
                branches[prefix] = (constructor.name if prefix == code else "_", (), otherwise)
        return (
            "case",
            subject,
            tuple((b[0], c, *b[1:]) for c, b in sorted(branches.items()) if b[2] != FAIL),
        )

    def named(self, exprs: list[Expr], body: Callable[[list[Expr]], Expr]) -> Expr:
        """Evaluate the expressions once, then the body, which may use them any number of times."""
        atoms = [expr if expr[0] in ("var", "nat") else ("var", self.fresh()) for expr in exprs]
        result = body(atoms)
        for expr, atom in reversed(list(zip(exprs, atoms, strict=True))):
            result = result if expr is atom else ("let", atom[1], expr, result)
        return result

    def fieldNames(self, tag: Tag) -> list[str]:
        return [self.fresh(name if name.isidentifier() else "item") for name in tag.fields]

    def number(self, flow: Flow, subject: Expr, otherwise: Expr = FAIL) -> Expr:
        """The bits of an int or a bool."""
        if flow.holdsOnly(NO, YES):
            return subject  # A bool's one flag reads as 0 or 1.
        name = self.fresh()
        arms: Arms = {
            INT: ([name], ("var", name)),
            NO: ([], ("nat", 0)),
            YES: ([], ("nat", 1)),
        }
        return self.split(flow, subject, {tag: arms[tag] for tag in arms if tag in flow.tags}, otherwise)

    def truth(self, term: Term) -> Expr:
        """What Python's `if` makes of the term, as a plain bool."""
        if term.flow.holdsOnly(NO, YES):
            return term.emit()
        arms: Arms = {}
        for tag in term.flow.tags:
            if tag == INT:
                name = self.fresh()
                arms[tag] = ([name], ("less", ("nat", 0), ("var", name)))
            elif not tag.fields and (tag.cls in (tuple, type(None)) or not (tag.value is None or tag.value)):
                arms[tag] = ([], known(False))
        return self.split(term.flow, term.emit(), arms, known(True))

    def same(self, flow: Flow, a: Expr, b: Expr, refuse: Refuse) -> Expr:
        """Python's `==`, by a function of the program for each type."""
        if flow.holdsOnly(INT) or flow.holdsOnly(NO, YES):
            return ("equal", a, b)
        if flow.root not in self._equalities:
            self._equalities[flow.root] = name = self.fresh("==")
            arms = {tag: self._sameAs(flow, tag, refuse) for tag in flow.tags}
            self.program[name] = (("a", "b"), self.split(flow, ("var", "a"), arms))
        return ("call", self._equalities[flow.root], (a, b))

    def _sameAs(self, flow: Flow, tag: Tag, refuse: Refuse) -> tuple[list[str], Expr]:
        """The test whether `b` equals a value with this tag. As in Python, True equals 1."""
        if tag.cls is Closure:
            gap = self.gap(refuse("functions cannot be compared"))
            functions: Arms = {other: ([], gap) for other in flow.tags if other.cls is Closure}
            return [], self.split(flow, ("var", "b"), functions, known(False))
        ours = self.fieldNames(tag)
        arms: Arms = {}
        for other in [t for t in (INT, NO, YES) if t in flow.tags] if tag in (INT, NO, YES) else [tag]:
            theirs = self.fieldNames(other)
            if INT in (tag, other):
                a = ("var", ours[0]) if ours else ("nat", int(tag.value))
                b = ("var", theirs[0]) if theirs else ("nat", int(other.value))
                arms[other] = (theirs, ("equal", a, b))
            elif other == tag:
                fields = zip(flow.tags[tag], ours, theirs, strict=True)
                arms[other] = (
                    theirs,
                    conjunction([self.same(f, ("var", x), ("var", y), refuse) for f, x, y in fields]),
                )
        return ours, self.split(flow, ("var", "b"), arms, known(False))

    # The first stage: terms.

    def new(self, tag: Tag, fields: list[Term]) -> Term:
        flow = Flow(tag, [term.flow for term in fields])
        return Term(flow, lambda: self.make(flow, tag, [term.emit() for term in fields]))

    def natural(self, bits: Emit) -> Term:
        flow = Flow(INT)
        return Term(flow, lambda: self.make(flow, INT, [bits()]))

    def boolean(self, test: Emit) -> Term:
        flow = Flow(YES)
        return Term(flow, lambda: branch(test(), self.make(flow, YES, []), self.make(flow, NO, [])))
