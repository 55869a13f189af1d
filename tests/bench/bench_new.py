"""How many wrong mutants of a solution are caught by the exercise that `satgrade new --from` makes of it."""

import tempfile
import time
from functools import partial
from pathlib import Path
from unittest.mock import patch

import yaml
from tabulate import tabulate

from grader.authoring.audit.panel import Panel
from grader.authoring.from_file.make import make_exercise
from grader.course import Course
from grader.source.mutants import mutants
from tests.bench.baseline import ROOT, baseline_seconds
from tests.bench.other_mutants import other_mutants

TARGET = 0.9
SEED = 2026
MOST_OTHERS = 80
SOLUTIONS = ROOT / "tests/bench/solutions"
SETS = {
    "tuned on": [*sorted((ROOT / "tests/authoring/solutions").glob("*.py")), SOLUTIONS / "boards.py"],
    "held out": sorted(set(SOLUTIONS.glob("*.py")) - {SOLUTIONS / "boards.py"}),
}
# Model-labelled: the mutants that give the solution's answer wherever it has one.
STILL_RIGHT = yaml.safe_load((SOLUTIONS / "still_right.yaml").read_text())


def survives(name, marker, mutant):
    return marker.passes({f"{name}.py": mutant.source}, marker.spec.tasks)


def caught_of_wrong(panel, name, tried):
    outcomes = panel.map("mutants", partial(survives, name), tried)
    # Only a weaker precondition can survive in a guard, and that is right on every input of the task.
    survivors = [each for each, lived in zip(tried, outcomes, strict=True) if lived and not each.is_in_guard]
    missed = [each for each in survivors if each.change not in STILL_RIGHT.get(each.function, ())]
    for each in missed:
        print(f"Missed in {each.function}: {each.change}", flush=True)
    caught = outcomes.count(False)
    return [caught, caught + len(missed)]


def measure(file, root):
    begun = time.perf_counter()
    with patch("grader.authoring.from_file.make.new_seed", lambda: SEED):
        made = make_exercise(root, file.stem, file)
    seconds = time.perf_counter() - begun
    exercise = Course(root).exercise(file.stem)
    source = exercise.reference.read_text()
    with Panel(exercise.without_slip(), hints=False) as panel:
        own = panel.marker().mark({file.name: file.read_text()}, feedback=False)
        stub = panel.marker().mark({file.name: exercise.stub.read_text()}, feedback=False)
        assert (own.score, stub.score) == (own.max, 0), file
        audits = caught_of_wrong(panel, file.stem, mutants(source, file.name))
        others = caught_of_wrong(panel, file.stem, other_mutants(source, MOST_OTHERS))
    per_task = seconds / len(own.tasks) / baseline_seconds()
    return [file.stem, len(own.tasks), len(made.warnings), per_task, *audits, *others]


def main():
    rows = []
    with tempfile.TemporaryDirectory() as top, patch.dict("os.environ", SATGRADE_CACHE=f"{top}/cache"):
        for title, files in SETS.items():
            rows += [[title, *measure(file, Path(top, file.stem))] for file in files]
    heads = ["Set", "Solution", "Tasks", "Warnings", "Baselines a task"]
    print(tabulate(rows, [*heads, "Audit's caught", "of wrong", "Others caught", "of wrong"], floatfmt=".2f"))
    worst = min(min(row[-4] / row[-3], row[-2] / row[-1]) for row in rows)
    print(f"At worst, {worst:.0%} of a file's wrong mutants are caught (target: {TARGET:.0%}).")
    return worst < TARGET
