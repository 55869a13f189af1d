"""What a mark may have missed. A zero means that the work was read and earned nothing."""

import contextlib
import sys
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grader.errors import GraderError
from grader.result import Concern, Status
from grader.sandbox.inside.protocol import LeftOut
from grader.source.diagnose import garbled, misplaced
from grader.spec.model import Spec
from grader.submission.attempt import Attempt, passed_over_note
from grader.submission.read import Unread

RUNNING = sys.version_info[:2]
_MOST = 5


class Trouble(NamedTuple):
    """How a task failed."""

    raised: frozenset[str] = frozenset()
    """The names of its exceptions."""
    refusal: str = ""
    """What it lacked, if the sandbox stopped it. Completes "... only because"."""


class Progress(NamedTuple):
    """How the work fared."""

    statuses: Mapping[str, Status]
    earned_nothing: bool
    has_notes: bool
    """Something was left out as it loaded. Any syntax error is."""
    troubles: Mapping[str, Trouble] = {}
    """For each task that failed or is missing, unless it broke a rule of `forbid`."""
    left_out: Sequence[LeftOut] = ()
    is_final: bool = False
    """The run is for a mark: it has every check of every task."""

    @property
    def is_whole(self) -> bool:
        return all(status == "passed" for status in self.statuses.values())

    @property
    def missing(self) -> list[str]:
        return [task for task, status in self.statuses.items() if status == "missing"]


class Review(NamedTuple):
    concerns: tuple[Concern, ...] = ()
    """For the instructor."""
    notes: tuple[str, ...] = ()
    """For the student."""
    causes: Mapping[str, str] = {}
    """By task, why it is missing although it was written."""
    unreadable: bool = False
    """It is given no mark, where it would have had a zero."""


def review(attempt: Attempt, spec: Spec, progress: Progress) -> Review:
    files = {file: attempt.files[file] for file in attempt.imported()}
    causes = {}
    if progress.missing:
        is_class = {name: task.is_class for name, task in spec.tasks.items()}
        causes = misplaced(files, f"{attempt.exercise}.py", is_class, progress.missing)

    doubts = _unread(attempt, progress)
    if progress.has_notes:
        for file, text in files.items():
            doubts += [Concern("garbled", cause) for cause in garbled(file, text)]
    if spec.python_version < RUNNING or not progress.is_whole:
        doubts += _too_new(files, spec)
    unexplained = {task: each for task, each in progress.troubles.items() if task not in causes}
    if unexplained:
        from grader.submission.suspects import Suspects  # Right work never needs it.

        with contextlib.suppress(GraderError):  # Code that takes too long to read has been run all the same.
            doubts += Suspects(attempt, spec, unexplained, progress.left_out).concerns()

    concerns = list(doubts)
    concerns += [Concern("misplaced", cause) for cause in causes.values()]
    concerns += [Concern("passed over", passed_over_note(attempt.file, path)) for path in attempt.passed_over]
    notes = [_not_read(each) for each in attempt.unread[:_MOST] if each.likely]
    notes += [each.text for each in doubts]
    unreadable = progress.is_final and progress.earned_nothing and bool(concerns)
    return Review(tuple(concerns), tuple(dict.fromkeys(notes)), causes, unreadable)


def _not_read(file: Unread) -> str:
    return f"{file.path} was not read: it is {file.words}."


def _unread(attempt: Attempt, progress: Progress) -> list[Concern]:
    """A report or a picture beside the work matters only where some task is missing."""
    if progress.missing:
        files = list(attempt.unread)
    elif not progress.is_whole:
        files = [each for each in attempt.unread if each.likely]
    else:
        files = []
    return [Concern("unread", _not_read(each)) for each in files]


def _too_new(files: Mapping[str, str], spec: Spec) -> list[Concern]:
    from grader.source.newer import novelties

    grading = spec.python_version
    concerns = []
    for file, text in files.items():
        for line, version, what in novelties(text, min(RUNNING, grading))[:_MOST]:
            needs = "needs Python {}.{}".format(*version)
            if version > grading:
                which = "the work is graded with {}.{}".format(*grading)
            else:
                which = "this is {}.{}".format(*RUNNING)
            concerns.append(
                Concern("newer python", f"{file}, line {line}, {needs}, but {which}: it uses {what}.")
            )
    return concerns
