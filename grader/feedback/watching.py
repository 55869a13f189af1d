"""Running cases with a tracer in the worker."""

import json
from collections.abc import Iterator, Sequence

import msgspec

from grader.judging.case import Case
from grader.sandbox.connection import Stopped
from grader.sandbox.inside import protocol
from grader.sandbox.inside.protocol import Seen, Watch
from grader.sandbox.timer import TimeLimit, Timer
from grader.sandbox.worker import Runner


def watched(
    runner: Runner, task: str, cases: Sequence[Case], watch: Watch, limit: TimeLimit
) -> list[tuple[Seen, bytes]]:
    """What was seen of each call and its outcome, up to the first that is cut off. It ends the worker."""

    def each() -> Iterator[tuple[Seen, bytes]]:
        for line in runner.run(task, [case.args for case in cases], Timer(limit)):
            if not isinstance(line, bytes):
                return
            seen, _, outcome = line[1:].partition(b"\t")
            yield msgspec.convert(json.loads(seen), Seen), outcome

    try:
        if worker := runner.load():
            worker.send(protocol.message(protocol.WATCH, watch))
        return list(each())
    except (Stopped, ValueError, RecursionError):
        return []
    finally:
        runner.stop()


def source_line(runner: Runner, file: str, line: int) -> str:
    """From the grader's own copy of the submission. Empty if there is no such line."""
    lines = runner.sandbox.files.get(file, "").split("\n")
    return lines[line - 1].strip() if 0 < line <= len(lines) else ""
