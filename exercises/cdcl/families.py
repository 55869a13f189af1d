"""Families of formulas to try a solver on. The same arguments always give the same formula."""

import random
from functools import reduce
from itertools import combinations

CNF = list[list[int]]


def randomCNF(variables: int, seed: int = 0) -> CNF:
    """Random 3-SAT with 4.26 clauses for each variable, where about half of the formulas have a model."""
    rng = random.Random(seed)
    triples = [rng.sample(range(1, variables + 1), 3) for _ in range(round(4.26 * variables))]
    return [[rng.choice((v, -v)) for v in triple] for triple in triples]


def parityChains(inputs: int, seed: int = 0) -> CNF:
    """Two chains of xor gates over the same inputs, and the claim that they differ. It has no model."""
    circuit = _Circuit()
    bits = circuit.wires(inputs)
    return circuit.miter([reduce(circuit.xor, bits)], [reduce(circuit.xor, bits)], seed)


def pairedChains(pairs: int, seed: int = 0) -> CNF:
    """As parityChains, but each chain first joins its inputs in pairs, by xor gates. It has no model."""
    circuit = _Circuit()
    inputs = [circuit.wires(2) for _ in range(pairs)]
    left = reduce(circuit.xor, [circuit.xor(a, b) for a, b in inputs])
    right = reduce(circuit.xor, [circuit.xor(a, b) for a, b in inputs])
    return circuit.miter([left], [right], seed)


def adderMiter(bits: int, seed: int = 0) -> CNF:
    """Adders for a + b and for b + a, and the claim that they differ. It has no model."""
    circuit = _Circuit()
    a, b = circuit.wires(bits), circuit.wires(bits)
    return circuit.miter(circuit.add(a, b), circuit.add(b, a), seed)


def mutilatedBoard(side: int) -> CNF:
    """Dominoes that cover a square board less two opposite corners. It has no model."""
    squares = [(r, c) for r in range(side) for c in range(side)][1:-1]
    dominoes = [(p, q) for p, q in combinations(squares, 2) if abs(p[0] - q[0]) + abs(p[1] - q[1]) == 1]
    covers = [[v for v, domino in enumerate(dominoes, 1) if square in domino] for square in squares]
    return covers + [[-v, -w] for cover in covers for v, w in combinations(cover, 2)]


class _Circuit:
    def __init__(self) -> None:
        self.size = 0
        self.cnf: CNF = []

    def wires(self, count: int) -> list[int]:
        self.size += count
        return list(range(self.size - count + 1, self.size + 1))

    def xor(self, a: int, b: int) -> int:
        [out] = self.wires(1)
        self.cnf += [[-a, -b, -out], [a, b, -out], [a, -b, out], [-a, b, out]]
        return out

    def both(self, a: int, b: int) -> int:
        [out] = self.wires(1)
        self.cnf += [[a, -out], [b, -out], [-a, -b, out]]
        return out

    def add(self, a: list[int], b: list[int]) -> list[int]:
        total, carry = [self.xor(a[0], b[0])], self.both(a[0], b[0])
        for x, y in zip(a[1:], b[1:], strict=True):
            half = self.xor(x, y)
            total.append(self.xor(half, carry))
            carry = -self.both(-self.both(x, y), -self.both(half, carry))
        return [*total, carry]

    def miter(self, left: list[int], right: list[int], seed: int) -> CNF:
        """The circuit and a claim that two outputs differ, with the numbering, signs and order shuffled."""
        differences = list(map(self.xor, left, right))
        rng, cnf = random.Random(seed), [*self.cnf, differences]
        new = [0, *(rng.choice((v, -v)) for v in rng.sample(range(1, self.size + 1), self.size))]
        cnf = [[new[x] if x > 0 else -new[-x] for x in rng.sample(clause, len(clause))] for clause in cnf]
        return rng.sample(cnf, len(cnf))
