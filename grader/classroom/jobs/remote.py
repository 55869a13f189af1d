"""What a Dask worker runs: it unpacks the engine and course that it is sent, and keeps a pool on them."""

import atexit
import io
import shutil
import tempfile
import threading
import zipfile
from pathlib import Path

from grader.classroom.jobs.local import Safeguards, as_reply, grading_pool

_IDLE_SECONDS = 120
_lock = threading.Lock()
_runs: dict[str, "_Run"] = {}


class _Run:
    def __init__(self, bundle: bytes, safeguards: Safeguards) -> None:
        from distributed import get_worker

        # Private, as it holds the reference. Dask clears out the folder of a worker that was killed.
        self.folder = Path(tempfile.mkdtemp(prefix="satgrade-", dir=get_worker().local_directory))
        with zipfile.ZipFile(io.BytesIO(bundle)) as archive:
            archive.extractall(self.folder)
        (self.folder / "course").chmod(0o700)
        self.pool = grading_pool(self.folder / "course", safeguards, self.folder)
        self.busy = 0
        self.expiry: threading.Timer | None = None


def mark(run: str, bundle: bytes, attempt: bytes, require_sandbox: bool, patience: float) -> bytes:
    with _lock:
        if run not in _runs:
            _runs[run] = _Run(bundle, Safeguards(require_sandbox, patience))
        state = _runs[run]
        state.busy += 1
        if state.expiry:
            state.expiry.cancel()
    try:
        return as_reply(state.pool.ask(attempt))
    finally:
        with _lock:
            state.busy -= 1
            if not state.busy:  # The instructor's process may be killed before it can say that it is done.
                state.expiry = threading.Timer(_IDLE_SECONDS, release, [run], {"if_idle": True})
                state.expiry.daemon = True
                state.expiry.start()


def release(run: str, if_idle: bool = False) -> None:
    with _lock:
        if run not in _runs or (if_idle and _runs[run].busy):
            return
        state = _runs.pop(run)
    state.pool.close()
    shutil.rmtree(state.folder, ignore_errors=True)


@atexit.register
def _release_all() -> None:
    for run in list(_runs):
        release(run)
