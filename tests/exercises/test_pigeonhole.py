"""The reference, the oracles and the contracts, against each other and against published answers."""

import csv
import random
from math import perm

import pytest
from pysat.solvers import Minisat22

from grader.kit import Raised, Wrong
from reference import pigeonhole as reference
from specs.pigeonhole import checks, inputs, oracles
from tests.exercises.labrun import ROOT, run_sheet

DIMACS = ROOT.parent / "shared" / "data" / "dimacs"


def accepts(task, *args, answer):
    try:
        getattr(checks, task)(*args, answer=answer, expected=getattr(oracles, task)(*args))
    except Wrong:
        return False
    return True


def no_two(pigeons, holes):
    return reference.pigeonhole(pigeons, holes)[pigeons:]


def test_the_sheets_examples_run():
    assert tuple(run_sheet("pigeonhole", reference)) == (0, 20)


@pytest.mark.skipif(not DIMACS.is_dir(), reason="the public DIMACS files are not beside this checkout")
def test_published_files_are_read_and_have_their_published_answers():
    listed = list(csv.DictReader((DIMACS / "SOURCES.tsv").read_text().splitlines(), delimiter="\t"))
    assert len(listed) == 10
    for row in listed:
        text = (DIMACS / row["file"]).read_bytes().decode()
        n, cnf = reference.parseDimacs(text)
        assert oracles.parseDimacs(text) == ((n, cnf), ""), row["file"]
        assert reference.parseDimacs(reference.toDimacs(n, cnf)) == (n, cnf)
        with Minisat22(bootstrap_with=cnf) as solver:
            assert ("SAT" if solver.solve() else "UNSAT") == row["answer"], row["file"]


def test_the_parser_and_its_oracle_agree_on_random_texts():
    rng = random.Random(1)
    pieces = ["1 ", "-2 ", "10 ", "0 ", "0\n"] * 6 + ["\n", "\r\n", "\t", "\nc x\n", "\n%\n", *"c%-xp0 "]
    readable = 0
    for _ in range(5000):
        header = f"p cnf 2 {rng.randint(0, 3)}\n"
        text = "".join(
            rng.choices(pieces, k=rng.random() < 0.2) + [header] + rng.choices(pieces, k=5) + ["0"]
        )
        try:
            answer = reference.parseDimacs(text)
            readable += 1
        except ValueError:
            answer = Raised("ValueError")
        assert accepts("parseDimacs", text, answer=answer), text
    assert 1000 < readable < 4000


def test_a_file_that_was_cut_short_may_be_refused_or_read_but_not_misread():
    text = "c\np cnf 2 2\n1 0\n"
    with pytest.raises(ValueError, match="line 2: the header declares 2 clauses, but the file has 1"):
        reference.parseDimacs(text)
    assert accepts("parseDimacs", text, answer=Raised("ValueError"))
    assert accepts("parseDimacs", text, answer=(2, [[1]]))
    assert not accepts("parseDimacs", text, answer=(2, [[1], []]))


def test_a_comment_may_follow_a_clause_on_its_line():
    assert reference.parseDimacs("p cnf 2 1 c two\n1 2 0 c 3 0\n") == (2, [[1, 2]])


@pytest.mark.parametrize(
    "text", ["", "p cnf 2 2 1 -2 0 0", "p cnf 2 2\n1 -2 0", "p cnf 2 2\n1 -2 0 0 0", "p cnf 2 2\n1 -2 0 0\n%"]
)
def test_dimacs_that_is_not_strict_is_refused(text):
    assert not accepts("toDimacs", 2, [[1, -2], []], answer=text)


def test_bdd_counts_and_sizes_agree_with_splitting_on_variables():
    rng = random.Random(2)
    for _ in range(200):
        n = rng.randint(1, 7)
        order = rng.sample(range(1, n + 1), n)
        cnf = [[rng.choice((v, -v)) for v in rng.choices(order, k=3)] for _ in range(rng.randint(0, 12))]
        assert reference.bddCount(n, cnf) == oracles.bddCount(n, cnf)
        assert reference.bddSize(order, cnf) == oracles.bddSize(order, cnf)


@pytest.mark.parametrize("n", range(6))
def test_as_many_holes_as_pigeons_gives_the_permutations(n):
    assert reference.bddCount(n * n, reference.pigeonhole(n, n)) == perm(n)


def test_an_order_is_judged_by_the_size_that_dd_gives():
    rng = random.Random(3)
    for _ in range(150):
        pigeons, holes = rng.randint(0, 4), rng.randint(0, 4)
        order = rng.sample(range(1, pigeons * holes + 1), pigeons * holes)
        size = reference.bddSize(order, no_two(pigeons, holes))
        bound = reference.bddSize(reference.goodOrder(pigeons, holes), no_two(pigeons, holes))
        assert (checks._nodes(order, pigeons, holes), oracles.goodOrder(pigeons, holes)) == (size, bound)
        assert accepts("goodOrder", pigeons, holes, answer=order) == (size <= bound)


def test_a_bad_order_is_told_both_sizes():
    with pytest.raises(Wrong, match="5,631 nodes in this order, and 99 hole by hole"):
        checks.goodOrder(8, 7, answer=list(range(1, 57)), expected=oracles.goodOrder(8, 7))


def test_a_count_in_floating_point_is_wrong_only_where_it_is_rounded():
    verdicts = [
        accepts("bddCount", n, cnf, answer=float(reference.bddCount(n, cnf))) for n, cnf in inputs.hopeless()
    ]
    assert verdicts == [False, False, False, True, True]
    with pytest.raises(Wrong, match="through a float"):
        checks.bddCount(70, [], answer=2**70, expected=2**70 - 1)
    assert not any(accepts("bddCount", 70, [], answer=junk) for junk in (10**400, float("nan")))
