"""A spec's text with a new seed, and every other byte as it was."""

import re
import tempfile
from pathlib import Path

from msgspec import structs

from grader.authoring.placing import new_seed
from grader.course import Exercise
from grader.errors import SpecError
from grader.files import decode_text
from grader.spec.load import load_spec
from grader.spec.model import Spec

_SEED = re.compile(rb"""(\bseed["']?[ \t]*:(?:\s|#.*)*)["']?[-+]?\d\w*["']?""")


def reseeded(exercise: Exercise) -> bytes:
    spec = exercise.spec
    seed = new_seed()
    while seed in (spec.seed, spec.practice_seed):
        seed = new_seed()

    data = exercise.places.path.read_bytes()
    if b"\0" in data:  # UTF-16, as PowerShell saves it.
        data = decode_text(data).encode()
    # A comment may look like the key, and so may a check's option. Reading the result tells them apart.
    for found in _SEED.finditer(data):
        edited = data[: found.end(1)] + b"%d" % seed + data[found.end() :]
        if _read(edited) == structs.replace(spec, seed=seed):
            return edited
    raise exercise.places.error(("seed",), "write it as a plain number, so that a new one can be put there.")


def _read(data: bytes) -> Spec | None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "spec.yaml")
        path.write_bytes(data)
        try:
            return load_spec(path)[0]
        except SpecError:
            return None
