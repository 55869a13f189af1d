"""Class folders that are named together on one command line."""

import os
from collections.abc import Sequence
from itertools import combinations
from pathlib import Path

from grader.errors import UserError


def no_class(folder: Path) -> UserError:
    return UserError(f"{folder} holds no graded class. Name the folder that `satgrade class` had as --out.")


def refuse_repeats(folders: Sequence[Path]) -> None:
    for one, other in combinations(folders, 2):
        if one.samefile(other):
            raise UserError(f"{one} and {other} are the same folder. Name each class once.")


def short_names(folders: Sequence[Path]) -> list[str]:
    """The end of each path: as much of it as tells it from the others."""
    paths = [Path(os.path.abspath(folder)).parts for folder in folders]
    names = []
    for parts in paths:
        length = 1
        while length < len(parts) and sum(each[-length:] == parts[-length:] for each in paths) > 1:
            length += 1
        name = Path(*parts[-length:]).as_posix()
        names.append(os.fsencode(name).decode(errors="replace"))  # A folder's name need not be text.
    return names
