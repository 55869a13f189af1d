"""One run over a class: the way in for the command line and for other programs.

outcome = grade_class(find_course(), Options(Path("submissions.zip"), Path("marks")))
"""

import os
import stat
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from msgspec import structs

from grader.classroom.gradebook.adjustments import Assigned, assign, refuse_early_extensions
from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.gradebook.enrolment import enrol
from grader.classroom.gradebook.groups import read_groups
from grader.classroom.gradebook.manual import Blank, add_rows
from grader.classroom.intake.download import open_download
from grader.classroom.intake.layouts import read_roster
from grader.classroom.intake.roster import Directory, Roster, Student
from grader.classroom.jobs.batch import Batch
from grader.classroom.jobs.local import Safeguards
from grader.classroom.jobs.plan import Planner, Work
from grader.classroom.jobs.store import Store, open_store
from grader.classroom.notices import Notice, Topic
from grader.classroom.pages.changes import changes_csv, earlier_marks, moved
from grader.classroom.pages.html import overview_page
from grader.classroom.pages.overview import ClassRun, ExerciseSummary
from grader.classroom.pages.spreadsheet import marks_csv, problems_csv
from grader.classroom.report import report_on
from grader.classroom.settings import (
    adjustments_for,
    assignment_for,
    known_users,
    recall,
    remember,
    settle,
    without,
)
from grader.classroom.to_platform import ToPlatform
from grader.course import Course, Exercise
from grader.errors import UserError
from grader.grading.grader import Grader
from grader.lateness import local
from grader.pool import cores
from grader.sandbox.process import weaknesses
from grader.spec.model import Spec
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
    adjustments: Path | None = None
    gradebook: Path | None = None
    column: str | None = None
    scale: bool = False
    comments: bool = False
    groups: Path | None = None
    forget: Sequence[str] = ()
    """Options that the folder remembers, to switch off: `scale`, `gradebook` and so on."""
    assignment: str | None = None


def grade_class(course: Course, options: Options) -> ClassRun:
    """Everything that the instructor typed is checked before any grading starts."""
    asked = options.assignment
    if not asked and course.assignment:
        asked = course.assignment.name
    course = course.assigned(assignment_for(Store(options.out), asked, options.forget))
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
        old = without(recall(Store(options.out)), options.forget)
        users = known_users(old, options.gradebook, options.groups)
        roster = read_roster(download, course.all_names(), options.layout, users)
        if not roster.students:
            holds = "It is empty."
            if roster.notices:
                first = roster.notices[0]
                holds = f"{first.subject}: {first.reason}"
            raise UserError(f"{options.submissions} holds no student's work. {holds}")
        with open_store(options.out) as store:
            return _grade(Planner(grader, download, options.exercise), roster, store, options)


def _grade(planner: Planner, roster: Roster, store: Store, options: Options) -> ClassRun:
    works, names = planner.survey(roster.students)
    names = names or _guess_exercises(planner.grader.course, works, store)
    exercises = [planner.grader.exercise(name) for name in names]
    old = without(recall(store), options.forget)
    settings = settle(
        store,
        old,
        names,
        adjustments=options.adjustments,
        gradebook=options.gradebook,
        column=options.column,
        scale=options.scale,
        comments=options.comments,
        groups=options.groups,
    )
    if assignment := planner.grader.course.assignment:
        settings = structs.replace(settings, assignment=assignment.name)
    path = settings.adjustments_file(store)
    adjustments, ignored = adjustments_for(store, old, settings, planner.grader.course.all_names())
    wanted = settings.book
    book = parse_gradebook(wanted.data, wanted.name, names, wanted.column) if wanted else None
    members = read_groups(settings.groups_file) if settings.groups_file else []
    students, rows, unmatched = enrol(roster, book, members)
    works = _shared_out(works, students)
    directory = Directory(students)
    specs = {each.name: each.spec for each in exercises}
    assigned, unapplied = assign(adjustments, directory, names, path.name, specs)
    policies = {each.name: each.spec.late for each in exercises if each.spec.late}
    deadlines = {name: local(late.due, late.clocks) for name, late in policies.items() if late.due}
    refuse_early_extensions(assigned, deadlines, path.name)
    remember(store, settings)

    earlier = earlier_marks(store)
    batch = Batch(planner, store, names, options.terms)
    batch.run(works, options.jobs or cores(), options.scheduler, options.again)
    gone = store.set_aside({student.key for student in students})

    summaries = [ExerciseSummary(exercise) for exercise in exercises]
    filled_in = [each for each in adjustments if not each.is_blank]
    outcome = ClassRun(
        layout=roster.layout,
        summaries=summaries,
        graded=batch.graded,
        unchanged=batch.unchanged,
        adjustments=path,
        adjusted=len(filled_in) - len(unapplied),
        filled=bool(book),
    )
    to_platform = ToPlatform(
        store,
        planner.download,
        roster,
        students,
        book,
        wanted,
        rows,
        has_deadline=bool(deadlines),
        book_is_new=bool(options.gradebook),
    )
    isolations: set[str] = set()
    with to_platform.returning(outcome) as returns:
        for work in works:
            isolation = report_on(work, batch, assigned, outcome, returns)
            isolations.add(isolation)
        outcome.notices += [*roster.notices, *unapplied, *unmatched]
    outcome.notices += _ask_for_manual_marks(outcome, specs, assigned, directory)
    outcome.changes += moved(earlier, outcome.marks)
    to_platform.fill_gradebook(outcome, batch.new_work)
    outcome.notices += [
        *_on_lateness([each for each in students if not each.absent], exercises, assigned, roster.layout),
        *ignored,
        *_on_maxima(summaries),
        *_on_safety(isolations, options),
    ]
    if gone:
        reason = f"The results of {counted(gone, 'student')} who this download lacks were moved there."
        outcome.notices.append(Notice(Topic.NOTES, "earlier/", reason))
    store.write("changes.csv", changes_csv(outcome.changes))
    store.write("marks.csv", marks_csv(outcome.marks))
    store.write("problems.csv", problems_csv(outcome.notices))
    store.write("index.html", overview_page(summaries, outcome.notices))
    return outcome


def _shared_out(works: Sequence[Work], students: Sequence[Student]) -> list[Work]:
    """The download's work, under the names of those whose it is. A group's goes to each member."""
    by_parts = {work.student.parts: work for work in works}
    return [Work(each) if each.absent else replace(by_parts[each.parts], student=each) for each in students]


def _ask_for_manual_marks(
    outcome: ClassRun, specs: Mapping[str, Spec], assigned: Assigned, directory: Directory
) -> Iterator[Notice]:
    blanks: list[Blank] = []
    for student, marks in outcome.marks:
        for mark in marks:
            if mark.status != "unmarked":
                continue
            with_a_row = {row.task for row in assigned.get((student.key, mark.exercise), ())}
            for name, most in specs[mark.exercise].manual.items():
                if name not in with_a_row:
                    blanks.append(Blank(student, mark.exercise, name, most))
    if not blanks:
        return
    try:
        add_rows(outcome.adjustments, blanks, directory)
        reason = f"{counted(len(blanks), 'row')} added for manual marks. Fill in `marks`, and run again."
    except (OSError, UserError) as error:
        reason = f"The rows for manual marks could not be added. Is it open in another program? {error}"
    yield Notice(Topic.NOTES, outcome.adjustments.name, reason)


def _on_maxima(summaries: Sequence[ExerciseSummary]) -> Iterator[Notice]:
    for summary in summaries:
        if len({row.mark.most for row in summary.rows if row.mark.score is not None}) > 1:
            reason = (
                "Not all marks are out of the same. For marks that everyone gets, use the spec's `manual`."
            )
            yield Notice(Topic.NOTES, summary.exercise.name, reason)


def _guess_exercises(course: Course, works: Sequence[Work], store: Store) -> list[str]:
    """For a class of which nothing could be read."""
    records = filter(None, (store.load(work.student.key) for work in works))
    earlier = {result.name for record in records for result in record.exercises} & set(course.names())
    if not earlier and len(course.names()) > 1:
        reasons = " ".join(f"{work.student.label}: {work.problem}" for work in works[:5])
        raise UserError(f"No submission holds an exercise of this course. {reasons}")
    return sorted(earlier) or course.names()


def _on_lateness(
    students: Sequence[Student], exercises: Sequence[Exercise], assigned: Assigned, layout: str
) -> Iterator[Notice]:
    """A policy that cannot be applied does not pass in silence."""
    flagged = len([student for student in students if student.late])
    for exercise in exercises:
        policy = exercise.spec.late
        timed = 0
        for student in students:
            rows = assigned.get((student.key, exercise.name), [])
            if student.submitted or any(row.submitted for row in rows):
                timed += 1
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
    layers = [isolation.split("+") for isolation in isolations]
    exposed = any("user" in each and "landlock" not in each for each in layers)
    if exposed and not options.scheduler and _open_to_all(options.submissions):
        reason = "Any user can read it, so students' code could too. Close it with `chmod go-rwx`."
        yield Notice(Topic.NOTES, str(options.submissions), reason)


def _open_to_all(path: Path) -> bool:
    path = path.resolve()
    if not os.stat(path).st_mode & stat.S_IROTH:
        return False
    return all(os.stat(parent).st_mode & stat.S_IXOTH for parent in path.parents)
