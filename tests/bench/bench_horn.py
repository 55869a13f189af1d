"""Who gets hornSat's linear-time marks while every core is kept busy.

    python -m tests.bench.bench_horn [--idle] [NAME ...]

Each quadratic solution must lose that check and no other. Each linear one, among them one that is five
times slower than the reference, must lose nothing.
"""

import argparse
import os
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from tabulate import tabulate
from tqdm import tqdm

from grader.course import find_course
from grader.grading.grader import Grader
from grader.spec.answers import support_files
from specs.horn import quadratic

ROOT = Path(__file__).resolve().parents[2]
LINEAR = ("by_watching", "with_arrays_and_sets", "five_times_slower")
SOLUTIONS = dict.fromkeys(LINEAR, "variants") | {each.__name__: "quadratic" for each in quadratic.ALL}
# It competes for memory as well as for its core, and stops by itself if the benchmark is killed.
LOAD = """
import time
end = time.monotonic() + 120
while time.monotonic() < end:
    {i: [i] for i in range(300_000)}
"""


@contextmanager
def busy(cores):
    loads = [subprocess.Popen([sys.executable, "-c", LOAD]) for _ in range(cores)]
    try:
        yield
    finally:
        for load in loads:
            load.kill()
            load.wait()


def measure(marker, name, cores):
    module = SOLUTIONS[name]
    swap = f"\nfrom specs.horn.{module} import {name} as hornSat\n"
    files = support_files(marker.exercise, module) | {"horn.py": marker.exercise.reference.read_text() + swap}
    with busy(cores):
        start = time.monotonic()
        result = marker.mark(files, file="horn.py", notes=(), only=["hornSat"])
        seconds = time.monotonic() - start
    (task,) = [task for task in result.tasks if task.name == "hornSat"]
    lost = [check.name for check in task.checks if not check.passed]
    kind, wanted = ("linear", (6, [])) if name in LINEAR else ("quadratic", (3, ["linear"]))
    verdict = "ok" if (task.score, lost) == wanted else "MISSED"
    return [name, kind, task.score, ", ".join(lost) or "-", f"{seconds:.1f}", verdict]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(SOLUTIONS)}")
    parser.add_argument("--idle", action="store_true", help="leave the other cores alone")
    args = parser.parse_args()
    if unknown := set(args.names) - set(SOLUTIONS):
        parser.error(f"there is no solution {min(unknown)!r}")
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    cores = 0 if args.idle else available
    with Grader(find_course(ROOT)) as grader:
        marker = grader.marker("horn")
        measure(marker, LINEAR[0], 0)  # The limits come from a reference timed without the load.
        rows = [measure(marker, name, cores) for name in tqdm(args.names or SOLUTIONS, disable=None)]
    print(f"hornSat, beside {cores} busy processes\n")
    print(tabulate(rows, ["solution", "kind", "marks of 6", "checks lost", "wall s", "verdict"]))
    return int(any(row[-1] != "ok" for row in rows))


if __name__ == "__main__":
    sys.exit(main())
