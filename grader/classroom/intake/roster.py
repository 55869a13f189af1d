"""Who is in a class, and how to tell them apart."""

import contextlib
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from difflib import SequenceMatcher
from pathlib import Path
from typing import Literal, NamedTuple

from grader.classroom.intake.download import Download, Place
from grader.classroom.notices import Notice
from grader.errors import SubmissionError
from grader.files import digest
from grader.submission.read import Collector, Submission

_PLAIN = re.compile(r"(?!(?:con|prn|aux|nul|com\d|lpt\d)$)[a-z0-9][a-z0-9_-]{0,59}")

TimeColumn = Literal["submitted", "extension"]
"""One of the two times that lateness rests on, by its column in the adjustments."""


class Part(NamedTuple):
    place: Place
    name: str = ""
    """What the student called this file. A folder has no name: its contents are the submission."""
    attachment: str = ""
    """Canvas's id for it."""

    @property
    def identity(self) -> str | Place:
        """Canvas may put one attachment in the download under the name of each member of a group."""
        return self.attachment or self.place


@dataclass(frozen=True, slots=True)
class Student:
    name: str
    parts: tuple[Part, ...]
    id: str = ""
    """The platform's."""
    email: str = ""
    origin: str = ""
    """What sets them apart where they have no id: a file's name, or a submission's number."""
    late: bool = False
    """The platform says so, without saying when."""
    submitted: datetime | None = None
    label: str = ""
    """The name, and more if another student shares it."""
    filed_as: str = ""
    """The name in the download, where the gradebook gave another."""
    aliases: tuple[str, ...] = ()
    """Further ids: a student number, a login, an email address."""
    group: str = ""
    """The group whose work this is."""
    extension: datetime | None = None
    """The deadline that the platform granted."""
    doubt: str = ""
    """Why it is not plain which work is theirs. They get no mark."""
    time_doubt: str = ""
    """Why it is not plain whether the work was late. They get no mark where that matters."""
    absent: bool = False
    """They are in the class, but not in the download."""
    unread_times: tuple[TimeColumn, ...] = ()
    """The times that `time_doubt` is about. It is settled once the instructor has typed each."""
    member_of: tuple[str, ...] = ()
    """Their groups in the groups file, whether or not their work is a group's."""
    added: tuple[tuple[str, Path], ...] = ()
    """Exercises, each with a file or folder of theirs that did not come through the platform."""
    stored_key: str = ""
    """The key that the class folder has for them, where only that folder knows of them."""

    @property
    def key(self) -> str:
        """A file name that is safe on every system, and does not depend on who else is in the class."""
        if self.stored_key:
            return self.stored_key
        name = self.filed_as or self.name
        identity = (name, self.id, "" if self.id else self.email, self.origin)
        if not any(identity[1:]) and _PLAIN.fullmatch(name):
            return name
        slug = "-".join(re.findall(r"[a-z0-9]+", unaccented(name)))[:40].strip("-")
        if not _PLAIN.fullmatch(slug):
            slug = "student"
        return f"{slug}.{digest(*identity)[:10]}"

    def add_files(self, download: Download, collector: Collector) -> None:
        for part in self.parts:
            if part.name:
                download.add_file(collector, part.place, part.name)
            else:
                download.add_folder(collector, part.place)

    def read(self, download: Download) -> Submission:
        """Raises SubmissionError, in words that are fit for the student's own page."""
        collector = Collector("The submission")
        try:
            self.add_files(download, collector)
        except OSError as error:
            raise SubmissionError(f"The submission cannot be read: {error.strerror or error}.") from None
        return collector.submission("The submission")


@dataclass(frozen=True)
class Roster:
    layout: str
    students: list[Student]
    notices: list[Notice]


def labelled(students: Iterable[Student]) -> list[Student]:
    """The students in order of name, each with a label that no other has."""
    students = sorted(students, key=lambda student: (_in_order(student.name), student.id, student.key))
    namesakes = Counter(as_shown(student.name) for student in students)
    labels = []
    for student in students:
        label = student.name
        extra = student.id or student.email or student.origin
        if extra and namesakes[as_shown(student.name)] > 1:
            label += f" ({extra})"
        labels.append(as_shown(label))
    uses = Counter(labels)
    return [
        replace(student, label=label if uses[label] == 1 else f"{label} ({student.key})")
        for student, label in zip(students, labels, strict=True)
    ]


def sharing_files(students: Iterable[Student]) -> list[list[Student]]:
    """For each file or folder that is the work of several students, those students."""
    owners: dict[str | Place, list[Student]] = defaultdict(list)
    for student in students:
        for file in dict.fromkeys(part.identity for part in student.parts):
            owners[file].append(student)
    return [each for each in owners.values() if len(each) > 1]


class Directory:
    """Finds students by what a person, or another platform, calls them."""

    def __init__(self, students: Sequence[Student], aliases: Mapping[str, Sequence[str]] = {}) -> None:
        """`aliases` has further ids and email addresses, by a student's key."""
        self._index: dict[tuple[str, str], list[Student]] = defaultdict(list)
        for student in students:
            ids = (student.id, student.email, *student.aliases, *aliases.get(student.key, ()))
            keys = {("label", student.label), ("label", student.key)}
            keys |= {("id", identifier(each)) for each in ids if each}
            keys |= {("name", form) for form in name_forms(student.name)}
            if group := squeezed(student.group):
                keys.add(("group", group))
            if old := student.filed_as:  # As marks.csv had them before a gradebook was given.
                keys |= {("name", form) for form in name_forms(old)}
                keys |= {("label", f"{as_shown(old)} ({student.id or student.email or student.origin})")}
            for key in keys:
                self._index[key].append(student)

    def by_id(self, text: str) -> list[Student]:
        return self._index.get(("id", identifier(text)), [])

    def by_name(self, text: str) -> list[Student]:
        """Case, accents, punctuation and the order of the words do not matter."""
        found = (student for form in name_forms(text) for student in self._index.get(("name", form), []))
        return list(dict.fromkeys(found))

    def group(self, text: str) -> list[Student]:
        """The members of the group of that name, unless the text is a student's label or id."""
        members = self._index.get(("group", squeezed(text)), [])
        is_a_label = bool(self._index.get(("label", text)))
        is_an_outsiders_id = any(student not in members for student in self.by_id(text))
        groups = {member.group for member in members}
        if is_a_label or is_an_outsiders_id or len(groups) > 1:
            return []
        return members

    def find(self, text: str) -> list[Student]:
        # marks.csv puts an apostrophe before a name that a spreadsheet would take for a formula.
        for label in (text, as_shown(text), text.removeprefix("'")):
            if found := self._index.get(("label", label)):
                return found
        return self.by_id(text) or self.by_name(text)


def are_alike(one: str, other: str) -> bool:
    """Whether two names could be one person's. A file name may have lost letters, or a middle name."""
    first, second = (re.findall(r"[^\W_]+", unaccented(name)) for name in (one, other))
    within = set(first) <= set(second) or set(second) <= set(first)
    return within or SequenceMatcher(None, "".join(first), "".join(second)).ratio() >= 0.85


def family_first(name: str) -> str:
    """As Canvas runs it together in a file's name."""
    return "".join(reversed(name.rsplit(" ", 1)))


def squeezed(name: str) -> str:
    """Only the letters and digits, which is all that a file's name is sure to keep."""
    return "".join(re.findall(r"[^\W_]+", unaccented(name)))


def as_shown(name: str) -> str:
    """Accents composed, as a Mac's file names do not have them, and bytes that are not text spelled out."""
    return unicodedata.normalize("NFC", name).encode(errors="backslashreplace").decode()


def unaccented(text: str) -> str:
    with contextlib.suppress(UnicodeError):  # Under an ASCII locale, a folder's name comes as its bytes.
        text = text.encode(errors="surrogateescape").decode()
    return "".join(c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))


def _in_order(name: str) -> str:
    """Group 2 comes before group 10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), unaccented(name))


def identifier(text: str) -> str:
    """A spreadsheet drops a number's leading zeros, and may add `.0`."""
    number = re.fullmatch(r"0*(\d+)(?:[.,]0+)?", text.strip())
    return number[1] if number else text.strip().casefold()


def name_forms(name: str) -> list[str]:
    if name.isdigit():  # A folder named after a student's number.
        return [identifier(name)]
    words = re.findall(r"[^\W_]+", re.sub(r"['’]", "", unaccented(name)))
    # Canvas runs the family name and the given names together.
    forms = ["".join(words), " ".join(sorted(words))]
    return [form for form in dict.fromkeys(forms) if form]
