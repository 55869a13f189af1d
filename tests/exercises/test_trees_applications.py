import random
import time
from contextlib import closing
from functools import partial

import pytest

from tests.exercises import applications_bruteforce as bruteforce
from tests.exercises.trees_kit import ROOT, solve, trees

# isort: split
from applications import rna
from applications.checks import removedBy
from applications.formats import readSystem
from applications.formats.typed import readTerm, readTermRules
from applications.interpretation import findInterpretation, shapeOf
from applications.labelling import findLabelling
from applications.numbered import several
from applications.pathorder import findPathOrder
from applications.proofs import Affine, Interpretation, Model, PathOrder, Step
from applications.termloops import findTermLoop, showTermLoop
from applications.worker import Worker
from labkit import LabError
from treedomains import oneOf

SYSTEMS = ROOT / "exercises" / "trees" / "systems"
METHODS = {
    "ackermann.trs": findPathOrder,
    "halves.ari": partial(findInterpretation, shape=shapeOf(1, 2, 15)),
    "spread.srs": partial(findInterpretation, shape=shapeOf(2, 2, 7)),
    "copies.trs": partial(findLabelling, size=2),
}


def terminates(method, rules):
    while rules and (step := method(rules, trees)):
        removed = removedBy(step, rules)
        rules = [rule for rule in rules if rule not in removed]
    return not rules


@pytest.mark.parametrize(("index", "name"), list(enumerate(METHODS)))
def test_each_method_proves_a_system_that_those_before_it_cannot(index, name):
    rules = readSystem(SYSTEMS / name)
    found = [terminates(method, rules) for method in list(METHODS.values())[: index + 1]]
    assert found == [False] * index + [True]


@pytest.mark.parametrize(("size", "shape"), [(2, None), (2, shapeOf(1, 2, 7)), (3, None)])
def test_labelling_proves_that_aa_to_aba_terminates(size, shape):
    assert terminates(partial(findLabelling, size=size, shape=shape), readSystem(SYSTEMS / "spread.srs"))


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("f(x, s(y)) -> f(s(x), y)", (1, 0)),
        ("f(s(x), y) -> f(y, x)", None),
        ("f(x, s(y), z) -> f(s(x), y, s(z)); f(x, y, s(z)) -> f(s(x), y, z)", (1, 2, 0)),
    ],
)
def test_a_path_order_finds_the_status_that_is_needed(text, status):
    assert findPathOrder(readTermRules(text), trees).order.status["f"] == status


def test_no_random_system_that_loops_is_proved_and_its_loop_is_found():
    rng, loops, proofs = random.Random(12), 0, 0
    for _ in range(7):
        plain = bruteforce.random_term_rules(rng)
        rules = readTermRules("; ".join(" -> ".join(map(bruteforce.spelt, rule)) for rule in plain))
        proved = any(terminates(METHODS[name], rules) for name in ("ackermann.trs", "halves.ari"))
        loop = findTermLoop(rules)
        assert not (proved and loop)
        if bruteforce.terms_loop(plain):
            assert showTermLoop(rules, loop)
        loops, proofs = loops + bool(loop), proofs + proved
    assert min(loops, proofs) >= 2


def linear(**functions):
    return Interpretation(1, {f: Affine((((a,),),), (c,)) for f, (a, c) in functions.items()})


TWO_BY_TWO = {"f": Affine((((1, 0), (0, 1)),), (1, 0)), "g": Affine((((1, 0), (0, 1)),), (0, 1))}
CONSTANT = Model(2, {("f", (0,)): 0, ("f", (1,)): 0})


@pytest.mark.parametrize(
    ("text", "step", "words"),
    [
        ("f(x) -> g(x)", Step(PathOrder(("g", "f"), {"f": (0,), "g": (0,)})), "not greater"),
        ("f(x) -> y", Step(PathOrder(("f",), {"f": (0,)})), "not greater"),
        ("f(x, y) -> f(y, x)", Step(PathOrder(("f",), {"f": None})), "not greater"),
        (
            "f(g(x), y) -> f(x, f(g(x), y))",
            Step(PathOrder(("f", "g"), {"f": (0, 1), "g": (0,)})),
            "not greater",
        ),
        ("f(x) -> g(x)", Step(PathOrder(("f",), {"f": (0,)})), "g needs one place"),
        ("f(x) -> g(f(x))", Step(linear(f=(1, 1), g=(0, 0))), "not strictly monotone"),
        ("f(x) -> g(f(x))", Step(linear(f=(1, 1), g=(1, -1))), "leaves the naturals"),
        ("f(x) -> g(x)", Step(linear(f=(1, 3), g=(2, 0))), "can grow"),
        ("f(x) -> g(x)", Step(linear(f=(2, 0), g=(1, 0))), "no rule decreases"),
        ("f(x) -> g(x)", Step(Interpretation(2, TWO_BY_TWO)), "can grow"),
        ("f(x) -> x", Step(linear(**{"f[0]": (1, 1), "f[1]": (1, 1)}), CONSTANT), "differ in the model"),
        ("f(f(x)) -> f(x)", Step(linear(**{"f[0]": (1, 0), "f[1]": (1, 1)}), CONSTANT), "no rule decreases"),
    ],
)
def test_a_wrong_proof_is_not_believed(text, step, words):
    with pytest.raises(LabError, match=words):
        removedBy(step, readTermRules(text))


@pytest.mark.parametrize(
    "text", ["f(x, y) -> f(y, x)", "f(x) -> g(y)", "x -> f(x)", "f(a, x) -> g(x); g(b) -> f(a, b)"]
)
def test_loops_on_terms_are_found(text):
    rules = readTermRules(text)
    assert "an instance of the first term" in showTermLoop(rules, findTermLoop(rules))[-1]


@pytest.mark.parametrize(
    "terms", [["f(x)"], ["f(x)", "g(x)"], ["f(x)", "f(x)"], ["f(a)", "g(f(a))"]], ids=str
)
def test_a_wrong_loop_on_terms_is_not_believed(terms):
    with pytest.raises(LabError, match="is wrong"):
        showTermLoop(readTermRules("f(x) -> g(x)"), list(map(readTerm, terms)))


def test_rna_designs_are_exactly_those_of_brute_force():
    for structure, sequences in bruteforce.designs(6).items():
        found = solve(
            rna.designs, several(oneOf("ACGU"), 6), rna.readStructure(structure), all=True
        ).solutions
        assert set(map("".join, found)) == sequences


def test_nussinovs_recurrence_counts_the_best_structures():
    rng = random.Random(3)
    for _ in range(100):
        best = bruteforce.best_structures(sequence := "".join(rng.choices("ACGU", k=rng.randint(1, 12))))
        ways, structure = rna.bestFoldings(sequence)
        assert (ways, structure in best) == (len(best), True)


def test_a_wrong_design_is_not_believed(monkeypatch):
    monkeypatch.setattr(rna, "designs", lambda target, bases: bases[0] == bases[4])
    with pytest.raises(LabError, match="is wrong"):
        rna.findSequence(rna.readStructure("(...)"), trees)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(..)", "hairpin"),
        ("((...)", "never closed"),
        ("...)", "closes nothing"),
        ("[...]", "pseudoknots"),
        ("", "1 to"),
        ("." * 99, "1 to"),
    ],
    ids=["hairpin", "open", "closed", "knot", "empty", "long"],
)
def test_a_bad_structure_is_explained(text, words):
    with pytest.raises(ValueError, match=words):
        rna.readStructure(text)


def test_the_limit_counts_cpu_time_and_the_worker_outlives_it():
    with closing(Worker()) as worker:
        assert worker.call(0.1, sum, range(10**12)) is None
        assert worker.call(0.1, time.sleep, 0.3).seconds < 0.1
