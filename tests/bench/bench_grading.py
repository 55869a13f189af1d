"""Grading one submission: whole commands, from the start of the process to its end."""

import json
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from tabulate import tabulate

from grader.course import Course
from grader.spec.answers import known_answers
from tests.bench.baseline import ROOT, SATGRADE, baseline_seconds, pytest_seconds, seconds
from tests.bench.bench_class import submission
from tests.exercises.test_sat import SEEN
from tests.support import SAT

TARGETS = {"horn": 2, "pigeonhole": 2, "pce": 2, "trees": 5}
PEAK = """
import contextlib, io, resource, sys
from grader.cli import main
with contextlib.redirect_stdout(io.StringIO()):
    assert main(sys.argv[1:]) == 0
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10))
"""
HOSTILE = {
    "is correct": "",
    "prints 1 GB": "for _ in range(1000): print('x' * 10**6)",
    "returns 100 MB": "def dp(cnf): return [[1] * 1000] * 50_000",
    "returns 340,000 lists, within the limit": "dp = flatten = allSat = lambda f: [[]] * 340_000",
    "sends a stand-in all that it may": """
def vars(f): return []
def idMap(f): return [vars(Var("x" * (2_000_000 + n))) for n in range(3)] and []
""",
    "floods the grader's pipe": """
import contextlib, os
def dp(cnf):
    while True:
        for fd in range(3, 9):
            with contextlib.suppress(OSError):
                os.write(fd, b"a" * 10**6)
""",
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return folder


def cases_in(result):
    tasks = json.loads(result.read_text())["exercises"][0]["tasks"]
    return sum(check["cases"] for task in tasks for check in task["checks"])


def tenfold(folder):
    """A copy of the course in which `sat` has ten times the cases, by drawing more."""
    for name in ("specs", "exercises", "reference"):
        shutil.copytree(ROOT / name, folder / name)
    spec = folder / "specs/sat/spec.yaml"
    spec.write_text(re.sub(r"cases: (\d+)", lambda m: f"cases: {int(m[1]) * 20}", spec.read_text()))
    return folder


def main():
    baseline, rows = baseline_seconds(), []

    def row(what, time, target=None):
        verdict = "" if target is None else "met" if time / baseline <= target else "MISSED"
        rows.append([what, f"{time:.2f}", f"{time / baseline:.2f}", target or "", verdict])

    if (original := ROOT.parent / "shared/baseline/test_sat_baseline.py").exists():
        row("the baseline that ours stands for", pytest_seconds(original))
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        cache, result = {"SATGRADE_CACHE": str(work / "cache")}, work / "result.json"

        def grade(path, *words, repeats=5):
            return seconds([*SATGRADE, "grade", path, "--json", result, *words], repeats, **cache)

        row("sat, first draw", grade("reference/sat.py", repeats=1), 10)
        once, cases = grade("reference/sat.py"), cases_in(result)
        row(f"sat, the reference ({cases:,} cases)", once, 0.5)
        row("sat, another correct solution", grade("docs/sample-class/all-correct"), 0.5)
        sat = Course(ROOT).exercise("sat")
        wrong = [each for each in known_answers(sat, "mistakes") if each.name in SEEN]
        times = [grade(write(work / each.name, submission(sat, [each])), repeats=1) for each in wrong]
        row(f"sat, median of {len(times)} real mistakes", statistics.median(times), 1)
        row(f"sat, the slowest of them ({wrong[times.index(max(times))].name})", max(times))
        loops = write(work / "loops", {"sat.py": SAT + "def propUnits(cnf):\n    while True: pass"})
        row("sat, propUnits loops for ever", grade(loops, repeats=1))

        grade("reference/sat.py", "--course", tenfold(work / "big"), repeats=1)
        more = grade("reference/sat.py", "--course", work / "big", repeats=3)
        row(f"sat, {cases_in(result) / cases:.1f} times the cases: {more / once:.1f} times the time", more)

        for exercise, target in TARGETS.items():
            row(f"{exercise}, first draw", grade(f"reference/{exercise}.py", repeats=1))
            row(f"{exercise}, the reference", grade(f"reference/{exercise}.py", repeats=3), target)

        seconds([*SATGRADE, "handout", "--exercise", "sat", "--out", work / "kit"], 1, **cache)
        (work / "kit/sat/sat.py").write_text(SAT)
        seconds([sys.executable, "check.py"], 1, cwd=work / "kit")  # Sets up its own environment.
        row("sat, check.py in a handout", seconds([sys.executable, "check.py"], cwd=work / "kit"), 0.5)
        print(tabulate(rows, ["What", "Seconds", "x baseline", "Target", ""], disable_numparse=True))

        peaks = []
        for what, code in HOSTILE.items():
            path = write(work / "hostile", {"sat.py": SAT + code})
            peak = subprocess.check_output([sys.executable, "-c", PEAK, "grade", path], cwd=ROOT, env=cache)
            peaks.append([what, int(peak), 150, "met" if int(peak) < 150 else "MISSED"])
        print("\n" + tabulate(peaks, ["The submission", "The grader's peak MB", "Target", ""]))
    return any(each[-1] == "MISSED" for each in rows + peaks)
