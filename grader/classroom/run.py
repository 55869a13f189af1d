"""One run over a class: the way in for the command line and for other programs.

outcome = grade_class(find_course(), Options(Path("submissions.zip"), Path("marks")))
"""

import os
import stat
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.classroom.gradebook.adjustments import Assigned, assign, refuse_early_extensions
from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.gradebook.enrolment import enrol
from grader.classroom.gradebook.filling import FILLED, fill
from grader.classroom.gradebook.groups import read_groups
from grader.classroom.gradebook.marks import final_mark
from grader.classroom.intake.download import open_download
from grader.classroom.intake.layouts import read_roster
from grader.classroom.intake.roster import Directory, Roster, Student
from grader.classroom.jobs.batch import Batch, why_ungraded
from grader.classroom.jobs.local import Safeguards
from grader.classroom.jobs.plan import Planner, Work
from grader.classroom.jobs.store import Store, StoredResult, open_store
from grader.classroom.notices import OF_CONCERNS, Notice, Topic
from grader.classroom.pages.html import feedback_page, overview_page
from grader.classroom.pages.overview import ClassRun, ExerciseSummary
from grader.classroom.pages.spreadsheet import marks_csv, problems_csv
from grader.classroom.settings import adjustments_for, known_users, recall, remember, settle
from grader.course import Course, Exercise
from grader.errors import Fault, UserError
from grader.grading.grader import Grader
from grader.marks.lateness import local
from grader.pool import cores
from grader.sandbox.process import weaknesses
from grader.text import counted

_STALE = "Their work has changed, but its time is from the earlier worksheet. Pass a new --gradebook."


@dataclass(frozen=True)
class Options:
    submissions: Path
    out: Path
    exercise: str | None = None
    layout: str | None = None
    jobs: int | None = None
    scheduler: str | None = None
    again: bool = False
    terms: Safeguards = Safeguards()
    adjustments: Path | None = None
    gradebook: Path | None = None
    column: str | None = None
    scale: bool = False
    comments: bool = False
    groups: Path | None = None


def grade_class(course: Course, options: Options) -> ClassRun:
    """Everything that the instructor typed is checked before any grading starts."""
    grader = Grader(course)
    if options.exercise:
        grader.exercise(options.exercise)
    if options.out.resolve() == options.submissions.resolve():
        raise UserError("The marks need a folder of their own, not the one that the submissions are in.")
    with open_download(options.submissions, options.out) as download:
        users = known_users(recall(Store(options.out)), options.gradebook, options.groups)
        roster = read_roster(download, course.names(), options.layout, users)
        if not roster.students:
            holds = (
                f"{roster.notices[0].subject}: {roster.notices[0].reason}"
                if roster.notices
                else "It is empty."
            )
            raise UserError(f"{options.submissions} holds no student's work. {holds}")
        with open_store(options.out) as store:
            return _grade(Planner(grader, download, options.exercise), roster, store, options)


def _grade(planner: Planner, roster: Roster, store: Store, options: Options) -> ClassRun:
    works, names = planner.survey(roster.students)
    names = names or _guess_exercises(planner.grader.course, works, store)
    exercises = [planner.grader.exercise(name) for name in names]
    old, filling = recall(store), (options.gradebook, options.column, options.scale, options.comments)
    settings = settle(store, old, names, options.adjustments, *filling, options.groups)
    path = settings.adjustments_file(store)
    adjustments, ignored = adjustments_for(store, old, settings, planner.grader.course.names())
    wanted = settings.book
    book = parse_gradebook(wanted.data, wanted.name, names, wanted.column) if wanted else None
    members = read_groups(settings.groups_file) if settings.groups_file else []
    students, rows, unmatched = enrol(roster, book, members)
    works = _shared_out(works, students)
    assigned, unapplied = assign(adjustments, Directory(students), names, path.name)
    policies = {each.name: each.spec.late for each in exercises if each.spec.late}
    deadlines = {name: local(late.due, late.clocks) for name, late in policies.items() if late.due}
    refuse_early_extensions(assigned, deadlines, path.name)
    remember(store, settings)

    batch = Batch(planner, store, names, options.terms)
    batch.run(works, options.jobs or cores(), options.scheduler, options.again)
    gone = store.set_aside({student.key for student in students})

    summaries = [ExerciseSummary(exercise) for exercise in exercises]
    adjusted = len(adjustments) - len(unapplied)
    outcome = ClassRun(roster.layout, summaries, batch.graded, batch.unchanged, path, adjusted, bool(book))
    isolations = {_report_on(work, batch, assigned, outcome) for work in works}
    outcome.notices += [*roster.notices, *unapplied, *unmatched]
    if deadlines and book and book.submitted is not None and not options.gradebook:
        outcome.notices += [
            Notice(Topic.UNTIMED, s.label, _STALE) for s in students if s.key in batch.new_work
        ]
    if book and wanted:
        data, unfilled = fill(book, rows, outcome.marks, scale=wanted.scale, comments=wanted.comments)
        store.write(FILLED, data)
        outcome.notices += unfilled
    elif (store.folder / FILLED).exists():
        outcome.notices.append(
            Notice(Topic.NOTES, FILLED, "It is from an earlier run. Pass --gradebook to renew it.")
        )
    outcome.notices += [
        *_on_lateness([each for each in students if not each.absent], exercises, assigned, roster.layout),
        *ignored,
        *_on_safety(isolations, options),
    ]
    if gone:
        reason = f"The results of {counted(gone, 'student')} who this download lacks were moved there."
        outcome.notices.append(Notice(Topic.NOTES, "earlier/", reason))
    store.write("marks.csv", marks_csv(outcome.marks))
    store.write("problems.csv", problems_csv(outcome.notices))
    store.write("index.html", overview_page(summaries, outcome.notices))
    return outcome


def _shared_out(works: Sequence[Work], students: Sequence[Student]) -> list[Work]:
    """The download's work, under the names of those whose it is. A group's goes to each member."""
    by_parts = {work.student.parts: work for work in works}
    return [Work(each) if each.absent else replace(by_parts[each.parts], student=each) for each in students]


def _guess_exercises(course: Course, works: Sequence[Work], store: Store) -> list[str]:
    """For a class of which nothing could be read."""
    records = filter(None, (store.load(work.student.key) for work in works))
    earlier = {result.name for record in records for result in record.exercises} & set(course.names())
    if not earlier and len(course.names()) > 1:
        reasons = " ".join(f"{work.student.label}: {work.problem}" for work in works[:5])
        raise UserError(f"No submission holds an exercise of this course. {reasons}")
    return sorted(earlier) or course.names()


def _report_on(work: Work, batch: Batch, assigned: Assigned, outcome: ClassRun) -> str:
    """Write one student's page, and keep only what the overview needs. Returns the isolation."""
    student = work.student
    record = batch.store.load(student.key)
    if record is None:
        raise Fault(f"results/{student.key}.json was removed during the run. Run it again.")
    results, marks, notices = {result.name: result for result in record.exercises}, [], []
    for summary in outcome.summaries:
        name, result = summary.exercise.name, results.get(summary.exercise.name)
        topic, note = _trouble(record, name, batch.kept.get((student.key, name)))
        adjustments = assigned.get((student.key, name), [])
        # A kept result is not charged for the lateness of an upload that could not be read.
        author = (
            replace(student, late=record.late, submitted=record.submitted) if topic is Topic.KEPT else student
        )
        mark = final_mark(
            author, summary.exercise, result, adjustments, unreadable=topic is Topic.UNREADABLE, note=note
        )
        if topic is Topic.NOT_HANDED_IN and student.absent:
            note = "No submission matches them."
        if mark.status == "held":
            topic, note = Topic.HELD, mark.note
        if topic and mark.status not in ("overridden", "excused"):
            notices.append(Notice(topic, student.label, note))
        if result and not result.unreadable:
            notices += [Notice(OF_CONCERNS[each.kind], student.label, each.text) for each in result.concerns]
        elif not result and work.unread:
            notices.append(Notice(Topic.PASSED_OVER, student.label, f"Not read: {', '.join(work.unread)}."))
        if mark.assumed_late:
            reason = "Canvas does not say how late. To correct the days, fill in `submitted` or `extension`."
            notices.append(Notice(Topic.ASSUMED_LATE, student.label, reason))
        summary.add(student, result, mark)
        marks.append(mark)
    outcome.marks.append((student, marks))
    outcome.notices += dict.fromkeys(notices)
    kept = [mark.exercise for mark in marks if (student.key, mark.exercise) in batch.kept]
    batch.store.write(f"feedback/{student.key}.html", feedback_page(student, record, marks, kept))
    return record.isolation


def _trouble(record: StoredResult, exercise: str, kept: str | None) -> tuple[Topic | None, str]:
    result = next((each for each in record.exercises if each.name == exercise), None)
    if kept:
        return Topic.KEPT, f"The mark for {exercise} is from an earlier run. {kept}"
    if record.problem:
        return Topic.UNREADABLE, record.problem
    if result is None:
        return Topic.NOT_HANDED_IN, f"There is no {exercise}.py."
    if result.unreadable:
        return Topic.UNREADABLE, why_ungraded(result)
    return (Topic.UNGRADED, why_ungraded(result)) if result.status == "ungraded" else (None, "")


def _on_lateness(
    students: Sequence[Student], exercises: Sequence[Exercise], assigned: Assigned, layout: str
) -> Iterator[Notice]:
    """A policy that cannot be applied does not pass in silence."""
    for exercise in exercises:
        policy = exercise.spec.late
        typed = {
            key
            for (key, name), rows in assigned.items()
            if name == exercise.name
            for r in rows
            if r.submitted
        }
        timed = sum(bool(student.submitted or student.key in typed) for student in students)
        flagged = sum(student.late for student in students)
        if policy is None and flagged:
            reason = (
                f"{counted(flagged, 'submission')} came in late, at no cost, as the spec has no late policy."
            )
        elif policy and not policy.due and timed:
            reason = "The spec's late policy has no `due`, so the times of submissions were not used."
        elif policy and policy.due and layout != "canvas" and timed < len(students):
            unknown = counted(len(students) - timed, "submission")
            reason = f"No time is known for {unknown}, so the late policy took nothing from them."
        else:
            continue
        yield Notice(Topic.NOTES, exercise.name, reason)


def _on_safety(isolations: set[str], options: Options) -> Iterator[Notice]:
    for isolation in sorted(isolations - {"none"}):
        if weakness := weaknesses(isolation):
            yield Notice(Topic.NOTES, isolation, weakness)
    exposed = any({"user", "landlock"}.intersection(each.split("+")) == {"user"} for each in isolations)
    if exposed and not options.scheduler and _open_to_all(options.submissions):
        reason = "Any user can read it, so students' code could too. Close it with `chmod go-rwx`."
        yield Notice(Topic.NOTES, str(options.submissions), reason)


def _open_to_all(path: Path) -> bool:
    path = path.resolve()
    return bool(os.stat(path).st_mode & stat.S_IROTH) and all(
        os.stat(p).st_mode & stat.S_IXOTH for p in path.parents
    )
