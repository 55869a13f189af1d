"""The functions and classes that a text defines, and where. Read by pattern, as the text may not parse."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

_NOT_CODE = (
    r"""\#.*|\"\"\"(?:[^"\\]++|\\[\s\S]|"(?!""))*+(?:\"\"\")?|'''(?:[^'\\]++|\\[\s\S]|'(?!''))*+(?:''')?"""
    r"""|"(?:[^"\\\n]++|\\[\s\S])*+"?|'(?:[^'\\\n]++|\\[\s\S])*+'?"""
)
_HEADER = r"(?:async\s+)?(def|class)\s+(\w+)"
_NO_WORK = r"(?:raise\s+NotImplementedError[\s(]*\)?|pass|\.\.\.|return(?:\s+None)?|[rRfFbB]?)"

Within = Literal["class", "def", "main"]


class Definition(NamedTuple):
    name: str
    line: int
    within: Within | None
    """What keeps it from being a function of the module. `main` is `if __name__ == "__main__":`."""
    body: tuple[str, ...]
    """Its statements, without strings and comments, and without those that a stub would have."""
    is_class: bool


def masked(text: str) -> str:
    """The text with strings and comments blanked, and every other character in its place."""

    def blank(found: re.Match[str]) -> str:
        return "\n".join(" " * len(line) for line in found[0].split("\n"))

    return re.sub(_NOT_CODE, blank, text)


def open_brackets(code: str) -> int:
    return sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))


def definitions(text: str) -> list[Definition]:
    found: list[tuple[str, int, Within | None, list[str], bool]] = []
    around: list[tuple[int, Within, list[str]]] = []
    for number, indent, code in _statements(masked(text)):
        while around and around[-1][0] >= indent:
            around.pop()
        header = re.match(_HEADER, code)
        rest = _after_header(code) if header else code
        body = [] if re.fullmatch(_NO_WORK, rest) or rest.startswith("@") else [rest]
        for _, _, outer in around[:5]:
            outer += body
        if header:
            found.append((header[2], number, around[-1][1] if around else None, body, header[1] == "class"))
            around.append((indent, "def" if header[1] == "def" else "class", body))
        elif code.startswith("if") and "__name__" in code and "!=" not in code:
            around.append((indent, "main", []))
    return [Definition(name, line, within, tuple(body), cls) for name, line, within, body, cls in found]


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
            parts, first, indent, depth = [], number, len(line) - len(line.lstrip()), 0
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
