"""The Python that a file holds, and where in that file each line was."""

import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.source.effects import Omission


class Stretch(NamedTuple):
    """Lines of the code that follow each other in the student's file too."""

    start: int
    cell: str
    """Such as `cell 3, `. Empty outside any."""
    first: int
    """What the line `start` is numbered there."""


class Aside(NamedTuple):
    """The body of a cell that IPython does not run among the notebook's names. It stands as comments."""

    line: int
    text: str
    file: str = ""
    """Where `%%writefile` puts it."""
    appends: bool = False


@dataclass(frozen=True)
class Code:
    text: str
    is_plain: bool = True
    """It came as a Python file."""
    stretches: tuple[Stretch, ...] = ()
    """Empty if every line has kept its number."""
    notes: tuple[str, ...] = ()
    prose: str = ""
    """What was left out as not being code."""
    asides: tuple[Aside, ...] = ()
    omissions: tuple[tuple[int, Omission], ...] = ()
    """What IPython would have done otherwise, each after its line."""

    @property
    def has_code(self) -> bool:
        """For a file that is not named as Python."""
        return "def " in self.text or bool(self.stretches)

    def running(self, asides: Iterable[Aside]) -> "Code":
        """With these run where they stand, like any other cell."""
        lines = self.text.split("\n")
        for aside in asides:
            body = at_margin(aside.text).split("\n")
            lines[aside.line - 1 : aside.line - 1 + len(body)] = body
        return replace(self, text="\n".join(lines))


def place(stretches: Sequence[Stretch], line: int) -> str:
    """What the student would call a line of the code: `line 14`, or `cell 3, line 2`."""
    for stretch in reversed(stretches):
        if stretch.start <= line:
            return f"{stretch.cell}line {line - stretch.start + stretch.first}"
    return f"line {line}"


def at_margin(text: str) -> str:
    return textwrap.dedent(text) if text.lstrip("\n").startswith((" ", "\t")) else text
