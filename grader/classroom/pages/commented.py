"""Feedback as comments in a student's own file."""

import contextlib
import io
import json
import textwrap
import tokenize
from collections.abc import Iterator, Mapping, Sequence

from grader.classroom.gradebook.marks import Mark, told
from grader.classroom.pages.html import Feedback
from grader.files import decode_text
from grader.reports.terminal import render
from grader.result import Result
from grader.text import listed, printable

# Python looks for an encoding in the first two lines, so nothing of the student's is there.
_RULE = "=" * 100
_OPENING = (_RULE, "Your feedback comes first, and then your work. Line and cell numbers are your upload's.")


def comments(feedback: Feedback) -> str:
    """Whatever a student's text holds, each line of this is a comment."""
    lines = [*_OPENING, ""]
    if problem := feedback.record.problem:
        lines += [*_wrapped(f"Your work could not be read. {problem} Please tell your instructor."), ""]
    for mark in feedback.marks:
        lines += [*_on_mark(mark, feedback), ""]
        if result := feedback.result(mark.exercise):
            text = render(Result(student=feedback.student.name, isolation="", exercises=(result,)))
            lines += text.split("\n")
    return "".join(f"# {printable(line, 20_000)}".rstrip() + "\n" for line in (*lines, _RULE))


def _on_mark(mark: Mark, feedback: Feedback) -> Iterator[str]:
    yield f"Mark for {mark.exercise}: {feedback.total(mark)}"
    if feedback.common:
        yield "That is from the automatic checks. Each member's own final mark is in the gradebook."
    if mark.exercise in feedback.kept:
        yield "This feedback is from an earlier grading, because the latest could not be completed."
    for line in mark.lines:
        yield from _wrapped(told(line, mark))
    attempt = feedback.attempts.get(mark.exercise)
    if attempt and attempt.file.lower().endswith(".ipynb"):  # Its lines are numbered otherwise.
        for file, number in dict.fromkeys((each.file, each.line) for each in mark.remarks):
            for code in attempt.files.get(file, "").split("\n")[number - 1 : number]:
                yield f"By {file}, line {number}, your marker means: {code.strip()}"


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(printable(text, 10_000), len(_RULE), subsequent_indent="  ")


def commented_source(
    header: str,
    source: str,
    pointed: Mapping[int, Sequence[str]],
    remarks: Mapping[int, Sequence[str]] = {},
) -> bytes:
    """The same program, with a comment on each line that a failure points at, or a marker wrote about."""
    lines = source.split("\n")
    if pointed or remarks:
        for number in _ends_of_lines(source):
            if number in pointed:
                lines[number - 1] += f"  # <-- see the feedback on {listed(list(pointed[number]))}"
            for text in remarks.get(number, []):
                lines[number - 1] += f"  # <-- {printable(' '.join(text.split()), 10_000)}"
    return (header + "\n".join(lines)).encode(errors="replace")


def _ends_of_lines(source: str) -> set[int]:
    """The lines that can take a comment: not those that end inside a string, or with a backslash."""
    found = set()
    with contextlib.suppress(tokenize.TokenError, SyntaxError, ValueError, SystemError):
        for token in tokenize.generate_tokens(io.StringIO(source).readline):
            if token.type in (tokenize.NEWLINE, tokenize.NL):
                found.add(token.start[0])
    return found


def commented_notebook(header: str, data: bytes) -> bytes:
    """A code cell holds the comments, since a text cell would take a student's words for markup."""
    try:
        notebook = json.loads(decode_text(data))
    except (ValueError, RecursionError):
        notebook = None
    if not isinstance(notebook, dict) or not isinstance(notebook.get("cells"), list):
        notebook = {"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 4}
    cell: dict[str, object] = {
        "cell_type": "code",
        "execution_count": None,
        "metadata": {},
        "outputs": [],
        "source": header,
    }
    if notebook.get("nbformat_minor") not in (None, *range(5)):  # Earlier versions forbid an id.
        cell["id"] = "feedback"
    return json.dumps(notebook | {"cells": [cell, *notebook["cells"]]}, indent=1).encode()
