"""What each student handed in, and a fingerprint of all that its marks would rest on."""

import contextlib
import json
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import msgspec

from grader.cases.build import case_set_key
from grader.classroom.intake.download import Download
from grader.classroom.intake.roster import Student
from grader.course import Exercise, read_source
from grader.errors import SubmissionError, UserError, blame
from grader.files import digest, engine_digest
from grader.grading.grader import Grader
from grader.handed_in import NOTHING, HandedIn, handed_in
from grader.spec.code import sources
from grader.spec.model import Audit
from grader.submission.attempt import Attempt
from grader.submission.read import Collector, Submission
from grader.text import printable


@dataclass(slots=True)
class Work:
    student: Student
    fingerprints: dict[str, str] = field(default_factory=dict)
    """By exercise."""
    problem: str | None = None
    """Why nothing could be read."""
    upload: str = ""
    """A digest of the files as they were handed in."""
    unread: tuple[str, ...] = ()
    """Files that were not read, and that might hold an exercise which was not found."""
    apart: dict[str, str] = field(default_factory=dict)
    """By exercise: a digest like `upload`, without the other exercises' files, where there are any."""
    added: dict[str, str] = field(default_factory=dict)
    """By exercise: a digest of the added files that are graded in place of the platform's."""
    problem_with_the_rest: str | None = None
    """Where work was added: why the platform's could not be read, which may hold the other exercises."""

    def problem_with(self, exercise: str) -> str | None:
        return None if exercise in self.added else self.problem or self.problem_with_the_rest

    def digests(self, exercise: str) -> list[str]:
        """Two pieces of work on an exercise are the same if they share one of these."""
        if exercise in self.added:
            return [self.added[exercise]]
        whole = self.upload or NOTHING
        return [whole, self.apart[exercise]] if exercise in self.apart else [whole]

    def author(self, exercise: str) -> Student:
        """What the platform says of their upload is not so of work that was added."""
        if exercise not in self.added:
            return self.student
        return replace(self.student, late=False, submitted=None, doubt="", time_doubt="", unread_times=())

    def limit_to(self, exercises: Sequence[str]) -> None:
        self.fingerprints = {name: each for name, each in self.fingerprints.items() if name in exercises}
        self.apart = {name: each for name, each in self.apart.items() if name in exercises}


class Planner:
    def __init__(self, grader: Grader, download: Download, only: str | None) -> None:
        self.grader = grader
        self.download = download
        self.only = only
        self.engine = digest(engine_digest(), repr(sys.version_info[:2]))
        self._keys: dict[str, str] = {}
        self._stubs: dict[str, list[str]] = {}

    def survey(self, students: Sequence[Student]) -> tuple[list[Work], list[str]]:
        """Everyone's work, and the exercises that the class did. No submission is kept in memory."""
        works: list[Work] = []
        begun: set[str] = set()
        course_names = self.grader.course.all_names()
        for student in students:
            files = handed_in(partial(student.add_files, self.download))
            try:
                submission, attempts = self._read(student)
            except SubmissionError as error:
                works.append(Work(student, problem=printable(str(error), 800), upload=files.whole()))
                continue
            prints = {each.exercise: self.fingerprint(each) for each in attempts}
            unread = tuple(f"{each.path} ({each.words})" for each in submission.unread[:5])
            apart = _apart(files, attempts, course_names)
            works.append(Work(student, prints, upload=files.whole(), unread=unread, apart=apart))
            begun |= {each.exercise for each in attempts if not self._is_untouched(each)}
        if self.only:
            exercises = [self.only]
        elif self.grader.course.assignment:
            exercises = sorted(set(self.grader.course.names()))
        elif begun:
            # One student who hands in the whole handout does not give everyone four more exercises.
            exercises = sorted(begun)
        else:
            exercises = sorted({name for work in works for name in work.fingerprints})
        return works, exercises

    def with_added(self, work: Work, paths: Mapping[str, Path]) -> Work:
        """Each of those exercises is taken from its path, and not the platform. Raises SubmissionError."""
        student = replace(work.student, added=tuple(paths.items()), absent=False)
        prints = {each.exercise: self.fingerprint(each) for each in self._added_attempts(student)}
        return replace(
            work,
            student=student,
            fingerprints=work.fingerprints | prints,
            problem=None,
            problem_with_the_rest=work.problem,
            # Not the digest that the same files have on the platform, where their time is another.
            added={name: digest("added", digest_at(path)) for name, path in paths.items()},
        )

    def attempts(self, student: Student) -> list[Attempt]:
        if not student.added:
            return self._read(student)[1]
        by_exercise: dict[str, Attempt] = {}
        with contextlib.suppress(SubmissionError):
            by_exercise = {each.exercise: each for each in self._read(student)[1]}
        by_exercise |= {each.exercise: each for each in self._added_attempts(student)}
        return list(by_exercise.values())

    def _read(self, student: Student) -> tuple[Submission, list[Attempt]]:
        with _reading():
            submission = student.read(self.download)
            return submission, self.grader.attempts(submission, self.only)

    def attempts_at(self, path: Path) -> dict[str, Attempt]:
        """By exercise. A stub that came along with the rest of a handout does not count."""
        with _reading():
            collector = Collector("The submission")
            add_files_at(path, collector)
            attempts = self.grader.attempts(collector.submission("The submission"), self.only)
        begun = [each for each in attempts if not self._is_untouched(each)]
        return {each.exercise: each for each in begun or attempts}

    def _added_attempts(self, student: Student) -> Iterator[Attempt]:
        for exercise, path in student.added:
            found = self.attempts_at(path)
            if exercise not in found:
                raise SubmissionError(f"It no longer holds {exercise}.")
            yield found[exercise]

    def spec_digest(self, exercise: str) -> str:
        if exercise not in self._keys:
            self._keys[exercise] = _exercise_key(self.grader.exercise(exercise))
        return self._keys[exercise]

    def fingerprint(self, attempt: Attempt) -> str:
        return digest(self.engine, self.spec_digest(attempt.exercise), encoded(attempt))

    def _is_untouched(self, attempt: Attempt) -> bool:
        if attempt.exercise not in self._stubs:
            stub = self.grader.exercise(attempt.exercise).stub
            self._stubs[attempt.exercise] = read_source(stub).split() if stub.exists() else []
        return attempt.files[f"{attempt.exercise}.py"].split() == self._stubs[attempt.exercise]


def add_files_at(path: Path, collector: Collector) -> None:
    """A file is taken alone, since what lies beside it among the downloads may be someone else's."""
    if path.is_dir():
        collector.add_folder(path)
    elif path.is_file():
        collector.add_file(path.name, path)
    else:
        raise SubmissionError(f"There is no such file or folder as {path}.")


def digest_at(path: Path) -> str:
    return handed_in(partial(add_files_at, path)).whole()


@contextlib.contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except UserError:
        raise
    except Exception as error:  # Whatever one submission holds, it does not stop the others.
        raise SubmissionError(f"The submission cannot be read: {blame(error)}") from None


def encoded(attempt: Attempt) -> bytes:
    """What a worker needs."""
    return json.dumps(msgspec.to_builtins(attempt), sort_keys=True).encode()


def _apart(files: HandedIn, attempts: Sequence[Attempt], exercises: Sequence[str]) -> dict[str, str]:
    """New work on one exercise is not new work on another, unless that one imports it."""
    present = [name for name in exercises if files.has(name)]
    by_exercise = {attempt.exercise: attempt for attempt in attempts}
    apart = {}
    for exercise in exercises:
        others = [name for name in present if name != exercise]
        if others and exercise in by_exercise:
            imported = by_exercise[exercise].imported()
            others = [name for name in others if f"{name}.py" not in imported]
        if others:
            apart[exercise] = files.apart(exercise, others)
    return apart


def _exercise_key(exercise: Exercise) -> str:
    """The late policy and the manual marks are left out: they are applied to stored results."""
    spec = msgspec.structs.replace(exercise.spec, late=None, manual={}, audit=Audit())
    code = sources(exercise, "checks", "oracles", "stand_ins") | exercise.given_sources()
    beside = sorted(path for path in exercise.spec_folder.iterdir() if path.is_file())
    data = []
    for path in beside:
        if path.suffix != ".py" and path.name != "spec.yaml" and not path.name.startswith("."):
            data.append(path.read_bytes())
    reference = read_source(exercise.reference) if exercise.reference.exists() else ""
    return digest(case_set_key(exercise), repr(spec), json.dumps(code), reference, *data)
