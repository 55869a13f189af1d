"""The contracts of the cdcl exercise."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from grader.kit import Script, Wrong, contract, require, shaped, show

Clause = list[int]
CNF = list[Clause]
Ints = list[int] | set[int]
Trail = list[tuple[int, int, Clause | None]]
OwnTrail = list[tuple[int, int, Ints | None]]
Proof = list[tuple[str, Clause]]

# The sheet states these. They bound the work that a refutation can ask of the grader.
FEW_VARIABLES, MOST_FOR_FEW, MOST_CLAUSES = 20, 2000, 30_000
# It states these too. A small circuit of xor gates has a short refutation only if clauses are learnt.
SMALL_CIRCUIT, MOST_WITH_LEARNING = 70, 4000
LEARNING = (
    "The answers may be right, but the search meets the same conflicts again and again. Give each learnt "
    "clause to the propagator, and keep it after the jump."
)


def _cnf(cnf: CNF) -> bool:
    return all(0 not in clause for clause in cnf)


def _numbering(cnf: Iterable[Iterable[int]]) -> dict[int, int]:
    """Each literal's number for MiniSat, which reserves memory up to the largest variable."""
    names = sorted({abs(x) for clause in cnf for x in clause})
    return {sign * name: sign * i for i, name in enumerate(names, 1) for sign in (1, -1)}


def _minisat(cnf: CNF, number: dict[int, int]) -> Any:
    from pysat.solvers import Minisat22

    return Minisat22(bootstrap_with=[[number[x] for x in clause] for clause in cnf])


def _model(cnf: CNF) -> list[int] | None:
    number = _numbering(cnf)
    with _minisat(cnf, number) as solver:
        if not solver.solve():
            return None
        true = set(solver.get_model())
    return [x for x in number if number[x] in true]


@contract(valid=lambda i: 1 <= i <= 100_000)
def luby(i: int, *, answer: int, expected: int) -> None:
    require(answer == expected, f"Term {i} of the sequence is {expected}.")


# Trails


def _well_made(trail: OwnTrail | Trail) -> None:
    """Each variable once, levels that count the decisions, and reasons that are reasons."""
    earlier: set[int] = set()
    depth = 0
    for literal, level, reason in trail:
        if literal in earlier or -literal in earlier or not literal:
            raise Wrong(f"The trail has the variable {show(abs(literal))} twice, or a 0.")
        depth += reason is None and (depth > 0 or level > 0)
        if level != depth:
            raise Wrong(
                f"The trail gives {show(literal)} the level {show(level)}, but the number of decisions up to "
                f"there, which are the entries with the reason None, is {depth}."
            )
        if reason is not None and {x for x in reason if -x not in earlier} != {literal}:
            raise Wrong(
                f"{show(reason)} is no reason for {show(literal)}. A reason holds that literal, and its "
                "other literals are false earlier on the trail."
            )
        earlier.add(literal)


def _outline(answer: list[Any]) -> list[object]:
    """Which variables each trail has at each level. After a conflict, even that is free."""
    outline: list[object] = []
    for before, result in zip(answer, answer[1:], strict=False):
        is_trail = isinstance(result, list | tuple) and result and isinstance(result[0], list | tuple)
        if is_trail:
            outline.append(sorted((abs(x), k) for x, k, _ in result) if before is None else "conflict")
    return outline


@contract(essence=_outline)
def Propagator(
    script: Script, *, answer: list[Any], expected: tuple[set[int], dict[int, dict[int, int]]]
) -> None:
    """`expected` has the steps that meet a conflict and, for each getTrail, the levels that are settled."""
    conflicts, trails = expected
    clauses = set(map(frozenset, script[0][1]))
    decisions: list[int] = []
    conflict = None
    for step, ((name, *args), result) in enumerate(zip(script, answer, strict=True)):
        if name == "decide":
            decisions += args
        elif name == "learn":
            clauses.add(frozenset(args[0]))
        elif name == "backtrack":
            decisions, conflict = decisions[: args[0]], None
        elif name == "propagate":
            conflict = shaped(result, Ints | None, "The result of propagate")
            if (conflict is None) == (step in conflicts):
                truth = "leads to a false clause" if conflict is None else "leads to no conflict"
                raise Wrong(f"{_at(script, step)} returned {show(result)}, but propagation {truth}.")
            if conflict is not None and frozenset(conflict) not in clauses:
                raise Wrong(f"{_at(script, step)} returned {show(result)}, which is none of the clauses.")
        elif name == "getTrail":
            trail = shaped(result, OwnTrail, "The result of getTrail")
            try:
                _right_trail(trail, clauses, decisions, trails[step], conflict)
            except Wrong as wrong:
                wrong.args = (f"{_at(script, step)} returned {show(result)}. {wrong}",)
                raise


def _at(script: Script, step: int) -> str:
    names = [each[0] for each in script]
    name = names[step]
    return f"Call {names[: step + 1].count(name)} of {name}" if names.count(name) > 1 else str(name)


def _right_trail(
    trail: OwnTrail,
    clauses: set[frozenset[int]],
    decisions: list[int],
    settled: dict[int, int],
    conflict: Ints | None,
) -> None:
    _well_made(trail)
    if [literal for literal, level, reason in trail if reason is None and level] != decisions:
        raise Wrong(f"The decisions, which are the entries with the reason None, should be {decisions}.")
    for literal, level, reason in trail:
        if (reason is not None or not level) and frozenset(reason or [literal]) not in clauses:
            raise Wrong(f"The reason for {show(literal)} is {show(reason)}, which is none of the clauses.")
    levels = {literal: level for literal, level, _ in trail}
    for literal, level in settled.items():
        require(levels.get(literal) == level, f"Propagation forces {literal} at level {level}.")
    if any(-x not in levels for x in conflict or ()):
        raise Wrong(f"This trail does not make {show(conflict)} false, which propagate returned.")


def _is_conflict(trail: Trail, conflict: Clause) -> bool:
    """As propagation leaves it: each reason has a cause at its own level, and the conflict has two."""
    try:
        _well_made(trail)
    except Wrong:
        return False
    levels = {-literal: level for literal, level, _ in trail}
    top = max(levels.values(), default=0)
    return (
        top > 0
        and all(x in levels for x in conflict)
        and len({x for x in conflict if levels[x] == top}) > 1
        and all(level in map(levels.get, reason) for _, level, reason in trail if reason and level)
    )


def _without_a_literal(trail: Trail, conflict: Clause) -> Iterator[tuple[Trail, Clause]]:
    """With one literal resolved away, or with one level left out, or with the variables renumbered."""
    for gone, level, causes in trail:

        def cut(clause: Clause, gone: int = gone, causes: Clause | None = causes) -> Clause:
            parts = [y for x in clause for y in (causes or [] if x == -gone else [x])]
            return list(dict.fromkeys(x for x in parts if x != gone))

        drop = causes is None and level > 0
        rest = [(x, k - (drop and k >= level), why and cut(why)) for x, k, why in trail if x != gone]
        yield rest, cut(conflict)
    new = {sign * x: sign * i for i, (x, _, _) in enumerate(trail, 1) for sign in (1, -1)}
    yield [(new[x], k, why and [new[y] for y in why]) for x, k, why in trail], [new[x] for x in conflict]


@contract(valid=_is_conflict, smaller=_without_a_literal, essence=lambda pair: (sorted({*pair[0]}), pair[1]))
def analyse(trail: Trail, conflict: Clause, *, answer: tuple[Ints, int], expected: Clause) -> None:
    """`expected` is the whole first-UIP clause, with the UIP's literal first."""
    clause, level = set(answer[0]), answer[1]
    levels = {-literal: depth for literal, depth, _ in trail}
    top, should = trail[-1][1], f"The first-UIP clause is {show(expected)}."
    if strays := clause - levels.keys():
        raise Wrong(f"The trail must make the clause false, but {show(min(strays))} is not false. {should}")
    last = sorted(x for x in clause if levels[x] == top)
    require(len(last) == 1, f"The clause needs just one literal of level {top}, but has {last}. {should}")
    require(last[0] == expected[0], f"The first UIP is {-expected[0]}, not {-last[0]}. {should}")
    if extra := clause.difference(expected):
        raise Wrong(f"The clause should not hold {min(extra)}. {should}")
    if dropped := [x for x in expected if levels[x] and x not in clause]:
        known = [why or [x] for x, depth, why in trail if why or not depth]
        if _model([*known, conflict, *([-x] for x in clause)]) is not None:
            raise Wrong(f"Without {dropped}, it does not follow from the conflict and the reasons. {should}")
    back = max((levels[x] for x in clause if levels[x] < top), default=0)
    require(level == back, f"This clause first forces {last[0]} at level {back}, so that is the level.")


# Proofs


@contract(valid=lambda cnf, clause: _cnf([*cnf, clause]))
def isRUP(cnf: CNF, clause: Clause, *, answer: bool, expected: list[int] | None) -> None:
    if expected is None:
        require(answer, "It is RUP: with the clause's literals false, propagation reaches a conflict.")
    else:
        require(not answer, f"It is not RUP: propagation stops at {show(expected)}, with no conflict.")


@contract(valid=lambda cnf, proof: _cnf(cnf) and all(kind in ("a", "d") and 0 not in c for kind, c in proof))
def checkDRAT(cnf: CNF, proof: Proof, *, answer: bool, expected: int | None) -> None:
    """`expected` is the place of the first bad step, or the proof's length if it stops short."""
    if expected is None:
        require(answer, "This is a refutation: each added clause is RUP or RAT, and the last is [].")
    elif expected == len(proof):
        require(not answer, "This is no refutation: it never adds the empty clause.")
    else:
        flaw = "is neither RUP nor RAT on its first literal" if proof[expected][1] else "is not RUP"
        require(not answer, f"This is no refutation: step {expected + 1}, {show(proof[expected])}, {flaw}.")


@contract(valid=_cnf, essence=lambda answer: answer[0])
def solve(cnf: CNF, *, answer: tuple[bool, list[Any] | set[Any]]) -> None:
    if answer[0]:
        _satisfies(cnf, set(shaped(answer[1], Ints, "After True, the model")))
    else:
        _refutes(cnf, answer[1])


def _satisfies(cnf: CNF, model: set[int]) -> None:
    if both := [x for x in model if x >= 0 and -x in model]:
        raise Wrong(f"The model holds both {show(min(both))} and its negation.")
    if absent := [x for x in _numbering(cnf) if x not in model and -x not in model]:
        raise Wrong(f"The model needs a literal for each variable, but has none for {absent[0]}.")
    for clause in cnf:
        if model.isdisjoint(clause):
            raise Wrong(f"The model makes the clause {show(clause)} false.")


def _is_xor_circuit(cnf: CNF) -> bool:
    """One unit clause, and gates that each have four clauses over three variables."""
    gates = Counter(frozenset(map(abs, clause)) for clause in cnf)
    kinds = Counter((len(variables), clauses) for variables, clauses in gates.items())
    return kinds == {(1, 1): 1, (3, 4): len(gates) - 1}


def _short_enough(cnf: CNF, variables: int, length: int) -> None:
    most = MOST_CLAUSES
    hint = None
    if variables <= FEW_VARIABLES:
        most = MOST_FOR_FEW
    elif variables <= SMALL_CIRCUIT and _is_xor_circuit(cnf):
        most = MOST_WITH_LEARNING
        hint = LEARNING
    if length > most:
        raise Wrong(f"The refutation has {length:,} clauses, and may have {most:,}.", hint=hint)


def _refutes(cnf: CNF, proof: list[Any] | set[Any]) -> None:
    number = _numbering(cnf)
    few = len(number) <= 2 * FEW_VARIABLES
    if few and (model := _model(cnf)) is not None:
        raise Wrong(f"The formula has a model: {show(model)}.")
    _short_enough(cnf, len(number) // 2, len(proof))
    clauses = shaped(proof, list[Ints], "After False, the refutation")
    require(clauses and not clauses[-1], "A refutation must end with the empty clause.")
    seen: set[frozenset[int]] = set()
    with _minisat(cnf, number) as solver:
        for place, clause in enumerate(clauses, 1):
            if (literals := frozenset(clause)) in seen:
                continue
            seen.add(literals)
            if strays := [x for x in literals if x not in number]:
                raise Wrong(f"The refutation holds {show(strays[0])}, which is no literal of the formula.")
            if solver.propagate([-number[x] for x in literals])[0]:
                raise Wrong(
                    f"Clause {place} of the refutation, {show(clause)}, is not RUP: it does not follow by "
                    "propagation from the formula and the clauses before it."
                )
            solver.add_clause([number[x] for x in literals])
