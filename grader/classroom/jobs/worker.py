"""What a worker does with each job of a class."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import msgspec

from grader.course import Course
from grader.errors import UserError, blame
from grader.grading.grader import Grader
from grader.result import ExerciseResult
from grader.submission.attempt import Attempt
from grader.text import printable


class Reply(msgspec.Struct, frozen=True):
    result: ExerciseResult | None = None
    fault: str = ""
    """Why there is no result."""
    fatal: bool = False
    """No other job would fare better."""


@contextmanager
def grading(course: str, require_sandbox: bool, assignment: str = "") -> Iterator[Callable[[bytes], bytes]]:
    """The workers' service. It answers each attempt with a Reply, both as JSON."""
    with Grader(Course(Path(course)).assigned(assignment), require_sandbox=require_sandbox) as grader:
        yield lambda attempt: msgspec.json.encode(_mark(grader, attempt))


def _mark(grader: Grader, line: bytes) -> Reply:
    attempt = msgspec.convert(json.loads(line), Attempt)
    try:
        return Reply(grader.mark(attempt))
    except UserError as error:
        return Reply(fault=printable(str(error)), fatal=True)
    except Exception as error:
        return Reply(fault=printable(f"The grader failed: {blame(error)}"))
