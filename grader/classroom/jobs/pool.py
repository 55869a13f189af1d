"""Worker processes on this machine. One that dies or hangs costs its own job at most."""

import contextlib
import os
import subprocess
import sys
import threading
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import msgspec

from grader.classroom.jobs.worker import Reply

Job = tuple[str, bytes]
"""A fingerprint, and the attempt that has it, as one line of JSON."""

Replies = Generator[tuple[str, bytes], None, None]
"""Each job's fingerprint and its Reply as JSON, in the order in which they finish."""

_BOOT = (
    "import sys; engine, course, strict = sys.argv[1:]; sys.path.insert(0, engine); import grader; "
    "del sys.path[0]; from grader.classroom.jobs.worker import main; main(course, bool(strict))"
)
_SECONDS_TO_END = 10


@dataclass(frozen=True)
class Terms:
    require_sandbox: bool = False
    patience: float = 1800
    """Seconds after which a job is given up. Students' code is stopped long before; a check may not be."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Starts a worker whenever a job finds none idle. `mark` may be called from several threads."""

    def __init__(self, course: Path, terms: Terms, engine: Path = Path(__file__).parents[3]) -> None:
        self._command = [
            sys.executable,
            "-P",
            "-c",
            _BOOT,
            str(engine),
            str(course),
            "1" * terms.require_sandbox,
        ]
        self._patience = terms.patience
        self._lock = threading.Lock()
        self._all: set[subprocess.Popen[bytes]] = set()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def mark(self, attempt: bytes) -> bytes:
        """A Reply, as JSON. A job whose worker dies is tried once more, as it may not be the cause."""
        for _ in range(2):
            try:
                worker = self._take()
            except OSError as error:
                return _failure(f"A worker process could not be started: {error}.")
            reply, gave_up = self._ask(worker, attempt)
            if reply.endswith(b"\n") and not gave_up:
                self._idle.append(worker)
                return reply
            self._end(worker)
            if gave_up:
                return _failure(f"The grader had not finished after {self._patience:g} seconds.")
        return _failure(
            f"The worker process died twice on this submission (exit status {worker.returncode})."
        )

    def close(self) -> None:
        with self._lock:
            self._closed, workers = True, list(self._all)
        for worker in workers:
            _hang_up(worker)
        for worker in workers:
            self._end(worker)

    def _take(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise OSError("the run is over")
            if self._idle:
                return self._idle.pop()
            # In a session of its own, so that Ctrl-C reaches only this process, which then ends the workers.
            pipe = subprocess.PIPE
            worker = subprocess.Popen(self._command, stdin=pipe, stdout=pipe, start_new_session=True)
            self._all.add(worker)
            return worker

    def _ask(self, worker: subprocess.Popen[bytes], attempt: bytes) -> tuple[bytes, bool]:
        assert worker.stdin and worker.stdout
        gave_up, reply = threading.Event(), b""

        def give_up() -> None:
            gave_up.set()
            worker.kill()

        timer = threading.Timer(self._patience, give_up)
        timer.daemon = True
        timer.start()
        with contextlib.suppress(OSError, ValueError):  # ValueError: the pool closed the pipe.
            worker.stdin.write(attempt + b"\n")
            worker.stdin.flush()
            reply = worker.stdout.readline()
        timer.cancel()
        return reply, gave_up.is_set()

    def _end(self, worker: subprocess.Popen[bytes]) -> None:
        _hang_up(worker)
        try:
            worker.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            worker.kill()
            worker.wait()
        if worker.stdout:
            worker.stdout.close()
        self._all.discard(worker)


def run_locally(jobs: Iterable[Job], course: Path, terms: Terms, count: int) -> Replies:
    """Only a few jobs are in memory at a time."""
    pool, jobs = Pool(course, terms), iter(jobs)
    running: dict[Future[bytes], str] = {}
    with ThreadPoolExecutor(count) as threads, contextlib.closing(pool):
        while True:
            for fingerprint, attempt in islice(jobs, 2 * count - len(running)):
                running[threads.submit(pool.mark, attempt)] = fingerprint
            if not running:
                return
            for done in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(done), done.result()


def _hang_up(worker: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(OSError):
        if worker.stdin:
            worker.stdin.close()


def _failure(problem: str) -> bytes:
    return msgspec.json.encode(Reply(fault=problem))
