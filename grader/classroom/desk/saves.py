"""What markers did to the rows. By it a change is undone, or put back if a spreadsheet saves over it."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from msgspec import Struct

from grader.classroom.jobs.logs import Log
from grader.classroom.jobs.store import Store

SAVES = "saves"
_LOST = "It held what can be undone in `satgrade review`. Delete it: every mark is in the adjustments."

RowCells = dict[str, str]
"""By column, as they stand in the file."""
Owner = tuple[str, str]
"""A student's key and an exercise."""


class Swap(Struct, frozen=True, omit_defaults=True):
    """One row was added, changed or removed."""

    file: str
    """Its path, or nothing for the folder's own adjustments.csv."""
    old: RowCells | None = None
    new: RowCells | None = None
    owners: list[Owner] = []


class Save(Struct, frozen=True, omit_defaults=True, dict=True):
    number: int
    when: str
    marker: str
    what: str
    """In words that name no student."""
    swaps: list[Swap]
    undoes: list[tuple[int, int]] = []
    """Each is an earlier save's number, and the index of one of its swaps."""
    is_undo: bool = False
    """Undoing an undo is doing the thing again."""

    @property
    def told(self) -> str:
        return f"Undid: {self.what}" if self.is_undo else self.what

    @cached_property
    def owners(self) -> set[Owner]:
        return {owner for swap in self.swaps for owner in swap.owners}

    @cached_property
    def students(self) -> int:
        return len({key for key, _ in self.owners})


class Undoing(NamedTuple):
    save: Save
    indices: list[int]
    """Of those of its swaps that are undone."""


class Saves:
    def __init__(self, store: Store) -> None:
        self._log = Log(store.state / SAVES, Save, _LOST)
        self.by_number: dict[int, Save] = {}
        """The latest is last."""
        self.by_owner: dict[Owner, dict[int, list[int]]] = defaultdict(dict)
        """By a save's number, which of its swaps are theirs."""
        self.latest_in: dict[str, int] = {}
        """By file, the number of the last save that changed it."""
        self.rubric_numbers: set[str] = set()
        self.undone: set[tuple[int, int]] = set()

    def news(self) -> list[Save]:
        saves = self._log.news()
        for save in saves:
            self._index(save)
        return saves

    def add(self, save: Save) -> None:
        self._log.add([save])
        self._index(save)

    def _index(self, save: Save) -> None:
        self.by_number[save.number] = save
        self.undone.update(save.undoes)
        for index, swap in enumerate(save.swaps):
            self.latest_in[swap.file] = save.number
            self.rubric_numbers.update(cells.get("rubric", "") for cells in (swap.old, swap.new) if cells)
            for owner in swap.owners:
                self.by_owner[owner].setdefault(save.number, []).append(index)
