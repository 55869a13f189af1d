"""Pages that each stand alone: one file, no network, and no script but one that sorts tables."""

import base64
import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup, escape

from grader.classroom.gradebook.marks import Mark, signed
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.store import StoredResult
from grader.classroom.notices import Notice, by_topic
from grader.classroom.pages.code import listings, remarks_on
from grader.classroom.pages.overview import ExerciseSummary
from grader.files import digest, engine_digest
from grader.reports import words
from grader.result import ExerciseResult, exact, rounded
from grader.submission.attempt import Attempt
from grader.text import counted, printable

_TEMPLATES = Path(__file__).with_name("templates")


@dataclass(frozen=True)
class Feedback:
    """All that one student is told."""

    student: Student
    record: StoredResult
    marks: Sequence[Mark]
    kept: Sequence[str] = ()
    """The exercises whose result is from an earlier run."""
    attempts: Mapping[str, Attempt] = field(default_factory=dict)
    common: bool = False
    """It goes to a whole group, whose members' final marks differ."""

    def result(self, exercise: str) -> ExerciseResult | None:
        if self.record.problem and exercise not in self.kept:
            return None
        return self.record.result(exercise)

    def remarks(self, exercise: str, file: str) -> Mapping[int, list[str]]:
        return remarks_on(self.marks, exercise, file)

    def counts_as_zero(self, mark: Mark) -> bool:
        """An exercise that was not handed in adds nothing to the others, and they make a total without it."""
        others = [each for each in self.marks if each.status != "excused" and not each.is_absent]
        return mark.is_absent and bool(others)

    def total(self, mark: Mark) -> str:
        """The mark in words, as the gradebook counts it."""
        if mark.score is not None:
            return f"{mark.shown} / {rounded(mark.most)}"
        if self.counts_as_zero(mark):
            return f"0 / {rounded(mark.most)}"
        if mark.is_absent:
            return "not handed in"
        return "excused" if mark.status == "excused" else "no mark yet"


def feedback_page(feedback: Feedback, earlier: bytes = b"") -> bytes:
    """Highlighting is slow, so the `earlier` page serves again if it was made from the same."""
    student = feedback.student
    record = feedback.record
    shown = (student.name, student.id, student.group, record.problem, record.exercises, feedback.marks)
    files = [sorted(attempt.files.items()) for attempt in feedback.attempts.values()]
    stamp = digest(engine_digest("classroom/pages", "reports"), repr((shown, feedback.kept, files)))
    if f"<!-- {stamp} -->".encode() in earlier:
        return earlier
    return render_page(
        "feedback.html", feedback=feedback, student=student, problem=record.problem, stamp=stamp
    )


def overview_page(summaries: Sequence[ExerciseSummary], notices: Sequence[Notice]) -> bytes:
    return sortable_page("overview.html", summaries=summaries, topics=by_topic(notices))


def sortable_page(template: str, **values: object) -> bytes:
    script = (_TEMPLATES / "sort.js").read_text(encoding="utf-8")
    return render_page(template, script=Markup(script), hash=script_hash(script), **values)


def script_hash(script: str) -> str:
    """By which a page's policy allows that script, and no other."""
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def render_page(template: str, **values: object) -> bytes:
    page = bytearray()
    for piece in page_environment().get_template(template).generate(values):
        page += piece.encode()
    return bytes(page)


def _visible(value: object) -> object:
    """Escaping leaves control characters and direction marks alone, so they are spelled out first."""
    return printable(value, 10_000) if type(value) is str else value


def _prose(text: str) -> Markup:
    """Text in which `this` is code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(printable(text, 10_000)))))


def _in_lines(text: str) -> Markup:
    return Markup("<br>").join(
        printable(re.sub(r"[\t\xa0\u202f]", " ", line), 10_000) for line in text.split("\n")
    )


def _earned(result: ExerciseResult) -> Fraction:
    return sum((task.marks for task in result.tasks if task.marks), Fraction(0))


@cache
def page_environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        finalize=_visible,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals.update(counted=counted, words=words, earned=_earned, listings=listings)
    environment.filters.update(rounded=rounded, exact=exact, signed=signed, prose=_prose, in_lines=_in_lines)
    return environment
