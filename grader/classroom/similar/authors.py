"""Whose work is compared: this class's students and groups, and those of earlier classes."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from grader.classroom.folders import no_class, refuse_repeats, short_names
from grader.classroom.jobs.store import Store
from grader.classroom.jobs.work import kept_work
from grader.classroom.similar.prints import Fingerprints, fingerprinted
from grader.errors import UserError
from grader.result import ExerciseResult
from grader.text import listed

REFERENCE = "(reference)"


class SharedFailure(NamedTuple):
    task: str
    call: str
    got: str


@dataclass(frozen=True)
class Author:
    """A student, or a group."""

    store: Store
    key: str
    name: str
    id: str
    exercises: dict[str, tuple[str, ...]]
    """Those that they handed in, each with the tasks that were set."""
    slips: frozenset[SharedFailure]

    def code(self, exercise: str) -> Fingerprints:
        attempt = kept_work(self.store, self.key, exercise)
        return fingerprinted(attempt.files if attempt else {})


def require_classes(folders: Sequence[Path]) -> None:
    """Raises UserError, unless they are different classes that each have their code."""
    for folder in folders:
        if not (folder / "results").is_dir() or not Store(folder).state.is_dir():
            raise no_class(folder)
        if not (folder / "work").is_dir():
            raise UserError(f"{folder} has no work/, which holds the code. Run `satgrade class` on it again.")
    refuse_repeats(folders)


def read_authors(store: Store) -> list[Author]:
    found: dict[tuple[str, ...], Author] = {}
    for key, record in store.records():
        results = [each for each in record.exercises if kept_work(store, key, each.name)]
        # A group's first member stands for all of them.
        identity = (record.group, record.upload) if record.group else (key,)
        if not results or identity in found:
            continue
        exercises = {each.name: tuple(task.name for task in each.tasks) for each in results}
        name = record.group or record.student
        found[identity] = Author(store, key, name, record.id, exercises, frozenset(_slips(results)))
    return list(found.values())


def earlier_authors(folder: Path, others: Sequence[Path], exercises: Collection[str]) -> list[Author]:
    """Those who handed in one of this class's exercises, each named with their folder."""
    found = []
    for other, label in zip(others, short_names([folder, *others])[1:], strict=True):
        authors = read_authors(Store(other))
        theirs = {name for author in authors for name in author.exercises}
        if theirs.isdisjoint(exercises):
            there = listed(sorted(theirs)) or "none"
            here = listed(sorted(exercises)) or "none"
            raise UserError(
                f"{other} has no exercise in common with {folder}: "
                f"it has work for {there}, and this class for {here}."
            )
        for author in authors:
            if not author.exercises.keys().isdisjoint(exercises):
                found.append(replace(author, name=f"{author.name} ({label})"))
    return found


def told_apart(authors: Sequence[Author]) -> list[Author]:
    """A name that repeats is followed by the student's id, or failing that by their folder under work/."""
    names = Counter([REFERENCE, *(author.name for author in authors)])
    ids = Counter((author.name, author.id) for author in authors)
    apart = []
    for author in authors:
        if names[author.name] == 1:
            apart.append(author)
            continue
        has_own_id = author.id and ids[author.name, author.id] == 1
        apart.append(replace(author, name=f"{author.name} [{author.id if has_own_id else author.key}]"))
    return apart


def _slips(results: Sequence[ExerciseResult]) -> Iterator[SharedFailure]:
    for exercise in results:
        for task in exercise.tasks:
            for check in task.checks:
                if check.call and check.got:
                    yield SharedFailure(task.name, check.call, check.got)
