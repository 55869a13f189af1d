"""The grader's end of the process that says whether a callee's answer stands, and gives one if not.

An oracle or the reference may never end on the arguments that a student makes up, so neither runs here.
"""

import os
import subprocess
import sys
from pathlib import Path

import msgspec

from grader.course import Exercise
from grader.errors import Fault
from grader.files import digest
from grader.sandbox.channel import Channel, PolledChannel, ThreadedChannel
from grader.sandbox.clock import Clock, LinuxClock
from grader.sandbox.connection import Connection, Stopped
from grader.sandbox.inside import protocol
from grader.sandbox.stopwatch import Allowance, Stopwatch

_BOOT = "import sys; sys.path.insert(0, sys.argv[1]); import grader; del sys.path[0]; "
_BOOT += "from grader.grading.referee import main; main()"
_START_SECONDS = 120
# An answer cannot be judged in time if that takes more than this share of `seconds`.
_JUDGING = 0.1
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
            self.known, self._size = {}, 0
        self.known[key] = reply


class Mender:
    """For one lane. Its process is started on first use."""

    def __init__(self, exercise: Exercise, replies: ReplyMemo) -> None:
        self.exercise, self.replies = exercise, replies
        self._referee: Connection | None = None

    def close(self) -> None:
        if self._referee:
            self._referee.close()
            self._referee = None

    def mend(self, request: bytes, allowance: Allowance) -> tuple[bytes, float]:
        """The reply to a stand-in, and the CPU time that it took."""
        if known := self.replies.known.get(key := digest(request)):
            return known
        unjudged, judging = request.rpartition(b"\t")[0] + b"\t", _JUDGING * self.exercise.spec.limits.seconds
        if request == unjudged:
            reply = self._ask(request, allowance) or (protocol.OWN_STANDS, allowance.call)
        elif judged := self._ask(request, Allowance(judging, judging, allowance.slowdown)):
            reply = judged
        else:
            answer, seconds = self.mend(unjudged, allowance)
            reply = answer, seconds + judging
        self.replies.remember(key, reply)
        return reply

    def _ask(self, request: bytes, allowance: Allowance) -> tuple[bytes, float] | None:
        referee = self._referee = self._referee or self._start()
        stopwatch, begun = Stopwatch(allowance), referee.clock.spent()
        stopwatch.start(referee.clock)
        try:
            referee.send(request)
            return referee.receive(stopwatch), referee.clock.spent() - begun
        except Stopped:
            self.close()
            return None

    def _start(self) -> Connection:
        exercise, linux = self.exercise, sys.platform == "linux"
        (their_in, ours_out), (ours_in, their_out) = os.pipe(), os.pipe()
        longest = (exercise.spec.limits.stand_in_kb + 64) << 11
        channel: Channel = (PolledChannel if linux else ThreadedChannel)(ours_in, ours_out, longest)
        command = [sys.executable, "-P", "-c", _BOOT, str(Path(__file__).parents[2])]
        try:
            process = subprocess.Popen(
                command,
                stdin=their_in,
                stdout=their_out,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONHASHSEED": "0"},
            )
        except OSError as error:
            channel.close()
            raise Fault(f"The process for follow-through could not be started: {error}.") from None
        finally:
            os.close(their_in)
            os.close(their_out)

        def kill() -> int:
            process.kill()
            channel.close()
            return process.wait()

        clock = LinuxClock(process.pid) if linux else Clock()
        referee = Connection(channel, clock, kill, exercise.spec.limits.memory_mb)
        stopwatch = Stopwatch(Allowance(_START_SECONDS, _START_SECONDS))
        stopwatch.start(clock)
        try:
            referee.send(msgspec.json.encode([str(exercise.root), exercise.name, exercise.spec]))
            problem = referee.receive(stopwatch).decode()
        except Stopped as stopped:
            problem = f"It {stopped.cutoff.cause}."
        if problem:
            referee.close()
            raise Fault(f"The process for follow-through could not be set up. {problem}")
        return referee
