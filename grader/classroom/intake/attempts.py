"""Blackboard's and Brightspace's downloads, which hold every attempt. The latest counts."""

import contextlib
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from grader.classroom.intake.cells import parse_time
from grader.classroom.intake.download import ZIP_ERRORS
from grader.classroom.intake.roster import Part, Student
from grader.classroom.intake.same_work import first_with_same_work
from grader.classroom.intake.students_folder import StudentsFolder
from grader.classroom.notices import Notice, Topic
from grader.files import decode_text

BLACKBOARD = re.compile(
    r"(?P<owner>.+?_.+?)_[^\W\d_]+_(?P<when>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)", re.S
)
BRIGHTSPACE = re.compile(
    r"(?P<owner>\d+)-\d+ - (?P<name>.+?) - (?P<when>(?P<date>(?:(?! - ).)*?\d{4}(?:(?! - ).)*?)"
    r" (?P<hour>\d\d?)[:_.h]?(?P<minute>\d\d)(?P<half> ?[^\W\d_]\.? ?[^\W\d_]\.?)?)(?: ?- (?P<file>.+))?",
    re.S,
)
_STUDENT_NUMBER = re.compile(r"\(?\b([A-Za-z]{0,3}\d{4,}[A-Za-z]?)\b\)?")
_RECEIPT_BYTES = 100_000

Attempts = dict[str, list[re.Match[str]]]
"""One student's files, by the time in their names."""


class _Dated(NamedTuple):
    """One attempt."""

    when: str
    """As its files' names have it."""
    parts: tuple[Part, ...]
    time: datetime | None
    doubt: str
    """Why there is no time."""


def blackboard(folder: StudentsFolder) -> Iterator[Student]:
    owners = _by_owner(folder, BLACKBOARD, "Blackboard's form, ASSIGNMENT_USERNAME_attempt_TIME_FILE")
    people: dict[str, tuple[str, str]] = {}
    for owner, attempts in owners.items():
        receipt = _receipt(folder, attempts[max(attempts)])
        if person := _person(owner, receipt):
            people[owner] = person
    # An assignment's title and a username may both hold `_`. The title is what all the names begin with.
    titles = [owner.removesuffix(user) for owner, (_, user) in people.items()] or list(owners)
    title = os.path.commonprefix(titles).rpartition("_")[0]
    for owner, attempts in owners.items():
        if owner in people:
            name, user = people[owner]
        else:
            name = user = owner.removeprefix(f"{title}_")
        own = [_blackboard_attempt(folder, when, attempts[when]) for when in sorted(attempts)]
        yield _with_latest(Student(name, (), user), own, folder)


def _blackboard_attempt(folder: StudentsFolder, when: str, files: list[re.Match[str]]) -> _Dated:
    parts = _blackboard_parts(folder, files, _receipt(folder, files))
    time, doubt = _time("{}-{}-{} {}:{}:{}".format(*when.split("-")))
    return _Dated(when, parts, time, doubt)


def _blackboard_parts(folder: StudentsFolder, files: list[re.Match[str]], receipt: str) -> tuple[Part, ...]:
    """One attempt's files, under the names that the receipt says the student gave them."""
    originals = re.findall(r"Original filename: (.+)\n\s*Filename: (.+)", receipt)
    called = {stored.strip(): re.split(r"[/\\]", own.strip())[-1] for own, stored in originals}
    parts = []
    for match in files:
        if not match["file"]:  # The receipt itself.
            continue
        stored = match.string
        is_folder = folder.names[stored]
        name = _plain(called.get(stored, "")) or match["file"]
        parts.append(folder.part(stored, "" if is_folder else name))
    return tuple(parts)


def brightspace(folder: StudentsFolder) -> Iterator[Student]:
    folder.names.pop("index.html", None)  # Brightspace's own list of the files.
    owners = _by_owner(folder, BRIGHTSPACE, "Brightspace's form, USERID-N - NAME - TIME")
    for user, attempts in owners.items():
        own = [_brightspace_attempt(folder, when, files) for when, files in attempts.items()]
        own.sort(key=lambda attempt: attempt.time or datetime.max)
        called = attempts[own[-1].when][0]["name"]
        numbers = _STUDENT_NUMBER.findall(called)
        name = _STUDENT_NUMBER.sub("", called).strip(" -_,") or called
        yield _with_latest(Student(name, (), user, aliases=tuple(numbers)), own, folder)


def _brightspace_attempt(folder: StudentsFolder, when: str, files: list[re.Match[str]]) -> _Dated:
    parts = tuple(folder.part(m.string, "" if folder.names[m.string] else m["file"]) for m in files)
    match = files[0]
    time, doubt = _time(f"{match['date']} {match['hour']}:{match['minute']}{match['half'] or ''}")
    return _Dated(when, parts, time, doubt)


def _with_latest(student: Student, attempts: Sequence[_Dated], folder: StudentsFolder) -> Student:
    """The work of the last attempt, with the time at which that work first came in."""
    *earlier, latest = attempts
    student = replace(student, parts=latest.parts)
    if latest.doubt:
        doubt = f"Their latest attempt is not known. {latest.doubt}" if earlier else ""
        return replace(student, doubt=doubt, time_doubt=latest.doubt, unread_times=("submitted",))
    dated = [attempt for attempt in attempts if attempt.time]
    first = dated[first_with_same_work(folder.download, [attempt.parts for attempt in dated])]
    if earlier:
        others = "; ".join(attempt.when for attempt in earlier)
        reason = f"The attempt of {latest.when} was graded, and not the earlier: {others}."
        if first is not latest:
            reason += f" It is the same work as that of {first.when}, so it counts from then."
        folder.notices.append(Notice(Topic.PASSED_OVER, student.name, reason))
    return replace(student, submitted=first.time)


def _by_owner(folder: StudentsFolder, pattern: re.Pattern[str], form: str) -> Mapping[str, Attempts]:
    owners: dict[str, Attempts] = defaultdict(lambda: defaultdict(list))
    for name, is_folder in folder.names.items():
        match = pattern.fullmatch(name)
        # Blackboard's receipt is the one file whose name ends at the time.
        if match and (is_folder or match["file"] or pattern is BLACKBOARD):
            owners[match["owner"]][match["when"]].append(match)
        else:
            folder.unplaced(name, f"Its name is not of {form}.")
    return owners


def _time(text: str) -> tuple[datetime | None, str]:
    try:
        return parse_time(text), ""
    except ValueError as error:
        return None, f"In the download, '{text[:60]}' {error}."


def _receipt(folder: StudentsFolder, files: list[re.Match[str]]) -> str:
    for match in files:
        if not match["file"]:
            place = (*folder.place, match.string)
            with contextlib.suppress(OSError, IndexError, *ZIP_ERRORS), folder.download.open(place) as file:
                return decode_text(file.read(_RECEIPT_BYTES))
    return ""


def _person(owner: str, receipt: str) -> tuple[str, str] | None:
    """The name and the username, from a first line such as `Name: Ada Lovelace (al42)`."""
    first_line = receipt.strip().partition("\n")[0]
    match = re.fullmatch(r"[^:]+:(.*)\(([^()]+)\)", first_line[:500].strip())
    if not match:
        return None
    name, user = match.groups()
    if not owner.endswith(f"_{user}"):
        return None
    return name.strip() or user, user


def _plain(name: str) -> str:
    return name if name.strip(".") else ""
