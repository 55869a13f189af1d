"""Putting cases to a submission, and collecting what comes back."""

import time
from collections.abc import Callable, Iterator, Sequence

from grader.sandbox.connection import GARBLED, Connection, Cutoff, Stopped
from grader.sandbox.inside import protocol
from grader.sandbox.loading import Loading
from grader.sandbox.process import Sandbox
from grader.sandbox.stopwatch import Allowance, Stopwatch

# Waking the grader for each answer costs a worker more than most answers do, so they are left to gather.
_NAP_SECONDS, _NAP_CASES = 0.001, 10
_BATCH_BYTES = 1 << 18
# A top-level statement runs once for each worker, and is taken never to end after this many times `seconds`.
STATEMENT_FACTOR = 5

Outcome = bytes | Cutoff
"""A worker's line for a call, or why there was none."""
Mend = Callable[[bytes, Allowance], tuple[bytes, float]]
"""From a stand-in's request to the reply, and the CPU time that it took."""


class Runner:
    """Keeps at most one worker alive. After `stop`, the next call gets a fresh one in a fresh folder."""

    def __init__(self, sandbox: Sandbox, mend: Mend | None = None) -> None:
        self.sandbox, self.mend = sandbox, mend
        self.loading = Loading()
        self.asked: dict[str, bool] = {}
        """The tasks whose stand-ins have been called, and whether an answer was replaced."""
        self.worker: Connection | None = None

    def stop(self) -> None:
        if self.worker:
            self.worker.close()
            self.worker = None

    def restart(self, loading: Loading) -> None:
        self.stop()
        self.loading, self.asked = loading, {}

    def load(self) -> Connection | None:
        """A worker that is ready, unless the submission cannot be loaded."""
        while self.worker is None and self.loading.unloadable is None:
            self.sandbox.scratch.tidy()
            worker = self.worker = self.sandbox.connect(roomy=bool(self.loading.mending.callees))
            if not self.loading.load(worker, *self._listening(worker)):
                self.stop()
        return self.worker

    def reload(self) -> bool:
        """Whether the worker now holds a new copy of the submission. A new worker costs far more."""
        self.sandbox.scratch.tidy()
        if self.worker and not self.loading.mended(protocol.Mending()).load(
            self.worker, *self._listening(self.worker)
        ):
            self.stop()
        return self.worker is not None

    def _listening(self, worker: Connection) -> tuple[Stopwatch, Callable[[], bytes]]:
        seconds = max(STATEMENT_FACTOR * self.sandbox.exercise.spec.limits.seconds, 1)
        stopwatch = Stopwatch(Allowance(seconds, 3 * seconds))
        stopwatch.start(worker.clock)
        return stopwatch, lambda: self._hear(worker, stopwatch)

    def call(self, function: str, case: bytes, allowance: Allowance) -> Outcome:
        [outcome] = self.run(function, [case], allowance)
        return outcome

    def run(self, function: str, cases: Sequence[bytes], limit: Allowance | Stopwatch) -> Iterator[Outcome]:
        """An outcome for each case, up to the first cutoff. A caller that leaves early must `stop`."""
        if (worker := self.load()) is None:
            assert self.loading.unloadable
            yield self.loading.unloadable
            return
        stopwatch = limit if isinstance(limit, Stopwatch) else Stopwatch(limit)
        stopwatch.start(worker.clock)
        try:
            for batch in _batches(cases):
                worker.send(protocol.about(protocol.CALL, function, batch))
                for left in range(len(batch), 0, -1):
                    stopwatch.next_call()
                    if left > _NAP_CASES and not worker.channel.lines and not stopwatch.mending:
                        time.sleep(_NAP_SECONDS)
                    yield self._hear(worker, stopwatch)
        except Stopped as stopped:
            self.stop()
            yield stopped.cutoff

    def _hear(self, worker: Connection, stopwatch: Stopwatch) -> bytes:
        """The worker's next line, once its stand-ins have been served."""
        while (line := worker.receive(stopwatch)).startswith(protocol.MEND):
            task, parts = protocol.parts_of(line)
            if not self.mend or task not in self.loading.mending.callees or len(parts) != 2:
                raise Stopped(GARBLED)
            reply, seconds = self.mend(line, stopwatch.allowance)
            self.asked[task] = self.asked.get(task) or reply != protocol.OWN_STANDS
            stopwatch.charge(seconds)
            worker.send(reply)
        if len(line) > self.sandbox.longest:
            raise Stopped(GARBLED)
        return line


def _batches(cases: Sequence[bytes]) -> Iterator[list[bytes]]:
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
