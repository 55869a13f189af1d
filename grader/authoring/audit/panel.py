"""Running one trial on many items, in the pool's processes."""

import pickle
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, Self, TypeVar

from tqdm import tqdm

from grader.cases.build import case_set
from grader.course import Exercise
from grader.errors import GraderError, UserError, blame
from grader.grading.exercise import ExerciseGrader
from grader.pool import Lost, Pool

T = TypeVar("T")
R = TypeVar("R")


class Panel:
    """A marker in each worker, and one here.

    A trial, its items and its results are pickled: pass a module's function or a `partial`, not a lambda.
    """

    def __init__(self, exercise: Exercise, hints: bool) -> None:
        self.exercise = exercise
        self.hints = hints

    def __enter__(self) -> Self:
        case_set(self.exercise, progress=True, hints=self.hints)  # Or each worker would draw for itself.
        self._marker = ExerciseGrader(self.exercise, hints=self.hints)
        self._pool = Pool(f"{__name__}:trying", self.exercise, self.hints)
        return self

    def __exit__(self, *exception: object) -> None:
        self._pool.close()
        self._marker.close()

    def marker(self) -> ExerciseGrader:
        return self._marker

    def attempt(
        self, title: str, trial: Callable[[ExerciseGrader, T], R], items: Sequence[T]
    ) -> list[R | GraderError]:
        """The results in the items' order. An error stands for a trial that raised one or lost its worker."""
        replies = self._pool.map((index, (trial, item)) for index, item in enumerate(items))
        results: dict[int, R | GraderError] = {}
        for index, reply in tqdm(replies, f"{self.exercise.name}: {title}", len(items), False, disable=None):
            result = GraderError(reply.reason) if isinstance(reply, Lost) else pickle.loads(reply)
            if isinstance(result, UserError):
                raise result
            results[index] = result
        return [results[index] for index in range(len(items))]

    def map(self, title: str, trial: Callable[[ExerciseGrader, T], R], items: Sequence[T]) -> list[R]:
        """For a trial that needs every result. It raises the first GraderError."""
        results = []
        for result in self.attempt(title, trial, items):
            if isinstance(result, GraderError):
                raise result
            results.append(result)
        return results

    def problems(
        self, title: str, trial: Callable[[ExerciseGrader, T], Iterable[str]], items: Sequence[T]
    ) -> list[str]:
        problems: list[str] = []
        for found in self.attempt(title, partial(_all_of, trial), items):
            problems += (
                [f"{title}: a trial could not be run. {found}"] if isinstance(found, GraderError) else found
            )
        return problems


def _all_of(
    trial: Callable[[ExerciseGrader, Any], Iterable[str]], marker: ExerciseGrader, item: Any
) -> list[str]:
    return list(trial(marker, item))


@contextmanager
def trying(exercise: Exercise, hints: bool) -> Iterator[Callable[[Any], bytes]]:
    """The workers' service."""

    def answer(job: tuple[Callable[[ExerciseGrader, Any], Any], Any]) -> bytes:
        trial, item = job
        try:
            return pickle.dumps(trial(marker, item))
        except (GraderError, UserError) as error:
            return pickle.dumps(error)
        except Exception as error:
            return pickle.dumps(GraderError(f"The grader failed: {blame(error)}"))

    with ExerciseGrader(exercise, hints=hints) as marker:
        yield answer


def spread(items: list[T], count: int) -> list[T]:
    """At most so many, from all through the list."""
    count = min(len(items), count)
    return [items[(2 * index + 1) * len(items) // (2 * count)] for index in range(count)]
