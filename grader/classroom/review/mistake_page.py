"""One mistake, with everyone who made it, and one decision for them all."""

from flask import abort, request

from grader.classroom.desk import actions
from grader.classroom.desk.draft import Draft
from grader.classroom.desk.open_class import SharedMistake
from grader.classroom.desk.papers import Paper
from grader.classroom.desk.row import TypedRow
from grader.classroom.desk.saves import Save
from grader.classroom.desk.typed import NotSaved, TypedComment
from grader.classroom.review.site import Visit
from grader.files import digest


def show(visit: Visit, mistake_id: str) -> str:
    mistake = visit.current.mistakes.get(mistake_id) or abort(404)
    task = mistake.example.task
    members = [
        (paper, _rows_on(visit, paper, task)) for paper in visit.papers if mistake.id in paper.mistakes
    ]
    return visit.render(
        "mistake.html",
        mistake=mistake,
        members=members,
        work=_versions(mistake),
        most=mistake.papers[0].entry.basis.scheme.tasks[task],
        ids=[row.id for _, rows in members for row in rows],
    )


def act(visit: Visit, mistake_id: str) -> Save | None:
    mistake = visit.current.mistakes.get(mistake_id) or abort(404)
    form = request.form
    draft = Draft(visit.current, visit.site.marker, set(form.get("seen", "").split()))
    ticked = set(form.getlist("student"))
    papers = [paper for paper in mistake.papers if paper.id in ticked]
    if form.get("work", _versions(mistake)) != _versions(mistake):
        raise NotSaved("", "The class was graded again since this page was shown. Look at the list again.")
    if form["do"] == "decide":
        typed = TypedComment(mistake.example.task, form["marks"], form["comment"])
        return actions.decide(draft, papers, typed, form["value"])
    if form["do"] == "remove" and papers:
        return actions.remove_row(draft, papers, form["row"])
    abort(400)


def _versions(mistake: SharedMistake) -> str:
    return digest(*(paper.id + paper.version for paper in mistake.papers))


def _rows_on(visit: Visit, paper: Paper, task: str) -> list[TypedRow]:
    rows = visit.current.rows.of(paper.owner)
    return [
        row
        for row in rows
        if row.adjustment.task.casefold() == task.casefold() and not row.adjustment.is_blank
    ]
