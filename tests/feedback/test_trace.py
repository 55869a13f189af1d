import json

import pytest

from grader.course import Course
from grader.export.course import public_course
from grader.files import write_whole
from grader.grading.exercise import ExerciseGrader
from grader.reports.gradescope import graded
from grader.reports.terminal import describe_task
from grader.reports.words import failures_by_call
from tests.support import failure, sat_with, task

MUTATES = """
def drain(items, *more, keep=0):
    items.pop()
    return None
def modes(numbers):
    if len(numbers) > 1:
        drain(numbers, object(), keep=1)
    counts = tally(numbers)
    return [n for n, c in counts if c == max(c for _, c in counts)]
"""
WRONG_TALLY = "def tally(numbers): return [(n, 1) for n in sorted(set(numbers))]\n"
BAD_KEY = """
def count_of(counts, number):
    return dict(counts)[number]
def modes(numbers):
    counts = tally(numbers)
    return [n for n, c in counts if all(c >= count_of(counts, abs(m)) for m in numbers)]
"""
KEEPS_THE_CONNECTIVE = """
def toNNF(f, negated=False):
    if isinstance(f, Not):
        return toNNF(f.arg, not negated)
    if isinstance(f, Var):
        if negated:
            return Not(f)
        return f
    return type(f)(toNNF(f.left, negated), toNNF(f.right, negated))
"""


@pytest.fixture(scope="module")
def mark(shared_toy):
    with ExerciseGrader(Course(shared_toy.root).exercise("stats")) as grader:
        yield lambda source, **options: grader.mark({"stats.py": shared_toy.solution + source}, **options)


def test_a_trace_shows_arguments_as_they_were_when_the_call_was_made(mark):
    assert failure(mark(MUTATES), "modes").trace == (
        "modes([0, 1]) -> [0]",
        "  drain([0, 1], <object>, keep=1) -> None",
        "  tally([0]) -> [(0, 1)]",
    )


def test_it_is_the_same_without_fork(mark, monkeypatch):
    forked = failure(mark(MUTATES), "modes")
    monkeypatch.setenv("SATGRADE_WITHOUT", "fork")
    assert failure(mark(MUTATES), "modes") == forked


def test_an_exception_shows_the_callers_line_too(mark):
    check = failures_by_call(task(mark(BAD_KEY), "modes"))[-1][0]
    *_, heading, caller, callee = check.trace
    assert check.trace[0] == "modes([-1]) raised KeyError"
    assert heading == "The exception came through:"
    assert "in modes: return [n for" in caller
    assert callee.endswith("in count_of: return dict(counts)[number]")


def test_many_calls_are_cut_to_a_dozen_lines_that_keep_the_one_that_raised(mark):
    source = "def f(n): return 1 // n\ndef modes(numbers): return [f(n) for n in range(-14, 1)]"
    trace = failure(mark(source), "modes").trace
    calls = trace[: trace.index("The exception came through:")]
    assert len(calls) == 12
    assert calls[-2:] == ("  ...", "  f(0) raised ZeroDivisionError")


def test_an_endless_recursion_shows_each_frame_once(mark):
    trace = failure(mark("def modes(numbers):\n    return modes(numbers)"), "modes").trace
    assert trace[-2] == "The exception came through:"
    assert trace[-1].endswith("in modes (again and again): return modes(numbers)")


def test_an_endless_loop_shows_where_it_was_and_is_traced_once_in_the_report(brisk_toy):
    modes = task(brisk_toy.changed("def modes(numbers):\n    while numbers: pass\n    return []"), "modes")
    assert describe_task(modes).count("When it was stopped, it was at:") == 1
    assert "in modes: while numbers: pass" in describe_task(modes)


def test_a_run_that_goes_otherwise_under_watch_gives_no_trace(mark):
    check = failure(mark("import sys\ndef modes(numbers): return [7] if sys.gettrace() else [8]"), "modes")
    assert (check.got, check.trace, check.where) == ("[8]", (), ())


def test_a_stand_ins_answer_is_shown_as_such_and_not_on_gradescopes_public_tests(mark):
    source = "def modes(numbers):\n    return [n for n, c in tally(numbers) if c == 1]"
    result = mark(WRONG_TALLY + source)
    assert failure(result, "modes").trace == (
        "modes([0, 0]) -> []",
        "  tally([0, 0]) -> [(0, 2)]  (from a correct tally, not yours)",
    )
    shown = {test["name"]: test["output"] for test in graded(result, None, "hidden")["tests"]}
    assert "(0, 2)" in shown["modes"] and "Trace:" in shown["tally: public checks"]
    assert "Call:" in shown["modes: public checks"] and "Trace:" not in shown["modes: public checks"]


def test_a_callees_own_answer_that_stands_is_shown_as_its_own(mark):
    trace = failure(
        mark(WRONG_TALLY + "def modes(n): return tally(n + n) and tally([5]) and []"), "modes"
    ).trace
    assert trace[2:] == ("  tally([5]) -> [(5, 1)]",)


def test_a_public_check_shows_nothing_of_a_hidden_case(mark):
    source = "good = modes\ndef modes(n): return [] if min(n, default=0) < 0 or len(n) == 3 else good(n)"
    report = graded(mark(source), None, "hidden")
    public = json.dumps([test for test in report["tests"] if test["visibility"] == "visible"])
    assert "Trace:" in public and "[-" not in public


def test_the_line_that_only_failing_cases_run_is_pointed_at(mark, shared_toy):
    source = """
def modes(numbers):
    counts = tally(numbers)
    most = max((count for _, count in counts), default=0)
    found = []
    for number, count in counts:
        if count == most:
            found.append(number)
    if len(found) > 2:
        found.pop()
    return found
"""
    result = mark(source)
    check, lines = failure(result, "modes"), (shared_toy.solution + source).split("\n")
    assert f"stats.py:{lines.index('        found.pop()') + 1}" in check.where
    assert len(check.where) <= 3 and "found.pop()" in check.where_code
    assert "  found.pop()\n" in describe_task(task(result, "modes"))


def test_no_line_is_pointed_at_when_all_cases_run_the_same_ones(mark):
    source = "def modes(numbers):\n a = tally(numbers)\n b = sorted(a)\n c = b[:1]\n return list(dict(c))"
    check = failure(mark(source), "modes")
    assert check.trace and not check.where


def test_no_innocent_line_is_pointed_at_when_a_negation_keeps_the_connective(sat):
    check = failure(sat.mark(sat_with(KEEPS_THE_CONNECTIVE), only=["toNNF"]), "toNNF")
    assert "And and Or do not change places" in check.hint
    assert not check.where or any("type(f)" in code for code in check.where_code)


def test_the_students_own_guard_is_not_pointed_at(mark):
    source = """
good = modes
def modes(numbers):
    distinct = numbers[:2]
    if len(set(numbers)) > len(distinct):
        raise ValueError("a number was lost")
    return good(numbers)
"""
    check = failure(mark(source), "modes")
    assert "a number was lost" in check.reason and not check.where


def test_a_correct_callees_line_is_not_pointed_at(mark):
    check = failure(mark("def modes(numbers):\n    return tally([numbers])"), "modes")
    assert check.where_code == ("return tally([numbers])",)


@pytest.mark.parametrize("source", [MUTATES, BAD_KEY, WRONG_TALLY + BAD_KEY])
def test_feedback_changes_no_mark(mark, source):
    marks = [[each.exact for each in mark(source, feedback=on).tasks] for on in (True, False)]
    assert marks[0] == marks[1]


def test_a_handouts_course_gives_the_trace_and_the_line_with_no_reference_or_oracle(shared_toy, tmp_path):
    for name, data in public_course(shared_toy.exercise()).items():
        write_whole(tmp_path / name, data)
    with ExerciseGrader(Course(tmp_path).exercise("stats")) as grader:
        check = failure(grader.mark({"stats.py": WRONG_TALLY}), "tally")
    assert check.trace == ("tally([0, 0]) -> [(0, 1)]",)
    assert check.where == ("stats.py:1",)


def test_a_recursion_that_does_much_on_its_way_down_still_has_a_trace(mark):
    result = mark("def modes(n):\n for _ in range(0 if n else 99):\n  pass\n return [0] if n else modes(n)")
    check = failures_by_call(task(result, "modes"))[-1][0]
    assert "When it was stopped, it was at:" in check.trace
    assert any(line.endswith("(again and again): return [0] if n else modes(n)") for line in check.trace)
