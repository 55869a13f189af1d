"""What goes back to the course platform: the filled gradebook, and return.zip."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from grader.classroom.gradebook.book import Gradebook, Person
from grader.classroom.gradebook.filling import FILLED, fill, replaced
from grader.classroom.intake.download import Download
from grader.classroom.intake.roster import Roster, Student
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.overview import ClassRun
from grader.classroom.pages.returns import PLATFORMS, RETURN, Returns
from grader.classroom.settings import Book

_STALE = "Their work has changed, but its time is from the earlier worksheet. Pass a new --gradebook."


@dataclass(frozen=True)
class ToPlatform:
    store: Store
    download: Download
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
        """Add each student's feedback to this. return.zip lands at the end."""
        platform = self.book.platform if self.book else ""
        returns = Returns(self.roster, self.students, self.download, platform)
        yield returns
        outcome.notices += returns.notices
        if self.roster.layout in PLATFORMS:
            self.store.write(RETURN, returns.finish())
            outcome.returned = True
        else:
            (self.store.folder / RETURN).unlink(missing_ok=True)

    def fill_gradebook(self, outcome: ClassRun, new_work: Collection[str]) -> None:
        """`new_work` has the keys of the students whose work has changed since the last run."""
        book = self.book
        wanted = self.wanted
        if self.has_deadline and book and book.submitted is not None and not self.book_is_new:
            for student in self.students:
                if student.key in new_work:
                    outcome.notices.append(Notice(Topic.UNTIMED, student.label, _STALE))
        if book and wanted:
            data, unfilled = fill(
                book, self.rows, outcome.marks, scale=wanted.scale, comments=wanted.comments
            )
            self.store.write(FILLED, data)
            outcome.notices += unfilled
            outcome.changes += replaced(book, self.rows, outcome.marks, wanted.scale)
        elif (self.store.folder / FILLED).exists():
            reason = "It is from an earlier run. Pass --gradebook to renew it."
            outcome.notices.append(Notice(Topic.NOTES, FILLED, reason))
