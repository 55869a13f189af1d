"""A process that marks one job after another, and ends as soon as whoever started it has gone."""

import _thread
import contextlib
import io
import json
import os
import queue
import signal
import sys
import threading
import time
from pathlib import Path

import msgspec

from grader.course import Course
from grader.errors import UserError, blame
from grader.grading.grader import Grader
from grader.result import ExerciseResult
from grader.text import printable

_SECONDS_TO_TIDY = 3


class Reply(msgspec.Struct, frozen=True):
    result: ExerciseResult | None = None
    fault: str = ""
    """Why there is no result."""
    fatal: bool = False
    """No other job would fare better."""


def main(course: str, require_sandbox: bool) -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A spec's own code may print.
    jobs: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=_listen, args=[jobs], daemon=True).start()
        with Grader(Course(Path(course)), require_sandbox=require_sandbox) as grader:
            while True:
                replies.write(msgspec.json.encode(_mark(grader, jobs.get())) + b"\n")
                replies.flush()
    except (KeyboardInterrupt, BrokenPipeError):
        os._exit(0)


def _mark(grader: Grader, line: bytes) -> Reply:
    job = json.loads(line)
    try:
        return Reply(grader.marker(job["exercise"]).mark(job["files"], file=job["file"], notes=job["notes"]))
    except UserError as error:
        return Reply(fault=printable(str(error)), fatal=True)
    except Exception as error:
        return Reply(fault=printable(f"The grader failed: {blame(error)}"))


def _listen(jobs: "queue.SimpleQueue[bytes]") -> None:
    """The pipe closes when the parent ends, even by SIGKILL. Interrupted, the marker removes its sandbox."""
    with contextlib.suppress(OSError):
        for line in io.BufferedReader(io.FileIO(0, closefd=False)):
            if line.endswith(b"\n"):
                jobs.put(line)
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    time.sleep(_SECONDS_TO_TIDY)
    os._exit(1)
