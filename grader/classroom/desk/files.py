"""Writing a class's pages, spreadsheets and return.zip again from its marks. Nothing is graded."""

from functools import partial
from pathlib import Path

from grader.classroom.cautions import on_maxima
from grader.classroom.desk.desk import Desk
from grader.classroom.desk.open_class import OpenClass
from grader.classroom.desk.papers import Paper
from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.jobs.locks import FILES_LOCK, holding
from grader.classroom.jobs.store import private_files
from grader.classroom.jobs.uploads import read_kept
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.changes import as_earlier, moved
from grader.classroom.pages.html import Feedback
from grader.classroom.pages.overview import ClassRun, ExerciseSummary
from grader.classroom.pages.writing import write_feedback, write_summaries
from grader.classroom.register.history import write_history
from grader.classroom.register.journal import FilesWritten
from grader.classroom.register.keeping import as_last_saved
from grader.classroom.settings import adjustments_for
from grader.classroom.to_platform import ToPlatform
from grader.errors import UserError

_SECONDS_TO_WAIT = 300


def update_files(folder: Path) -> None:
    """Markers go on meanwhile. What they save after this has begun is left for the next time."""
    desk = Desk(folder)
    with private_files(), holding(desk.store.state / FILES_LOCK, _SECONDS_TO_WAIT):
        with desk.opened() as current:
            register = current.run.register
            notices = list(write_history(current.store, register)) if current.run.is_whole else []
            if not current.files_are_behind():
                return
            if clash := next((paper.clash for paper in current.in_order if paper.clash), ""):
                raise UserError(clash)
            # If this is cut short, the files stay behind, whatever the rows are changed to.
            current.note_files(FilesWritten("", register.left_open))
        outcome = _write(current, notices)
        with desk.locked():
            current.note_files(FilesWritten(current.adjustments_digest(), outcome.left_open))


def _write(current: OpenClass, notices: list[Notice]) -> ClassRun:
    run = current.run
    store = current.store
    to_platform = _to_platform(current)
    summaries = {outline.name: ExerciseSummary(outline) for outline in run.roll.outlines}
    outcome = ClassRun(
        layout=run.roll.roster.layout,
        summaries=list(summaries.values()),
        graded=0,
        unchanged=0,
        adjustment_files=run.settings.adjustment_files(store),
        filled=bool(to_platform.book),
    )
    for paper in current.in_order:
        outcome.notices += paper.notices()
    outcome.notices += current.on_the_class()
    exercises = [*summaries, *run.roll.other_exercises]
    directory = current.rows.assigner.directory
    _, on_files = adjustments_for(store, run.settings, run.settings, exercises, directory)
    outcome.notices += [*current.on_unplaced_rows(), *on_files, *notices]
    outcome.notices = list(dict.fromkeys(outcome.notices))

    with to_platform.returning(outcome) as returns:
        for student in run.roll.students:
            papers = [current.by_owner[student.key, name] for name in summaries]
            feedback = _feedback(current, papers)
            write_feedback(feedback, store, returns)
            outcome.marks.append((student, list(feedback.marks)))
            for paper in papers:
                summaries[paper.exercise].add(
                    student, feedback.record.result(paper.exercise), paper.entry.mark
                )

    saved = as_last_saved(store, run.settings).students
    at_last_run = [
        (each, [entry.mark for entry in saved[each.key].entries.values()]) for each in run.roll.students
    ]
    outcome.changes += moved(as_earlier(at_last_run), outcome.marks)
    to_platform.fill_gradebook(outcome, new_work=())
    outcome.notices += on_maxima(outcome.summaries)
    write_summaries(outcome, store)
    return outcome


def _to_platform(current: OpenClass) -> ToPlatform:
    roll = current.run.roll
    wanted = current.run.settings.book
    exercises = current.run.register.exercises
    book = parse_gradebook(wanted.data, wanted.name, exercises, wanted.column) if wanted else None
    by_line = {person.row.line: person for person in book.people} if book else {}
    return ToPlatform(
        current.store,
        partial(read_kept, current.store),
        roll.roster,
        roll.students,
        book,
        wanted,
        rows={key: by_line[line] for key, line in roll.book_lines.items()},
        has_deadline=any(outline.scheme.has_deadline for outline in roll.outlines),
        book_is_new=False,
    )


def _feedback(current: OpenClass, papers: list[Paper]) -> Feedback:
    """`papers` are all of one student's."""
    student = papers[0].student
    record = current.store.load_or_blank(student.key)
    kept = []
    attempts = {}
    for paper in papers:
        if paper.entry.released:
            is_kept = bool(record.problem and paper.entry.mark.automatic)
        else:
            is_kept = paper.setback.topic is Topic.KEPT
        if is_kept:
            kept.append(paper.exercise)
        if attempt := paper.attempt(current.store, record.result(paper.exercise)):
            attempts[paper.exercise] = attempt
    return Feedback(student, record, [paper.entry.mark for paper in papers], kept, attempts)
