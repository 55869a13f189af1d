"""A course on disk, and the exercises in it."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from grader.errors import UserError, suggest
from grader.files import read_source
from grader.result import exact
from grader.spec.exercise import Exercise
from grader.spec.load import load_spec

__all__ = ["Course", "Exercise", "find_course", "full_marks", "read_source"]

PACKAGED = Path(__file__).parent / "_course"


@dataclass(frozen=True)
class Course:
    root: Path
    skipped: frozenset[str] = frozenset()

    def names(self) -> list[str]:
        return sorted({path.parent.name for path in (self.root / "specs").glob("*/spec.yaml")} - self.skipped)

    def without(self, names: Iterable[str]) -> "Course":
        return Course(self.root, self.skipped | set(names))

    def exercise(self, name: str) -> Exercise:
        if name not in (names := self.names()):
            raise UserError(f"There is no exercise '{name}'. {suggest(name, names)}")
        exercise = Exercise(self.root, name, *load_spec(self.root / "specs" / name / "spec.yaml"))
        for index, given in enumerate(exercise.spec.given):
            if not exercise.module_file(given).is_file():
                found = [path.stem for path in exercise.folder.glob("*.py")]
                found += [path.parent.name for path in exercise.folder.glob("*/__init__.py")]
                missing = f"no {given}.py in {exercise.folder}, nor {given}/__init__.py."
                raise exercise.places.error(("given", index), f"{missing} {suggest(given, sorted(found))}")
        return exercise

    def exercises(self, only: str | None = None) -> list[Exercise]:
        return [self.exercise(name) for name in ([only] if only else self.names())]


def find_course(folder: Path | None = None) -> Course:
    """The course in `folder`, or else in the current folder, or else the one that satgrade came with."""
    for root in [folder] if folder else [Path.cwd(), PACKAGED, Path(__file__).parent.parent]:
        if (course := Course(root.resolve())).names():
            return course
    raise UserError(f"{folder or Path.cwd()} is not a course: it has no specs/NAME/spec.yaml.")


def full_marks(exercise: Exercise) -> Fraction:
    tasks = exercise.spec.tasks.values()
    return min(exact(exercise.spec.cap), sum((exact(task.marks) for task in tasks), Fraction(0)))
