"""A private folder of records, each under a digest of all that it depends on. Any of it can be deleted."""

import contextlib
import os
from pathlib import Path
from typing import TypeVar

import msgspec

from grader.files import digest, write_whole

T = TypeVar("T")
_CHECKSUM = 32


def cache_folder() -> Path:
    if chosen := os.environ.get("SATGRADE_CACHE"):
        return Path(chosen).absolute()
    base = (
        os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    )
    return Path(base) / "satgrade"


def to_bytes(record: object) -> bytes:
    body = msgspec.msgpack.encode(record)
    return digest(body).encode() + body


def from_bytes(data: bytes, kind: type[T]) -> T | None:
    """None if the data is damaged."""
    body = data[_CHECKSUM:]
    with contextlib.suppress(msgspec.DecodeError):
        if digest(body).encode() == data[:_CHECKSUM]:
            return msgspec.msgpack.decode(body, type=kind)
    return None


def fetch(key: str, kind: type[T]) -> T | None:
    try:
        return from_bytes((cache_folder() / "cases" / key).read_bytes(), kind)
    except OSError:
        return None


def store(key: str, record: object) -> None:
    """A cache that cannot be written costs time and nothing else."""
    with contextlib.suppress(OSError):
        folder = cache_folder() / "cases"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        write_whole(folder / key, to_bytes(record))
