"""`specs/assignments.yaml`: named sets of tasks, each with its own deadline and marks."""

from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Annotated

from msgspec import Meta, structs

from grader.errors import UserError, suggest
from grader.result import exact
from grader.spec.document import read_document
from grader.spec.exercise import Exercise
from grader.spec.load import validate_late, validate_manual
from grader.spec.model import MOST_MARKS, Late, Marks, Record, SetTasks, Spec, Task
from grader.spec.places import Places


class _OwnLate(Late, frozen=True, kw_only=True):
    percent_per_day: Annotated[float, Meta(ge=0, le=100)] = 0


class _AsTyped(Record, frozen=True, kw_only=True):
    tasks: dict[str, tuple[str, ...]]
    late: _OwnLate | None = None
    marks: dict[str, dict[str, Marks]] = {}
    manual: dict[str, Marks] | None = None


@dataclass(frozen=True)
class Assignment:
    name: str
    entry: _AsTyped
    places: Places

    @property
    def exercises(self) -> list[str]:
        return list(self.entry.tasks)

    def applied_to(self, exercise: Exercise) -> Exercise:
        """The exercise with only these tasks set. It is out of their marks, not counting a bonus."""
        tasks = self._set_tasks(exercise)
        tasks |= self._with_own_marks(exercise.name, tasks)
        spec = structs.replace(
            exercise.spec,
            assignment=SetTasks(name=self.name, tasks=tuple(tasks)),
            tasks=exercise.spec.tasks | tasks,
            cap=self._cap(exercise.name, exercise.spec, tasks),
            manual=self._manual(exercise),
            late=self._late(exercise.spec.late),
        )
        return replace(exercise, spec=spec)

    def _set_tasks(self, exercise: Exercise) -> dict[str, Task]:
        spec = exercise.spec
        key = (self.name, "tasks", exercise.name)
        wanted = self.entry.tasks[exercise.name]
        if wanted == ("all",) and "all" not in spec.tasks:
            wanted = tuple(spec.tasks)
        if not wanted:
            raise self.places.error(key, "there is no task. List some, or write `all`.")
        for index, task in enumerate(wanted):
            if task not in spec.tasks:
                raise self.places.error(
                    (*key, index), f"there is no task '{task}'. {suggest(task, spec.tasks)}"
                )
        return {name: task for name, task in spec.tasks.items() if name in wanted}

    def _with_own_marks(self, exercise: str, tasks: dict[str, Task]) -> dict[str, Task]:
        """Those of the set tasks to which the assignment gives its own marks."""
        changed = {}
        for name, marks in self.entry.marks.get(exercise, {}).items():
            if name not in tasks:
                problem = f"this assignment sets no task '{name}'. {suggest(name, tasks)}"
                raise self.places.error((self.name, "marks", exercise, name), problem)
            changed[name] = structs.replace(tasks[name], marks=marks)
        return changed

    def _cap(self, exercise: str, spec: Spec, tasks: dict[str, Task]) -> float:
        counted = [task for task in tasks.values() if not task.bonus] or list(tasks.values())
        marks = float(sum((exact(task.marks) for task in counted), Fraction(0)))
        if self.entry.marks.get(exercise):  # The spec's cap was chosen for the spec's marks.
            if marks > MOST_MARKS:
                problem = f"they add up to more than {MOST_MARKS:,}."
                raise self.places.error((self.name, "marks", exercise), problem)
            return marks
        if tasks.keys() == spec.tasks.keys():
            return spec.cap
        return min(spec.cap, marks)

    def _manual(self, exercise: Exercise) -> dict[str, float]:
        """The assignment's own are given once, with the first exercise that it lists."""
        if self.entry.manual is None:
            return exercise.spec.manual
        if exercise.name != self.exercises[0]:
            return {}
        validate_manual(self.entry.manual, exercise.spec.tasks, self.places, (self.name, "manual"))
        return self.entry.manual

    def _late(self, usual: Late | None) -> Late | None:
        """The keys that the assignment gives, over the spec's."""
        key = (self.name, "late")
        if not self.entry.late:
            return usual
        values = structs.asdict(self.entry.late)
        own = {name: value for name, value in values.items() if (*key, name) in self.places.lines}
        if not usual and "percent_per_day" not in own:
            raise self.places.error(key, "the key 'percent_per_day' is missing, here and in the spec.")
        late = structs.replace(usual, **own) if usual else Late(**own)
        validate_late(late, self.places, key)
        return late


def load_assignment(root: Path, name: str, exercises: list[str]) -> Assignment:
    path = root / "specs" / "assignments.yaml"
    if not path.exists():
        raise UserError(f"There is no assignment '{name}', as the course has no {path}.")
    entries, places = read_document(path, dict[str, _AsTyped])
    if name not in entries:
        raise UserError(f"There is no assignment '{name}' in {path}. {suggest(name, entries)}")
    if not entries[name].tasks:
        raise places.error((name, "tasks"), "there is no exercise.")
    for each in entries[name].tasks:
        if each not in exercises:
            raise places.error(
                (name, "tasks", each), f"there is no exercise '{each}'. {suggest(each, exercises)}"
            )
    for each in entries[name].marks:
        if each not in entries[name].tasks:
            problem = f"this assignment sets no exercise '{each}'. {suggest(each, entries[name].tasks)}"
            raise places.error((name, "marks", each), problem)
    return Assignment(name, entries[name], places)
