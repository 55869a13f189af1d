"""Timing commands, and the baseline that every time is divided by."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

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


def pytest_seconds(file):
    with tempfile.TemporaryDirectory() as storage:
        # Plugins that only this project's own tests use would slow the baseline and flatter the grader.
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "-p", "no:xdist", file]
        path = os.pathsep.join(["reference", "exercises/sat"])
        # So would compiling its modules afresh for each run.
        env = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": storage, "PYTHONPATH": path}
        seconds(command, 1, HYPOTHESIS_STORAGE_DIRECTORY=storage, **env)
        return seconds(command, HYPOTHESIS_STORAGE_DIRECTORY=storage, **env)


def baseline_now():
    return pytest_seconds(Path(__file__).with_name("plain_hypothesis.py"))


baseline_seconds = cache(baseline_now)
