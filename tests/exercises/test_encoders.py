"""The shared judge against brute force, and the contracts of encoders against python-sat's encoders."""

import re
import sys
from dataclasses import replace
from itertools import combinations, product
from random import Random

import pytest
from msgspec import structs
from pysat.card import CardEnc, EncType

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.kit import Wrong
from grader.spec.code import course_module
from reference import pce
from specs.common.encoding import Encoding
from tests.exercises.labrun import ROOT, is_png, rows, run_lab
from tests.exercises.pce_bruteforce import interface_models

COURSE = Course(ROOT)
GRAPHS = ROOT.parent / "shared/data/solving/colouring"


def module(name):
    return course_module(COURSE.exercise("encoders"), name)


def told(judge, *args, **keywords):
    try:
        judge(*args, **keywords)
    except Exception as wrong:
        assert isinstance(wrong, Wrong)
        return str(wrong)
    return None


def odd_cnf(rng, variables):
    sizes = rng.choices(range(8), [1, 5, 30, 20, 5, 5, 5, 5], k=rng.randint(0, 8))
    return [rng.choices(pce.literals(variables), k=size) for size in sizes]


def test_propagation_is_judged_as_a_propagator_finds_it():
    rng, passes = Random(1), 0
    for _ in range(600):
        variables = rng.sample(range(1, 9), 8)
        wide = [rng.choice((v, -v)) for v in variables[: rng.randint(2, 8)]]
        cnf, assumed = [wide, *odd_cnf(rng, 8)], [-x for x in wide[1:] if rng.random() < 0.85]
        wanted = [wide[0], *rng.choices(pce.literals(8), k=rng.randint(0, 1))]
        known = pce.unitPropagate(cnf, assumed)
        right = known is None or set(wanted) <= set(known)
        passes += right
        encoding = Encoding(cnf, range(1, 9))
        assert (told(encoding.require_propagation, [(assumed, wanted)]) is None) == right
    assert 120 < passes < 480


@pytest.mark.parametrize("listed", [False, True])
def test_a_condition_is_judged_exactly_from_all_rows_or_from_its_solutions(listed):
    rng, passes = Random(2), 0
    for _ in range(300):
        cnf = odd_cnf(rng, 5)
        wanted = set(interface_models(3, cnf[rng.randint(0, 1) :] + odd_cnf(rng, 3)[: rng.randint(0, 1)]))
        right = wanted == set(interface_models(3, cnf))
        passes += right
        judge = Encoding(cnf, [1, 2, 3]).require_condition
        assert (told(judge, wanted.__contains__, wanted if listed else None) is None) == right
    assert 50 < passes < 250


def test_odd_variables_are_refused_and_huge_ones_cost_nothing():
    assert "holds 0" in told(Encoding, [[1, 0]], [1])
    assert "uses variable 2" in told(Encoding, [[1, -2]], [1], 3)
    assert told(Encoding([[1, 10**30], [-(10**30)]], [1]).require_condition, lambda row: 1 in row) is None


def test_a_hard_problem_inside_an_answer_is_given_up_on(monkeypatch):
    monkeypatch.setitem(Encoding.require_condition.__globals__, "CONFLICTS", 100)
    pigeons = module("reference.encoders").colouringCNF(9, list(combinations(range(1, 10), 2)), 8)
    assert "gave up" in told(Encoding(pigeons, []).require_condition, lambda row: False)


def test_the_manuals_example_works():
    manual = (ROOT / "docs/exercises.md").read_text("utf-8")
    scope = {}
    exec(re.search(r"## Judging an encoding.*?```python(.*?)```", manual, re.DOTALL)[1], scope)
    assert told(scope["odd"], 2, answer=[[1, 2], [-1, -2]]) is None
    assert told(scope["odd"], 2, answer=[[1, 2]]) in manual
    assert "should yield 1" in told(scope["odd"], 1, answer=[[1, 2], [1, -2]])


@pytest.mark.parametrize("kind", ["seqcounter", "sortnetwrk", "cardnetwrk", "totalizer"])
def test_python_sats_encodings_meet_the_contracts(kind):
    checks = module("specs.encoders.checks")
    for n, k in [*product(range(2, 7), range(1, 6)), (15, 7), (33, 8)]:
        literals = [v * (-1) ** v for v in range(1, n + 1)]
        cnf = CardEnc.atmost(literals, k, n + 4, encoding=getattr(EncType, kind)).clauses
        assert told(checks.atMostK, literals, k, n + 5, answer=cnf) is None


def test_the_modulo_totalizer_has_the_right_models_and_does_not_propagate():
    cnf = CardEnc.atmost([1, 2, 3, 4], 2, encoding=EncType.mtotalizer).clauses
    assert "propagation should yield" in told(
        module("specs.encoders.checks").atMostK, [1, 2, 3, 4], 2, 5, answer=cnf
    )


def test_the_largest_usual_encodings_fit_the_bounds_at_the_sheets_limits():
    checks, variants = module("specs.encoders.checks"), module("specs.encoders.variants")
    for n in (1, 2, 3, 5, 9, 17, 33, 65):
        literals = list(range(1, n + 1))
        assert (
            told(checks.atMostK, literals, 0, n + 1, answer=variants.sorting_network(literals, 0, n + 1))
            is None
        )
    literals = list(range(1, 151))
    for encode in variants.binary, variants.totalizer_for_one, variants.rows_and_columns:
        assert told(checks.atMostOne, literals, 151, answer=encode(literals, 151)) is None


@pytest.fixture(scope="module")
def at_most_k_earns():
    """The mark for an `atMostK` with this body, in which `right` is the reference's."""
    whole = COURSE.exercise("encoders").without_slip()
    exercise = replace(
        whole, spec=structs.replace(whole.spec, tasks={"atMostK": whole.spec.tasks["atMostK"]})
    )
    start = whole.reference.read_text("utf-8") + "right = atMostK\ndef atMostK(literals, k, first):\n    "
    with ExerciseGrader(exercise, hints=False) as marker:
        yield lambda body: marker.mark({"encoders.py": start + body}, feedback=False).score


def test_a_clause_for_each_subset_earns_at_most_half_of_at_most_k(at_most_k_earns):
    """It stops where it could only run out of time."""
    subsets = "assert len(literals) < 30; return list(combinations([-x for x in literals], k + 1))"
    assert 2 <= at_most_k_earns(subsets) <= 2.5


@pytest.mark.parametrize(
    "body",
    ["return right(literals, k, first) if k else []", "return right(list(map(abs, literals)), k, first)"],
    ids=["k is 0", "signs"],
)
def test_a_counter_with_a_slip_keeps_most_of_at_most_k(at_most_k_earns, body):
    assert 3 < at_most_k_earns(body) < 5


def test_sat_and_encoders_share_the_classes_of_formula():
    ours = module("formula")
    assert (
        course_module(COURSE.exercise("sat"), "formula")
        is ours
        is module("formula")
        is sys.modules["formula"]
    )


def test_the_lab_compares_the_encodings_and_plots_them(tmp_path):
    done = run_lab("encoders", tmp_path, "--largest", 8)
    assert done.returncode == 0, done.stderr
    sizes, times = (row for row in rows(done.stdout) if row[0] == "8")
    assert sizes[1] == "346" and len(times) == 6
    assert is_png(tmp_path / "build/labs/encoders.png")


def test_the_lab_colours_a_graph_or_says_that_time_ran_out(tmp_path):
    (tmp_path / "slow.col").write_text("p col 2 2\ne 1 2\ne 2 1\n")
    edit = "_right = chromatic\ndef chromatic(n, edges):\n    while n == 2: pass\n    return _right(n, edges)"
    done = run_lab(
        "encoders", tmp_path, ROOT / "exercises/encoders/petersen.col", "slow.col", "--limit", 0.3, edit=edit
    )
    found = [row[:5] for row in rows(done.stdout)]
    assert ["petersen.col", "10", "15", "2", "3"] in found
    assert ["slow.col", "2", "1", "2", "out of time"] in found


@pytest.fixture
def graphfile(monkeypatch):
    for folder in ("common", "encoders"):
        monkeypatch.syspath_prepend(ROOT / "exercises" / folder)
    return __import__("graphfile")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c nothing", "has no line `p edge"),
        ("p cnf 2 1", "line 1: expected `p edge VERTICES EDGES`"),
        ("p edge 2 1\ne 1", "line 2: expected `e U V`"),
        ("p edge 2 1\ne 0 1", "line 2: the vertices are 1 to 2"),
        ("p edge 2 1\ne 2 2", "joined to itself"),
        ("p edge 9999999 0", "limit is 2,000"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(tmp_path, graphfile, text, message):
    (tmp_path / "g.col").write_text(text)
    with pytest.raises(graphfile.labkit.LabError, match=message):
        graphfile.read(tmp_path / "g.col")


@pytest.mark.skipif(not GRAPHS.is_dir(), reason="the DIMACS colouring graphs are not there")
@pytest.mark.parametrize(("name", "known"), [("queen5_5", 5), ("huck", 11), ("miles250", 8)])
def test_published_graphs_get_their_known_numbers(graphfile, name, known):
    _, graph = graphfile.clique_first(graphfile.read(GRAPHS / f"{name}.col"))
    assert max(module("reference.encoders").chromatic(graph.n, graph.edges)) == known
