"""The addresses. A page's forms post to that page, which comes back with the change or with its refusal."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from urllib.parse import urlencode

from flask import Flask, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from grader.classroom.desk.saves import Save
from grader.classroom.desk.typed import NotSaved
from grader.classroom.desk.undoing import undo
from grader.classroom.gradebook.editing import SavedMeanwhile
from grader.classroom.review import class_page, mistake_page, paper_page, rubric_page
from grader.classroom.review.guard import Guard
from grader.classroom.review.site import HIDE_NAMES, ReviewSite, Visit, render
from grader.classroom.review.updater import in_words
from grader.errors import UserError

MOST_REQUEST_BYTES = 2 << 20
_TRIES = 3


def create_app(site: ReviewSite, guard: Guard) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(MAX_CONTENT_LENGTH=MOST_REQUEST_BYTES, MAX_FORM_MEMORY_SIZE=MOST_REQUEST_BYTES)
    app.before_request(guard.refusal)
    app.after_request(guard.finish)
    pages: dict[str, tuple[Callable[..., str], Callable[..., Save | None]]] = {
        "/": (class_page.show, lambda visit: None),
        "/student/<paper_id>": (paper_page.show, paper_page.act),
        "/mistake/<mistake_id>": (mistake_page.show, mistake_page.act),
        "/rubric": (rubric_page.show, rubric_page.act),
    }
    for address, (show, act) in pages.items():
        app.add_url_rule(address, address, partial(_page, site, show, act), methods=["GET", "POST"])

    @app.get("/next")
    def next_unmarked() -> ResponseReturnValue:
        with site.desk.opened() as current:
            found = class_page.next_unmarked(Visit(site, current), request.args.get("after", ""))
        return redirect(f"/student/{found.id}" if found else "/")

    @app.errorhandler(UserError)
    @app.errorhandler(OSError)
    def cannot_go_on(error: UserError | OSError) -> ResponseReturnValue:
        return render("problem.html", problem=in_words(error)), 503

    @app.errorhandler(HTTPException)
    def cannot_answer(error: HTTPException) -> ResponseReturnValue:
        problem = "There is no such page, or no longer." if error.code == 404 else f"{error.name}."
        return render("problem.html", problem=problem), error.code or 500

    return app


def _page(
    site: ReviewSite, show: Callable[..., str], act: Callable[..., Save | None], **ids: str
) -> ResponseReturnValue:
    """`ids` are those in the address. `show` and `act` take them after the visit."""
    if request.method != "POST":
        with site.desk.opened() as current:
            return show(Visit(site, current), **ids)
    if request.form.get("do") == "names":
        return _switch_names()
    for _ in range(_TRIES):
        with site.desk.opened() as current:
            visit = Visit(site, current)
            try:
                save = _undo(visit) if request.form.get("do") == "undo" else act(visit, **ids)
            except NotSaved as refusal:
                return show(replace(visit, refusal=refusal), **ids), 409 if refusal.shown else 422
            except SavedMeanwhile:
                continue
            return redirect(_this_page(saved=save.number if save else 0), 303)
    raise SavedMeanwhile("Another program keeps saving the adjustments. Try again.")


def _undo(visit: Visit) -> Save:
    papers = [visit.current.papers.get(each) for each in request.form.get("for", "").split()]
    owners = [paper.owner for paper in papers if paper] if papers else None
    return undo(visit.current, visit.site.marker, request.form.get("save", 0, type=int), owners)


def _switch_names() -> ResponseReturnValue:
    response = redirect(_this_page(), 303)
    if HIDE_NAMES in request.cookies:
        response.delete_cookie(HIDE_NAMES)
    else:
        response.set_cookie(HIDE_NAMES, "yes", httponly=True, samesite="Lax")
    return response


def _this_page(**arguments: int) -> str:
    kept = {"alone": 1} if "alone" in request.args else {}
    query = urlencode(kept | arguments)
    return f"{request.path}?{query}" if query else request.path
