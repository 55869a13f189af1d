"""The Python in a file, taken out of whatever it came in."""

import re
import textwrap
from dataclasses import replace

from grader.files import decode_text
from grader.source.outline import masked
from grader.submission.code import Code, at_margin
from grader.submission.formats import HEAD_BYTES, NOTEBOOK, format_of
from grader.submission.names import is_source

_ODD_SPACE = "[\xa0\u1680\u2000-\u200a\u202f\u205f\u3000]"
_INVISIBLE = "[\xad\u200b-\u200f\u202a-\u202e\u2060]"
_SIGNS_OF_IPYTHON = re.compile(
    r"^[ \t]*+(?:(?:[\w, ]++= *+)?[%!]|[\w.]*+\?)|get_ipython\(|IPython magic", re.MULTILINE
)
_FENCE = r"[ \t]*+(?:```++|~~~++)[ {.]*+(\w*+)[^`]*+"
_PYTHON = ("", "py", "python", "python3", "ipython", "ipython3", "code")


def as_code(path: str, data: bytes) -> Code:
    if format_of(data[:HEAD_BYTES]) == NOTEBOOK:
        code = _from_notebook(path, data)
        if code:
            return code
    text, notes = _with_plain_spaces(path, decode_text(data))
    prose = ""
    if "```" in text or "~~~" in text:
        text, prose = _unfenced(text, is_source(path))
    code = Code(at_margin(text))
    if _SIGNS_OF_IPYTHON.search(code.text):
        from grader.submission.cells import from_export

        code = from_export(code.text)
    return replace(code, is_plain=is_source(path), notes=notes, prose=prose)


def _with_plain_spaces(path: str, text: str) -> tuple[str, tuple[str, ...]]:
    """A web page or word processor that put them in the code put them in its strings too."""
    odd = f"{_ODD_SPACE}|{_INVISIBLE}"
    if text.isascii() or not re.search(odd, masked(text)):
        return text, ()
    note = f"{path} has no-break spaces or invisible characters, which Python refuses. They were cleaned up."
    return re.sub(_INVISIBLE, "", re.sub(_ODD_SPACE, " ", text)), (note,)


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


def _from_notebook(path: str, data: bytes) -> Code | None:
    from grader.submission.cells import Transcript
    from grader.submission.notebook import NotANotebook, cells

    try:
        found = cells(data)
    except NotANotebook:
        return None
    transcript = Transcript()
    notes: set[str] = set()
    prose: list[str] = []
    for number, cell in enumerate(found, 1):
        if not cell.is_code:
            prose.append(cell.text)
        elif cell.text.strip():
            text, cleaned = _with_plain_spaces(path, cell.text)
            notes.update(cleaned)
            transcript.lines.append(f"# Cell {number}")
            transcript.begin(f"cell {number}, ")
            transcript.add_cell(text)
            transcript.lines.append("")
    return replace(transcript.code(), is_plain=False, notes=tuple(notes), prose="\n".join(prose))
