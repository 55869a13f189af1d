"""The functions and classes that a text defines, and where. Read by pattern, as the text may not parse."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

_NOT_CODE = (
    r"""\#.*|\"\"\"(?:[^"\\]++|\\[\s\S]|"(?!""))*+(?:\"\"\")?|'''(?:[^'\\]++|\\[\s\S]|'(?!''))*+(?:''')?"""
    r"""|"(?:[^"\\\n]++|\\[\s\S])*+"?|'(?:[^'\\\n]++|\\[\s\S])*+'?"""
)
_HEADER = r"(?:async\s+)?(def|class)\s+(\w+)"
_NOT_WRITTEN = r"raise\s+NotImplementedError\s*(?:\([^;]*)?"
_NO_WORK = r"pass|\.\.\.|return(?:\s+None)?|[rRfFbB]?|@.*"
_DEEPEST = 5  # A statement counts in the body of so many blocks around it.

Within = Literal["class", "def", "main"]


class Definition(NamedTuple):
    name: str
    line: int
    within: Within | None
    """What keeps it from being a function of the module. `main` is `if __name__ == "__main__":`."""
    body: tuple[str, ...]
    """Its statements, without strings and comments, and without those that a stub would have."""
    is_class: bool
    is_stub: bool
    """It has no work in it, and says so by raising NotImplementedError."""


@dataclass
class _Block:
    """A definition, or a main guard, while its lines are being read."""

    kind: Within
    indent: int
    name: str = ""
    line: int = 0
    within: Within | None = None
    body: list[str] = field(default_factory=list)
    says_not_written: bool = False

    def add(self, statement: str) -> None:
        if re.fullmatch(_NOT_WRITTEN, statement):
            self.says_not_written = True
        elif not re.fullmatch(_NO_WORK, statement):
            self.body.append(statement)

    def definition(self) -> Definition:
        is_stub = self.says_not_written and not self.body
        return Definition(self.name, self.line, self.within, tuple(self.body), self.kind == "class", is_stub)


def masked(text: str) -> str:
    """The text with strings and comments blanked, and every other character in its place."""

    def blank(found: re.Match[str]) -> str:
        return "\n".join(" " * len(line) for line in found[0].split("\n"))

    return re.sub(_NOT_CODE, blank, text)


def open_brackets(code: str) -> int:
    return sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))


def definitions(text: str) -> list[Definition]:
    found: list[_Block] = []
    around: list[_Block] = []
    for number, indent, code in _statements(masked(text)):
        while around and around[-1].indent >= indent:
            around.pop()
        header = re.match(_HEADER, code)
        statement = _after_header(code) if header else code
        for outer in around[:_DEEPEST]:
            outer.add(statement)
        if header:
            within = around[-1].kind if around else None
            block = _Block("def" if header[1] == "def" else "class", indent, header[2], number, within)
            block.add(statement)
            found.append(block)
            around.append(block)
        elif code.startswith("if") and "__name__" in code and "!=" not in code:
            around.append(_Block("main", indent))
    return [block.definition() for block in found]


def _statements(code: str) -> Iterator[tuple[int, int, str]]:
    """Each with its first line and its indentation. A `def` ends any bracket that was left open."""
    parts: list[str] = []
    first = indent = depth = 0
    for number, line in enumerate(code.split("\n"), 1):
        if not (words := line.strip()):
            continue
        if depth <= 0 or words.startswith("def "):
            if parts:
                yield first, indent, " ".join(parts)
            line = line.expandtabs()
            parts = []
            first = number
            indent = len(line) - len(line.lstrip())
            depth = 0
        parts.append(words)
        depth += open_brackets(words)
    if parts:
        yield first, indent, " ".join(parts)


def _after_header(code: str) -> str:
    depth = 0
    for mark in re.finditer(r"[][(){}:]", code):
        depth += open_brackets(mark[0])
        if mark[0] == ":" and not depth:
            return code[mark.end() :].strip()
    return ""


def plain(name: str) -> str:
    """`to_nnf` and `toNNF` have the same."""
    return name.replace("_", "").lower()
