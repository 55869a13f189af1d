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
        _wait_for_a_save(place, checked)
        gap = "\n\n\n" if sys.stdout.isatty() else "\n"
        rule = f" {time.strftime('%H:%M:%S')} ".center(72, "=")
        print(f"{gap}{rule}\n", flush=True)


def _wait_for_a_save(place: Path, checked: dict[str, tuple[int, int]]) -> None:
    """An editor saves in several steps, so the files must have changed and also have come to rest."""
    before = checked
    while True:
        now = _state(place)
        if now != checked and now == before:
            return
        before = now
        time.sleep(_POLL_SECONDS)


def _state(place: Path) -> dict[str, tuple[int, int]]:
    """The time and size of each file of code in a folder, or beside a file."""
    if place.is_dir():
        top = place
        paths = []
    else:
        top = place.parent
        paths = [str(place)]
    for folder, folders, files in os.walk(top):
        folders[:] = [name for name in folders if name.isidentifier() and name not in ("build", "venv")]
        paths += [os.path.join(folder, name) for name in files if name.endswith(_WATCHED) and name[0] != "."]
    state = {}
    for path in paths:
        with contextlib.suppress(OSError):
            found = os.stat(path)
            state[path] = (found.st_mtime_ns, found.st_size)
    return state
