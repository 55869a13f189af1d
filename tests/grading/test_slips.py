"""Rule 4: a task that one small edit puts right. In the toy, `tally` is worth 4 and `modes` 6."""

import json
import textwrap

import pytest

from grader.grading.exercise import ExerciseGrader
from grader.reports.gradescope import graded
from grader.spec.answers import known_answers
from grader.spec.sheet import current_sheet
from grader.submission.read import Submission
from tests.bench.students import submission
from tests.classroom.kit import outcome_in, write
from tests.support import SAT, Toy, statuses, task

RIGHT = """\
def count_of(number, numbers):
    count = 0
    for each in numbers:
        if each == number:
            count += 1
    return count

def tally(numbers):
    pairs = []
    for number in set(numbers):
        pairs.append((number, count_of(number, numbers)))
    return pairs

def modes(numbers):
    if numbers == []:
        return []
    most = max(count_of(number, numbers) for number in numbers)
    found = []
    place = 0
    while place < len(numbers):
        number = numbers[place]
        if count_of(number, numbers) == most and number not in found:
            found = found + [number]
        place += 1
    return found
"""


def written(*changes):
    source = RIGHT
    for right, wrong in changes:
        assert source.count(right) == 1
        source = source.replace(right, wrong)
    return source


def marks(result):
    return {each.name: (each.score, each.slip) for each in result.tasks}


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """Its checks are all or nothing, so that a loop costs one short limit in each."""
    toy = Toy.create(tmp_path_factory.mktemp("course"), partial=False, slip=True)
    toy.edit("spec.yaml", "seconds: 0.5", "seconds: 0.2")
    return toy


@pytest.fixture(scope="module")
def grade(course):
    with ExerciseGrader(course.exercise()) as grader:
        yield lambda source, **others: grader.mark({"stats.py": source}, feedback=False, **others)


@pytest.mark.parametrize(
    ("right", "wrong", "line"),
    [
        ("== most", "!= most", 22),
        ("place < len", "place <= len", 20),
        ("    return found", "    return numbers", 25),
        ("    return found", "    return fuond", 25),
        ("    return found", "    print(found)", 25),
        ("    return found", "        return found", 25),
        ("    return found\n", "", 24),
        ("found + [number]", "found + number", 23),
        ("found = found + [number]", "found = found.append(number)", 23),
        ("place = 0", "place = 1", 19),
        ("        place += 1\n", "", 23),
        ("    found = []\n", "", 15),
        ("count_of(number, numbers) == most", "count_of(number) == most", 22),
        ("count_of(number, numbers) == most", "count_of(numbers, number) == most", 22),
    ],
)
def test_a_slip_keeps_its_share_and_gets_its_line(grade, right, wrong, line):
    result = grade(written((right, wrong)))
    assert marks(result) == {"tally": (4, None), "modes": (4.5, f"stats.py:{line}")}
    assert statuses(result) == {"modes": "failed"}


BY_CASES = """\
def is_mode(number, numbers):
    if numbers.count(number) == max(map(numbers.count, numbers)):
        {}
    else:
        {}

def modes(numbers):
    return [number for number in set(numbers) if is_mode(number, numbers)]
"""
RUNS = """\
def modes(numbers):
    runs = []
    ordered = sorted(numbers)
    start = 0
    while start < len(ordered):
        end = start
        while {}ordered[end] == ordered[start]:
            end += 1
        runs.append((ordered[start], ordered.count(ordered[start])))
        start = end
    runs.sort(key=lambda run: run[1]{})
    return [run[0] for run in runs if {}]
"""
SAME_COUNT = "run[1] == next(iter(runs))[1]"
KEEPING = """\
{}
    for number in numbers:
        if numbers.count(number) == max(map(numbers.count, numbers)) and number not in found:
            found.append(number)
    return found
"""
BRANCHES = """\
def modes(numbers):
    if len(numbers) < 2:
        return {0}
    else:
        return [n for n in set({0}) if {0}.count(n) == max(map({0}.count, {0}))]
"""
COPIED = """\
def modes(numbers):
    counts = [numbers.count(number) for number in numbers]
    odd = [n for n in set(numbers) if n % 2 and numbers.count(n) < max(counts)]
    even = [n for n in set(numbers) if n % 2 == 0 and numbers.count(n) < max(counts)]
    return odd + even
"""
LAST_RUN = """\
def modes(numbers):
    counts = {}
    run = []
    for number in sorted(numbers):
        if run and run[0] != number:
            counts[len(run)] = counts.get(len(run), []) + run[:1]
            run = []
        run.append(number)
    return counts[max(counts)]
"""


@pytest.mark.parametrize(
    ("source", "line"),
    [
        pytest.param(BRANCHES.format("nubmers"), 3, id="misspelt in each branch"),
        pytest.param(BRANCHES.format("sample") + "sample = [7, 7]\n", 3, id="the sample for the argument"),
        pytest.param(BRANCHES.format("numbers").replace("return ", ""), 3, id="no return in any branch"),
        pytest.param(BY_CASES.format("return true", "return false"), 3, id="true and false"),
        pytest.param(RUNS.format("", ", reverse=True", SAME_COUNT), 7, id="no bound"),
        pytest.param(RUNS.format("end < len(ordered) and ", "", SAME_COUNT), 11, id="sorted the wrong way"),
        pytest.param(
            RUNS.format("end < len(ordered) and ", ", reverse=True", "run == runs[0]"), 12, id="wholes"
        ),
        pytest.param(
            RUNS.format("end >= len(ordered) or ", ", reverse=True", SAME_COUNT), 7, id="half negated"
        ),
        pytest.param(COPIED, 3, id="copied"),
        pytest.param(LAST_RUN, 8, id="the last run"),
        pytest.param(KEEPING.format("def modes(numbers, found=[]):"), 1, id="a default that is kept"),
        pytest.param(KEEPING.format("found = []\ndef modes(numbers):"), 3, id="a global that is kept"),
    ],
)
def test_a_beginners_slip_is_found(course, grade, source, line):
    result = grade(source + course.solution.partition("def modes")[0], only=["modes"])
    assert task(result, "modes").slip == f"stats.py:{line}"


def test_the_student_is_told_the_line_and_never_the_edit(course):
    modes = task(course.grade(written(("== most", "!= most"))), "modes")
    assert modes.note == "One small change at stats.py:22 makes this pass, so it keeps 4.5 of its 6 marks."
    for check in modes.checks:
        assert check.where == ("stats.py:22",) and "!= most" in check.where_code[0]
    assert "== most" not in repr(modes)


def test_a_check_at_home_gives_the_line_and_no_marks(course, cli, tmp_path):
    (tmp_path / "stats.py").write_text(written(("each == number", "each != number")))
    run = cli("check", tmp_path, "--course", course.root)
    assert run.status == 1 and "One small change at stats.py:4 makes this pass these checks." in run.out
    assert "modes: inherited" in run.out and "keeps" not in run.out


def test_a_notebook_is_told_its_cell(course):
    cells = [{"cell_type": "code", "source": each} for each in written(("== most", "!= most")).split("\n\n")]
    files = {"stats.ipynb": json.dumps({"nbformat": 4, "cells": cells}).encode()}
    note = task(course.grade_from(Submission("someone", files)), "modes").note
    assert note.startswith("One small change at stats.ipynb, cell 3, line 9 makes this pass")


def test_gradescope_gives_the_line_with_the_hidden_checks_and_not_before(course):
    report = graded(course.grade(written(("== most", "!= most"))), None, "after_published")
    shown = {test["visibility"] for test in report["tests"] if "stats.py:22" in test["output"]}
    assert report["score"] == 8.5 and shown == {"after_published"}


def test_a_class_gets_the_same_marks_with_one_job_or_two_and_its_pages_say_why(course, cli, tmp_path):
    slips = {"ada": ("== most", "!= most"), "bo": ("each == number", "each != number")}
    download = write(tmp_path / "class", {f"{name}/stats.py": written(slip) for name, slip in slips.items()})
    for jobs in "12":
        cli("class", download, "--course", course.root, "--out", tmp_path / jobs, "--jobs", jobs)
    assert outcome_in(tmp_path / "1") == outcome_in(tmp_path / "2")
    assert "ada,stats,8.5,10" in (tmp_path / "1/marks.csv").read_text()
    pages = "".join(page.read_text() for page in (tmp_path / "1").rglob("*.html"))
    assert "stats.py:22 makes this pass, so it keeps 4.5" in pages and "counts against tally" in pages


def test_the_sheet_states_the_rule(course, brisk_toy):
    assert "keeps at least 75% of its marks" in current_sheet(course.exercise())
    assert "small edit" not in current_sheet(brisk_toy.exercise())


def test_a_spec_without_the_key_marks_as_before(brisk_toy):
    assert marks(brisk_toy.grade(written(("    return found", "    return fuond"))))["modes"] == (0, None)


def test_two_slips_in_one_task_are_not_found(grade):
    assert marks(grade(written(("== most", "!= most"), ("place = 0", "place = 1"))))["modes"] == (0, None)


def test_no_line_is_guessed_where_no_edit_was_found(course, brisk_toy):
    source = f"{RIGHT}def modes(numbers):\n    return sorted(numbers)[:1]\n"
    assert not any(check.where for check in task(course.grade(source), "modes").checks)
    assert any(check.where for check in task(brisk_toy.grade(source), "modes").checks)


def test_a_slip_in_a_shared_helper_is_charged_to_the_first_task(grade):
    source = written(("each == number", "each != number"))
    result = grade(source)
    assert marks(result) == {"tally": (3, "stats.py:4"), "modes": (6, None)}
    assert statuses(result) == {"tally": "failed", "modes": "inherited"}
    assert "stats.py:4" in task(result, "modes").note and "tally" in task(result, "modes").note
    assert marks(grade(source, only=["modes"])) == {"modes": (6, None)}


def test_a_task_with_the_shared_slip_and_one_of_its_own_pays_for_its_own(grade):
    result = grade(written(("each == number", "each != number"), ("    return found", "    return fuond")))
    assert marks(result) == {"tally": (3, "stats.py:4"), "modes": (4.5, "stats.py:25")}


def test_so_does_a_task_that_comes_before_the_one_that_shows_the_shared_slip(grade):
    result = grade(written(("each == number", "each != number"), ("    return pairs", "    return piars")))
    assert marks(result) == {"tally": (3, "stats.py:12"), "modes": (4.5, "stats.py:4")}


def test_a_slip_is_found_in_a_task_whose_callee_is_not_written(course, grade):
    source = course.solution.replace("count >= other", "count > other") + "def tally(numbers): pass\n"
    assert marks(grade(source))["modes"] == (4.5, "stats.py:12")


def test_a_slip_is_found_in_a_module_of_the_students_own(course):
    helper, rest = written(("each == number", "each != number")).split("\n\n", 1)
    result = course.grade(f"from counting import count_of\n{rest}", counting=helper)
    assert marks(result) == {"tally": (3, "counting.py:4"), "modes": (6, None)}


@pytest.mark.parametrize(
    "body",
    [
        "return numbers",
        "return []",
        "print(numbers)",
        "copy = list(numbers)\n    return copy",
        "if numbers == [1, 2, 2, 3, 3]:\n        return [2, 3]",
        "return tally(numbers)",
    ],
)
def test_no_edit_does_the_work(grade, body):
    source = f"from statistics import multimode\n{RIGHT}def modes(numbers):\n    {body}\n"
    assert task(grade(source), "modes").slip is None


def test_an_edit_may_not_bring_in_what_is_forbidden(tmp_path):
    toy = Toy.create(tmp_path / "course", partial=False, slip=True)
    source = toy.solution.replace("all(", "any(")
    assert marks(toy.grade(source))["modes"] == (4.5, "stats.py:12")
    toy.edit("spec.yaml", "marks: 6", "marks: 6\n    forbid: [all]")
    assert marks(toy.grade(source))["modes"] == (0, None)


def test_a_task_that_earns_more_by_its_checks_keeps_that_and_still_gets_the_line(tmp_path):
    toy = Toy.create(tmp_path / "course", slip=True)
    modes = task(toy.grade(written(("    if numbers == []:\n        return []\n", ""))), "modes")
    assert 4.5 < modes.score < 6 and modes.note == "One small change at stats.py:15 makes this pass."


def test_with_a_benchmark_the_share_is_of_what_the_edited_code_earns(tmp_path):
    toy = Toy.create(tmp_path / "course", partial=False, slip=True)
    race = "      race: {examples: ['[5]', '[6]'], weight: 10, benchmark: true, seconds: 0.2}\n"
    toy.spec.write_text(toy.spec.read_text() + race)
    slow = "    if 5 in numbers: any(iter(int, 1))\n    return found"
    assert marks(toy.grade(written(("    return found", slow))))["modes"] == (4.5, None)
    slip = written(("    return found", slow.replace("found", "fuond")))
    assert marks(toy.grade(slip))["modes"] == (0.75 * 4.5, "stats.py:26")


def test_a_slip_is_found_in_a_file_of_two_thousand_lines(grade):
    spare = "".join(f"def spare{n}(a, b):\n    c = a + b\n    return c * {n}\n\n" for n in range(500))
    assert marks(grade(written(("== most", "!= most")) + spare))["modes"] == (4.5, "stats.py:22")


def test_a_search_that_passes_its_budget_leaves_the_marks_of_the_checks(grade):
    padding = textwrap.indent("".join(f"spare = place + {n}\n" for n in range(1000)), "    ")
    source = written(("    return found", f"{padding}    return found[1:] + [77]"))
    assert marks(grade(source))["modes"] == (0, None)


def test_a_function_too_deep_to_edit_keeps_the_marks_of_its_checks(grade):
    source = written(("    return found", "    return [77" + " + place" * 900 + "]"))
    assert marks(grade(source)) == {"tally": (4, None), "modes": (0, None)}


def test_work_that_lacks_an_idea_is_not_paid_as_a_slip(shipped_sat):
    [mistake] = [
        each for each in known_answers(shipped_sat.exercise) if each.name == "leaves_free_variables_out"
    ]
    [all_sat] = shipped_sat.mark(
        submission(shipped_sat.exercise, [mistake]), only=["allSat"], feedback=False
    ).tasks
    assert all_sat.slip is None and all_sat.score < 0.6 * all_sat.max


def test_a_forgotten_call_of_the_students_own_function_is_a_slip(shipped_sat):
    source = SAT.replace("Or(toNNF(Not(a)), ", "Or(Not(a), ")
    line = next(number for number, text in enumerate(source.split("\n"), 1) if "Or(Not(a), " in text)
    assert marks(shipped_sat.mark({"sat.py": source}, only=["toNNF"], feedback=False)) == {
        "toNNF": (3, f"sat.py:{line}")
    }
