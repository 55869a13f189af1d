"""What a file's name says."""

import posixpath
import re

# What browsers, file managers and course platforms add to a name: ` (1)`, `-2`, ` copy`, a UUID.
_COPY_MARKS = r"(?:[ _-]*(?:\(\d+\)|\d+(?!\d)|copy|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})){0,6}"
_AFTER_THE_STEM = rf"{_COPY_MARKS} ?(?:\.(?:py|ipynb|txt|md){_COPY_MARKS}){{0,3}}"


def is_source(path: str) -> bool:
    return path.lower().endswith((".py", ".py.txt"))


def is_data(path: str) -> bool:
    return path.endswith((".txt", ".json", ".csv", ".cnf"))


def is_named(path: str, module: str) -> bool:
    """Whether it is the module's name, but for case, the form of the file, and the marks of a copy."""
    name = posixpath.basename(path).lower().removeprefix("copy of ")
    stem = module.lower()
    if not name.startswith(stem):
        return False
    rest = name.removeprefix(stem)
    return rest == ".py" or bool(re.fullmatch(_AFTER_THE_STEM, rest))


def mentions(path: str, word: str) -> bool:
    return word.lower() in re.findall(r"[^\W\d_]+", posixpath.basename(path).lower()) or is_named(path, word)


def with_slashes(path: str) -> str:
    r"""Some tools unpack a zip from Windows into files with names such as `src\sat.py`."""
    parts = path.replace("\\", "/").lstrip("/").split("/")
    if any(part in ("", ".", "..") for part in parts):
        return path
    return "/".join(parts)


def zip_name(name: str, flags: int) -> str:
    """A member's name. Many tools write UTF-8 without setting the flag that says so."""
    try:
        return name if flags & 0x800 else name.encode("cp437").decode()
    except UnicodeError:
        return name
