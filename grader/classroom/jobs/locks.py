"""Locks on a class folder. The system lets go of one when its process ends, however that comes about.

Whoever needs several takes them in the order in which they stand here.
"""

import contextlib
import errno
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from grader.errors import UserError

RUN_LOCK = "lock"
"""A run holds all three from its start to its end."""
FILES_LOCK = "lock-files"
"""For writing the pages and the spreadsheets from the register."""
MARKS_LOCK = "lock-marks"
"""For changing the adjustments or the register."""


class FolderBusy(UserError):
    pass


@contextlib.contextmanager
def holding(lock: Path, seconds: float) -> Iterator[None]:
    """Waits for that long. `lock` is in the folder's `.satgrade`."""
    deadline = time.monotonic() + seconds
    with lock.open("ab") as file:
        while not _locked(file):
            if time.monotonic() >= deadline:
                advice = "Wait for it to end, or choose another folder."
                raise FolderBusy(f"Another run is using {lock.parent.parent}. {advice}")
            time.sleep(0.005)
        yield


def _locked(file: IO[bytes]) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    except OSError as error:  # Some network disks have no locks. Files still land whole there.
        if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
            raise
    return True
