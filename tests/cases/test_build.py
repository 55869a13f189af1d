import pytest

from grader.cases.build import case_set, case_set_key
from grader.cases.model import size
from tests.support import statuses, task


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SATGRADE_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache" / "cases"


def test_cases_are_distinct_within_a_task_and_sorted_small_to_large(shared_toy):
    for pack in case_set(shared_toy.exercise()).tasks.values():
        families = [[case.args for case in check.cases] for check in pack.checks.values()]
        assert all(family == sorted(family, key=size) for family in families)
        assert len({args for family in families for args in family}) == sum(map(len, families)) > 100


def test_the_cases_depend_on_the_seed_and_not_on_constants_in_imported_code(toy, cache):
    toy.edit("inputs.py", "st.integers(-3, 3)", "st.integers(-9999, 9999)")
    first = case_set(toy.exercise()).digest
    toy.edit("inputs.py", "def lists", f"UNUSED = {list(range(1000, 9000, 37))}\n\n\ndef lists")
    assert case_set(toy.exercise()).digest == first
    assert case_set(toy.exercise().with_seed(8)).digest != first


def test_marks_weights_and_labels_change_without_a_new_draw(toy, monkeypatch):
    case_set(toy.exercise())
    for old, new in [
        ("marks: 4", "marks: 2"),
        ("weight: 5", "weight: 9"),
        ("Longer", "Long"),
        ("cap: 10", "cap: 7"),
    ]:
        toy.edit("spec.yaml", old, new)
    monkeypatch.setattr("grader.cases.draw.draw", None)
    result = toy.grade(toy.solution)
    assert (result.score, result.max, task(result, "tally").score) == (7, 7, 2)


@pytest.mark.parametrize(
    "edit",
    [
        ("spec.yaml", "cases: 100", "cases: 99"),
        ("spec.yaml", "length: 12", "length: 11"),
        ("spec.yaml", "[] -> []", "[1]"),
        ("checks.py", "is missing", "is absent"),
        ("oracles.py", "sorted(multimode", "sorted( multimode"),
        ("inputs.py", "-3, 3", "-3, 4"),
        ("mistakes.py", "[:1]", "[:2]"),
        ("reference/stats.py", "count >= other", "other <= count"),
    ],
)
def test_the_cache_key_covers_all_that_decides_a_verdict(toy, edit):
    before = case_set_key(toy.exercise())
    toy.edit(*edit)
    assert case_set_key(toy.exercise()) != before


def test_a_damaged_cache_is_drawn_again_and_the_folder_is_private(toy, cache):
    digest = case_set(toy.exercise()).digest
    assert cache.stat().st_mode & 0o077 == 0
    for file in cache.iterdir():
        file.write_bytes(file.read_bytes().replace(b"[[0", b"[[9"))
    assert case_set(toy.exercise()).digest == digest
    assert toy.grade(toy.solution).score == 10


def test_grading_works_where_the_cache_cannot_be_written(toy, monkeypatch):
    monkeypatch.setenv("SATGRADE_CACHE", str(toy.spec))
    assert toy.grade(toy.solution).score == 10


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (
            ("reference/stats.py", "counts = tally(numbers)", "counts = 1 / 0"),
            "The reference fails on modes([])",
        ),
        (("reference/stats.py", "count >= other", "count > other"), "The reference fails on"),
        (
            ("oracles.py", "sorted(multimode(numbers))", "1 / 0"),
            "The oracle of modes raised ZeroDivisionError",
        ),
    ],
)
def test_a_fault_of_the_course_leaves_the_task_ungraded_and_gives_no_total(toy, edit, cause):
    solution = toy.solution
    toy.edit(*edit)
    result = toy.grade(solution)
    assert statuses(result) == {"modes": "ungraded"}
    assert (result.score, task(result, "modes").score) == (None, None)
    assert cause in task(result, "modes").note
