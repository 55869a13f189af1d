"""Which one of several files is the work on an exercise."""

import posixpath
import re
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from grader.course import Exercise, read_source
from grader.errors import SubmissionError
from grader.source.imports import loadable, module_of
from grader.source.outline import Definition, definitions, masked, plain
from grader.submission.clutter import is_built
from grader.submission.code import Code
from grader.submission.names import is_named
from grader.text import listed

_DEFINED = re.compile(r"\b(?:def|class)\s+(\w+)")
# `from MODULE import NAMES`, or `NAMES = ...`.
_BINDING = r"^[ \t]*+(?:from +([\w.]+) +import +(\([^()]*\)|.*)|([\w, ]++)(?::[^=\n]*+)?=(?!=))"


class Candidates:
    """A submission's files, as seen from one exercise."""

    def __init__(self, codes: Mapping[str, Code], exercise: Exercise) -> None:
        self.exercise = exercise
        self.codes = {path: self._with_its_tasks(code) for path, code in codes.items()}
        self._tasks = {plain(task): task for task in exercise.spec.set_tasks}
        self._work: dict[str, dict[str, tuple[str, ...]]] = {}

    def _with_its_tasks(self, code: Code) -> Code:
        """A cell such as `%%writefile` is run after all, if the work is in it and not in the other cells."""
        if not code.asides:
            return code
        defined = {each.name for each in definitions(code.text) if each.body}
        bindings = " ".join(found[0] for found in re.finditer(_BINDING, masked(code.text), re.MULTILINE))
        bound = self.exercise.spec.tasks.keys() if "*" in bindings else set(re.findall(r"\w+", bindings))
        imported = loadable(code.text, "")
        wanted = []
        for aside in code.asides:
            tasks = self.tasks_in(aside.text) - defined
            if module_of(aside.file) not in imported:
                tasks = tasks.difference(bound)
            if tasks or is_named(aside.file, self.exercise.name):
                wanted.append(aside)
        return code.running(wanted)

    def tasks_in(self, text: str) -> set[str]:
        """Those that it has a `def` for, be it a stub, a comment or a method."""
        return self.exercise.spec.tasks.keys() & set(_DEFINED.findall(text))

    def work(self, path: str) -> dict[str, tuple[str, ...]]:
        """The body of each task that is more than a stub. One lone method or near name may be chance."""
        if path not in self._work:
            self._work[path] = self._read_work(path)
        return self._work[path]

    def _read_work(self, path: str) -> dict[str, tuple[str, ...]]:
        text = self.codes[path].text
        if not any(plain(name) in self._tasks for name in _DEFINED.findall(text)):
            return {}
        found = [each for each in definitions(text) if self._is_work(each)]
        work = {self._tasks[plain(each.name)]: each.body for each in found}
        sure = any(each.name in work and each.within in (None, "main") for each in found)
        if sure or is_named(path, self.exercise.name) or len(work) > 1:
            return work
        return {}

    def _is_work(self, found: Definition) -> bool:
        task = self._tasks.get(plain(found.name))
        if not task or not found.body:
            return False
        if (found.name, found.body) in self._handed_out:
            return False
        return found.name == task or found.is_class == self.exercise.spec.tasks[task].is_class

    @cached_property
    def _handed_out(self) -> set[tuple[str, tuple[str, ...]]]:
        """An instructor may have put a beginning in the stub."""
        stub = read_source(self.exercise.stub) if self.exercise.stub.exists() else ""
        return {(each.name, each.body) for each in definitions(stub)}

    def is_begun(self, path: str) -> bool:
        """Whether some task is written in it, or is assigned or imported after its stub."""
        if self.work(path):
            return True
        code = masked(self.codes[path].text)
        stubs = {found[1]: found.start() for found in _DEFINED.finditer(code)}
        own = {posixpath.basename(each).partition(".")[0].lower() for each in self.codes if each != path}
        own -= {*self.exercise.spec.given, self.exercise.name}
        for binding in re.finditer(_BINDING, code, re.MULTILINE):
            source, imported, assigned = binding.groups(default="")
            names: Collection[str] = re.findall(r"\w+", imported or assigned)
            if "*" in imported:
                module = source.rpartition(".")[2]
                if module.lower() in own or any(is_named(stem, module) for stem in own):
                    names = self.exercise.spec.tasks
            for name in names:
                if name in self._tasks.values() and binding.start() > stubs.get(name, -1):
                    return True
        return False

    def by_content(self, paths: Sequence[str], enough: int) -> list[str]:
        found = [path for path in paths if len(self.work(path)) >= enough and not self.is_the_courses(path)]
        most = max((len(self.work(path)) for path in found), default=0)
        return [path for path in found if 2 * len(self.work(path)) > most or self._imports(path, found)]

    def is_the_courses(self, path: str) -> bool:
        return any(part in self.exercise.spec.given for part in path.removesuffix(".py").split("/")[-2:])

    def choose(self, paths: Sequence[str], submission: str) -> str:
        """A Python file comes before any other form, and a build tool's copy last. Raises on a tie."""
        module = f"{self.exercise.name}.py"
        paths = sorted(paths, key=lambda path: (posixpath.basename(path) != module, path.count("/"), path))
        paths = [path for path in paths if not is_built(path)] or paths
        paths = [path for path in paths if self.codes[path].is_plain] or paths
        # A candidate that another imports is its helper, not its rival.
        helpers = {each for path in paths for each in self._imports(path, paths)}
        paths = [p for p in paths if p not in helpers or posixpath.basename(p) == module] or paths
        distinct = {self.codes[path].text.strip(): path for path in reversed(paths)}
        if len(distinct) > 1:
            raise SubmissionError(
                f"{submission} has different files that could be {module}: "
                f"{listed(sorted(distinct.values())[:5])}. Keep one, or name the one to grade."
            )
        return paths[0]

    def _imports(self, path: str, others: Sequence[str]) -> list[str]:
        names = {f"{name.rpartition('.')[2]}.py" for name in loadable(self.codes[path].text, "")}
        return [each for each in others if each != path and posixpath.basename(each) in names]

    def passed_over(self, main: str, paths: Sequence[str]) -> list[str]:
        """Files that nothing imports, with another version of most tasks, or with one that `main` lacks."""
        others = []
        for path in paths:
            if path == main or is_built(path) or self.is_the_courses(path):
                continue
            if self._adds(path, main):
                others.append(path)
        if not others:
            return []
        imported: set[str] = set()
        for code in self.codes.values():
            for name in loadable(code.text, ""):
                imported.update(name.split("."))
        imported -= {self.exercise.name, ""}
        return [path for path in others if not any(is_named(path, module) for module in imported)]

    def _adds(self, path: str, main: str) -> bool:
        work = self.work(path)
        if not work:
            return False
        own = self.work(main)
        code = self.codes[path]
        if code.is_plain and self.codes[main].is_plain:
            same = code.text.strip() == self.codes[main].text.strip()
        else:  # A notebook and its export.
            same = work.items() <= own.items()
        rival = is_named(path, self.exercise.name) or 2 * len(work) > len(self._tasks)
        return not same and (rival or bool(work.keys() - own.keys()))
