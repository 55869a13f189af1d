"""How far the marks for beginners' wrong work are from model-labelled fair marks, with `slip` and without.

The search was tuned on the first three sets. fourth.yaml is held out, and the targets apply to it.
"""

import shutil
import statistics
import tempfile
from pathlib import Path

import yaml
from tabulate import tabulate

from grader.course import Course
from grader.grading.exercise import ExerciseGrader

HERE = Path(__file__).parent / "beginners"
DISTANCE_TARGET = 0.22
CORRELATION_TARGET = 0.78


def ranks(values):
    """Equal values share the mean of their places."""
    ordered = sorted(values)
    return [ordered.index(value) + (ordered.count(value) - 1) / 2 for value in values]


def graded(course, submissions):
    with ExerciseGrader(Course(course).exercise("basics")) as grader:
        return [
            grader.mark({"basics.py": each["code"]}, only=[each["task"]]).tasks[0] for each in submissions
        ]


def figures(course, name):
    submissions = yaml.safe_load((HERE / f"{name}.yaml").read_text(encoding="utf-8"))
    tasks = graded(course, submissions)
    fair = [each["fair"] for each in submissions]
    earned = [task.score / task.max for task in tasks]
    distance = statistics.mean(abs(a - b) for a, b in zip(fair, earned, strict=True))
    correlation = statistics.correlation(ranks(fair), ranks(earned))
    lines = []
    for submission, task in zip(submissions, tasks, strict=True):
        shown = {place for check in task.checks for place in check.where}
        lines += [int(place.rpartition(":")[2]) in submission["faults"] for place in shown]
    overpaid = sum(a < 0.5 and bool(task.slip) for a, task in zip(fair, tasks, strict=True))
    return [distance, correlation, sum(bool(task.slip) for task in tasks), overpaid, sum(lines), len(lines)]


def main():
    rows = [[name, "yes", *figures(HERE / "course", name)] for name in ("first", "second", "third", "fourth")]
    with tempfile.TemporaryDirectory() as folder:
        plain = shutil.copytree(HERE / "course", Path(folder) / "course")
        spec = plain / "specs/basics/spec.yaml"
        spec.write_text(spec.read_text().replace("slip: 0.75\n", ""))
        rows.append(["fourth", "no", *figures(plain, "fourth")])
    headers = [
        "Set",
        "slip",
        "Distance",
        "Rank correlation",
        "Put right",
        "Fair < 0.5",
        "Right lines",
        "Shown",
    ]
    print(tabulate(rows, headers, floatfmt=".2f"))
    print(f"Targets: distance {DISTANCE_TARGET} or less, correlation {CORRELATION_TARGET} or more.")
    _, _, distance, correlation, *_ = rows[-2]
    return distance > DISTANCE_TARGET or correlation < CORRELATION_TARGET
