"""How close a student's answers are to the reference's answers to the same tasks."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grader.classroom.similar.prints import Fingerprints, all_prints, fingerprinted, prints_of
from grader.classroom.similar.rank import rarity
from grader.course import Exercise, read_source
from grader.errors import GraderError
from grader.source.outline import definitions
from grader.source.ownership import Ownership

# What the whole class has still weighs this much, since the whole class may have copied it.
_LEAST_WEIGHT = 0.1


class WrittenTasks(NamedTuple):
    """The set tasks that a student wrote, and the fingerprints of their code for those."""

    tasks: tuple[str, ...]
    prints: NDArray[np.int64]


class ModelAnswer:
    """An exercise's reference. If the course has none, it has no files and nobody is close to it."""

    def __init__(self, exercise: Exercise) -> None:
        self._exercise = exercise
        handed_out = exercise.given_sources()
        if exercise.stub.exists():
            handed_out[exercise.name] = read_source(exercise.stub)
        self.handed_out = all_prints(fingerprinted(handed_out))
        self.files: Fingerprints = {}
        if exercise.reference.exists():
            self.files = fingerprinted({exercise.reference.name: read_source(exercise.reference)})
        self._prints = self._by_task(self.files)

    def written(self, files: Fingerprints, set_tasks: Collection[str]) -> WrittenTasks:
        """Where no set task can be made out, as under other names, all the code stands for all of them."""
        tasks = [task for task in self._exercise.spec.tasks if not set_tasks or task in set_tasks]
        with_work = {each.name for file in files.values() for each in definitions(file.source) if each.body}
        written = [task for task in tasks if task in with_work]
        by_task = self._by_task(files)
        if written and all(by_task[task] for task in written):
            prints = {each for task in written for each in by_task[task]}
        else:
            prints = all_prints(files)
        return WrittenTasks(tuple(written or tasks), np.fromiter(prints - self.handed_out, np.int64))

    def prints_for(self, tasks: Collection[str]) -> set[int]:
        return {each for task in tasks for each in self._prints[task]} - self.handed_out

    def scores(self, students: Mapping[int, WrittenTasks]) -> dict[int, float]:
        """As for a pair: the weight of what the two share, over the mean weight of what each has."""
        holders = Counter(each for written in students.values() for each in written.prints.tolist())
        weights = [max(rarity(count, len(students)), _LEAST_WEIGHT) for count in range(len(students) + 1)]

        def weight(prints: set[int]) -> float:
            return sum(weights[holders[each]] for each in prints)

        scores = {}
        for student, written in students.items():
            own = set(written.prints.tolist())
            model = self.prints_for(written.tasks)
            shared = weight(own & model)
            scores[student] = 2 * shared / (weight(own) + weight(model)) if shared else 0.0
        return scores

    def _by_task(self, files: Fingerprints) -> dict[str, set[int]]:
        """The fingerprints of each task, with those of the helpers that it uses."""
        found: dict[str, set[int]] = {task: set() for task in self._exercise.spec.tasks}
        sources = {name: file.source for name, file in files.items()}
        try:
            own = Ownership(self._exercise.spec, self._exercise.name, sources).own
        except (GraderError, RecursionError):  # The code is too tangled to follow.
            return found
        for task, pieces in own.items():
            for file, node in pieces:
                lines = range(node.lineno, (node.end_lineno or node.lineno) + 1)
                found[task] |= prints_of(each for each in files[file].passages if each.first_line in lines)
        return found
