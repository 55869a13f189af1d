"""Gates, and the three gadgets as one would first encode them: correct, but not propagation complete."""

Clause = list[int]
CNF = list[Clause]


def andGate(out: int, a: int, b: int) -> CNF:
    """out = a and b. All three are literals, here and in the other gates."""
    return [[-out, a], [-out, b], [out, -a, -b]]


def orGate(out: int, a: int, b: int) -> CNF:
    """out = a or b."""
    return andGate(-out, -a, -b)


def xorGate(out: int, a: int, b: int) -> CNF:
    """out = (a != b)."""
    return [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]


def iteCircuit() -> CNF:
    """If-then-else over (x, b, y, z), as two clauses for each branch."""
    x, b, y, z = 1, 2, 3, 4
    return [[-b, -x, y], [-b, -y, x], [b, -x, z], [b, x, -z]]


def ultCircuit() -> CNF:
    """One bit of less-than over (x, y, b_in, b_out), as four gates. Variables 5 to 7 are auxiliary."""
    x, y, b_in, b_out, less, differ, tie = range(1, 8)
    return [
        *andGate(less, -x, y),
        *xorGate(differ, x, y),
        *andGate(tie, -differ, b_in),
        *orGate(b_out, less, tie),
    ]


def adderCircuit() -> CNF:
    """A full adder over (a, b, carry_in, sum, carry_out), as five gates. Variables 6 to 8 are auxiliary."""
    a, b, carry_in, total, carry_out, differ, generated, passed_on = range(1, 9)
    return [
        *xorGate(differ, a, b),
        *xorGate(total, differ, carry_in),
        *andGate(generated, a, b),
        *andGate(passed_on, differ, carry_in),
        *orGate(carry_out, generated, passed_on),
    ]
