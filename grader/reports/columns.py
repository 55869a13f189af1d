"""A table as plain text. Importing tabulate for this would be a tenth of a grading."""

import re
from collections.abc import Sequence

_COLOUR = re.compile(r"\x1b\[\d+m")


def aligned(sides: str, header: Sequence[str], *sections: Sequence[Sequence[str]]) -> str:
    """`sides` has `<` or `>` for each column. A rule goes above each section of rows."""
    every = [header, *(row for section in sections for row in section)]
    widths = [max(map(_width, column)) for column in zip(*every, strict=True)]
    rows = [header]
    for section in sections:
        rows.append(["-" * width for width in widths])
        rows += section
    lines = []
    for row in rows:
        cells = map(_padded, row, sides, widths)
        lines.append("  ".join(cells).rstrip())
    return "\n".join(lines)


def _width(cell: str) -> int:
    return len(_COLOUR.sub("", cell))


def _padded(cell: str, side: str, width: int) -> str:
    space = " " * (width - _width(cell))
    return cell + space if side == "<" else space + cell
