"""What is shown for a task that has more than one thing wrong with it."""

import pytest

from grader.classroom.intake.roster import Student
from grader.classroom.jobs.store import StoredResult
from grader.classroom.pages.html import Feedback, feedback_page
from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.reports.gradescope import graded
from grader.reports.terminal import describe_task
from grader.reports.words import failures_by_call
from tests.bench.feedback_trial import SAT
from tests.reports.test_words import mark_of, text_of
from tests.support import task

# The first is a known mistake, and the second is not.
LEFT_AND = (
    "        return clauses_of(f.left, ids) +",
    "        if isinstance(f.left, And):\n            ids()\n        return clauses_of(f.left, ids) +",
)
NAME_LEFT_OUT = ("[-lookUp(f.arg.name, ids)]", "[-lookUp(f.arg, ids)]")
UNSORTED = "The pairs of a row are not put in the order of their names."
TWO_LINES = """
good = modes
def modes(n):
    if len(n) == 3 and len(set(n)) == 1:
        return n + 1
    if len(n) == 3 and len(set(n)) == 3:
        return n + 1
    return good(n)
"""
FORGETS_A_CONFLICT = """
good = dp
def dp(cnf):
    seen = [False] * (len(cnf) + 1)
    for clause in cnf:
        for literal in clause:
            seen[abs(literal)] = True
    if len(cnf) > 3 and [] not in cnf and not good(cnf):
        return [[1]]
    return good(cnf)
"""


@pytest.fixture(scope="module")
def mark(shared_toy):
    with ExerciseGrader(Course(shared_toy.root).exercise("stats")) as grader:
        yield lambda source: grader.mark({"stats.py": shared_toy.solution + source})


def edited(*edits):
    source = SAT
    for old, new in edits:
        assert source.count(old) == 1
        source = source.replace(old, new)
    return source


def marked(sat, name, source):
    return task(sat.mark({"sat.py": source}, trust=sat.spec.tasks.keys() - {name}), name)


def shown(result):
    """Each failure that a report gives for the task, in order."""
    return [group[0] for group in failures_by_call(result)]


def visible(result):
    tests = graded(result, None, "hidden")["tests"]
    return "\n".join(test["output"] for test in tests if test["visibility"] == "visible")


def test_type_errors_from_two_lines_stay_two_and_a_hint_stays_with_its_own(sat):
    unknown, known = shown(marked(sat, "flatten", edited(LEFT_AND, NAME_LEFT_OUT)))
    assert (unknown.call, unknown.got, unknown.hint) == ("flatten(Not(Var('a')))", "raised TypeError", None)
    assert known.call.startswith("flatten(And(And(") and known.got == "raised TypeError"
    assert "And is taken to nest to the right" in known.hint


def test_one_check_shows_two_lines_that_raise_the_same_message_in_every_report(mark):
    result = mark(TWO_LINES)
    stored = StoredResult(student="Ada", isolation="none", exercises=(result,))
    page = text_of(feedback_page(Feedback(Student("Ada", ()), stored, [mark_of(9)])))
    for report in (describe_task(task(result, "modes")), page, visible(result)):
        assert "modes([0, 0, 0])" in report and "modes([0, 1, 2])" in report


def test_two_lines_that_trip_over_a_none_from_one_helper_stay_two(mark):
    source = "def nothing(): pass" + TWO_LINES.replace("return n + 1", "return nothing() + 1")
    calls = [each.call for each in shown(task(mark(source), "modes"))]
    assert calls == ["modes([0, 0, 0])", "modes([0, 1, 2])"]


def test_one_line_that_raises_many_messages_is_shown_once(mark):
    [only] = shown(task(mark("def modes(n): return n and {}[sum(n)]"), "modes"))
    assert (only.call, only.got) == ("modes([0])", "raised KeyError")


def test_a_further_failure_is_text_on_the_page_and_in_the_terminal(mark):
    result = mark(TWO_LINES.replace("return n + 1", "raise TypeError('<b>\\x1b[2J')"))
    stored = StoredResult(student="Ada", isolation="none", exercises=(result,))
    page = feedback_page(Feedback(Student("Ada", ()), stored, [mark_of(9)])).decode()
    assert any(check.others for check in task(result, "modes").checks)
    assert page.count("TypeError: &lt;b&gt;") == 2 and "<b>" not in page
    assert "\x1b" not in page + describe_task(task(result, "modes"))


def test_a_bug_that_only_a_hidden_check_meets_is_not_in_the_visible_tests(mark):
    result = mark(TWO_LINES.replace("len(n) == 3 and len(set(n)) == 3", "len(n) > 6"))
    assert [each.call.count(",") for each in shown(task(result, "modes"))] == [2, 6]
    assert visible(result).count("Call:") == 1 and "modes([0, 0, 0])" in visible(result)


def test_a_wrong_answer_is_shown_before_a_crash_on_a_smaller_input(sat):
    wrong, crash = shown(marked(sat, "dp", SAT + FORGETS_A_CONFLICT))
    assert wrong.got == "[[1]]" and "false" in wrong.reason
    assert (crash.call, crash.got) == ("dp([[2]])", "raised IndexError")


def test_a_check_with_one_wrong_answer_among_crashes_has_that_as_its_call(mark):
    result = mark("def modes(n): return [7] if n == [2, 2, 1] else n + 1")
    small = task(result, "modes").checks[1]
    assert (small.call, small.got) == ("modes([2, 2, 1])", "[7]")
    assert visible(result).index("Got:    [7]") < visible(result).index("Got:    raised TypeError")


@pytest.mark.parametrize("row", ["row", "sorted(row, key=lambda pair: pair[1])", "sorted(row)[::-1]"])
def test_pairs_in_any_wrong_order_get_the_hint(sat, row):
    [only] = shown(marked(sat, "allSat", edited(("return [sorted(row)]", f"return [{row}]"))))
    assert "not sorted by name" in only.reason and only.hint == UNSORTED


def test_two_known_mistakes_each_get_their_hint(sat):
    source = edited(("return [sorted(row)]", "return [row]"), ("return low + high", "return low"))
    unsorted, missing = shown(marked(sat, "allSat", source))
    assert "not sorted by name" in unsorted.reason and unsorted.hint == UNSORTED
    assert "is missing" in missing.reason and "given one value" in missing.hint
