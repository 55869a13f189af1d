"""Marking a whole submission: the way in for the command line and for other programs.

with Grader(find_course()) as grader:
    result = grader.grade(Path("handed-in.zip"))
"""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, Self

from grader.course import Course, Exercise
from grader.errors import UserError, suggest
from grader.grading.exercise import ExerciseGrader
from grader.grading.marks import out_of
from grader.grading.record import exercise_result
from grader.result import ExerciseResult, Result
from grader.sandbox.process import weakest
from grader.submission.attempt import Attempt
from grader.submission.concerns import Progress, review
from grader.submission.find import find_attempts
from grader.submission.read import Submission, read_submission
from grader.text import listed


class Grader:
    """Keeps each exercise's cases and verdicts from one submission to the next. For one thread at a time."""

    def __init__(
        self,
        course: Course,
        *,
        public: bool = False,
        progress: bool = False,
        require_sandbox: bool = False,
        lanes: int = 1,
    ) -> None:
        self.course = course
        self.public = public
        self._options: dict[str, Any] = {
            "progress": progress,
            "require_sandbox": require_sandbox,
            "lanes": lanes,
        }
        self._exercises: dict[str, Exercise] = {}
        self._markers: dict[str, ExerciseGrader] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        for marker in self._markers.values():
            marker.close()

    def exercise(self, name: str) -> Exercise:
        if name not in self._exercises:
            self._exercises[name] = self.course.exercise(name)
        return self._exercises[name]

    def marker(self, name: str) -> ExerciseGrader:
        if name not in self._markers:
            exercise = self.exercise(name)
            self._markers[name] = ExerciseGrader(
                exercise.public() if self.public else exercise, **self._options
            )
        return self._markers[name]

    def attempts(self, submission: Submission, exercise: str | None = None) -> list[Attempt]:
        """The exercises that a submission holds. Raises SubmissionError if there is none, or a doubt."""
        names = self.course.names()
        idle = [name for name in self.course.all_names() if name not in names]
        return find_attempts(submission, names, self.exercise, exercise, idle)

    def require_tasks(self, attempts: Sequence[Attempt], tasks: Collection[str]) -> None:
        """Raises UserError unless each task is set, in an exercise that was attempted."""
        specs = [self.exercise(attempt.exercise).spec for attempt in attempts]
        known = [task for spec in specs for task in spec.set_tasks]
        assignment = next((spec.assignment for spec in specs if spec.assignment), None)
        for task in tasks:
            if task in known:
                continue
            if assignment and task in self._unset_tasks():
                raise UserError(
                    f"The task '{task}' is not set this week ({assignment.name}). "
                    f"You can check {listed(known)}."
                )
            within = f" in {assignment.name}" if assignment else ""
            raise UserError(f"There is no task '{task}'{within}. {suggest(task, known)}")

    def _unset_tasks(self) -> set[str]:
        """Those of the whole course that the assignment leaves out."""
        whole = Course(self.course.root).exercises()
        every = {task for exercise in whole for task in exercise.spec.tasks}
        return every - {task for name in self.course.names() for task in self.exercise(name).spec.set_tasks}

    def grade(
        self,
        submission: Path | Submission,
        exercise: str | None = None,
        *,
        student: str | None = None,
        tasks: Collection[str] = (),
    ) -> Result:
        if isinstance(submission, Path):
            submission = read_submission(submission)
        attempts = self.attempts(submission, exercise)
        self.require_tasks(attempts, tasks)
        results = [
            self.mark(attempt, tasks)
            for attempt in attempts
            if not tasks or self.exercise(attempt.exercise).spec.set_tasks.keys() & set(tasks)
        ]
        return Result(
            student=(student or submission.name).encode(errors="backslashreplace").decode(),
            isolation=weakest(result.isolation for result in results),
            exercises=tuple(results),
            public=self.public,
        )

    def mark(self, attempt: Attempt, tasks: Collection[str] = ()) -> ExerciseResult:
        marker = self.marker(attempt.exercise)
        spec = marker.spec
        run = marker.run(attempt.files, around=attempt.around, only=tasks)

        progress = Progress(
            statuses={name: task.status for name, task in run.tasks.items()},
            earned_nothing=run.marks(spec) == 0,
            has_notes=bool(attempt.notes or run.notes),
            troubles={name: task.trouble for name, task in run.tasks.items() if task.trouble is not None},
            left_out=run.left_out,
            is_final=not self.public and not tasks and out_of(spec, run.tasks) > 0,
        )
        found = review(attempt, spec, progress)

        whole = self.exercise(attempt.exercise).spec
        left_out = {
            name: len(task.checks) - len(spec.tasks[name].checks) for name, task in whole.tasks.items()
        }
        return exercise_result(spec, marker.judges, run, attempt, found, left_out)
