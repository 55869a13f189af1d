"""Copies of the uploads that go back to Canvas with comments in them, so that `review` needs no download."""

import contextlib
from collections.abc import Sequence

from grader.classroom.intake.download import ZIP_ERRORS, Download
from grader.classroom.intake.roster import Part, Student
from grader.classroom.jobs.store import Store
from grader.files import digest

_FOLDER = ".satgrade/uploads"
_MOST_BYTES = 20 << 20


def read_and_keep(store: Store, download: Download, part: Part) -> bytes:
    """Nothing, if it is refused or too large: the feedback then goes back alone."""
    data = b""
    with contextlib.suppress(OSError, *ZIP_ERRORS):
        data = download.read(part.place, _MOST_BYTES)
    store.write(f"{_FOLDER}/{digest(*part.place)}", data)
    return data


def read_kept(store: Store, part: Part) -> bytes:
    return store.read(f"{_FOLDER}/{digest(*part.place)}")


def drop_other_uploads(store: Store, students: Sequence[Student]) -> None:
    wanted = {digest(*part.place) for student in students for part in student.parts}
    for path in (store.folder / _FOLDER).glob("*"):
        if path.name not in wanted:
            path.unlink()
