"""The files and folders that a process has looked at, and whether they are still as it saw them.

Python announces each file that it opens and each folder that it lists, so this holds for data files and
for modules alike, however they were found.
"""

import os
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import blake2b, file_digest
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any, Literal

from grader.files import digest

Look = Literal["content", "names", "presence"]
Base = Literal["course", "here"]
"""What a path is relative to. An absolute path ignores it."""

Read = tuple[Look, Base, str, str]
"""How a path was looked at, its base, the path, and a stamp of what was seen."""

_COURSE_FOLDERS = ("specs", "exercises", "reference")
_LOOKS: dict[str, Look] = {
    "open": "content",
    "sqlite3.connect": "content",
    "os.listdir": "names",
    "os.scandir": "names",
}
_OTHER_PROGRAMS = ("subprocess.Popen", "os.system", "os.posix_spawn")


def unchanged(reads: list[Read], root: Path) -> bool:
    return all(
        _stamp(look, os.path.join(root, path) if base == "course" else path) == stamp
        for look, base, path, stamp in reads
    )


def _stamp(look: Look, path: str) -> str:
    try:
        if look == "names":
            return digest(*sorted(set(os.listdir(path)) - {"__pycache__"}))
        if not os.path.isfile(path):
            return "folder" if os.path.isdir(path) else "none"
        if look == "presence":
            return "file"
        with open(path, "rb") as file:
            return file_digest(file, lambda: blake2b(digest_size=16)).hexdigest()
    except (OSError, ValueError):
        return "none"


class Recorder:
    """Once started, it records for the rest of the process's life. Installed code is left out."""

    def __init__(self, root: Path, exercise: str) -> None:
        self._root = os.path.join(os.path.abspath(root), "")
        self._data = [root / "specs" / exercise, root / "specs" / "common", root / "exercises" / exercise]
        self._course = tuple(os.path.join(self._root, name, "") for name in _COURSE_FOLDERS)
        installed = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
        passing = [os.environ.get("HYPOTHESIS_STORAGE_DIRECTORY"), "/proc", "/sys", "/dev"]
        folders = filter(None, [*installed, *passing, Path(__file__).parents[1]])
        self._left_out = tuple(os.path.join(folder, "") for folder in folders)
        self._stamps: dict[tuple[Look, Base, str], str] = {}
        self._written: set[str] = set()
        self._is_paused = False

    def start(self) -> None:
        stat = os.stat

        def noting_stat(path: Any, **options: Any) -> os.stat_result:
            self._note("presence", path)
            return stat(path, **options)

        vars(os)["stat"] = noting_stat  # Asking whether a file exists is not announced.
        sys.addaudithook(self._hear)

    @contextmanager
    def paused(self) -> Iterator[None]:
        self._is_paused = True
        try:
            yield
        finally:
            self._is_paused = False

    @property
    def reads(self) -> list[Read]:
        """All so far, since a module may keep what it read for a later check."""
        return sorted((*place, stamp) for place, stamp in self._stamps.items())

    def _hear(self, event: str, args: tuple[Any, ...]) -> None:
        if event in _OTHER_PROGRAMS:  # What they read cannot be seen, so all the exercise's data counts.
            for path in (each for folder in self._data for each in [folder, *folder.rglob("*")]):
                if path.name != "spec.yaml" and "__pycache__" not in path.parts:
                    self._note("names" if path.is_dir() else "content", path)
        elif event == "open" and args[2] & (os.O_TRUNC | os.O_EXCL) and not isinstance(args[0], int):
            self._written.add(os.path.abspath(os.fsdecode(args[0])))
        elif look := _LOOKS.get(event):
            # An import lists every folder on `sys.path`, where much comes and goes.
            caller = sys._getframe(1).f_globals.get("__name__", "")
            if look != "names" or "importlib" not in caller:
                self._note(look, "." if args[0] is None else args[0])

    def _note(self, look: Look, named: Any) -> None:
        if self._is_paused or not isinstance(named, str | bytes | os.PathLike):
            return
        path = os.fsdecode(named)
        if os.path.basename(os.path.dirname(path)) == "__pycache__":
            try:
                path = source_from_cache(path)
            except ValueError:
                return
        whole = os.path.abspath(path)
        installed = (whole + os.sep).startswith(self._left_out) and not whole.startswith(self._course)
        if installed or whole in self._written:
            return
        inside = os.path.isabs(path) and (whole + os.sep).startswith(self._root)
        place: tuple[Look, Base, str] = (
            (look, "course", os.path.relpath(whole, self._root)) if inside else (look, "here", path)
        )
        if place not in self._stamps:
            with self.paused():
                self._stamps[place] = _stamp(look, path)
