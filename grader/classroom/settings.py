"""The options that decide marks, which a folder remembers so that a later, shorter command loses none."""

import contextlib
import os
from collections.abc import Collection, Sequence
from pathlib import Path

import msgspec

from grader.classroom.gradebook.adjustments import TEMPLATE, Adjustment, read_adjustments
from grader.classroom.gradebook.book import canvas_users
from grader.classroom.gradebook.groups import read_groups
from grader.classroom.gradebook.table import read_limited
from grader.classroom.jobs.store import Store
from grader.classroom.notices import Notice, Topic
from grader.errors import UserError
from grader.text import counted, listed

_FILE = ".satgrade/settings"


class Book(msgspec.Struct, frozen=True):
    """A gradebook as it was downloaded, and how to fill it in."""

    name: str
    data: bytes
    column: str | None = None
    scale: bool = False
    comments: bool = False


class Settings(msgspec.Struct, frozen=True):
    exercises: list[str] = []
    adjustments: bytes | None = None
    """The path of a file outside the folder."""
    book: Book | None = None
    groups: bytes | None = None
    """The path of the file that says who is in which group."""
    assignment: str | None = None

    @property
    def groups_file(self) -> Path | None:
        return Path(os.fsdecode(self.groups)) if self.groups else None

    def adjustments_file(self, store: Store) -> Path:
        return Path(os.fsdecode(self.adjustments)) if self.adjustments else store.folder / "adjustments.csv"


def recall(store: Store) -> Settings:
    with contextlib.suppress(FileNotFoundError, NotADirectoryError, msgspec.DecodeError):
        return msgspec.msgpack.decode((store.folder / _FILE).read_bytes(), type=Settings)
    return Settings()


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
    return Settings(
        old.exercises,
        None if "adjustments" in options else old.adjustments,
        None if "gradebook" in options else book,
        None if "groups" in options else old.groups,
    )


def assignment_for(store: Store, asked: str | None, forget: Collection[str]) -> str | None:
    """A folder stays with its assignment, as its results, adjustments and gradebook are that one's."""
    old = None if "assignment" in forget else recall(store).assignment
    if asked and old and asked != old:
        raise UserError(
            f"{store.folder} holds the marks of {old}. Give {asked} a folder of its own with --out."
        )
    return asked or old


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
    exercises: Sequence[str],
    adjustments: Path | None,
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
    own = store.folder / "adjustments.csv"
    chosen = old.adjustments
    if adjustments:
        chosen = None if adjustments.resolve() == own.resolve() else os.fsencode(adjustments.resolve())
    elif chosen and not os.path.exists(chosen):
        advice = f"Name them with --adjustments, or pass --no-adjustments to use {own}."
        raise UserError(f"The last run's adjustments, {os.fsdecode(chosen)}, are gone. {advice}")
    if not chosen and not os.path.lexists(own):
        store.write(own.name, TEMPLATE)
    members = None if moved_on else old.groups
    if groups:
        members = os.fsencode(groups.resolve())
    elif members and not os.path.exists(members):
        advice = "Name them with --groups, or pass --no-groups."
        raise UserError(f"The last run's groups, {os.fsdecode(members)}, are gone. {advice}")
    return Settings(list(exercises), chosen, book, members)


def adjustments_for(
    store: Store, old: Settings, new: Settings, course: Collection[str]
) -> tuple[list[Adjustment], list[Notice]]:
    """The rows that concern this run. `course` has the names of all the exercises."""
    path = new.adjustments_file(store)
    own = Settings().adjustments_file(store)
    rows, notices = read_adjustments(path)
    moved_on = old.exercises and set(old.exercises).isdisjoint(new.exercises)
    if moved_on and old.adjustments == new.adjustments and not all(row.exercise for row in rows):
        raise UserError(
            f"{path} was last used for {listed(old.exercises)}, and has rows that name no exercise. "
            f"Fill in its exercise column, or give {listed(new.exercises)} a folder of its own."
        )
    if new.adjustments and own.is_file() and read_limited(own) != TEMPLATE:
        notices.append(Notice(Topic.NOTES, str(own), f"It is not used, as --adjustments named {path}."))
    others = {name.casefold() for name in course if name not in new.exercises}
    skipped = [row for row in rows if row.exercise.casefold() in others and not row.is_blank]
    if skipped:
        reason = f"Left aside for other exercises: {counted(len(skipped), 'row')}."
        notices.append(Notice(Topic.NOTES, path.name, reason))
    return [row for row in rows if row.exercise.casefold() not in others], notices


def remember(store: Store, settings: Settings) -> None:
    store.write(_FILE, msgspec.msgpack.encode(settings))
