"""A student's code for their page: highlighted, with the lines that failures point at."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from grader.classroom.gradebook.marks import Mark
from grader.reports.words import failures_of
from grader.result import ExerciseResult
from grader.submission.attempt import Attempt
from grader.text import printable

MOST_LINES = 3000
_MOST_CHARACTERS = 150_000
_LONGEST_LINE = 1000
_STYLES = {
    "Keyword": "k",
    "Operator.Word": "k",
    "Literal.String": "s",
    "Literal.Number": "n",
    "Comment": "c",
    "Name.Function": "f",
    "Name.Class": "f",
    "Name.Decorator": "f",
    "Name.Builtin": "b",
}


class CodeLine(NamedTuple):
    html: Markup
    tasks: list[str]
    """Those whose failures point at it."""


class ShownFile(NamedTuple):
    name: str
    lines: list[CodeLine]
    left_out: int


def pointed_at(result: ExerciseResult | None, file: str) -> Mapping[int, list[str]]:
    """By line number, the tasks whose failures point there."""
    if result is None:
        return {}
    found: dict[int, list[str]] = defaultdict(list)
    for task in result.tasks:
        places = [place for check in task.checks for each in failures_of(check) for place in each.where]
        for place in dict.fromkeys(places):
            name, _, line = place.rpartition(":")
            if name == file and line.isdecimal():
                found[int(line)].append(task.name)
    return dict(found)


def remarks_on(marks: Sequence[Mark], exercise: str, file: str) -> Mapping[int, list[str]]:
    """By line number, the markers' comments."""
    found: dict[int, list[str]] = defaultdict(list)
    for mark in marks:
        for remark in mark.remarks:
            if (mark.exercise, remark.file) == (exercise, file):
                found[remark.line].append(remark.text)
    return dict(found)


def listings(attempt: Attempt, result: ExerciseResult | None) -> Iterator[ShownFile]:
    """The exercise's file, and those of the student's own that it imports."""
    room = _MOST_CHARACTERS
    for name in attempt.imported():
        text = attempt.files[name].rstrip()
        tasks = pointed_at(result, name)
        lines = [_visible(line) for line in text[:room].split("\n")[:MOST_LINES]] if room > 0 else []
        room -= sum(map(len, lines))
        shown = [CodeLine(html, tasks.get(number, [])) for number, html in enumerate(_highlighted(lines), 1)]
        yield ShownFile(name, shown, text.count("\n") + 1 - len(lines))


def _visible(line: str) -> str:
    return printable(line.expandtabs().rstrip(" "), _LONGEST_LINE)


def _highlighted(lines: list[str]) -> list[Markup]:
    """Pygments' own formatter is not used, as each line here is an element of its own."""
    rows: list[list[str]] = [[]]
    for _, token, text in _lexer().get_tokens_unprocessed("\n".join(lines) + "\n"):
        style = _style(token)
        for index, piece in enumerate(text.split("\n")):
            if index > 0:
                rows.append([])
            if piece:
                rows[-1].append(f'<span class="{style}">{escape(piece)}</span>' if style else escape(piece))
    return [Markup("".join(row)) for row in rows[: len(lines)]]


@cache
def _lexer() -> Any:
    from pygments.lexers.python import PythonLexer

    return PythonLexer()


@cache
def _style(token: tuple[str, ...]) -> str:
    return _STYLES.get(".".join(token[:2])) or _STYLES.get(".".join(token[:1]), "")
