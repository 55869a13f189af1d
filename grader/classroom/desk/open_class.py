"""A class in memory, whose marks follow its adjustments. After loading, a change costs what it touches."""

import contextlib
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace

from msgspec import structs

from grader.classroom.desk.last_run import LastRun
from grader.classroom.desk.merging import put_back, saved_over
from grader.classroom.desk.papers import Paper, needs_of
from grader.classroom.desk.saves import Owner
from grader.classroom.gradebook.assigning import RowError
from grader.classroom.gradebook.table import to_csv
from grader.classroom.gradebook.timing import timing_of
from grader.classroom.intake.roster import Student
from grader.classroom.jobs.ledger import History
from grader.classroom.jobs.store import StoredResult
from grader.classroom.notices import Notice
from grader.classroom.pages.overview import Mistake, mistake_in
from grader.classroom.register.history import cause_of, extend_history, history_csv, history_line
from grader.classroom.register.journal import FilesWritten, JournalLine, Remarked, follow, journal_of
from grader.classroom.register.model import REGISTER, MarkEntry
from grader.classroom.register.released import (
    names_in,
    refuse_other_result,
    release_marks,
    said_in,
    with_rows,
)
from grader.classroom.settings import digest_of_rows, recall_ledger
from grader.classroom.verdicts import concerns_in, marked, setback_in
from grader.errors import UserError
from grader.files import digest


@dataclass
class SharedMistake:
    id: str
    exercise: str
    example: Mistake
    papers: list[Paper] = field(default_factory=list)


class OpenClass:
    """Whoever calls its methods holds the folder's lock on the marks."""

    def __init__(self, run: LastRun) -> None:
        """This reads every result, and needs no lock."""
        self.run = run
        self.store = run.store
        self.rows = run.live_rows()
        self.papers: dict[str, Paper] = {}
        """By id, in the class's order."""
        self.by_owner: dict[Owner, Paper] = {}
        self.waiting: set[Paper] = set()
        """Those that need a person."""
        self.mistakes: dict[str, SharedMistake] = {}
        self._groups: dict[Hashable, list[Paper]] = defaultdict(list)
        self._history_size = len(history_csv(run.register.history))
        self._journal = journal_of(self.store) if (self.store.state / REGISTER).exists() else None

        ledger = recall_ledger(self.store, run.settings)
        from_the_run: dict[str, list[Notice]] = defaultdict(list)
        for notice in run.roll.notices:
            from_the_run[notice.subject].append(notice)
        for student in run.roll.students:
            record = self.store.load_or_blank(student.key)
            for name in run.register.students[student.key].entries:
                self._add_paper(
                    student, name, record, ledger.history(student, name), from_the_run[student.label]
                )
        self.in_order = list(self.papers.values())
        self.in_hidden_order = sorted(self.in_order, key=lambda paper: paper.id)
        self.rows.touched.update(self.by_owner)

    def _add_paper(
        self, student: Student, name: str, record: StoredResult, history: History, notices: list[Notice]
    ) -> None:
        entry = self.run.register.students[student.key].entries[name]
        result = record.result(name)
        refuse_other_result(self.store, student.key, record, entry.mark)
        setback = setback_in(record, name, self.run.roll.kept.get(student.key, {}).get(name))
        register = self.run.register
        paper_id = f"{digest(register.id, student.key)[:12]}-{register.exercises.index(name)}"
        paper = Paper(paper_id, student, name, entry, setback, concerns_in(result), history, notices)
        self.papers[paper.id] = paper
        self.by_owner[paper.owner] = paper
        self._groups[_joint_work(paper)].append(paper)
        for task in result.tasks if result else ():
            if task.status == "failed":
                key, example = mistake_in(task)
                mistake_id = digest(name, *key)[:12]
                mistake = self.mistakes.setdefault(mistake_id, SharedMistake(mistake_id, name, example))
                mistake.papers.append(paper)
                paper.mistakes.append(mistake_id)

    def with_group(self, paper: Paper) -> list[Paper]:
        """The papers of all who handed in that work together."""
        return self._groups[_joint_work(paper)]

    def of_student(self, paper: Paper) -> list[Paper]:
        key = paper.student.key
        return [self.by_owner[key, name] for name in self.run.register.students[key].entries]

    def may_be_late(self, paper: Paper) -> bool:
        """An older folder does not say whether there is a late policy."""
        return bool(paper.entry.basis.scheme.late) or paper.entry.basis.is_recovered

    def on_the_class(self) -> list[Notice]:
        """What the last run said of no one student."""
        labels = {student.label for student in self.run.roll.students}
        return [notice for notice in self.run.roll.notices if notice.subject not in labels]

    def on_unplaced_rows(self) -> list[Notice]:
        found = [self.rows.assigner.owners(row.placed) for row in self.rows.unplaced]
        return [each for each in found if isinstance(each, Notice)]

    def read_ahead(self) -> None:
        """The slow part of the first `catch_up`. It writes nothing, so it needs no lock."""
        with contextlib.suppress(UserError):  # `catch_up` will say so.
            if self._journal:
                self._follow(self._journal.news())
            self.rows.refresh()
            has_strays = any(not row.adjustment.is_blank for row in self.rows.unplaced)
            for paper in self.in_order:
                is_as_saved = self._entry_now(paper) == paper.entry
                paper.may_lack_rows = has_strays and not self.run.is_whole and not is_as_saved
                if is_as_saved:
                    self._note_needs(paper)
                    self.rows.touched.discard(paper.owner)

    def catch_up(self) -> None:
        """With what other markers and spreadsheets have saved."""
        if self._journal:
            self._follow(self._journal.news())
        self.rows.refresh()
        for file in saved_over(self.rows):
            put_back(self.rows, file)
        self.remark("")

    def remark(self, marker: str) -> None:
        """Work out the marks whose rows have changed. `marker` changed them, if that is known."""
        papers = [self.by_owner[owner] for owner in sorted(self.rows.touched)]
        moves = []
        for paper in papers:
            entry = self._entry_now(paper)
            if not self.run.is_whole:
                paper.entry = entry
            elif entry != paper.entry:
                moves.append(self._move(paper, entry, marker))
        if moves:
            size = self._history_size
            self._record([JournalLine(remarked=move) for move in moves])
            extend_history(self.store, [move.line for move in moves if move.line], size)
        for paper in papers:
            self._note_needs(paper)
        self.rows.touched.clear()

    def renumber(self, paper: Paper) -> None:
        """Its rows' lines move as other students' rows come and go."""
        self.rows.touched.add(paper.owner)
        self.remark("")

    def adjustments_digest(self) -> str:
        return digest_of_rows([row.adjustment for row in self.rows.all])

    def files_are_behind(self) -> bool:
        return self.run.is_whole and self.adjustments_digest() != self.run.register.adjustments

    def note_files(self, written: FilesWritten) -> None:
        self._record([JournalLine(written=written)])

    def _note_needs(self, paper: Paper) -> None:
        paper.needs = needs_of(paper)
        self.waiting.discard(paper)
        if paper.needs:
            self.waiting.add(paper)

    def _entry_now(self, paper: Paper) -> MarkEntry:
        """Its rows are brought up to date on the way."""
        typed = [row.placed for row in self.rows.of(paper.owner)]
        try:
            paper.rows, paper.on_rows = self.rows.assigner.combined(paper.owner, typed)
        except RowError as error:
            paper.clash = str(error)
            return paper.entry
        paper.clash = ""
        rows = paper.rows
        old = self.run.register.students[paper.student.key].entries[paper.exercise]
        is_unchanged = (old.basis.rows, old.basis.called) == (said_in(rows), names_in(rows, old.basis.group))
        if is_unchanged or paper.may_lack_rows:
            return old
        if not self.run.is_whole:
            return _still_without_mark(old, self._standing(paper, old))
        if old.released:
            entry = self._standing(paper, old)
            if entry.mark.automatic or entry.mark.recorded:
                return entry
        doubt = "" if old.basis.added else paper.student.doubt
        basis = structs.replace(old.basis, scheme=self.rows.assigner.schemes[paper.exercise])
        return marked(basis, paper.result(self.store), rows, paper.setback, doubt)

    def _standing(self, paper: Paper, old: MarkEntry) -> MarkEntry:
        """Without a late policy to go by, what was charged stays."""
        scheme = self.rows.assigner.schemes[paper.exercise]
        late = timing_of(paper.student).lateness(scheme.late, paper.rows) if scheme.late else old.basis.late
        fresh = structs.replace(old.basis, scheme=scheme, late=late)
        return with_rows(old, paper.result(self.store), fresh, paper.rows)

    def _move(self, paper: Paper, entry: MarkEntry, marker: str) -> Remarked:
        key = paper.student.key
        register = self.run.register
        before = paper.entry.mark.recorded
        after = entry.mark.recorded
        line = None
        if before != after:
            source = f"Saved by {marker}." if marker else "Read from the adjustments."
            cause = f"{cause_of(paper.entry, entry)} {source}"
            line = history_line(paper.student.label, paper.exercise, before, after, cause)
        if register.released and after and not entry.released:  # A mark is released as soon as it is given.
            release_marks(self.store, register, [(key, entry)])
        return Remarked(key, entry, line)

    def _record(self, lines: Sequence[JournalLine]) -> None:
        assert self._journal
        self._follow(self._journal.news())
        self._journal.add(lines)
        self._follow(lines)

    def _follow(self, lines: Sequence[JournalLine]) -> None:
        follow(self.run.register, lines)
        for move in filter(None, (line.remarked for line in lines)):
            paper = self.by_owner[move.key, move.entry.mark.exercise]
            paper.entry = move.entry
            self.rows.touched.add(paper.owner)
            if move.line:
                self._history_size += len(to_csv([move.line]))


def _joint_work(paper: Paper) -> Hashable:
    """Gradescope's groups have no names. Their members share their files."""
    authors = paper.entry.basis.group or paper.student.parts or paper.student.key
    return authors, paper.exercise, paper.version


def _still_without_mark(old: MarkEntry, new: MarkEntry) -> MarkEntry:
    """An older folder does not record why a mark was withheld, so only an override is known to settle it."""
    if old.mark.status in ("held", "unreadable") and not new.mark.is_settled_by_hand:
        mark = replace(new.mark, status=old.mark.status, score=None, note=old.mark.note)
        return structs.replace(new, mark=mark)
    return new
