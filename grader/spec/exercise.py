"""One exercise: its spec, and where its files are."""

from dataclasses import dataclass, replace
from pathlib import Path

from msgspec import structs

from grader.files import read_source
from grader.spec.model import Spec
from grader.spec.places import Places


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

    def given_sources(self) -> dict[str, str]:
        return {name: read_source(self.folder / f"{name}.py") for name in self.spec.given}

    def with_seed(self, seed: int) -> "Exercise":
        return replace(self, spec=structs.replace(self.spec, seed=seed))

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
