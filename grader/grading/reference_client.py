"""The grader's end of `reference_server.py`, which says whether a callee's answer stands, or gives one.

An oracle or the reference may never end on the arguments that a student makes up, so neither runs here.
"""

import os
import subprocess
import sys
from pathlib import Path

import msgspec

from grader.course import Exercise
from grader.errors import GraderError
from grader.files import digest
from grader.sandbox.channel import PolledChannel, ThreadedChannel
from grader.sandbox.clock import Clock, LinuxClock
from grader.sandbox.connection import Connection, Stopped
from grader.sandbox.inside import protocol
from grader.sandbox.timer import START_SECONDS, TimeLimit, Timer, judging_limit

_BOOT = "import sys; sys.path.insert(0, sys.argv[1]); import grader; del sys.path[0]; "
_BOOT += "from grader.grading.reference_server import main; main()"
_MEMO_BYTES = 16 << 20


class ReplyMemo:
    """For all the lanes and submissions of an exercise.

    A remembered reply is charged the time that it first took, so no mark depends on who came before.
    """

    def __init__(self) -> None:
        self.known: dict[str, tuple[bytes, float]] = {}
        self._size = 0

    def remember(self, key: str, reply: tuple[bytes, float]) -> None:
        self._size += len(reply[0]) + 300
        if self._size > _MEMO_BYTES:
            self.known = {}
            self._size = 0
        self.known[key] = reply


class ReferenceClient:
    """For one lane. Its server is started on first use."""

    def __init__(self, exercise: Exercise, replies: ReplyMemo) -> None:
        self.exercise = exercise
        self.replies = replies
        self._server: Connection | None = None

    def close(self) -> None:
        if self._server:
            self._server.close()
            self._server = None

    def reply(self, request: bytes, limit: TimeLimit) -> tuple[bytes, float]:
        """The reply to a stand-in, and the CPU time that it took. `limit` is that of the caller's check."""
        key = digest(request)
        if known := self.replies.known.get(key):
            return known
        task, (case, own) = protocol.parts_of(request)
        judging = judging_limit(self.exercise.spec.limits, limit.slowdown)
        reply = self._ask(request, judging if own else limit)
        if reply is None and own:  # Rule 12: it was not shown right in time, so the reference answers.
            answer, seconds = self.reply(protocol.about(protocol.CORRECT, task, [case, b""]), limit)
            reply = answer, judging.call + seconds
        if reply is None:  # The reference does not end on these arguments either.
            return protocol.OWN_STANDS, limit.call
        self.replies.remember(key, reply)
        return reply

    def _ask(self, request: bytes, limit: TimeLimit) -> tuple[bytes, float] | None:
        """None if the server did not reply in time."""
        if self._server is None:
            self._server = self._start()
        timer = Timer(limit)
        timer.start(self._server.clock)
        try:
            self._server.send(request)
            reply = self._server.receive(timer)
        except Stopped:
            self.close()
            return None
        return reply, timer.worker_seconds()

    def _start(self) -> Connection:
        exercise = self.exercise
        server = self._connect()
        timer = Timer(TimeLimit(START_SECONDS, START_SECONDS))
        timer.start(server.clock)
        try:
            server.send(msgspec.json.encode([str(exercise.root), exercise.name, exercise.spec]))
            problem = server.receive(timer).decode()
        except Stopped as stopped:
            problem = f"It {stopped.aborted.cause}."
        if problem:
            server.close()
            raise GraderError(f"The process for follow-through could not be set up. {problem}")
        return server

    def _connect(self) -> Connection:
        limits = self.exercise.spec.limits
        linux = sys.platform == "linux"
        their_in, ours_out = os.pipe()
        ours_in, their_out = os.pipe()
        kind = PolledChannel if linux else ThreadedChannel
        channel = kind(ours_in, ours_out, longest=2 * (limits.stand_in_kb + 64) << 10)
        try:
            process = subprocess.Popen(
                [sys.executable, "-P", "-c", _BOOT, str(Path(__file__).parents[2])],
                stdin=their_in,
                stdout=their_out,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONHASHSEED": "0"},
            )
        except OSError as error:
            channel.close()
            raise GraderError(f"The process for follow-through could not be started: {error}.") from None
        finally:
            os.close(their_in)
            os.close(their_out)

        def kill() -> int:
            process.kill()
            channel.close()
            return process.wait()

        clock = LinuxClock(process.pid) if linux else Clock()
        return Connection(channel, clock, kill, limits.memory_mb)
