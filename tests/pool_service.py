"""A service for the pool's tests, in which each job is an expression."""

import os
import time
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def evaluating(folder):
    try:
        yield lambda job: str(eval(job, {"os": os, "time": time, "folder": Path(folder)})).encode()
    finally:
        Path(folder, "tidied").touch()
