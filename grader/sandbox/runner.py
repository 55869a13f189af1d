"""Putting cases to a submission, under limits, and collecting what comes back."""

import json
import signal
import time
from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import msgspec

from grader.sandbox.channel import Closed, Overlong
from grader.sandbox.inside.wire import USE_YOUR_OWN
from grader.sandbox.process import SCRATCH_BYTES, Link, Sandbox

_POLL_SECONDS = 0.02
# Waking the grader for each answer costs a worker more than most answers do, so they are left to gather.
_NAP_SECONDS, _NAP_CASES = 0.001, 10
_MAX_SKIPPED = 6
_BATCH_BYTES = 1 << 18
# The wall-clock backstop, for a process that is neither running nor asleep.
_WALL_FACTOR, _WALL_SECONDS = 20, 30
# Calling a stand-in costs both processes more than a direct call would. The limits grow by this many
# times what the stand-ins have used, and by at most this many times themselves.
_STAND_IN_CREDIT = 3


@dataclass(frozen=True)
class Cutoff:
    """A call that did not come back. `cause` completes "It ..."."""

    symptom: str
    cause: str


Outcome = bytes | Cutoff
"""A worker's line for a call, as `inside/worker.py` describes it, or why there was none."""


@dataclass(frozen=True)
class Allowance:
    """CPU seconds for one call and for all the calls of a run."""

    call: float
    total: float
    stretch: Callable[[], "Allowance"] | None = None
    """Asked once, when time is up, in case this machine is slower than the one that set the limits."""


class Found(msgspec.Struct, frozen=True):
    """What a worker says of the submission that it loaded."""

    absent: tuple[str, ...] = ()
    stubs: tuple[str, ...] = ()
    broken: dict[str, str] = {}
    functions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    syntax_errors: tuple[str, ...] = ()
    slow_trials: tuple[str, ...] = ()
    calls: dict[str, tuple[str, ...]] = {}
    """For each task, the others that its code names, directly or not."""


class StandIns(Protocol):
    def answer(self, task: str, case: bytes, seconds: float) -> tuple[bytes, float]:
        """The reply to a worker's call of a replaced task, and the CPU time that it took."""


class _Stopped(Exception):
    def __init__(self, symptom: str, cause: str) -> None:
        self.cutoff = Cutoff(symptom, cause)


_GARBLED = ("crash", "interfered with its connection to the grader")


@dataclass
class _Timer:
    allowance: Allowance
    run_begun: float
    wall_begun: float = field(default_factory=time.monotonic)
    call_begun: float | None = None
    credit: float = 0

    def extended(self, limit: float) -> float:
        return limit + _STAND_IN_CREDIT * min(self.credit, limit)


class Runner:
    """Keeps at most one worker alive. `stop` ends it, and the next call gets a fresh one."""

    def __init__(self, sandbox: Sandbox, stand_ins: StandIns | None = None) -> None:
        self.sandbox = sandbox
        self.stand_ins = stand_ins
        self.found = Found()
        self.unloadable: Cutoff | None = None
        self.skipped: dict[str, Cutoff] = {}
        self.history: list[bytes] = []
        """The cases that the current worker has answered."""
        self.asked: set[str] = set()
        """The replaced tasks whose stand-ins have answered a call."""
        self._slow_trials: tuple[str, ...] | None = None
        self._replaced: Mapping[str, Sequence[bytes]] = {}
        self._skipped_anyway: list[str] = []
        self._borrowed = 0.0
        self._link: Link | None = None

    def twin(self, sandbox: Sandbox) -> "Runner":
        """A runner for another sandbox of the same files, which knows what loading them has shown."""
        twin = Runner(sandbox, self.stand_ins)
        twin.found, twin.unloadable, twin.skipped = self.found, self.unloadable, dict(self.skipped)
        twin._slow_trials = self._slow_trials
        return twin

    def stop(self, replace: Mapping[str, Sequence[bytes]] | None = None) -> int:
        """End the worker. From the next one on, the tasks in `replace` are answered by stand-ins.

        With each come some cases on which the submission's own answers show their form.
        """
        if replace is not None:
            self._replaced, self.asked, self._skipped_anyway = replace, set(), []
        link, self._link, self.history = self._link, None, []
        return link.end() if link else 0

    def spent(self) -> float:
        return self._link.clock.spent() + self._borrowed if self._link else 0.0

    def load(self) -> None:
        """Have a worker ready. A top-level statement that hangs or crashes is left out of the next try."""
        seconds = max(self.sandbox.exercise.spec.limits.seconds, 1)
        while self._link is None and self.unloadable is None:
            link = self._link = self.sandbox.connect()
            if self._replaced:
                link.channel.longest += self.sandbox.exercise.spec.limits.stand_in_kb << 10
            request = {
                "skip": [*(self._slow_trials or ()), *self._skipped_anyway],
                "doubtful": list(self.skipped),
                "replace": {
                    task: [case.decode() for case in samples] for task, samples in self._replaced.items()
                },
                "own": self.sandbox.own_modules,
                "survey": self._slow_trials is None,
            }
            link.channel.send(b"l" + json.dumps(request).encode())
            timer, place = _Timer(Allowance(seconds, 3 * seconds), self.spent()), None
            try:
                while (line := self._heard(link, timer)).startswith(b"s"):
                    place, timer.call_begun = str(json.loads(line[1:]))[:200], None
                found = msgspec.convert(json.loads(line[1:]), Found)
            except (_Stopped, ValueError, RecursionError) as error:
                self.stop()
                self._leave_out(place, error.cutoff if isinstance(error, _Stopped) else Cutoff(*_GARBLED))
            else:
                if self._slow_trials is None:
                    self.found, self._slow_trials = found, found.slow_trials

    def _leave_out(self, place: str | None, cutoff: Cutoff) -> None:
        if self._replaced and place and len(self._skipped_anyway) < _MAX_SKIPPED:
            self._skipped_anyway.append(place)
        elif place is None or place in self.skipped or len(self.skipped) == _MAX_SKIPPED:
            self.unloadable = Cutoff("load", f"cannot be loaded: {place or 'the file'} {cutoff.cause}")
        else:
            self.skipped[place] = cutoff

    def call(self, function: str, case: bytes, allowance: Allowance) -> Outcome:
        [outcome] = self.run(function, [case], allowance)
        return outcome

    def run(
        self, function: str, cases: Sequence[bytes], allowance: Allowance
    ) -> Generator[Outcome, None, None]:
        """An outcome for each case, up to the first cutoff. A caller that leaves early must `stop`."""
        self.load()
        if (link := self._link) is None:
            assert self.unloadable
            yield self.unloadable
            return
        timer = _Timer(allowance, self.spent())
        try:
            for batch in _batches(cases):
                self._send(link, b"\t".join([b"c" + function.encode(), *batch]))
                for left, case in zip(range(len(batch), 0, -1), batch, strict=True):
                    timer.call_begun = None
                    if left > _NAP_CASES and not link.channel.lines and not timer.credit:
                        time.sleep(_NAP_SECONDS)
                    line = self._heard(link, timer)
                    self.history.append(case)
                    yield line
        except _Stopped as stopped:
            self.stop()
            yield stopped.cutoff

    def _send(self, link: Link, line: bytes) -> None:
        try:
            link.channel.send(line)
        except Overlong:
            raise _Stopped(*_GARBLED) from None

    def _heard(self, link: Link, timer: _Timer) -> bytes:
        """The worker's next line, once its calls of stand-ins have been served."""
        while (line := self._line(link, timer)).startswith(b"p"):
            self._relay(link, line, timer)
        if len(line) > self.sandbox.longest:
            raise _Stopped(*_GARBLED)
        return line

    def _relay(self, link: Link, line: bytes, timer: _Timer) -> None:
        name, _, case = line.partition(b"\t")
        task = name[1:100].decode(errors="replace")
        if task not in self._replaced or self.stand_ins is None:
            raise _Stopped(*_GARBLED)
        reply, seconds = self.stand_ins.answer(task, case, timer.allowance.call)
        if reply != USE_YOUR_OWN:
            self.asked.add(task)
        self._borrowed += seconds
        timer.credit += seconds
        self._send(link, reply)
        self._check_time(link, timer)

    def _line(self, link: Link, timer: _Timer) -> bytes:
        channel = link.channel
        while not channel.lines:
            if timer.call_begun is None:
                timer.call_begun = self.spent()
            try:
                heard = channel.wait(_POLL_SECONDS)
            except Closed:
                raise _Stopped("crash", _death(self.stop())) from None
            except Overlong:
                raise _Stopped(*_GARBLED) from None
            if not heard:
                link.clock.waited(_POLL_SECONDS)
            if self.sandbox.overflowing():
                self.stop()
                self.sandbox.reset_scratch()
                raise _Stopped("crash", f"wrote too many files, or more than {SCRATCH_BYTES >> 20} MB")
            self._check_time(link, timer)
        return channel.lines.popleft()

    def _check_time(self, link: Link, timer: _Timer) -> None:
        now, allowance = self.spent(), timer.allowance
        call = now - (now if timer.call_begun is None else timer.call_begun)
        stuck = time.monotonic() - timer.wall_begun > _WALL_FACTOR * allowance.total + _WALL_SECONDS
        in_time = call <= timer.extended(allowance.call) and now - timer.run_begun <= timer.extended(
            allowance.total
        )
        if in_time and not stuck:
            return
        if allowance.stretch:
            timer.allowance = allowance.stretch()
            return self._check_time(link, timer)
        if link.clock.memory_mb() > self.sandbox.exercise.spec.limits.memory_mb // 3:
            raise _Stopped("time", "kept taking more memory, and was stopped at the time limit")
        if call > allowance.call / 2:
            raise _Stopped("time", "did not finish within the time limit: it loops for ever, or is too slow")
        raise _Stopped(
            "time", "is too slow: the time limit for all of this check's cases ran out at this one"
        )


def _batches(cases: Sequence[bytes]) -> Generator[list[bytes], None, None]:
    batch: list[bytes] = []
    size = 0
    for case in cases:
        if batch and size + len(case) > _BATCH_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(case)
        size += len(case)
    if batch:
        yield batch


def _death(status: int) -> str:
    if status == -signal.SIGSEGV:
        return "crashed Python (a segmentation fault), as very deep recursion can"
    if status == -signal.SIGABRT:
        return "crashed Python (an abort), as compiled code does when it is misused or out of memory"
    return "ended Python before it answered, as os._exit() does"
