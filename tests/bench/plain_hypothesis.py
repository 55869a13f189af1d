"""The speed baseline: `sat` tested as an instructor would with pytest and Hypothesis alone.

Nine properties, 100 examples each, in one process, with no isolation and no marks.
"""

import re
from itertools import product

import sat
from formula import And, Not, Or, Var
from hypothesis import given, settings
from hypothesis import strategies as st

LETTERS = "abcde"
hundred = settings(max_examples=100, deadline=None, database=None, derandomize=True)
any_formula = st.recursive(
    st.sampled_from(LETTERS).map(Var),
    lambda part: st.one_of(st.builds(Not, part), st.builds(And, part, part), st.builds(Or, part, part)),
    max_leaves=8,
)
any_clause = st.lists(st.sampled_from([1, -1, 2, -2, 3, -3, 4, -4, 5, -5]), min_size=1, max_size=3)
any_cnf = st.lists(any_clause, max_size=10)


def letters_of(f):
    return sorted(set(re.findall(r"'(\w)'", repr(f))))


def value(f, world):
    if isinstance(f, Var):
        return world[f.name]
    if isinstance(f, Not):
        return not value(f.arg, world)
    if isinstance(f, And):
        return value(f.left, world) and value(f.right, world)
    return value(f.left, world) or value(f.right, world)


def worlds(f, letters=LETTERS):
    every = (dict(zip(letters, bits, strict=True)) for bits in product((False, True), repeat=len(letters)))
    return [list(world.items()) for world in every if value(f, world)]


def solutions(cnf, variables=5):
    every = map(set, product(*((-n, n) for n in range(1, variables + 1))))
    return [true for true in every if all(true.intersection(clause) for clause in cnf)]


@hundred
@given(st.dictionaries(st.integers(0, 20), st.integers(), min_size=1))
def test_lookUp_finds_every_key(table):
    assert {key: sat.lookUp(key, list(table.items())) for key in table} == table


@hundred
@given(any_formula)
def test_vars_lists_the_letters(f):
    assert sat.vars(f) == letters_of(f)


@hundred
@given(any_formula)
def test_idMap_counts_from_one(f):
    assert sat.idMap(f) == list(zip(letters_of(f), range(1, 6), strict=False))


@hundred
@given(any_formula)
def test_toNNF_keeps_the_meaning(f):
    assert worlds(f) == worlds(sat.toNNF(f))


@hundred
@given(any_formula)
def test_toCNF_keeps_the_meaning(f):
    assert worlds(f) == worlds(sat.toCNF(f))


@hundred
@given(any_formula)
def test_flatten_keeps_the_number_of_models(f):
    letters = letters_of(f)
    assert len(worlds(f, letters)) == len(solutions(sat.flatten(sat.toCNF(f)), len(letters)))


@hundred
@given(any_cnf)
def test_propUnits_keeps_the_models(cnf):
    left, units = sat.propUnits(cnf)
    assert solutions(cnf) == solutions([*left, *([unit] for unit in units)])


@hundred
@given(any_cnf)
def test_dp_covers_the_models(cnf):
    found = sat.dp(cnf)
    assert solutions(cnf) == [true for true in solutions([]) if any(map(true.issuperset, found))]


@hundred
@given(any_formula)
def test_allSat_lists_the_models(f):
    assert worlds(f, letters_of(f)) == sorted(sat.allSat(f))
