import json
import re

import pytest

from grader.authoring.audit import trials
from grader.classroom.jobs.store import StoredResult
from grader.classroom.pages.html import Feedback, feedback_page
from grader.errors import SpecError
from grader.reports import gradescope
from grader.reports.terminal import describe_task, render
from tests.reports.test_words import ADA, mark_of, text_of, words
from tests.support import Toy, task

RACE = "      race: {label: A race, weight: 10, benchmark: true, seconds: 0.3, every: races}\n"
RACES = """
from grader.kit import Named
def races():
    return [Named(([n] * 20,), f"twenty({n})") for n in range(4)]
"""
HEAD = "import time\ngood = modes\ndef spin(s):\n    end = time.process_time() + s\n"
HEAD += "    while time.process_time() < end: pass\n"


def racing(body):
    return f"{HEAD}def modes(n):\n    if len(n) == 20:\n        {body}\n    return good(n)\n"


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """Its reference never finishes the last case."""
    toy = Toy.create(tmp_path_factory.mktemp("course"))
    toy.spec.write_text(toy.spec.read_text() + RACE)
    toy.edit("inputs.py", "def lists", f"{RACES}def lists")
    toy.plain = toy.solution
    toy.edit("reference/stats.py", "    counts = ", "    while numbers == [3] * 20: pass\n    counts = ")
    return toy


def race(result):
    return task(result, "modes").checks[-1]


@pytest.mark.parametrize(
    ("body", "solved"),
    [
        ("pass", [0, 1, 2, 3]),
        ("spin(9 * (n[0] < 3))", [3]),
        ("1 / n[0]", [1, 2, 3]),
        ("bytes(n[0] << 40)", [0]),
    ],
)
def test_each_case_solved_earns_its_share(course, body, solved):
    check = race(course.grade(course.plain + racing(body)))
    assert [each.case for each in check.solved] == [f"twenty({n})" for n in solved]
    assert check.score == 3 * len(solved) / 4


def test_a_wrong_answer_loses_the_check_and_is_the_one_shown(course):
    body = "return [9] if n[0] == 2 else spin(9 * (n[0] < 1)) or good(n)"
    check = race(course.grade(course.plain + racing(body)))
    assert (check.score, check.solved, check.call) == (0, (), "modes(twenty(2))")


def test_every_report_lists_each_case_with_its_time_and_the_limit(course):
    result = course.grade(course.plain + racing("spin([0.1, 9, 0, 0][n[0]]); 1 / (n[0] - 2)"))
    stored = StoredResult(student="Ada", isolation="none", exercises=(result,))
    page = text_of(feedback_page(Feedback(ADA, stored, [mark_of(9)])))
    *public, _, hidden = [test["output"] for test in gradescope.graded(result, None, "hidden")["tests"]]
    rows = (
        r"twenty\(0\) solved 0\.[12]\d s 0\.3 s twenty\(1\) out of time over 0\.3 s 0\.3 s "
        r"twenty\(2\) no answer 0\.\d\d s 0\.3 s twenty\(3\) solved 0\.\d\d s 0\.3 s"
    )
    for report in (render(stored), page, hidden):
        assert re.search(rows, words(report))
    assert "twenty" not in "".join(public)


def test_a_check_that_runs_out_of_time_shows_its_own_case_and_not_the_benchmarks(toy):
    large = "      big: {label: Big, large: true, partial: 0, seconds: 0.2, every: bigs}\n"
    toy.spec.write_text(toy.spec.read_text() + large + RACE)
    bigs = "def bigs(): return [Named(([7] * 99,), 'sevens(99)')]\n"
    toy.edit("inputs.py", "def lists", f"{RACES.replace('20', '50')}{bigs}def lists")
    slow = (
        '@mistake("modes", "Count once.", symptom="time")\ndef slow(numbers): return stats.modes(numbers)\n\n'
    )
    toy.edit("mistakes.py", "@mistake(", f"{slow}@mistake(")
    result = toy.changed(
        f"{HEAD}def modes(n):\n    spin(9 * (n in ([1] * 50, [7] * 99)))\n    return good(n)"
    )
    big, benchmark = task(result, "modes").checks[-2:]
    assert (big.call, big.shrunk, big.hint) == ("modes(sevens(99))", False, "Count once.")
    assert (benchmark.call, benchmark.hint) == ("modes(twenty(1))", None)
    assert re.findall(r"Check: +(.*)", describe_task(task(result, "modes"))) == ["Big", "A race"]


def test_gradescope_gets_a_leaderboard_of_the_cases_and_their_time(course):
    result = course.grade(course.plain + racing("spin(0.1 * (n[0] == 1))"))
    assert [each.seconds >= 0.09 for each in race(result).solved] == [False, True, False, False]
    solved, seconds = json.loads(json.dumps(gradescope.graded(result, None, "visible")))["leaderboard"]
    assert (solved["value"], seconds["order"]) == (4, "asc") and seconds["value"] >= 0.09


def test_the_overview_ranks_the_class_and_plots_it(course, cli, tmp_path):
    (tmp_path / "in").mkdir()
    for name, body in {"ada": "spin(0.05 / n[0])", "<b>bo": "pass", "cy": "return []"}.items():
        (tmp_path / f"in/{name}.py").write_text(course.plain + racing(body))
    assert cli("class", tmp_path / "in", "--out", tmp_path / "out", "--course", course.root).status == 0
    page = (
        (tmp_path / "out/index.html").read_text().partition("Benchmark of modes")[2].partition("</table>")[0]
    )
    assert page.count("<polyline") == 2 and "<b>" not in page
    assert page.index("4 of 4") < page.index("3 of 4") < page.index("0 of 4")


def test_the_reference_need_not_solve_every_case(course):
    assert trials.benchmarks(course.exercise()) == ("the reference solves 3 of 4", [])


def test_a_benchmark_takes_no_time_factor(toy):
    toy.spec.write_text(toy.spec.read_text() + RACE.replace("seconds", "time_factor: 3, seconds"))
    with pytest.raises(SpecError, match="flat limit"):
        toy.exercise()
