"""The one folder that a submission may write to."""

import contextlib
import errno
import os
import re
import shutil
import stat
import tempfile
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from grader.errors import GraderError
from grader.sandbox.inside.confine import FILE_BYTES

SCRATCH_BYTES = 64 << 20
SCRATCH_FILES = 2000
_FOLDER_COST = 20
_LOOK_SECONDS = 0.01
_UNWRITABLE = re.compile('[\0\ud800-\udfff\\\\:*?"<>|]' if os.name == "nt" else "[\0\ud800-\udfff]")
# An archive can hold names that no folder can: too long, or one name for both a file and a folder.
BAD_NAME = (errno.ENAMETOOLONG, errno.EINVAL, errno.EILSEQ, errno.EEXIST, errno.EISDIR, errno.ENOTDIR)


@dataclass(frozen=True)
class Surroundings:
    """What a submission's code finds on the disk, besides itself."""

    home: str = ""
    """The folder that it runs in."""
    data: dict[str, bytes] = field(default_factory=dict)
    """By path, from the submission's top."""


def place_in(top: Path, path: str) -> Path:
    """Where a path of a submission goes. It never leads out of `top`."""
    for part in path.split("/"):
        top = top / ("_" if part == ".." else _UNWRITABLE.sub("_", part))
    return top


def write_files(top: Path, files: Mapping[str, bytes]) -> None:
    """All but those whose names this system cannot hold."""
    for path, data in files.items():
        place = place_in(top, path)
        try:
            place.parent.mkdir(parents=True, exist_ok=True)
            place.write_bytes(data)
        except OSError as error:
            if error.errno not in BAD_NAME:
                raise


class Scratch:
    def __init__(self, files: Mapping[str, bytes]) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="satgrade-")).resolve()
        self._files = files
        self._as_filled: list[tuple[str, int, int]] = []
        self._next_look = 0.0

    def remove(self) -> None:
        for _ in self._listing():  # That opens up every folder.
            pass
        shutil.rmtree(self.path, ignore_errors=True)

    def fill(self) -> None:
        write_files(self.path, self._files)
        self._as_filled = list(self._listing())

    def tidy(self) -> None:
        """Put it back as it was filled."""
        if list(self._listing()) == self._as_filled:
            return
        for path in self.path.iterdir():
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path, ignore_errors=True)
            else:
                with contextlib.suppress(OSError):
                    path.unlink()
        try:
            self.fill()
        except OSError as error:
            raise GraderError(f"The student's folder could not be set up: {error}.") from None

    def disk_is_full(self) -> bool:
        """Whether it has no room for one file of the size that a submission may write."""
        return shutil.disk_usage(self.path).free < FILE_BYTES

    def overflowing(self, worker: int) -> bool:
        """Whether it has grown past its limits. It looks only every so often."""
        if time.monotonic() < self._next_look:
            return False
        self._next_look = time.monotonic() + _LOOK_SECONDS
        allowed = SCRATCH_FILES + sum(file.count("/") * _FOLDER_COST + 1 for file in self._files)
        count = 0
        size = -sum(map(len, self._files.values()))
        for name, length, _ in chain(self._listing(), _nameless(worker)):
            count += _FOLDER_COST if name.endswith("/") else 1
            size += length
            if count > allowed or size > SCRATCH_BYTES:
                return True
        return False

    def _listing(self) -> Iterator[tuple[str, int, int]]:
        """Each path with its size and the time of its last change. A folder's ends in `/`."""
        for folder, folders, files in os.walk(self.path):
            for name in folders + files:
                path = os.path.join(folder, name)
                with contextlib.suppress(OSError):  # The worker may be removing it.
                    found = os.lstat(path)
                    if not stat.S_ISDIR(found.st_mode):
                        yield path, found.st_size, found.st_mtime_ns
                        continue
                    if ~found.st_mode & stat.S_IRWXU:  # Its mode would hide what it holds.
                        os.chmod(path, stat.S_IRWXU)
                    yield f"{path}/", 0, 0


def _nameless(worker: int) -> Iterator[tuple[str, int, int]]:
    """The files that a process holds open and that no folder lists, where the system shows them."""
    with contextlib.suppress(OSError):
        for name in os.listdir(f"/proc/{worker}/fd"):
            with contextlib.suppress(OSError):
                if (found := os.stat(f"/proc/{worker}/fd/{name}")).st_nlink == 0:
                    yield name, found.st_size, 0
