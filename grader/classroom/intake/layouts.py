"""Which platform a download came from, and whose each file in it is."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime

from grader.classroom.intake.download import Download, Place
from grader.classroom.intake.export_metadata import METADATA, read_metadata
from grader.classroom.intake.roster import Part, Roster, Student, labelled
from grader.classroom.notices import Notice, Topic
from grader.submission.read import is_clutter, is_source

# A name may hold `_`, and a file may start with digits, so the first pair of numbers is taken for the ids.
_ATTACHMENT = r"(?:(?P<attachment>[0-9]{1,30})_(?P<file>.+)|(?P<entry>(?:text|link)\.html))"
_CANVAS = (
    re.compile(rf"(?P<late>LATE_)?(?P<name>anon)_(?P<id>(?!LATE_)[0-9]+|\w{{5}}(?<!_))_{_ATTACHMENT}", re.S),
    re.compile(rf"(?P<name>.*?)_(?P<late>LATE_)?(?P<id>[0-9]+)_{_ATTACHMENT}", re.S),
)
_REUSED = re.compile(r"(?<=.)-(?:[0-9]{1,2}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.\w+$)", re.I)
_MOODLE = re.compile(r"(?P<name>.*?)_(?P<id>[0-9]+)_assignsubmission_[a-z]+(?:_(?P<file>.*))?", re.S)
_EXTENSION = re.compile(r"\.(?:py(?:\.txt)?|zip)$", re.I)
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
_MOST_WRAPPERS = 5


@dataclass
class _Level:
    """The folder of a download that has the students in it."""

    download: Download
    place: Place
    exercises: Sequence[str]
    notices: list[Notice] = field(default_factory=list)

    def __post_init__(self) -> None:
        found = self.download.children(self.place).items()
        self.names = {name: is_folder for name, is_folder in found if not _is_litter(name)}

    def inside(self, name: str) -> "_Level":
        return _Level(self.download, (*self.place, name), self.exercises)

    def part(self, name: str, called: str = "") -> Part:
        return Part((*self.place, name), called)

    def unplaced(self, name: str, reason: str) -> None:
        path = "/".join((*self.place, name)) + "/" * self.names.get(name, False)
        self.notices.append(Notice(Topic.UNPLACED, path, reason))

    def candidates(self) -> list[str]:
        """What could be one student's work."""
        return [name for name, is_folder in self.names.items() if is_folder or _EXTENSION.search(name)]

    def platform(self) -> str | None:
        if self.names.get(METADATA) is False:
            return "gradescope"
        if any(map(_MOODLE.fullmatch, self.names)):
            return "moodle"
        files = (name for name, is_folder in self.names.items() if not is_folder)
        canvas = {match.string: match for match in map(_canvas_name, files) if match}
        # Two names with one id, as in ada_2027_1_sat.py and bob_2027_2_sat.py, did not come from Canvas.
        people = {(match["id"], match["name"]) for match in canvas.values()}
        plausible = 2 * len({user for user, _ in people}) > len(people)
        return "canvas" if plausible and len(canvas) >= len(set(self.candidates()) - canvas.keys()) else None

    def is_a_class(self) -> bool:
        """Rather than one student's folder."""
        own = {f"{exercise}.py" for exercise in self.exercises}
        return len(self.candidates()) > 1 and own.isdisjoint(name.lower() for name in self.names)


def read_roster(download: Download, exercises: Sequence[str], layout: str | None = None) -> Roster:
    level = _unwrapped(_Level(download, (), exercises))
    layout = layout or level.platform() or "folders"
    students = labelled(LAYOUTS[layout](level))
    refused = [Notice(Topic.UNPLACED, name, "Its name leads outside the zip.") for name in download.refused]
    return Roster(layout, students, level.notices + refused)


def _unwrapped(top: _Level) -> _Level:
    """Zipping or unpacking a class often wraps it in a folder or two."""
    level, passed = top, []
    for _ in range(_MOST_WRAPPERS):
        candidates = level.candidates()
        if level.platform() or len(candidates) != 1 or not level.names[candidates[0]]:
            break
        passed += [(level, name) for name in level.names if name != candidates[0]]
        level = level.inside(candidates[0])
    if level is top or not (level.platform() or level.is_a_class()):
        return top
    for outer, name in passed:
        level.notices.append(
            Notice(Topic.UNPLACED, "/".join((*outer.place, name)), "It is outside the class's folder.")
        )
    return level


def _is_litter(name: str) -> bool:
    a_students = not name.startswith("._") and _MOODLE.fullmatch(name)
    return (is_clutter(name) and not a_students) or name.lower() in _SYSTEM_FILES


def _canvas_name(name: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(name) for pattern in _CANVAS)), None)


def _canvas(level: _Level) -> Iterator[Student]:
    uploads: dict[tuple[str, str], list[re.Match[str]]] = defaultdict(list)
    for name, is_folder in level.names.items():
        if not is_folder and (match := _canvas_name(name)):
            uploads[match["id"], match["name"]].append(match)
        else:
            level.unplaced(name, "Its name is not of Canvas's form, NAME_USERID_ATTACHMENTID_FILE.")
    for (user, name), matches in uploads.items():
        newest: dict[str, re.Match[str]] = {}
        for match in sorted(matches, key=lambda match: -int(match["attachment"] or 0)):
            # Canvas renames helpers.py too when it is uploaded again, which would break its import.
            called = _REUSED.sub("", match["file"] or match["entry"])
            if called in newest and called.lower().removesuffix(".py") not in level.exercises:
                called = match["file"] or called  # Perhaps the student's own part-1.py and part-2.py.
            if newest.setdefault(called, match) is not match:
                level.unplaced(match.string, f"A later upload was graded instead: {newest[called].string}.")
        parts = tuple(level.part(match.string, called) for called, match in sorted(newest.items()))
        late = any(match["late"] for match in newest.values())
        yield Student(name or user, parts, user, late=late)


def _moodle(level: _Level) -> Iterator[Student]:
    names: dict[str, str] = {}
    parts: dict[str, list[Part]] = defaultdict(list)
    for name, is_folder in level.names.items():
        if (match := _MOODLE.fullmatch(name)) and (is_folder or match["file"]):
            names[match["id"]] = match["name"] or match["id"]
            parts[match["id"]].append(level.part(name, "" if is_folder else match["file"]))
        else:
            level.unplaced(name, "Its name is not of Moodle's form, NAME_ID_assignsubmission_file.")
    return (Student(name, tuple(parts[each]), each) for each, name in names.items())


def _gradescope(level: _Level) -> Iterator[Student]:
    listed = read_metadata(level.download, (*level.place, METADATA)) if METADATA in level.names else {}
    folders = {name for name, is_folder in level.names.items() if is_folder}
    folders = {name for name in folders if name in listed or re.fullmatch(r"submission_\d+", name)}
    for name in level.names:
        if name not in folders and name != METADATA:
            level.unplaced(name, "It is not a folder of Gradescope's form, submission_ID.")
    students: dict[str, tuple[str, Student]] = {}
    times = {name: entry.created for name, entry in listed.items() if entry.created}
    oldest = datetime.min.replace(tzinfo=UTC)
    for name in sorted(
        folders | listed.keys(), key=lambda name: (times.get(name, oldest), name), reverse=True
    ):
        parts = (level.part(name),) if name in folders else ()
        people = listed[name].submitters if name in listed else []
        if not people:
            reason = f"{METADATA} names nobody for it, so it is marked under this name."
            level.notices.append(Notice(Topic.NAMELESS, name, reason))
        for person in people or [("", "", "")]:
            called, number, email = person
            origin = "" if number or email else name
            student = Student(
                called or email or name, parts, number, email, origin, submitted=times.get(name)
            )
            if (later := students.setdefault(student.key, (name, student))[0]) != name:
                level.unplaced(name, f"For {student.name}, the later {later} was graded instead.")
    return (student for _, student in students.values())


def _folders(level: _Level) -> Iterator[Student]:
    """A folder, zip or Python file for each student, or a file such as `ada_NAME.py` for each exercise."""
    suffix = re.compile(rf"(.+?)[ _.-]+({'|'.join(map(re.escape, level.exercises))})", re.I | re.S)
    by_exercise: dict[str, list[Part]] = defaultdict(list)
    for name, is_folder in level.names.items():
        stem = _EXTENSION.sub("", name)
        if is_folder:
            yield Student(name, (level.part(name),))
        elif is_source(name) and (match := suffix.fullmatch(stem)):
            by_exercise[match[1]].append(level.part(name, f"{match[2].lower()}.py"))
        elif stem != name:
            yield Student(stem, (level.part(name, name),), origin=name)
        else:
            level.unplaced(name, "It is not a folder, a zip or a Python file.")
    for name, parts in by_exercise.items():
        yield Student(name, tuple(parts), origin="files")


LAYOUTS: dict[str, Callable[[_Level], Iterator[Student]]] = {
    "canvas": _canvas,
    "moodle": _moodle,
    "gradescope": _gradescope,
    "folders": _folders,
}
