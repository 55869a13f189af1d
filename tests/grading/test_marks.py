from fractions import Fraction

import pytest

from grader.grading.marks import share
from grader.result import Result, from_json, rounded, to_json
from tests.support import failure, task

WRONG_TALLY = "def tally(numbers): return [(n, 1) for n in set(numbers)]\n"


def test_one_mark_over_three_checks_adds_up_exactly(toy):
    toy.edit("spec.yaml", "marks: 6", "marks: 1")
    toy.edit("spec.yaml", "partial: 0.9\n", "")
    for weight in ("weight: 4", "weight: 5"):
        toy.edit("spec.yaml", weight, "weight: 1", count=2)
    assert toy.grade(toy.solution).exact == "5"
    result = toy.changed("good = modes\ndef modes(n): return good(n) or [0]")
    assert (result.exact, result.shown, task(result, "modes").shown) == ("14/3", "4.67", "0.67")


@pytest.mark.parametrize(
    ("marks", "most", "shown"),
    [
        ("1/3", 1, "0.33"),
        ("1/8", 1, "0.13"),
        ("24999/1000", 25, "24.99"),
        ("25", 25, "25"),
        ("0", 0, "0"),
        ("10", 20, "10"),
    ],
)
def test_marks_are_rounded_half_up_but_never_up_to_full(marks, most, shown):
    assert rounded(Fraction(marks), Fraction(most)) == shown


def test_an_exception_that_the_spec_expects_is_an_answer(toy):
    toy.edit("spec.yaml", "marks: 6", "marks: 6\n    raises: [ValueError]")
    toy.edit("spec.yaml", "[2, 3]\n          [] -> []", "[2, 3]\n          [] -> ValueError")
    toy.edit("checks.py", "import contract", "import Raised, contract")
    toy.edit("checks.py", "answer: list[int],", "answer: list[int] | Raised,")
    toy.edit(
        "checks.py",
        "require(sorted(answer) == expected",
        "require(isinstance(answer, Raised) == (not numbers)",
    )
    plain = toy.solution
    toy.edit("reference/stats.py", "    counts = ", "    max(numbers)\n    counts = ")
    assert toy.grade(toy.solution).score == 10
    assert failure(toy.grade(plain), "modes").call == "modes([])"
    assert (
        failure(toy.grade(toy.solution.replace("max(numbers)", "numbers[0]")), "modes").got
        == "raised IndexError"
    )


def test_an_allowed_package_can_be_imported_and_no_other(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nimports: [pysat.solvers]")
    result = toy.changed("from pysat.solvers import Minisat22\nassert Minisat22([[1]]).solve()\nimport yaml")
    [note] = result.notes
    assert "imports yaml, which is not allowed" in note and "the standard library, pysat and" in note


def test_a_result_reads_back_as_it_was_written(shared_toy):
    result = Result(student="o'neil+zoë", isolation="process", exercises=(shared_toy.changed(WRONG_TALLY),))
    assert from_json(to_json(result)) == result


@pytest.mark.parametrize(
    ("passed", "lazy", "earns"),
    [
        (100, 20, "1"),
        (100, 100, "1"),
        (99, 0, "0.891"),
        (60, 20, "0.45"),
        (20, 20, "0"),
        (5, 20, "0"),
        (99, 100, "0"),
    ],
)
def test_a_check_is_paid_for_what_it_does_beyond_a_lazy_answer(passed, lazy, earns):
    assert share(passed, 100, lazy, Fraction("0.9")) == Fraction(earns)


SLIP = "good = modes\ndef modes(n): return good(n) if len(n) != 3 or len(set(n)) > 1 else []"


def test_each_check_says_how_many_cases_passed_and_what_it_earned(shared_toy):
    modes = task(shared_toy.changed(SLIP), "modes")
    assert [(check.cases - check.passed_cases, check.passed) for check in modes.checks[:2]] == [
        (0, True),
        (3, False),
    ]
    assert sum(check.score for check in modes.checks) == pytest.approx(modes.score)


@pytest.mark.parametrize(
    "edit", [("partial: 0.9\n", ""), ("every: short_lists", "partial: 0, every: short_lists")]
)
def test_without_partial_a_check_is_all_or_nothing(toy, edit):
    toy.edit("spec.yaml", *edit, count=2)
    small = task(toy.changed(SLIP), "modes").checks[1]
    assert (small.passed_cases, small.score) == (36, 0)


def test_a_spec_can_name_a_lazy_answer_of_its_own(toy):
    source = "def modes(n): return sorted(set(n))"
    assert task(toy.changed(source), "modes").score > 0
    toy.edit("variants.py", "import variant", f"import lazy, variant\n@lazy('modes')\n{source}")
    assert task(toy.changed(source), "modes").score == 0


def test_a_contract_that_raises_where_no_mark_depends_on_it_leaves_the_mark(toy):
    toy.edit("spec.yaml", "partial: 0.9\n", "")
    toy.edit(
        "checks.py", "    require(sorted(answer)", "    assert answer != [77]\n    require(sorted(answer)"
    )
    toy.edit("mistakes.py", "[:1]", "[:1] if numbers != [2, 2, 2] else [77]")
    result = toy.changed(
        "good = modes\ndef modes(n): return {(0,): [], (2, 2, 2): [77]}.get(tuple(n), good(n))"
    )
    assert (task(result, "modes").status, task(result, "modes").checks[1].score) == ("failed", 0)
