"""Loading a submission into a worker, past the top-level statements that never end (rule 7)."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field

import msgspec

from grader.sandbox.connection import GARBLED, Aborted, Connection, Stopped
from grader.sandbox.inside.protocol import (
    LOAD,
    READY,
    STATEMENT,
    Callee,
    Found,
    LeftOut,
    Load,
    Patch,
    StatementPlace,
    message,
)
from grader.sandbox.timer import Timer

_MOST_SKIPPED = 6


@dataclass(eq=False)
class Loading:
    """One way to load a submission, and what it has shown. The workers that load it this way share it."""

    callees: tuple[Callee, ...] = ()
    """The tasks to correct. With none, and no patches, it is loaded as it was submitted."""
    patches: tuple[Patch, ...] = ()
    """Edited statements (rule 4)."""
    skipped: dict[StatementPlace, Aborted] = field(default_factory=dict)
    """The statements that hung or crashed, by their places."""
    found: Found = Found()
    unloadable: Aborted | None = None

    def load(self, worker: Connection, timer: Timer, hear: Callable[[], bytes]) -> bool:
        """Whether the worker is ready. A statement that hangs or crashes is left out of the next try."""
        skip = list(self.skipped)
        place = None
        try:
            worker.send(message(LOAD, Load(skip, self.callees, self.patches)))
            while (line := hear()).startswith(STATEMENT):
                place = msgspec.convert(json.loads(line[1:]), StatementPlace)
                timer.next_call()
            if not line.startswith(READY):
                raise Stopped(GARBLED)
            self.found = msgspec.convert(json.loads(line[1:]), Found)
            return True
        except Stopped as stopped:
            aborted = stopped.aborted
        except (ValueError, RecursionError):
            aborted = GARBLED
        if place is None or place in skip or len(skip) >= _MOST_SKIPPED:
            self.unloadable = Aborted("load", f"cannot be loaded: {place or 'the file'} {aborted.cause}")
        else:
            self.skipped[place] = aborted
        return False

    def left_out(self) -> list[LeftOut]:
        """Those that hung or crashed, and those that raised."""
        stopped = [LeftOut(place, aborted.cause) for place, aborted in self.skipped.items()]
        return [*stopped, *self.found.left_out]

    def notes(self) -> list[str]:
        """What the student is told of the statements that were left out."""
        notes = []
        for place, aborted in self.skipped.items():
            notes.append(f"{place}, outside any function, was skipped. It {aborted.cause}.")
        return list(dict.fromkeys([*notes, *self.found.notes[:10]]))
