"""A class's jobs on this machine's pool."""

from collections.abc import Generator, Iterable
from dataclasses import dataclass
from pathlib import Path

import msgspec

from grader.classroom.jobs.worker import Reply
from grader.pool import ENGINE, PATIENCE, Lost, Pool

QueuedAttempt = tuple[str, bytes]
"""A fingerprint, and the attempt that has it, as JSON."""

Replies = Generator[tuple[str, bytes], None, None]
"""Each job's fingerprint and its Reply as JSON, in the order in which they finish."""


@dataclass(frozen=True)
class Safeguards:
    require_sandbox: bool = False
    patience: float = PATIENCE
    """Seconds after which a job is given up."""


def grading_pool(course: Path, safeguards: Safeguards, engine: Path = ENGINE, assignment: str = "") -> Pool:
    service = "grader.classroom.jobs.worker:grading"
    strict = safeguards.require_sandbox
    return Pool(service, str(course), strict, assignment, patience=safeguards.patience, engine=engine)


def as_reply(answer: bytes | Lost) -> bytes:
    return msgspec.json.encode(Reply(fault=answer.reason)) if isinstance(answer, Lost) else answer


def run_locally(
    jobs: Iterable[QueuedAttempt], course: Path, safeguards: Safeguards, count: int, assignment: str = ""
) -> Replies:
    with grading_pool(course, safeguards, assignment=assignment) as pool:
        for fingerprint, answer in pool.map(jobs, count):
            yield fingerprint, as_reply(answer)
