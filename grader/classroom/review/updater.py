"""Keeping the class's files up to date, whenever the markers pause.

The writing takes longer in a larger class, so another process does it, and no page waits.
"""

import contextlib
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import grader
from grader.classroom.desk.desk import Desk
from grader.classroom.desk.files import update_files
from grader.classroom.desk.open_class import OpenClass
from grader.classroom.jobs.locks import FolderBusy
from grader.errors import UserError

_SECONDS_OF_PAUSE = 1
_SECONDS_BEFORE_RETRY = 15


class Updater:
    def __init__(self, desk: Desk, warn: Callable[[str], None]) -> None:
        self.problem = ""
        """Why the files could not be written."""
        self._desk = desk
        self._warn = warn
        self._stopped = threading.Event()
        self._last_seen: object = None
        self._written: object = None
        self._retry_at = 0.0

    def has_written(self, current: OpenClass) -> bool:
        return self._written == _state(current) or not current.files_are_behind()

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        thread = threading.Thread(target=self._run, daemon=True)
        thread.start()
        try:
            yield
        finally:
            self._stopped.set()
            thread.join()

    def _run(self) -> None:
        """This also notices a spreadsheet's save while no page is asked for."""
        while not self._stopped.is_set():
            try:
                self._look()
            except FolderBusy:
                pass
            except (UserError, OSError) as error:
                if in_words(error) != self.problem:
                    self._warn(in_words(error))
                self.problem = in_words(error)
            self._stopped.wait(_SECONDS_OF_PAUSE)

    def _look(self) -> None:
        with self._desk.opened() as current:
            state = _state(current)
            if state != self._last_seen:
                self._last_seen = state
                self._retry_at = 0
                return
            is_written = self.has_written(current)
        if not is_written:
            if time.monotonic() < self._retry_at:
                return
            self._retry_at = time.monotonic() + _SECONDS_BEFORE_RETRY
            _update_elsewhere(self._desk.store.folder)
        self._written = state
        self.problem = ""


def in_words(error: UserError | OSError) -> str:
    if isinstance(error, UserError):
        return str(error)
    advice = " Is it open in another program?" if isinstance(error, PermissionError) else ""
    return f"{error.filename or 'A file'}: {error.strerror or error}.{advice}"


def _state(current: OpenClass) -> tuple[OpenClass, int]:
    return current, current.rows.revision


def _update_elsewhere(folder: Path) -> None:
    """Python would import from the current folder, which may hold a student's files, so it starts in ours."""
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-m", __name__, folder.resolve()],
        cwd=Path(grader.__file__).parents[1],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        start_new_session=True,  # Ctrl-C lets it finish.
    )
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise UserError(reason or "The class's files could not be written.")


if __name__ == "__main__":
    try:
        update_files(Path(sys.argv[1]))
    except (UserError, OSError) as failure:
        sys.exit(" ".join(in_words(failure).split()))
