"""The folder that a class's marks go to. It is private, one run uses it at a time, and files land whole."""

import contextlib
import errno
import os
import shutil
from collections.abc import Collection, Iterator, Sequence
from datetime import datetime
from pathlib import Path
from typing import TypeVar

import msgspec

from grader.classroom.jobs.locks import FILES_LOCK, MARKS_LOCK, RUN_LOCK, holding
from grader.errors import UserError
from grader.files import digest, write_whole
from grader.result import ExerciseResult, Result, to_json

_OWN = ("results", "feedback", "earlier", "index.html", "marks.csv", "problems.csv", "gradebook-filled.csv")
_OWN_SINCE = ("work", "changes.csv", "return.zip")
"""In a folder from a release that wrote none of these, one may be the instructor's."""
_FULL = (errno.ENOSPC, getattr(errno, "EDQUOT", errno.ENOSPC))
_PARTIAL = ".????????????.partial"
_SEAL_BYTES = len(digest())
_SECONDS_FOR_REVIEW = 300
"""How long a run waits for the review page to finish a write."""
T = TypeVar("T")


class DamagedRecord(UserError):
    """Something that the folder remembered is lost, so marks could move without a cause."""


class StoredResult(Result, frozen=True, kw_only=True):
    """A result as it is stored, before any adjustment."""

    id: str = ""
    problem: str | None = None
    """Why the submission could not be read."""
    fingerprints: dict[str, str] = {}
    """By exercise: a digest of all that its marks rest on. An ungraded exercise has none."""
    upload: str = ""
    """A digest of the files that were handed in for these results. The next two say when those came in."""
    late: bool = False
    submitted: datetime | None = None
    group: str = ""
    """The group whose work this is."""
    absent: bool = False
    """They are in the gradebook, and handed in nothing."""

    def result(self, exercise: str) -> ExerciseResult | None:
        return next((each for each in self.exercises if each.name == exercise), None)


class Store:
    def __init__(self, folder: Path, shelves: Sequence[Path] = ()) -> None:
        self.folder = folder
        self.state = folder / ".satgrade"
        self._shelves = shelves or (folder / "results", folder / "earlier")
        """Where records are looked for. They are saved in the first."""

    def saving_to(self, shelf: Path) -> "Store":
        """The same folder, but new records go elsewhere, and those in `results/` stay as they are."""
        return Store(self.folder, (shelf, *self._shelves))

    def load(self, key: str) -> StoredResult | None:
        """None if there is no record, or only a damaged one."""
        for shelf in self._shelves:
            with contextlib.suppress(FileNotFoundError, ValueError, msgspec.DecodeError):
                return msgspec.json.decode((shelf / f"{key}.json").read_bytes(), type=StoredResult)
        return None

    def load_or_blank(self, key: str) -> StoredResult:
        return self.load(key) or StoredResult(student=key, isolation="none", exercises=())

    def save(self, key: str, record: StoredResult) -> None:
        _write_if_new(self._shelves[0] / f"{key}.json", to_json(record))

    def records(self) -> Iterator[tuple[str, StoredResult]]:
        """Each whole record in `results/`, with its key."""
        for path in sorted((self.folder / "results").glob("*.json")):
            if record := self.load(path.stem):
                yield path.stem, record

    def recall(self, name: str, kind: type[T], advice: str) -> T | None:
        """What the folder remembers under that name, or None if there is no such file."""
        try:
            data = (self.state / name).read_bytes()
        except (FileNotFoundError, NotADirectoryError):
            return None
        content = data[:-_SEAL_BYTES]
        if data != _sealed(content):  # Earlier releases wrote no seal. A broken one does not decode.
            content = data
        try:
            return msgspec.msgpack.decode(content, type=kind)
        except (msgspec.DecodeError, ValueError, RecursionError):
            raise DamagedRecord(f"{self.state / name} is damaged. {advice}") from None

    def remember(self, name: str, record: object) -> None:
        self.write(f"{self.state.name}/{name}", _sealed(msgspec.msgpack.encode(record)))

    def read(self, name: str) -> bytes:
        with contextlib.suppress(FileNotFoundError):
            return (self.folder / name).read_bytes()
        return b""

    def write(self, name: str, data: bytes) -> None:
        _write_if_new(self.folder / name, data)

    def set_aside(self, keep: Collection[str]) -> int:
        """Move the results of students who are no longer in the class to `earlier/`. Returns how many."""
        left = [path for path in (self.folder / "results").glob("*.json") if path.stem not in keep]
        gone = []
        for path in left:
            record = self.load(path.stem)
            if record and record.absent:  # There is nothing to keep.
                path.unlink()
                (self.folder / "feedback" / f"{path.stem}.html").unlink(missing_ok=True)
            else:
                gone.append(path)
        for path in gone:
            (self.folder / "earlier").mkdir(exist_ok=True)
            path.replace(self.folder / "earlier" / path.name)
            work = self.folder / "work" / path.stem
            if work.is_dir():
                shutil.rmtree(self.folder / "earlier" / path.stem, ignore_errors=True)
                work.replace(self.folder / "earlier" / path.stem)
        for path in (self.folder / "feedback").glob("*.html"):
            if path.stem not in keep and (self.folder / "earlier" / f"{path.stem}.json").exists():
                path.replace(self.folder / "earlier" / path.name)
        return len(gone)


def _write_if_new(path: Path, data: bytes) -> None:
    """A file that is already right is left alone."""
    with contextlib.suppress(FileNotFoundError):
        if path.read_bytes() == data:
            return
    write_whole(path, data)


def _sealed(data: bytes) -> bytes:
    """With its digest at the end, by which any damage shows."""
    return data + digest(data).encode()


def refuse_other_files(store: Store) -> None:
    """Raises UserError if a run would write over something that is not satgrade's."""
    folder = store.folder
    if folder.exists() and not folder.is_dir():
        raise UserError(f"{folder} is a file. The marks need a folder.")
    for name in _unclaimed(store):
        if (folder / name).exists():
            raise UserError(
                f"{folder} already has a {name} that satgrade did not write. Move it, or choose another."
            )


@contextlib.contextmanager
def private_files() -> Iterator[None]:
    """Where the sandbox is only another user, these modes are what keeps students' code from the marks."""
    mask = os.umask(0o077)
    try:
        yield
    finally:
        os.umask(mask)


@contextlib.contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    store = Store(folder)
    refuse_other_files(store)
    folder.parent.mkdir(parents=True, exist_ok=True)
    try:
        with private_files(), _locking(store):
            store.write(".satgrade/claimed", b"")
            for each in (folder, store.state, folder / "results", folder / "feedback"):
                each.mkdir(exist_ok=True)
                for partial in each.glob(_PARTIAL):
                    partial.unlink()
            for partial in store.state.glob(f"*/{_PARTIAL}"):
                partial.unlink()
            yield store
    except OSError as error:
        if error.errno not in _FULL:
            raise
        raise UserError(
            f"The disk is full, so {error.filename or folder} could not be written ({error.strerror}). "
            "The results so far are kept. Make room, and run the same command again."
        ) from None


@contextlib.contextmanager
def _locking(store: Store) -> Iterator[None]:
    folder = store.folder
    if folder.is_dir() and not any(folder.iterdir()):
        with contextlib.suppress(OSError):
            folder.chmod(0o700)
    store.state.mkdir(parents=True, exist_ok=True)
    with (
        holding(store.state / RUN_LOCK, seconds=0),
        holding(store.state / FILES_LOCK, _SECONDS_FOR_REVIEW),
        holding(store.state / MARKS_LOCK, _SECONDS_FOR_REVIEW),
    ):
        yield


def _unclaimed(store: Store) -> tuple[str, ...]:
    """The names that a run writes, and that may yet be the instructor's own in this folder."""
    if store.state.is_dir():
        return () if (store.state / "claimed").exists() else _OWN_SINCE
    has_results = any(store.records())
    return () if has_results else _OWN + _OWN_SINCE
