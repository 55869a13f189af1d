"""The cdcl exercise: who gets which marks on busy cores, hostile proofs, and public formulas and proofs.

python -m tests.bench.bench_cdcl [marks] [learning] [hostile] [solving] [proofs]
"""

import os
import random
import signal
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from unittest.mock import patch

import cdclkit
import dratify
from tabulate import tabulate

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.spec.answers import known_answers, with_answers
from grader.spec.code import spec_module
from reference import cdcl
from reference.pigeonhole import parseDimacs
from specs.cdcl import plain
from specs.cdcl.checks import MOST_WITH_LEARNING
from tests.bench.baseline import ROOT
from tests.bench.bench_grading import PEAK
from tests.bench.bench_horn import busy
from tests.exercises.cdcl_kit import DATA, Forgetful, as_text, needed_cuts, public_proofs

# The checks outside the benchmark that each must lose. None is the reference, which must lose nothing at all.
LOSES = {
    None: [],
    "plain_and_slow": [],
    "minimising": [],
    "by_scanning": [],
    "Scans": ["watches"],
    "VisitsOccurrences": ["watches"],
    "SearchesForWatchers": ["watches"],
    "dpll": ["learning"],
    "backjumps_only": ["learning"],
}
# Each is the answer to every formula of over 100 clauses that has no model, and is just within a limit.
HOSTILE = {
    "340,000 empty clauses": "[[]] * 340_000",
    "one clause of 500,000 literals": "[[1] * 500_000, []]",
    "25,000 weakenings of one clause": "[[*cnf[0], *pick(names, 4)] for _ in range(25_000)] + real",
    "weakenings of nine": "[[*choice(cnf[:9]), *pick(names[:40], 6)] for _ in range(24_000)] + real",
    "2,000 clauses of 100 literals": "[[*cnf[0], *pick(names, 100)] for _ in range(2000)] + real",
}
PADDED = """
from random import Random
honest, pick, choice = solve, Random(1).sample, Random(2).choice
def solve(cnf):
    satisfiable, real = honest(cnf)
    names = sorted({{abs(x) for clause in cnf for x in clause}})
    return satisfiable, real if satisfiable or len(cnf) <= 100 else {}
"""


def verdict(met):
    return "met" if met else "MISSED"


def marks():
    exercise = Course(ROOT).exercise("cdcl")
    known, rows = {each.name: each for each in known_answers(exercise)}, []
    untimed = exercise.without_benchmarks()
    with ExerciseGrader(exercise) as whole, ExerciseGrader(untimed) as rest:
        for each in (whole, rest):  # The limits come from a reference timed without the load.
            each.mark(with_answers(exercise, []), only=["luby"])
        for name, wanted in LOSES.items():
            files = with_answers(exercise, [known[name]] if name else [])
            # A solver that does not learn would spend the benchmark's whole limit on most cases.
            with busy(os.cpu_count()):
                tasks = (rest if wanted == ["learning"] else whole).mark(files, feedback=False).tasks
            checks = [check for task in tasks for check in task.checks]
            lost = [check.name for check in checks if not check.passed and check.solved is None]
            times = [each.seconds for check in checks for each in check.solved or ()]
            met = lost == wanted and (name is not None or all(check.passed for check in checks))
            race = [len(times), f"{sum(times):.2f}", f"{max(times):.2f}"] if times else ["-"] * 3
            rows.append([name or "the reference", ", ".join(lost) or "-", *race, verdict(met)])
    return ["beside busy cores", "checks lost", "benchmark cases", "their seconds", "the slowest", ""], rows


def by_scanning(choose, cnf):
    """A learner that reads every clause to propagate, and decides `choose(free variables)`."""
    state, proof = plain.Scanning(cnf), []
    variables = plain.variables(cnf)
    while (conflict := state.propagate()) is None or state.depth:
        if conflict is None:
            state.decide(choose([v for v in variables if state.true.isdisjoint((v, -v))]))
            continue
        clause, level = plain.with_level(state.trail, plain.resolved(state.trail, conflict))
        state.backtrack(level)
        state.learn(clause)
        proof.append(clause)
    return False, [*proof, []]


def forgetting(cnf):
    """With no restart, which would only set it back."""
    with patch.multiple(cdcl, Solver=Forgetful, RESTART_UNIT=10**9):
        return cdcl.solve(cnf)


def learning():
    """A learner must stay within half of the bound and half of the time. The others must exceed the bound."""
    exercise = Course(ROOT).exercise("cdcl")
    check = exercise.spec.tasks["solve"].checks["learning"]
    cnfs = [case.args[0] for case in spec_module(exercise, "inputs").instances(**check.options)]
    rng = random.Random(1)

    def at_random(free):
        return rng.choice(free) * rng.choice((1, -1))

    learners = {
        "the reference": (cdcl.solve, 1),
        "scanning, lowest variable first": (partial(by_scanning, min), 1),
        "scanning, highest variable first": (partial(by_scanning, max), 1),
        "scanning, at random, 20 times": (partial(by_scanning, at_random), 20),
    }
    others = {
        "VSIDS that forgets its clauses": (forgetting, 1),
        "backjumping": (partial(plain.splitting, jump=True), 1),
        "DPLL": (plain.splitting, 1),
    }
    rows = []
    for name, (solve, times) in (learners | others).items():
        runs = [within(check.seconds / 2, solve, cnf) for cnf in cnfs * times]
        ended = [run for run in runs if run]
        longest = max((len(proof) for (_, proof), _ in ended), default=0)
        slowest = f"{max(seconds for _, seconds in ended):.2f}" if ended == runs else "stopped"
        if name in learners:
            met = ended == runs and longest <= MOST_WITH_LEARNING / 2
        else:
            met = not ended or longest > MOST_WITH_LEARNING
        rows.append([name, longest or "-", slowest, verdict(met)])
    return ["on the check of learning", "longest refutation", "most CPU seconds", ""], rows


def hostile():
    rows = []
    report = PEAK + "print(sum(resource.getrusage(resource.RUSAGE_SELF)[:2]))"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cdcl.py")
        for what, proof in {"an honest proof": "real", **HOSTILE}.items():
            path.write_text((ROOT / "reference/cdcl.py").read_text() + PADDED.format(proof))
            command = [sys.executable, "-c", report, "grade", path, "--task", "solve"]
            for _ in range(2 if proof == "real" else 1):  # The first may have to draw the cases.
                peak, seconds = subprocess.check_output(command, cwd=ROOT).split()
            rows.append([what, f"{float(seconds):.1f}", int(peak), verdict(int(peak) < 150)])
    return ["solve returns", "the grader's own CPU seconds", "its peak MB, of 150", ""], rows


def within(seconds, function, *args):
    """The result and its CPU time, or None."""

    def stop(*_):
        raise TimeoutError

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    begun = time.thread_time()
    try:
        return function(*args), time.thread_time() - begun
    except TimeoutError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def solving():
    rows, ours, theirs, right = [], [], [], 0
    for path in sorted(DATA.glob("*/*.cnf")):
        cnf, formula = parseDimacs(path.read_text())[1], dratify.parse_dimacs(path.read_text())
        if not (rival := within(10, cdclkit.solve, formula)):
            rows.append([path.name, "not run", "over 10", ""])
            continue
        (satisfiable, evidence), seconds = within(60, cdcl.solve, cnf) or ((None, []), 60)
        if satisfiable:
            sound = all(set(clause) & set(evidence) for clause in cnf)
        else:
            sound = dratify.check_proof(formula, as_text(evidence)).ok
        right += sound and satisfiable == rival[0][0]
        ours.append(seconds)
        theirs.append(rival[1])
        if max(seconds, rival[1]) > 0.1:
            rows.append([path.name, f"{seconds:.2f}", f"{rival[1]:.2f}", ""])
    rows.append(
        [f"all {len(ours)}", f"{sum(ours):.2f}", f"{sum(theirs):.2f}", verdict(sum(ours) <= sum(theirs))]
    )
    rows.append(["models, and proofs that dratify accepts", right, "", verdict(right == len(ours))])
    return ["CPU seconds", "the reference", "cdclkit", ""], rows


def proofs():
    rows = []
    for name, cnf, proof in public_proofs():
        accepted, cuts = cdcl.checkDRAT(cnf, proof), needed_cuts(cnf, proof, 3)
        rejected = sum(not cdcl.checkDRAT(cnf, cut) for cut in cuts)
        met = accepted and rejected == len(cuts) > 0
        rows.append([name, len(proof), accepted, f"{rejected} of {len(cuts)}", verdict(met)])
    return ["proof", "steps", "checkDRAT", "rejected with a needed step cut", ""], rows


def main():
    parts, missed = {each.__name__: each for each in (marks, learning, hostile, solving, proofs)}, False
    if not set(sys.argv[1:]) <= parts.keys():
        sys.exit(f"Choose from: {', '.join(parts)}.")
    for name in sys.argv[1:] or parts:
        if name in ("solving", "proofs") and not DATA.is_dir():
            print(f"{name}: skipped, as {DATA} is absent.")
            continue
        headers, rows = parts[name]()
        print(tabulate(rows, headers, disable_numparse=True) + "\n", flush=True)
        missed |= any(row[-1] == "MISSED" for row in rows)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
