"""The files of a course that one of its exercises needs."""

import os
import re
from pathlib import Path

from grader.course import Course, Exercise
from grader.files import read_source
from grader.spec.code import imported_names, sources

_IMPORT_CALL = re.compile(r"""\b(?:__import__|import_module)\(\s*["'](\w+)""")


def needed_files(exercise: Exercise) -> set[Path]:
    """Its own, and all that its spec, its reference and its lab take from elsewhere in the course."""
    files = _visible(exercise.spec_folder) | _visible(exercise.folder)
    if exercise.reference.is_file():
        files.add(exercise.reference)
    return files | _taken_by_spec(exercise) | _taken_by_lab(exercise)


def _taken_by_spec(exercise: Exercise) -> set[Path]:
    stems = []
    for path in _code(_visible(exercise.spec_folder)):
        inner = path.relative_to(exercise.spec_folder).with_suffix("")
        stems.append(".".join(inner.parts))
    files = {exercise.root / path for path in sources(exercise, *stems)}
    common = _visible(exercise.root / "specs" / "common")
    if files & common:  # No import shows which data a module reads.
        files |= common - _code(common)
    return files


def _taken_by_lab(exercise: Exercise) -> set[Path]:
    """A lab can import what is in exercises/common, and any exercise's reference by its bare name."""
    own = _code(_visible(exercise.folder))
    imported = _top_names(own)
    files: set[Path] = set()

    common_folder = exercise.root / "exercises" / "common"
    common = _visible(common_folder)
    common_names = {Path(path.relative_to(common_folder).parts[0]).stem for path in _code(common)}
    if exercise.folder / "lab.py" in own or imported & common_names:
        files |= common  # Students get the whole folder.

    course = Course(exercise.root)
    for name in imported:
        reference = exercise.root / "reference" / f"{name}.py"
        if not reference.is_file():
            continue
        files.add(reference)
        if name in course.names():
            lender = course.exercise(name)
            files |= {lender.folder / f"{stem}.py" for stem in lender.given_sources()}
        else:  # This course has only borrowed it too.
            files |= _visible(exercise.root / "exercises" / name)
    return files


def _top_names(files: set[Path]) -> set[str]:
    """The first part of each name that these files import."""
    names: set[str] = set()
    for path in files:
        source = read_source(path)
        names.update(name.partition(".")[0] for name in imported_names(source))
        names.update(_IMPORT_CALL.findall(source))
    return names


def _code(files: set[Path]) -> set[Path]:
    return {path for path in files if path.suffix == ".py"}


def _visible(top: Path) -> set[Path]:
    """The files under a folder, through links too, without hidden ones and bytecode."""
    files = set()
    for folder, folders, names in os.walk(top, onerror=_unless_absent, followlinks=True):
        folders[:] = [name for name in folders if not name.startswith((".", "__pycache__"))]
        files |= {Path(folder, name) for name in names if not name.startswith(".")}
    return files


def _unless_absent(error: OSError) -> None:
    """A folder that cannot be read must not pass for an empty one."""
    if not isinstance(error, FileNotFoundError):
        raise error
