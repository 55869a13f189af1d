"""The register, `.satgrade/marks`. It is one file, so a mark and its line of history land in one step.

marks.csv, history.csv, the pages, and in a released folder the results too, are written from it afterwards.
What `review` changes is in its journal until the next run.
Stored folders hold these records, so a field may be added, with a default, and none may change.
"""

import os
from collections.abc import Iterator
from datetime import datetime
from typing import TypeVar

from msgspec import Struct, field

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.gradebook.timing import Timing
from grader.classroom.jobs.logs import record_from
from grader.classroom.jobs.store import Store
from grader.classroom.notices import HistoryLine
from grader.classroom.register.identity import Identity
from grader.lateness import Lateness

REGISTER = "marks"
_UNFINISHED = "unfinished"
T = TypeVar("T")


class Basis(Struct, frozen=True, omit_defaults=True):
    """All that a final mark was made from, but for the result itself."""

    scheme: Scheme
    timing: Timing = Timing()
    late: Lateness | None = None
    rows: list[dict[str, str]] = []
    """What each of the student's adjustments said."""
    called: list[str] = []
    """What those rows called the student, apart from their group's name."""
    group: str = ""
    work: str = ""
    """The code of its version in the ledger."""
    added: str = ""
    """The name of the file or folder, if the work was added."""
    spec: str = ""
    engine: str = ""
    is_recovered: bool = False
    """It was read from marks.csv, which does not have the times, nor the whole late policy."""
    is_policy_guessed: bool = False
    """The late policy is made up from what the class was charged."""


class MarkEntry(Struct, omit_defaults=True):
    mark: Mark
    basis: Basis
    released: str = ""
    """The name of the copy of the result and the work that it was released with."""


class AddedWork(Struct, frozen=True):
    name: str
    """The file's or the folder's."""
    copy: str
    """Where its files are, from the class folder."""
    seen: list[str]
    """Digests of its files, and of what the platform had when it was added."""


class Registered(Struct, omit_defaults=True):
    identity: Identity
    entries: dict[str, MarkEntry] = {}
    """By exercise."""
    added: dict[str, AddedWork] = {}
    """By exercise."""

    @property
    def has_released_mark(self) -> bool:
        return any(entry.released for entry in self.entries.values())


class Register(Struct):
    id: str = field(default_factory=lambda: os.urandom(16).hex())
    """A copy of the folder has the same."""
    exercises: list[str] = []
    students: dict[str, Registered] = {}
    """By key."""
    history: list[HistoryLine] = []
    released: str = ""
    """When."""
    due: datetime | None = None
    adjustments: str = ""
    """A digest of the rows that the marks were made with."""
    left_open: list[tuple[str, str]] = []
    """The subject and the reason of each notice by which a mark that stands here may be wrong."""

    def entries(self) -> Iterator[tuple[str, MarkEntry]]:
        """Each with its student's key."""
        for key, student in self.students.items():
            for entry in student.entries.values():
                yield key, entry


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


def recall_json(store: Store, name: str, kind: type[T], advice: str) -> T | None:
    """JSON keeps a time's offset, which the store's own format would lose."""
    data = store.recall(name, bytes, advice)
    return None if data is None else record_from(data, kind, store.state / name, advice)


def begin_run(store: Store) -> None:
    """Until `end_run`, the results, the register and marks.csv need not agree."""
    store.write(f"{store.state.name}/{_UNFINISHED}", b"")


def end_run(store: Store) -> None:
    (store.state / _UNFINISHED).unlink(missing_ok=True)


def is_unfinished(store: Store) -> bool:
    return (store.state / _UNFINISHED).exists()
