"""Putting back what a spreadsheet saved over.

A spreadsheet writes all of the file as it was when it was opened. The number in the header tells when that
was, so a row that it never had is not mistaken for one that it deleted.
"""

from collections import defaultdict
from collections.abc import Hashable

from msgspec import structs

from grader.classroom.desk.rows import LiveRows, identity
from grader.classroom.desk.saves import RowCells, Save, Swap
from grader.classroom.gradebook.adjustments import adjustment_of
from grader.classroom.gradebook.assigning import RowError
from grader.text import counted

_CLASH = "with a spreadsheet"


def saved_over(rows: LiveRows) -> list[str]:
    """The files that are older than a marker's save."""
    latest = rows.saves.latest_in
    return [file for file, edited in rows.files.items() if (edited.save_number or 0) < latest.get(file, 0)]


def put_back(rows: LiveRows, file: str) -> Save:
    """Where both changed one thing, the spreadsheet's row counts, and the marker's is kept as a clash."""
    lost = _net(_since_opened(rows, file))
    removals_first = sorted(lost, key=lambda swap: swap.new is not None)
    clashes = []
    for swap in removals_first:
        if swap.new and rows.find(file, swap.new):
            continue
        if swap.old and not rows.find(file, swap.old) and _is_only_ready(swap.old):
            swap = structs.replace(swap, old=None)
        if _fits(rows, swap):
            rows.apply(swap)
        elif swap.new:
            clashing = rows.apply(Swap(file, new=swap.new | {"clash": _CLASH}))
            clashes.append(structs.replace(clashing, old=swap.new))
    what = f"A spreadsheet saved an older copy of {rows.files[file].path.name}. "
    what += f"Its edits are kept, with {counted(len(lost), 'row')} that markers had changed since."
    if clashes:
        what += f" Of those, {len(clashes)} clashed."
    return rows.commit([file], "", what, clashes)


def _since_opened(rows: LiveRows, file: str) -> list[Swap]:
    opened_at = rows.files[file].save_number
    swaps = []
    for save in rows.saves.by_number.values():
        if save.number > (opened_at or 0):
            swaps += [swap for swap in save.swaps if swap.file == file]
    only_the_number_is_gone = opened_at is None and any(
        swap.new and swap.new.get("marker") and rows.find(file, swap.new) for swap in _net(swaps)
    )
    return [] if only_the_number_is_gone else swaps


def _net(swaps: list[Swap]) -> list[Swap]:
    """One swap for each row, however often it was changed."""
    chains: list[Swap] = []
    ending_in: dict[Hashable, list[int]] = defaultdict(list)
    for swap in swaps:
        earlier = ending_in[_identity(swap.file, swap.old)] if swap.old else []
        if earlier:
            index = earlier.pop()
            chains[index] = structs.replace(chains[index], new=swap.new)
        else:
            index = len(chains)
            chains.append(swap)
        ending_in[_identity(swap.file, swap.new)].append(index)
    return [each for each in chains if _identity(each.file, each.old) != _identity(each.file, each.new)]


def _identity(file: str, cells: RowCells | None) -> Hashable:
    return identity(file, adjustment_of(cells)) if cells else None


def _is_only_ready(cells: RowCells) -> bool:
    row = adjustment_of(cells)
    return row.is_blank and not row.note


def _fits(rows: LiveRows, swap: Swap) -> bool:
    if swap.old and not rows.find(swap.file, swap.old):
        return False
    try:
        rows.check([swap])
    except RowError:
        return False
    return True
