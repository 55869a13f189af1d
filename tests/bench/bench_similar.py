"""`satgrade similar`: how far down the ranking five copies come, and how long 1,000 submissions take."""

import tempfile
from pathlib import Path

from tabulate import tabulate

from grader.course import Course
from tests.bench.baseline import ROOT, SATGRADE, in_turns, seconds
from tests.classroom.copies import class_with_copies, write_graded
from tests.classroom.test_similar import ranked

# Grading takes at least this many times the baseline for each student: see bench_class.
GRADING = 0.2


def compared(count, earlier, seed):
    """The ranks count the rows for the reference too. The earlier class has no copies."""
    exercise = Course(ROOT).exercise("sat")
    with tempfile.TemporaryDirectory() as name:
        folder = write_graded(Path(name, "now"), class_with_copies(exercise, count, seed))
        command = [*SATGRADE, "similar", folder]
        if earlier:
            other = write_graded(Path(name, "before"), class_with_copies(exercise, earlier, seed + 100, 0))
            command += ["--also", other]
        [timed] = in_turns([lambda: seconds(command, 1)])
        rows = [names for names, _ in ranked(folder)]
    last = max(rows.index({f"own {n}", f"copy {n}"}) for n in range(5)) + 1
    each = timed.ratio / (count + earlier)
    met = last <= count / 10 and each < GRADING
    return [count, earlier, seed, last, timed.seconds, each, "met" if met else "MISSED"]


def main():
    rows = [compared(100, 0, 2), compared(100, 0, 3), compared(1000, 0, 4), compared(100, 900, 5)]
    headers = ["Submissions", "Earlier", "Seed", "Rank of the last copy", "Seconds", "x baseline each", ""]
    print(tabulate(rows, headers))
    return any(row[-1] != "met" for row in rows)
