"""A CSV file as a spreadsheet saves it: in any encoding, with any separator, title rows and empty rows."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grader.classroom.notices import Notice, Topic
from grader.errors import UserError
from grader.files import decode_text, read_at_most
from grader.text import printable

MAX_BYTES = 20 << 20
_SEPARATORS = ",;\t|"
_ROWS_ABOVE_HEADER = 20
_GUESSED = "It is not in UTF-8, and was read as Windows-1252. If letters look wrong, save it as CSV UTF-8."
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# A spreadsheet that expects semicolons starts a new cell at each, whatever the file was written with.
_FORMULA = re.compile(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""")
_FORMULA_IN_LINES = re.compile(r"""(^|[;\n])(?='*[\s"]*[=+\-@＝＋－＠])""")
_DEFUSED = re.compile(r"""(^|[;\n])'(?='*[\s"]*[=+\-@＝＋－＠])""")


class Row(NamedTuple):
    line: int
    cells: list[str]


@dataclass(frozen=True)
class Table:
    name: str
    header: list[str]
    rows: list[Row]
    """Without the empty ones. Each has at least as many cells as the header."""
    separator: str
    marked: bool
    """Whether the file began with a byte-order mark."""
    notices: list[Notice]
    header_line: int = 1

    @property
    def titles(self) -> list[str]:
        return [title(cell) for cell in self.header]

    def places(self, wanted: Iterable[str]) -> tuple[int, ...]:
        """Where those of the titles are that the table has, in the order asked for."""
        titles = self.titles
        return tuple(titles.index(each) for each in wanted if each in titles)

    def error(self, row: Row, problem: str) -> UserError:
        return UserError(f"{self.name}, line {row.line}: {problem}")


def title(cell: str) -> str:
    """A column's heading, without what varies in the typing of it."""
    plain = unicodedata.normalize("NFKC", cell)
    return " ".join(re.sub(r"[_\u200b\ufeff]", " ", plain).casefold().split())


def read_limited(path: Path) -> bytes:
    return read_at_most(path, MAX_BYTES)


def parse_table(
    data: bytes, name: str, is_header: Callable[[list[str], list[str]], bool], wanted: str
) -> Table:
    """`is_header` is given a row's titles and the next row's cells. `wanted` describes such a header."""
    if data.startswith(_WORKBOOKS):
        raise UserError(f"{name} is a spreadsheet's own format. Save it as CSV.")
    text = decode_text(data)
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    found = []
    for separator in _SEPARATORS:
        top = [row.cells for row in islice(_rows(text, name, separator, whole=False), _ROWS_ABOVE_HEADER)]
        for index, (cells, below) in enumerate(zip(top, [*top[1:], []], strict=False)):
            if len(cells) > 1 and is_header([title(cell) for cell in cells], below):
                found.append((-len(cells), index, separator))
                break
    if not found:
        first = text.strip().partition("\n")[0][:80]
        holds = f"It starts with '{first}'." if first else "It is empty."
        raise UserError(f"{name} has no header with {wanted}. {holds}")
    _, index, separator = min(found)  # The header with the most cells, and of those the highest.
    header, *rows = islice(_rows(text, name, separator, whole=True), index, None)
    for row in rows:
        missing = len(header.cells) - len(row.cells)
        row.cells.extend([""] * missing)
    marked = data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    guessed = not marked and b"\0" not in data[:400] and "\ufffd" in data.decode(errors="replace")
    notices = [Notice(Topic.NOTES, name, _GUESSED)] if guessed else []
    return Table(name, header.cells, rows, separator, marked, notices, header.line)


def _rows(text: str, name: str, separator: str, whole: bool) -> Iterator[Row]:
    """With `whole`, a quotation mark that never closes is refused: it would swallow the rows after it."""
    end = "\x00the end"
    reader = csv.reader(io.StringIO(f"{text}\n{end}"), delimiter=separator)
    line = 1
    for cells in reader:
        if cells == [end]:
            return
        if whole and cells and cells[-1].endswith(end):
            raise UserError(f'{name}, line {line}: a cell opens with " and is never closed.')
        if any(cell.strip() for cell in cells):
            yield Row(line, cells)
        line = reader.line_num + 1


def as_text(text: str) -> str:
    """
    >>> as_text("=1+1"), as_text("Ada")
    ("'=1+1", 'Ada')
    """
    return defused(printable(text), "'")


def defused(text: str, guard: str) -> str:
    """With `guard` before whatever a spreadsheet would take for a formula."""
    return _FORMULA.sub(rf"\1{guard}", text)


def as_cell(text: str) -> str:
    """For a file that is read again. `from_cell` gives back the very text, with its line breaks.

    >>> as_cell("-1 for style"), from_cell(as_cell("'=1; +2"))
    ("'-1 for style", "'=1; +2")
    """
    return _FORMULA_IN_LINES.sub(r"\1'", text)


def from_cell(cell: str) -> str:
    return _DEFUSED.sub(r"\1", cell)


def to_csv(rows: Iterable[Sequence[str]], separator: str = ",", *, quoted: bool = False) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL).writerows(
        rows
    )
    return text.getvalue().encode()
