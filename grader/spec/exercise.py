"""One exercise: its spec, and where its files are."""

import re
from dataclasses import dataclass, replace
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
        return package if (package := path / "__init__.py").is_file() else path.with_name(f"{path.name}.py")

    def given_sources(self) -> dict[str, str]:
        """The text of each given file, by its path without `.py`: `formula`, or `parser/__init__`."""
        paths = []
        for path in map(self.module_file, self.spec.given):
            if path.is_file() or path.stem not in self.moved_modules():
                paths += sorted(path.parent.rglob("*.py")) if path.name == "__init__.py" else [path]
        stems = {path.relative_to(self.folder).with_suffix(""): path for path in paths}
        return {
            stem.as_posix(): read_source(path)
            for stem, path in stems.items()
            if stem.parent == Path() or all(map(str.isidentifier, stem.parts))  # Not an editor's copy.
        }

    def moved_modules(self) -> set[str]:
        """The old names that given packages answer to, by a table `MOVED`. A stored spec may list them."""
        packages = (path for path in map(self.module_file, self.spec.given) if path.name == "__init__.py")
        tables = (table for path in packages for table in _MOVED.findall(read_source(path)))
        return {name for table in tables for name in re.findall(r"""["'](\w+)["']\s*:""", table)}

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

    def without_benchmarks(self) -> "Exercise":
        tasks = {
            name: structs.replace(task, checks={key: c for key, c in task.checks.items() if not c.benchmark})
            for name, task in self.spec.tasks.items()
        }
        return replace(self, spec=structs.replace(self.spec, tasks=tasks))

    def public(self) -> "Exercise":
        """The exercise as students check it at home: the public checks, under the practice seed.

        They earn no marks, so each can stop at its first time-out.
        """
        tasks = {
            name: structs.replace(
                task,
                checks={key: structs.replace(c, partial=None) for key, c in task.checks.items() if c.public},
            )
            for name, task in self.spec.tasks.items()
        }
        seed = self.spec.practice_seed + (self.spec.practice_seed == self.spec.seed)
        return replace(self, spec=structs.replace(self.spec, tasks=tasks, seed=seed, partial=0))
