"""A course on disk, and the exercises in it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

from grader.errors import UserError, suggest
from grader.files import read_source
from grader.result import exact
from grader.spec.exercise import Exercise
from grader.spec.load import load_spec

if TYPE_CHECKING:
    from grader.spec.assignments import Assignment

__all__ = ["Course", "Exercise", "find_course", "full_marks", "read_source"]

PACKAGED = Path(__file__).parent / "_course"


@dataclass(frozen=True)
class Course:
    root: Path
    skipped: frozenset[str] = frozenset()
    assignment: "Assignment | None" = None

    def all_names(self) -> list[str]:
        return sorted(path.parent.name for path in (self.root / "specs").glob("*/spec.yaml"))

    def names(self) -> list[str]:
        """The exercises that are to be graded."""
        names = self.assignment.exercises if self.assignment else self.all_names()
        return sorted(set(names) - self.skipped)

    def assigned(self, name: str | None) -> "Course":
        """The course as one assignment sets it, if one is named."""
        if not name:
            return self
        from grader.spec.assignments import load_assignment

        return replace(self, assignment=load_assignment(self.root, name, self.all_names()))

    def without(self, names: Iterable[str]) -> "Course":
        return replace(self, skipped=self.skipped | set(names))

    def exercise(self, name: str) -> Exercise:
        names = self.names()
        if name not in names:
            within = f" in {self.assignment.name}" if self.assignment else ""
            raise UserError(f"There is no exercise '{name}'{within}. {suggest(name, names)}")
        spec, places = load_spec(self.root / "specs" / name / "spec.yaml")
        exercise = Exercise(self.root, name, spec, places)
        for index, given in enumerate(exercise.spec.given):
            if not exercise.module_file(given).is_file():
                if given in exercise.moved_modules():
                    continue
                found = [path.stem for path in exercise.folder.glob("*.py")]
                found += [path.parent.name for path in exercise.folder.glob("*/__init__.py")]
                missing = f"no {given}.py in {exercise.folder}, nor {given}/__init__.py."
                raise exercise.places.error(("given", index), f"{missing} {suggest(given, sorted(found))}")
        return self.assignment.applied_to(exercise) if self.assignment else exercise

    def exercises(self, only: str | None = None) -> list[Exercise]:
        names = [only] if only else self.names()
        return [self.exercise(name) for name in names]


def find_course(folder: Path | None = None) -> Course:
    """The course in `folder`, or else in the current folder, or else the one that satgrade came with."""
    roots = [folder] if folder else [Path.cwd(), PACKAGED, Path(__file__).parent.parent]
    for root in roots:
        course = Course(root.resolve())
        if course.names():
            return course
    raise UserError(f"{folder or Path.cwd()} is not a course: it has no specs/NAME/spec.yaml.")


def full_marks(exercise: Exercise) -> Fraction:
    tasks = exercise.spec.set_tasks.values()
    return min(exact(exercise.spec.cap), sum((exact(task.marks) for task in tasks), Fraction(0)))
