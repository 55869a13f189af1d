"""The reference, the oracles and the contracts of cdcl, against brute force and dratify."""

import gzip
import random
from itertools import combinations, product
from types import SimpleNamespace

import pytest
from hypothesis import given, seed, settings

from grader.course import Course
from grader.kit import Wrong
from grader.spec.code import course_module, spec_module
from reference import cdcl
from specs.cdcl import checks, oracles, plain
from tests.exercises.cdcl_kit import DATA, Forgetful, needed_cuts, public_proofs, verified
from tests.exercises.labrun import run_sheet
from tests.support import ROOT

EXERCISE = Course(ROOT).exercise("cdcl")
inputs, families = spec_module(EXERCISE, "inputs"), course_module(EXERCISE, "families")
FOUR = [[1, 2], [1, -2], [-1, 2], [-1, -2]]
TRAIL = [
    (7, 0, [7]),
    (1, 1, None),
    (2, 1, [-1, 2]),
    (3, 2, None),
    (4, 2, [-3, 4]),
    (5, 2, [-7, -1, -2, -4, 5]),
]


def drawn(strategy, count):
    found = []

    @seed(1)
    @settings(max_examples=count, database=None, deadline=None)
    @given(strategy)
    def collect(case):
        found.append(case)

    collect()
    return found


def untidy_cnfs(count):
    rng, literals = random.Random(1), [1, -1, 2, -2, 3, -3, 5, -5, 9, -9]
    widths = [0] + [1] * 5 + [2, 3] * 40
    return [
        [rng.choices(literals, k=rng.choice(widths)) for _ in range(rng.randint(0, 20))] for _ in range(count)
    ]


def objection(task, *args, answer):
    expected = {"expected": getattr(oracles, task)(*args)} if hasattr(oracles, task) else {}
    try:
        getattr(checks, task)(*args, answer=answer, **expected)
    except Wrong as wrong:
        return str(wrong)
    return ""


def test_the_sheets_examples_run():
    failed, attempted = run_sheet("cdcl", SimpleNamespace(**vars(families) | vars(cdcl)))
    assert not failed and attempted > 25


def test_solve_agrees_with_truth_tables_and_dratify_accepts_its_proofs():
    for cnf in untidy_cnfs(300):
        rows = product(*([v, -v] for v in plain.variables(cnf)))
        satisfiable, evidence = cdcl.solve(cnf)
        assert satisfiable == any(all(set(clause) & set(row) for clause in cnf) for row in rows)
        assert not objection("solve", cnf, answer=(satisfiable, evidence))
        assert satisfiable or verified(cnf, [("a", clause) for clause in evidence])


def test_solve_stays_right_through_restarts_and_rescaling(monkeypatch):
    monkeypatch.setattr(cdcl, "RESTART_UNIT", 1)
    monkeypatch.setattr(cdcl, "TOO_ACTIVE", 2)
    for cnf in (families.adderMiter(6), families.mutilatedBoard(6), *map(families.randomCNF, range(30, 40))):
        assert not objection("solve", cnf, answer=cdcl.solve(cnf))


def test_the_contract_of_solve_takes_just_the_clauses_that_are_rup():
    seen = set()
    for cnf in untidy_cnfs(200):
        satisfiable, proof = cdcl.solve(cnf)
        for literal in [] if satisfiable else plain.variables(cnf):
            seen.add(rup := cdcl.isRUP(cnf, [literal]))
            assert rup == (oracles.isRUP(cnf, [literal]) is None)
            assert rup == (not objection("solve", cnf, answer=(False, [[literal], *proof])))
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("cnf", "answer", "words"),
    [
        (FOUR, (False, [[]]), "Clause 1 of the refutation, [], is not RUP"),
        (FOUR, (False, [[1]]), "must end with the empty clause"),
        (FOUR, (False, []), "must end with the empty clause"),
        (FOUR, (False, [[1, 2**70], [1], []]), "no literal of the formula"),
        (FOUR, (False, [[1]] * 2000 + [[]]), "has 2,001 clauses, and may have 2,000"),
        (FOUR, (False, [1, 2]), "After False"),
        (FOUR, (False, {frozenset()}), "should be a list, not a set"),
        (FOUR, (True, [1, -1, 2]), "holds both 1"),
        ([[1, 3]], (True, [1]), "has none for 3"),
        ([[1, 3]], (True, [-1, -3]), "makes the clause [1, 3] false"),
        ([[1]], (False, [[]]), "has a model: [1]"),
    ],
)
def test_a_wrong_answer_of_solve_is_named(cnf, answer, words):
    assert words in objection("solve", cnf, answer=answer)


def test_backjumping_without_keeping_the_clauses_is_told_that_its_refutation_is_too_long(monkeypatch):
    monkeypatch.setattr(cdcl, "Solver", Forgetful)
    monkeypatch.setattr(cdcl, "RESTART_UNIT", 10**9)
    cnf = families.pairedChains(11, 6)
    said = objection("solve", cnf, answer=cdcl.solve(cnf))
    assert "may have 4,000." in said


def test_dpll_is_over_the_bound_even_on_a_smaller_circuit():
    cnf = families.pairedChains(6, 2)
    assert "may have 4,000" in objection("solve", cnf, answer=plain.splitting(cnf))


def test_the_bound_for_learning_leaves_the_formulas_of_a_benchmark_alone():
    for cnf in (families.parityChains(30), families.adderMiter(4), families.mutilatedBoard(6)):
        _, proof = cdcl.solve(cnf)
        assert not objection("solve", cnf, answer=(False, [cnf[0]] * 4000 + proof))


def test_no_case_of_checkdrat_has_a_step_that_a_tautology_decides():
    proof = [("a", [3]), ("a", [1]), ("a", [])]
    assert not oracles.valid_checkDRAT([*FOUR, [3, -3]], proof)
    assert not oracles.valid_checkDRAT(FOUR, [("a", [3, -3]), *proof])
    assert oracles.valid_checkDRAT([*FOUR, [4, -4]], proof)
    assert cdcl.checkDRAT(FOUR, proof) and not cdcl.checkDRAT([*FOUR, [3, -3]], proof)


def test_analyse_may_drop_just_the_literals_that_follow():
    whole = [-1, -2, -7]
    kept = [set(part) for size in range(4) for part in combinations(whole, size)]
    good = [part for part in kept if not objection("analyse", TRAIL, [-4, -5], answer=([-4, *part], 1))]
    assert good == [part for part in kept if -1 in part]
    assert "first UIP is 4" in objection("analyse", TRAIL, [-4, -5], answer=([-3, -1], 1))
    assert "at level 1" in objection("analyse", TRAIL, [-4, -5], answer=([-4, -1], 0))


def test_paths_and_resolution_give_the_same_first_uip_clause():
    cases = drawn(inputs.conflicts(5, 9, "facts"), 40)
    assert all(set(oracles.analyse(*case)) == plain.resolved(*case) for case in cases)
    decisions = [-oracles.analyse(trail, c)[0] in [x for x, _, why in trail if not why] for trail, c in cases]
    assert 0.1 < sum(decisions) / len(cases) < 0.75


def test_the_oracle_of_checkdrat_agrees_with_dratify_on_proofs_good_and_bad():
    cases = drawn(inputs.proofs(rat=True, delete=True), 30)
    good = [oracles.checkDRAT(*case) is None for case in cases]
    assert good == [verified(*case) for case in cases] == [cdcl.checkDRAT(*case) for case in cases]
    assert 0.25 < sum(good) / len(good) < 0.75


@pytest.mark.parametrize(
    "steps",
    [
        [("decide", 1)],
        [("propagate",), ("decide", 7)],
        [("propagate",), ("decide", 1), ("propagate",), ("decide", 3)],
        [("propagate",), ("decide", 1), ("propagate",), ("backtrack", 1)],
        [("propagate",), ("decide", 3), ("propagate",), ("learn", [1])],
        [("propagate",), ("decide", 3), ("getTrail",)],
    ],
)
def test_a_script_on_which_correct_propagators_may_differ_is_not_valid(steps):
    start = ("Propagator", [*FOUR, [3, 4]])
    assert oracles.valid_Propagator([start, *steps[:-1]])
    assert not oracles.valid_Propagator([start, *steps])


@pytest.mark.skipif(not DATA.is_dir(), reason="../shared/data is absent")
def test_checkdrat_accepts_the_short_public_proofs_and_not_with_a_needed_step_cut():
    short = [(cnf, proof) for _, cnf, proof in public_proofs() if len(proof) < 250]
    assert len(short) == 7
    for cnf, proof in short:
        assert cdcl.checkDRAT(cnf, proof)
        [cut] = needed_cuts(cnf, proof, 1)
        assert not cdcl.checkDRAT(cnf, cut)


def instances(*args):
    """It imports the parser when it meets a file, so the course must be the one in use."""
    return list(spec_module(EXERCISE, "inputs").instances(*args))


def test_dimacs_files_in_the_folder_become_cases_however_they_were_saved(tmp_path):
    text = "c Grüße\np cnf 3 2\n1 -3\n0 2 0\n%\n0\n"
    (tmp_path / "a.cnf").write_bytes(text.encode("cp1252"))
    (tmp_path / "B.CNF.txt").write_bytes(text.replace("\n", "\r\n").encode("utf-16"))
    (tmp_path / "._a.cnf").write_bytes(b"\0\5")
    (tmp_path / "README.md").write_text("Not a formula.")
    cases = instances(["randomCNF(5)"], str(tmp_path))
    assert [case.shown for case in cases] == ["randomCNF(5)", "B.CNF.txt", "a.cnf"]
    assert cases[1].args == cases[2].args == ([[1, -3], [2]],)


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("a.cnf", b"p cnf 1 1\n1 x 0\n", "a.cnf is not DIMACS: line 2"),
        ("a.cnf.gz", gzip.compress(b"p cnf 0 0\n"), "a.cnf.gz is compressed"),
        ("a.cnf", b"c" * (3 << 20), "larger than the limit of 2 MB"),
    ],
)
def test_a_bad_file_in_the_folder_is_named(tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(Exception, match=words):
        instances([], str(tmp_path))
