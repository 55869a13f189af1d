"""Work that did not come through the platform, such as by email: `--add` and `--no-add`."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

from msgspec import structs

from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.intake.roster import Directory, Student, as_shown, family_first
from grader.classroom.jobs.plan import Planner, Work, add_files_at, digest_at
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice, Topic
from grader.classroom.register.model import AddedWork
from grader.errors import SubmissionError, UserError, nearest
from grader.files import digest
from grader.sandbox.scratch import place_in
from grader.submission.read import Collector, Opener
from grader.text import listed

Addition = tuple[str, Path]
"""What the instructor calls the student, and their file or folder."""


@dataclass
class _Copier(Collector):
    """Keeps each file as it is."""

    copies: dict[str, bytes] = field(default_factory=dict)

    def add(self, name: str, size: int, opener: Opener, depth: int = 0) -> None:
        self.unpack(size)
        with opener() as file:
            self.copies[name] = file.read(size)


def newcomers(additions: Sequence[Addition], students: Sequence[Student]) -> list[Student]:
    """For a class with no gradebook to say who is in it: those who are known only by their added work."""
    names = dict.fromkeys(name.strip() for name, _ in additions)
    return [Student(name, (), absent=True) for name in names if name and not students_called(name, students)]


def named(name: str, students: Sequence[Student]) -> list[Student]:
    """One student, or the members of one group. Raises UserError if there is none, or a doubt."""
    found = students_called(name, students)
    if not found:
        near = nearest(name, [student.label for student in students])
        advice = f"Did you mean '{near}'?" if near else "If they have joined since, pass a new --gradebook."
        raise UserError(f"No student matches '{name}' in the download or the gradebook. {advice}")
    if len(found) > 1 and found != _members(name, students):
        raise UserError(f"'{name}' could be {' or '.join(student.label for student in found[:5])}.")
    return found


def students_called(name: str, students: Sequence[Student]) -> list[Student]:
    directory = Directory(students)
    found = directory.group(name) or directory.find(name) or _members(name, students)
    return found or directory.by_name(family_first(name))


def _members(group: str, students: Sequence[Student]) -> list[Student]:
    """A group that has handed in nothing is known only from the groups file."""
    in_file = [each for each in students if group.casefold() in map(str.casefold, each.member_of)]
    return Directory(students).group(group) or in_file


@dataclass
class Additions:
    """A class's added work: what the folder has kept, and what this run was given."""

    store: Store
    kept: dict[str, dict[str, AddedWork]]
    """By a student's key, and by exercise."""
    withdrawn: dict[str, list[str]] = field(default_factory=dict)
    """By key, the exercises whose added work this run withdraws."""
    _sources: dict[tuple[str, str], Path] = field(default_factory=dict)
    """By key and exercise, where this run's additions are until they have been copied."""
    _copies: dict[str, dict[str, bytes]] = field(default_factory=dict)

    def withdraw(self, student: Student) -> None:
        self.withdrawn.setdefault(student.key, list(self.kept.pop(student.key, {})))

    def add(
        self, addition: Addition, works: Sequence[Work], planner: Planner, exercises: Sequence[str]
    ) -> None:
        """Raises UserError unless the work can be read, and holds one of the exercises."""
        name, path = addition
        keys = {student.key for student in named(name, [work.student for work in works])}
        source = Path(os.path.realpath(path))
        copier = _Copier("It")
        try:
            add_files_at(source, copier)
            held = list(planner.attempts_at(source))
        except SubmissionError as error:
            raise UserError(f"{path} was not added. {error}") from None
        wanted = [exercise for exercise in held if exercise in exercises]
        if not wanted:
            graded = listed(list(exercises))
            raise UserError(
                f"{path} was not added. It holds {listed(held)}, and the class is graded on {graded}."
            )
        contents = [digest(file, data) for file, data in copier.copies.items()]
        copy = f"{self.store.state.name}/added/{digest(*contents)}"
        self._copies[copy] = copier.copies
        own_digest = digest_at(source)
        theirs = [work for work in works if work.student.key in keys]
        for work, exercise in product(theirs, wanted):
            key = work.student.key
            if self._sources.setdefault((key, exercise), source) != source:
                raise UserError(f"--add gives {work.student.label} two pieces of work for {exercise}.")
            seen = [own_digest, *work.digests(exercise)]
            self.kept.setdefault(key, {})[exercise] = AddedWork(as_shown(source.name), copy, seen)

    def copy_in(self) -> None:
        for copy, files in self._copies.items():
            for name, data in files.items():
                self.store.write(place_in(Path(copy), name).as_posix(), data)

    def forget_withdrawn_results(self) -> None:
        """They must not stand in, as an earlier result does, for an upload that cannot be read."""
        for key, exercises in self.withdrawn.items():
            record = self.store.load(key)
            if record:
                results = tuple(each for each in record.exercises if each.name not in exercises)
                self.store.save(key, structs.replace(record, exercises=results))

    def applied_to(self, work: Work, planner: Planner, exercises: Sequence[str]) -> Work:
        key = work.student.key
        paths = {}
        for name, added in self.kept.get(key, {}).items():
            if name in exercises:
                paths[name] = self._sources.get((key, name)) or self.store.folder / added.copy
        try:
            return planner.with_added(work, paths) if paths else work
        except SubmissionError as error:
            raise UserError(
                f"The work that was added for {work.student.label} cannot be used. {error} "
                "Pass it to --add again, or withdraw it with --no-add."
            ) from None

    def on_work(self, on_platform: Work, work: Work, students: Sequence[Student]) -> Iterator[Notice]:
        student = work.student
        for exercise in work.added:
            added = self.kept[student.key][exercise]
            replaces = bool(on_platform.problem) or exercise in on_platform.fingerprints
            if replaces and set(on_platform.digests(exercise)).isdisjoint(added.seen):
                reason = (
                    f"{added.name}, which you added, is graded, but the platform has other work since. To "
                    "keep yours, pass it to --add again. To grade the platform's, withdraw it with --no-add."
                )
                yield Notice(Topic.OTHER_WORK, student.label, reason)
                continue
            reason = f"{added.name} is graded for {exercise}"
            reason += ", in place of what the platform has." if replaces else "."
            group = [each for each in students if each.group == student.group]
            if student.group and any(each.key not in self.kept for each in group):
                reason += f" To add it for all of their group, name {student.group}."
            yield Notice(Topic.ADDED, student.label, reason)


def on_stranger(student: Student, listed_students: Sequence[Student]) -> Notice:
    near = nearest(student.label, [each.label for each in listed_students])
    meant = f"'{near}'" if near else "someone else"
    reason = f"They are not in the download or a gradebook. If you meant {meant}, withdraw it with --no-add."
    return Notice(Topic.ADDED, student.label, reason)


def on_added_times(
    works: Sequence[Work],
    schemes: Mapping[str, Scheme],
    assigned: Assigned,
    standing: Collection[tuple[str, str]],
) -> Iterator[Notice]:
    """`standing` has the released marks, by key and exercise."""
    for work in works:
        for exercise in work.added:
            key = (work.student.key, exercise)
            if not schemes[exercise].late or any(row.submitted for row in assigned.get(key, [])):
                continue
            reason = "Their added work counts as on time. If it was late, fill in `submitted`."
            if key in standing:
                reason += " That applies to their released mark, unless you pass --regrade with it."
            yield Notice(Topic.ASSUMED_LATE, work.student.label, reason)
