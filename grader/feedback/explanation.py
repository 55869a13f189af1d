"""One failure, as it is shown."""

import contextlib
from typing import NamedTuple

from grader.errors import GraderError
from grader.judging.case import Case
from grader.judging.judge import Failure, Judge
from grader.text import printable

_MOST_TEXT_LINES = 40


class Explanation(NamedTuple):
    call: str | None = None
    got: str | None = None
    reason: str | None = None
    hint: str | None = None
    input_text: tuple[str, ...] = ()
    trace: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    where_code: tuple[str, ...] = ()
    shrunk: bool = False
    no_answer: bool = False
    others: tuple["Explanation", ...] = ()


def stated(judge: Judge, failure: Failure) -> Explanation:
    """All that can be said without running the submission again."""
    return Explanation(
        call=printable(judge.call(failure), 10_000),
        got=printable(judge.described(failure).got),
        reason=printable(failure.reason),
        input_text=_input_text(judge, failure.case),
        no_answer=not failure.answered,
    )


def _input_text(judge: Judge, case: Case) -> tuple[str, ...]:
    lines: list[str] = []
    with contextlib.suppress(GraderError):
        if write := judge.contract.terms.as_text:
            lines = str(
                judge.contract.guarded("`as_text`", write, *judge.wire.decode(case.args))
            ).splitlines()
    if len(lines) > _MOST_TEXT_LINES:
        lines[_MOST_TEXT_LINES:] = ["..."]
    return tuple(printable(line, 400) for line in lines)
