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
    lines = list(lines)
    target = None
    for index, line in enumerate(lines):
        if magic := _CELL_MAGIC.match(line):
            words = [word.strip("\"'") for word in magic[2].split()]
            writes = magic[1] in ("writefile", "file")
            names_a_module = bool(words) and words[-1].endswith(".py")
            if magic[1] not in _RUN_THEIR_CELL or (writes and not names_a_module):
                return [f"# {each}" for each in lines], None
            lines[index] = f"# {line}"
            if writes:
                target = words[-1]
        elif line.strip() and not line.startswith("#"):
            break
    return lines, target


def without_magics(lines: list[str]) -> list[str]:
    """Line for line. A `%` or `!` inside a string or a statement is Python's own."""
    found = []
    depth = 0
    continued = False
    for line, code in zip(lines, masked("\n".join(lines)).split("\n"), strict=False):
        indent = line[: len(line) - len(line.lstrip())]
        begins_statement = depth <= 0 and not continued
        magic = _MAGIC.match(code) if begins_statement else None
        if magic and line.startswith(magic[0]):  # Or a blanked string stood before the `%`.
            target = line[magic.start(2) : magic.end(2)]
            line = indent + _statement(target, line[magic.start(3) :])
        elif begins_statement and _HELP.match(code) and _HELP.match(line):
            line = f"{indent}pass  # {line.strip()}"
        elif code.lstrip().startswith("get_ipython().") and (call := exported_call(line)):
            method, words = call
            sign = "%" if "magic" in method else "!"
            line = indent + _statement("", sign + " ".join(words))
        else:
            if depth < 0 or code.startswith("def "):
                depth = 0
            depth += open_brackets(code)
            continued = code.endswith("\\")
        found.append(line)
    return found


def _statement(target: str, magic: str) -> str:
    name, _, rest = magic.replace("\n", " ").partition(" ")
    if name == "%time" and rest.strip():
        return target + rest.strip()
    if name == "%run":
        script = re.fullmatch(r"(?:-i +)?(?:\./)?(\w+)\.(?:py|ipynb)", rest.strip())
        if script:
            return f"from {script[1]} import *"
    return f"pass  # {target}{name} {rest}".rstrip()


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


def without_colabs_comments(lines: list[str]) -> list[str]:
    """Colab exports a cell that begins with `%%` as a comment, under a line that says so."""
    lines = list(lines)
    starts = [index + 1 for index, line in enumerate(lines) if line.startswith(COLAB)]
    for start in starts:
        end = start
        while end < len(lines) and lines[end].startswith("#") and not lines[end].startswith(COLAB):
            end += 1
        first = next((index for index in range(start, end) if lines[index].startswith("# %%")), end)
        code, _ = cell_code([line[2:] for line in lines[first:end]])
        lines[first:end] = code
    return lines
