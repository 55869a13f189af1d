"""What `review` has done to the register since it was saved. A mark costs one line, in a class of any size.

A journal bears the name of the very register that it follows. Saving the register therefore takes the
journal in, and retires it, in one step.
"""

import os
from collections.abc import Sequence

from msgspec import Struct

from grader.classroom.jobs.logs import Log
from grader.classroom.jobs.store import Store
from grader.classroom.notices import HistoryLine
from grader.classroom.register.model import REGISTER, MarkEntry, Register

_FOLDER = "journal"
_SEAL_BYTES = 16
_LOST = (
    "It held the history of the marks that were given in `satgrade review`. Restore it, or run "
    "`satgrade class` once with --repair. The marks themselves are in the adjustments."
)


class Remarked(Struct, frozen=True):
    key: str
    entry: MarkEntry
    line: HistoryLine | None
    """None if the score is the same."""


class FilesWritten(Struct, frozen=True):
    """Each field means what it does in `Register`."""

    adjustments: str
    left_open: list[tuple[str, str]]


class JournalLine(Struct, frozen=True, omit_defaults=True):
    remarked: Remarked | None = None
    written: FilesWritten | None = None


def journal_of(store: Store) -> Log[JournalLine]:
    with (store.state / REGISTER).open("rb") as file:
        file.seek(-_SEAL_BYTES, os.SEEK_END)
        name = file.read().hex()
    return Log(store.state / _FOLDER / name, JournalLine, _LOST)


def follow(register: Register, lines: Sequence[JournalLine]) -> None:
    for line in lines:
        if remarked := line.remarked:
            register.students[remarked.key].entries[remarked.entry.mark.exercise] = remarked.entry
            if remarked.line:
                register.history.append(remarked.line)
        if line.written:
            register.adjustments = line.written.adjustments
            register.left_open = line.written.left_open


def drop_retired_journals(store: Store) -> None:
    """One whose lines came to nothing leaves the register as it was, and so goes on."""
    current = journal_of(store).path
    for path in (store.state / _FOLDER).glob("*"):
        if path != current:
            path.unlink()
