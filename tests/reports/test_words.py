"""Every report of one made-up result, in which a task kept most of its marks."""

import html
import re
from fractions import Fraction

import pytest
from msgspec.structs import replace

from grader.classroom.gradebook.marks import Mark
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.store import StoredResult
from grader.classroom.pages.html import Feedback, feedback_page, overview_page
from grader.classroom.pages.overview import ExerciseSummary, outline_of
from grader.reports import gradescope
from grader.reports.columns import aligned
from grader.reports.terminal import render
from grader.reports.words import check_marks, standing
from grader.result import CheckResult, ExerciseResult, Result, TaskResult, from_json, to_json

WON = CheckResult(name="a", label="Examples", passed=True, cases=4, passed_cases=4, max=1, score=1)
SLIP = {"call": "modes([1])", "got": "[]", "reason": "1 is missing.", "public": True}
LOST = CheckResult(
    name="b", label="Long", passed=False, cases=1200, passed_cases=1100, max=5, score=4, **SLIP
)
TALLY = TaskResult(name="tally", status="passed", score=4, max=4, exact="4", checks=(WON,))
MODES = TaskResult(name="modes", status="failed", score=5, max=6, exact="5", checks=(WON, LOST))
STATS = ExerciseResult(name="stats", status="failed", score=9, max=10, exact="9", tasks=(TALLY, MODES))
ADA = Student("Ada", (), label="Ada")


def result_of(*tasks, public=False):
    return Result(student="Ada", isolation="none", exercises=(replace(STATS, tasks=tasks),), public=public)


def mark_of(score):
    return Mark("stats", "failed", Fraction(score), Fraction(10), str(score))


def words(text):
    return " ".join(text.split())


def text_of(page):
    return words(html.unescape(re.sub(r"<style>.*</style>|<[^>]*>", " ", page.decode(), flags=re.DOTALL)))


def test_the_terminal_shows_each_checks_cases_and_marks():
    out = words(render(result_of(TALLY, MODES)))
    assert "modes partial 1/2 1,104 of 1,204 5 6" in out and "modes: partial, 5 of 6 marks" in out
    assert "4 of 4 1 of 1 Examples 1,100 of 1,200 4 of 5 Long" in out and "failed" not in out


def test_only_a_task_that_kept_nothing_is_called_failed():
    assert standing(replace(MODES, score=0, exact="0")) == "failed"


def test_a_public_run_shows_cases_and_no_marks():
    out = words(render(result_of(TALLY, MODES, public=True)))
    assert "modes: failed 1 of 2 public checks" in out and "1,100 of 1,200 Long" in out
    assert "Marks" not in out and "5 of 6" not in out


def test_gradescope_shows_marks_only_in_the_tests_that_carry_them():
    _, public, passed, partial = gradescope.graded(STATS, None, "after_published")["tests"]
    assert "1,100 of 1,200 Long" in words(public["output"]) and "Marks" not in public["output"]
    assert "4 of 4 1 of 1 Examples" in words(passed["output"])
    assert "1,100 of 1,200 4 of 5 Long" in words(partial["output"])


def test_a_feedback_page_shows_each_checks_cases_and_marks():
    stored = StoredResult(student="Ada", isolation="none", exercises=(STATS,))
    text = text_of(feedback_page(Feedback(ADA, stored, [mark_of(9)])))
    assert "partial, 5 of 6 marks" in text and "Long 1,100 of 1,200 4 of 5" in text and "failed" not in text


@pytest.mark.parametrize(("score", "outcome"), [(10, "full marks"), (9, "partial"), (0, "no marks")])
def test_the_overview_calls_no_student_failed_and_sums_up_each_check(shared_toy, score, outcome):
    summary = ExerciseSummary(outline_of(shared_toy.exercise()))
    summary.add(ADA, STATS, mark_of(score))
    text = text_of(overview_page([summary], []))
    assert f"Ada {score} {outcome} 4 5" in text and "Long 0 of 1 91% 4 5" in text


def test_a_result_stored_without_counts_claims_none():
    checks = tuple(replace(check, score=None, passed_cases=None) for check in MODES.checks)
    assert "4 of 4 Examples not all 1,200 Long" in words(render(result_of(replace(MODES, checks=checks))))


def test_a_check_that_lost_marks_never_looks_whole():
    assert check_marks(replace(LOST, max=1 / 3, score=0.332)) == "0.32 of 0.33"


@pytest.mark.parametrize(
    ("note", "lack"),
    [("Not attempted.", "stub"), ("There is no function modes.", "absent"), ("Is it 'mode'?", None)],
)
def test_a_result_stored_with_only_a_note_reads_as_one_with_the_field(note, lack):
    task = TaskResult(name="modes", status="missing", score=0, max=6, exact="0", note=note, lack=lack)
    stored = re.sub(rb',\s*"lack": [^\s,]*', b"", to_json(result_of(task)))
    assert b"lack" not in stored and from_json(stored).exercises[0].tasks[0].lack == lack


def test_the_field_and_not_the_wording_says_that_a_task_is_absent():
    task = TaskResult(name="modes", status="missing", score=0, max=6, exact="0", note="Gone.", lack="absent")
    assert "The file does not define modes." in render(result_of(task))


def test_colour_takes_no_room_in_a_table():
    assert aligned("<>", ["Task", "N"], [["\x1b[31mab\x1b[0m", "10"]]).split("\n") == [
        "Task   N",
        "----  --",
        "\x1b[31mab\x1b[0m    10",
    ]
