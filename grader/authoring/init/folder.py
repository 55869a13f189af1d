"""Putting a new course into its folder, so that running the command again finishes what a kill cut short.

The files are written to a draft inside the folder. Once whole, the draft is renamed as the stage. The stage's
parts then move into place, `specs` last, since without it the folder is no course.
"""

import errno
import os
import shutil
import tempfile
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path

from grader.authoring.placing import make_folder
from grader.course import Course
from grader.errors import UserError
from grader.text import listed

_STAGE = ".satgrade-init"
_DRAFT = ".satgrade-draft-"
_NO_WORK = {
    ".git",
    ".venv",
    ".DS_Store",
    ".localized",
    ".directory",
    "Thumbs.db",
    "desktop.ini",
    "lost+found",
}


def require_no_work(root: Path) -> None:
    """Raises UserError, unless a new course can go there."""
    if not os.path.lexists(root):
        return
    if not root.is_dir():
        raise UserError(f"{root} is a file, and a course is a folder.")
    if names := Course(root).names():
        raise UserError(f"{root} is a course already, with {listed(names)}. Nothing was changed.")
    work = sorted(name for name in os.listdir(root) if _is_work(name))
    if work:
        shown = work if len(work) <= 4 else [*work[:3], f"{len(work) - 3:,} more"]
        raise UserError(
            f"{root} holds other work: {listed(shown)}. Nothing was changed. Name a new or empty folder."
        )


def _is_work(name: str) -> bool:
    return name not in _NO_WORK and not name.startswith((_DRAFT, "._"))


def begun_with(root: Path) -> list[str] | None:
    """The exercises of a course that is staged there, and waits to be finished."""
    if not (root / _STAGE).is_dir():
        return None
    return Course(root / _STAGE).names() or Course(root).names() or None


def write_course(root: Path, files: Mapping[str, bytes]) -> None:
    """If it fails, the folder is left as it was."""
    try:
        with ExitStack() as undo:
            make_folder(root, undo)
            _stage(root, files)
            _move_or_discard(root)
            undo.pop_all()
    except OSError as error:
        advice = " Make room, and run the same command again." if error.errno == errno.ENOSPC else ""
        raise UserError(f"The course could not be written to {root}: {error.strerror}.{advice}") from None
    _tidy(root)


def finish_course(root: Path) -> None:
    _move_parts(root / _STAGE, root)
    _tidy(root)


def _stage(root: Path, files: Mapping[str, bytes]) -> None:
    draft = Path(tempfile.mkdtemp(prefix=_DRAFT, dir=root))
    try:
        for name, data in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (draft / name).write_bytes(data)
        draft.rename(root / _STAGE)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _move_or_discard(root: Path) -> None:
    stage = root / _STAGE
    parts = sorted(os.listdir(stage))
    try:
        _move_parts(stage, root)
    except BaseException:
        if sorted(os.listdir(stage)) == parts:  # Otherwise the next run needs it.
            # It becomes a draft again first, since what is left of a half-deleted stage would look whole.
            shutil.rmtree(stage.rename(root / f"{_DRAFT}{os.urandom(4).hex()}"))
        raise


def _move_parts(stage: Path, root: Path) -> None:
    """If one cannot be moved, the others go back."""
    parts = sorted(os.listdir(stage), key=lambda part: (part == "specs", part))
    for part in parts:
        if os.path.lexists(root / part):
            raise UserError(f"{root / part} is in the way. Move it, and run the same command again.")
    with ExitStack() as undo:
        for part in parts:
            (stage / part).rename(root / part)
            undo.callback((root / part).rename, stage / part)
        undo.pop_all()


def _tidy(root: Path) -> None:
    for draft in root.glob(f"{_DRAFT}*"):
        shutil.rmtree(draft, ignore_errors=True)
    (root / _STAGE).rmdir()
