"""Adders and multipliers, built from gates.

Each builder returns `(n, cnf)`. The interface 1..n is the first number, the second, and the result, each
from its lowest bit up.
"""

from collections.abc import Callable
from itertools import count

from circuits import andGate, orGate, xorGate

CNF = list[list[int]]


def adder(bits: int) -> tuple[int, CNF]:
    """a + b, in one bit more than a and b have."""
    return _summed([[1 + i, 1 + bits + i] for i in range(bits)] + [[]], 2 * bits, [])


def multiplier(bits: int) -> tuple[int, CNF]:
    """a * b, in twice as many bits as a and b have."""
    fresh = count(4 * bits + 1)
    columns: list[list[int]] = [[] for _ in range(2 * bits)]
    cnf: CNF = []
    for i in range(bits):
        for j in range(bits):
            columns[i + j].append(next(fresh))
            cnf += andGate(columns[i + j][-1], 1 + i, 1 + bits + j)
    return _summed(columns, 2 * bits, cnf)


def _summed(columns: list[list[int]], inputs: int, cnf: CNF) -> tuple[int, CNF]:
    """Adds up columns of bits as on paper. Their sums are the variables that follow the inputs."""
    n = inputs + len(columns)
    fresh = count(max([n, *(bit for column in columns for bit in column)]) + 1)

    def gate(kind: Callable[[int, int, int], CNF], a: int, b: int) -> int:
        cnf.extend(kind(out := next(fresh), a, b))
        return out

    carries: list[int] = []
    for result, column in enumerate(columns, inputs + 1):
        bits, carries = column + carries, []
        while len(bits) > 1:
            a, b = bits.pop(), bits.pop()
            total, carry = gate(xorGate, a, b), gate(andGate, a, b)
            if bits:  # A third bit makes the half adder a full one.
                c = bits.pop()
                total, carry = gate(xorGate, total, c), gate(orGate, carry, gate(andGate, total, c))
            bits.append(total)
            carries.append(carry)
        cnf += [[-result, bits[0]], [result, -bits[0]]] if bits else [[-result]]
    return n, cnf
