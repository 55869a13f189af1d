"""A class of distinct `sat` submissions, three in four of them wrong: time, rerun and memory.

    python -m tests.bench.bench_class [--students 100] [--large 1000] [--notebooks 4] [--jobs 2] [--turns 3]

Each is the reference with some functions written another way. A wrong one also has one to three known
mistakes, in different tasks. `--large 0` leaves out the large class, and `--students 0` both.

Then a few large notebooks, and ten times as many, go back in return.zip. `--notebooks 0` leaves them out.
"""

import argparse
import base64
import contextlib
import csv
import json
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

import psutil
from tabulate import tabulate

from grader.cases.build import case_set
from grader.course import find_course
from grader.spec.answers import known_answers
from tests.bench.baseline import ROOT, SATGRADE, median_in_turns
from tests.bench.students import submission


@dataclass
class Run:
    seconds: float
    main_mb: float
    worker_mb: float


def write_class(exercise, count, path):
    """A Moodle download, in which every fourth student is right."""
    known, chance, seen = known_answers(exercise), random.Random(count), set()
    wrong = [each for each in known if each.label.kind in ("mistake", "retold")]
    right = [each for each in known if each.label.kind == "variant" and not each.label.group]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        while len(seen) < count:
            number = len(seen)
            chosen = chance.sample(right, chance.randint(0, 6))
            chosen += chance.sample(wrong, chance.choice([1, 1, 2, 3]) if number % 4 else 0)
            answers = sorted({each.task: each for each in chosen}.values(), key=lambda each: each.task)
            if (names := tuple(each.name for each in answers)) not in seen:
                seen.add(names)
                for name, text in submission(exercise, answers).items():
                    archive.writestr(f"Student {number}_{number}_assignsubmission_file/{name}", text)


def measure(download, out, jobs):
    command = [*SATGRADE, "class", download, "--out", out, "--exercise", "sat", "--jobs", str(jobs)]
    begun, main, worker = time.perf_counter(), 0, 0
    with psutil.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                main = max(main, peak(process))
                worker = max([worker, *map(peak, process.children())])
            with contextlib.suppress(psutil.TimeoutExpired):
                process.wait(0.1)
    return Run(time.perf_counter() - begun, main / 2**20, worker / 2**20)


def peak(process):
    """Linux keeps the high-water mark, so nothing is missed between two looks."""
    with contextlib.suppress(OSError, IndexError):
        return int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) * 1024
    return process.memory_info().rss


def graded(exercise, count, jobs, folder):
    """The first run and the unchanged rerun, whose marks must be as the class was made."""
    download, out = folder / f"{count}.zip", folder / str(count)
    write_class(exercise, count, download)
    runs = measure(download, out, jobs), measure(download, out, jobs)
    with (out / "marks.csv").open(encoding="utf-8") as file:
        statuses = {int(row["id"]): row["status"] for row in csv.DictReader(file)}
    # A mistake can be harmless beside a variant of its callee, such as a `dp` that assigns every variable.
    harmless = [number for number in range(count) if number % 4 and statuses.get(number) == "passed"]
    odd = [n for n in range(count) if statuses.get(n) != ("failed" if n % 4 else "passed")]
    if odd != harmless or len(harmless) > 0.03 * count:
        raise SystemExit(f"Of {count} students, these were not marked as they were made: {odd}")
    return runs


def write_notebooks(exercise, count, path):
    """A Canvas download of notebooks of 4 MB, whose outputs do not compress. All hold the same code."""
    source = exercise.reference.read_text(encoding="utf-8")
    with zipfile.ZipFile(path, "w") as archive:
        for number in range(count):
            picture = base64.b64encode(random.Random(number).randbytes(3 << 20)).decode()
            output = {"output_type": "display_data", "metadata": {}, "data": {"image/png": picture}}
            cell = {"cell_type": "code", "metadata": {}, "execution_count": 1, "source": source}
            notebook = {"cells": [cell | {"outputs": [output]}], "nbformat": 4, "nbformat_minor": 4}
            archive.writestr(f"student_{1000 + number}_{9000 + number}_sat.ipynb", json.dumps(notebook))


def returned(exercise, count, jobs, folder):
    """A run whose return.zip must hold every notebook."""
    download, out = folder / f"notebooks-{count}.zip", folder / f"notebooks-{count}"
    write_notebooks(exercise, count, download)
    run = measure(download, out, jobs)
    with zipfile.ZipFile(out / "return.zip") as archive:
        if [entry.file_size > 4 << 20 for entry in archive.filelist] != [True] * count:
            raise SystemExit(f"return.zip lacks some of the {count} notebooks.")
    return run


def notebooks(exercise, args, folder):
    """The runs, and the target for their memory."""
    counts = args.notebooks, 10 * args.notebooks
    runs = {f"{count} notebooks": returned(exercise, count, args.jobs, folder) for count in counts}
    few, many = runs.values()
    return runs, [("ten times the notebooks, main process's memory", many.main_mb / few.main_mb, 1.2)]


def classes(exercise, args, folder):
    """The runs, and the targets for their time and memory."""
    turns = []

    def turn():
        turns.append(graded(exercise, args.students, args.jobs, Path(tempfile.mkdtemp(dir=folder))))
        return turns[-1][0].seconds

    timed = median_in_turns(turn, args.turns, repeats=3)
    print(f"The baseline takes {timed.seconds / timed.ratio:.2f} s.")
    first, rerun = sorted(turns, key=lambda runs: runs[0].seconds)[len(turns) // 2]
    runs = {f"{args.students:,} students": first, "unchanged rerun": rerun}
    targets = [
        ("each submission / baseline", timed.ratio / args.students, 0.2),
        ("rerun / first run", rerun.seconds / first.seconds, 0.1),
    ]
    if args.large:
        large, again = graded(exercise, args.large, args.jobs, folder)
        runs |= {f"{args.large:,} students": large, "their unchanged rerun": again}
        totals = [run.main_mb + args.jobs * run.worker_mb for run in (first, large)]
        targets += [
            ("large class / small, time", large.seconds / first.seconds, 1.2 * args.large / args.students),
            ("large class / small, memory", totals[1] / totals[0], 1.5),
        ]
    return runs, targets


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--large", type=int, default=1000)
    parser.add_argument("--notebooks", type=int, default=4)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--turns", type=int, default=3)
    args = parser.parse_args(argv)
    exercise = find_course(ROOT).exercise("sat")
    case_set(exercise, progress=True)
    print(f"Classes of sat submissions, {args.jobs} at a time.")
    runs, targets = {}, []
    with tempfile.TemporaryDirectory() as folder:
        for part, count in ((classes, args.students), (notebooks, args.notebooks)):
            if count:
                more_runs, more_targets = part(exercise, args, Path(folder))
                runs |= more_runs
                targets += more_targets
    print()
    rows = [[name, run.seconds, run.main_mb, run.worker_mb] for name, run in runs.items()]
    print(
        tabulate(rows, ["run", "wall s", "main process MB", "largest worker MB"], floatfmt=".1f"), end="\n\n"
    )
    rows = [[name, ratio, most, "ok" if ratio <= most else "MISSED"] for name, ratio, most in targets]
    print(tabulate(rows, ["ratio", "measured", "at most", "verdict"], floatfmt=".2f"))
    return int(any(row[-1] != "ok" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
