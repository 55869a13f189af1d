"""What decides an exercise's cases, so that the cache never serves old ones.

A key covers what is known before drawing: the recipe, the code and the tools. What the drawing then read
is stored with the cases, and is compared with the disk before they are used.
"""

import json
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import msgspec

from grader.cases import cache as store
from grader.cases.reads import Read, unchanged
from grader.course import Exercise
from grader.files import digest, engine_digest, read_source
from grader.judging.case import Case
from grader.spec.code import sources

CheckName = tuple[str, str]
"""A task and one of its checks."""


class Drawn(msgspec.Struct, frozen=True):
    cases: list[Case] = []
    invalid: str | None = None
    """What is wrong with the spec."""
    error: str | None = None
    """How the course's own code failed."""
    reads: list[Read] = []
    outside: dict[bytes, str] = {}
    """The inputs that were left out, each with the reason."""
    follows_seed: bool = False


class _Summary(msgspec.Struct, frozen=True):
    """Stands for all of an exercise's cases, so that telling whether they are current loads none."""

    digest: str
    reads: list[Read]


def hypothesis_version() -> str:
    """From the name of its record, as importing it, or `importlib.metadata`, slows every grading."""
    found = find_spec("hypothesis")
    if not (found and found.origin):
        return ""
    records = list(Path(found.origin).parents[1].glob("hypothesis-*.dist-info"))
    if len(records) == 1:
        return records[0].stem.removeprefix("hypothesis-")
    import hypothesis

    return str(hypothesis.__version__)


@cache
def _tools_digest() -> str:
    drawing = ("cases/draw.py", "cases/keys.py", "cases/reads.py", "spec/examples.py")
    shaping = ("sandbox/inside/wire.py", "shapes.py")
    return digest(engine_digest(*drawing, *shaping), hypothesis_version())


def case_keys(exercise: Exercise) -> dict[CheckName, str]:
    """A key for each check. Marks, weights, labels and time limits are no part of it."""
    code = {**sources(exercise, "checks", "inputs", "oracles"), **exercise.given_sources()}
    base = digest(_tools_digest(), json.dumps(code), str(exercise.spec.seed), str(exercise.spec.limits.depth))
    if exercise.spec.trust_reference:
        base = digest(base, _screening_digest(exercise))
    return {
        (task_name, name): digest(
            base, task_name, name, repr((c.examples, c.every, c.draw, c.cases, c.options, task.raises))
        )
        for task_name, task in exercise.spec.tasks.items()
        for name, c in task.checks.items()
    }


def _screening_digest(exercise: Exercise) -> str:
    """What the reference's runs depend on, and the examples and mistakes that generators may ask for."""
    spec = exercise.spec
    checks = {(name, key): check for name, task in spec.tasks.items() for key, check in task.checks.items()}
    examples = {name: check.examples for name, check in checks.items() if check.examples}
    large = [name for name, check in checks.items() if check.large]
    classes = [name for name, task in spec.tasks.items() if task.is_class]
    settings = repr((examples, large, classes, spec.limits, spec.imports))
    data = digest(*exercise.data_files, *exercise.data_files.values())
    mistakes = json.dumps(sources(exercise, "mistakes"))
    return digest(_screening_tools(), read_source(exercise.reference), mistakes, settings, data)


def _screening_tools() -> str:
    return engine_digest(
        "inputs", "cases/screen.py", "cases/rivals.py", "source", "judging", "sandbox/inside"
    )


def cached(exercise: Exercise, key: str) -> Drawn | None:
    drawn = store.fetch(key, Drawn)
    return drawn if drawn and unchanged(drawn.reads, exercise.root) else None


def known_digest(exercise: Exercise, keys: Mapping[CheckName, str]) -> str | None:
    """What `record_digest` last gave, unless something that the cases came from has changed."""
    summary = store.fetch(digest("summary", *keys.values()), _Summary)
    return summary.digest if summary and unchanged(summary.reads, exercise.root) else None


def record_digest(keys: Mapping[CheckName, str], drawn: Mapping[CheckName, Drawn]) -> str:
    """A digest of the cases and of all that they came from."""
    reads = sorted({read for each in drawn.values() for read in each.reads})
    contents = [(path, stamp) for look, _, path, stamp in reads if look == "content"]
    cases = [each.cases for each in drawn.values()]
    summary = _Summary(digest(*keys.values(), msgspec.msgpack.encode([contents, cases])), reads)
    if all(cases):
        store.store(digest("summary", *keys.values()), summary)
    return summary.digest
