"""Importing the Python files of a spec, from whichever course they are in."""

import importlib
import re
import sys
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from pathlib import Path
from threading import RLock
from types import CodeType, ModuleType
from typing import Any

from grader.errors import SpecError, UserError, blame
from grader.files import read_source
from grader.spec.exercise import Exercise

_IMPORT = re.compile(r"^[ \t]*(?:from +([\w.]+) +import +(\([^)]*\)|.*)|import +(.*))", re.MULTILINE)
_PACKAGES = ("specs", "reference")
_LOCK = RLock()


class _SourceLoader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        # Never from cached bytecode, which misses an edit that keeps a file's size and second.
        return compile(read_source(Path(self.path)), self.path, "exec", dont_inherit=True)


class _CourseFinder:
    """Finds `specs.*`, `reference.*` and the given modules, without putting a course on `sys.path`."""

    def __init__(self) -> None:
        self.exercise: Exercise | None = None
        self.loaded: dict[str, tuple[Path, str]] = {}

    def serve(self, exercise: Exercise) -> None:
        """Turn to an exercise, and forget the modules that are not from its current files."""
        self.exercise = exercise
        for name in exercise.given_modules():  # A program that imported one itself keeps its classes.
            path = exercise.module_file(name)
            file = getattr(sys.modules.get(name), "__file__", None)
            if name not in self.loaded and file and _is_copy(Path(file), path):
                self.loaded[name] = (Path(file), read_source(path))
        stale = [name for name in self.loaded if not self._is_current(exercise, name)]
        # The others may have imported a stale one. Given modules import only each other.
        if any(not _is_spec_code(name) for name in stale):
            self.loaded = {}
        elif stale:
            self.loaded = {name: each for name, each in self.loaded.items() if not _is_spec_code(name)}
        for name in list(sys.modules):
            if name not in self.loaded and (_is_spec_code(name) or exercise.is_given(name)):
                del sys.modules[name]
        if self not in sys.meta_path:
            sys.meta_path.insert(0, self)

    def _is_current(self, exercise: Exercise, name: str) -> bool:
        path, source = self.loaded[name]
        if not _is_spec_code(name) and not exercise.is_given(name):
            return True  # Another exercise's, which is looked at when that one is served.
        found = _locate(exercise, name)
        if found is None:
            return False
        if found != path and not (exercise.is_given(name) and _is_copy(path, found)):
            return False
        return path.is_dir() or read_source(path) == source

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        found = _locate(self.exercise, name) if self.exercise else None
        if found is None:
            return None
        self.loaded[name] = (found, read_source(found) if found.is_file() else "")
        if found.is_dir():
            return ModuleSpec(name, None, is_package=True)
        # The reference is a submission, so its `__file__` lies beside the exercise's data files.
        location = self.exercise.stub if self.exercise and found == self.exercise.reference else found
        return spec_from_file_location(name, location, loader=_SourceLoader(name, str(found)))


_FINDER = _CourseFinder()


def _is_copy(one: Path, other: Path) -> bool:
    """Exercises that give the same file share its classes, so one process can grade them in any order."""
    if one == other:
        return True
    for path in (one, other):
        if path.suffix != ".py" or path.stem == "__init__" or not path.is_file():
            return False
    return one.parents[1] == other.parents[1] and read_source(one) == read_source(other)


def _is_spec_code(name: str) -> bool:
    return name.partition(".")[0] in _PACKAGES


def _locate(exercise: Exercise, name: str) -> Path | None:
    if exercise.is_given(name):
        file = exercise.module_file(name)
        return file if file.is_file() or "." not in name else None
    if not _is_spec_code(name):
        return None
    path = exercise.root.joinpath(*name.split("."))
    return next((each for each in (path.with_suffix(".py"), path) if each.exists()), None)


def spec_module(exercise: Exercise, stem: str) -> ModuleType | None:
    """`specs/NAME/<stem>.py`, or None if the exercise has no such file."""
    if not (exercise.spec_folder / f"{stem}.py").is_file():
        return None
    return course_module(exercise, f"specs.{exercise.name}.{stem}")


def course_module(exercise: Exercise, name: str) -> ModuleType:
    with _LOCK:
        if _FINDER.exercise is not exercise:
            _FINDER.serve(exercise)
        try:
            return importlib.import_module(name)
        except UserError:
            raise
        except (Exception, SystemExit) as error:
            raise SpecError(f"{_locate(exercise, name)} cannot be imported: {blame(error)}") from None


def imported_names(source: str) -> set[str]:
    """Every dotted name that the source might import. Read by pattern, as the source may not parse."""
    names: set[str] = set()
    for package, members, plain in _IMPORT.findall(source):
        words = re.findall(r"[\w.]+", re.sub(r"#.*", "", members or plain))
        if package:
            stem = package if package.endswith(".") else f"{package}."
            names.add(package)
            names.update(stem + word for word in words)
        else:
            names.update(words)
    return names


def sources(exercise: Exercise, *stems: str) -> dict[str, str]:
    """The named files of a spec with all the course's files that they import, by path in the course."""
    found: dict[str, str] = {}
    pending = [f"specs.{exercise.name}.{stem}" for stem in stems]
    while pending:
        name = pending.pop()
        path = _locate(exercise, name)
        if path is None or not path.is_file():
            continue
        key = path.relative_to(exercise.root).as_posix()
        if key in found:
            continue
        found[key] = read_source(path)
        importer = f"{name}.__init__" if path.name == "__init__.py" else name
        pending += [_absolute(each, importer) for each in imported_names(found[key])]
    return dict(sorted(found.items()))


def _absolute(name: str, importer: str) -> str:
    rest = name.lstrip(".")
    dots = len(name) - len(rest)
    if dots == 0:
        return name
    package = importer.split(".")[:-dots]
    return ".".join(part for part in [*package, rest] if part)
