"""Starting a fresh interpreter. This imports little, so that a command can do it before all else."""

import contextlib
import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import find_spec
from typing import Any

_BOOT = (
    "import sys; sys.path.insert(0, sys.argv[1]); from inside.main import main; "
    "sys.path_importer_cache.pop(sys.path.pop(0)); main()"
)
_ENVIRONMENT = {
    "PYTHONHASHSEED": "0",
    "MALLOC_ARENA_MAX": "1",  # Each further one would take 64 MB of the memory limit from a thread.
    "OPENBLAS_NUM_THREADS": "1",  # NumPy's further threads would count against the time and the memory.
}
_ASK = -1
_ADDR_NO_RANDOMIZE = 0x40000
Forker = tuple[subprocess.Popen[bytes], socket.socket]
_started_early: list[Forker] = []


def interpreter() -> str:
    """On Windows a virtual environment's Python only starts the real one, which would outlive a kill."""
    return getattr(sys, "_base_executable", sys.executable) if os.name == "nt" else sys.executable


def launch(stdin: Any, stdout: Any, own_session: bool = False) -> subprocess.Popen[bytes]:
    keep = {key: os.environ[key] for key in ("SYSTEMROOT", "LD_LIBRARY_PATH") if key in os.environ}
    path = filter(os.path.isabs, sys.path)  # Where it finds the allowed packages, before it is confined.
    with _fixed_addresses():
        return subprocess.Popen(
            [interpreter(), "-S", "-P", "-B", "-X", "utf8", "-c", _BOOT, os.path.dirname(__file__), *path],
            stdin=stdin,
            stdout=stdout,
            stderr=subprocess.DEVNULL,
            env=_ENVIRONMENT | keep,
            start_new_session=own_session,
        )


@contextlib.contextmanager
def _fixed_addresses() -> Iterator[None]:
    """For the programs that this thread starts. A set with None or a class in it is ordered by addresses."""
    if sys.platform != "linux" or not find_spec("_ctypes"):
        yield
        return
    import ctypes

    personality = ctypes.CDLL(None).personality
    before = personality(_ASK)
    personality(before | _ADDR_NO_RANDOMIZE)  # Some containers refuse, and the order is then left to chance.
    try:
        yield
    finally:
        personality(before)


def start_early(count: int = 1) -> None:
    """Let the next sandboxes' interpreters come up while this one is still importing. Unused, they end."""
    while sys.platform == "linux" and len(_started_early) < count:
        _started_early.append(_start_forker())


def take_forker() -> Forker:
    """An interpreter that has been told nothing yet, and the socket on which it listens."""
    try:
        return _started_early.pop(0)
    except IndexError:
        return _start_forker()


def _start_forker() -> Forker:
    control, theirs = socket.socketpair()
    with theirs:
        process = launch(theirs, theirs, own_session=True)
    return process, control
