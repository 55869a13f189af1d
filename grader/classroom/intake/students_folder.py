"""The folder of a download that has the students in it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from grader.classroom.intake.download import Download, Place
from grader.classroom.intake.roster import Part
from grader.classroom.notices import Notice, Topic
from grader.submission.formats import ARCHIVE_SUFFIX
from grader.submission.read import is_clutter

# Moodle's default group has no id.
MOODLE = re.compile(r"(?P<name>.*?)(?:_(?P<id>[0-9]+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?", re.S)
EXTENSION = re.compile(rf"(?:(?:\.py)?{ARCHIVE_SUFFIX}|\.py(?:\.txt)?|\.ipynb)$", re.I)
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")


@dataclass
class StudentsFolder:
    download: Download
    place: Place
    exercises: Sequence[str]
    users: Mapping[str, Sequence[str]]
    """By Canvas's user id, what their files may be named after: themselves, or their group."""
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        found = self.download.children(self.place).items()
        self.names = {name: is_folder for name, is_folder in found if not _is_litter(name)}

    def inside(self, name: str) -> "StudentsFolder":
        return replace(self, place=(*self.place, name), notices=[])

    def part(self, name: str, called: str = "") -> Part:
        return Part((*self.place, name), called)

    def unplaced(self, name: str, reason: str) -> None:
        path = "/".join((*self.place, name))
        if self.names.get(name):
            path += "/"
        self.notices.append(Notice(Topic.UNPLACED, path, reason))

    def candidates(self) -> list[str]:
        """What could be one student's work."""
        return [name for name, is_folder in self.names.items() if is_folder or EXTENSION.search(name)]

    def is_a_class(self) -> bool:
        """Rather than one student's folder."""
        own = {f"{exercise}.{form}" for exercise in self.exercises for form in ("py", "ipynb")}
        return len(self.candidates()) > 1 and own.isdisjoint(name.lower() for name in self.names)


def _is_litter(name: str) -> bool:
    a_students = not name.startswith("._") and MOODLE.fullmatch(name)
    return (is_clutter(name) and not a_students) or name.lower() in _SYSTEM_FILES
