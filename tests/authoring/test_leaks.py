import pytest

from grader.authoring.audit.leaks import leaks
from grader.authoring.new import lay_out
from grader.grading.exercise import ExerciseGrader
from tests.support import Toy

HARMLESS = """
def spin(numbers):
    while True:
        pass
def leave(numbers):
    raise SystemExit
def same(numbers):
    return numbers
"""
COUNTS = """
def _counts(numbers, start=0):
    yield from {each: numbers.count(each) for each in numbers}.items()
"""
SELF_CONTAINED = """
@contract()
def modes(numbers: list[int], *, answer: list[int]) -> None:
    most = max(map(numbers.count, numbers), default=0)
    require(all(x in answer for x in numbers if numbers.count(x) == most), "One is missing.")
    require(len(answer) == len({x for x in numbers if numbers.count(x) == most}), "There are too many.")
"""


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    toy = Toy.create(tmp_path_factory.mktemp("leaks"))
    lay_out(toy.root, "other")
    return toy


def found(toy, task):
    with ExerciseGrader(toy.exercise(), hints=False) as marker:
        return list(leaks(marker, task))


def test_functions_that_solve_nothing_are_no_leak(course):
    (course.root / "exercises/other/lab.py").write_text(HARMLESS)
    assert found(course, "tally") == found(course, "modes") == []


def test_a_function_in_another_exercises_folder_is_found_past_one_that_hangs(course):
    (course.root / "exercises/other/lab.py").write_text(HARMLESS + COUNTS)
    [leak] = found(course, "tally")
    assert "lab._counts is in the handout" in leak and "earns 4 of 4 in tally" in leak


def test_a_contract_that_leads_to_the_answer_is_found(toy):
    checks = toy.root / "specs/stats/checks.py"
    checks.write_text(checks.read_text() + SELF_CONTAINED)
    [leak] = found(toy, "modes")
    assert "checks.modes" in leak and "asked which answer it accepts" in leak
