"""What goes back to the course platform: the filled gradebook, and return.zip."""

import io
import zipfile
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass

from grader.classroom.gradebook.cautions import on_canvas_groups, on_worksheet
from grader.classroom.gradebook.filling import FILLED, fill, replaced
from grader.classroom.gradebook.records import Gradebook, Person
from grader.classroom.gradebook.stale import stale_times
from grader.classroom.intake.canvas import is_anonymous
from grader.classroom.intake.roster import Part, Roster, Student
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.overview import ClassRun
from grader.classroom.pages.returns import PLATFORMS, RETURN, Returns
from grader.classroom.settings import Book
from grader.files import replacing

_STALE = (
    "Their work has changed, but its time is from the earlier worksheet. "
    "Unless you changed the files yourself, download the worksheet again and pass it as --gradebook."
)
_ANONYMOUS = (
    "The download is anonymous, so Canvas cannot import these marks, and this file has none. Enter them in "
    "SpeedGrader from marks.csv, or post the grades and then download the work and the gradebook again."
)


@dataclass(frozen=True)
class ToPlatform:
    store: Store
    read_upload: Callable[[Part], bytes]
    roster: Roster
    students: Sequence[Student]
    book: Gradebook | None
    wanted: Book | None
    rows: Mapping[str, Person]
    has_deadline: bool
    book_is_new: bool
    """Whether this run was given --gradebook, or uses the one that the folder remembers."""

    @contextmanager
    def returning(self, outcome: ClassRun) -> Iterator[Returns]:
        """Add each student's feedback to this. return.zip lands at the end, whole or not at all."""
        path = self.store.folder / RETURN
        outcome.returned = self.roster.layout in PLATFORMS
        destination = replacing(path) if outcome.returned else nullcontext(io.BytesIO())
        with destination as file, zipfile.ZipFile(file, "w") as archive:
            returns = Returns(archive, self.roster, self.students, self.read_upload, self._platform)
            yield returns
        outcome.notices += returns.notices
        if not outcome.returned:
            path.unlink(missing_ok=True)

    def fill_gradebook(self, outcome: ClassRun, new_work: Collection[str]) -> None:
        """`new_work` has the keys of the students whose work has changed since the last run."""
        if (self._platform or self.roster.layout) == "canvas":
            outcome.notices += on_canvas_groups(outcome.marks)
        book = self.book
        wanted = self.wanted
        if book is None or wanted is None:
            if (self.store.folder / FILLED).exists():
                reason = "It is from an earlier run. Pass --gradebook to renew it."
                outcome.notices.append(Notice(Topic.NOTES, FILLED, reason))
            return
        marks = outcome.marks
        if is_anonymous(self.roster):
            outcome.notices.append(Notice(Topic.HELD, FILLED, _ANONYMOUS))
            marks = []
        if book.platform == "moodle":
            outcome.notices += self._on_stale_times(book, new_work)
            outcome.notices += on_worksheet(book, self.rows, marks)
        data, unfilled = fill(book, self.rows, marks, scale=wanted.scale, comments=wanted.comments)
        self.store.write(FILLED, data)
        outcome.notices += unfilled
        outcome.changes += replaced(book, self.rows, marks, wanted.scale)

    @property
    def _platform(self) -> str:
        return self.book.platform if self.book else ""

    def _on_stale_times(self, book: Gradebook, new_work: Collection[str]) -> list[Notice]:
        newer = () if self.book_is_new else new_work
        stale = stale_times(self.store, book, self.rows, newer)
        if not self.has_deadline:
            return []
        return [Notice(Topic.UNTIMED, each.label, _STALE) for each in self.students if each.key in stale]
