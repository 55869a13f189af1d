"""A student's page: their code, their results, and the forms that mark them."""

from typing import NamedTuple

from flask import abort, request

from grader.classroom.desk import actions, rubric
from grader.classroom.desk.draft import Draft
from grader.classroom.desk.papers import Paper
from grader.classroom.desk.row import TypedRow
from grader.classroom.desk.saves import Save
from grader.classroom.desk.typed import NotSaved, Slot, TypedComment, place_cell, slots_of
from grader.classroom.desk.undoing import can_undo
from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.confirming import for_earlier_work
from grader.classroom.gradebook.effects import is_oversized
from grader.classroom.notices import Topic
from grader.classroom.pages.code import listings, remarks_on
from grader.classroom.review.site import Visit

_OTHER_WORK = "The class was graded again since this page was shown, and their work has changed. Look again."


class ShownRow(NamedTuple):
    id: str
    says: Adjustment
    is_a_groups: bool
    awaits_confirming: bool


class ShownSave(NamedTuple):
    save: Save
    can_undo: bool
    others: int
    """How many more students it was for."""


def show(visit: Visit, paper_id: str) -> str:
    current = visit.current
    paper = current.papers.get(paper_id) or abort(404)
    current.renumber(paper)
    result = paper.result(current.store)
    attempt = paper.attempt(current.store, result)
    files = list(listings(attempt, result)) if attempt else []
    rows = current.rows.of(paper.owner)
    theirs = [each for member in _targets(visit, paper) for each in current.of_student(member)]
    place = visit.papers.index(paper)
    told = {need.text for need in paper.needs}
    remarks = [each for each in paper.notices() if each.reason not in told and not each.topic.withholds_mark]
    return visit.render(
        "paper.html",
        paper=paper,
        mark=paper.entry.mark,
        scheme=paper.entry.basis.scheme,
        result=result,
        veil=visit.veil(paper),
        files=[(each, remarks_on([paper.entry.mark], paper.exercise, each.name)) for each in files],
        rows=_shown_rows(visit, paper, rows),
        ids=[row.id for row in rows],
        value_of=lambda column, task="": _value(paper, Slot(column, task)),
        rubric=rubric.rubric_of(current, paper.exercise),
        has=[row.rubric for row in paper.rows],
        notices=[each for each in remarks if each.topic is not Topic.NOT_HANDED_IN],
        saves=_shown_saves(visit, paper, theirs),
        theirs=theirs,
        group=current.with_group(paper),
        previous=visit.papers[place - 1],
        following=visit.papers[(place + 1) % len(visit.papers)],
    )


def act(visit: Visit, paper_id: str) -> Save | None:
    paper = visit.current.papers.get(paper_id) or abort(404)
    form = request.form
    if form.get("work", paper.version) != paper.version:
        raise NotSaved("", _OTHER_WORK)
    if "alone" in request.args:
        _refuse_groups_row(visit, paper, form.get("row", ""))
    draft = Draft(visit.current, visit.site.marker, form.get("seen", "").split())
    papers = _targets(visit, paper)
    typed = TypedComment(form.get("task", ""), form.get("marks", ""), form.get("comment", ""))
    match form["do"]:
        case "set":
            return actions.set_value(draft, papers, _slot(paper), form["value"])
        case "comment" if "keep" in form:
            return rubric.add_and_give(draft, papers, typed, _place(visit, paper))
        case "comment":
            return actions.add_comment(draft, papers, typed, _place(visit, paper))
        case "note":
            return actions.add_note(draft, papers, form["note"])
        case "give":
            return rubric.give_item(draft, papers, form["row"], _place(visit, paper))
        case "take":
            return rubric.take_item(draft, papers, form["row"])
        case "edit":
            return actions.edit_row(draft, papers, form["row"], typed, _place(visit, paper), form["note"])
        case "remove":
            return actions.remove_row(draft, papers, form["row"])
        case "confirm":
            return actions.confirm_row(draft, papers, form["row"])
        case "count":
            return actions.let_count(draft, paper, form["row"], form.get("instead", ""))
        case "looked":
            return actions.note_as_looked_at(draft, papers)
    abort(400)


def _targets(visit: Visit, paper: Paper) -> list[Paper]:
    """A group's work is marked for all of it, unless the marker has asked for one alone."""
    if "alone" in request.args:
        return [paper]
    return [paper, *(each for each in visit.current.with_group(paper) if each is not paper)]


def _refuse_groups_row(visit: Visit, paper: Paper, row_id: str) -> None:
    rows = visit.current.rows
    if any(row.id == row_id and rows.assigner.is_a_groups(row.adjustment) for row in rows.of(paper.owner)):
        raise NotSaved("", "That row is their whole group's. To change it, mark the whole group.")


def _slot(paper: Paper) -> Slot:
    asked = (request.form["column"], request.form.get("task", ""))
    for slot in slots_of(paper.entry.basis.scheme):
        if slot == asked:
            return slot
    raise NotSaved("", f"{paper.exercise} no longer has that task or manual mark.")


def _place(visit: Visit, paper: Paper) -> str:
    text = request.form.get("line", "")
    attempt = paper.attempt(visit.current.store, None) if text.strip() else None
    files = {name: attempt.files[name] for name in attempt.imported()} if attempt else {}
    lengths = {name: source.rstrip().count("\n") + 1 for name, source in files.items()}
    return place_cell(text, paper.exercise, lengths)


def _value(paper: Paper, slot: Slot) -> str:
    return next(filter(None, map(slot.value_in, paper.rows)), "")


def _shown_rows(visit: Visit, paper: Paper, rows: list[TypedRow]) -> dict[str, ShownRow]:
    """By a name for each one's forms."""
    assigner = visit.current.rows.assigner
    stale = {row.place for row in for_earlier_work(paper.history, paper.rows)}
    shown: dict[str, ShownRow] = {}
    for row in rows:
        says = assigner.spelled(row.placed, paper.exercise)
        if says.is_blank and not (says.note or says.confirmed):
            continue
        is_in_doubt = says.place in stale or is_oversized(says, paper.entry.basis.scheme, paper.entry.mark)
        # Where two rows say the same, both count, so both are shown.
        key = row.id if row.id not in shown else f"{row.id}-{len(shown)}"
        shown[key] = ShownRow(row.id, says, assigner.is_a_groups(says), is_in_doubt)
    return shown


def _shown_saves(visit: Visit, paper: Paper, theirs: list[Paper]) -> list[ShownSave]:
    saves = visit.current.rows.saves
    shown = []
    for number, indices in reversed(saves.by_owner[paper.owner].items()):
        save = saves.by_number[number]
        others = len(save.owners) - len([each for each in theirs if each.owner in save.owners])
        shown.append(ShownSave(save, can_undo(visit.current, save, indices), others))
    return shown
