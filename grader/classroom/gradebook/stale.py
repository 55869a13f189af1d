"""Whose time in Moodle's worksheet is that of earlier work.

A folder remembers which work it first saw with each row's times. So a worksheet is new only for those
whose times in it are, however often it is passed or saved again.
"""

from collections.abc import Collection, Mapping

import msgspec

from grader.classroom.gradebook.records import Gradebook, Person, filled_cells
from grader.classroom.gradebook.table import title
from grader.classroom.jobs.store import Store
from grader.errors import UserError
from grader.files import digest

_FILE = ".satgrade/worksheet-times"
_EARLIER_WORK = "earlier"


def stale_times(
    store: Store, book: Gradebook, rows: Mapping[str, Person], newer: Collection[str]
) -> set[str]:
    """Their keys. `newer` has those whose work is known to have come after this worksheet."""
    if book.submitted is None:
        return set()
    columns = [index for index in range(book.submitted, len(book.table.header)) if index != book.comments]
    first_seen = _recall(store)
    stale = set()
    for key, person in rows.items():
        times = digest(person.id, *map(title, filled_cells(person.row, columns)))
        record = store.load(key)
        work = record.upload if record else ""
        first_seen.setdefault(times, _EARLIER_WORK if key in newer else work)
        if work and work != first_seen[times]:
            stale.add(key)
    store.write(_FILE, msgspec.json.encode(first_seen))
    return stale


def _recall(store: Store) -> dict[str, str]:
    path = store.folder / _FILE
    if not path.exists():
        return {}
    try:
        return msgspec.json.decode(path.read_bytes(), type=dict[str, str])
    except (msgspec.DecodeError, UnicodeError):
        raise UserError(f"{path} is damaged. Delete it, and pass a new worksheet as --gradebook.") from None
