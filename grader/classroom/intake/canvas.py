"""Canvas's download: NAME[_LATE]_USERID_ATTACHMENTID_FILE, where NAME and FILE may hold numbers too."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from grader.classroom.intake.roster import Part, Roster, Student, are_alike, squeezed
from grader.classroom.intake.same_work import contents
from grader.classroom.intake.students_folder import StudentsFolder
from grader.classroom.notices import Notice, Topic

ANONYMOUS = "anon"
_ATTACHMENT = r"(?:(?P<attachment>[0-9]{1,30})_(?P<file>.+)|(?P<entry>(?:text|link)\.html))"
_NAMELESS = re.compile(rf"(?P<late>LATE_)?anon_(?P<id>(?!LATE_)[0-9]+|\w{{5}}(?<!_))_{_ATTACHMENT}", re.S)
_AFTER_NAME = re.compile(rf"_(?P<late>LATE_)?(?P<id>[0-9]+)_{_ATTACHMENT}", re.S)
_REUSED = re.compile(r"(?<=.)-(?:[0-9]{1,2}|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.\w+$)", re.I)


class Upload(NamedTuple):
    """One way to read a file's name."""

    whole: str
    name: str
    late: bool
    user: str
    attachment: str
    file: str


def is_canvas(folder: StudentsFolder) -> bool:
    uploads = {name: ranked[0][1] for name, ranked in _ranked(folder).items()}
    # Two names with one id, as in ada_2027_1_sat.py and bob_2027_2_sat.py, did not come from Canvas.
    people = {(upload.user, upload.name) for upload in uploads.values()}
    plausible = 2 * len({user for user, _ in people}) > len(people)
    return plausible and len(uploads) >= len(set(folder.candidates()) - uploads.keys())


def canvas(folder: StudentsFolder) -> Iterator[Student]:
    ranked = _ranked(folder)
    uploads: dict[tuple[str, str], list[Upload]] = defaultdict(list)
    for name in folder.names:
        if name not in ranked:
            folder.unplaced(name, "Its name is not of Canvas's form, NAME_USERID_ATTACHMENTID_FILE.")
            continue
        if upload := _chosen(ranked[name], folder):
            uploads[upload.user, upload.name].append(upload)
    for (user, name), own in uploads.items():
        newest: dict[str, Upload] = {}
        for upload in sorted(own, key=lambda upload: -int(upload.attachment or 0)):
            # Canvas renames helpers.py too when it is uploaded again, which would break its import.
            called = _REUSED.sub("", upload.file)
            if called in newest and called.lower().rpartition(".")[0] not in folder.exercises:
                called = upload.file  # Perhaps the student's own part-1.py and part-2.py.
            if called in newest:
                folder.unplaced(upload.whole, f"A later upload was graded instead: {newest[called].whole}.")
            else:
                newest[called] = upload
        parts = tuple(
            folder.part(upload.whole, called)._replace(attachment=upload.attachment)
            for called, upload in sorted(newest.items())
        )
        late = any(upload.late for upload in newest.values()) and not _came_on_time(folder, parts, own)
        yield Student(name or user, parts, user, late=late)


def _came_on_time(folder: StudentsFolder, graded: Sequence[Part], uploads: Sequence[Upload]) -> bool:
    """Whether all that is graded was also in uploads that were not late."""
    on_time: set[str] = set()
    for upload in uploads:
        if not upload.late:
            on_time |= contents(folder.download, [folder.part(upload.whole, upload.file)])
    work = contents(folder.download, graded) if on_time else set()
    return bool(work) and work <= on_time


def is_anonymous(roster: Roster) -> bool:
    """Its ids are then made for the one assignment, and are in no gradebook."""
    return roster.layout == "canvas" and all(student.name == ANONYMOUS for student in roster.students)


def may_be_a_groups(student: Student) -> bool:
    """Whether their files bear another name than the gradebook's, whose words Canvas runs together."""
    filed = student.filed_as
    if filed in ("", ANONYMOUS, student.id):
        return False
    turned = " ".join(reversed(student.name.rsplit(" ", 1)))
    return sorted(squeezed(filed)) != sorted(squeezed(student.name)) and not are_alike(filed, turned)


class _Evidence(NamedTuple):
    """For one reading of a name, the weightiest first."""

    named: bool
    """The gradebook or the groups give that user this name."""
    late: bool
    enrolled: bool
    usual: bool
    """The attachment's id is as long as those in the names that can be read in only one way."""
    long: bool
    """Neither id is as short as the numbers that people put in names."""


def _ranked(folder: StudentsFolder) -> dict[str, list[tuple[_Evidence, Upload]]]:
    """Each file's readings, the likeliest first."""
    readings: dict[str, list[Upload]] = {}
    for name, is_folder in folder.names.items():
        if is_folder:
            continue
        if found := list(_readings(name)):
            readings[name] = found
    lengths = {len(found[0].attachment) for found in readings.values() if len(found) == 1}
    ranked = {}
    for name, found in readings.items():
        weighed = [(_evidence(upload, folder, lengths), upload) for upload in found]
        ranked[name] = sorted(weighed, key=lambda pair: pair[0], reverse=True)
    return ranked


def _readings(name: str) -> Iterator[Upload]:
    def upload(owner: str, match: re.Match[str]) -> Upload:
        file = match["file"] or match["entry"]
        return Upload(name, owner, bool(match["late"]), match["id"], match["attachment"] or "", file)

    if match := _NAMELESS.fullmatch(name):
        yield upload(ANONYMOUS, match)
        return
    for gap in re.finditer("(?<!_LATE)_", name):
        if match := _AFTER_NAME.fullmatch(name, gap.start()):
            yield upload(name[: gap.start()], match)


def _evidence(upload: Upload, folder: StudentsFolder, lengths: Collection[int]) -> _Evidence:
    names = folder.users.get(upload.user, ())
    return _Evidence(
        named=any(sorted(squeezed(upload.name)) == sorted(squeezed(name)) for name in names),
        late=upload.late,
        enrolled=bool(names),
        usual=len(upload.attachment) in lengths,
        long=all(len(number) > 2 and number[0] != "0" for number in (upload.user, upload.attachment)),
    )


def _chosen(ranked: list[tuple[_Evidence, Upload]], folder: StudentsFolder) -> Upload | None:
    """Where two students of the class could own a file, the instructor hears of it."""
    evidence, best = ranked[0]
    rivals = [(each, upload) for each, upload in ranked[1:] if each.enrolled and upload.user != best.user]
    if evidence.named or evidence.late or not rivals:
        return best
    rival_evidence, rival = rivals[0]
    choice = f"It could be user {best.user}'s or user {rival.user}'s."
    if rival_evidence == evidence:
        folder.unplaced(best.whole, f"{choice} Name the groups with --groups.")
        return None
    reason = f"{choice} By the length of the numbers, it was taken for user {best.user}'s."
    folder.notices.append(Notice(Topic.UNSURE, best.whole, reason))
    return best
