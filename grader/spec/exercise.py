"""One exercise: its spec, and where its files are."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from msgspec import structs

from grader.files import read_source
from grader.spec.model import Spec
from grader.spec.places import Places

_MOVED = re.compile(r"^MOVED = \{(.*?)\}", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Exercise:
    root: Path
    name: str
    spec: Spec
    places: Places

    @property
    def folder(self) -> Path:
        """What a student gets."""
        return self.root / "exercises" / self.name

    @property
    def spec_folder(self) -> Path:
        return self.root / "specs" / self.name

    @property
    def stub(self) -> Path:
        return self.folder / f"{self.name}.py"

    @property
    def sheet(self) -> Path:
        return self.folder / "README.md"

    @property
    def reference(self) -> Path:
        return self.root / "reference" / f"{self.name}.py"

    @property
    def sealed(self) -> Path:
        """Where an exported course keeps its cases, ready drawn."""
        return self.spec_folder / "cases.pack"

    def is_given(self, module: str) -> bool:
        """Whether the dotted name is that of a given module, or lies in a given package."""
        return module.partition(".")[0] in self.spec.given

    def module_file(self, module: str) -> Path:
        """Where a module of the student's folder is, by its dotted name. As in Python, a package wins."""
        path = self.folder.joinpath(*module.split("."))
        package = path / "__init__.py"
        if package.is_file():
            return package
        return path.with_name(f"{path.name}.py")

    def given_sources(self) -> dict[str, str]:
        """The text of each given file, by its path without `.py`: `formula`, or `parser/__init__`."""
        paths: list[Path] = []
        for module in self.spec.given:
            path = self.module_file(module)
            if not path.is_file() and path.stem in self.moved_modules():
                continue
            if path.name == "__init__.py":
                paths += sorted(path.parent.rglob("*.py"))
            else:
                paths.append(path)
        sources = {}
        for path in paths:
            stem = path.relative_to(self.folder).with_suffix("")
            if stem.parent == Path() or all(map(str.isidentifier, stem.parts)):  # Not an editor's copy.
                sources[stem.as_posix()] = read_source(path)
        return sources

    @cached_property
    def data_files(self) -> dict[str, bytes]:
        """The files other than code and the sheet that students get, by their paths in the folder."""
        files = {}
        for path in sorted(self.folder.rglob("*")):
            inner = path.relative_to(self.folder)
            is_hidden = any(part.startswith((".", "__pycache__")) for part in inner.parts)
            if path.suffix != ".py" and path != self.sheet and not is_hidden and path.is_file():
                files[inner.as_posix()] = path.read_bytes()
        return files

    def moved_modules(self) -> set[str]:
        """The old names that given packages answer to, by a table `MOVED`. A stored spec may list them."""
        names: set[str] = set()
        for module in self.spec.given:
            path = self.module_file(module)
            if path.name == "__init__.py":
                for table in _MOVED.findall(read_source(path)):
                    names.update(re.findall(r"""["'](\w+)["']\s*:""", table))
        return names

    def given_modules(self) -> list[str]:
        """The dotted name of each given module, those in packages too."""
        return [stem.removesuffix("/__init__").replace("/", ".") for stem in self.given_sources()]

    def with_seed(self, seed: int) -> "Exercise":
        return replace(self, spec=structs.replace(self.spec, seed=seed))

    def without_forbid(self) -> "Exercise":
        """For the course's own answers, which may use anything."""
        if not self.spec.forbids:
            return self
        tasks = {name: structs.replace(task, forbid=()) for name, task in self.spec.tasks.items()}
        return replace(self, spec=structs.replace(self.spec, tasks=tasks, forbid=()))

    def without_slip(self) -> "Exercise":
        return replace(self, spec=structs.replace(self.spec, slip=0))

    def without_benchmarks(self) -> "Exercise":
        tasks = {}
        for name, task in self.spec.tasks.items():
            checks = {key: check for key, check in task.checks.items() if not check.benchmark}
            tasks[name] = structs.replace(task, checks=checks)
        return replace(self, spec=structs.replace(self.spec, tasks=tasks))

    def public(self) -> "Exercise":
        """The exercise as students check it at home: the public checks, under the practice seed.

        They earn no marks, so each can stop at its first time-out.
        """
        tasks = {}
        for name, task in self.spec.tasks.items():
            checks = {}
            for key, check in task.checks.items():
                if check.public:
                    checks[key] = structs.replace(check, partial=None)
            tasks[name] = structs.replace(task, checks=checks)
        seed = self.spec.practice_seed
        if seed == self.spec.seed:  # Students must not get the cases that grade them.
            seed += 1
        return replace(self, spec=structs.replace(self.spec, tasks=tasks, seed=seed, partial=0))
