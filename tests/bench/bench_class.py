"""A class of distinct `sat` submissions, three in four of them wrong: time, rerun and memory.

    python -m tests.bench.bench_class [--students 100] [--large 1000] [--jobs 2] [--turns 3]

Each is the reference with some functions written another way. A wrong one also has one to three known
mistakes, in different tasks. `--large 0` leaves out the large class.
"""

import argparse
import contextlib
import csv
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


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--large", type=int, default=1000)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--turns", type=int, default=3)
    args = parser.parse_args(argv)
    exercise = find_course(ROOT).exercise("sat")
    case_set(exercise, progress=True)
    with tempfile.TemporaryDirectory() as folder:
        turns = []

        def turn():
            turns.append(graded(exercise, args.students, args.jobs, Path(tempfile.mkdtemp(dir=folder))))
            return turns[-1][0].seconds

        timed = median_in_turns(turn, args.turns, repeats=3)
        first, rerun = sorted(turns, key=lambda runs: runs[0].seconds)[len(turns) // 2]
        baseline = timed.seconds / timed.ratio
        runs = {f"{args.students:,} students": first, "unchanged rerun": rerun}
        targets = [
            ("each submission / baseline", timed.ratio / args.students, 0.2),
            ("rerun / first run", rerun.seconds / first.seconds, 0.1),
        ]
        if args.large:
            large, again = graded(exercise, args.large, args.jobs, Path(folder))
            runs |= {f"{args.large:,} students": large, "their unchanged rerun": again}
            totals = [run.main_mb + args.jobs * run.worker_mb for run in (first, large)]
            targets += [
                (
                    "large class / small, time",
                    large.seconds / first.seconds,
                    1.2 * args.large / args.students,
                ),
                ("large class / small, memory", totals[1] / totals[0], 1.5),
            ]
    print(f"Classes of sat submissions, {args.jobs} at a time. The baseline takes {baseline:.2f} s.\n")
    rows = [[name, run.seconds, run.main_mb, run.worker_mb] for name, run in runs.items()]
    print(
        tabulate(rows, ["run", "wall s", "main process MB", "largest worker MB"], floatfmt=".1f"), end="\n\n"
    )
    rows = [[name, ratio, most, "ok" if ratio <= most else "MISSED"] for name, ratio, most in targets]
    print(tabulate(rows, ["ratio", "measured", "at most", "verdict"], floatfmt=".2f"))
    return int(any(row[-1] != "ok" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
