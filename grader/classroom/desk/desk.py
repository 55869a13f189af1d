"""The way in to a class that others may be marking, or grading again, at the same time."""

import contextlib
import threading
from collections.abc import Iterator
from pathlib import Path

from grader.classroom.desk.last_run import last_run
from grader.classroom.desk.open_class import OpenClass
from grader.classroom.jobs.locks import MARKS_LOCK, FolderBusy, holding
from grader.classroom.register.keeping import as_last_saved, require_class
from grader.classroom.register.model import REGISTER, is_unfinished
from grader.classroom.register.roll import ROLL
from grader.classroom.settings import recall
from grader.course import Course
from grader.errors import UserError

_WRITTEN_BY_A_RUN = (REGISTER, ROLL, "settings", "ledger")
_SECONDS_TO_WAIT = 5
_BUSY = "`satgrade class` is running on this class. Try again when it ends."


class Desk:
    def __init__(self, folder: Path, course: Course | None = None) -> None:
        """Raises UserError if the folder is no class. The rest is read when it is first opened."""
        self.store = require_class(folder)
        recall(self.store)
        if not self.store.state.is_dir():
            raise UserError(f"{self.store.state} is gone. Restore it, or run `satgrade class` again.")
        self._course = course
        self._class: OpenClass | None = None
        self._loaded_from: object = None
        self._in_use = threading.Lock()

    @contextlib.contextmanager
    def opened(self) -> Iterator[OpenClass]:
        """The class as it is now. Nobody else changes it until the block ends. Raises UserError."""
        with self._in_use:
            while True:
                with self.locked():
                    if is_unfinished(self.store):
                        raise UserError(
                            f"The last run on {self.store.folder} did not finish. Run `satgrade class` again."
                        )
                    on_disk = self._on_disk()
                    if self._class and self._loaded_from == on_disk:
                        self._class.catch_up()
                        yield self._class
                        return
                # Loading is slow, so other markers go on meanwhile.
                settings = recall(self.store)
                register = as_last_saved(self.store, settings)
                self._class = OpenClass(last_run(self.store, settings, register, self._course))
                self._class.read_ahead()
                self._loaded_from = on_disk

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        with contextlib.ExitStack() as stack:
            try:
                stack.enter_context(holding(self.store.state / MARKS_LOCK, _SECONDS_TO_WAIT))
            except FolderBusy:
                raise FolderBusy(_BUSY) from None
            yield

    def _on_disk(self) -> list[tuple[int, int, int]]:
        paths = [self.store.state / name for name in _WRITTEN_BY_A_RUN]
        found = [path.stat() for path in paths if path.exists()]
        return [(each.st_ino, each.st_mtime_ns, each.st_size) for each in found]
