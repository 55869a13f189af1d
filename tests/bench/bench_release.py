"""This checkout against an earlier commit, in turns. Each grades with its own engine and its own specs.

python -m tests.bench.bench_release [--commit ef80ee8] [--students 100]
"""

import argparse
import compileall
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from tabulate import tabulate

from grader.course import Course
from tests.bench.baseline import ROOT, seconds
from tests.bench.bench_class import write_class
from tests.support import SAT

BEFORE_SLIPS = "b5e9edc"  # Correct work must be no slower than it was then.
NEVER_RETURNS = SAT + "def propUnits(cnf):\n    while True: pass\n"


def check_out(commit, folder):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"This clone has no commit {commit}.")
    folder.mkdir()
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    compileall.compile_dir(folder / "grader", quiet=1)
    return folder


def main(argv=None):
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--commit", default="ef80ee8")
    parser.add_argument("--students", type=int, default=100)
    args = parser.parse_args(argv)
    rows = []
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        earlier = check_out(args.commit, work / "earlier")
        before_slips = check_out(BEFORE_SLIPS, work / "before slips")

        def satgrade(root, *words):
            command = [sys.executable, "-m", "grader", *words]
            return seconds(command, 1, cwd=root, PYTHONPATH=str(root), SATGRADE_CACHE=str(work / "cache"))

        def grade(path):
            return lambda root: satgrade(root, "grade", path)

        def grade_class(root):
            out = Path(tempfile.mkdtemp(dir=work))
            return satgrade(
                root, "class", work / "class.zip", "--out", out, "--exercise", "sat", "--jobs", "2"
            )

        def compare(what, measure, turns, target, other=earlier):
            pairs = [(measure(other), measure(ROOT)) for _ in range(turns)]
            before, now = map(statistics.median, zip(*pairs, strict=True))
            share = statistics.median(new / old for old, new in pairs)
            rows.append([what, turns, before, now, share, target, "met" if share <= target else "MISSED"])

        (work / "sat.py").write_text(NEVER_RETURNS)
        write_class(Course(ROOT).exercise("sat"), args.students, work / "class.zip")
        for root in (earlier, before_slips, ROOT):
            satgrade(root, "grade", ROOT / "reference/sat.py")  # It draws the cases.
        compare("sat, the reference", grade(ROOT / "reference/sat.py"), 21, 0.85)
        compare("sat, another correct solution", grade(ROOT / "docs/sample-class/all-correct"), 21, 0.85)
        compare(
            f"the reference, against {BEFORE_SLIPS}", grade(ROOT / "reference/sat.py"), 21, 1, before_slips
        )
        compare("sat, a propUnits that never returns", grade(work / "sat.py"), 3, 0.5)
        compare(f"a class of {args.students}", grade_class, 3, 1.25)
    print(f"Against {args.commit}, unless the row says otherwise.")
    print(tabulate(rows, ["What", "Turns", "Then, s", "Now, s", "Share", "Target", ""], floatfmt=".2f"))
    return any(row[-1] == "MISSED" for row in rows)


if __name__ == "__main__":
    sys.exit(main())
