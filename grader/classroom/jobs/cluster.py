"""The same jobs on a Dask cluster, whose workers are sent the engine and the course with its cases."""

import contextlib
import logging
import os
import time
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from itertools import islice
from typing import Any

import msgspec

from grader.classroom.jobs import remote
from grader.classroom.jobs.local import QueuedAttempt, Replies, Safeguards
from grader.classroom.jobs.worker import Reply
from grader.errors import UserError
from grader.text import printable

CONNECT_SECONDS = 10
SECONDS_WITHOUT_WORKERS = 60
_POLL_SECONDS = 2
_KEPT = "The results so far are kept, so run the same command again when it is back."


@contextlib.contextmanager
def connect(address: str) -> Iterator[Any]:
    """TLS is set up by Dask's own configuration."""
    try:
        import distributed
    except ImportError:
        advice = "Run `make setup`, or install satgrade with its `dask` extra."
        raise UserError(f"--scheduler needs Dask. {advice}") from None
    for name in ("distributed", "distributed.client"):  # They log a traceback for what is said in words here.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    open_client: Any = distributed.Client
    try:
        client = open_client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise UserError(f"No Dask scheduler could be reached at {address}: {error}") from None
    with client:
        yield client


def run_on_cluster(
    jobs: Iterable[QueuedAttempt], client: Any, bundle: bytes, safeguards: Safeguards
) -> Replies:
    """`bundle` is a zip of `grader/` and `course/`. Dask gives a lost worker's jobs to the others."""
    import distributed

    run = os.urandom(8).hex()
    jobs = iter(jobs)
    running: dict[Any, str] = {}
    wait: Any = distributed.wait
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            # A task, because the scheduler can run that again. Scattered data is lost with its workers.
            shared = client.submit(bytes, bundle, key=f"course-{run}")
        while True:
            room = 2 * _threads(client) + 2 - len(running)
            for fingerprint, attempt in islice(jobs, max(room, 0)):
                options = (safeguards.require_sandbox, safeguards.patience)
                key = f"mark-{run}{fingerprint}"
                future = client.submit(remote.mark, run, shared, attempt, *options, key=key)
                running[future] = fingerprint
            if not running:
                return
            with client.as_current(), contextlib.suppress(TimeoutError):
                wait(list(running), _POLL_SECONDS, "FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                fingerprint = running.pop(future)
                yield fingerprint, _reply(future)
    except Exception as error:
        if isinstance(error, UserError) or (client.status == "running" and not _is_lost(error)):
            raise
        raise UserError(f"The Dask scheduler was lost. {_KEPT}") from None
    finally:
        if client.status == "running":
            with contextlib.suppress(Exception):  # Workers also tidy up by themselves, a little later.
                client.cancel(list(running))
                client.run(remote.release, run, on_error="ignore")


def _is_lost(error: Exception) -> bool:
    return isinstance(error, OSError | CancelledError)


def _threads(client: Any) -> int:
    """How many jobs the cluster can run at once. It waits a while for a first worker."""
    deadline = time.monotonic() + SECONDS_WITHOUT_WORKERS
    while True:
        threads = sum(client.nthreads().values())
        if threads:
            return int(threads)
        if time.monotonic() > deadline:
            raise UserError(
                f"The Dask scheduler has had no worker for {SECONDS_WITHOUT_WORKERS} seconds. {_KEPT}"
            )
        time.sleep(0.2)


def _reply(future: Any) -> bytes:
    if future.status != "error":
        return bytes(future.result())
    problem = f"The job failed on Dask, whose workers need this satgrade installed: {future.exception()!r}"
    return msgspec.json.encode(Reply(fault=printable(problem, 500)))
