"""`satgrade term` over twelve weeks, for 200 students and for 2,000.

Each week is a real run over a Moodle download, whose participants are numbered afresh. The course is deleted
before the term is added up, so nothing can be graded again.
"""

import random
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import median

from tabulate import tabulate

from grader.classroom.run import Options, grade_class
from grader.classroom.term.report import add_up_term
from grader.course import Course
from tests.bench.baseline import SATGRADE
from tests.classroom.kit import NO_TIES, RIGHT, TALLY_ONLY, rows, saved, write
from tests.support import Toy

WEEKS = 12
SIZES = (200, 2000)
TURNS = 5
MOST = 12
HEADER = ["Identifier", "Full name", "Email address", "Grade", "Maximum Grade", "Last modified (submission)"]


def write_course(root):
    Toy.create(root, partial=False)
    late = "late: {{due: 2027-03-{:02} 12:00+00:00, percent_per_day: 10}}"
    weeks = [f"week{n}: {{tasks: {{stats: all}}, {late.format(n)}}}\n" for n in range(1, WEEKS + 1)]
    (root / "specs/assignments.yaml").write_text("".join(weeks))
    return Course(root)


def grade_week(course, week, count, top):
    """One in twenty hands in nothing, one in five is late, and one in ten has a namesake."""
    chance = random.Random(week)
    numbers = chance.sample(range(1, count + 1), count)
    files, sheet = {}, [HEADER]
    for student, number in enumerate(numbers):
        name = f"Student {student - 1 if student % 20 == 1 else student}"
        when = "-"
        if chance.random() > 0.05:
            work = chance.choice([RIGHT, NO_TIES, TALLY_ONLY])
            files[f"{name}_{number}_assignsubmission_file/stats.py"] = work
            when = f"2027-03-{week + chance.choice([0] * 8 + [1, 3]):02} 11:00"
        sheet.append([f"Participant {number}", name, f"s{student}@example.edu", "", "10", when])
    download = write(top / "download.zip", files)
    (top / "sheet.csv").write_bytes(saved(sheet))
    out = top / f"{count}/week{week}"
    grade_class(course, Options(download, out, gradebook=top / "sheet.csv", assignment=f"week{week}"))
    shutil.rmtree(out / "feedback")
    return out


def as_a_command(folders, out):
    words = [*SATGRADE, "term", *folders, "--out", out, "--late-days", "3", "--drop", "2"]
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL)


def in_this_process(folders, out):
    add_up_term(folders, out, late_days=3, drop=2)


def timed(way, folders, out):
    begun = time.perf_counter()
    way(folders, out)
    return time.perf_counter() - begun


def main():
    table = []
    with tempfile.TemporaryDirectory() as name:
        top = Path(name)
        course = write_course(top / "course")
        terms = {size: [grade_week(course, week + 1, size, top) for week in range(WEEKS)] for size in SIZES}
        shutil.rmtree(course.root)
        for label, way in {"the command": as_a_command, "without its start-up": in_this_process}.items():
            turns = [[timed(way, terms[size], top / f"term{size}") for size in SIZES] for _ in range(TURNS)]
            small, large = map(median, zip(*turns, strict=True))
            table.append([label, small, large, large / small, "met" if large / small <= MOST else "MISSED"])
        for size in SIZES:
            totals = [row["total"] for row in rows(top / f"term{size}/term.csv")]
            if len(totals) != size or not all(totals):
                raise SystemExit(f"Of {size} students, not each has one row with a total.")
    print(
        tabulate(
            table, ["", "200 students, s", "2,000 students, s", "Ratio", f"At most {MOST}"], floatfmt=".2f"
        )
    )
    return any(row[-1] != "met" for row in table)
