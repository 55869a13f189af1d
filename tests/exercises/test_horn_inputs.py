"""Whether the drawn inputs are aimed: each family has both kinds of answer, and its difficulty."""

import pytest
from hypothesis import HealthCheck, Phase, given, settings

from reference import horn
from specs.horn import inputs


def sample(strategy, count=80):
    found = []

    @settings(
        max_examples=count,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def collect(case):
        found.append(case[0])

    collect()
    return found


@pytest.mark.parametrize(
    ("family", "task"),
    [
        ("rules", horn.hornSat),
        ("chains", horn.hornSat),
        ("nearly_horn", lambda cnf: horn.isHorn(cnf) or None),
        ("disguised", horn.renameHorn),
        ("many", horn.renameHorn),
        ("pairs", horn.twoSat),
        ("units", horn.twoSat),
        ("cycles", horn.twoSat),
    ],
)
def test_a_tidy_family_has_both_answers_and_no_edge_case(family, task):
    cnfs = sample(inputs.tidy(family))
    assert 0.1 < sum(task(cnf) is None for cnf in cnfs) / len(cnfs) < 0.9
    assert all(0 < len(clause) == len(set(map(abs, clause))) for cnf in cnfs for clause in cnf)


def test_most_disguised_formulas_are_not_horn_as_they_stand():
    cnfs = sample(inputs.tidy("disguised"))
    assert sum(map(horn.isHorn, cnfs)) < len(cnfs) / 3


def test_the_large_shapes_have_both_answers_and_derive_nearly_everything():
    cnfs = [case.args[0] for case in inputs.awkward(chain=500, width=500, hub=500, facts=500, seed=1)]
    assert [horn.hornSat(cnf) is None for cnf in cnfs] == [False, False, True, False, True]
    assert all(len(horn.hornSat([c for c in cnf if max(c) > 0])) >= 490 for cnf in cnfs)
