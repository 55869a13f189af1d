"""Putting a new exercise into a course, whole or not at all."""

import keyword
import random
import re
import shutil
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path

from grader.course import Course, Exercise
from grader.errors import UserError
from grader.files import write_whole
from grader.spec.schema import schema_text
from grader.spec.sheet import current_sheet
from grader.spec.stub import make_stub

_TAKEN = {"common", "grader", "lab", "labkit", "reference", "specs", *sys.stdlib_module_names}


def require_room(root: Path, name: str) -> None:
    """Raises UserError, unless the course can take an exercise of that name."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,50}", name) or keyword.iskeyword(name):
        raise UserError(f"'{name}' cannot name a Python module. Use letters, digits and _, a letter first.")
    if name in _TAKEN:
        raise UserError(f"'{name}' is already the name of a module that students or the grader need.")
    if root.exists() and not root.is_dir():
        raise UserError(f"{root} is a file, and a course is a folder.")
    for other in Course(root).names():
        if other != name and other.lower() == name.lower():
            raise UserError(f"There is an exercise '{other}', and some disks cannot tell it from '{name}'.")
    for part in _parts(name):
        if (root / part).exists() or (root / part).is_symlink():
            raise UserError(f"{root / part} exists already.")


def new_seed() -> int:
    return random.randrange(10**5, 10**6)


def staged(stage: Path, name: str, files: dict[str, str]) -> Exercise:
    """Write an exercise into a course of its own, with its stub and its table of marks."""
    for path, text in files.items():
        write_whole(stage / path, text.encode())
    exercise = Course(stage).exercise(name)
    write_whole(exercise.stub, make_stub(exercise).encode())
    if sheet := current_sheet(exercise):
        write_whole(exercise.sheet, sheet.encode())
    return exercise


def place(stage: Path, root: Path, name: str) -> list[Path]:
    """Copy the staged exercise into the course at `root`, which may be new. Returns its files there."""
    require_room(root, name)
    files = sorted(path.relative_to(stage) for path in stage.rglob("*") if path.is_file())
    with ExitStack() as undo:
        for folder in ("reference", "exercises", "specs"):
            make_folder(root / folder, undo)
        # They are copied to the course's disk first, so that all that is left is three renamings.
        with tempfile.TemporaryDirectory(prefix=".new-", dir=root) as near:
            shutil.copytree(stage, Path(near, name))
            for part in _parts(name):
                Path(near, name, part).rename(root / part)
                undo.callback(_remove, root / part)
        if not (schema := root / "specs" / "spec.schema.json").exists():
            write_whole(schema, schema_text().encode())
        undo.pop_all()
    return [root / path for path in files]


def _parts(name: str) -> list[Path]:
    """The spec comes last, since a course has no exercise without it."""
    return [Path("reference", f"{name}.py"), Path("exercises", name), Path("specs", name)]


def make_folder(folder: Path, undo: ExitStack) -> None:
    for each in [*reversed(folder.parents), folder]:
        if not each.is_dir():
            each.mkdir()
            undo.callback(_remove_if_empty, each)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


def _remove(path: Path) -> None:
    if path.is_dir():
        shutil.rmtree(path)
    else:
        path.unlink()
