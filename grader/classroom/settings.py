"""The options that decide marks, which a folder remembers so that a later, shorter command loses none."""

import os
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import msgspec
from msgspec import structs

from grader.classroom.gradebook.adjustments import TEMPLATE, Adjustment, read_adjustments
from grader.classroom.gradebook.book import canvas_users
from grader.classroom.gradebook.groups import read_groups
from grader.classroom.gradebook.table import read_limited
from grader.classroom.intake.roster import Directory
from grader.classroom.jobs.ledger import Ledger
from grader.classroom.jobs.store import DamagedRecord, Store
from grader.classroom.notices import Notice, Topic
from grader.course import Course
from grader.errors import UserError
from grader.files import digest
from grader.text import counted, listed

_SETTINGS = "settings"
_LEDGER = "ledger"
_OWN = b""
"""In place of a path: the folder's own adjustments.csv, wherever the folder is moved to."""
_SETTINGS_ARE_LOST = (
    "It held the options of earlier runs, on which marks depend. Restore it, or run once with --repair and "
    "each option that you had given: --course, --assignment, --adjustments, --gradebook, --groups, "
    "--column, --scale and --comments. The results and adjustments are kept."
)
_LEDGER_IS_LOST = (
    "It held when each piece of work first came in, and which work each of your own marks was given to. "
    "Restore it, or run once with --repair. Your marks then count as given to the work of the last run."
)


class Book(msgspec.Struct, frozen=True):
    """A gradebook as it was downloaded, and how to fill it in."""

    name: str
    data: bytes
    column: str | None = None
    scale: bool = False
    comments: bool = False


class GradedBy(msgspec.Struct, frozen=True):
    root: bytes
    is_shipped: bool


class Settings(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    exercises: list[str]
    adjustments: list[bytes] | bytes | None = None
    """The files' paths, if any was named. Earlier releases took one."""
    book: Book | None = None
    groups: bytes | None = None
    """The path of the file that says who is in which group."""
    assignment: str | None = None
    course: GradedBy | None = None
    """Earlier releases kept neither this nor a ledger."""
    has_rows: bool = True
    """Whether the adjustments held any, so that their loss would matter."""

    @property
    def groups_file(self) -> Path | None:
        return Path(os.fsdecode(self.groups)) if self.groups else None

    def adjustment_files(self, store: Store) -> list[Path]:
        paths = self.adjustments if isinstance(self.adjustments, list) else [self.adjustments or _OWN]
        return [_own_file(store) if each == _OWN else Path(os.fsdecode(each)) for each in paths]


def _own_file(store: Store) -> Path:
    return store.folder / "adjustments.csv"


def recall(store: Store) -> Settings:
    settings = store.recall(_SETTINGS, Settings, _SETTINGS_ARE_LOST)
    if settings is None and any(store.records()):
        raise DamagedRecord(f"{store.state / _SETTINGS} is gone. {_SETTINGS_ARE_LOST}")
    return settings or blank(store)


def blank(store: Store) -> Settings:
    """No options, and the exercises that the results are for."""
    names = {result.name for _, record in store.records() for result in record.exercises}
    return Settings(sorted(names), has_rows=False)


def recall_ledger(store: Store, settings: Settings) -> Ledger:
    ledger = store.recall(_LEDGER, Ledger, _LEDGER_IS_LOST)
    if ledger is None and settings.course:
        raise DamagedRecord(f"{store.state / _LEDGER} is gone. {_LEDGER_IS_LOST}")
    return ledger or Ledger({})


def remember(store: Store, settings: Settings, ledger: Ledger) -> None:
    remember_ledger(store, ledger)  # First, since settings without it would be a damaged folder's.
    own = _own_file(store)
    if own in settings.adjustment_files(store) and not os.path.lexists(own):
        store.write(own.name, TEMPLATE)
    store.remember(_SETTINGS, settings)


def remember_ledger(store: Store, ledger: Ledger) -> None:
    store.remember(_LEDGER, ledger)


def without(old: Settings, options: Collection[str]) -> Settings:
    """As if those options had never been given."""
    book = old.book
    if book:
        book = Book(
            book.name,
            book.data,
            column=None if "column" in options else book.column,
            scale=book.scale and "scale" not in options,
            comments=book.comments and "comments" not in options,
        )
    settings = structs.replace(
        old,
        book=None if "gradebook" in options else book,
        groups=None if "groups" in options else old.groups,
        assignment=None if "assignment" in options else old.assignment,
    )
    if "adjustments" in options:
        return structs.replace(settings, adjustments=None, has_rows=False)
    return settings


def assignment_for(store: Store, old: Settings, asked: str | None) -> str | None:
    """A folder stays with its assignment, as its results, adjustments and gradebook are that one's."""
    if asked and old.assignment and asked != old.assignment:
        advice = f"Give {asked} a folder of its own with --out."
        raise UserError(f"{store.folder} holds the marks of {old.assignment}. {advice}")
    return asked or old.assignment


def refuse_another_course(store: Store, old: Settings, course: Course) -> None:
    """A folder changes its course only when the user names the new one, or the old one has moved."""
    if course.found == "by name" or not old.exercises:
        return
    if old.course is None:
        is_plausible = course.found == "nearby" and set(old.exercises) <= set(course.all_names())
        if course.is_shipped and not is_plausible:
            raise UserError(
                f"{store.folder} does not say which course graded it. Name that once, with --course. "
                f"The packaged course is {course.root}."
            )
        return
    earlier = Course(Path(os.fsdecode(old.course.root)))
    if earlier.root == course.root or (old.course.is_shipped and course.is_shipped):
        return
    if course.is_shipped or earlier.names():
        raise UserError(
            f"{store.folder} was graded by the course in {earlier.root}, "
            f"and not by the one in {course.root}. Name the one that you mean with --course."
        )


def known_users(old: Settings, gradebook: Path | None, groups: Path | None) -> dict[str, list[str]]:
    """By Canvas's user id, the names of the person and of their group, as far as any file tells."""
    book = Book(str(gradebook), read_limited(gradebook)) if gradebook else old.book
    users: dict[str, list[str]] = {}
    if book:
        users = {user: [name] for user, name in canvas_users(book.data, book.name).items()}
    path = groups or old.groups_file
    if path and path.exists():
        for member in read_groups(path):
            if member.id:
                names = users.setdefault(member.id, [member.name])
                names.append(member.group)
    return users


def settle(
    store: Store,
    old: Settings,
    course: Course,
    exercises: Sequence[str],
    adjustments: Sequence[Path],
    gradebook: Path | None,
    column: str | None,
    scale: bool,
    comments: bool,
    groups: Path | None = None,
) -> Settings:
    """What was asked for now, and for the rest, what was asked for last time."""
    moved_on = set(old.exercises).isdisjoint(exercises)
    book = None if moved_on else old.book
    if gradebook:
        name = str(gradebook).encode(errors="backslashreplace").decode()
        book = Book(name, read_limited(gradebook), column, scale, comments)
    elif book:
        book = Book(
            book.name, book.data, column or book.column, scale or book.scale, comments or book.comments
        )
    elif column or scale or comments:
        raise UserError("--column, --scale and --comments need --gradebook.")
    members = None if moved_on else old.groups
    if groups:
        members = os.fsencode(groups.resolve())
    elif members and not os.path.exists(members):
        advice = "Name them with --groups, or pass --no-groups."
        raise UserError(f"The last run's groups, {os.fsdecode(members)}, are gone. {advice}")
    return Settings(
        exercises=list(exercises),
        adjustments=_named_files(store, adjustments) if adjustments else _earlier_files(store, old),
        book=book,
        groups=members,
        assignment=course.assignment.name if course.assignment else None,
        course=GradedBy(os.fsencode(course.root), course.is_shipped),
    )


def _named_files(store: Store, paths: Sequence[Path]) -> list[bytes]:
    """A file counts once, however often it is named."""
    files: list[Path] = []
    for path in paths:
        if not any(_is_same_file(path, each) for each in files):
            files.append(path)
    return [_OWN if _is_same_file(path, _own_file(store)) else os.fsencode(path.resolve()) for path in files]


def _is_same_file(one: Path, other: Path) -> bool:
    """On some disks, `A.csv` is `a.csv`."""
    if one.exists() and other.exists():
        return one.samefile(other)
    return one.resolve() == other.resolve()


def _earlier_files(store: Store, old: Settings) -> list[bytes] | bytes | None:
    refuse_lost_adjustments(store, old)
    return old.adjustments


def refuse_lost_adjustments(store: Store, old: Settings) -> None:
    own = _own_file(store)
    for path in old.adjustment_files(store):
        if path.exists() or (path == own and not old.has_rows):
            continue
        instead = "to start an empty file" if path == own else f"to use {own}"
        advice = f"Put them back, name them with --adjustments, or pass --no-adjustments {instead}."
        raise UserError(f"The last run's adjustments, {path}, are gone. {advice}")


def adjustments_for(
    store: Store, old: Settings, new: Settings, course: Collection[str], directory: Directory
) -> tuple[list[Adjustment], list[Notice]]:
    """The rows that concern this run. `course` has the names of all the exercises."""
    paths = new.adjustment_files(store)
    moved_on = old.exercises and set(old.exercises).isdisjoint(new.exercises)
    others = {name.casefold() for name in course if name not in new.exercises}
    names = names_of(paths)
    adjustments: list[Adjustment] = []
    notices: list[Notice] = []
    for path in _without_the_unwritten(store, paths):
        name = names[path]
        rows, remarks = read_adjustments(path, name, directory)
        notices += remarks
        has_loose_rows = any(not row.exercise and not row.is_blank for row in rows)
        if moved_on and has_loose_rows and path in old.adjustment_files(store):
            raise UserError(
                f"{path} was last used for {listed(old.exercises)}, and has rows that name no exercise. "
                f"Fill in its exercise column, or give {listed(new.exercises)} a folder of its own."
            )
        skipped = [row.line for row in rows if row.exercise.casefold() in others and not row.is_blank]
        if skipped:
            reason = (
                f"Left aside for other exercises: {counted(len(skipped), 'row')}, from line {skipped[0]}."
            )
            notices.append(Notice(Topic.NOTES, name, reason))
        adjustments += [row for row in rows if row.exercise.casefold() not in others]
    return adjustments, [*notices, *_on_unused_files(store, old, paths)]


def names_of(paths: Sequence[Path]) -> dict[Path, str]:
    """What notices call each file of adjustments."""
    names_differ = len({path.name for path in paths}) == len(paths)
    return {path: path.name if names_differ else str(path) for path in paths}


def _without_the_unwritten(store: Store, paths: Sequence[Path]) -> list[Path]:
    """The folder's own file is not there before the first run."""
    return [path for path in paths if path != _own_file(store) or os.path.lexists(path)]


def typed_rows(store: Store, settings: Settings) -> list[Adjustment] | None:
    """All the rows of the folder's adjustments that say anything. None if a file cannot be read."""
    rows: list[Adjustment] = []
    try:
        for path in _without_the_unwritten(store, settings.adjustment_files(store)):
            rows += read_adjustments(path, path.name, Directory([]))[0]
    except UserError:
        return None
    return [row for row in rows if not row.is_blank]


def adjustments_digest(store: Store, settings: Settings) -> str:
    """It changes with what the rows say, and not with their order or how they are saved."""
    rows = typed_rows(store, settings)
    return "" if rows is None else digest_of_rows(rows)


def digest_of_rows(rows: Sequence[Adjustment]) -> str:
    return digest(*sorted(repr((row.student, row.exercise, row.says)) for row in rows if not row.is_blank))


def _on_unused_files(store: Store, old: Settings, paths: Sequence[Path]) -> Iterator[Notice]:
    reason = f"It is not used, as --adjustments named {listed([str(path) for path in paths])}."
    for path in dict.fromkeys([_own_file(store), *old.adjustment_files(store)]):
        if path not in paths and path.is_file() and read_limited(path) != TEMPLATE:
            yield Notice(Topic.NOTES, str(path), reason)
