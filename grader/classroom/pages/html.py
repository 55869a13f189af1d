"""Pages that each stand alone: one file, no network, and no script but the overview's own."""

import base64
import hashlib
import re
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from grader.classroom.gradebook.marks import Mark, signed
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.store import StoredResult
from grader.classroom.notices import Notice, by_topic
from grader.classroom.pages.overview import ExerciseSummary
from grader.reports import words
from grader.result import ExerciseResult, exact, rounded
from grader.text import counted, printable

_TEMPLATES = Path(__file__).with_name("templates")


def feedback_page(
    student: Student, record: StoredResult, marks: Sequence[Mark], kept: Collection[str] = ()
) -> bytes:
    """`kept` are the exercises whose result is from an earlier run."""
    results = {result.name: result for result in record.exercises}
    return _render(
        "feedback.html", student=student, problem=record.problem, results=results, marks=marks, kept=kept
    )


def overview_page(summaries: Sequence[ExerciseSummary], notices: Sequence[Notice]) -> bytes:
    script = (_TEMPLATES / "sort.js").read_text(encoding="utf-8")
    allowed = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    return _render(
        "overview.html", summaries=summaries, topics=by_topic(notices), script=Markup(script), hash=allowed
    )


def _render(template: str, **values: object) -> bytes:
    page = bytearray()
    for piece in _environment().get_template(template).generate(values):
        page += piece.encode()
    return bytes(page)


def _visible(value: object) -> object:
    """Escaping leaves control characters and direction marks alone, so they are spelled out first."""
    return printable(value, 10_000) if type(value) is str else value


def _prose(text: str) -> Markup:
    """Text in which `this` is code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(printable(text, 10_000)))))


def _earned(result: ExerciseResult) -> Fraction:
    return sum((task.marks for task in result.tasks if task.marks), Fraction(0))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        finalize=_visible,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(counted=counted, words=words, earned=_earned)
    environment.filters.update(rounded=rounded, exact=exact, signed=signed, prose=_prose)
    return environment
