"""The Python in a file, taken out of whatever it came in. What the code says is never changed."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.files import decode_text
from grader.source.outline import masked
from grader.submission.formats import HEAD_BYTES, NOTEBOOK, format_of
from grader.submission.names import is_source

_ODD_SPACE = "[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]"
_INVISIBLE = "[\xad\u200b-\u200f\u202a-\u202e\u2060]"
_SIGNS_OF_IPYTHON = re.compile(
    r"^[ \t]*+(?:(?:[\w, ]++= *+)?[%!]|[\w.]*+\?)|get_ipython\(|IPython magic", re.MULTILINE
)
_FENCE = r"[ \t]*+(?:```++|~~~++)[ {.]*+(\w*+)[^`]*+"
_PYTHON = ("", "py", "python", "python3", "ipython", "ipython3", "code")


class Stretch(NamedTuple):
    """Lines of the code that follow each other in the student's file too."""

    start: int
    cell: str
    """Such as `cell 3, `. Empty outside any."""
    first: int
    """What the line `start` is numbered there."""


@dataclass(frozen=True)
class Code:
    text: str
    is_plain: bool = True
    """It came as a Python file."""
    stretches: tuple[Stretch, ...] = ()
    """Empty if every line has kept its number."""
    notes: tuple[str, ...] = ()
    written: dict[str, str] = field(default_factory=dict)
    """The modules that its cells write."""
    prose: str = ""
    """What was left out as not being code."""


def place(stretches: Sequence[Stretch], line: int) -> str:
    """What the student would call a line of the code: `line 14`, or `cell 3, line 2`."""
    for stretch in reversed(stretches):
        if stretch.start <= line:
            return f"{stretch.cell}line {line - stretch.start + stretch.first}"
    return f"line {line}"


def as_code(path: str, data: bytes) -> Code:
    if format_of(data[:HEAD_BYTES]) == NOTEBOOK:
        code = _from_notebook(path, data)
        if code:
            return code
    text, notes = _with_plain_spaces(path, decode_text(data))
    prose = ""
    if "```" in text or "~~~" in text:
        text, prose = _unfenced(text, is_source(path))
    text, stretches = _from_export(_at_margin(text))
    return Code(text, is_source(path), stretches, notes, prose=prose)


def _with_plain_spaces(path: str, text: str) -> tuple[str, tuple[str, ...]]:
    """A web page or word processor that put them in the code put them in its strings too."""
    odd = f"{_ODD_SPACE}|{_INVISIBLE}"
    if text.isascii() or not re.search(odd, masked(text)):
        return text, ()
    note = f"{path} has no-break spaces or invisible characters, which Python refuses. They were cleaned up."
    return re.sub(_INVISIBLE, "", re.sub(_ODD_SPACE, " ", text)), (note,)


def _at_margin(text: str) -> str:
    return textwrap.dedent(text) if text.lstrip("\n").startswith((" ", "\t")) else text


def _unfenced(text: str, is_python: bool) -> tuple[str, str]:
    """The code, line for line, and the prose. In Markdown the code is what the Python fences hold."""
    lines = text.split("\n")
    bare = masked(text).split("\n")
    fences: list[tuple[int, str]] = []
    for index, line in enumerate(lines):
        if fence := re.fullmatch(_FENCE, line):
            fences.append((index, fence[1]))
    if is_python or _defines_outside(bare, fences):
        gone = {index for index, _ in fences if bare[index].strip()}
        return "\n".join("" if index in gone else line for index, line in enumerate(lines)), ""
    code = [""] * len(lines)
    ends = [index for index, _ in fences[1::2]]
    ends.append(len(lines))  # For a fence that is never closed.
    for (start, language), end in zip(fences[::2], ends, strict=False):
        block = textwrap.dedent("\n".join(lines[start + 1 : end]))
        is_transcript = block.lstrip().startswith((">>>", "$ "))
        if language.lower() in _PYTHON and not is_transcript and end > start + 1:
            code[start + 1 : end] = block.split("\n")
            lines[start:end] = [""] * (end - start)
    return "\n".join(code), "\n".join(lines)


def _defines_outside(bare: list[str], fences: list[tuple[int, str]]) -> bool:
    marks = {index for index, _ in fences}
    inside = False
    for index, line in enumerate(bare):
        if index in marks:
            inside = not inside
        if not inside and line.startswith("def "):
            return True
    return not fences


def _from_export(text: str) -> tuple[str, tuple[Stretch, ...]]:
    if not _SIGNS_OF_IPYTHON.search(text):
        return text, ()
    from grader.submission import magics

    lines: list[str] = []
    stretches = []
    typed = magics.without_colabs_comments(text.split("\n"))
    bare = masked("\n".join(typed)).split("\n")
    for number, (line, code) in enumerate(zip(typed, bare, strict=True), 1):
        call = magics.exported_call(line) if code.startswith("get_ipython().run_cell_magic") else None
        match call:
            case (_, [name, options, body]):
                stretches.append(Stretch(len(lines) + 1, f"the cell on line {number}, ", 1))
                cell, _ = magics.cell_code([f"%%{name} {options}", *body.split("\n")])
                lines += cell
                stretches.append(Stretch(len(lines) + 1, "", number + 1))
            case _:
                lines.append(line)
    return "\n".join(magics.without_magics(lines)), tuple(stretches)


def _from_notebook(path: str, data: bytes) -> Code | None:
    from grader.submission import magics
    from grader.submission.notebook import NotANotebook, cells

    try:
        found = cells(data)
    except NotANotebook:
        return None
    lines: list[str] = []
    stretches: list[Stretch] = []
    written: dict[str, str] = {}
    notes: set[str] = set()
    prose: list[str] = []
    for number, cell in enumerate(found, 1):
        if not cell.is_code:
            prose.append(cell.text)
        elif cell.text.strip():
            text, cleaned = _with_plain_spaces(path, cell.text)
            own, target = magics.cell_code(_at_margin(text).split("\n"))
            own = magics.without_magics(own)
            lines.append(f"# Cell {number}")
            stretches.append(Stretch(len(lines) + 1, f"cell {number}, ", 1))
            lines += [*own, ""]
            notes.update(cleaned)
            if target:
                written[target] = written.get(target, "") + "\n".join([*own, ""])
    return Code("\n".join(lines), False, tuple(stretches), tuple(notes), written, "\n".join(prose))
