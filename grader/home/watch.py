"""`check.py --watch`: checking again on each save."""

import contextlib
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

_POLL_SECONDS = 0.25
_WATCHED = (".py", ".ipynb")


def watch(place: Path, command: Sequence[str]) -> NoReturn:
    """Each run is a new process, so it is just what the command would give if it were typed."""
    while True:
        checked = _state(place)  # Taken first, so that a save during the run is not missed.
        subprocess.call(command)
        print("\nWaiting for the next save. Press Ctrl-C to stop.", flush=True)
        before = checked
        # An editor saves in several steps, so the files must also have come to rest.
        while (now := _state(place)) == checked or now != before:
            before = now
            time.sleep(_POLL_SECONDS)
        rule = f" {time.strftime('%H:%M:%S')} ".center(72, "=")
        print("\n" * (3 if sys.stdout.isatty() else 1) + rule + "\n", flush=True)


def _state(place: Path) -> dict[str, tuple[int, int]]:
    """The time and size of each file of code in a folder, or beside a file."""
    paths = [] if place.is_dir() else [str(place)]
    for folder, folders, files in os.walk(place if place.is_dir() else place.parent):
        folders[:] = [name for name in folders if name.isidentifier() and name not in ("build", "venv")]
        paths += [os.path.join(folder, name) for name in files if name.endswith(_WATCHED) and name[0] != "."]
    state = {}
    for path in paths:
        with contextlib.suppress(OSError):
            found = os.stat(path)
            state[path] = (found.st_mtime_ns, found.st_size)
    return state
