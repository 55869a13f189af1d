"""Finding the doctests in a text, which may be Markdown."""

import doctest
import re

_FENCED = re.compile(r"^ *(`{3,}|~{3,}) *(\w*).*\n((?s:.*?))^ *\1[`~]* *$", re.MULTILINE)


class Malformed(ValueError):
    def __init__(self, line: int, problem: str) -> None:
        super().__init__(problem)
        self.line = line
        """From 0."""


def examples_in(text: str) -> list[doctest.Example]:
    """A block that is marked `text` holds none. Raises Malformed."""
    try:
        return doctest.DocTestParser().get_examples(_FENCED.sub(_without_fences, text), "it")
    except ValueError as error:
        found = re.match(r"line (\d+) of the \w+ for it (.*)", str(error), re.DOTALL)
        if not found:
            raise Malformed(0, str(error)) from None
        raise Malformed(int(found[1]) - 1, f"the doctest {found[2]}") from None


def programs_in(text: str) -> list[tuple[int, str]]:
    """The `python` blocks that are no doctests, each after its line, from 0."""
    blocks = [block for block in _FENCED.finditer(text) if block[2] in ("python", "py")]
    return [(text.count("\n", 0, block.start()), block[3]) for block in blocks if ">>>" not in block[3]]


def _without_fences(block: re.Match[str]) -> str:
    """Every line keeps its number. A closing fence would be taken for part of an answer."""
    inside = "\n" * block[3].count("\n") if block[2] == "text" else block[3]
    return f"\n{inside}"
