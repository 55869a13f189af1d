"""Undoing a save, for everyone or for some. An undo is a save too."""

from collections.abc import Collection, Iterable

from grader.classroom.desk.open_class import OpenClass
from grader.classroom.desk.rubric import in_keeping_with_the_rubric
from grader.classroom.desk.saves import Owner, Save, Swap, Undoing
from grader.classroom.desk.typed import NotSaved
from grader.classroom.gradebook.assigning import RowError

_TOO_LATE = "That has been changed again since, so it cannot be undone."


def can_undo(current: OpenClass, save: Save, indices: Iterable[int]) -> bool:
    return bool(save.marker) and any(_stands(current, save, index) for index in indices)


def undo(current: OpenClass, marker: str, number: int, owners: Collection[Owner] | None = None) -> Save:
    """With `owners`, only for those. A row that has been changed since stays as it is."""
    save = current.rows.saves.by_number.get(number)
    if save is None:
        raise NotSaved("", _TOO_LATE)
    indices = list(range(len(save.swaps)))
    if owners is not None and save.owners - set(owners):
        indices = [index for index in indices if set(save.swaps[index].owners) & set(owners)]
    indices = [index for index in indices if (number, index) not in current.rows.saves.undone]
    standing = [index for index in indices if _stands(current, save, index)]
    if not standing:
        raise NotSaved("", _TOO_LATE)
    what = save.what
    if len(standing) < len(indices):
        what += f" (but for {len(indices) - len(standing)} changed since)"
    swaps = [Swap(each.file, each.new, each.old) for each in (save.swaps[index] for index in standing)]
    swaps = in_keeping_with_the_rubric(current, swaps)
    try:
        undone = current.rows.save(marker, what, swaps, Undoing(save, standing))
    except RowError:
        raise NotSaved("", _TOO_LATE) from None
    current.remark(marker)
    return undone


def _stands(current: OpenClass, save: Save, index: int) -> bool:
    swap = save.swaps[index]
    rows = current.rows
    if (save.number, index) in rows.saves.undone or swap.file not in rows.files:
        return False
    if swap.new:
        return rows.find(swap.file, swap.new) is not None
    return bool(swap.old) and rows.find(swap.file, swap.old or {}) is None
