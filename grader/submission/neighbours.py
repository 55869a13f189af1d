"""What lies beside a file that is handed in alone. The folder may be anyone's, so little is taken."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from grader.source.imports import files_of, loadable
from grader.submission.names import is_named

_STRING = re.compile(r"""["']([^"'\n\0]{1,200})["']""")
_OF_A_COURSE = ("specs", "reference")


def imported_beside(folder: Path, file: str, text: str) -> Iterator[str]:
    """The files that one imports, by their paths from the folder."""
    beside = sorted(os.listdir(folder)) if os.access(folder, os.R_OK) else []
    is_course = "specs" in beside and any(folder.glob("specs/*/spec.yaml"))
    for module in loadable(text, file):
        if not (is_course and module.partition(".")[0] in _OF_A_COURSE):
            yield from _files_of_module(module, folder, beside)


def _files_of_module(module: str, folder: Path, beside: list[str]) -> list[str]:
    """The files with just its name, or else those with a near one. The folder may be its package."""
    _, named, rest = f".{module}".rpartition(f".{Path(os.path.abspath(folder)).name}.")
    names = [module, rest] if named else [module]
    exact = [file for name in names for file in files_of(name) if os.path.isfile(folder / file)]
    if exact:
        return exact
    return [name for name in beside if is_named(name, module) and os.path.isfile(folder / name)]


def named_beside(folder: Path, text: str) -> list[str]:
    """The files in the folder that a string in the code names."""
    names = sorted(set(_STRING.findall(text)))[:500]
    within = [name for name in names if not os.path.isabs(name) and ".." not in name]
    return [name.removeprefix("./") for name in within if os.path.isfile(folder / name)]
