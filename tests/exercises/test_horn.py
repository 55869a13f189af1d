"""The reference, the oracles and the contracts, each against brute force."""

import inspect
import random
from itertools import combinations, product

import pytest

from grader.course import Course
from grader.judging.judge import Judge
from grader.kit import Wrong
from reference import horn
from specs.horn import checks, oracles, quadratic
from tests.exercises.labrun import run_sheet
from tests.support import ROOT


def random_cnfs(count, width, variables=4, clauses=5, seed=1):
    rng = random.Random(seed)
    literals = [sign * v for v in range(1, variables + 1) for sign in (1, -1)]
    widths = [0] + [*range(1, width + 1)] * 12
    return [
        [rng.choices(literals, k=rng.choice(widths)) for _ in range(rng.randint(0, clauses))]
        for _ in range(count)
    ]


def subsets(cnf):
    variables = sorted({abs(x) for clause in cnf for x in clause})
    return [set(c) for size in range(len(variables) + 1) for c in combinations(variables, size)]


def models(cnf):
    return [true for true in subsets(cnf) if all(any((x > 0) == (abs(x) in true) for x in c) for c in cnf)]


def renamings(cnf):
    return [s for s in subsets(cnf) if all(sum((x > 0) != (abs(x) in s) for x in set(c)) < 2 for c in cnf)]


def accepts(task, cnf, answer):
    expected = {"expected": getattr(oracles, task)(cnf)} if hasattr(oracles, task) else {}
    try:
        getattr(checks, task)(cnf, answer=answer, **expected)
    except Wrong:
        return False
    return True


HORN = [cnf for cnf in random_cnfs(1500, 3, clauses=7) if set() in renamings(cnf)]


def test_the_sheets_examples_run():
    assert tuple(run_sheet("horn", horn)) == (0, 12)


@pytest.mark.parametrize("solve", [horn.hornSatNaive, horn.hornSat, oracles.hornSat, *quadratic.ALL])
def test_the_least_model_is_what_all_models_share(solve):
    for cnf in HORN:
        answer, every = solve(cnf), models(cnf)
        assert (answer and sorted(answer)) == (sorted(set.intersection(*every)) if every else None), cnf


def test_only_the_least_model_is_accepted():
    for cnf in HORN[:150]:
        least = models(cnf)[0] if models(cnf) else None
        assert [a for a in [None, *subsets(cnf)] if accepts("hornSat", cnf, a)] == [least], cnf


def test_exactly_the_models_of_a_two_cnf_are_accepted():
    for cnf in random_cnfs(200, 2, clauses=8):
        everything = subsets(cnf)[-1]
        accepted = [
            s for s in subsets(cnf) if accepts("twoSat", cnf, [v if v in s else -v for v in everything])
        ]
        assert accepted == models(cnf)
        assert accepts("twoSat", cnf, None) == (not accepted)
        assert accepts("twoSat", cnf, horn.twoSat(cnf))


def test_exactly_the_renamings_are_accepted():
    for cnf in random_cnfs(150, 4):
        assert [s for s in subsets(cnf) if accepts("renameHorn", cnf, s)] == renamings(cnf)
        assert accepts("renameHorn", cnf, None) == (not renamings(cnf))
        assert accepts("renameHorn", cnf, horn.renameHorn(cnf))


def test_a_renaming_formula_is_judged_by_its_models_on_the_inputs_variables():
    verdicts = []
    for cnf, noise in zip(random_cnfs(600, 3, 3, 3), random_cnfs(600, 2, 5, 3, seed=2), strict=True):
        own = subsets(cnf)[-1]
        answer = horn.renamingCNF(cnf)[len(verdicts) % 2 :] + noise
        allowed = {frozenset(true & own) for true in models(answer + [[v, -v] for v in own])}
        verdicts.append(allowed == set(map(frozenset, renamings(cnf))))
        assert accepts("renamingCNF", cnf, answer) == verdicts[-1], (cnf, answer)
    assert 100 < sum(verdicts) < 500


@pytest.mark.parametrize("cnf", [[[1, 2], [-1, -2]], [[1, 1], [-1, -1]]])
def test_a_literal_is_not_paired_with_itself(cnf):
    assert set(horn.renameHorn(cnf)) in renamings(cnf)


def test_contracts_refuse_zeros_and_huge_numbers_without_failing():
    cnf = [[1], [-1, 2]]
    for task, junk in product(["hornSat", "twoSat"], [[0], [1, 2, 0], [10**400], [-(10**400)]]):
        assert not accepts(task, cnf, junk)
    assert not accepts("renameHorn", cnf, [0])
    assert not accepts("renamingCNF", cnf, [[0, 1]])
    assert not accepts("toImplications", cnf, [([], 1), ([1], 2), ([], 0)])
    assert accepts("renamingCNF", cnf, [[-1, 10**400], [-(10**400), 2]])


def test_no_function_that_students_get_can_be_pasted_in_as_is_horn():
    horn_cnf, other = [[1, -2], [3]], [[1, 2], [3]]

    def outcome(function, *args):
        try:
            return bool(function(*args))
        except Exception:
            return None

    functions = [each for each in vars(checks).values() if inspect.isfunction(each)]
    assert len(functions) > 10
    for function, more in product(functions, [(), (set(),), (set(), [])]):
        assert outcome(function, horn_cnf, *more) == outcome(function, other, *more), function


def test_an_example_that_is_not_horn_breaks_the_precondition():
    exercise = Course(ROOT).exercise("horn")
    contract = Judge(exercise, "hornSat").contract
    assert contract.admit([[[1, 1, -2]]])
    with pytest.raises(ValueError, match="valid_hornSat"):
        contract.admit([[[1, 2]]])
