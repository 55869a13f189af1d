"""Reading a folder's register, and saving it."""

from pathlib import Path

from grader.classroom.folders import no_class
from grader.classroom.jobs.logs import as_json
from grader.classroom.jobs.store import DamagedRecord, Store
from grader.classroom.notices import Notice
from grader.classroom.register.history import HISTORY, read_history, write_history
from grader.classroom.register.journal import drop_retired_journals, follow, journal_of
from grader.classroom.register.model import REGISTER, MarkEntry, Register, recall_json
from grader.classroom.register.recovery import recover
from grader.classroom.register.released import (
    MARKER,
    load_copy,
    marked_as_released,
    release_marks,
    write_marker,
)
from grader.classroom.settings import Settings
from grader.errors import UserError

_LOST = (
    "It held the final marks, their history and the work that was added. Restore it, or run `satgrade class` "
    "once with --repair and each --add. The marks and the history are then read from marks.csv and "
    "history.csv, and released marks stay released."
)


def require_class(folder: Path) -> Store:
    store = Store(folder)
    if not (folder / "marks.csv").is_file() and not (store.state / REGISTER).is_file():
        raise no_class(folder)
    return store


def recall_register(store: Store, settings: Settings) -> Register:
    """Raises DamagedRecord if it is lost, and UserError if an older folder's marks.csv cannot be read."""
    register = as_last_saved(store, settings)
    if (store.state / REGISTER).exists():
        follow(register, journal_of(store).news())
    return register


def as_last_saved(store: Store, settings: Settings) -> Register:
    """Without its journal."""
    register = recall_json(store, REGISTER, Register, _LOST)
    if register:
        return register
    if read_history(store) is not None or marked_as_released(store):
        raise DamagedRecord(f"{store.state / REGISTER} is gone. {_LOST}")
    return recover(store, settings) if (store.folder / "marks.csv").exists() else Register()


def repaired_register(store: Store, settings: Settings) -> Register:
    """What is left of it. A released mark whose copy is lost gets one from results/ and work/."""
    try:
        register = recall_register(store, settings)
    except DamagedRecord:
        register = recover(store, settings)
        register.released = marked_as_released(store)
    if register.released:
        lacking = [(key, entry) for key, entry in register.entries() if _lacks_copy(store, entry)]
        release_marks(store, register, lacking)
    return register


def _lacks_copy(store: Store, entry: MarkEntry) -> bool:
    if not entry.released:
        return bool(entry.mark.recorded)
    try:
        load_copy(store, entry)
    except DamagedRecord:
        return True
    return False


def save_register(store: Store, register: Register) -> list[Notice]:
    """The first write decides. If the others are cut short, the next save completes them."""
    _refuse_other_files(store, register)
    store.remember(REGISTER, as_json(register))
    drop_retired_journals(store)
    notices = list(write_history(store, register))
    write_marker(store, register)
    return notices


def _refuse_other_files(store: Store, register: Register) -> None:
    """A folder from before these were written may have the instructor's own."""
    refusal = "that satgrade did not write. Move it."
    if not (store.state / REGISTER).exists() and store.read(HISTORY) and read_history(store) is None:
        raise UserError(f"{store.folder} already has a {HISTORY} {refusal}")
    if register.released and store.read(MARKER) and not marked_as_released(store):
        raise UserError(f"{store.folder} already has a {MARKER} {refusal}")
