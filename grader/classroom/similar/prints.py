"""Fingerprints of code that survive renaming, reordering, reformatting, and new comments or docstrings."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

import numpy as np
from copydetect.utils import filter_code

from grader.source.outline import masked

# A fingerprint is a run of this many characters, once each name has become one letter: a line or two.
_RUN = 21
# At the start of a passage it may be as short as this, so that a function of one line has some.
_SHORTEST_RUN = 10
_LONGEST_FILE = 100_000
_BEGINS_PASSAGE = re.compile(r"[\w@]|\s+(?:@|def\s|class\s|async\s+def\s)")
# Formatters add and remove parentheses, and commas before a closing bracket.
_OPTIONAL = re.compile(r"[()]|,(?=\s*[)\]}])")
_STRING_PREFIX = re.compile(r"""\b[bfru]{1,2}(?=["'])""", re.IGNORECASE)
_SELF = re.compile(r"\b(?:self|cls)\b")  # The lexer would keep them, but they can be renamed too.
_IMPORT = re.compile(r"(?:import|from)\s")


class CodePassage:
    """A definition, or a statement at the top level. No fingerprint spans two of them."""

    def __init__(self, text: str, first_line: int) -> None:
        self.first_line = first_line
        self._text = text
        filtered, self._offsets = filter_code(text, "", "python")
        ends = range(_SHORTEST_RUN, len(filtered) + 1)
        self.prints = [hash(filtered[max(end - _RUN, 0) : end]) for end in ends]

    def lines_of(self, prints: Collection[int]) -> set[int]:
        """The lines that hold the middle of one of these fingerprints."""
        ends = [end for end, each in enumerate(self.prints, _SHORTEST_RUN) if each in prints]
        places = np.array([end - min(end, _RUN) // 2 - 1 for end in ends], int)
        after = np.searchsorted(self._offsets[:, 0], places).clip(0, len(self._offsets) - 1)
        in_text = places + self._offsets[after, 1]
        line_ends = [at for at, char in enumerate(self._text) if char == "\n"]
        lines = np.searchsorted(line_ends, in_text) + self.first_line
        return set(lines.tolist())


class Fingerprinted:
    """One file."""

    def __init__(self, source: str) -> None:
        self.source = source[:_LONGEST_FILE]
        self.passages = list(_passages(self.source))

    def lines_of(self, prints: Collection[int]) -> set[int]:
        return {line for passage in self.passages for line in passage.lines_of(prints)}


Fingerprints = dict[str, Fingerprinted]
"""The files of one piece of work, by name."""


def fingerprinted(files: Mapping[str, str]) -> Fingerprints:
    return {name: Fingerprinted(text) for name, text in sorted(files.items())}


def prints_of(passages: Iterable[CodePassage]) -> set[int]:
    return {each for passage in passages for each in passage.prints}


def all_prints(files: Fingerprints) -> set[int]:
    return prints_of(passage for file in files.values() for passage in file.passages)


def _passages(source: str) -> Iterator[CodePassage]:
    """Without strings, comments and imports. The source need not parse."""
    code = masked(_STRING_PREFIX.sub(" ", source))
    code = _SELF.sub("name", code)
    starts = {index for index, line in enumerate(code.split("\n")) if _BEGINS_PASSAGE.match(line)}
    lines = _OPTIONAL.sub(" ", code).split("\n")
    for start, end in pairwise(sorted({0, *starts, len(lines)})):
        text = "\n".join(lines[start:end])
        bare = text.lstrip()  # The lexer drops empty lines at the start, and would not count them.
        empty_lines = text.removesuffix(bare).count("\n")
        if len(bare) >= _SHORTEST_RUN and not _IMPORT.match(bare):
            yield CodePassage(bare, start + empty_lines + 1)
