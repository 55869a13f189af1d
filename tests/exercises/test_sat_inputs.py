"""The inputs of `sat` hit what they aim at."""

import re

import pytest


@pytest.fixture
def family(sat):
    """Each case of a check, as its one argument and its oracle's value."""

    def cases(task, check):
        decode = sat.judges[task].wire.decode
        return [(decode(c.args)[0], decode(c.expected)) for c in sat.cases.tasks[task].checks[check].cases]

    return cases


def share(cases, test):
    return sum(bool(test(*case)) for case in cases) / len(cases)


def assume(cnf, literals):
    return [[n for n in clause if -n not in literals] for clause in cnf if not literals & set(clause)]


def rounds(cnf):
    units = {clause[0] for clause in cnf if len(clause) == 1}
    return 1 + rounds(assume(cnf, units)) if units and [] not in cnf else 0


def deepest_dead_end(cnf, decisions=0):
    """The most decisions that a plain search has made when it meets a conflict."""
    while [] not in cnf and (unit := next((clause[0] for clause in cnf if len(clause) == 1), 0)):
        cnf = assume(cnf, {unit})
    if not cnf or [] in cnf:
        return decisions if cnf else 0
    return max(deepest_dead_end(assume(cnf, {n}), decisions + 1) for n in (cnf[0][0], -cnf[0][0]))


@pytest.mark.parametrize("check", ["small", "mixed", "search", "chains", "repeats", "sparse"])
def test_every_family_for_dp_has_satisfiable_and_unsatisfiable_cnfs(family, check):
    assert 0.1 <= share(family("dp", check), lambda cnf, expected: expected[1]) <= 0.9


def test_search_needs_real_backtracking(family):
    assert share(family("dp", "search"), lambda cnf, _: deepest_dead_end(cnf) >= 2) >= 0.9


def test_chains_are_long_and_out_of_order(family):
    chains = family("propUnits", "chains")
    assert share(chains, lambda cnf, _: rounds(cnf) >= 5) >= 0.9
    assert share(chains, lambda cnf, _: len(cnf[0]) > 1 and len(cnf[-1]) > 1) >= 0.6
    assert 0.15 <= share(chains, lambda _, expected: expected[0]) <= 0.5
    assert max(rounds(cnf) for cnf, _ in family("propUnits", "long")) >= 100


@pytest.mark.parametrize("task", ["propUnits", "dp"])
def test_literals_repeat_and_numbers_are_large_and_sparse(family, task):
    repeats, sparse = family(task, "repeats"), family(task, "sparse")
    assert share(repeats, lambda cnf, _: any(len(set(c)) < len(c) for c in cnf)) == 1
    assert share(repeats, lambda cnf, _: any(-n in c for c in cnf for n in c)) >= 0.3
    assert share(sparse, lambda cnf, _: max(abs(n) for c in cnf for n in c) > 1000) >= 0.6
    assert 0 < share(family(task, "mixed"), lambda cnf, _: [] in cnf) <= 0.15


def paths(f, length):
    """Each way down through `length` connectives, such as ('Or', 'left', 'And', 'right')."""

    def starting(g, left):
        steps = [((type(g).__name__, side), part) for side, part in vars(g).items() if side != "name"]
        return {step + rest for step, part in steps for rest in starting(part, left - 1)} if left else {()}

    return starting(f, length).union(
        *(paths(part, length) for part in vars(f).values() if not isinstance(part, str))
    )


@pytest.mark.parametrize(("task", "check"), [("toNNF", "nested"), ("toCNF", "negations"), ("vars", "nested")])
def test_every_nesting_three_deep_is_drawn(family, task, check):
    assert len(set().union(*(paths(f, 3) for f, _ in family(task, check)))) == 5**3


def test_flatten_meets_and_and_or_nested_to_both_sides(family):
    found = set().union(*(paths(f, 2) for f, _ in family("flatten", "nested")))
    sides = ("left", "right")
    assert {(join, one, join, other) for join in ("And", "Or") for one in sides for other in sides} <= found


@pytest.mark.parametrize("task", ["vars", "idMap", "toNNF", "toCNF", "flatten", "allSat"])
def test_names_have_several_characters_and_both_cases(family, task):
    names = [(sorted(set(re.findall(r"name='(\w+)'", repr(f)))),) for f, _ in family(task, "names")]
    assert share(names, lambda found: any(len(name) > 1 for name in found)) >= 0.8
    assert share(names, lambda found: found != sorted(found, key=str.lower)) >= 0.15
