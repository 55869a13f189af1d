"""Which of a submission's files each import stands for.

The code runs in the graded file's folder. A module that is not there is looked for in the rest of the
submission, since its author may have run the work from another folder, or a platform may have flattened it.
"""

import posixpath
import sys
from collections.abc import Iterator, Mapping

from grader.course import Exercise
from grader.source.imports import Import, files_of, imports_in, module_of
from grader.submission.clutter import is_built
from grader.submission.code import Code
from grader.submission.names import is_named, is_source
from grader.submission.read import Unread

# One file is loaded once, under whatever name it is asked for. `__getattr__` serves circular imports.
_ALIAS = """\
# The grader added this file. It is another name for {0}.
import sys
def __getattr__(name): return getattr(sys.modules["{0}"], name)
from {0} import *
sys.modules[__name__] = sys.modules["{0}"]
"""
_MOST_USED = 500


class Modules:
    """The files for a sandbox. A *file* is a path from the graded file's folder, a *path* from the top."""

    def __init__(self, exercise: Exercise, codes: Mapping[str, Code], main: str) -> None:
        """`codes` are the submission's files that may be imported, by path."""
        self.exercise = exercise
        self.codes = codes
        self.home = posixpath.dirname(main)
        self.own_file = f"{exercise.name}.py"
        self.paths: dict[str, str] = {}
        """By file."""
        self.aliases: dict[str, str] = {}
        """By file, the module that it is another name for."""
        self.used = [self.own_file]
        """The graded file, and all of `paths` that it leads to."""
        self.notes: list[str] = []
        self.unread: list[Unread] = []
        self._given = exercise.given_sources()
        self._provided = {*sys.stdlib_module_names, *exercise.spec.given}
        self._provided.update(name.partition(".")[0] for name in exercise.spec.imports)
        self._sought: set[str] = set()

        for path in codes:
            file = inside(self.home, path)
            if file and path != main and is_source(path) and not exercise.is_given(module_of(file)):
                self.paths[file] = path
        self.paths[self.own_file] = main
        for file in self.used:  # It grows as imports are found.
            for each in imports_in(codes[self.paths[file]].text, file):
                if len(self._sought) < _MOST_USED:
                    self._follow(each, file)

    def files(self) -> dict[str, str]:
        aliases = {file: _ALIAS.format(module) for file, module in self.aliases.items()}
        return aliases | {file: self.codes[path].text for file, path in self.paths.items()}

    def _follow(self, wanted: Import, importer: str) -> None:
        module = wanted.module
        for package in Import(module).names()[:-1]:
            self._take_package(package, importer)
        file = self._take(module, importer)
        if not file or file.endswith("__init__.py"):
            members = [self._take(f"{module}.{member}", importer) for member in wanted.members]
            names_own_file = module.endswith(f".{self.exercise.name}") and importer != self.own_file
            if not file and not any(members) and names_own_file:
                self.aliases[files_of(module)[1]] = self.exercise.name

    def _take_package(self, module: str, importer: str) -> None:
        file = files_of(module)[0]
        if file in self.paths:
            self._use(file)
        elif self._is_sought_now(module, file):
            self._take_path(file, self._above(file, importer))

    def _take(self, module: str, importer: str) -> str | None:
        """The file that serves the import, if the submission or the course has one."""
        for file in files_of(module):
            if file in self.paths:
                self._use(file)
            if file in self.paths or file in self.aliases:
                return file
        is_folder = any(each.startswith(f"{module.replace('.', '/')}/") for each in self.paths)
        if is_folder or not self._is_sought_now(module, module):
            return None
        for file in files_of(module):
            if self._take_path(file, self._above(file, importer)):
                return file
        return self._take_tail(module) or self._take_near(module)

    def _is_sought_now(self, module: str, key: str) -> bool:
        """Each is looked for once, and never where Python or the course has the name."""
        if key in self._sought or module.partition(".")[0] in self._provided:
            return False
        self._sought.add(key)
        return True

    def _above(self, file: str, importer: str) -> str | None:
        """Its path, in the nearest of the folders that the work could have been run from."""
        for folder in [*upwards(self.home), posixpath.dirname(self.paths[importer])]:
            path = posixpath.join(folder, file)
            if path in self.codes:
                return path
        return None

    def _take_path(self, file: str, path: str | None) -> bool:
        if path is None:
            return False
        known = [each for each, its in self.paths.items() if its == path and _is_importable(each)]
        if self._is_given(path):
            self.aliases[file] = module_of(inside(self.home, path))
        elif known:
            self.aliases[file] = module_of(known[0])
            self._use(known[0])
        else:
            self.paths[file] = path
            self._use(file)
        return True

    def _take_tail(self, module: str) -> str | None:
        """`src.helper` is `helper`, where the folder's name was lost."""
        parts = module.split(".")
        for start in range(1, len(parts)):
            tail = ".".join(parts[start:])
            for own, alias in zip(files_of(tail), files_of(module), strict=True):
                is_own = own in self.paths and own != self.own_file
                if is_own or own.removesuffix(".py") in self._given:
                    self.aliases[alias] = tail
                    if is_own:
                        self._use(own)
                    return alias
        return None

    def _take_near(self, module: str) -> str | None:
        """A file of nearly that name, in the graded file's folder or else anywhere."""
        if "." in module:
            return None
        near = [path for path in self.codes if is_named(path, module) and not is_built(path)]
        near = [path for path in near if path != self.paths[self.own_file]]
        near = [path for path in near if posixpath.dirname(path) == self.home] or near
        file = f"{module}.py"
        if len({self.codes[path].text.strip() for path in near}) != 1:
            self.unread += [Unread(path, f"one of several that could be {file}", True) for path in near]
            return None
        self._take_path(file, near[0])
        self.notes.append(f"{near[0]} was imported as {module}.")
        return file

    def _is_given(self, path: str) -> bool:
        return inside(self.home, path).removesuffix(".py") in self._given

    def _use(self, file: str) -> None:
        if file not in self.used:
            self.used.append(file)


def _is_importable(file: str) -> bool:
    module = module_of(file)
    return file.endswith(".py") and module != "__init__" and all(map(str.isidentifier, module.split(".")))


def inside(folder: str, path: str) -> str:
    """The path as seen from the folder, or nothing if it does not lie there."""
    if not folder:
        return path
    return path[len(folder) + 1 :] if path.startswith(f"{folder}/") else ""


def upwards(folder: str) -> Iterator[str]:
    """The folder and those around it, up to the submission's top."""
    while folder.strip("/"):
        yield folder
        folder = posixpath.dirname(folder)
    yield ""
