"""A Jupyter notebook's code cells. Its outputs are skipped, and never built in memory."""

import re
from typing import NamedTuple

import msgspec

from grader.files import decode_text

# Python writes NaN, infinities and halves of surrogate pairs, and so Jupyter does. JSON has none of them.
_STRING_OR_NUMBER = re.compile(r'"(?:[^"\\]++|\\.)*+"?|NaN|-?Infinity')
_ESCAPE = re.compile(r"\\\\|\\ud[89ab]..\\ud[c-f]..|(\\ud[89a-f]..)", re.IGNORECASE)


class NotANotebook(Exception):
    pass


class _Cell(msgspec.Struct, omit_defaults=True, gc=False):
    cell_type: str
    source: str | list[str] = ""
    input: str | list[str] = ""
    """Its name before format 4."""


class _Worksheet(msgspec.Struct, gc=False):
    cells: list[_Cell]


class _Notebook(msgspec.Struct, omit_defaults=True):
    cells: list[_Cell] | None = None
    worksheets: list[_Worksheet] = []


class NotebookCell(NamedTuple):
    is_code: bool
    text: str


def cells(data: bytes) -> list[NotebookCell]:
    """From the top. Of the cells that are not code, only those with a `def` keep their text."""
    try:
        notebook = _decode(decode_text(data))
    except (msgspec.DecodeError, RecursionError) as error:
        raise NotANotebook("it has conflict markers" if b"\n<<<<<<< " in data else str(error)) from None
    if notebook.cells is None and not notebook.worksheets:
        raise NotANotebook("it has no cells")
    stored = notebook.cells
    if not stored:
        stored = [cell for sheet in notebook.worksheets for cell in sheet.cells]
    found = []
    for cell in stored:
        text = "".join(cell.source or cell.input).replace("\r\n", "\n").replace("\r", "\n")
        is_code = cell.cell_type == "code"
        found.append(NotebookCell(is_code, text if is_code or "def " in text else ""))
    return found


def _decode(text: str) -> _Notebook:
    try:
        return msgspec.json.decode(text, type=_Notebook)
    except msgspec.DecodeError:
        return msgspec.json.decode(_STRING_OR_NUMBER.sub(_as_json, text), type=_Notebook)


def _as_json(found: re.Match[str]) -> str:
    if not found[0].startswith('"'):
        return "null"
    return _ESCAPE.sub(lambda escape: "?" if escape[1] else escape[0], found[0])


def without_outputs(data: bytes) -> bytes:
    kept = [_Cell("code" if cell.is_code else "raw", cell.text) for cell in cells(data)]
    return msgspec.json.encode(_Notebook(kept))
