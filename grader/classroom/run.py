"""One run over a class: the way in for the command line and for other programs.

outcome = grade_class(find_course(), Options(Path("submissions.zip"), Path("marks")))

It checks what it was given, grades what has changed, and works out the final marks. Saving the register then
settles them in one step. All that people read is written after that, so a run that is cut short is finished
by the next.
"""

import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from msgspec import structs

from grader.classroom.cautions import on_maxima, on_safety
from grader.classroom.desk.last_run import forget_saves, on_saved_over, put_back_saves
from grader.classroom.gradebook.assigning import Assigned
from grader.classroom.gradebook.confirming import enter_work
from grader.classroom.gradebook.manual import ask_for_manual_marks
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.intake.download import open_download
from grader.classroom.intake.layouts import read_roster
from grader.classroom.intake.roster import Roster
from grader.classroom.jobs.batch import Batch
from grader.classroom.jobs.plan import Planner
from grader.classroom.jobs.store import Store, open_store, refuse_other_files
from grader.classroom.jobs.uploads import drop_other_uploads
from grader.classroom.marking import Marking
from grader.classroom.notices import Notice, Topic
from grader.classroom.options import Options
from grader.classroom.pages.changes import earlier_marks, moved
from grader.classroom.pages.overview import ClassRun, ExerciseSummary, outline_of
from grader.classroom.pages.writing import write_summaries
from grader.classroom.preparing import Prepared, prepare, register_of, settings_of
from grader.classroom.register.history import lines_between
from grader.classroom.register.keeping import save_register
from grader.classroom.register.model import Register, begin_run, end_run
from grader.classroom.register.roll import Roll, remember_roll
from grader.classroom.report import release_new_marks, report_on
from grader.classroom.settings import (
    Settings,
    assignment_for,
    known_users,
    refuse_another_course,
    remember,
    remember_ledger,
)
from grader.course import Course
from grader.errors import UserError
from grader.grading.grader import Grader
from grader.lateness import local
from grader.pool import cores
from grader.text import counted

__all__ = ["Options", "grade_class"]


def grade_class(course: Course, options: Options) -> ClassRun:
    """Everything that the instructor typed is checked before any grading starts."""
    asked = options.assignment
    if not asked and course.assignment:
        asked = course.assignment.name
    store = Store(options.out)
    old = settings_of(store, options)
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
    if options.dry_run and options.repair:
        raise UserError("A repair has to write, so it cannot be a --dry-run.")
    with open_download(options.submissions, options.out) as download:
        users = known_users(old, options.gradebook, options.groups)
        roster = read_roster(download, course.all_names(), options.layout, users)
        if not roster.students:
            holds = "It is empty."
            if roster.notices:
                first = roster.notices[0]
                holds = f"{first.subject}: {first.reason}"
            raise UserError(f"{options.submissions} holds no student's work. {holds}")
        planner = Planner(grader, download, options.exercise)
        if options.dry_run:
            return _dry_run(planner, roster, old, store, options)
        with open_store(options.out) as store:
            return _run(planner, roster, store, options)


def _run(planner: Planner, roster: Roster, store: Store, options: Options) -> ClassRun:
    old = settings_of(store, options)  # Again, now that no other run can change them.
    register = register_of(store, old, options)
    if "adjustments" in options.forget and not (store.folder / "adjustments.csv").exists():
        forget_saves(store)  # They asked for an empty file.
    notices = put_back_saves(store, old, register)
    prepared = prepare(planner, roster, old, register, _gradings(store, register), options)
    earlier = earlier_marks(store)
    notices += save_register(store, register)  # An older folder's marks, before its results are replaced.
    begin_run(store)
    remember(store, prepared.settings, prepared.ledger)

    batch = _graded(prepared, planner, options)
    outcome, register = _marked(prepared, batch, options)
    prepared.members.additions.copy_in()
    if register.released:
        for work in prepared.members.works:
            release_new_marks(work, register.students[work.student.key].entries, batch)
    notices += save_register(store, register)

    outcome.notices += [*earlier.notices, *notices]
    outcome.changes += moved(earlier, outcome.marks)
    _write(outcome, prepared, register, batch, store, options)
    end_run(store)
    return outcome


def _dry_run(planner: Planner, roster: Roster, old: Settings, store: Store, options: Options) -> ClassRun:
    refuse_other_files(store)
    register = register_of(store, old, options)
    with tempfile.TemporaryDirectory(prefix="satgrade-") as scratch:
        gradings = _gradings(store, register).saving_to(Path(scratch))
        prepared = prepare(planner, roster, old, register, gradings, options)
        outcome, _ = _marked(prepared, _graded(prepared, planner, options), options)
    outcome.notices += on_saved_over(store, old, register)
    outcome.is_dry_run = True
    return outcome


def _gradings(store: Store, register: Register) -> Store:
    """In a released folder, results/ has the released results, and later ones wait apart."""
    return store.saving_to(store.state / "latest") if register.released else store


def _graded(prepared: Prepared, planner: Planner, options: Options) -> Batch:
    prepared.members.additions.forget_withdrawn_results()
    batch = Batch(planner, prepared.gradings, list(prepared.schemes), options.terms)
    batch.run(prepared.members.works, options.jobs or cores(), options.scheduler, options.again)
    return batch


def _marked(prepared: Prepared, batch: Batch, options: Options) -> tuple[ClassRun, Register]:
    """Everyone's final marks, and the register that has them."""
    works = prepared.members.works
    names = list(prepared.schemes)
    old = prepared.register
    outcome = ClassRun(
        layout=prepared.to_platform.roster.layout,
        summaries=[ExerciseSummary(outline_of(exercise)) for exercise in prepared.exercises],
        graded=batch.graded,
        unchanged=batch.unchanged,
        adjustment_files=prepared.settings.adjustment_files(batch.store),
        filled=bool(prepared.to_platform.book),
        is_released=bool(old.released),
        exercises=prepared.exercises,
    )
    _name_recovered_work(prepared)
    unconfirmed = enter_work(prepared.ledger, works, names, prepared.rows.assigned, prepared.rows.standing)
    marking = Marking(prepared, batch, options.regrade)
    students = {work.student.key: marking.mark(work, outcome) for work in works}
    outcome.notices += [*prepared.notices, *prepared.rows.notices, *unconfirmed]
    outcome.notices = list(dict.fromkeys(outcome.notices))
    outcome.lasting_notices += prepared.notices
    outcome.adjusted = _count_applied(prepared.rows.assigned, outcome.notices)
    outcome.history = list(lines_between(prepared.members.known, students))
    register = structs.replace(
        old,
        exercises=names,
        students=students,
        history=[*old.history, *outcome.history],
        adjustments=prepared.adjustments_digest,
        left_open=outcome.left_open,
    )
    marked_by = [entry.basis.scheme for _, entry in register.entries()]
    register.due = _first_deadline(marked_by) or _first_deadline(prepared.schemes.values()) or old.due
    return outcome, register


def _name_recovered_work(prepared: Prepared) -> None:
    """marks.csv did not say which work a mark was for. It is the last that the ledger has seen."""
    for work in prepared.members.works:
        for name, entry in prepared.members.earlier_marks(work.student).items():
            if entry.basis.is_recovered and not entry.basis.work:
                code = prepared.ledger.history(work.student, name).latest_code
                entry.basis = structs.replace(entry.basis, work=code)


def _first_deadline(schemes: Iterable[Scheme]) -> datetime | None:
    policies = [scheme.late for scheme in schemes if scheme.late]
    return min((local(late.due, late.clocks or UTC) for late in policies if late.due), default=None)


def _write(
    outcome: ClassRun, prepared: Prepared, register: Register, batch: Batch, store: Store, options: Options
) -> None:
    to_platform = prepared.to_platform
    gone = store.set_aside(register.students)
    isolations: set[str] = set()
    with to_platform.returning(outcome) as returns:
        for work in prepared.members.works:
            isolations.add(
                report_on(work, register.students[work.student.key].entries, batch, store, returns)
            )
    remember_ledger(store, prepared.ledger)  # Not until the pages show the work that it now takes as seen.
    outcome.notices += ask_for_manual_marks(
        outcome.adjustments, outcome.marks, prepared.schemes, prepared.rows.assigned
    )
    to_platform.fill_gradebook(outcome, batch.new_work)
    outcome.notices += on_maxima(outcome.summaries)
    on_sandbox = list(on_safety(isolations, options.submissions, options.scheduler))
    outcome.notices += on_sandbox
    outcome.lasting_notices += on_sandbox
    if gone:
        reason = f"The results of {counted(gone, 'student')} who this download lacks were moved there."
        outcome.notices.append(Notice(Topic.NOTES, "earlier/", reason))
    write_summaries(outcome, store)
    drop_other_uploads(store, to_platform.roster.students)
    remember_roll(store, _roll(outcome, prepared, batch))


def _roll(outcome: ClassRun, prepared: Prepared, batch: Batch) -> Roll:
    to_platform = prepared.to_platform
    kept: dict[str, dict[str, str]] = {}
    for (key, exercise), reason in sorted(batch.kept.items()):
        kept.setdefault(key, {})[exercise] = reason
    course = batch.planner.grader.course
    return Roll(
        students=[replace(student, added=()) for student in to_platform.students],
        outlines=[summary.exercise for summary in outcome.summaries],
        roster=replace(to_platform.roster, notices=[]),
        book_lines={key: person.row.line for key, person in to_platform.rows.items()},
        kept=kept,
        other_exercises=[name for name in course.all_names() if name not in prepared.schemes],
        notices=outcome.lasting_notices,
    )


def _count_applied(assigned: Assigned, notices: Sequence[Notice]) -> int:
    places = {row.place for rows in assigned.values() for row in rows if not row.is_blank}
    return len(places - {notice.subject for notice in notices if notice.topic is Topic.UNAPPLIED})
