"""The gates, and the spec: its oracle, its aim, and its contracts on answers that make no sense."""

import itertools
import random

import pytest
from pysat.solvers import Minisat22

from grader.kit import Wrong
from tests.exercises.trees_kit import (
    UNDEFINED,
    checks,
    errors,
    gates,
    inputs,
    oracles,
    programs,
    python_and_oracle,
)

Circuit, Node, Result = gates.Circuit, gates.Node, gates.Result
LITERALS = [sign * v for v in range(1, 5) for sign in (1, -1)]


@pytest.mark.parametrize(
    ("name", "arity", "meaning"),
    [
        ("both", 2, lambda a, b: a and b),
        ("either", 2, lambda a, b: a or b),
        ("xor", 2, lambda a, b: a != b),
        ("ite", 3, lambda c, a, b: a if c else b),
    ],
)
def test_a_gates_clauses_force_its_meaning(name, arity, meaning):
    circuit = Circuit(5)
    made = {args: getattr(circuit, name)(*args) for args in itertools.product(LITERALS, repeat=arity)}
    cnf, number = gates.tseitin(circuit.gates, [], [*LITERALS, *made.values()])
    assert all(variable == i for variable, i in number.items())
    with Minisat22(bootstrap_with=cnf) as solver:
        for row in itertools.product((2, -2), (3, -3), (4, -4)):
            for args, literal in made.items():
                wanted = literal if meaning(*(gates.holds(x, row) for x in args)) else -literal
                assert solver.solve([*row, wanted]) and not solver.solve([*row, -wanted])


def test_adopted_gates_are_folded_and_shared():
    circuit = Circuit(4)
    old = circuit.both(2, 3)
    answer = (
        Result(Node((-7,), (Node((9, 11)),)), 7),
        [(7, "and", (3, 2)), (9, "xor", (7, 1)), (11, "xor", (2, 9))],
    )
    assert circuit.adopt(answer) == Result(Node((-old,), (Node((-old, -5)),)), old)
    assert circuit.gates == [(4, "and", (2, 3)), (5, "xor", (2, 4))]


def test_a_program_is_laid_out_for_reading():
    body = (
        "let",
        "m",
        ("add", ("nat", 1), ("var", "n")),
        ("case", ("var", "x"), (("S", "1", ("p",), ("fail",)),)),
    )
    assert errors.showProgram({"f": (("n", "x"), body)}).split("\n") == [
        "f(n, x) =",
        "  let m = add(1, n)",
        "  case x",
        "    S(p) [1] ->",
        "      fail",
    ]


def test_the_compile_oracle_is_undefined_and_true_where_python_is():
    seen = set()
    for seed in range(25):
        rng = random.Random(seed)
        writer = programs.Writer(rng, programs.FEATURES, 2)
        for python, oracle in python_and_oracle(
            writer.program(["list", "shape"], "bool"), ["list", "shape"], rng
        ):
            assert python == oracle
            seen.add(python)
    assert seen == {True, False, UNDEFINED}


@pytest.mark.parametrize("kind", ["growing", "tight", "letters", "empty"])
def test_each_family_of_systems_has_loops_and_lacks_them(kind):
    found = [oracles.findLoop(*case) for case in inputs.rule_systems(1, kind, 6)]
    assert [bool(loop) for loop in found] == [True, False] * 3


def test_half_of_the_undefined_merges_depend_on_the_assignment():
    rows = [oracles.merge(*case) for case in inputs.merges(1, "undefined", 40)]
    assert sum(len({pattern is None for _, pattern in each}) == 2 for each in rows) >= 20


def test_wide_operands_are_tried_where_they_differ_in_one_bit():
    [case] = inputs.widths([[33, 33]])
    assert {a ^ b for _, a, b, _ in oracles.equal(*case)} >= {0, *(1 << i for i in range(33))}


JUNK = [
    (0, []),
    (99, []),
    (10**5000, []),
    (5, [(5, "and", (2, 0))]),
    (5, [(5, "and", (2, 5))]),
    (5, [(5, "or", (2, 3))]),
    (5, [(5, "ite", (2, 3))]),
    (2, [(2, "and", (1, 1))]),
    (5, [(5, "and", (2, 3)), (5, "and", (2, 3))]),
    (1, [(-(10**5000), "x" * 10**6, ())]),
    (5, [(v, "free", ()) for v in range(5, 30_000)]),
]


@pytest.mark.parametrize(("literal", "made"), JUNK, ids=range(len(JUNK)))
def test_contracts_refuse_gates_that_make_no_sense(literal, made):
    result = Result(Node((literal,)), literal)
    for task, args, answer in [
        ("add", ([2], [3], 5), [literal]),
        ("less", ([2], [3], 5), literal),
        ("merge", ([2], [("0", Result(Node((3,))))], 5), result),
        ("allocate", (inputs.PEANO, "Nat", 2, 5), result),
        ("allocate", (inputs.PEANO, "Nat", 30, 5), result),
    ]:
        with pytest.raises(Wrong):
            getattr(checks, task)(*args, answer=(answer, made), expected=getattr(oracles, task)(*args))
