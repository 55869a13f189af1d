"""What a marker does to a student's work. `papers` is theirs, and then those of any group that it is for."""

from collections.abc import Sequence

from grader.classroom.desk.draft import Draft
from grader.classroom.desk.papers import Paper
from grader.classroom.desk.saves import RowCells, Save
from grader.classroom.desk.typed import (
    NotSaved,
    Slot,
    TypedComment,
    as_typed,
    slots_of,
    value_for,
    words_cell,
)
from grader.classroom.gradebook.effects import is_oversized
from grader.classroom.gradebook.table import as_cell

WITHOUT_COMMENT = dict.fromkeys(("marks", "comment", "line", "rubric"), "")
"""Whatever else the row has stays, such as a note."""
_NOTHING_TO_ADJUST = "There is no automatic mark to adjust. Give a final mark instead."


def slot_name(slot: Slot) -> str:
    names = {"override": "the final mark", "extension": "the extension", "submitted": "the time handed in"}
    return slot.task or names[slot.column]


def set_value(draft: Draft, papers: Sequence[Paper], slot: Slot, text: str) -> Save | None:
    """An extension or a time is for all of the student's exercises."""
    entry = papers[0].entry
    if papers[0].clash:
        raise NotSaved("value", "First remove or edit the row that is wrong, under “Given by hand”.")
    value = value_for(slot, text, entry.basis.scheme, entry.mark.most)
    if value and slot.task and not entry.mark.automatic:
        raise NotSaved("value", _NOTHING_TO_ADJUST)
    if slot.is_a_time:
        papers = [each for paper in papers for each in draft.current.of_student(paper)]
        papers = [each for each in papers if draft.current.may_be_late(each)]
    draft.fill(papers, slot, {slot.column: value}, "value")
    return draft.save(f"Set {slot_name(slot)} to {value}" if value else f"Emptied {slot_name(slot)}", "value")


def comment_cells(paper: Paper, typed: TypedComment, place: str) -> RowCells:
    cells = typed.cells(paper.entry.basis.scheme, paper.entry.mark.most)
    if not cells["comment"] and (place or not cells["marks"]):
        raise NotSaved("comment", "Write the comment.")
    if (cells["marks"] or cells["task"]) and not paper.entry.mark.automatic:
        raise NotSaved("marks" if cells["marks"] else "task", _NOTHING_TO_ADJUST)
    return cells | {"line": place}


def give(draft: Draft, papers: Sequence[Paper], cells: RowCells) -> None:
    """A comment, with any marks."""
    if cells["marks"] and cells["task"] in papers[0].entry.basis.scheme.manual:
        draft.fill(papers, Slot("marks", cells["task"]), {"rubric": ""} | cells, "marks")
    else:
        for paper in papers:
            draft.add(paper, cells)


def add_comment(draft: Draft, papers: Sequence[Paper], typed: TypedComment, place: str) -> Save | None:
    give(draft, papers, comment_cells(papers[0], typed, place))
    return draft.save("Added a comment", "marks")


def add_note(draft: Draft, papers: Sequence[Paper], text: str) -> Save | None:
    note = words_cell(text, "note")
    if not note:
        raise NotSaved("note", "Write the note.")
    for paper in papers:
        draft.add(paper, {"note": note})
    return draft.save("Added a note", "note")


def edit_row(
    draft: Draft, papers: Sequence[Paper], row_id: str, typed: TypedComment, place: str, note: str
) -> Save | None:
    """The row keeps its task. If its words or marks change, it is no longer the rubric's."""
    entry = papers[0].entry
    rows = draft.rows_called(row_id, papers)
    old = draft.current.rows.assigner.spelled(rows[0].adjustment, papers[0].exercise)
    cells = {"comment": words_cell(typed.comment, "comment"), "line": place, "note": words_cell(note, "note")}
    if typed.marks.strip() != as_typed(old.marks):
        checked = TypedComment(old.task, typed.marks).cells(entry.basis.scheme, entry.mark.most)
        cells["marks"] = checked["marks"]
        if cells["marks"] and not entry.mark.automatic:
            raise NotSaved("marks", _NOTHING_TO_ADJUST)
    if "marks" in cells or cells["comment"] != as_cell(old.comment):
        cells["rubric"] = ""
    for row in rows:
        draft.change(row, cells)
    return draft.save("Edited a row", "marks")


def remove_row(draft: Draft, papers: Sequence[Paper], row_id: str) -> Save | None:
    for row in draft.rows_called(row_id, papers):
        draft.remove(row)
    return draft.save("Removed a row")


def confirm_row(draft: Draft, papers: Sequence[Paper], row_id: str) -> Save | None:
    """It is meant, for the work as it is now."""
    paper = papers[0]
    for row in draft.rows_called(row_id, papers):
        adjustment = draft.current.rows.assigner.spelled(row.adjustment, paper.exercise)
        words = [*adjustment.confirmations, paper.version]
        if is_oversized(adjustment, paper.entry.basis.scheme, paper.entry.mark):
            words.append(as_typed(adjustment.given))
        words = sorted(set(words), reverse=True)  # Codes first, so that the cell is no formula.
        draft.change(row, {"confirmed": " ".join(words)})
    return draft.save("Confirmed a row")


def let_count(draft: Draft, paper: Paper, row_id: str, instead_of: str) -> Save | None:
    """A row that clashed takes the place of that other one, and of whatever it cannot stand with."""
    [row] = draft.rows_called(row_id, [paper])
    own = row.adjustment
    slots = [slot for slot in slots_of(paper.entry.basis.scheme) if slot.value_in(own)]
    chosen = draft.rows_called(instead_of, [paper]) if instead_of else []
    for other in draft.counted_rows(paper):
        taken = [slot for slot in slots if other.owners == row.owners and slot.value_in(other.adjustment)]
        has_its_number = own.rubric and other.adjustment.rubric == own.rubric
        if taken:
            is_said_again = other.adjustment.comment == own.comment
            draft.vacate(other, taken, {"comment": ""} if is_said_again else {})
        elif other in chosen or has_its_number:
            draft.change(other, WITHOUT_COMMENT)
    draft.change(row, {"clash": ""})
    return draft.save("Settled a clash")


def note_as_looked_at(draft: Draft, papers: Sequence[Paper]) -> Save | None:
    for paper in papers:
        draft.add(paper, {"confirmed": paper.version})
    return draft.save("Looked at the concerns")


def decide(draft: Draft, papers: Sequence[Paper], typed: TypedComment, mark: str) -> Save | None:
    """One decision for many students' `typed.task`: its whole `mark`, or marks to add, or only a comment."""
    if not papers:
        raise NotSaved("", "Tick at least one student.")
    if mark.strip() and typed.marks.strip():
        raise NotSaved("marks", "Give the task a mark, or add to it, but not both.")
    if not (mark.strip() or typed.marks.strip() or typed.comment.strip()):
        raise NotSaved("value", "Give a mark or a comment.")
    slot = Slot("override", typed.task)
    value = ""
    cells: RowCells = {}
    for paper in papers:  # Released marks may be out of different maxima.
        scheme = paper.entry.basis.scheme
        cells = typed.cells(scheme, paper.entry.mark.most)
        value = value_for(slot, mark, scheme, paper.entry.mark.most)
    if value:
        words = {"comment": cells["comment"]} if cells["comment"] else {}
        draft.fill(papers, slot, {"override": value, **words}, "value")
    else:
        give(draft, papers, cells)
    return draft.save(f"Decided on a mistake in {typed.task}", "value")
