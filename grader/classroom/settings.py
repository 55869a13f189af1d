"""The options that decide marks, which a folder remembers so that a later, shorter command loses none."""

import contextlib
import os
from collections.abc import Sequence
from pathlib import Path

import msgspec

from grader.classroom.adjustments import TEMPLATE
from grader.classroom.store import Store
from grader.classroom.table import read_limited
from grader.errors import UserError

_FILE = ".satgrade/settings"


class Book(msgspec.Struct, frozen=True):
    """A gradebook as it was downloaded, and how to fill it in."""

    name: str
    data: bytes
    column: str | None = None
    scale: bool = False
    comments: bool = False


class Settings(msgspec.Struct, frozen=True):
    exercises: list[str] = []
    adjustments: bytes | None = None
    """The path of a file outside the folder."""
    book: Book | None = None

    def adjustments_file(self, store: Store) -> Path:
        return Path(os.fsdecode(self.adjustments)) if self.adjustments else store.folder / "adjustments.csv"


def settle(
    store: Store,
    exercises: Sequence[str],
    adjustments: Path | None,
    gradebook: Path | None,
    column: str | None,
    scale: bool,
    comments: bool,
) -> Settings:
    """What was asked for now, and for the rest, what was asked for last time for the same exercises."""
    old = Settings()
    with contextlib.suppress(FileNotFoundError, msgspec.DecodeError):
        old = msgspec.msgpack.decode((store.folder / _FILE).read_bytes(), type=Settings)
    old = old if set(old.exercises) & set(exercises) else Settings()
    book, own = old.book if old.exercises == list(exercises) else None, store.folder / "adjustments.csv"
    if gradebook:
        name = str(gradebook).encode(errors="backslashreplace").decode()
        book = Book(name, read_limited(gradebook), column, scale, comments)
    elif book:
        book = Book(
            book.name, book.data, column or book.column, scale or book.scale, comments or book.comments
        )
    elif column or scale or comments:
        raise UserError("--column, --scale and --comments need --gradebook.")
    chosen = old.adjustments
    if adjustments:
        chosen = None if adjustments.resolve() == own.resolve() else os.fsencode(adjustments.resolve())
    elif chosen and not os.path.exists(chosen):
        advice = f"Name them with --adjustments, or pass --adjustments {own} to start afresh."
        raise UserError(f"The last run's adjustments, {os.fsdecode(chosen)}, are gone. {advice}")
    if not chosen and not os.path.lexists(own):
        store.write(own.name, TEMPLATE)
    return Settings(list(exercises), chosen, book)


def remember(store: Store, settings: Settings) -> None:
    store.write(_FILE, msgspec.msgpack.encode(settings))
