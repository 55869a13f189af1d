"""Blackboard's and Brightspace's downloads, which hold every attempt. The latest counts."""

import contextlib
import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import datetime

from grader.classroom.intake.cells import parse_time
from grader.classroom.intake.download import ZIP_ERRORS
from grader.classroom.intake.roster import Part, Student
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


def blackboard(folder: StudentsFolder) -> Iterator[Student]:
    owners = _by_owner(folder, BLACKBOARD, "Blackboard's form, ASSIGNMENT_USERNAME_attempt_TIME_FILE")
    latest = {owner: max(attempts) for owner, attempts in owners.items()}
    receipts = {owner: _receipt(folder, owners[owner][when]) for owner, when in latest.items()}
    people: dict[str, tuple[str, str]] = {}
    for owner, receipt in receipts.items():
        if person := _person(owner, receipt):
            people[owner] = person
    # An assignment's title and a username may both hold `_`. The title is what all the names begin with.
    titles = [owner.removesuffix(user) for owner, (_, user) in people.items()] or list(owners)
    title = os.path.commonprefix(titles).rpartition("_")[0]
    for owner, when in latest.items():
        if owner in people:
            name, user = people[owner]
        else:
            name = user = owner.removeprefix(f"{title}_")
        parts = _blackboard_parts(folder, owners[owner][when], receipts[owner])
        submitted, doubt = _time("{}-{}-{} {}:{}:{}".format(*when.split("-")))
        _list_earlier(folder, name, owners[owner], when)
        yield Student(name, parts, user, submitted=submitted, time_doubt=doubt)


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
        times = {when: _brightspace_time(files[0]) for when, files in attempts.items()}
        when = max(times, key=lambda each: times[each][0] or datetime.max)
        submitted, doubt = times[when]
        files = attempts[when]
        numbers = _STUDENT_NUMBER.findall(files[0]["name"])
        name = _STUDENT_NUMBER.sub("", files[0]["name"]).strip(" -_,") or files[0]["name"]
        parts = tuple(folder.part(m.string, "" if folder.names[m.string] else m["file"]) for m in files)
        unordered = f"Their latest attempt is not known. {doubt}" if doubt and len(attempts) > 1 else ""
        if not unordered:
            _list_earlier(folder, name, attempts, when)
        yield Student(
            name, parts, user, submitted=submitted, aliases=tuple(numbers), doubt=unordered, time_doubt=doubt
        )


def _brightspace_time(match: re.Match[str]) -> tuple[datetime | None, str]:
    return _time(f"{match['date']} {match['hour']}:{match['minute']}{match['half'] or ''}")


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


def _list_earlier(folder: StudentsFolder, name: str, attempts: Attempts, latest: str) -> None:
    if earlier := [when for when in attempts if when != latest]:
        reason = f"The attempt of {latest} was graded, and not the earlier: {'; '.join(earlier)}."
        folder.notices.append(Notice(Topic.PASSED_OVER, name, reason))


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
