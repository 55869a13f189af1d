"""Which one of several files is the work on an exercise."""

import posixpath
import re
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property

from grader.course import Exercise, read_source
from grader.errors import SubmissionError
from grader.source.outline import Definition, definitions, masked, plain
from grader.spec.code import imported_names
from grader.submission.clutter import is_built
from grader.submission.names import is_named
from grader.submission.unwrap import Code
from grader.text import listed

_DEFINED = re.compile(r"\b(?:def|class)\s+(\w+)")


class Candidates:
    """A submission's files, as seen from one exercise."""

    def __init__(self, codes: Mapping[str, Code], exercise: Exercise) -> None:
        self.codes, self.exercise = codes, exercise
        self._tasks = {plain(task): task for task in exercise.spec.set_tasks}
        self._work: dict[str, dict[str, tuple[str, ...]]] = {}

    def tasks_in(self, text: str) -> set[str]:
        """Those that it has a `def` for, be it a stub, a comment or a method."""
        return self.exercise.spec.tasks.keys() & set(_DEFINED.findall(text))

    def work(self, path: str) -> dict[str, tuple[str, ...]]:
        """The body of each task that is more than a stub. One lone method or near name may be chance."""
        if path not in self._work:
            text = self.codes[path].text
            worth_it = any(plain(name) in self._tasks for name in _DEFINED.findall(text))
            found = list(filter(self._is_work, definitions(text))) if worth_it else []
            work = {self._tasks[plain(each.name)]: each.body for each in found}
            sure = any(each.name in work and each.within in (None, "main") for each in found)
            named = is_named(path, self.exercise.name)
            self._work[path] = work if sure or named or len(work) > 1 else {}
        return self._work[path]

    def _is_work(self, found: Definition) -> bool:
        task = self._tasks.get(plain(found.name))
        if not (task and found.body) or (found.name, found.body) in self._handed_out:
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
        binding = r"^[ \t]*+(?:from +([\w.]+) +import +(\([^()]*\)|.*)|([\w, ]++)(?::[^=\n]*+)?=(?!=))"
        for found in re.finditer(binding, code, re.MULTILINE):
            names: Collection[str] = re.findall(r"\w+", found[2] or found[3] or "")
            module = (found[1] or "").rpartition(".")[2]
            if "*" in (found[2] or "") and (module.lower() in own or any(is_named(p, module) for p in own)):
                names = self.exercise.spec.tasks
            if any(name in self._tasks.values() and found.start() > stubs.get(name, -1) for name in names):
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
        names = {f"{name.lstrip('.')}.py" for name in imported_names(self.codes[path].text)}
        return [each for each in others if each != path and posixpath.basename(each) in names]

    def passed_over(self, main: str, paths: Sequence[str]) -> list[str]:
        """Files that nothing imports, with another version of most tasks, or with one that `main` lacks."""
        others = [
            path
            for path in paths
            if path != main
            and not is_built(path)
            and not self.is_the_courses(path)
            and self._adds(path, main)
        ]
        if not others:
            return []
        names = (name for code in self.codes.values() for name in imported_names(code.text))
        imported = {part for name in names for part in name.split(".")} - {self.exercise.name}
        return [path for path in others if not any(is_named(path, module) for module in imported if module)]

    def _adds(self, path: str, main: str) -> bool:
        if not (work := self.work(path)):
            return False
        own, code = self.work(main), self.codes[path]
        if code.is_plain and self.codes[main].is_plain:
            same = code.text.strip() == self.codes[main].text.strip()
        else:  # A notebook and its export.
            same = work.items() <= own.items()
        rival = is_named(path, self.exercise.name) or 2 * len(work) > len(self._tasks)
        return not same and (rival or bool(work.keys() - own.keys()))
