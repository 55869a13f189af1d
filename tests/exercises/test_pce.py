"""The pce reference and sheet, against the definitions and the published circuits."""

import ast
import re
from itertools import product
from pathlib import Path
from random import Random

import pytest
import yaml

from exercises.pce import circuits
from reference import pce
from specs.pce import shapes
from tests.bench import bench_pce
from tests.exercises.pce_bruteforce import interface_models, is_complete

ROOT = Path(__file__).resolve().parents[2]
ITE = [[-2, -1, 3], [-2, -3, 1], [2, -1, 4], [2, 1, -4]]


def sets(cnf):
    return set(map(frozenset, cnf))


def test_if_then_else_gains_just_the_two_clauses_for_agreeing_branches():
    encoding = pce.pce(4, [], ITE)
    assert len(encoding) == 6
    assert sets(encoding) == sets(ITE + [[1, -3, -4], [-1, 3, 4]]) == sets(pce.iteGadget())


def test_less_than_is_already_complete_and_minimal():
    right = [[1, -2, 4], [1, -3, 4], [-2, -3, 4], [-4, -1, 2], [-4, -1, 3], [-4, 2, 3]]
    assert sets(pce.ultGadget()) == sets(right) == sets(pce.minimise(pce.pce(4, right, right)))
    assert pce.pcWitness(4, right) is None


def test_brute_force_refuses_a_gap_a_lost_model_and_an_extra_one():
    models = interface_models(4, ITE)
    assert len(models) == 8
    assert is_complete(4, pce.iteGadget(), models)
    assert not is_complete(4, ITE, models)
    assert not is_complete(4, pce.iteGadget() + [[1, 2, 3, 4]], models)
    assert not is_complete(4, pce.iteGadget(), models[1:])


@pytest.mark.parametrize("seed", range(25))
def test_pce_is_complete_and_loses_that_with_any_clause_that_minimise_keeps(seed):
    n, eref = shapes.encoding(Random(seed), 5)
    models = interface_models(n, eref)
    encoding = pce.pce(n, [], eref)
    least = pce.minimise(encoding)
    assert is_complete(n, encoding, models)
    assert is_complete(n, least, models)
    assert not any(is_complete(n, least[:i] + least[i + 1 :], models) for i in range(len(least)))
    assert (pce.pcWitness(n, eref) is None) == is_complete(n, eref, models)


@pytest.mark.parametrize(
    ("task", "circuit", "n", "holds", "size"),
    [
        ("iteGadget", "iteCircuit", 4, lambda x, b, y, z: x == (z, y)[b], 6),
        ("ultGadget", "ultCircuit", 4, lambda x, y, b_in, b_out: b_out == (x < y + b_in), 6),
        ("fullAdder", "adderCircuit", 5, lambda a, b, c, s, out: divmod(a + b + c, 2) == (out, s), 14),
    ],
)
def test_each_given_circuit_is_incomplete_and_completes_to_its_gadget(task, circuit, n, holds, size):
    rows = product(*[(v, -v) for v in range(1, n + 1)])
    models = [frozenset(row) for row in rows if holds(*(x > 0 for x in row))]
    first, gadget = getattr(circuits, circuit)(), getattr(pce, task)()
    assert set(interface_models(n, first)) == set(models)
    assert not is_complete(n, first, models)
    assert is_complete(n, gadget, models)
    assert len(gadget) == size
    assert sets(pce.minimise(pce.pce(n, [], first))) == sets(gadget)


def test_the_sheets_examples_are_the_specs_and_the_reference_gives_them():
    sheet = (ROOT / "exercises/pce/README.md").read_text(encoding="utf-8")
    tasks = yaml.safe_load((ROOT / "specs/pce/spec.yaml").read_text(encoding="utf-8"))["tasks"]
    printed = re.findall(r"^(\w+)\((.*)\)  # (.*)$", sheet, re.MULTILINE)
    checked = [
        (name, *line.split(" -> "))
        for name, task in tasks.items()
        for line in task["checks"].get("examples", {}).get("examples", "").splitlines()
        if " -> " in line
    ]
    assert printed == checked
    assert len(printed) == 19
    for name, arguments, answer in printed:
        assert getattr(pce, name)(*ast.literal_eval(f"[{arguments}]")) == ast.literal_eval(answer)


@pytest.mark.skipif(not bench_pce.GADGETS.is_dir(), reason="the circuits of sat-group/genpce are not there")
def test_published_circuits_of_up_to_nine_variables_get_their_published_counts():
    counts = {}
    for name, published in bench_pce.published_counts(bench_pce.GADGETS).items():
        circuit = bench_pce.circuitfile.read(bench_pce.GADGETS / name, bench_pce.pigeonhole.parseDimacs)
        if (n := len(circuit.interface)) <= 9:  # The benchmark has the rest.
            encoding = pce.minimise(pce.pce(n, [], circuit.cnf))
            assert is_complete(n, encoding, interface_models(n, circuit.cnf)), name
            counts[name] = (len(encoding), published)
    assert len(counts) == 9
    assert all(ours == published for ours, published in counts.values()), counts


def test_the_benchmark_fails_a_result_that_is_missing_incomplete_or_too_large():
    first, complete = (bench_pce.circuitfile.Circuit([1, 2, 3, 4], 0, cnf) for cnf in (ITE, pce.iteGadget()))
    assert bench_pce.verdict(first, complete, 6) == "complete"
    assert bench_pce.verdict(first, complete, 5) == "OTHER COUNT"
    assert bench_pce.verdict(first, first, 4) == "NOT COMPLETE"
    assert bench_pce.verdict(first, None, 6) == "STOPPED"
