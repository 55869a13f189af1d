"""The part of a spec that turns a result into a final mark. A released mark keeps its own."""

from fractions import Fraction

from msgspec import Struct

from grader.course import Exercise, full_marks
from grader.result import exact
from grader.spec.model import Late


class Scheme(Struct, frozen=True):
    exercise: str
    tasks: dict[str, float]
    """What each task that is set is worth."""
    full: float
    """What the tasks can earn together."""
    manual: dict[str, float] = {}
    late: Late | None = None

    @property
    def has_deadline(self) -> bool:
        return bool(self.late and self.late.due)

    def most_for(self, name: str) -> Fraction:
        """What one of its tasks or manual marks is out of."""
        return exact(self.manual[name] if name in self.manual else self.tasks[name])

    def has(self, name: str) -> bool:
        """Whether that is one of its tasks or manual marks."""
        return name in self.tasks or name in self.manual


def scheme_of(exercise: Exercise) -> Scheme:
    spec = exercise.spec
    tasks = {name: task.marks for name, task in spec.set_tasks.items()}
    return Scheme(exercise.name, tasks, float(full_marks(exercise)), spec.manual, spec.late)
