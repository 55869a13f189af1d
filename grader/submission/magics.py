"""IPython's additions to Python, within a line: `%time`, `%run`, `!ls`, `len?`."""

import ast
import re
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from grader.source.effects import Omission
from grader.source.outline import masked, open_brackets

_MAGIC = re.compile(r"(\s*+)((?:[\w, .()\[\]]++= *+)?)(%{1,2}[A-Za-z]|!(?!=))")
_HELP = re.compile(r"\s*+(?:\?\??[\w.*]++|[\w.]++\?\??)\s*+$")
_OPTIONS = re.compile(r"(?:-\w+(?: +\d+)? +)*")
_SCRIPT = re.compile(r"""["']?(?:\.\.?/)*((?:\w+/)*\w+)(?:\.py|\.ipynb)?["']?(?:\s|$)""")
# They only show something, install something or set up the display. A missing package has its own concern.
IDLE = """
    autoreload cat conda config dir echo head hist history html javascript js latex load_ext ls lsmagic
    markdown matplotlib pdb pinfo pip pip3 precision pwd reload_ext svg who whos xmode
""".split()  # noqa: SIM905


class Translated(NamedTuple):
    """One line."""

    python: str
    omission: Omission | None = None


def translated(lines: list[str]) -> Iterator[Translated]:
    """Line for line. A `%` or `!` inside a string or a statement is Python's own."""
    depth = 0
    continued = False
    in_magic = False
    for line, code in zip(lines, masked("\n".join(lines)).split("\n"), strict=False):
        indent = line[: len(line) - len(line.lstrip())]
        begins_statement = depth <= 0 and not continued
        magic = _MAGIC.match(code) if begins_statement else None
        if in_magic:
            yield Translated(f"# {line}")
            in_magic = line.endswith("\\")
        elif magic and _is_as_typed(line, magic):
            target = line[magic.start(2) : magic.end(2)]
            found = _statement(indent, target, line[magic.start(3) :])
            yield found
            in_magic = line.endswith("\\") and "#" in found.python
        elif begins_statement and _HELP.match(code) and _HELP.match(line):
            yield Translated(f"{indent}pass  # {line.strip()}")
        elif code.lstrip().startswith("get_ipython().") and (call := exported_call(line)):
            method, words = call
            sign = "%" if "magic" in method else "!"
            yield _statement(indent, "", sign + " ".join(words))
        else:
            if depth < 0 or code.startswith("def "):
                depth = 0
            depth += open_brackets(code)
            continued = code.endswith("\\")
            yield Translated(line)


def _is_as_typed(line: str, magic: re.Match[str]) -> bool:
    """In `x = "%s" %y` only the blanking of the string has put the `%` after the `=`."""
    before = line[: magic.start(3)].strip()
    return not before or before.endswith("=")


def _statement(indent: str, target: str, magic: str) -> Translated:
    """`target` is what stands before the magic, such as `x = `."""
    magic = magic.replace("\n", " ").rstrip()
    name, _, rest = magic.partition(" ")
    rest = rest.strip()
    left_out = f"{indent}pass  # {target}{magic}"
    words = f"`{magic[:60]}` was left out"
    if name == "%time" and rest.startswith(("%", "!")):
        return _statement(indent, target, rest)
    if name in ("%time", "%prun") and rest and not rest.startswith("-"):
        return Translated(indent + target + rest)
    if name == "%run":
        return _run(indent, magic, rest)
    if name == "%timeit":  # What it assigns is not kept, but what it alters is.
        return Translated(left_out, Omission(words, code=target + _without_options(rest)))
    if target:
        return Translated(left_out, Omission(words, code=f"{target}None"))
    if name.lstrip("%!") in IDLE and ">" not in rest.replace(">=", ""):
        return Translated(left_out)
    return Translated(left_out, Omission(words, bearing="exception"))


def _run(indent: str, magic: str, arguments: str) -> Translated:
    """An import is nearly the same. It leaves out private names, and cannot see the notebook's own."""
    script = _SCRIPT.match(_without_options(arguments))
    if not script:
        omission = Omission(f"`{magic[:60]}` was left out", bearing="failure")
        return Translated(f"{indent}pass  # {magic}", omission)
    shares_names = "-i" in arguments.split() or ".ipynb" in script[0]
    words = f"`{magic[:60]}` was run as an import"
    omission = Omission(words, bearing="failure" if shares_names else "exception")
    return Translated(f"{indent}from {script[1].replace('/', '.')} import *", omission)


def _without_options(arguments: str) -> str:
    return _OPTIONS.sub("", arguments, count=1)


def exported_call(line: str) -> tuple[str, list[str]] | None:
    """The method and the arguments of a line such as `get_ipython().run_cell_magic('time', '', '...')`."""
    call = re.fullmatch(r"\s*get_ipython\(\)\.(\w+)\((.*)\)\s*", line)
    if not call:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            words = ast.literal_eval(f"[{call[2]}]")
        if not words or not all(isinstance(word, str) for word in words):
            return None
        for word in words:
            word.encode()  # A lone surrogate raises ValueError.
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        return None
    return call[1], words
