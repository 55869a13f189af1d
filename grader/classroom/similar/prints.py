"""Fingerprints of code that survive renaming, reordering, and new comments or docstrings."""

import ast
import contextlib
import warnings
from collections.abc import Collection

import numpy as np
from copydetect.utils import filter_code, hashed_kgrams

# A fingerprint is a run of this many characters, once each name has become one letter: a line or two.
_RUN = 25


class Fingerprinted:
    def __init__(self, source: str) -> None:
        self.source = source
        bare = _without_docstrings(source)
        self._text = bare.lstrip("\n")  # The lexer drops them, and would not count them.
        self._first_line = 1 + len(bare) - len(self._text)
        filtered, self._offsets = filter_code(self._text, "", "python")
        self.prints: list[int] = hashed_kgrams(filtered, _RUN).tolist()

    def lines_of(self, prints: Collection[int]) -> set[int]:
        """The lines that hold the middle of one of these fingerprints."""
        places = np.array([at + _RUN // 2 for at, each in enumerate(self.prints) if each in prints], int)
        after = np.searchsorted(self._offsets[:, 0], places).clip(0, len(self._offsets) - 1)
        ends = [at for at, char in enumerate(self._text) if char == "\n"]
        in_text = places + self._offsets[after, 1]
        lines = np.searchsorted(ends, in_text) + self._first_line
        return set(lines.tolist())


def _without_docstrings(source: str) -> str:
    """Their lines are left empty, so the others keep their numbers."""
    lines = source.split("\n")
    with contextlib.suppress(SyntaxError, ValueError, RecursionError, MemoryError):
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
        for node in ast.walk(tree):
            match node:
                case ast.Expr(ast.Constant(str())) if not lines[node.lineno - 1][: node.col_offset].strip():
                    for index in range(node.lineno - 1, node.end_lineno or node.lineno):
                        lines[index] = ""
    return "\n".join(lines)
