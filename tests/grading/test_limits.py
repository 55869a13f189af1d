"""What a check may spend, and that nothing but its own cases decides its mark."""

import textwrap
import time

import pytest
from msgspec.structs import replace

from grader.grading.exercise import ExerciseGrader
from grader.sandbox import timer
from grader.sandbox.clock import Clock
from tests.support import task

SPIN = """
import time
good = modes
def spin(seconds):
    until = time.process_time() + seconds
    while time.process_time() < until: pass
"""


def lost(result):
    return [check.cases - check.passed_cases for check in task(result, "modes").checks]


def modes_after(toy, first):
    return toy.changed(f"{SPIN}def modes(n):\n{textwrap.indent(first, '    ')}\n    return good(n)")


def test_after_a_case_that_hangs_only_quick_cases_of_that_check_pass(shared_toy):
    first = "while not n: pass\nspin(0.2 * (n in ([1, 2, 2, 3, 3], [2, 2])))"
    assert lost(modes_after(shared_toy, first)) == [2, 0, 0]


@pytest.mark.parametrize("mishap", ["spin(99)", "__import__('os')._exit(0)", "[0] * 10**10"])
def test_several_cases_that_hang_or_crash_cost_themselves(shared_toy, mishap):
    assert lost(modes_after(shared_toy, f"if n in ([0], [1], [2], [0, 1], [1, 1]): {mishap}")) == [0, 5, 0]


def test_runaway_recursion_costs_its_own_cases_however_many(shared_toy):
    assert lost(modes_after(shared_toy, "if len(n) == 3: modes(n)"))[:2] == [0, 27]


def test_a_check_gives_up_after_50_calls_that_do_not_come_back(shared_toy):
    longer = task(modes_after(shared_toy, "if len(n) > 3: __import__('os')._exit(0)"), "modes").checks[2]
    assert f"stopped with {longer.cases - longer.passed_cases - 50} case" in longer.reason


def test_a_check_gives_up_when_its_calls_have_used_their_time_between_them(shared_toy):
    small = task(
        modes_after(shared_toy, "spin(0.3 * (len(n) == 3 and min(n) >= 0 and max(n) < 3))"), "modes"
    ).checks[1]
    assert 12 < small.passed_cases < small.cases and "all of this check's cases" in small.reason


def test_a_check_gives_up_on_a_flood_of_wrong_answers(shared_toy):
    small = task(shared_toy.changed("def modes(n): return ['x' * 1_000_000]"), "modes").checks[1]
    assert f"stopped with {small.cases - 9} cases to go" in small.reason


@pytest.mark.parametrize(("keys", "passed"), [("large: true", 1), ("partial: 0", 0), ("weight: 1", 2)])
def test_a_large_check_stops_at_its_second_crash_and_one_with_no_partial_at_its_first(toy, keys, passed):
    toy.spec.write_text(
        f"{toy.spec.read_text()}      four: {{examples: ['[5]', '[6]', '[7]', '[8]'], {keys}}}\n"
    )
    result = modes_after(toy, "if n in ([5], [7]): __import__('os')._exit(0)")
    assert task(result, "modes").checks[-1].passed_cases == passed


def test_a_large_check_that_loops_takes_no_time_from_the_others(toy):
    text = toy.spec.read_text()
    lines = [f"      c{n}: {{examples: '[{n}]', large: true}}\n" for n in range(3)]
    for order in (lines, lines[::-1]):
        toy.spec.write_text(text[: text.rindex("      examples:\n")] + "".join(order))
        assert task(modes_after(toy, "spin(99 if n == [0] else 0.2)"), "modes").score == 4


@pytest.mark.parametrize(
    "state",
    [
        "seen = []\ndef warm(): return seen.append(0) or len(seen) > 1",
        "import os\ndef warm(): return os.path.exists('x') or open('x', 'w').close()",
        "import sys\ndef warm(): return hasattr(sys, 'seen') or setattr(sys, 'seen', 1)",
    ],
    ids=["memory", "file", "another module"],
)
def test_each_check_starts_afresh(shared_toy, state):
    state += "\ngood_tally = tally\ndef tally(n): return (warm(), good_tally(n))[1]"
    assert lost(shared_toy.changed(f"good = modes\n{state}\ndef modes(n): return warm() and good(n)")) == [
        1,
        1,
        1,
    ]


def test_state_that_outlasts_a_copy_of_the_submission_loses_no_case(shared_toy):
    source = "import sys\ngood = modes\ndef modes(n):\n"
    source += "    sys.path.append('')\n    return len(sys.path) < 100 and good(n)"
    assert lost(shared_toy.changed(source)) == [0, 0, 0]


@pytest.mark.parametrize("seconds", [0.05, 1.2])
def test_a_slow_top_level_statement_is_run_for_every_check(shared_toy, seconds):
    source = f"{SPIN}TABLE = {{}}\ndef setup(): TABLE[0] = spin({seconds})\nprint(setup())\n"
    source += "def tally(n): return TABLE[0] or [(v, n.count(v)) for v in set(n)]"
    with ExerciseGrader(shared_toy.exercise()) as marker:
        result = marker.mark({"stats.py": shared_toy.solution + source}, only=["tally"])
    assert (result.score, result.notes) == (4, ())


@pytest.mark.parametrize(("slower", "failures"), [(0.01, 1), (100, 0)])
def test_the_limits_stretch_on_a_slower_machine_than_timed_the_reference(shared_toy, slower, failures):
    source = f"{shared_toy.solution}{SPIN}def modes(n): return spin(0.8 * (not n)) or good(n)"
    with ExerciseGrader(shared_toy.exercise()) as marker:
        marker.cases = replace(marker.cases, pace=marker.cases.pace / slower)
        assert sum(lost(marker.mark({"stats.py": source}, feedback=False))) == failures


def test_a_process_that_uses_no_time_is_stopped_by_the_wall_clock(monkeypatch):
    class Frozen(Clock):
        def spent(self):
            return 0

    watch, now = timer.Timer(timer.TimeLimit(1, 3)), time.monotonic()
    watch.start(Frozen())
    for later, overran in [(85, False), (95, True)]:
        monkeypatch.setattr(timer.time, "monotonic", lambda later=later: now + later)
        assert watch.call_is_over() == overran
