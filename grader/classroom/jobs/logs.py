"""Records as JSON, and files that only grow by a record at a time."""

import json
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Generic, TypeVar

import msgspec

from grader.classroom.jobs.store import DamagedRecord

T = TypeVar("T")


def as_json(record: object) -> bytes:
    """Python's own encoder, as a name from a download may hold bytes that are not text."""
    return json.dumps(msgspec.to_builtins(record, enc_hook=str), separators=(",", ":")).encode()


def record_from(data: bytes, kind: type[T], path: Path, advice: str) -> T:
    try:
        return msgspec.convert(json.loads(data), kind, dec_hook=lambda wanted, text: wanted(text))
    except (msgspec.ValidationError, ValueError):
        raise DamagedRecord(f"{path} is damaged. {advice}") from None


class Log(Generic[T]):
    """A line for each record. A line that a kill or a full disk cut short was never written."""

    def __init__(self, path: Path, kind: type[T], advice: str) -> None:
        self.path = path
        self._kind = kind
        self._advice = advice
        self._bytes_read = 0

    def news(self) -> list[T]:
        """The records that others have added since the last call."""
        try:
            with self.path.open("rb") as file:
                if file.seek(0, os.SEEK_END) < self._bytes_read:  # It was deleted, and begun again.
                    self._bytes_read = 0
                file.seek(self._bytes_read)
                data = file.read()
        except FileNotFoundError:
            self._bytes_read = 0
            return []
        whole = data[: data.rfind(b"\n") + 1]
        records = [record_from(line, self._kind, self.path, self._advice) for line in whole.splitlines()]
        self._bytes_read += len(whole)
        return records

    def add(self, records: Sequence[T]) -> None:
        """The caller has held a lock since it read the news."""
        data = b"".join(as_json(record) + b"\n" for record in records)
        self.path.parent.mkdir(exist_ok=True)
        with self.path.open("ab") as file:
            file.truncate(self._bytes_read)
            file.write(data)
        self._bytes_read += len(data)
