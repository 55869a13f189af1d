"""`satgrade similar`: how far down the ranking five copies come, and how long 1,000 submissions take."""

import tempfile
from pathlib import Path

from tabulate import tabulate

from grader.course import Course
from tests.bench.baseline import ROOT, SATGRADE, in_turns, seconds
from tests.classroom.copies import class_with_copies, write_graded
from tests.classroom.test_similar import pairs

# Grading takes at least this many times the baseline for each student: see bench_class.
GRADING = 0.2


def compared(count, seed):
    with tempfile.TemporaryDirectory() as name:
        write_graded(Path(name), class_with_copies(Course(ROOT).exercise("sat"), count, seed))
        [timed] = in_turns([lambda: seconds([*SATGRADE, "similar", name], 1)])
        ranked = [names for names, _ in pairs(Path(name))]
    last = max(ranked.index({f"own {n}", f"copy {n}"}) for n in range(5)) + 1
    met = last <= count / 10 and timed.ratio < GRADING * count
    return [count, seed, last, timed.seconds, timed.ratio / count, "met" if met else "MISSED"]


def main():
    rows = [compared(100, 2), compared(100, 3), compared(1000, 4)]
    print(tabulate(rows, ["Submissions", "Seed", "Rank of the last copy", "Seconds", "x baseline each", ""]))
    return any(row[-1] != "met" for row in rows)
