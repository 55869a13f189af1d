"""The contracts of pce. A model is a list with one literal for each interface variable.

Students get this file, so it propagates nothing. Where no clause is unit or false, propagation has
nothing to do, and those assignments are all that the contracts need to look at. Which clauses
`minimise` must choose among comes with each case.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import or_

from grader.kit import Wrong, contract, require
from specs.pce.lanes import Masks, grid, lowest, table

Clause = list[int]
CNF = list[Clause]
Model = list[int]
Witness = tuple[list[int], int]

MAX_INTERFACE = 6
MAX_VARIABLE = 10
MAX_REFUTATION = 20  # variables in the answer for an unsatisfiable eref


def show(literals: Sequence[int]) -> str:
    """A clause or an assignment, cut short if it is long."""
    shown = [str(literal) if abs(literal) < 10**12 else "a huge number" for literal in literals[:12]]
    return f"[{', '.join(shown)}{', ...' if len(literals) > 12 else ''}]"


def name(literal: int) -> str:
    return show([literal])[1:-1]


def order(literal: int) -> tuple[int, int]:
    return abs(literal), -literal


def over(n: int, cnf: Iterable[Iterable[int]]) -> bool:
    return all(1 <= abs(literal) <= n for clause in cnf for literal in clause)


def nonzero(cnf: CNF) -> bool:
    return all(map(all, cnf))


def small(n: int, cnf: CNF) -> bool:
    return 1 <= n <= MAX_INTERFACE and over(MAX_VARIABLE, cnf)


def as_set(literals: list[int] | None) -> list[int] | None:
    return None if literals is None else sorted(set(literals))


def as_sets(cnf: CNF) -> CNF:
    return [list(clause) for clause in sorted({tuple(sorted(set(clause))) for clause in cnf})]


def require_interface(n: int, literals: Iterable[int], where: str) -> None:
    for literal in literals:
        if not 1 <= abs(literal) <= n:
            raise Wrong(f"{where} holds {name(literal)}, which is not a literal over the interface 1..{n}.")


@contract(valid=lambda cnf, assumed: nonzero([*cnf, assumed]), essence=as_set)
def unitPropagate(
    cnf: CNF,
    assumed: list[int],
    *,
    answer: list[int] | None,
    expected: tuple[list[tuple[int, Clause | None]], Clause | None],
) -> None:
    steps, conflict = expected
    yielded = [literal for literal, _ in steps]
    for literal in assumed:
        if -literal in assumed:
            require(answer is None, f"Both {literal} and {-literal} are assumed, so the answer must be None.")
            return
    if conflict is not None:
        cause = f"Propagation yields {show(yielded)}, and then the clause {show(conflict)} is false."
        if not conflict:
            cause = "The empty clause is false whatever is assumed."
        require(answer is None, f"{cause} That is a conflict, so the answer must be None.")
        return
    if answer is None:
        raise Wrong(f"The answer is None, but propagation stops at {show(yielded)} without a conflict.")
    given = set(answer)
    for literal, clause in steps:
        if literal not in given:
            why = "it is assumed" if clause is None else f"the clause {show(clause)} yields it"
            raise Wrong(f"The literal {literal} is missing, although {why}.")
    if extra := given.difference(yielded):
        raise Wrong(f"Propagation stops at {show(yielded)}. It does not yield {name(min(extra, key=order))}.")


@contract(valid=lambda n, cnf, assumed: small(n, cnf) and over(n, [assumed]), essence=as_set)
def implied(n: int, cnf: CNF, assumed: list[int], *, answer: list[int] | None, expected: list[Model]) -> None:
    if not expected:
        require(answer is None, "No model agrees with what is assumed, so the answer must be None.")
        return
    if answer is None:
        raise Wrong(f"The answer is None, but {show(expected[0])} extends to a model with what is assumed.")
    require_interface(n, answer, "The answer")
    given = set(answer)
    for model in expected:
        if extra := given.difference(model):
            literal = min(extra, key=order)
            raise Wrong(f"{literal} is not entailed: {show(model)} extends to a model in which it is false.")
    for literal in expected[0]:
        require(
            literal in given or any(-literal in model for model in expected),
            f"The literal {literal} is missing: it is true in every model that agrees with what is assumed.",
        )


@contract(valid=small, essence=lambda answer: answer is None)
def pcWitness(
    n: int, cnf: CNF, *, answer: Witness | None, expected: tuple[list[Model], Witness | None, int, Masks]
) -> None:
    models, witness, dead, yielded = expected
    if answer is None:
        if witness is not None:
            raise Wrong(f"The answer is None, but the CNF is not propagation complete. {missed(*witness)}")
        return
    assumed, literal = answer
    require_interface(n, [*assumed, literal], "The witness")
    start = set(assumed)
    verdict = "" if witness else " This CNF is propagation complete, so the answer must be None."
    opposite = any(-each in start for each in start)
    lane = 0 if opposite else grid(n).starts.index(sorted(start, key=abs))
    require(
        not opposite and not dead >> lane & 1,
        f"From {show(assumed)}, propagation reaches a conflict, so it misses nothing.{verdict}",
    )
    require(
        not yielded[literal] >> lane & 1, f"From {show(assumed)}, propagation does yield {literal}.{verdict}"
    )
    for model in models:
        require(
            literal in model or not start.issubset(model),
            f"Under {show(assumed)}, {literal} is not entailed: {show(model)} extends to a model.{verdict}",
        )


def missed(assumed: list[int], literal: int) -> str:
    return (
        f"Under the partial assignment {show(assumed)} the literal {literal} is entailed, "
        "but propagation yields neither it nor a conflict."
    )


def require_encoding(n: int, answer: CNF, models: list[Model], source: str) -> None:
    """The answer is over 1..n, has just these models (at least one), and is propagation complete."""
    for clause in answer:
        require_interface(n, clause, f"The clause {show(clause)}")
    trials = grid(n)
    busy = reduce(or_, map(trials.fires, as_sets(answer)), 0)
    total = trials.everywhere & -1 << 3**n - 2**n  # the last 2^n trials
    possible: Masks = defaultdict(int)  # the trials that extend to a model with this literal
    for model in models:
        lanes = trials.below(model)
        if lanes & total & busy:
            broken = next(clause for clause in answer if set(model).isdisjoint(clause))
            raise Wrong(f"The clause {show(broken)} forbids {show(model)}, which {source} allows.")
        for literal in model:
            possible[literal] |= lanes
    if extra := total & ~busy & ~possible[1] & ~possible[-1]:
        raise Wrong(f"The answer allows {show(trials.starts[lowest(extra)])}, but {source} does not.")
    gaps = []
    for literal in [sign * variable for variable in range(1, n + 1) for sign in (1, -1)]:
        entailing = possible[literal] & ~possible[-literal] & ~trials.true[literal]
        idle = entailing & ~busy
        while idle:  # Any part of such an assignment is missed too, if it still entails the literal.
            lane = lowest(idle)
            idle ^= 1 << lane
            gaps.append((lowest(entailing & trials.below(trials.starts[lane])), order(literal), literal))
    if gaps:
        lane, _, literal = min(gaps)
        gap = missed(trials.starts[lane], literal)
        raise Wrong(f"The answer has the right models but is not propagation complete. {gap}")


def refuted(cnf: CNF) -> bool:
    """A solver turns a clause down if its own propagation then reaches a conflict."""
    from pysat.solvers import Minisat22

    number = renumbered(cnf)
    with Minisat22() as solver:
        return not all(solver.add_clause([number[x] for x in clause], no_return=False) for clause in cnf)


def renumbered(cnf: CNF) -> dict[int, int]:
    variables = sorted({abs(literal) for clause in cnf for literal in clause})
    return {sign * old: sign * new for new, old in enumerate(variables, 1) for sign in (1, -1)}


def head_start(n: int, e0: CNF, eref: CNF) -> bool:
    return small(n, eref) and over(n, e0) and not table(eref, MAX_VARIABLE) & ~table(e0, MAX_VARIABLE)


def meaning(cnf: CNF) -> str:
    """Which clauses are learnt depends on the order of the search. What they say together does not."""
    return hex(table(as_sets(cnf), MAX_INTERFACE)) if over(MAX_INTERFACE, cnf) else "too many variables"


@contract(valid=head_start, essence=meaning)
def pce(n: int, e0: CNF, eref: CNF, *, answer: CNF, expected: list[Model]) -> None:
    if not expected:
        require(nonzero(answer), "The answer holds 0, which is not a literal.")
        require(
            len(renumbered(answer)) <= 2 * MAX_REFUTATION,
            f"The answer has more than {MAX_REFUTATION} variables.",
        )
        if [] not in answer and not refuted(answer):
            gap = missed([], -1 if refuted([*answer, [-1]]) and not refuted([*answer, [1]]) else 1)
            raise Wrong(f"eref has no model, so it entails everything, and only a conflict will do. {gap}")
        return
    require_encoding(n, answer, expected, "eref")
    kept = set(map(frozenset, answer))
    for clause in e0:
        require(
            frozenset(clause) in kept or any(-literal in clause for literal in clause),
            f"The clause {show(clause)} of e0 is not in the answer.",
        )


@contract(valid=lambda cnf: nonzero(cnf) and len(renumbered(cnf)) <= 2 * MAX_VARIABLE, essence=len)
def minimise(cnf: CNF, *, answer: CNF, expected: list[tuple[list[int], list[int]]]) -> None:
    offered = set(map(frozenset, cnf))
    kept: dict[frozenset[int], Clause] = {}
    for clause in answer:
        require(frozenset(clause) in offered, f"{show(clause)} is not one of the CNF's clauses.")
        require(frozenset(clause) not in kept, f"The clause {show(clause)} is there twice, so one can go.")
        kept[frozenset(clause)] = clause
    needed = set()
    for start, indices in expected:  # Under this assignment, these clauses have work to do.
        working = kept.keys() & {frozenset(cnf[index]) for index in indices}
        if not working:
            clause = cnf[indices[0]]
            false = sorted({x for x in clause if -x in start}, key=order)
            literal = min(set(clause).difference(false) or clause, key=order, default=0)
            effect = f"yields {literal}" if literal else "is a conflict"
            lack = "neither that nor a conflict" if literal else "none"
            raise Wrong(
                f"The clause {show(clause)} is needed. From {show([-x for x in false if x != literal])} it "
                f"{effect}, but propagation on the answer reaches {lack}."
            )
        if len(working) == 1:
            needed |= working
    for key, clause in kept.items():
        require(
            key in needed,
            f"The clause {show(clause)} can go: the answer's other clauses propagate all that it does.",
        )


def require_gadget(n: int, size: int, answer: CNF, models: list[Model]) -> None:
    require_encoding(n, answer, models, "the gadget")
    require(
        len(answer) == size,
        f"The answer is propagation complete, but it has {len(answer)} clauses, and {size} are enough.",
    )


@contract(essence=as_sets)
def iteGadget(*, answer: CNF, expected: list[Model]) -> None:
    require_gadget(4, 6, answer, expected)


@contract(essence=as_sets)
def ultGadget(*, answer: CNF, expected: list[Model]) -> None:
    require_gadget(4, 6, answer, expected)


@contract(essence=as_sets)
def fullAdder(*, answer: CNF, expected: list[Model]) -> None:
    require_gadget(5, 14, answer, expected)
