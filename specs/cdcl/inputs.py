"""Inputs for the cdcl exercise. Each check takes tidy formulas and adds at most one difficulty."""

import random
from collections.abc import Iterator
from itertools import combinations, pairwise
from pathlib import Path

import families
from hypothesis import strategies as st

from grader.kit import Named, Script
from specs.cdcl import oracles
from specs.cdcl.checks import CNF, Clause, Proof, Trail
from specs.common.cnfs import (
    all_clauses,
    all_cnfs,
    count_variables,
    inserted,
    random_cnfs,
    repeated,
    shuffled,
    spread,
)

RANDOMS = st.randoms(use_true_random=True)
MOST_FILE_BYTES = 2 << 20


def terms(first: int, last: int) -> Iterator[tuple[int]]:
    return ((i,) for i in range(first, last + 1))


def near_powers(most: int) -> Iterator[tuple[int]]:
    return ((2**k + step,) for k in range(7, most + 1) for step in range(-4, 3))


def small() -> Iterator[tuple[CNF]]:
    return ((cnf,) for cnf in all_cnfs(all_clauses(2, 2), 2))


@st.composite
def _formulas(draw: st.DrawFn, extra: str, variables: int, density: float, widths: list[int]) -> CNF:
    n = draw(st.integers(variables // 2, variables))
    cnf = draw(shuffled(draw(random_cnfs(n, round(density * n), widths))))
    rng, literals = draw(RANDOMS), sorted({x for clause in cnf for x in clause})
    more: CNF = []
    if extra == "gaps":
        return draw(spread(cnf))
    if extra == "untidy":
        more = [[x, -x, *rng.sample(literals, rng.randint(0, 1))] for x in rng.sample(literals, 2)]
        cnf = draw(repeated(cnf))
    elif extra == "units":
        x, y = rng.sample(literals, 2)
        more = rng.choice([[[x]], [[x], [y]], [[x], [x]], [[x], [y], [x]], [[x], [-x]]])
    elif extra == "empty":
        cnf, more = cnf[: rng.choice([0, 1, n, 2 * n, len(cnf)])], rng.choice([[], [[]]])
    for clause in more:
        cnf = draw(inserted(cnf, clause))
    return cnf


def _with_units(rng: random.Random, clash: bool) -> CNF:
    """3-SAT with unit clauses anywhere in it. If they clash, then two are opposite.

    Without either of those two there is a model, so only comparing them gives the right answer.
    """
    size = rng.randint(6, 12)
    unit, *model = _signed(rng, rng.sample(range(1, size + 1), size))
    clauses = families.randomCNF(size, rng.getrandbits(32))
    cnf = [clause for clause in clauses if any(x in model for x in clause)]
    units = [unit, -unit if clash else unit, *model[: rng.randint(0, 2)]]
    cnf += [[x] for x in units]
    return rng.sample(cnf, len(cnf))


def _signed(rng: random.Random, variables: list[int]) -> Clause:
    return [rng.choice((v, -v)) for v in variables]


# Propagator


def small_scripts() -> Iterator[tuple[Script]]:
    return (([("Propagator", cnf), ("propagate",), ("getTrail",)],) for (cnf,) in small())


def unit_scripts(count: int, seed: int) -> Iterator[tuple[Script]]:
    for (cnf,) in opposite_units(count, seed):
        yield ([("Propagator", cnf), ("propagate",), ("getTrail",)],)


@st.composite
def scripts(draw: st.DrawFn, extra: str = "", learn: bool = False, rounds: int = 14) -> tuple[Script]:
    """A search at random, whose trail is asked for at every turn."""
    cnf, rng = draw(_formulas(extra, 10, 1.5 if learn else 2.5, [2, 3, 3, 3, 4])), draw(RANDOMS)
    search = oracles.Search(cnf)
    script: Script = [("Propagator", cnf)]

    def call(*step: object) -> None:
        assert search.call(*step), step
        script.append(step)
        if not search.due:
            script.append(("getTrail",))

    call("propagate")
    for _ in range(rounds):
        depth = len(search.decisions)
        if search.conflict or not search.free() or (depth and rng.random() < 0.25):
            if not depth:
                break
            call("backtrack", rng.randrange(depth + (not search.conflict and bool(search.free()))))
        elif learn and rng.random() < (0.45 if depth else 0.08):
            earlier = rng.sample(list(search.levels), min(len(search.levels), rng.randint(0, 3)))
            latest = [rng.choice([x for x, k in search.levels.items() if k == depth])] if depth else []
            clause = [*_signed(rng, [rng.choice(search.free())]), *(-x for x in {*earlier, *latest})]
            clause += rng.sample(clause, 1) if extra == "untidy" else []
            call("learn", rng.sample(clause, len(clause)))
            call("propagate")
        else:
            call("decide", *_signed(rng, [rng.choice(search.free())]))
            call("propagate")
    return (script,)


def crowd(clauses: int, rounds: int, seed: int) -> Iterator[Named]:
    """Each decision sets off a short chain. Each clause holds its negations and two free literals.

    Watches move to the free literals once. Few variables occur, so a pass over those costs little.
    """
    rng = random.Random(seed)
    triggers, chain, free = [1, 2, 3], range(4, 10), range(10, 110)
    pairs = rng.sample(list(combinations(free, 2)), clauses)
    cnf = [rng.sample([*(-v for v in chain), *pair], len(chain) + 2) for pair in pairs]
    cnf += [[-v, chain[0]] for v in triggers] + [[-a, b] for a, b in pairwise(chain)][::-1]
    script: Script = [("Propagator", cnf), ("propagate",)]
    for _ in range(rounds):
        script += [("decide", rng.choice(triggers)), ("propagate",), ("backtrack", 0)]
    script += [("decide", 1), ("propagate",), ("decide", -free[0]), ("propagate",), ("getTrail",)]
    yield Named((script,), f"<{rounds:,} rounds of decide, propagate and backtrack, on {clauses:,} clauses>")


# analyse


@st.composite
def conflicts(draw: st.DrawFn, levels: int, width: int, extra: str = "") -> tuple[Trail, Clause]:
    """An implication graph at random. Causes are mostly recent, so the first UIP is seldom the decision."""
    rng, top = draw(RANDOMS), draw(st.integers(1, levels))
    sizes = [rng.randint(1, 3) * (extra == "facts"), *(rng.randint(1, 3) for _ in range(top - 1))]
    sizes.append(rng.randint(2, width))
    pool = range(1, 1001 if extra == "untidy" else sum(sizes) + 1)
    literals = iter(_signed(rng, rng.sample(pool, sum(sizes))))
    trail: Trail = []

    def clause(level: int, recent: int, own: Clause) -> Clause:
        same, lower = ([x for x, k, _ in trail if (k == level) == alike] for alike in (True, False))
        causes = rng.sample(same[-3:], min(recent, len(same)))
        causes += rng.sample(lower, min(rng.choice([0, 0, 1, 1, 2]), len(lower)))
        made = [*own, *(-x for x in causes)]
        made += [x for x in made if extra == "untidy" and rng.random() < 0.3]
        return rng.sample(made, len(made))

    for level, size in enumerate(sizes):
        for place in range(size):
            x = next(literals)
            trail.append(
                (x, level, clause(level, rng.choice([1, 1, 2]), [x]) if place or not level else None)
            )
    return trail, clause(top, 2, [])


# isRUP and checkDRAT


def small_questions() -> Iterator[tuple[CNF, Clause]]:
    return ((cnf, clause) for (cnf,) in small() for clause in ([], [1], [-1, 2]))


@st.composite
def questions(draw: st.DrawFn, extra: str = "") -> tuple[CNF, Clause]:
    """A clause that is just RUP, or just not: one literal makes the difference. Many of those are implied."""
    cnf, rng = draw(_formulas(extra, 10, 2.8, [2, 3, 3])), draw(RANDOMS)
    variables = sorted({abs(x) for clause in cnf for x in clause}) or [1]
    clause = _signed(rng, rng.sample(variables, len(variables)))
    for literal in list(clause):
        if oracles.isRUP(cnf, shorter := [x for x in clause if x != literal]) is None:
            clause = shorter
    # Mostly the literal is turned round, not dropped, or the clause's length would tell the answer.
    turned = [-x for x in clause[:1]] + clause[1:]
    clause = rng.choice([clause, clause, turned, clause[1:] or turned])
    if extra == "untidy":
        spare = max(variables) + 1
        clause += rng.choice([clause[:1], clause[:1], [spare], [spare, -spare]])
    return cnf, clause


@st.composite
def proofs(draw: st.DrawFn, extra: str = "", rat: bool = False, delete: bool = False) -> tuple[CNF, Proof]:
    """A refutation made at random. About half have one flaw, and go on to the end as if they had none."""
    cnf, rng = draw(_formulas(extra, 7, 5.5, [3])), draw(RANDOMS)
    for _ in range(20):
        proof = _attempt(rng, cnf, rat, delete, rng.random() < 0.55)
        if extra == "untidy":
            proof = [(kind, clause + clause[-1:] * rng.randint(0, 1)) for kind, clause in proof]
        if oracles.valid_checkDRAT(cnf, proof):
            return cnf, proof
    return cnf, [("a", [])]


def _attempt(rng: random.Random, cnf: CNF, rat: bool, delete: bool, flawed: bool) -> Proof:
    clauses = list(map(frozenset, cnf))
    variables = sorted({abs(x) for clause in cnf for x in clause}) or [1]
    flaws = ["guess", "short"] + ["pivot", "pivot", "both"] * rat + ["forget"] * 4 * delete
    flaw = rng.choice(flaws) if flawed else ""
    proof: Proof = []

    def add(clause: Clause) -> None:
        proof.append(("a", clause))
        clauses.append(frozenset(clause))

    def guesses() -> Iterator[Clause]:
        for _ in range(25):
            clause = _signed(rng, rng.sample(variables, min(len(variables), rng.randint(1, 2))))
            if not oracles.follows(clauses, clause):
                yield clause

    while len(proof) < 30 and (true := oracles.forced(clauses)) is not None:
        spare = [c for c in clauses if len({x for x in c if -x not in true}) > 1]
        move = flaw if flaw and rng.random() < 0.4 else rng.choice(["rup", *["rat"] * rat, *["cut"] * delete])
        flaw = "" if move == flaw else flaw
        if move == "short":
            return proof + rng.choice([[], [("a", [])]])
        if move == "both":
            add([max(variables) + 1])
            add([-max(variables) - 1])
        elif move == "forget":
            proof += [("d", rng.sample(sorted(c), len(c))) for c in rng.sample(spare, len(spare) // 4)]
        elif move == "cut" and spare:
            gone = sorted(rng.choice(spare))
            # It goes, or has a second copy that stays, or is not there at all.
            proof += rng.choice([[], [], [("a", gone)]])
            if proof[-1:] != [("a", gone)]:
                clauses.remove(frozenset(gone))
            proof += [("d", rng.sample(gone, len(gone)))] + [("d", [*gone, max(variables) + 2])] * (
                rng.random() < 0.15
            )
        elif move in ("rat", "pivot", "guess"):
            fits = (c for c in guesses() if oracles.may_add(clauses, c) == (move == "rat"))
            if clause := next(
                (c for c in fits if move != "pivot" or oracles.may_add(clauses, c[::-1])), None
            ):
                add(clause)
            elif move == "rat":
                variables.append(max(variables) + 1)
                add([variables[-1], *_signed(rng, [rng.choice(variables[:-1])])])
        elif clause := next(
            (c for c in _lemmas(rng, clauses, variables) if frozenset(c) not in clauses), None
        ):
            add(clause)
        else:
            break
    return [*proof, ("a", [])]


def _lemmas(rng: random.Random, clauses: oracles.Sets, variables: list[int]) -> Iterator[Clause]:
    """RUP clauses that each let propagation do more."""
    for _ in range(6):
        path: Clause = []
        while (true := oracles.forced(clauses, path)) is not None:
            if not (free := [v for v in variables if v not in true and -v not in true]):
                break
            path += _signed(rng, [rng.choice(free)])
        else:
            for literal in path[:-1]:
                if oracles.forced(clauses, shorter := [x for x in path if x != literal]) is None:
                    path = shorter
            yield [-x for x in path]


def pivot_proofs(count: int, seed: int) -> Iterator[tuple[CNF, Proof]]:
    """Refutations by RUP, after clauses that are RAT on just one of their two literals.

    Half have two such clauses, with that literal first. The others have one, with that literal last.
    A checker that takes another pivot is then right on about half at best, as a constant answer is.
    """
    rng = random.Random(seed)
    made = 0
    while made < count:
        size = rng.randint(6, 9)
        cnf = [_signed(rng, rng.sample(range(1, size + 1), 3)) for _ in range(6 * size)]
        first = _rat_on_first_alone(rng, cnf)
        second = first and _rat_on_first_alone(rng, [*cnf, first])
        rest = _attempt(rng, cnf, rat=False, delete=False, flawed=False)
        if first and second and oracles.checkDRAT(cnf, rest) is None:
            start = [first, second] if made % 2 else [first[::-1]]
            yield cnf, [*(("a", clause) for clause in start), *rest]
            made += 1


def _rat_on_first_alone(rng: random.Random, cnf: CNF) -> Clause | None:
    """It may have a new variable."""
    clauses = list(map(frozenset, cnf))
    variables = range(1, count_variables(cnf) + 2)
    for _ in range(40):
        clause = _signed(rng, rng.sample(variables, 2))
        if oracles.may_add(clauses, clause) and not oracles.may_add(clauses, clause[::-1]):
            return clause
    return None


# solve


def formulas(extra: str = "", variables: int = 12) -> st.SearchStrategy[tuple[CNF]]:
    """3-SAT near the threshold, where a solver must learn and jump back whatever the answer."""
    return st.tuples(_formulas(extra, variables, 3.5 if extra == "units" else 4.7, [3]))


def opposite_units(count: int, seed: int) -> Iterator[tuple[CNF]]:
    """Two in three have opposite unit clauses. The others have a unit twice, and a model."""
    rng = random.Random(seed)
    for place in range(count):
        yield (_with_units(rng, clash=place % 3 > 0),)


def instances(calls: list[str], folder: str = "") -> Iterator[Named]:
    """Formulas from `families`, and then the DIMACS files in a folder beside this file."""
    for call in calls:
        yield Named((eval(call, vars(families)),), call)
    for path in sorted((Path(__file__).parent / folder).iterdir()) if folder else ():
        if {".cnf", ".dimacs"} & {*map(str.lower, path.suffixes)} and not path.name.startswith("."):
            yield Named((read_dimacs(path),), path.name)


def read_dimacs(path: Path) -> CNF:
    from grader.files import decode_text, read_at_most
    from reference.pigeonhole import parseDimacs

    if path.suffix.lower() in (".gz", ".xz", ".bz2", ".lzma", ".zip", ".zst"):
        raise ValueError(f"{path.name} is compressed. Unpack it first.")
    try:
        return parseDimacs(decode_text(read_at_most(path, MOST_FILE_BYTES)))[1]
    except ValueError as problem:
        raise ValueError(f"{path.name} is not DIMACS: {problem}") from None
