"""Each check's cases: from the cache, or else drawn on all cores."""

import json
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from itertools import takewhile
from pathlib import Path

import msgspec

from grader.cases import cache as store
from grader.cases.pack import Case
from grader.course import Exercise
from grader.errors import SpecError
from grader.files import digest, engine_digest
from grader.spec.code import sources

CheckName = tuple[str, str]
"""A task and one of its checks."""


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


def case_keys(exercise: Exercise) -> dict[CheckName, str]:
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


def draw(
    exercise: Exercise, keys: dict[CheckName, str], step: Callable[[], object]
) -> dict[CheckName, Drawn]:
    """`step` is called once for each check. A bad spec raises SpecError."""
    found: dict[CheckName, Drawn] = {}
    for check, key in keys.items():
        if drawn := store.fetch(key, Drawn):
            found[check] = drawn
            step()
    if pending := [check for check in keys if check not in found]:
        from grader.pool import Lost, Pool

        with Pool("grader.grading.drawer:drawing", exercise) as pool:
            # After a spec's error, the checks under way are finished, so the first error is the one named.
            wanted = takewhile(lambda _: not any(each.invalid for each in found.values()), pending)
            for check, reply in pool.map((check, check) for check in wanted):
                if isinstance(reply, Lost):
                    found[check] = Drawn(fault=f"The cases could not be drawn. {reply.reason}")
                else:
                    found[check] = msgspec.msgpack.decode(reply, type=Drawn)
                if found[check].cases:
                    store.store(keys[check], found[check])
                step()
    for check in keys:
        if check in found and (problem := found[check].invalid):
            raise SpecError(problem)
    return {check: found[check] for check in keys}
