"""Making every source of chance give the same values on every run."""

import os
import random
import sys
from typing import Any

_SOURCE = random.Random(0)
_seed_generator = random.Random.seed


def take_over() -> None:
    """`secrets`, `uuid` and NumPy ask the system through these, so call this before they are imported."""
    for module in (os, sys.modules[os.name]):
        vars(module)["urandom"] = _SOURCE.randbytes
        if hasattr(module, "getrandom"):
            vars(module)["getrandom"] = lambda size, flags=0: _SOURCE.randbytes(size)
    vars(random)["_urandom"] = _SOURCE.randbytes
    setattr(random.Random, "seed", _seed)  # noqa: B010
    vars(random)["seed"] = vars(random)["_inst"].seed


def restart() -> None:
    _SOURCE.seed(0)
    random.seed(0)


def _seed(generator: random.Random, a: Any = None, version: int = 2) -> None:
    if a is None:
        a = _SOURCE.getrandbits(128)
    _seed_generator(generator, a, version)
