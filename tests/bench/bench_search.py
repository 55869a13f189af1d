"""How often the search of rule 4 puts a slip right, whether its line is the faulty one, and its time.

The search was tuned on three sets, and part of the first needs more than an edit may do. The fourth is held
out, and the targets apply to it.
"""

import statistics
import time
from typing import NamedTuple
from unittest import mock

from tabulate import tabulate

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.grading.slip_search import SlipSearch
from tests.bench.baseline import ROOT
from tests.bench.slips import every_slip, fourth, second, third

KEPT_TARGET = 0.85
LINES_TARGET = 0.9


class Outcome(NamedTuple):
    kept: bool
    """Some task keeps `slip` of its marks and is shown a faulty line."""
    once: bool
    """No other task loses marks."""
    right_lines: int
    lines: int


def timing_searches(seconds):
    """Adds the time of each search to the list."""
    find = SlipSearch.find

    def timed(*args, **keywords):
        start = time.perf_counter()
        found = find(*args, **keywords)
        seconds.append(time.perf_counter() - start)
        return found

    return mock.patch.object(SlipSearch, "find", timed)


def outcome_of(grader, slip):
    result = grader.mark({f"{slip.exercise}.py": slip.source()})
    faulty = {f"{slip.exercise}.py:{line}" for line in slip.faulty_lines()}
    failed = [task for task in result.tasks if task.status == "failed"]
    kept = any(task.slip in faulty and task.score >= grader.spec.slip * task.max - 1e-9 for task in failed)
    shown = {place for task in failed for check in task.checks for place in check.where}
    return Outcome(kept, len(failed) == 1, len(shown & faulty), len(shown))


def outcomes_of(slips):
    outcomes = []
    for name in dict.fromkeys(slip.exercise for slip in slips):
        with ExerciseGrader(Course(ROOT).exercise(name), lanes=2) as grader:
            outcomes += [outcome_of(grader, slip) for slip in slips if slip.exercise == name]
    return outcomes


def main():
    seconds = []
    rows = []
    sets = {"tuned on": [*every_slip(), *second.SLIPS, *third.SLIPS], "held out": fourth.SLIPS}
    for title, slips in sets.items():
        with timing_searches(seconds):
            kept, once, right_lines, lines = map(sum, zip(*outcomes_of(slips), strict=True))
        rows.append([title, len(slips), kept, once, right_lines, lines])
    print(tabulate(rows, ["Set", "Slips", "Kept, with the line", "Cost once", "Right lines", "Lines shown"]))
    print(f"Targets: {KEPT_TARGET:.0%} kept with the line, and {LINES_TARGET:.0%} of lines right.")
    print(f"{len(seconds)} searches: median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s.")
    _, count, kept, _, right_lines, lines = rows[-1]
    return kept < KEPT_TARGET * count or right_lines < LINES_TARGET * lines
