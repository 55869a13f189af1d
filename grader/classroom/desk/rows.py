"""The rows of a class's adjustments, kept in step with their files.

A file is parsed only when something other than a marker's save has changed it.
"""

import os
import time
from collections import defaultdict
from collections.abc import Collection, Hashable, Sequence
from dataclasses import replace
from pathlib import Path

from msgspec import structs

from grader.classroom.desk.row import TypedRow, are_one_comment, identity
from grader.classroom.desk.saves import Owner, RowCells, Save, Saves, Swap, Undoing
from grader.classroom.gradebook.adjustments import (
    COLUMNS,
    REVIEW_COLUMNS,
    Adjustment,
    adjustment_of,
    parse_adjustments,
)
from grader.classroom.gradebook.assigning import Assigner, RowError
from grader.classroom.gradebook.editing import EditedFile, read_or_template
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice
from grader.classroom.register.model import now
from grader.classroom.settings import Settings, names_of, refuse_lost_adjustments

OUR_COLUMNS = (*COLUMNS, *REVIEW_COLUMNS)
_USUAL_COLUMNS = [column for column in OUR_COLUMNS if column not in ("out of", "clash")]
_SECONDS_OF_QUIET = 0.05


class LiveRows:
    def __init__(
        self, store: Store, settings: Settings, assigner: Assigner, other_exercises: Collection[str]
    ) -> None:
        self.assigner = assigner
        self.saves = Saves(store)
        self.files: dict[str, EditedFile] = {}
        self.touched: set[Owner] = set()
        """Whose rows have changed. The caller empties it."""
        self.revision = 0
        """It rises with every change."""
        self.all: dict[TypedRow, None] = {}
        self.unplaced: dict[TypedRow, None] = {}
        """Those that are nobody's."""
        self.definitions: dict[TypedRow, None] = {}
        self.by_rubric: dict[str, dict[TypedRow, None]] = defaultdict(dict)
        """By the number of a comment in the rubric, the students' rows that give it."""
        self._store = store
        self._settings = settings
        self._others = {name.casefold() for name in other_exercises}
        self._by_owner: dict[Owner, list[TypedRow]] = defaultdict(list)
        self._by_identity: dict[Hashable, list[TypedRow]] = defaultdict(list)
        self._paths: dict[str, Path] = {}
        for path in settings.adjustment_files(store):
            self._paths["" if path == store.folder / "adjustments.csv" else str(path)] = path
        self._names = names_of(list(self._paths.values()))

    @property
    def first_file(self) -> str:
        """New rows go there."""
        return next(iter(self._paths))

    def of(self, owner: Owner) -> list[TypedRow]:
        """In the order of the files."""
        files = list(self._paths)
        return sorted(self._by_owner[owner], key=lambda row: (files.index(row.file), row.serial))

    def find(self, file: str, cells: RowCells) -> TypedRow | None:
        alike = self._by_identity.get(identity(file, adjustment_of(cells)), [])
        return next((row for row in alike if row.cells == cells), alike[0] if alike else None)

    def refresh(self) -> None:
        """Take in what others have saved. Raises UserError while a file cannot be read."""
        for save in self.saves.news():
            self._follow(save)
        for file, path in self._paths.items():
            if file not in self.files or read_or_template(path) != self.files[file].on_disk:
                self._load(file)

    def check(self, swaps: Sequence[Swap]) -> None:
        """Raises RowError if the swaps would make rows that cannot stand together."""
        after: dict[Owner, list[Adjustment]] = {}
        for swap in swaps:
            old = self.find(swap.file, swap.old) if swap.old else None
            for owner in old.owners if old else []:
                rows = after.setdefault(owner, self._adjustments(owner))
                if old and old.adjustment in rows:
                    rows.remove(old.adjustment)
            new = adjustment_of(swap.new or {})
            for owner in self.owners_of(new):
                self.assigner.combined(owner, [new])
                after.setdefault(owner, self._adjustments(owner)).append(new)
        for owner, rows in after.items():
            if self._can_stand(owner):  # Otherwise this may be one step in putting them right.
                self.assigner.combined(owner, rows)

    def would_repeat(self, swap: Swap, leaving: Collection[TypedRow | None]) -> bool:
        """Whether a student would then have one comment twice. The rows in `leaving` do not count."""
        new = adjustment_of(swap.new or {})
        if new.clash or new.is_blank:
            return False
        for owner in self.owners_of(new):
            for row in self._by_owner[owner]:
                is_counted = not row.adjustment.clash and row not in leaving
                if is_counted and are_one_comment(row.adjustment, new):
                    return True
        return False

    def free_rubric_number(self) -> int:
        """One that was once used stays taken, since an undo may bring its rows back."""
        taken = [
            *self.saves.rubric_numbers,
            *self.by_rubric,
            *(row.adjustment.rubric for row in self.definitions),
        ]
        return 1 + max((int(each) for each in taken if each.isdecimal() and len(each) < 10), default=0)

    def save(self, marker: str, what: str, swaps: Sequence[Swap], undoing: Undoing | None = None) -> Save:
        """Once this returns, the change is on the disk. The caller holds the lock, and has refreshed."""
        self.check(swaps)
        applied = [self.apply(swap) for swap in swaps]
        return self.commit({swap.file for swap in swaps}, marker, what, applied, undoing)

    def commit(
        self,
        files: Collection[str],
        marker: str,
        what: str,
        swaps: list[Swap],
        undoing: Undoing | None = None,
    ) -> Save:
        """Write what has been applied to those files. If that fails, it is forgotten."""
        in_log = next(reversed(self.saves.by_number), 0)
        number = 1 + max(in_log, *(edited.save_number or 0 for edited in self.files.values()))
        try:
            for file in files:
                self.files[file].stamp(number)
                self.files[file].save()
        except BaseException:
            for file in files:
                self._unload(file)
            raise
        save = Save(number, now(), marker, what, swaps)
        if undoing:
            undoes = [(undoing.save.number, index) for index in undoing.indices]
            save = structs.replace(save, undoes=undoes, is_undo=not undoing.save.is_undo)
        self.saves.add(save)
        return save

    def apply(self, swap: Swap) -> Swap:
        """In memory. Its old row must be there. Returns the swap with its owners."""
        edited = self.files[swap.file]
        old = self.find(swap.file, swap.old) if swap.old else None
        owners = list(old.owners) if old else []
        if old:
            self._unindex(old)
        if swap.new is None:
            if old:
                edited.remove(old.serial)
            return structs.replace(swap, owners=owners)
        edited.add_columns([*_USUAL_COLUMNS, *(column for column in swap.new if column in OUR_COLUMNS)])
        if old:
            # What the instructor has in columns of their own stays.
            theirs = {column: cell for column, cell in old.cells.items() if column not in OUR_COLUMNS}
            serial = old.serial
            edited.replace(serial, swap.new | theirs)
        else:
            serial = edited.append(swap.new)
        new = self._index(swap.file, serial, adjustment_of(edited.cells[serial]))
        return structs.replace(swap, owners=list(dict.fromkeys([*owners, *new.owners])))

    def _follow(self, save: Save) -> None:
        """Repeat another marker's save in memory. If the file turns out to be otherwise, it is parsed."""
        # A file that was read after the save has it already.
        behind = {file for file, edited in self.files.items() if (edited.save_number or 0) < save.number}
        behind &= {swap.file for swap in save.swaps}
        for swap in save.swaps:
            if swap.file not in behind:
                continue
            if swap.old and not self.find(swap.file, swap.old):
                self._unload(swap.file)
                behind.remove(swap.file)
            else:
                self.apply(swap)
        for file in behind:
            self.files[file].stamp(save.number)
            self.files[file].on_disk = self.files[file].data()

    def _load(self, file: str) -> None:
        self._unload(file)
        path = self._paths[file]
        data = _once_written(path)
        if not os.path.lexists(path):
            refuse_lost_adjustments(self._store, self._settings)
        adjustments, _ = parse_adjustments(data, path, "", self.assigner.directory)
        self.files[file] = EditedFile(path, data)
        for serial, adjustment in zip(self.files[file].cells, adjustments, strict=True):
            self._index(file, serial, adjustment)

    def _unload(self, file: str) -> None:
        self.files.pop(file, None)
        for row in [row for row in self.all if row.file == file]:
            self._unindex(row)

    def _index(self, file: str, serial: int, adjustment: Adjustment) -> TypedRow:
        adjustment = replace(adjustment, line=0, file=self._names[self._paths[file]])
        row = TypedRow(file, self.files[file], serial, adjustment, self.owners_of(adjustment))
        self.all[row] = None
        self._by_identity[identity(file, adjustment)].append(row)
        for owner in row.owners:
            self._by_owner[owner].append(row)
        if row.owners and adjustment.rubric:
            self.by_rubric[adjustment.rubric][row] = None
        if not row.owners and adjustment.exercise.casefold() not in self._others:
            shelf = self.definitions if adjustment.defines_rubric else self.unplaced
            shelf[row] = None
        self.touched.update(row.owners)
        self.revision += 1
        return row

    def _unindex(self, row: TypedRow) -> None:
        for shelf in (self.all, self.unplaced, self.definitions, self.by_rubric[row.adjustment.rubric]):
            shelf.pop(row, None)
        self._by_identity[identity(row.file, row.adjustment)].remove(row)
        for owner in row.owners:
            self._by_owner[owner].remove(row)
        self.touched.update(row.owners)
        self.revision += 1

    def owners_of(self, row: Adjustment) -> list[Owner]:
        owners = self.assigner.owners(row) if row.student else []
        return [] if isinstance(owners, Notice) else owners

    def _adjustments(self, owner: Owner) -> list[Adjustment]:
        return [row.adjustment for row in self._by_owner[owner]]

    def _can_stand(self, owner: Owner) -> bool:
        try:
            self.assigner.combined(owner, self._adjustments(owner))
        except RowError:
            return False
        return True


def _once_written(path: Path) -> bytes:
    """A spreadsheet may be halfway through saving it."""
    data = read_or_template(path)
    for _ in range(40):
        time.sleep(_SECONDS_OF_QUIET)
        earlier = data
        data = read_or_template(path)
        if data and data == earlier:
            break
    return data
