"""return.zip: each student's feedback, named as Moodle's or Canvas's importer wants it."""

import gzip
import io
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from grader.classroom.gradebook.marks import Mark
from grader.classroom.intake.canvas import may_be_a_groups
from grader.classroom.intake.roster import Part, Roster, Student, sharing_files, squeezed
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.code import pointed_at
from grader.classroom.pages.commented import commented_notebook, commented_source, comments
from grader.classroom.pages.html import Feedback, feedback_page
from grader.export.archive import zipped
from grader.files import decode_text
from grader.result import exact
from grader.submission.formats import HEAD_BYTES, TEXT, format_of

RETURN = "return.zip"
PLATFORMS = ("canvas", "moodle")
_KIND = re.compile(r"\.(?:py|txt|ipynb|zip|tar|tgz|gz|bz2|xz)$", re.I)
_KEPT_OUT = (
    "Others may see their file, so it has only the automatic mark. "
    "Their comments, adjustments and lateness are on their page in feedback/."
)


class Returns:
    """Writes the zip a student at a time, so that none of it is held in memory."""

    def __init__(
        self,
        archive: zipfile.ZipFile,
        roster: Roster,
        students: Sequence[Student],
        read_upload: Callable[[Part], bytes],
        book: str,
    ) -> None:
        """`book` is the platform whose gradebook was given, if any."""
        self.notices: list[Notice] = []
        self._zip = archive
        self._book = book
        self._layout = roster.layout
        self._upload = read_upload
        self._filed = {student.parts: student for student in roster.students}
        self._keys = {student.key for student in students}
        self._has_groups = any(student.group for student in students)
        self._members = Counter(student.parts for student in students)
        self._filed_twice = {student.parts for owners in sharing_files(roster.students) for student in owners}
        """Work that Canvas has put in the download under several members' names."""
        self._waiting: dict[tuple[Part, ...], list[tuple[Student, list[Mark]]]] = defaultdict(list)

    def add(self, feedback: Feedback, page: bytes) -> None:
        student = feedback.student
        if self._layout not in PLATFORMS or student.absent:
            return
        if not student.parts:
            self._for_added_work(student, page)
            return
        filed = self._filed[student.parts]
        if self._layout == "moodle" and filed.key in self._keys:  # The folder is a participant's.
            known = student.key == filed.key or self._book == "moodle"
            self._for_moodle(student if known else replace(student, id=""), page)
        elif self._layout == "canvas" and not self._may_reach_others(student):
            self._for_canvas(filed, feedback, page)
        elif shared := self._for_all_members(feedback, filed):
            shared_page = feedback_page(shared)
            if self._layout == "moodle":
                self._for_moodle(filed, shared_page)
            else:
                self._for_canvas(filed, shared, shared_page)

    def _for_added_work(self, student: Student, page: bytes) -> None:
        """Moodle takes feedback for anyone in the worksheet, but with teams an id is read as a team's."""
        if self._layout == self._book == "moodle" and not self._has_groups:
            self._for_moodle(student, page)
        else:
            self._not_returned(student, "They have nothing on the platform. Send them their page.")

    def _may_reach_others(self, student: Student) -> bool:
        """Canvas hands a returned file to all of a group, and its download does not say who is in one."""
        return bool(student.member_of) or student.parts in self._filed_twice or may_be_a_groups(student)

    def _for_all_members(self, feedback: Feedback, filed: Student) -> Feedback | None:
        """None until the last member. All of them see it, so it holds nothing that is only one's."""
        student = feedback.student
        self._waiting[student.parts].append((student, list(feedback.marks)))
        if len(self._waiting[student.parts]) < self._members[student.parts]:
            return None
        members = self._waiting.pop(student.parts)
        shared = replace(feedback, student=Student(student.group or filed.name, ()))
        # One member's marks cannot show what is common to a group, nor can those of only some members.
        all_are_here = len(members) > 1 and student.parts not in self._filed_twice
        if all_are_here and all(marks == list(feedback.marks) for _, marks in members):
            return shared
        for member, marks in members:
            if any(mark.lines for mark in marks):
                self._not_returned(member, _KEPT_OUT)
        return replace(shared, marks=[_automatic(mark, feedback) for mark in feedback.marks], common=True)

    def _for_moodle(self, owner: Student, page: bytes) -> None:
        if owner.id.isdecimal():
            # Releases up to 4.0 need the folder's last `_`, and later ones accept it.
            self._write(f"{_plain(owner)}_{owner.id}_assignsubmission_file_/feedback.html", page)
        else:
            self._not_returned(owner, "Moodle's import needs an id, and none is known for them.")

    def _for_canvas(self, filed: Student, feedback: Feedback, page: bytes) -> None:
        """The student sees each file under the name of their own upload, so it is of the same kind."""
        usable = [part for part in filed.parts if part.attachment and _KIND.search(part.name)]
        graded = [attempt.file for attempt in feedback.attempts.values()]
        holders = [p for p in usable if any(f"{file}/".startswith(f"{p.name}/") for file in graded)]
        if not usable:
            self._not_returned(feedback.student, "They uploaded no kind of file that can hold feedback.")
        for part in holders or usable[:1]:
            kind = part.name.rpartition(".")[2].lower()
            name = f"{_plain(filed)}_{filed.id}_{part.attachment}_feedback.{kind}"
            self._write(name, self._commented(part, kind, feedback, page))

    def _commented(self, part: Part, kind: str, feedback: Feedback, page: bytes) -> bytes:
        header = comments(feedback)
        if kind == "ipynb":
            return commented_notebook(header, self._upload(part))
        if kind in ("py", "txt"):
            return _commented_text(header, part.name, self._upload(part), feedback)
        files = {"feedback.html": page}
        for exercise, attempt in feedback.attempts.items():
            for file in attempt.imported():
                own = header if file == f"{exercise}.py" else ""
                pointed = pointed_at(feedback.result(exercise), file)
                remarks = feedback.remarks(exercise, file)
                files[f"{exercise}/{file}"] = commented_source(own, attempt.files[file], pointed, remarks)
        return zipped(files) if kind == "zip" else _tarred(files, kind)

    def _write(self, name: str, data: bytes) -> None:
        entry = zipfile.ZipInfo(name)
        entry.external_attr = 0o100644 << 16
        self._zip.writestr(entry, data, zipfile.ZIP_DEFLATED)

    def _not_returned(self, student: Student, reason: str) -> None:
        self.notices.append(Notice(Topic.UNRETURNED, student.label or student.name, reason))


def _commented_text(header: str, name: str, data: bytes, feedback: Feedback) -> bytes:
    """Lines are marked only if the upload is the very text that the result is for."""
    attempt = next((each for each in feedback.attempts.values() if each.file == name), None)
    is_text = format_of(data[:HEAD_BYTES]) == TEXT
    if attempt is None:
        return commented_source(header, decode_text(data) if is_text else "", {})
    main = f"{attempt.exercise}.py"
    graded = attempt.files[main]
    source = decode_text(data) if is_text else graded
    if source != graded or attempt.exercise in feedback.kept:
        return commented_source(header, source, {})
    pointed = pointed_at(feedback.result(attempt.exercise), main)
    return commented_source(header, source, pointed, feedback.remarks(attempt.exercise, main))


def _automatic(mark: Mark, feedback: Feedback) -> Mark:
    result = feedback.result(mark.exercise)
    if result is None:
        return Mark(mark.exercise, "missing", None, mark.most, "")
    return Mark(mark.exercise, result.status, result.marks, exact(result.max), mark.automatic)


def _plain(student: Student) -> str:
    """Both importers ignore the name, but would misread a `_` in it, or one that is all digits."""
    name = squeezed(student.filed_as or student.name).encode("ascii", "ignore").decode()[:60]
    return name if name.strip("0123456789") else f"student{name}"


def _tarred(files: Mapping[str, bytes], kind: str) -> bytes:
    import bz2
    import lzma
    import tarfile

    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    data = buffer.getvalue()
    if kind in ("gz", "tgz"):
        return gzip.compress(data, mtime=0)
    if kind == "bz2":
        return bz2.compress(data)
    if kind == "xz":
        return lzma.compress(data)
    return data
