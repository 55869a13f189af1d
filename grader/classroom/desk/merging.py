"""Putting back what a spreadsheet saved over.

A spreadsheet writes all of the file as it was when it was opened. The number in the header tells when that
was, so a row that it never had is not mistaken for one that it deleted.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from msgspec import structs

from grader.classroom.desk.row import identity
from grader.classroom.desk.rows import LiveRows
from grader.classroom.desk.saves import RowCells, Save, Swap
from grader.classroom.gradebook.adjustments import adjustment_of
from grader.classroom.gradebook.assigning import RowError
from grader.text import counted


def saved_over(rows: LiveRows) -> list[str]:
    """The files that are older than a marker's save."""
    latest = rows.saves.latest_in
    return [file for file, edited in rows.files.items() if (edited.save_number or 0) < latest.get(file, 0)]


def put_back(rows: LiveRows, file: str) -> Save:
    """Where both changed one thing, the spreadsheet's row counts, and the marker's is kept as a clash."""
    opened_at = _opened_at(rows, file)
    lost, shown_before = _net([swap for number, swap in _swaps_in(rows, file) if number > opened_at])
    lost, renumbered = _with_free_numbers(rows, lost)
    # First what makes room: removals, and then changes.
    lost.sort(key=lambda swap: (swap.new is not None, not (swap.old and rows.find(file, swap.old))))
    clashes = []
    for swap in lost:
        if swap.new and rows.find(file, swap.new):
            continue
        if swap.old and not rows.find(file, swap.old):  # The spreadsheet has changed it too.
            if not (_is_only_ready(swap.old) or _identity(file, swap.old) in shown_before):
                clashes += _as_clash(rows, swap)
                continue
            swap = structs.replace(swap, old=None)
        if _fits(rows, swap):
            rows.apply(swap)
        else:
            clashes += _as_clash(rows, swap)
    what = f"A spreadsheet saved an older copy of {rows.files[file].path.name}. "
    what += f"Its edits are kept, with {counted(len(lost), 'row')} that markers had changed since."
    if clashes:
        what += f" Of those, {len(clashes)} clashed."
    return rows.commit([file], "", what, [*renumbered, *clashes])


def _swaps_in(rows: LiveRows, file: str) -> Iterator[tuple[int, Swap]]:
    """Each with its save's number."""
    for save in rows.saves.by_number.values():
        for swap in save.swaps:
            if swap.file == file:
                yield save.number, swap


def _opened_at(rows: LiveRows, file: str) -> int:
    """Without its number, a copy is as old as the latest marker's row that it has."""
    if (number := rows.files[file].save_number) is not None:
        return number
    first_written: dict[Hashable, int] = {}
    for number, swap in _swaps_in(rows, file):
        if swap.new and swap.new.get("marker") and rows.find(file, swap.new):
            first_written.setdefault(_identity(file, swap.new), number)
    return max(first_written.values(), default=0)


def _net(swaps: list[Swap]) -> tuple[list[Swap], set[Hashable]]:
    """One swap for each row, however often it was changed. Also the rows that have clashed already."""
    chains: list[Swap] = []
    ending_in: dict[Hashable, list[int]] = defaultdict(list)
    removed: dict[Hashable, list[int]] = defaultdict(list)
    clashed = set()
    for swap in swaps:
        # A row that was removed and then added again goes on from where it was.
        open_chains = ending_in if swap.old else removed
        earlier = open_chains[_identity(swap.file, swap.old or swap.new)]
        if earlier:
            index = earlier.pop()
            chains[index] = structs.replace(chains[index], new=swap.new)
        else:
            index = len(chains)
            chains.append(swap)
        if swap.new:
            ending_in[_identity(swap.file, swap.new)].append(index)
        else:
            removed[_identity(swap.file, swap.old)].append(index)
        if swap.new and swap.new.get("clash"):
            clashed.add(_identity(swap.file, chains[index].old))
    changed = [each for each in chains if _identity(each.file, each.old) != _identity(each.file, each.new)]
    return changed, clashed


def _with_free_numbers(rows: LiveRows, lost: list[Swap]) -> tuple[list[Swap], list[Swap]]:
    """A marker's new comment for the rubric yields its number to the spreadsheet's. Also those changes."""
    taken = {row.adjustment.rubric for row in rows.definitions}
    numbers: dict[str, str] = {}
    for swap in lost:
        row = adjustment_of(swap.new or {})
        is_new = swap.new and not swap.old and not rows.find(swap.file, swap.new)
        if is_new and row.defines_rubric and row.rubric in taken:
            numbers[row.rubric] = str(rows.free_rubric_number() + len(numbers))
    swaps = []
    changes = []
    for swap in lost:
        if swap.new and swap.new.get("rubric") in numbers:
            new = swap.new | {"rubric": numbers[swap.new["rubric"]]}
            changes.append(structs.replace(swap, old=swap.new, new=new))
            swap = structs.replace(swap, new=new)
        swaps.append(swap)
    return swaps, changes


def _as_clash(rows: LiveRows, swap: Swap) -> list[Swap]:
    """A removal clashes only if the student still has a row that the removed one may have become."""
    cells = swap.new or swap.old or {}
    task = adjustment_of(cells).task.casefold()
    others = [row.adjustment for owner in swap.owners for row in rows.of(owner)]
    if not swap.new and all(row.is_blank or row.task.casefold() != task for row in others):
        return []
    why = "with a spreadsheet" if swap.new else "a marker removed this, and a spreadsheet changed it"
    added = rows.apply(Swap(swap.file, new=cells | {"clash": why}))
    return [structs.replace(added, old=cells)]


def _identity(file: str, cells: RowCells | None) -> Hashable:
    return identity(file, adjustment_of(cells)) if cells else None


def _is_only_ready(cells: RowCells) -> bool:
    row = adjustment_of(cells)
    return row.is_blank and not row.note


def _fits(rows: LiveRows, swap: Swap) -> bool:
    if rows.would_repeat(swap, [rows.find(swap.file, swap.old)] if swap.old else []):
        return False
    try:
        rows.check([swap])
    except RowError:
        return False
    return True
