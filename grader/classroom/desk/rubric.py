"""Comments that are used again, with their marks.

Each is a row with a number under `rubric` and no student. A student who has it has a whole copy with the same
number, so their rows say all that their mark rests on.
"""

from collections.abc import Sequence
from typing import NamedTuple

from grader.classroom.desk.actions import WITHOUT_COMMENT, comment_cells, give
from grader.classroom.desk.draft import Draft
from grader.classroom.desk.open_class import OpenClass
from grader.classroom.desk.papers import Paper
from grader.classroom.desk.row import TypedRow
from grader.classroom.desk.saves import RowCells, Save, Swap
from grader.classroom.desk.typed import NotSaved, TypedComment, as_typed
from grader.classroom.gradebook.adjustments import Adjustment, adjustment_of
from grader.result import exact

_CHANGED = "Someone has changed or removed that comment since this page was shown, so nothing was saved."


class RubricItem(NamedTuple):
    number: str
    exercise: str
    row: TypedRow
    typed: TypedComment

    def is_worded_like(self, row: Adjustment) -> bool:
        own = self.row.adjustment
        return (row.task.casefold(), row.marks, row.comment) == (own.task.casefold(), own.marks, own.comment)


def rubric_of(current: OpenClass, exercise: str) -> list[RubricItem]:
    """Where two rows define one number, one that clashed gives way."""
    items: dict[str, RubricItem] = {}
    for row in sorted(current.rows.definitions, key=lambda row: bool(row.adjustment.clash)):
        own = current.rows.assigner.spelled(row.adjustment, exercise)
        if own.exercise.casefold() in ("", exercise.casefold()):
            typed = TypedComment(own.task, as_typed(own.marks), own.comment)
            items.setdefault(own.rubric, RubricItem(own.rubric, exercise, row, typed))
    return sorted(items.values(), key=lambda item: (len(item.number), item.number))


def copies_of(current: OpenClass, item: RubricItem) -> list[TypedRow]:
    """The students' rows that give it."""
    everywhere = not item.row.adjustment.exercise
    rows = current.rows.by_rubric[item.number]
    return [row for row in rows if everywhere or any(name == item.exercise for _, name in row.owners)]


def rivals_of(current: OpenClass, item: RubricItem) -> list[TypedRow]:
    """Other rows that define its number."""
    own = item.row.adjustment
    same = [row for row in current.rows.definitions if row.adjustment.rubric == own.rubric]
    return [row for row in same if row is not item.row and row.adjustment.exercise == own.exercise]


def add_item(draft: Draft, exercise: str, typed: TypedComment) -> Save | None:
    _define(draft, exercise, _cells(draft, exercise, typed))
    return draft.save("Added to the rubric", "comment")


def add_and_give(draft: Draft, papers: Sequence[Paper], typed: TypedComment, place: str) -> Save | None:
    exercise = papers[0].exercise
    cells = comment_cells(papers[0], typed, place)
    number = _define(draft, exercise, _cells(draft, exercise, typed))
    _give_once(draft, papers, cells | {"rubric": number})
    return draft.save("Added a comment, and put it in the rubric", "marks")


def give_item(draft: Draft, papers: Sequence[Paper], row_id: str, place: str) -> Save | None:
    item = _item(draft, papers[0].exercise, row_id)
    _give_once(draft, papers, comment_cells(papers[0], item.typed, place) | {"rubric": item.number})
    return draft.save("Gave a comment from the rubric")


def take_item(draft: Draft, papers: Sequence[Paper], row_id: str) -> Save | None:
    item = _item(draft, papers[0].exercise, row_id)
    for paper in papers:
        for row in draft.counted_rows(paper):
            if row.adjustment.rubric == item.number:
                draft.change(row, WITHOUT_COMMENT)
    return draft.save("Took back a comment from the rubric")


def change_item(draft: Draft, exercise: str, number: str, row_id: str, typed: TypedComment) -> Save | None:
    for other in rubric_of(draft.current, exercise):
        if other.number == number and other.row.id != row_id:
            now = other.typed
            who = other.row.adjustment.marker or "A spreadsheet"
            saved = f"{now.task} {now.marks} “{now.comment}”".strip()
            raise NotSaved("comment", f"Clash: {who} has saved {saved}. Save again to replace it.")
    item = _item(draft, exercise, row_id)
    cells = _cells(draft, exercise, typed)
    copies = copies_of(draft.current, item)
    for row in copies:  # A released mark may be out of another maximum.
        for owner in row.owners:
            comment_cells(draft.current.by_owner[owner], typed, "")
    for row in rivals_of(draft.current, item):
        draft.remove(row)
    draft.change(item.row, cells | {"clash": ""})
    if typed.task != item.typed.task:
        cells["out of"] = ""  # That was a manual mark's. On any other row it raises the maximum.
    for row in copies:
        draft.change(row, cells)
    return draft.save("Changed a comment in the rubric", "marks")


def remove_item(draft: Draft, exercise: str, row_id: str) -> Save | None:
    item = _item(draft, exercise, row_id)
    for row in (item.row, *rivals_of(draft.current, item)):
        draft.remove(row)
    for row in copies_of(draft.current, item):
        draft.change(row, WITHOUT_COMMENT)
    return draft.save("Removed a comment from the rubric")


def in_keeping_with_the_rubric(current: OpenClass, swaps: Sequence[Swap]) -> list[Swap]:
    """For an undo, since which the rubric may have changed, or been given to others. Raises NotSaved."""
    rows = current.rows
    leaving = {rows.find(swap.file, swap.old) for swap in swaps if swap.old}
    defined = {row.adjustment.rubric: row.cells for row in rows.definitions if not row.adjustment.clash}
    kept: list[Swap] = []
    copies: list[Swap] = []
    for swap in swaps:
        row = adjustment_of(swap.new or swap.old or {})
        if not row.defines_rubric:
            copies.append(swap)
            continue
        staying = [copy for copy in rows.by_rubric[row.rubric] if copy not in leaving]
        if swap.new:
            defined[row.rubric] = swap.new
            kept += [swap, *(copy.becomes(copy.cells | _wording(swap.new)) for copy in staying)]
        elif not staying:
            kept.append(swap)
    for swap in copies:
        if swap.new and swap.new.get("rubric") in defined and "rubric" not in (swap.old or {}):
            swap = Swap(swap.file, swap.old, swap.new | _wording(defined[swap.new["rubric"]]))
        if rows.would_repeat(swap, leaving):
            raise NotSaved("", "They have been given that again since.")
        kept.append(swap)
    if not kept:
        raise NotSaved("", "Students have that comment by now. Remove it on the Rubric page.")
    return kept


def _wording(cells: RowCells) -> RowCells:
    return {column: cells.get(column, "") for column in ("task", "marks", "comment")}


def _item(draft: Draft, exercise: str, row_id: str) -> RubricItem:
    for item in rubric_of(draft.current, exercise):
        if item.row.id == row_id:
            return item
    raise NotSaved("", _CHANGED)


def _cells(draft: Draft, exercise: str, typed: TypedComment) -> RowCells:
    scheme = draft.current.rows.assigner.schemes[exercise]
    cells = typed.cells(scheme, exact(scheme.full) + sum(map(exact, scheme.manual.values())))
    if not cells["comment"]:
        raise NotSaved("comment", "Write the comment.")
    return cells


def _define(draft: Draft, exercise: str, cells: RowCells) -> str:
    """Returns its number, which is an existing comment's if that says the same."""
    for item in rubric_of(draft.current, exercise):
        if all(item.row.cells.get(column, "") == cell for column, cell in cells.items()):
            return item.number
    number = str(draft.current.rows.free_rubric_number())
    draft.add_row({"exercise": exercise, **cells, "rubric": number})
    return number


def _give_once(draft: Draft, papers: Sequence[Paper], cells: RowCells) -> None:
    """One mistake costs once, though two markers find it."""
    lacking = []
    for paper in papers:
        if all(row.adjustment.rubric != cells["rubric"] for row in draft.counted_rows(paper)):
            lacking.append(paper)
    if not lacking:
        raise NotSaved("", "They have that comment already.")
    give(draft, lacking, cells)
