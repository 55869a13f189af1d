"""A course on disk, and the exercises in it."""

import contextlib
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from grader.errors import UserError, suggest
from grader.files import read_source
from grader.result import exact
from grader.spec.exercise import Exercise
from grader.spec.load import load_spec

if TYPE_CHECKING:
    from grader.spec.assignments import Assignment

__all__ = ["Course", "Exercise", "find_course", "full_marks", "read_source"]

PACKAGED = Path(__file__).parent / "_course"
_SHIPPED = (PACKAGED, Path(__file__).parent.parent)
"""Where satgrade's own course is: in an installed package, and in a checkout."""

HowFound = Literal["by name", "nearby", "by default"]


@dataclass(frozen=True)
class Course:
    root: Path
    skipped: frozenset[str] = frozenset()
    assignment: "Assignment | None" = None
    found: HowFound = field(default="by name", compare=False)

    @property
    def is_shipped(self) -> bool:
        return self.root in [root.resolve() for root in _SHIPPED]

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
    """The course in `folder`, or else the nearest one, or else the one that satgrade came with."""
    course = _first_course([folder]) if folder else (nearest_course() or packaged_course())
    if course is None:
        raise UserError(f"{folder or Path.cwd()} is not a course: it has no specs/NAME/spec.yaml.")
    return course


def nearest_course() -> Course | None:
    """The course that the current folder is, or lies within."""
    here = Path.cwd()
    return _first_course([here, *here.parents], found="nearby")


def packaged_course() -> Course | None:
    """The one that satgrade came with. A handout's copy of the engine has none."""
    return _first_course(_SHIPPED, found="by default")


def _first_course(roots: Iterable[Path], found: HowFound = "by name") -> Course | None:
    for root in roots:
        course = Course(root.resolve(), found=found)
        with contextlib.suppress(PermissionError):
            if course.names():
                return course
    return None


def full_marks(exercise: Exercise) -> Fraction:
    tasks = exercise.spec.set_tasks.values()
    return min(exact(exercise.spec.cap), sum((exact(task.marks) for task in tasks), Fraction(0)))
