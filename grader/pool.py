"""The one pool of engine processes. A worker that dies or hangs costs its own job at most.

A service is a context manager that gives a function from a job to its reply. Each worker enters it once:

    with Pool("grader.cases.draw:drawing", exercise) as pool:
        for check, reply in pool.map(jobs): ...

What goes to a worker is pickled. What comes back is bytes, which the pool never interprets. A student's
process is no worker: a service starts a sandbox for that.
"""

import _thread
import contextlib
import gc
import io
import os
import pickle
import pkgutil
import queue
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import IO, Self, TypeVar

K = TypeVar("K")

PATIENCE = 1800
"""Seconds after which a job is given up. Students' code is stopped long before; a spec's may not be."""
ENGINE = Path(__file__).parents[1]

_BOOT = (
    "import sys; sys.path.insert(0, sys.argv[1]); import grader; del sys.path[0]; "
    "from grader.pool import serve; serve()"
)
_MOST_BY_DEFAULT = 8
_SECONDS_TO_END = 10
_SECONDS_TO_TIDY = 3
# At Python's own 700, collecting garbage is a quarter of the time that a large case takes.
_OBJECTS_PER_COLLECTION = 20_000


@dataclass(frozen=True)
class Lost:
    """In the place of a reply that never came."""

    reason: str


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Starts a worker whenever a job finds none idle. Close it, or use it in a `with`."""

    def __init__(
        self, service: str, *arguments: object, patience: float = PATIENCE, engine: Path = ENGINE
    ) -> None:
        """`service` is `module:function`, found in the `grader` package that the folder `engine` holds."""
        self._opening = pickle.dumps((service, arguments))
        self._patience = patience
        self._command = [sys.executable, "-P", "-c", _BOOT, str(engine)]
        self._lock = threading.Lock()
        self._all: set[subprocess.Popen[bytes]] = set()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            workers = list(self._all)
        for worker in workers:
            _hang_up(worker)
        for worker in workers:
            self._end(worker)

    def map(
        self, jobs: Iterable[tuple[K, object]], at_once: int | None = None
    ) -> Generator[tuple[K, bytes | Lost], None, None]:
        """Each job's key with its reply, as they finish. Only a few jobs are in memory at a time."""
        at_once = at_once or min(cores(), _MOST_BY_DEFAULT)
        waiting = iter(jobs)
        threads = ThreadPoolExecutor(at_once)
        running: dict[Future[bytes | Lost], K] = {}
        try:
            while True:
                for key, job in islice(waiting, 2 * at_once - len(running)):
                    running[threads.submit(self.ask, job)] = key
                if not running:
                    return
                for done in wait(running, return_when=FIRST_COMPLETED).done:
                    yield running.pop(done), done.result()
        finally:
            threads.shutdown(wait=False, cancel_futures=True)  # Closing the pool ends the jobs under way.

    def ask(self, job: object) -> bytes | Lost:
        """From any thread. A job whose worker dies is tried once more, as it may not be the cause."""
        message = pickle.dumps(job)
        for _ in range(2):
            try:
                worker, opening = self._take()
            except OSError as error:
                return Lost(f"A worker process could not be started: {error}.")
            reply, gave_up = self._exchange(worker, *opening, message)
            if reply is not None and not gave_up:
                self._idle.append(worker)
                return reply
            self._end(worker)
            if gave_up:
                return Lost(f"The grader had not finished after {self._patience:g} seconds.")
        return Lost(f"The worker process died twice on this job (exit status {worker.returncode}).")

    def _take(self) -> tuple[subprocess.Popen[bytes], list[bytes]]:
        """A worker, and what it has yet to be told before a job."""
        with self._lock:
            if self._closed:
                raise OSError("the run is over")
            if self._idle:
                return self._idle.pop(), []
            worker = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | {"PYTHONHASHSEED": "0"},  # Sets then have one order in every run.
                start_new_session=True,  # Ctrl-C reaches only this process, which then ends the workers.
            )
            self._all.add(worker)
            return worker, [self._opening]

    def _exchange(self, worker: subprocess.Popen[bytes], *messages: bytes) -> tuple[bytes | None, bool]:
        """The reply if there was one, and whether patience ran out."""
        assert worker.stdin and worker.stdout
        gave_up = threading.Event()
        reply = None

        def give_up() -> None:
            gave_up.set()
            worker.kill()

        timer = threading.Timer(self._patience, give_up)
        timer.daemon = True
        timer.start()
        with contextlib.suppress(OSError, ValueError):  # ValueError: the pool closed the pipe.
            for message in messages:
                _send(worker.stdin, message)
            reply = _receive(worker.stdout)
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


def serve() -> None:
    """A worker's whole life. It ends as soon as whoever started it has gone."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # A spec's own code may print.
    sys.stdout = sys.stderr
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=_listen, args=[inbox], daemon=True).start()
        service, arguments = pickle.loads(inbox.get())
        with pkgutil.resolve_name(service)(*arguments) as answer:
            while True:
                _send(replies, answer(pickle.loads(inbox.get())))
    except (KeyboardInterrupt, BrokenPipeError):
        os._exit(0)
    except BaseException as error:  # Left to Python, the listener would interrupt the way out.
        print(f"satgrade: a worker process failed: {error!r}", file=sys.stderr, flush=True)
        os._exit(1)


def _listen(inbox: queue.SimpleQueue[bytes]) -> None:
    """The pipe closes when the parent ends, even by SIGKILL. Interrupted, the service tidies up."""
    with contextlib.suppress(OSError):
        pipe = io.BufferedReader(io.FileIO(0, closefd=False))
        while (message := _receive(pipe)) is not None:
            inbox.put(message)
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    time.sleep(_SECONDS_TO_TIDY)
    os._exit(1)


def _send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(b"%d\n%s" % (len(message), message))
    pipe.flush()


def _receive(pipe: IO[bytes]) -> bytes | None:
    """None if the other end has gone."""
    length = pipe.readline().strip()
    if not length.isdigit():
        return None
    message = pipe.read(int(length))
    return message if len(message) == int(length) else None


def _hang_up(worker: subprocess.Popen[bytes]) -> None:
    with contextlib.suppress(OSError):
        if worker.stdin:
            worker.stdin.close()
