"""What loading a submission has shown: what it defines, and which top-level statements never end."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field

import msgspec

from grader.sandbox.connection import GARBLED, Connection, Cutoff, Stopped
from grader.sandbox.inside.protocol import LOAD, READY, STATEMENT, Found, Load, Mending, message
from grader.sandbox.stopwatch import Stopwatch

_MAX_SKIPPED = 6


@dataclass
class Loading:
    """Shared by all the workers that load one submission with the same stand-ins."""

    mending: Mending = Mending()
    skipped: dict[str, Cutoff] = field(default_factory=dict)
    found: Found = Found()
    unloadable: Cutoff | None = None
    _surveyed: bool = False

    def mended(self, mending: Mending) -> "Loading":
        """A statement that hung gets another try if it may have hung in a callee."""
        return Loading(mending, {} if mending.hanging else dict(self.skipped), self.found, None, True)

    def load(self, worker: Connection, stopwatch: Stopwatch, hear: Callable[[], bytes]) -> bool:
        """Whether the worker is ready. A statement that hangs or crashes is left out of the next try."""
        place, skip = None, list(self.skipped)
        try:
            worker.send(message(LOAD, Load(skip, self.mending, not self._surveyed)))
            while (line := hear()).startswith(STATEMENT):
                place = str(json.loads(line[1:]))[:200]
                stopwatch.next_call()
            if not self._surveyed:
                self.found, self._surveyed = msgspec.convert(json.loads(line[1:]), Found), True
            if line.startswith(READY):
                return True
            raise Stopped(GARBLED)
        except (Stopped, ValueError, RecursionError) as error:
            cutoff = error.cutoff if isinstance(error, Stopped) else GARBLED
        if place is None or place in skip or len(skip) >= _MAX_SKIPPED:
            self.unloadable = Cutoff("load", f"cannot be loaded: {place or 'the file'} {cutoff.cause}")
        else:
            self.skipped[place] = cutoff
        return False
