"""One run over a class: the way in for the command line and for other programs.

outcome = grade_class(find_course(), Options(Path("submissions.zip"), Path("marks")))
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from msgspec import structs

from grader.classroom.cautions import on_lateness, on_maxima, on_safety
from grader.classroom.gradebook.assigning import Assigned, assign
from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.gradebook.confirming import enter_work
from grader.classroom.gradebook.enrolment import enrol
from grader.classroom.gradebook.groups import read_groups
from grader.classroom.gradebook.manual import ask_for_manual_marks
from grader.classroom.intake.download import open_download
from grader.classroom.intake.layouts import read_roster
from grader.classroom.intake.roster import Directory, Roster, Student
from grader.classroom.jobs.batch import Batch
from grader.classroom.jobs.ledger import Ledger, catch_up
from grader.classroom.jobs.local import Safeguards
from grader.classroom.jobs.plan import Planner, Work
from grader.classroom.jobs.store import DamagedRecord, Store, open_store
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.changes import changes_csv, earlier_marks, moved
from grader.classroom.pages.html import overview_page
from grader.classroom.pages.overview import ClassRun, ExerciseSummary
from grader.classroom.pages.spreadsheet import marks_csv, problems_csv
from grader.classroom.report import report_on
from grader.classroom.settings import (
    Settings,
    adjustments_for,
    assignment_for,
    blank,
    known_users,
    recall,
    recall_ledger,
    refuse_another_course,
    remember,
    remember_ledger,
    settle,
    without,
)
from grader.classroom.to_platform import ToPlatform
from grader.course import Course, Exercise
from grader.errors import UserError
from grader.grading.grader import Grader
from grader.pool import cores
from grader.text import counted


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
    adjustments: Path | Sequence[Path] | None = None
    gradebook: Path | None = None
    column: str | None = None
    scale: bool = False
    comments: bool = False
    groups: Path | None = None
    forget: Sequence[str] = ()
    """Options that the folder remembers, to switch off: `scale`, `gradebook` and so on."""
    assignment: str | None = None
    repair: bool = False
    """Go on without what the folder remembered, if that is damaged."""

    @property
    def adjustment_files(self) -> Sequence[Path]:
        return [self.adjustments] if isinstance(self.adjustments, Path) else self.adjustments or []


@dataclass(frozen=True)
class _Prepared:
    """A class that is ready to be graded."""

    exercises: list[Exercise]
    works: list[Work]
    """One for each student."""
    adjustment_files: list[Path]
    assigned: Assigned
    ledger: Ledger
    to_platform: ToPlatform
    notices: list[Notice]


def grade_class(course: Course, options: Options) -> ClassRun:
    """Everything that the instructor typed is checked before any grading starts."""
    asked = options.assignment
    if not asked and course.assignment:
        asked = course.assignment.name
    store = Store(options.out)
    old = _settings(store, options)
    refuse_another_course(store, old, course)
    course = course.assigned(assignment_for(store, old, asked))
    grader = Grader(course)
    # Loading an exercise checks its name and its spec.
    if options.exercise:
        grader.exercise(options.exercise)
    elif course.assignment:
        for name in course.names():
            grader.exercise(name)
    if options.out.resolve() == options.submissions.resolve():
        raise UserError("The marks need a folder of their own, not the one that the submissions are in.")
    with open_download(options.submissions, options.out) as download:
        users = known_users(old, options.gradebook, options.groups)
        roster = read_roster(download, course.all_names(), options.layout, users)
        if not roster.students:
            holds = "It is empty."
            if roster.notices:
                first = roster.notices[0]
                holds = f"{first.subject}: {first.reason}"
            raise UserError(f"{options.submissions} holds no student's work. {holds}")
        with open_store(options.out) as store:
            planner = Planner(grader, download, options.exercise)
            prepared = _prepare(planner, roster, store, options)
            outcome = _grade(prepared, planner, store, options)
            _write(outcome, store)
            return outcome


def _settings(store: Store, options: Options) -> Settings:
    try:
        return without(recall(store), options.forget)
    except DamagedRecord:
        if not options.repair:
            raise
        return blank(store)


def _ledger(store: Store, old: Settings, options: Options) -> Ledger:
    try:
        return recall_ledger(store, old)
    except DamagedRecord:
        if not options.repair:
            raise
        return Ledger({})


def _prepare(planner: Planner, roster: Roster, store: Store, options: Options) -> _Prepared:
    """Read all that the marks depend on, and if it is sound, remember it."""
    course = planner.grader.course
    old = _settings(store, options)  # Again, now that no other run can change them.
    ledger = _ledger(store, old, options)
    works, names = planner.survey(roster.students)
    names = names or _guess_exercises(course, works, store)
    exercises = [planner.grader.exercise(name) for name in names]
    settings = settle(
        store,
        old,
        course,
        names,
        adjustments=options.adjustment_files,
        gradebook=options.gradebook,
        column=options.column,
        scale=options.scale,
        comments=options.comments,
        groups=options.groups,
    )
    wanted = settings.book
    book = parse_gradebook(wanted.data, wanted.name, names, wanted.column) if wanted else None
    members = read_groups(settings.groups_file) if settings.groups_file else []
    students, rows, unmatched = enrol(roster, book, members)
    works = _shared_out(works, students)
    directory = Directory(students)
    adjustments, ignored = adjustments_for(store, old, settings, course.all_names(), directory)
    assigned, unapplied = assign(adjustments, directory, {each.name: each.spec for each in exercises})

    catch_up(ledger, store, planner, works, names)
    remember(store, structs.replace(settings, has_rows=bool(adjustments)), ledger)
    unconfirmed = enter_work(ledger, works, names, assigned)

    to_platform = ToPlatform(
        store,
        planner.download,
        roster,
        students,
        book,
        wanted,
        rows,
        has_deadline=any(each.spec.late and each.spec.late.due for each in exercises),
        book_is_new=bool(options.gradebook),
    )
    notices = [
        *roster.notices,
        *unapplied,
        *unconfirmed,
        *unmatched,
        *on_lateness(students, exercises, assigned, roster.layout),
        *ignored,
    ]
    return _Prepared(
        exercises, works, settings.adjustment_files(store), assigned, ledger, to_platform, notices
    )


def _grade(prepared: _Prepared, planner: Planner, store: Store, options: Options) -> ClassRun:
    specs = {each.name: each.spec for each in prepared.exercises}
    to_platform = prepared.to_platform
    earlier = earlier_marks(store)
    batch = Batch(planner, store, list(specs), options.terms)
    batch.run(prepared.works, options.jobs or cores(), options.scheduler, options.again)
    gone = store.set_aside({work.student.key for work in prepared.works})

    outcome = ClassRun(
        layout=to_platform.roster.layout,
        summaries=[ExerciseSummary(exercise) for exercise in prepared.exercises],
        graded=batch.graded,
        unchanged=batch.unchanged,
        adjustment_files=prepared.adjustment_files,
        filled=bool(to_platform.book),
    )
    isolations: set[str] = set()
    with to_platform.returning(outcome) as returns:
        for work in prepared.works:
            isolations.add(report_on(work, batch, prepared.assigned, prepared.ledger, outcome, returns))
        outcome.notices += [*prepared.notices, *earlier.notices]
    remember_ledger(store, prepared.ledger)  # Not until the pages show the work that it now takes as seen.
    outcome.adjusted = _count_applied(prepared.assigned, outcome.notices)
    outcome.notices += ask_for_manual_marks(outcome.adjustments, outcome.marks, specs, prepared.assigned)
    outcome.changes += moved(earlier, outcome.marks)
    to_platform.fill_gradebook(outcome, batch.new_work)
    outcome.notices += on_maxima(outcome.summaries)
    outcome.notices += on_safety(isolations, options.submissions, options.scheduler)
    if gone:
        reason = f"The results of {counted(gone, 'student')} who this download lacks were moved there."
        outcome.notices.append(Notice(Topic.NOTES, "earlier/", reason))
    return outcome


def _write(outcome: ClassRun, store: Store) -> None:
    store.write("changes.csv", changes_csv(outcome.changes))
    store.write("marks.csv", marks_csv(outcome.marks))
    store.write("problems.csv", problems_csv(outcome.notices))
    store.write("index.html", overview_page(outcome.summaries, outcome.notices))


def _count_applied(assigned: Assigned, notices: Sequence[Notice]) -> int:
    places = {row.place for rows in assigned.values() for row in rows if not row.is_blank}
    return len(places - {notice.subject for notice in notices if notice.topic is Topic.UNAPPLIED})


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
