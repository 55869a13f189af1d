"""Grading one submission: whole commands, from the start of the process to its end."""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tabulate import tabulate

from grader.course import Course
from grader.spec.answers import known_answers
from tests.bench.baseline import ROOT, SATGRADE, in_turns, median_in_turns, pytest_seconds, seconds
from tests.bench.students import submission
from tests.support import SAT

CORRECT = 0.27
TARGETS = {"horn": 0.8, "pigeonhole": 2, "pce": 2, "encoders": 1.5, "trees": 5, "cdcl": 5}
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


def mistake_rows(work, grade):
    """Every listed mistake, once. The slowest few are then timed again, as one run may be unlucky."""
    sat = Course(ROOT).exercise("sat")
    wrong = [each for each in known_answers(sat, "mistakes", "retold") if each.label.kind != "lazy"]
    paths = {each.name: write(work / each.name, submission(sat, [each])) for each in wrong}
    stopped = set()

    def measure(name):
        taken = grade(paths[name])
        if "time limit" in (work / "result.json").read_text():
            stopped.add(name)
        return taken

    times = dict(zip(paths, in_turns([partial(measure, name) for name in paths]), strict=True))
    ending = sorted(times.keys() - stopped, key=lambda name: -times[name].ratio)
    for name in ending[:3]:
        times[name] = median_in_turns(partial(measure, name), 3)
    ending.sort(key=lambda name: -times[name].ratio)
    yield f"sat, median of {len(ending)} mistakes that end", times[ending[len(ending) // 2]], 1
    for place, name in enumerate(ending):
        if place < 3 or times[name].ratio > 1:
            yield f"sat, among the slowest: {name}", times[name], 1
    for name in sorted(stopped):
        yield f"sat, stopped by a time limit: {name}", times[name], None


def main():
    rows = []

    def row(what, timed, target=None):
        verdict = "" if target is None else "met" if timed.ratio <= target else "MISSED"
        rows.append([what, f"{timed.seconds:.2f}", f"{timed.ratio:.2f}", target or "", verdict])

    if (original := ROOT.parent / "shared/baseline/test_sat_baseline.py").exists():
        row("the baseline that ours stands for", median_in_turns(partial(pytest_seconds, original, 1), 3))
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        cache, result = {"SATGRADE_CACHE": str(work / "cache")}, work / "result.json"

        def grade(path, *words):
            return seconds([*SATGRADE, "grade", path, "--json", result, *words], 1, **cache)

        def timed(path, *words, turns=5):
            return median_in_turns(partial(grade, path, *words), turns)

        row("sat, first draw", timed("reference/sat.py", turns=1), 10)
        once, cases = timed("reference/sat.py"), cases_in(result)
        row(f"sat, the reference ({cases:,} cases)", once, CORRECT)
        row("sat, another correct solution", timed("docs/sample-class/all-correct"), CORRECT)
        for each in mistake_rows(work, grade):
            row(*each)
        loops = write(work / "loops", {"sat.py": SAT + "def propUnits(cnf):\n    while True: pass"})
        row("sat, propUnits loops for ever", timed(loops, turns=1))

        grade("reference/sat.py", "--course", tenfold(work / "big"))
        more = timed("reference/sat.py", "--course", work / "big", turns=3)
        growth = (
            f"{cases_in(result) / cases:.1f} times the cases: {more.ratio / once.ratio:.1f} times the time"
        )
        row(f"sat, {growth}", more)

        for exercise, target in TARGETS.items():
            row(f"{exercise}, first draw", timed(f"reference/{exercise}.py", turns=1))
            row(f"{exercise}, the reference", timed(f"reference/{exercise}.py", turns=3), target)

        seconds([*SATGRADE, "handout", "--exercise", "sat", "--out", work / "kit"], 1, **cache)
        (work / "kit/sat/sat.py").write_text(SAT)
        check = partial(seconds, [sys.executable, "check.py"], 1, cwd=work / "kit")
        check()  # Sets up its own environment.
        row("sat, check.py in a handout", median_in_turns(check), 0.5)
        print(tabulate(rows, ["What", "Seconds", "x baseline", "Target", ""], disable_numparse=True))

        peaks = []
        for what, code in HOSTILE.items():
            path = write(work / "hostile", {"sat.py": SAT + code})
            peak = subprocess.check_output([sys.executable, "-c", PEAK, "grade", path], cwd=ROOT, env=cache)
            peaks.append([what, int(peak), 150, "met" if int(peak) < 150 else "MISSED"])
        print("\n" + tabulate(peaks, ["The submission", "The grader's peak MB", "Target", ""]))
    return any(each[-1] == "MISSED" for each in rows + peaks)
