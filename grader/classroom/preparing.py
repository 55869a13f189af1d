"""Reading and checking all that a class's marks depend on, before anything is graded or written."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from msgspec import structs

from grader.classroom.adding import on_added_times
from grader.classroom.cautions import on_lateness
from grader.classroom.gradebook.book import parse_gradebook
from grader.classroom.gradebook.enrolment import enrol
from grader.classroom.gradebook.groups import read_groups
from grader.classroom.gradebook.scheme import Scheme, scheme_of
from grader.classroom.intake.roster import Directory, Roster
from grader.classroom.jobs.ledger import Ledger, catch_up
from grader.classroom.jobs.plan import Planner, Work
from grader.classroom.jobs.store import DamagedRecord, Store
from grader.classroom.jobs.uploads import read_and_keep
from grader.classroom.members import Members, OnPlatform, gather
from grader.classroom.notices import Notice, Topic
from grader.classroom.options import Options
from grader.classroom.register.keeping import recall_register, repaired_register
from grader.classroom.register.model import Register
from grader.classroom.register.released import marked_as_released
from grader.classroom.settings import (
    Settings,
    adjustments_digest,
    adjustments_for,
    blank,
    recall,
    recall_ledger,
    settle,
    without,
)
from grader.classroom.sharing import SharedRows, share_out
from grader.classroom.to_platform import ToPlatform
from grader.course import Course, Exercise
from grader.errors import UserError
from grader.text import listed


@dataclass(frozen=True)
class Prepared:
    """A class that is ready to be graded."""

    gradings: Store
    """Where its results are saved."""
    exercises: list[Exercise]
    schemes: dict[str, Scheme]
    members: Members
    settings: Settings
    rows: SharedRows
    adjustments_digest: str
    ledger: Ledger
    register: Register
    """As it was before this run."""
    to_platform: ToPlatform
    notices: list[Notice]
    """But for those of `rows`."""


def settings_of(store: Store, options: Options) -> Settings:
    try:
        return without(recall(store), options.forget)
    except DamagedRecord:
        if not options.repair:
            raise
        return blank(store)


def _ledger_of(store: Store, old: Settings, options: Options) -> Ledger:
    try:
        return recall_ledger(store, old)
    except DamagedRecord:
        if not options.repair:
            raise
        return Ledger({})


def register_of(store: Store, old: Settings, options: Options) -> Register:
    try:
        return repaired_register(store, old) if options.repair else recall_register(store, old)
    except UserError as error:
        if isinstance(error, DamagedRecord) or marked_as_released(store):
            raise
        return Register()  # An older folder's marks.csv cannot be read, which the run says.


def prepare(
    planner: Planner, roster: Roster, old: Settings, register: Register, gradings: Store, options: Options
) -> Prepared:
    course = planner.grader.course
    ledger = _ledger_of(gradings, old, options)
    surveyed, found = planner.survey(roster.students)
    names = _with_released(found, register, course, options) or _guess_exercises(course, surveyed, gradings)
    exercises = [planner.grader.exercise(name) for name in names]
    schemes = {each.name: scheme_of(each) for each in exercises}
    settings = settle(
        gradings,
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
    groups = read_groups(settings.groups_file) if settings.groups_file else []
    enrolment = enrol(roster, book, groups)
    platform = OnPlatform(roster.layout, book, enrolment, {work.student.parts: work for work in surveyed})
    members = gather(platform, names, register, planner, gradings, options)
    students = [work.student for work in members.works]

    as_read = adjustments_digest(gradings, settings)
    adjustments, ignored = adjustments_for(gradings, old, settings, course.all_names(), Directory(students))
    shared = share_out(adjustments, members, schemes, options.regrade)
    catch_up(ledger, gradings, planner, members.works, names)

    to_platform = ToPlatform(
        gradings,
        partial(read_and_keep, gradings, planner.download),
        roster,
        students,
        book,
        wanted,
        enrolment.rows,
        has_deadline=any(each.has_deadline for each in schemes.values()),
        book_is_new=bool(options.gradebook),
    )
    on_platform = [work.student for work in members.works if not work.added]
    notices = [
        *roster.notices,
        *members.notices,
        *enrolment.notices,
        *on_lateness(on_platform, exercises, shared.assigned, roster.layout),
        *on_added_times(members.works, schemes, shared.assigned, shared.standing),
    ]
    for name in sorted(set(found) - set(names)):
        reason = "It was not graded when the marks were released. Pass --regrade to take it in."
        notices.append(Notice(Topic.NOTES, name, reason))
    return Prepared(
        gradings=gradings,
        exercises=exercises,
        schemes=schemes,
        members=members,
        settings=structs.replace(settings, has_rows=bool(adjustments)),
        rows=shared._replace(notices=[*shared.notices, *ignored]),
        adjustments_digest=as_read,
        ledger=ledger,
        register=register,
        to_platform=to_platform,
        notices=notices,
    )


def _with_released(found: list[str], register: Register, course: Course, options: Options) -> list[str]:
    """A released folder keeps its exercises, since one more or less would move the gradebook's sum."""
    if not register.released:
        return found
    released = register.exercises
    if options.exercise and released != [options.exercise]:
        raise UserError(f"{options.out} holds released marks for {listed(released)}. Leave out --exercise.")
    remaining = [name for name in released if name in course.names()]
    if options.regrade:
        return sorted({*found, *remaining})
    if gone := [name for name in released if name not in remaining]:
        within = course.assignment.name if course.assignment else "the course"
        advice = "Put it back, or pass --regrade to drop those marks."
        raise UserError(
            f"{options.out} holds released marks for {listed(gone)}, which {within} lacks. {advice}"
        )
    return released


def _guess_exercises(course: Course, works: Sequence[Work], store: Store) -> list[str]:
    """For a class of which nothing could be read."""
    records = filter(None, (store.load(work.student.key) for work in works))
    earlier = {result.name for record in records for result in record.exercises} & set(course.names())
    if not earlier and len(course.names()) > 1:
        reasons = " ".join(f"{work.student.label}: {work.problem}" for work in works[:5])
        raise UserError(f"No submission holds an exercise of this course. {reasons}")
    return sorted(earlier) or course.names()
