"""The marks that `sat` gives. `make audit` tries every known answer; these are the promises beyond it."""

import doctest
import re

import pytest

from grader.grading.exercise import ExerciseGrader
from grader.spec.answers import known_answers, with_answers
from grader.spec.code import course_module
from tests.support import SAT, failure, sat_with, statuses, task

# Mistakes seen in real solutions, each with a small input that shows it.
SEEN = {
    "stops_after_double_negation": "!!!!a",
    "distributes_unconverted": "a | (b | (c & d))",
    "stops_at_and": "a & (b | (c & d))",
    "no_case_for_a_variable": "a",
    "merges_a_left_and": "(a & b) & c",
    "numbers_each_clause": "a & (b & c)",
    "removes_one_copy": "[[-1], [1, 1]]",
    "consumes_opposite_units": "[[1], [-1]]",
    "strips_the_true_literal": "[[1], [1, 2]]",
    "removes_the_unit_itself": "[[1], [-1, 2]]",
    "two_rounds": "[[1], [-1, 2], [-2, 3]]",
    "empty_is_unsatisfiable": "[]",
    "never_backtracks_below": "[[1, 2, 3]]",
    "keeps_units_of_failed_search": "[[1], [2, 3], [2, -3], [-2, 3], [-2, -3]]",
    "leaves_free_variables_out": "a | b",
    "unsorted_pairs": "!b | a",
    "free_variables_move_together": "a | (b & c)",
    "looks_up_a_negative_literal": "!a",
}


def known(marker, name):
    return next(answer for answer in known_answers(marker.exercise, "mistakes") if answer.name == name)


def test_the_reference_earns_25_on_at_least_4000_distinct_cases(sat):
    result = sat.mark({"sat.py": SAT})
    assert (result.score, result.max, statuses(result)) == (25, 25, {})
    cases = {
        (name, c.args)
        for name, t in sat.cases.tasks.items()
        for check in t.checks.values()
        for c in check.cases
    }
    assert len(cases) == sum(check.cases for each in result.tasks for check in each.checks) >= 4000
    assert "queensCNF(8)" in [case.shown for case in sat.cases.tasks["dp"].checks["queens"].cases]


def test_writing_a_unit_twice_does_not_propagate_it(sat):
    source = "def propUnits(cnf): return [clause + clause for clause in cnf], []"
    result = sat.mark(sat_with(source), only=["propUnits"])
    assert task(result, "propUnits").score < 0.5
    assert "is not propagated" in failure(result, "propUnits").reason


@pytest.mark.parametrize("name", SEEN)
def test_a_real_mistake_costs_its_own_task_alone_and_is_shown_small(sat, name):
    answer = known(sat, name)
    result = sat.mark(with_answers(sat.exercise, [answer]))
    assert [each.name for each in result.tasks if each.score < each.max] == [answer.task]
    check = failure(result, answer.task)
    assert len(re.findall(r"Var|Not|And|Or|\d+", check.call)) <= len(re.findall(r"[\w!&|]", SEEN[name]))
    assert check.hint == answer.label.hint


def test_the_real_mistakes_are_caught_on_another_seed(sat):
    """`make bench ARGS=seeds` tries twenty."""
    with ExerciseGrader(sat.exercise.with_seed(1), hints=False) as marker:
        assert marker.cases.digest != sat.cases.digest
        answers = [known(sat, name) for name in SEEN]
        assert not [a.name for a in answers if marker.passes(with_answers(sat.exercise, [a]), [a.task])]


def test_a_dp_that_is_wrong_only_on_the_empty_cnf_keeps_most_of_its_marks(sat):
    result = sat.mark(sat_with("good = dp\ndef dp(cnf): return good(cnf) if cnf else []"), only=["dp"])
    assert 0.7 * 4 <= task(result, "dp").score < 4


def test_an_allSat_that_relies_on_a_wrong_flatten_to_convert_keeps_its_marks(sat):
    source = SAT.replace("names, cnf = vars(f), toCNF(f)", "names, cnf = vars(f), f")
    source += "good = flatten\ndef flatten(f): return good(toCNF(f))[:3]\n"
    assert statuses(sat.mark({"sat.py": source}, feedback=False)) == {
        "flatten": "failed",
        "allSat": "inherited",
    }


def test_an_absent_vars_is_not_mistaken_for_the_builtin(sat):
    result = sat.mark(sat_with("del vars"), only=["vars", "idMap"])
    assert statuses(result) == {"vars": "missing", "idMap": "inherited"}


def test_the_given_module_reads_what_it_shows_and_its_examples_hold(sat):
    formula = course_module(sat.exercise, "formula")
    assert doctest.testmod(formula) == (0, 2)
    assert formula.readF(formula.showF(formula.cnf2)) == formula.cnf2
    with pytest.raises(ValueError, match="expected '\\)' but found the end"):
        formula.readF("!(a & b")
