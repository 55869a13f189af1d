"""pce's families of inputs hit what they aim at, and the marks and feedback that follow."""

import re
from pathlib import Path
from random import Random

import pytest
from hypothesis import given, seed, settings

from grader.course import find_course
from grader.grading.exercise import ExerciseGrader
from reference import pce
from specs.pce import inputs, oracles, shapes

ROOT = Path(__file__).resolve().parents[2]


def sample(strategy):
    cases = []

    @seed(1)
    @settings(max_examples=80, database=None, deadline=None)
    @given(strategy)
    def collect(case):
        cases.append(case)

    collect()
    return cases


def needed_though_entailed(cnf):
    kept = pce.minimise(cnf)
    return any(
        oracles.models(5, kept[:i] + kept[i + 1 :]) == oracles.models(5, kept) for i in range(len(kept))
    )


def beyond_propagation(n, cnf, assumed):
    known = pce.unitPropagate(cnf, assumed)
    return pce.implied(n, cnf, assumed) != (known and [x for x in known if abs(x) <= n])


def would_not_be_learnt(n, e0, eref):
    return not set(map(frozenset, e0)) <= set(map(frozenset, pce.pce(n, [], eref)))


AIMS = {  # the family, what it aims at, and the least and most of its cases that may be like that
    "chains": (inputs.chains(20), lambda cnf, a: len(pce.unitPropagate(cnf, a)) >= len(a) + 3, 0.8, 1),
    "conflicts": (inputs.conflicts(12), lambda cnf, a: pce.unitPropagate(cnf, a) is None, 0.3, 0.75),
    "stalls": (inputs.stalls(), lambda cnf, a: beyond_propagation(5, cnf, a), 0.3, 1),
    "search": (inputs.entailments(False), beyond_propagation, 0.15, 1),
    "refuted": (inputs.refutations(), lambda *case: pce.implied(*case) is None, 0.3, 0.8),
    "nearly": (inputs.nearly_complete(), lambda n, cnf: pce.pcWitness(n, cnf) is None, 0.3, 0.8),
    "auxiliary": (inputs.auxiliary_encodings(), lambda n, cnf: pce.pcWitness(n, cnf) is None, 0.25, 0.75),
    "head start": (inputs.head_starts(), would_not_be_learnt, 0.5, 1),
    "complete": (inputs.complete_cnfs(), needed_though_entailed, 0.3, 1),
    "rivals": (inputs.rival_cnfs(), lambda cnf: pce.minimise(cnf) != pce.minimise(cnf[::-1])[::-1], 0.3, 1),
}


@pytest.mark.parametrize("name", AIMS)
def test_a_family_is_aimed_at_its_difficulty(name):
    strategy, aimed, least, most = AIMS[name]
    cases = sample(strategy)
    assert least <= sum(aimed(*case) for case in cases) / len(cases) <= most


@pytest.mark.parametrize("n", [2, 3, 4])
def test_a_cnf_with_one_gap_has_a_single_witness(n):
    clause = shapes.signed(Random(n), range(1, n + 1))
    cnf = shapes.one_gap(clause, clause[0])
    witnesses = [
        (assumed, literal)
        for assumed in pce.partialAssignments(n)
        if (known := pce.unitPropagate(cnf, assumed)) is not None
        for literal in pce.literals(n)
        if literal not in known and pce.implied(n, cnf, [*assumed, -literal]) is None
    ]
    assert witnesses == [([-x for x in clause[1:]], clause[0])]


def test_a_student_whose_pce_is_incomplete_reads_what_propagation_misses():
    rows_only = """
def pce(n, e0, eref):
    rows = [a for a in partialAssignments(n) if len(a) == n and implied(n, eref, a) is None]
    return e0 + [[-x for x in row] for row in rows]
"""
    source = (ROOT / "reference/pce.py").read_text(encoding="utf-8") + rows_only
    with ExerciseGrader(find_course().exercise("pce"), hints=False) as marker:
        tasks = marker.mark({"pce.py": source}).tasks
    [failed] = [task for task in tasks if task.status != "passed"]
    assert failed.name == "pce"
    check = next(check for check in failed.checks if check.name == "tables")
    assert re.search(r"Under the partial assignment \[.*\] the literal -?\d is entailed, but", check.reason)
