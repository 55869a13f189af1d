"""What the pages share: the class, the marker, and how a page is made."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import jinja2
from flask import request
from markupsafe import Markup

from grader.classroom.desk.desk import Desk
from grader.classroom.desk.open_class import OpenClass
from grader.classroom.desk.papers import Paper
from grader.classroom.desk.saves import Save
from grader.classroom.desk.typed import NotSaved, as_typed
from grader.classroom.desk.undoing import can_undo
from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.marks import extension_in_words, signed
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.pages.html import page_environment, script_hash
from grader.classroom.review.updater import Updater
from grader.classroom.review.veil import Veil

HIDE_NAMES = "satgrade-hide-names"
"""A cookie, so that it is each marker's own choice."""
_TEMPLATES = Path(__file__).with_name("templates")
_SCRIPT = Path(__file__).with_name("script")
_PARTS_OF_SCRIPT = ("common", "saving", "patching", "moving", "lines", "keys")


@dataclass(frozen=True)
class ReviewSite:
    desk: Desk
    marker: str
    updater: Updater


@dataclass(frozen=True)
class Visit:
    """One request, with the class as it is for that time."""

    site: ReviewSite
    current: OpenClass
    refusal: NotSaved | None = None

    @property
    def hides_names(self) -> bool:
        return HIDE_NAMES in request.cookies

    @property
    def papers(self) -> list[Paper]:
        """The class's own order would give names away."""
        return self.current.in_hidden_order if self.hides_names else self.current.in_order

    @property
    def just_saved(self) -> Save | None:
        return self.current.rows.saves.by_number.get(request.args.get("saved", 0, type=int))

    def can_undo(self, save: Save) -> bool:
        return can_undo(self.current, save, range(len(save.swaps)))

    def name(self, paper: Paper) -> str:
        return f"Student {paper.id[:6]}" if self.hides_names else paper.student.label

    def veil(self, paper: Paper) -> Veil:
        if not self.hides_names:
            return Veil()
        return Veil([each.student for each in self.current.with_group(paper)])

    def was_refused(self, form: str) -> bool:
        return self.refusal is not None and request.form.get("which") == form

    def problem(self, form: str, field: str) -> str:
        is_here = self.refusal and self.refusal.field == field and self.was_refused(form)
        return str(self.refusal) if is_here else ""

    def typed(self, form: str, field: str, otherwise: str = "") -> Markup:
        """What a field holds. After a refusal, that is what the marker had typed."""
        text = request.form.get(field, "") if self.was_refused(form) else otherwise
        return Markup.escape(text)

    def seen(self, form: str, ids: Collection[str]) -> str:
        told = self.refusal.shown if self.refusal and self.was_refused(form) else ()
        return " ".join(dict.fromkeys([*ids, *told]))

    def render(self, template: str, **values: object) -> str:
        return render(template, visit=self, current=self.current, **values)


def render(template: str, **values: object) -> str:
    """A page has its style and its script within it, so the server hands out no file at all."""
    return _environment().get_template(template).render(values, request=request)


def _amounts_in(row: Adjustment, scheme: Scheme) -> str:
    """All that a row does, but for its words."""
    parts = []
    if row.task in scheme.manual and row.given is not None:
        parts.append(f"{row.task}: {as_typed(row.given)}")
    else:
        if row.marks is not None:
            parts.append(f"{row.task} {signed(row.marks)}".strip())
        if row.override is not None:
            parts.append(f"{row.task or 'Final mark'}: {as_typed(row.override)}")
    if row.task and not parts:
        parts.append(row.task)
    if row.extension is not None:
        parts.append(f"Extension: {extension_in_words(row.extension).lower().removesuffix('.')}")
    if row.submitted:
        parts.append(f"Handed in: {row.submitted:%Y-%m-%d %H:%M}")
    return ", ".join(parts)


@cache
def _environment() -> jinja2.Environment:
    shared = page_environment()
    assert shared.loader
    environment = shared.overlay(
        loader=jinja2.ChoiceLoader([jinja2.FileSystemLoader(_TEMPLATES), shared.loader])
    )
    script = "\n".join((_SCRIPT / f"{name}.js").read_text(encoding="utf-8") for name in _PARTS_OF_SCRIPT)
    allowed = script_hash(script)
    environment.globals = dict(shared.globals)
    environment.globals.update(script=Markup(script), hash=allowed, as_typed=as_typed, amounts_in=_amounts_in)
    return environment
