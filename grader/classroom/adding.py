"""Work that did not come through the platform, such as by email: `--add` and `--no-add`."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.intake.roster import Directory, Student, as_shown
from grader.classroom.jobs.plan import Planner, Work, add_files_at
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
    directory = Directory(students)
    names = dict.fromkeys(name.strip() for name, _ in additions)
    strangers = [name for name in names if name and not _called(name, directory, students)]
    return [Student(name, (), absent=True) for name in strangers]


def on_stranger(student: Student, listed_students: Sequence[Student]) -> Notice:
    near = nearest(student.label, [each.label for each in listed_students])
    meant = f"'{near}'" if near else "someone else"
    reason = f"They are not in the download or a gradebook. If you meant {meant}, withdraw it with --no-add."
    return Notice(Topic.ADDED, student.label, reason)


def owners(name: str, students: Sequence[Student]) -> list[Student]:
    """One student, or the members of one group."""
    directory = Directory(students)
    found = _called(name, directory, students)
    if not found:
        near = nearest(name, [student.label for student in students])
        advice = f"Did you mean '{near}'?" if near else "If they have joined since, pass a new --gradebook."
        raise UserError(f"No student matches '{name}' in the download or the gradebook. {advice}")
    if len(found) > 1 and found == directory.find(name):
        raise UserError(f"'{name}' could be {' or '.join(student.label for student in found[:5])}.")
    return found


def _called(name: str, directory: Directory, students: Sequence[Student]) -> list[Student]:
    """As in the adjustments. A group that has handed in nothing is known only from the groups file."""
    family_first = "".join(reversed(name.rsplit(" ", 1)))
    members = [each for each in students if name.casefold() in map(str.casefold, each.member_of)]
    return directory.group(name) or directory.find(name) or members or directory.by_name(family_first)


@dataclass
class Additions:
    """A class's added work: what the folder has kept, and what this run was given."""

    store: Store
    kept: dict[str, AddedWork]
    """By a student's key."""
    _sources: dict[str, Path] = field(default_factory=dict)
    """By key, where this run's additions are until they have been copied."""
    _copies: dict[str, dict[str, bytes]] = field(default_factory=dict)

    def withdraw(self, name: str, students: Sequence[Student]) -> None:
        """It is no error if there is none, so that a run which was cut short can be repeated."""
        for student in _called(name, Directory(students), students) or owners(name, students):
            self.kept.pop(student.key, None)

    def add(
        self, addition: Addition, works: Sequence[Work], planner: Planner, exercises: Sequence[str]
    ) -> None:
        """Raises UserError unless the work can be read, and holds one of the exercises."""
        name, path = addition
        keys = {student.key for student in owners(name, [work.student for work in works])}
        if keys & self._sources.keys():
            raise UserError(f"--add names {name} twice. Put all their files in one folder, and add that.")
        source = Path(os.path.realpath(path))
        copier = _Copier("It")
        try:
            add_files_at(source, copier)
            own = [(work, planner.with_added(work, source)) for work in works if work.student.key in keys]
        except SubmissionError as error:
            raise UserError(f"{path} was not added. {error}") from None
        contents = [digest(name, data) for name, data in copier.copies.items()]
        copy = f"{self.store.state.name}/added/{digest(*contents)}"
        for on_platform, work in own:
            if work.added.keys().isdisjoint(exercises):
                holds = listed(list(work.added))
                wanted = listed(list(exercises))
                raise UserError(
                    f"{path} was not added. It holds {holds}, and the class is graded on {wanted}."
                )
            seen = [*work.added.values()]
            for exercise in work.added:
                seen += on_platform.digests(exercise)
            self.kept[work.student.key] = AddedWork(as_shown(source.name), copy, list(dict.fromkeys(seen)))
            self._sources[work.student.key] = source
        self._copies[copy] = copier.copies

    def copy_in(self) -> None:
        for copy, files in self._copies.items():
            for name, data in files.items():
                self.store.write(place_in(Path(copy), name).as_posix(), data)

    def applied_to(self, work: Work, planner: Planner) -> Work:
        key = work.student.key
        if key not in self.kept:
            return work
        path = self._sources.get(key) or self.store.folder / self.kept[key].copy
        try:
            return planner.with_added(work, path)
        except SubmissionError as error:
            raise UserError(
                f"The work that was added for {work.student.label}, in {path}, cannot be used. {error} "
                "Pass it to --add again, or withdraw it with --no-add."
            ) from None

    def on_work(self, on_platform: Work, work: Work) -> Iterator[Notice]:
        added = self.kept[work.student.key]
        student = work.student
        replaced = [name for name in work.added if on_platform.problem or name in on_platform.fingerprints]
        has_upload = not on_platform.student.absent
        if has_upload and any(set(on_platform.digests(name)).isdisjoint(added.seen) for name in replaced):
            reason = (
                f"{added.name}, which you added, is graded, but the platform has other work since. To keep "
                "yours, pass it to --add again. To grade the platform's, pass --no-add with their name."
            )
            yield Notice(Topic.OTHER_WORK, student.label, reason)
            return
        reason = f"{added.name} is graded for {listed(list(work.added))}"
        reason += ", in place of what the platform has." if has_upload and replaced else "."
        if student.group:
            reason += f" To add it for all of their group, name {student.group}."
        yield Notice(Topic.ADDED, student.label, reason)


def on_added_times(
    works: Sequence[Work], schemes: Mapping[str, Scheme], assigned: Assigned
) -> Iterator[Notice]:
    for work in works:
        for exercise in work.added:
            rows = assigned.get((work.student.key, exercise), [])
            if schemes[exercise].late and not any(row.submitted for row in rows):
                reason = "Their added work counts as on time. If it was late, fill in `submitted`."
                yield Notice(Topic.ASSUMED_LATE, work.student.label, reason)
