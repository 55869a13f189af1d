"""A course on disk, and the exercises in it."""

from dataclasses import dataclass, replace
from pathlib import Path

from msgspec import structs

from grader.errors import UserError, suggest
from grader.files import decode_text
from grader.spec.document import Places
from grader.spec.load import load_spec
from grader.spec.model import Spec

PACKAGED = Path(__file__).parent / "_course"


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

    def public(self) -> "Exercise":
        """The exercise as students check it at home: the public checks, under the practice seed."""
        tasks = {
            name: structs.replace(task, checks={key: c for key, c in task.checks.items() if c.public})
            for name, task in self.spec.tasks.items()
        }
        seed = self.spec.practice_seed + (self.spec.practice_seed == self.spec.seed)
        return replace(self, spec=structs.replace(self.spec, tasks=tasks, seed=seed))


@dataclass(frozen=True)
class Course:
    root: Path

    def names(self) -> list[str]:
        return sorted(path.parent.name for path in (self.root / "specs").glob("*/spec.yaml"))

    def exercise(self, name: str) -> Exercise:
        if name not in (names := self.names()):
            raise UserError(f"There is no exercise '{name}'. {suggest(name, names)}")
        exercise = Exercise(self.root, name, *load_spec(self.root / "specs" / name / "spec.yaml"))
        for index, given in enumerate(exercise.spec.given):
            if not (exercise.folder / f"{given}.py").is_file():
                near = suggest(given, sorted(path.stem for path in exercise.folder.glob("*.py")))
                raise exercise.places.error(("given", index), f"no {given}.py in {exercise.folder}. {near}")
        return exercise

    def exercises(self, only: str | None = None) -> list[Exercise]:
        return [self.exercise(name) for name in ([only] if only else self.names())]


def find_course(folder: Path | None = None) -> Course:
    """The course in `folder`, or else in the current folder, or else the one that satgrade came with."""
    for root in [folder] if folder else [Path.cwd(), PACKAGED, Path(__file__).parent.parent]:
        if (course := Course(root.resolve())).names():
            return course
    raise UserError(f"{folder or Path.cwd()} is not a course: it has no specs/NAME/spec.yaml.")


def read_source(path: Path) -> str:
    try:
        return decode_text(path.read_bytes())
    except OSError as error:
        raise UserError(f"{path}: {error.strerror}.") from None
