"""Which platform a download came from, and whose each file in it is."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import UTC, datetime

from grader.classroom.intake.attempts import BLACKBOARD, BRIGHTSPACE, blackboard, brightspace
from grader.classroom.intake.canvas import canvas, is_canvas
from grader.classroom.intake.download import Download
from grader.classroom.intake.export_metadata import METADATA, read_metadata
from grader.classroom.intake.repositories import logins, slugs
from grader.classroom.intake.roster import Part, Roster, Student, labelled
from grader.classroom.intake.same_work import first_with_same_work
from grader.classroom.intake.students_folder import EXTENSION, MOODLE, StudentsFolder
from grader.classroom.notices import Notice, Topic
from grader.submission.read import is_source

_ID_OR_DATE = re.compile(r"\d{4}|\d\d?[-._]\d\d?[-._]\d\d")
_LOGIN = re.compile(r"[^\W\d_]*\d+[^\W\d_]?")
_MOST_WRAPPERS = 5


def _platform(folder: StudentsFolder) -> str | None:
    if folder.names.get(METADATA) is False:
        return "gradescope"
    for name, pattern in {"moodle": MOODLE, "blackboard": BLACKBOARD, "brightspace": BRIGHTSPACE}.items():
        if any(map(pattern.fullmatch, folder.names)):
            return name
    return "canvas" if is_canvas(folder) else None


def read_roster(
    download: Download,
    exercises: Sequence[str],
    layout: str | None = None,
    users: Mapping[str, Sequence[str]] = {},
) -> Roster:
    """`users` has, by Canvas's user id, the names of the person and of their group."""
    folder = _unwrapped(StudentsFolder(download, (), exercises, users))
    known = layout or _platform(folder)
    layout = known or "folders"
    students = labelled(LAYOUTS[layout](folder))
    if layout == "folders":
        shared = slugs([student.name for student in students])
        students = [replace(student, aliases=logins(student.name, shared)) for student in students]
    if not known:
        folder.notices = [*_on_patterns(students), *folder.notices]
    refused = [Notice(Topic.UNPLACED, name, "Its name leads outside the zip.") for name in download.refused]
    return Roster(layout, students, folder.notices + refused)


def _on_patterns(students: Sequence[Student]) -> Iterator[Notice]:
    """Names with ids or dates in them were made by a platform, and one student may have several."""
    made = []
    for student in students:
        own = min([student.name, *student.aliases], key=len)  # Without a slug, which may hold a year.
        if _ID_OR_DATE.search(own) and not _LOGIN.fullmatch(own):
            made.append(student.name)
    if len(made) > 1 and 2 * len(made) >= len(students):
        reason = (
            "Names like this hold ids or dates, but in no layout that is known. Each folder or file was "
            "taken for a student, so one student's files or attempts may be several rows. Make a folder for "
            "each student, or pass --layout folders if these are right."
        )
        yield Notice(Topic.UNKNOWN_LAYOUT, made[0], reason)


def _unwrapped(top: StudentsFolder) -> StudentsFolder:
    """Zipping or unpacking a class often wraps it in a folder or two."""
    folder = top
    passed: list[tuple[StudentsFolder, str]] = []
    for _ in range(_MOST_WRAPPERS):
        candidates = folder.candidates()
        if _platform(folder) or len(candidates) != 1 or not folder.names[candidates[0]]:
            break
        passed += [(folder, name) for name in folder.names if name != candidates[0]]
        folder = folder.inside(candidates[0])
    if folder is top or not (_platform(folder) or folder.is_a_class()):
        return top
    for outer, name in passed:
        folder.notices.append(
            Notice(Topic.UNPLACED, "/".join((*outer.place, name)), "It is outside the class's folder.")
        )
    return folder


def _moodle(folder: StudentsFolder) -> Iterator[Student]:
    parts: dict[tuple[str, str], list[Part]] = defaultdict(list)
    for name, is_folder in folder.names.items():
        match = MOODLE.fullmatch(name)
        if match and (is_folder or match["file"]):
            owner = (match["name"] or match["id"] or "", match["id"] or "")
            parts[owner].append(folder.part(name, "" if is_folder else match["file"]))
        else:
            folder.unplaced(name, "Its name is not of Moodle's form, NAME_ID_assignsubmission_file.")
    return (Student(name, tuple(own), number) for (name, number), own in parts.items())


def _gradescope(folder: StudentsFolder) -> Iterator[Student]:
    listed = read_metadata(folder.download, (*folder.place, METADATA)) if METADATA in folder.names else {}
    submissions: set[str] = set()
    for name, is_folder in folder.names.items():
        if is_folder and (name in listed or re.fullmatch(r"submission_\d+", name)):
            submissions.add(name)
        elif name != METADATA:
            folder.unplaced(name, "It is not a folder of Gradescope's form, submission_ID.")
    times = {name: entry.created for name, entry in listed.items() if entry.created}
    oldest = datetime.min.replace(tzinfo=UTC)
    latest_first = sorted(
        submissions | listed.keys(), key=lambda name: (times.get(name, oldest), name), reverse=True
    )
    graded: dict[str, str] = {}  # By a student's key, the name of their latest submission.
    attempts: dict[str, list[Student]] = defaultdict(list)  # By a student's key, the latest first.
    for name in latest_first:
        parts = (folder.part(name),) if name in submissions else ()
        people = listed[name].submitters if name in listed else []
        if not people:
            reason = f"{METADATA} names nobody for it, so it is marked under this name."
            folder.notices.append(Notice(Topic.NAMELESS, name, reason))
            people = [("", "", "")]
        for called, number, email in people:
            origin = "" if number or email else name
            student = Student(
                called or email or name, parts, number, email, origin, submitted=times.get(name)
            )
            later = graded.setdefault(student.key, name)
            if later != name:
                folder.unplaced(name, f"For {student.name}, the later {later} was graded instead.")
            attempts[student.key].append(student)
    for latest, *earlier in attempts.values():
        dated = [*(each for each in reversed(earlier) if each.submitted), latest]
        first = dated[first_with_same_work(folder.download, [each.parts for each in dated])]
        yield replace(latest, submitted=first.submitted)


def _folders(folder: StudentsFolder) -> Iterator[Student]:
    """A folder or file for each student, or a file such as `ada_NAME.py` for each exercise."""
    exercises = "|".join(map(re.escape, folder.exercises))
    suffix = re.compile(rf"(.+?)[ _.-]+({exercises})", re.I | re.S)
    by_exercise: dict[str, list[Part]] = defaultdict(list)
    for name, is_folder in folder.names.items():
        stem = EXTENSION.sub("", name)
        base, _, form = name.rpartition(".")
        if is_folder:
            yield Student(name, (folder.part(name),))
        elif is_source(name) and (match := suffix.fullmatch(stem)):
            by_exercise[match[1]].append(folder.part(name, f"{match[2].lower()}.py"))
        elif form.lower() in ("ipynb", "txt") and (match := suffix.fullmatch(base)):
            by_exercise[match[1]].append(folder.part(name, f"{match[2].lower()}.{form}"))
        elif stem != name:
            yield Student(stem, (folder.part(name, name),), origin=name)
        else:
            folder.unplaced(name, "It is not a folder, an archive, a notebook or a Python file.")
    for name, parts in by_exercise.items():
        yield Student(name, tuple(parts), origin="files")


LAYOUTS: dict[str, Callable[[StudentsFolder], Iterator[Student]]] = {
    "canvas": canvas,
    "moodle": _moodle,
    "gradescope": _gradescope,
    "blackboard": blackboard,
    "brightspace": brightspace,
    "folders": _folders,
}
