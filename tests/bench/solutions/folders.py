from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class File:
    name: str
    size: int


@dataclass(frozen=True)
class Folder:
    name: str
    entries: tuple[Entry, ...]


Entry = File | Folder


def total(entry: Entry) -> int:
    """The sizes of all the files."""
    if isinstance(entry, File):
        return entry.size
    return sum(total(each) for each in entry.entries)


def paths(entry: Entry, ending: str) -> list[str]:
    """The path of each file whose name has that ending, in the order of the entries."""
    if isinstance(entry, File):
        return [entry.name] if entry.name.endswith(ending) else []
    return [entry.name + "/" + path for each in entry.entries for path in paths(each, ending)]


def pruned(entry: Entry, least: int) -> Entry | None:
    """Without the files below that size, and without the folders that are then empty."""
    if isinstance(entry, File):
        return entry if entry.size >= least else None
    kept = [pruned(each, least) for each in entry.entries]
    entries = tuple(each for each in kept if each is not None)
    return Folder(entry.name, entries) if entries else None


def depth(entry: Entry) -> int:
    """The most folders that lie one within another."""
    if isinstance(entry, File):
        return 0
    return 1 + max((depth(each) for each in entry.entries), default=0)
