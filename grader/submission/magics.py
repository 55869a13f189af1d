"""IPython's additions to Python, as they are typed and as Colab and nbconvert export them."""

import ast
import re
import warnings

from grader.source.outline import masked, open_brackets

COLAB = "# Commented out IPython magic"
_RUN_THEIR_CELL = ("time", "timeit", "capture", "prun", "debug", "python", "python3", "writefile", "file")
_CELL_MAGIC = re.compile(r"\s*%%(\w+)(.*)")
_MAGIC = re.compile(r"(\s*+)((?:[\w, ]++= *+)?)(%{1,2}[A-Za-z]|!(?!=))")
_HELP = re.compile(r"\s*+(?:\?\??[\w.]++|[\w.]++\?\??)\s*+$")


def cell_code(lines: list[str]) -> tuple[list[str], str | None]:
    """A cell as Python, line for line, and the file that it is written to, if it is."""
    lines, target = list(lines), None
    for index, line in enumerate(lines):
        if magic := _CELL_MAGIC.match(line):
            words = [word.strip("\"'") for word in magic[2].split()]
            writes = magic[1] in ("writefile", "file")
            if magic[1] not in _RUN_THEIR_CELL or (writes and not (words and words[-1].endswith(".py"))):
                return [f"# {each}" for each in lines], None
            lines[index], target = f"# {line}", words[-1] if writes else target
        elif line.strip() and not line.startswith("#"):
            break
    return lines, target


def without_magics(lines: list[str]) -> list[str]:
    """Line for line. A `%` or `!` inside a string or a statement is Python's own."""
    found, depth, continued = [], 0, False
    for line, code in zip(lines, masked("\n".join(lines)).split("\n"), strict=False):
        indent = line[: len(line) - len(line.lstrip())]
        magic = _MAGIC.match(code) if depth <= 0 and not continued else None
        if magic and line.startswith(magic[0]):  # Or a blanked string stood before the `%`.
            line = indent + _statement(line[magic.start(2) : magic.end(2)], line[magic.start(3) :])
        elif depth <= 0 and not continued and _HELP.match(code) and _HELP.match(line):
            line = f"{indent}pass  # {line.strip()}"
        elif code.lstrip().startswith("get_ipython().") and (call := exported_call(line)):
            method, words = call
            line = indent + _statement("", ("%" if "magic" in method else "!") + " ".join(words))
        else:
            depth = open_brackets(code) + (0 if code.startswith("def ") else max(depth, 0))
            continued = code.endswith("\\")
        found.append(line)
    return found


def _statement(target: str, magic: str) -> str:
    name, _, rest = magic.replace("\n", " ").partition(" ")
    if name == "%time" and rest.strip():
        return target + rest.strip()
    if name == "%run" and (script := re.fullmatch(r"(?:-i +)?(?:\./)?(\w+)\.(?:py|ipynb)", rest.strip())):
        return f"from {script[1]} import *"
    return f"pass  # {target}{name} {rest}".rstrip()


def exported_call(line: str) -> tuple[str, list[str]] | None:
    """The method and the arguments of a line such as `get_ipython().run_cell_magic('time', '', '...')`."""
    call = re.fullmatch(r"\s*get_ipython\(\)\.(\w+)\((.*)\)\s*", line)
    try:
        with warnings.catch_warnings(action="ignore"):
            words = ast.literal_eval(f"[{call[2]}]") if call else None
        if call and words and all(isinstance(word, str) and word.encode() is not None for word in words):
            return call[1], words
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        pass
    return None


def without_colabs_comments(lines: list[str]) -> list[str]:
    """Colab exports a cell that begins with `%%` as a comment, under a line that says so."""
    lines = list(lines)
    for start in [index + 1 for index, line in enumerate(lines) if line.startswith(COLAB)]:
        end = start
        while end < len(lines) and lines[end].startswith("#") and not lines[end].startswith(COLAB):
            end += 1
        first = next((index for index in range(start, end) if lines[index].startswith("# %%")), end)
        lines[first:end] = cell_code([line[2:] for line in lines[first:end]])[0]
    return lines
