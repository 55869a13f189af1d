"""What a check may spend, and that nothing but its own cases decides its mark."""

import textwrap
import time

import pytest

from grader.grading.exercise import ExerciseGrader
from grader.sandbox import timer
from grader.sandbox.clock import Clock
from tests.support import SPIN, task


def lost(result):
    return [check.cases - check.passed_cases for check in task(result, "modes").checks]


def modes_after(toy, first):
    return toy.changed(f"{SPIN}def modes(n):\n{textwrap.indent(first, '    ')}\n    return good(n)")


@pytest.mark.parametrize("mishap", ["spin(99)", "__import__('os')._exit(0)", "[0] * 10**10"])
def test_several_cases_that_hang_or_crash_cost_themselves(shared_toy, mishap):
    assert lost(modes_after(shared_toy, f"if n in ([0], [1], [2], [0, 1], [1, 1]): {mishap}")) == [0, 5, 0]


def test_runaway_recursion_costs_its_own_cases_however_many(shared_toy):
    modes = task(modes_after(shared_toy, "if len(n) > 3: modes(n)"), "modes")
    longer = modes.checks[2]
    assert longer.cases - longer.passed_cases > 50 and "stopped" not in longer.reason


def test_a_large_check_that_loops_takes_no_time_from_the_others(toy):
    text = toy.spec.read_text()
    lines = [f"      c{n}: {{examples: '[{n}]', large: true}}\n" for n in range(3)]
    for order in (lines, lines[::-1]):
        toy.spec.write_text(text[: text.rindex("      examples:\n")] + "".join(order))
        assert task(modes_after(toy, "spin(99 if n == [0] else 0.2)"), "modes").score == 4


@pytest.mark.parametrize("seconds", [0.05, 0.7])
def test_a_slow_top_level_statement_is_run_for_every_check(shared_toy, seconds):
    source = f"{SPIN}TABLE = {{}}\ndef setup(): TABLE[0] = spin({seconds})\nprint(setup())\n"
    source += "def tally(n): return TABLE[0] or [(v, n.count(v)) for v in set(n)]"
    with ExerciseGrader(shared_toy.exercise()) as marker:
        result = marker.mark({"stats.py": shared_toy.solution + source}, only=["tally"])
    assert (result.score, result.notes) == (4, ())


def test_a_process_that_uses_no_time_is_stopped_by_the_wall_clock(monkeypatch):
    class Frozen(Clock):
        def spent(self):
            return 0

    watch, now = timer.Timer(timer.TimeLimit(1, 3)), time.monotonic()
    watch.start(Frozen())
    for later, overran in [(85, False), (95, True)]:
        monkeypatch.setattr(timer.time, "monotonic", lambda later=later: now + later)
        assert watch.call_is_over() == overran
