"""The CNFs that pce's cases are made of."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from random import Random

from specs.common.cnfs import all_cnfs
from specs.pce import oracles

Clause = list[int]
CNF = list[Clause]
Encoding = tuple[int, CNF]


def signed(rng: Random, variables: Sequence[int]) -> list[int]:
    return [rng.choice((v, -v)) for v in variables]


def some_literals(rng: Random, variables: int, size: int) -> list[int]:
    """Literals of different variables from 1..variables, in any order."""
    return signed(rng, rng.sample(range(1, variables + 1), min(size, variables)))


def random_cnf(rng: Random, variables: int, clauses: int, widths: Sequence[int]) -> CNF:
    return distinct([some_literals(rng, variables, rng.choice(widths)) for _ in range(clauses)])


def distinct(cnf: CNF) -> CNF:
    return list({frozenset(clause): clause for clause in cnf}.values())


def shuffled(rng: Random, cnf: CNF) -> CNF:
    return [rng.sample(clause, len(clause)) for clause in rng.sample(cnf, len(cnf))]


def disguised(rng: Random, n: int, cnf: CNF) -> CNF:
    """The same shape, with the interface permuted and negated at random."""
    names = dict(enumerate(some_literals(rng, n, n), 1))
    names |= {-old: -new for old, new in names.items()}
    return shuffled(rng, [[names.get(literal, literal) for literal in clause] for clause in cnf])


def untidy(rng: Random, cnf: CNF) -> CNF:
    """The same CNF as propagation sees it, with repeated literals and clauses that are always true."""
    literals = [literal for clause in cnf for literal in clause] or [1]
    messy = [clause + rng.choices(clause, k=rng.randint(0, 2)) for clause in cnf + cnf[: rng.randint(0, 2)]]
    for literal in rng.choices(literals, k=rng.randint(0, 2)):
        messy.append([literal, -literal, *rng.choices(literals, k=rng.randint(0, 1))])
    return shuffled(rng, messy)


def partial_assignments(variables: int) -> list[list[int]]:
    rows = product(*[(0, v, -v) for v in range(1, variables + 1)])
    return sorted(([literal for literal in row if literal] for row in rows), key=len)


def every_cnf(variables: int, clauses: int) -> Iterator[CNF]:
    return all_cnfs(partial_assignments(variables)[1:], clauses)


def forbidding(rows: Sequence[Sequence[int]]) -> CNF:
    return [[-literal for literal in row] for row in rows]


def truth_table(rng: Random, n: int) -> CNF:
    """A satisfiable CNF with a full-length clause for each row that it rules out."""
    rows = list(product(*[(v, -v) for v in range(1, n + 1)]))
    return forbidding(rng.sample(rows, rng.randint(2, len(rows) * 3 // 4)))


def primes(n: int, cnf: CNF) -> CNF:
    return oracles.prime_implicates(n, oracles.models(n, cnf))


def gate(rng: Random, out: int, wires: Sequence[int]) -> CNF:
    a, b, *rest = signed(rng, rng.sample(wires, min(3, len(wires))))
    conjunction = [[-out, a], [-out, b], [out, -a, -b]]
    parity = [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
    choices = [[[-a, -b, out], [-a, b, -out], [a, -c, out], [a, c, -out]] for c in rest]
    return rng.choice([conjunction, conjunction, parity, *choices])


def circuit(rng: Random, n: int) -> CNF:
    """Gates over auxiliary wires, between the inputs and outputs that make up the interface."""
    inputs = rng.randint(max(2, n - 2), n - 1)
    wires, cnf = list(range(1, inputs + 1)), []
    for out in [*range(n + 1, n + 1 + rng.randint(1, 3)), *range(inputs + 1, n + 1)]:
        cnf += gate(rng, rng.choice((out, -out)), wires[-4:])
        wires.append(out)
    return disguised(rng, n, cnf)


def split(clause: Clause, variables: Sequence[int]) -> CNF:
    """Clauses that entail this one, and that propagate nothing until the variables are decided."""
    return [[*clause, *signs] for signs in product(*[(v, -v) for v in variables])]


def exactly_one(rng: Random, n: int, hide: bool) -> CNF:
    """Few models, yet a clause as wide as the interface, which `hide` keeps from propagation."""
    wide = list(range(1, n + 1))
    at_most_one = [[-a, -b] for a, b in combinations(wide, 2)]
    return disguised(rng, n, at_most_one + (split(wide, [n + 1]) if hide else [wide]))


def contradiction(rng: Random, variables: int) -> CNF:
    """Unsatisfiable, and without a unit clause to show it."""
    cnf: CNF = []
    while oracles.models(variables, cnf):
        cnf = distinct([*cnf, some_literals(rng, variables, rng.choice((2, 2, 3)))])
    return cnf


def satisfiable(rng: Random, variables: int, widths: Sequence[int]) -> CNF:
    """As many random clauses as leave a model, or a few less."""
    cnf: CNF = []
    while oracles.models(variables, more := distinct(cnf + random_cnf(rng, variables, 1, widths))):
        cnf = more
    return cnf[: len(cnf) - rng.randint(0, len(cnf) // 2)]


def encoding(rng: Random, largest: int) -> Encoding:
    """A satisfiable CNF with auxiliary variables, and the size of its interface."""
    n = rng.randint(3, largest)
    return n, circuit(rng, n) if rng.random() < 0.5 else satisfiable(rng, n + rng.randint(1, 2), (2, 3, 3))


def chain(rng: Random, length: int, conflict: bool) -> tuple[CNF, list[int]]:
    """Each literal follows from the last and from earlier ones, among clauses that must not fire."""
    *trail, spare, other = some_literals(rng, length + 2, length + 2)
    start = rng.randint(0, 2)
    cnf: CNF = []
    for i in range(start, length):
        reasons = {*trail[max(i - 1, 0) : i], *rng.sample(trail[:i], min(i, rng.choice((0, 0, 1, 2, 4))))}
        cnf.append([trail[i], *sorted(-reason for reason in reasons)])
    for _ in range(rng.randint(0, 4)):
        a, b = rng.sample(trail, 2)
        cnf.append(rng.choice([[a, spare], [a, -b, -other], [-a, spare, other], [a, -b]]))
    if conflict:
        cnf.append([-trail[-1], -rng.choice(trail[:-1])])
    return distinct(cnf[::-1] if rng.random() < 0.3 else shuffled(rng, cnf)), trail[:start]


def one_gap(clause: Clause, literal: int) -> CNF:
    """The clause, by way of an auxiliary variable that propagates each of its literals but this one."""
    helper = len(clause) + 1
    ways = [[helper, *(x for x in clause if x != other)] for other in clause if other != literal]
    return [*ways, [-helper, *clause]]
