"""pce's contracts accept just what the sheet's definitions do, and say what is wrong."""

from itertools import product
from random import Random

import pytest

from grader.kit import Wrong
from reference import pce
from specs.pce import checks, mistakes, oracles, shapes
from tests.exercises.pce_bruteforce import interface_models, is_complete

ITE = [[-2, -1, 3], [-2, -3, 1], [2, -1, 4], [2, 1, -4]]


def reason(task, *args, answer):
    """Why the contract refuses the answer, or None."""
    expected = {"expected": getattr(oracles, task)(*args)} if hasattr(oracles, task) else {}
    try:
        getattr(checks, task)(*args, answer=answer, **expected)
    except Wrong as wrong:
        return str(wrong)
    return None


def odd_cnf(rng, variables):
    """Any clauses at all: empty ones, repeats and opposite literals too."""
    sizes = rng.choices(range(5), [1, 4, 20, 20, 5], k=rng.randint(0, 8))
    return [rng.choices(pce.literals(variables), k=size) for size in sizes]


def test_an_incomplete_encoding_is_told_the_assignment_and_the_literal():
    told = "Under the partial assignment [3, 4] the literal 1 is entailed, but propagation yields neither"
    assert told in reason("pce", 4, [], ITE, answer=ITE)
    assert told in reason("iteGadget", answer=ITE)
    assert "[-3, -4] the literal -1 is" in reason("pce", 4, [], ITE, answer=[*ITE, [1, -3, -4]])
    assert "[] the literal -1 is" in reason("pce", 1, [], [[2], [-2]], answer=[[1]])


def test_the_gap_that_is_reported_is_real_and_as_short_as_any():
    rng, gaps = Random(1), 0
    for _ in range(60):
        eref = shapes.truth_table(rng, 4)
        answer = eref + shapes.shuffled(rng, shapes.primes(4, eref))[2:]
        if told := reason("pce", 4, [], eref, answer=answer):
            gaps += 1
            shortest = len(pce.pcWitness(4, answer)[0])
            named = [
                (a, x)
                for a, x in product(pce.partialAssignments(4), pce.literals(4))
                if f"assignment {a} the literal {x} is" in told
            ]
            [(assumed, literal)] = named
            assert len(assumed) == shortest
            assert literal in pce.implied(4, answer, assumed)
            assert literal not in pce.unitPropagate(answer, assumed)
    assert gaps >= 20


def test_pce_accepts_exactly_the_complete_encodings():
    rng, verdicts = Random(2), []
    for _ in range(600):
        eref = odd_cnf(rng, 4)
        answer = shapes.shuffled(rng, shapes.primes(3, eref))[rng.randint(0, 1) :]
        answer += odd_cnf(rng, 3)[: rng.randint(0, 2)]
        verdicts.append(is_complete(3, answer, interface_models(3, eref)))
        assert (reason("pce", 3, [], eref, answer=answer) is None) == verdicts[-1], (eref, answer)
    assert 100 < sum(verdicts) < 500


def test_pcwitness_accepts_every_witness_and_nothing_else():
    rng, witnesses = Random(3), 0
    for _ in range(60):
        cnf = odd_cnf(rng, 3) + shapes.split(shapes.some_literals(rng, 2, rng.randint(0, 2)), [3])
        assert (reason("pcWitness", 2, cnf, answer=None) is None) == is_complete(
            2, cnf, interface_models(2, cnf)
        )
        for assumed, literal in product([*pce.partialAssignments(2), [1, -1], [2, 2]], pce.literals(2)):
            known = pce.unitPropagate(cnf, assumed)
            real = (
                known is not None and literal not in known and not pce.implied(2, cnf, [*assumed, -literal])
            )
            witnesses += real
            assert (reason("pcWitness", 2, cnf, answer=(assumed, literal)) is None) == real
    assert witnesses >= 20


def test_minimise_accepts_exactly_the_irredundant_subsets_that_propagate_as_much():
    def behaviour(cnf):
        return [pce.unitPropagate(cnf, assumed) for assumed in pce.partialAssignments(3)]

    rng = Random(4)
    for _ in range(40):
        cnf = odd_cnf(rng, 3)[:5]
        wanted, accepted = behaviour(cnf), 0
        for choice in product((False, True), repeat=len(cnf)):
            subset = [clause for clause, chosen in zip(cnf, choice, strict=True) if chosen]
            smaller = (subset[:i] + subset[i + 1 :] for i in range(len(subset)))
            right = behaviour(subset) == wanted and wanted not in map(behaviour, smaller)
            accepted += right
            assert (reason("minimise", cnf, answer=subset) is None) == right, (cnf, subset)
        assert accepted


def test_the_oracles_agree_with_the_reference_on_odd_clauses():
    rng = Random(5)
    for _ in range(1000):
        cnf, assumed = odd_cnf(rng, 5), rng.choices(pce.literals(3), k=rng.randint(0, 2))
        assert reason("unitPropagate", cnf, assumed, answer=pce.unitPropagate(cnf, assumed)) is None
        assert reason("implied", 3, cnf, assumed, answer=pce.implied(3, cnf, assumed)) is None


def test_dropping_a_clause_whenever_anything_propagates_gives_a_wrong_adder_of_twelve():
    twelve = mistakes.anything_propagated(pce.fullAdder())
    assert len(twelve) == 12
    assert "is needed" in reason("minimise", pce.fullAdder(), answer=twelve)
    assert "The answer allows [1, 2, 3, -4, 5]" in reason("fullAdder", answer=twelve)


def test_pce_takes_only_a_head_start_that_eref_entails():
    valid = checks.pce.terms.valid
    assert valid(2, [[1, 2]], [[1, 3], [-3, 2]])
    assert valid(2, [[]], [[3], [-3]])
    assert not valid(2, [[1]], [[1, 3], [-3, 2]])
    assert not valid(2, [[1, 3]], [[1, 3], [-3, 2]])
    assert not valid(0, [], [])


@pytest.mark.parametrize("junk", [[0], [10**5000], [-(2**70), 1], list(range(1, 50_000))], ids=len)
def test_junk_is_refused_in_a_short_sentence(junk):
    told = [
        reason("unitPropagate", [[1]], [], answer=[1, *junk]),
        reason("implied", 2, [[1]], [], answer=junk),
        reason("pcWitness", 4, ITE, answer=(junk, 1)),
        reason("pcWitness", 4, ITE, answer=([3, 4], junk[-1] - 1)),
        reason("pce", 4, [], ITE, answer=[junk]),
        reason("pce", 1, [], [[]], answer=[junk]),
        reason("minimise", ITE, answer=[junk]),
        reason("fullAdder", answer=[junk]),
    ]
    assert all(sentence and len(sentence) < 250 for sentence in told), told


def test_a_refutation_is_accepted_exactly_if_propagation_finds_it():
    rng, verdicts = Random(6), []
    for _ in range(800):
        answer = [clause[: rng.randint(1, 2)] for clause in odd_cnf(rng, 3) if clause]
        known, told = pce.unitPropagate(answer, []), reason("pce", 1, [], [[]], answer=answer)
        verdicts.append(known is None)
        assert (told is None) == (known is None), answer
        assert not any(f"the literal {literal} is" in told for literal in known or ()), answer
    assert 100 < sum(verdicts) < 700
