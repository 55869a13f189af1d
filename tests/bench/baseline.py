"""Timing commands, and the baseline that every time is divided by."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
SATGRADE = [str(Path(sys.executable).with_name("satgrade"))]


def seconds(command, repeats=5, ok=(0,), cwd=ROOT, **env):
    """The median wall-clock time of a whole process."""
    times = []
    for _ in range(repeats):
        begun = time.perf_counter()
        done = subprocess.run(list(map(str, command)), cwd=cwd, env=os.environ | env, capture_output=True)
        times.append(time.perf_counter() - begun)
        if done.returncode not in ok:
            raise SystemExit(
                f"{command} ended with {done.returncode}:\n{done.stdout[-2000:]}{done.stderr[-2000:]}"
            )
    return statistics.median(times)


@cache
def _storage(file):
    """A folder that holds the file's bytecode, as compiling for each run would flatter the grader."""
    folder = tempfile.TemporaryDirectory()
    _pytest_once(file, folder.name)
    return folder


def _pytest_once(file, storage):
    # Plugins that only this project's own tests use would slow the baseline too.
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "no:xdist", file]
    path = os.pathsep.join(["reference", "exercises/sat"])
    env = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": storage, "PYTHONPATH": path}
    return seconds(command, 1, HYPOTHESIS_STORAGE_DIRECTORY=storage, **env)


def pytest_seconds(file, repeats=5):
    return statistics.median(_pytest_once(file, _storage(file).name) for _ in range(repeats))


def baseline_now(repeats=5):
    return pytest_seconds(Path(__file__).with_name("plain_hypothesis.py"), repeats)


baseline_seconds = cache(baseline_now)


class Timed(NamedTuple):
    seconds: float
    ratio: float


def in_turns(measures, repeats=1):
    """Each measure's seconds, and their ratio to the baseline just before and after it.

    A shared machine's speed drifts within a minute, so a baseline from earlier says little.
    """
    found, before = [], baseline_now(repeats)
    for measure in measures:
        taken, after = measure(), baseline_now(repeats)
        found.append(Timed(taken, 2 * taken / (before + after)))
        before = after
    return found


def median_in_turns(measure, turns=5, repeats=1):
    return Timed(*map(statistics.median, zip(*in_turns([measure] * turns, repeats), strict=True)))
