"""Work that is handed in again unchanged counts from the first time."""

from collections.abc import Iterable, Sequence

from grader.classroom.intake.download import Download
from grader.classroom.intake.roster import Part, Student
from grader.files import decode_text, digest


def contents(download: Download, parts: Iterable[Part]) -> set[str]:
    """A digest of each file that grading would read. Names, packing and a notebook's outputs do not count."""
    try:
        submission = Student("", tuple(parts)).read(download)
    except Exception:  # Whatever one attempt holds, it does not stop the class. Grading says what is wrong.
        return set()
    code = {digest(decode_text(data).rstrip()) for data in submission.files.values()}
    return code | {digest(data) for data in submission.data.values()}


def first_with_same_work(download: Download, attempts: Sequence[Sequence[Part]]) -> int:
    """Of a student's attempts, oldest first, the place of the first that has all that the last has."""
    *earlier, latest = attempts
    work = contents(download, latest) if earlier else set()
    for index, attempt in enumerate(earlier):
        if work and work <= contents(download, attempt):
            return index
    return len(earlier)
