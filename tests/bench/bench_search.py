"""How often the search of rule 4 puts a slip right, whether its line is the faulty one, and its time.

The search was tuned on the slips in `sat` and `horn`. Those in `encoders` and `pce` are held out.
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
from tests.bench.slips import EXERCISES, every_slip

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


def main():
    seconds = []
    outcomes = {}
    with timing_searches(seconds):
        for name in EXERCISES:
            with ExerciseGrader(Course(ROOT).exercise(name), lanes=2) as grader:
                outcomes[name] = [outcome_of(grader, slip) for slip in every_slip() if slip.exercise == name]
    outcomes["all"] = [each for some in outcomes.values() for each in some]
    rows = [[name, len(some), *map(sum, zip(*some, strict=True))] for name, some in outcomes.items()]
    print(
        tabulate(
            rows, ["Exercise", "Slips", "Kept, with the line", "Cost once", "Right lines", "Lines shown"]
        )
    )
    _, slips, kept, _, right_lines, lines = rows[-1]
    print(f"{kept / slips:.0%} keep `slip` and get their line (target: {KEPT_TARGET:.0%}).")
    print(f"{right_lines / lines:.0%} of the lines shown hold the fault (target: {LINES_TARGET:.0%}).")
    print(f"{len(seconds)} searches: median {statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s.")
    return kept / slips < KEPT_TARGET or right_lines / lines < LINES_TARGET
