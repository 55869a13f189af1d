"""The grader's side of a worker: putting cases to a submission, and collecting what comes back."""

import time
from collections.abc import Callable, Iterator, Sequence

from grader.sandbox.connection import GARBLED, Aborted, Connection, Stopped
from grader.sandbox.inside import protocol
from grader.sandbox.loading import Loading
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import Slowdown, TimeLimit, Timer, no_slowdown, statement_limit

# Waking the grader for each answer costs a worker more than most answers do, so they are left to gather.
_NAP_SECONDS = 0.001
_NAP_CASES = 10
_MESSAGE_BYTES = 1 << 18

Outcome = bytes | Aborted
"""A worker's line for a call, or why there was none."""
Corrector = Callable[[bytes, TimeLimit], tuple[bytes, float]]
"""From a stand-in's request to the reply, and the CPU time that it took."""


class Runner:
    """Keeps at most one worker alive. After `stop`, the next call gets a fresh one in a fresh folder."""

    def __init__(
        self, sandbox: Sandbox, corrector: Corrector | None = None, slowdown: Slowdown = no_slowdown
    ) -> None:
        self.sandbox = sandbox
        self.corrector = corrector
        self.slowdown = slowdown
        self.loading = Loading()
        self.replaced: set[str] = set()
        """The callees for which the reference has answered since the last `restart`."""
        self.calls_made = 0
        """By the present worker, or by the last one if it was aborted. That call counts."""
        self._worker: Connection | None = None

    def stop(self) -> None:
        if self._worker:
            self._worker.close()
            self._worker = None

    def restart(self, loading: Loading) -> None:
        self.stop()
        self.loading = loading
        self.replaced = set()

    def load(self) -> Connection | None:
        """A worker that is ready, unless the submission cannot be loaded."""
        while self._worker is None and self.loading.unloadable is None:
            self._start_worker()
        return self._worker

    def _start_worker(self) -> None:
        self.sandbox.scratch.tidy()
        worker = self.sandbox.connect(self.loading.callees)
        self._worker = worker
        self.calls_made = 0
        timer = Timer(statement_limit(self.sandbox.exercise.spec.limits, self.slowdown))
        timer.start(worker.clock)
        if not self.loading.load(worker, timer, lambda: self._hear(worker, timer)):
            self.stop()

    def call(self, function: str, case: bytes, limit: TimeLimit) -> Outcome:
        [outcome] = self.run(function, [case], Timer(limit))
        return outcome

    def exchange(self, request: bytes, limit: TimeLimit) -> Outcome:
        """The reply to a message that has just one."""
        worker = self.load()
        if worker is None:
            assert self.loading.unloadable
            return self.loading.unloadable
        timer = Timer(limit)
        timer.start(worker.clock)
        try:
            worker.send(request)
            return self._hear(worker, timer)
        except Stopped as stopped:
            self.stop()
            return stopped.aborted

    def run(self, function: str, cases: Sequence[bytes], timer: Timer) -> Iterator[Outcome]:
        """An outcome for each case, up to the first that is aborted. Whoever leaves early must `stop`."""
        worker = self.load()
        if worker is None:
            assert self.loading.unloadable
            yield self.loading.unloadable
            return
        timer.start(worker.clock)
        try:
            for part in _in_parts(cases):
                worker.send(protocol.about(protocol.CALL, function, part))
                for left in range(len(part), 0, -1):
                    timer.next_call()
                    self.calls_made += 1
                    # A worker with stand-ins may be waiting for a reply.
                    if left > _NAP_CASES and not worker.channel.lines and not self.loading.callees:
                        time.sleep(_NAP_SECONDS)
                    yield self._hear(worker, timer)
        except Stopped as stopped:
            self.stop()
            yield stopped.aborted

    def _hear(self, worker: Connection, timer: Timer) -> bytes:
        """The worker's next line, once its stand-ins have been served."""
        while (line := worker.receive(timer)).startswith(protocol.CORRECT):
            worker.send(self._reply_to_stand_in(line, timer))
        if len(line) > self.sandbox.longest:
            raise Stopped(GARBLED)
        return line

    def _reply_to_stand_in(self, request: bytes, timer: Timer) -> bytes:
        task, parts = protocol.parts_of(request)
        is_corrected = any(callee.name == task for callee in self.loading.callees)
        if not self.corrector or not is_corrected or len(parts) != 2:
            raise Stopped(GARBLED)
        reply, seconds = self.corrector(request, timer.limit)
        timer.add_correction(seconds)
        if reply != protocol.OWN_STANDS:
            self.replaced.add(task)
        return reply


def _in_parts(cases: Sequence[bytes]) -> Iterator[list[bytes]]:
    """So that no message to a worker is very long."""
    part: list[bytes] = []
    size = 0
    for case in cases:
        if part and size + len(case) > _MESSAGE_BYTES:
            yield part
            part = []
            size = 0
        part.append(case)
        size += len(case)
    if part:
        yield part
