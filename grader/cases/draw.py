"""Each check's cases: from the cache, or else drawn on all cores."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import msgspec

from grader.cases import cache as store
from grader.cases.pack import Case
from grader.course import Exercise
from grader.errors import SpecError
from grader.files import digest, engine_digest
from grader.spec.code import sources

Job = tuple[str, str]
"""A task and one of its checks."""

_MOST_DRAWERS = 8
_BOOT = "import sys; sys.path.append(sys.argv[1]); from grader.grading.drawer import main; main()"


class Drawn(msgspec.Struct, frozen=True):
    cases: list[Case] = []
    invalid: str | None = None
    fault: str | None = None


@cache
def _tools_digest() -> str:
    # Read, not imported: importing Hypothesis takes longer than grading does.
    found = find_spec("hypothesis")
    version = Path(found.origin).with_name("version.py") if found and found.origin else None
    engine = engine_digest(
        "grading/drawer.py", "sandbox/inside/wire.py", "spec/examples.py", "verdicts/shapes.py"
    )
    return digest(engine, version.read_bytes() if version and version.exists() else "")


def case_keys(exercise: Exercise) -> dict[Job, str]:
    """A digest for each check, of all that decides its cases. Marks, weights and limits do not."""
    code = {**sources(exercise, "checks", "inputs", "oracles"), **exercise.given_sources()}
    base = digest(_tools_digest(), json.dumps(code), str(exercise.spec.seed), str(exercise.spec.limits.depth))
    return {
        (task_name, name): digest(
            base, task_name, name, repr((c.examples, c.every, c.draw, c.cases, c.options, task.raises))
        )
        for task_name, task in exercise.spec.tasks.items()
        for name, c in task.checks.items()
    }


def draw(exercise: Exercise, keys: dict[Job, str], step: Callable[[], object]) -> dict[Job, Drawn]:
    """`step` is called once for each check. A bad spec raises SpecError."""
    found: dict[Job, Drawn] = {}
    for job, key in keys.items():
        if drawn := store.fetch(key, Drawn):
            found[job] = drawn
            step()

    def finish(job: Job, drawn: Drawn) -> None:
        found[job] = drawn
        if drawn.cases:
            store.store(keys[job], drawn)
        if drawn.invalid:
            pending.clear()
        step()

    if pending := [job for job in reversed(keys) if job not in found]:
        from concurrent.futures import ThreadPoolExecutor

        count = min(len(pending), os.cpu_count() or 1, _MOST_DRAWERS)
        with ThreadPoolExecutor(count) as pool:
            try:
                for work in [pool.submit(_feed_drawer, exercise, pending, finish) for _ in range(count)]:
                    work.result()
            finally:
                pending.clear()
    for job in keys:
        if job in found and (problem := found[job].invalid):
            raise SpecError(problem)
    return {job: found.get(job, Drawn(fault="The program that draws cases stopped early.")) for job in keys}


def _feed_drawer(exercise: Exercise, pending: list[Job], finish: Callable[[Job, Drawn], None]) -> None:
    spec = msgspec.json.encode(exercise.spec).decode()
    opening = [str(exercise.root), exercise.name, spec, list(exercise.places.lines.items())]
    command = [sys.executable, "-P", "-c", _BOOT, str(Path(__file__).parents[2])]
    with tempfile.TemporaryDirectory() as storage:
        env = os.environ | {"PYTHONHASHSEED": "0", "HYPOTHESIS_STORAGE_DIRECTORY": storage}
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env) as drawer:
            assert drawer.stdin and drawer.stdout
            drawer.stdin.write(json.dumps(opening).encode() + b"\n")
            while True:
                try:
                    job = pending.pop()
                    drawer.stdin.write(json.dumps(job).encode() + b"\n")
                    drawer.stdin.flush()
                    reply = drawer.stdout.read(int(drawer.stdout.readline()))
                except (IndexError, OSError, ValueError):  # No job is left, or the drawer has died.
                    return
                finish(job, msgspec.msgpack.decode(reply, type=Drawn))
