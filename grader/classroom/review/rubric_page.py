"""The rubric, where a comment is changed for all who have it."""

from typing import NamedTuple

from flask import abort, request

from grader.classroom.desk import rubric
from grader.classroom.desk.draft import Draft
from grader.classroom.desk.open_class import OpenClass
from grader.classroom.desk.saves import Save
from grader.classroom.desk.typed import TypedComment
from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.review.site import Visit


class ShownItem(NamedTuple):
    item: rubric.RubricItem
    students: int
    worded_otherwise: int
    rivals: list[Adjustment]


def show(visit: Visit) -> str:
    current = visit.current
    exercises = []
    for name, scheme in current.rows.assigner.schemes.items():
        exercises.append((scheme, [_shown(current, item) for item in rubric.rubric_of(current, name)]))
    return visit.render("rubric.html", exercises=exercises)


def act(visit: Visit) -> Save | None:
    form = request.form
    exercise = form["exercise"]
    if exercise not in visit.current.rows.assigner.schemes:
        abort(404)
    draft = Draft(visit.current, visit.site.marker)
    typed = TypedComment(form.get("task", ""), form.get("marks", ""), form.get("comment", ""))
    match form["do"]:
        case "add":
            return rubric.add_item(draft, exercise, typed)
        case "change":
            return rubric.change_item(draft, exercise, form["number"], form["row"], typed)
        case "remove":
            return rubric.remove_item(draft, exercise, form["row"])
    abort(400)


def _shown(current: OpenClass, item: rubric.RubricItem) -> ShownItem:
    copies = rubric.copies_of(current, item)
    return ShownItem(
        item,
        students=len({owner for row in copies for owner in row.owners}),
        worded_otherwise=len([row for row in copies if not item.is_worded_like(row.adjustment)]),
        rivals=[row.adjustment for row in rubric.rivals_of(current, item)],
    )
