"""The pce lab's method for large circuits, and its adders and multipliers."""

import importlib
import sys
from operator import add, mul
from random import Random

import pytest

from reference import pce
from specs.pce import oracles
from tests.exercises.labrun import ROOT
from tests.exercises.pce_bruteforce import interface_models, is_complete


@pytest.fixture
def load(monkeypatch):
    monkeypatch.setitem(sys.modules, "pce", pce)
    for folder in ("common", "pce"):
        monkeypatch.syspath_prepend(ROOT / "exercises" / folder)
    return importlib.import_module


@pytest.mark.parametrize("few", [0, 40])
def test_the_table_method_finds_every_prime_and_keeps_just_enough(load, monkeypatch, few):
    monkeypatch.setattr(load("tablemethod"), "FEW", few)
    rng, encode, dropped = Random(1), load("tablemethod").encode, 0
    for _ in range(100):
        n = rng.randint(1, 6)
        sizes = rng.choices(range(5), [1, 4, 40, 100, 20], k=rng.randint(0, 3 * n))
        cnf = [rng.choices(pce.literals(n + 2), k=size) for size in sizes]
        models, (found, kept) = interface_models(n, cnf), encode(n, cnf)
        assert found == len(oracles.prime_implicates(n, models)), (n, cnf)
        assert is_complete(n, kept, models), (n, cnf)
        assert len(pce.minimise(kept)) == len(kept), (n, cnf)
        dropped += found > len(kept)
    assert dropped >= 10


@pytest.mark.parametrize("task", ["pce", "unitPropagate", "minimise"])
def test_the_table_method_cannot_stand_in_for_a_task(load, monkeypatch, task):
    def stub(*args):
        raise NotImplementedError

    method = load("tablemethod")
    method.smallest_table.cache_clear()
    monkeypatch.setattr(pce, task, stub)
    for n, cnf in [(1, []), (1, [[]]), (1, [[1]]), load("arithmetic").multiplier(2)]:
        with pytest.raises(NotImplementedError):
            method.encode(n, cnf)


@pytest.mark.parametrize("bits", [1, 2, 3, 4])
@pytest.mark.parametrize(("kind", "operation"), [("adder", add), ("multiplier", mul)])
def test_a_built_circuit_has_just_the_models_of_its_arithmetic(load, kind, operation, bits):
    n, cnf = getattr(load("arithmetic"), kind)(bits)
    rows = {sum(1 << x - 1 for x in model if x > 0) for model in interface_models(n, cnf)}
    numbers = range(2**bits)
    assert rows == {a | b << bits | operation(a, b) << 2 * bits for a in numbers for b in numbers}
