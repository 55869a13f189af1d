"""A released mark, which moves only with its adjustments, and the copy of all that it was given for."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec import Struct, structs

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.marks import Mark, final_mark
from grader.classroom.intake.roster import squeezed
from grader.classroom.jobs.logs import as_json
from grader.classroom.jobs.store import DamagedRecord, Store, StoredResult
from grader.classroom.jobs.work import kept_data, kept_work
from grader.classroom.register.model import Basis, MarkEntry, Register, now, recall_json
from grader.errors import UserError
from grader.files import digest
from grader.lateness import Lateness, share_lost
from grader.result import ExerciseResult
from grader.sandbox.scratch import Surroundings
from grader.spec.model import Late
from grader.submission.attempt import Attempt

MARKER = "released.txt"
_OPENING = "These marks were released on "
_LOST = (
    "It held the result and the work that a mark was released with. Restore it, or run `satgrade class` once "
    "with --repair, which takes them from results/ and work/."
)


class ReleasedCopy(Struct, frozen=True):
    """One student's record and their files for one exercise. It is never rewritten."""

    exercise: str
    record: StoredResult
    files: dict[str, str] = {}
    data: dict[str, bytes] = {}

    @property
    def result(self) -> ExerciseResult | None:
        return self.record.result(self.exercise)

    @property
    def attempt(self) -> Attempt | None:
        if not (self.files and self.result):
            return None
        return Attempt(self.exercise, self.result.file, self.files, (), around=Surroundings("", self.data))


class StandingMark(NamedTuple):
    entry: MarkEntry
    result: ExerciseResult | None


def keep_copy(store: Store, record: StoredResult, exercise: str, attempt: Attempt | None) -> str:
    """Returns the copy's name."""
    if attempt:
        return _keep(store, ReleasedCopy(exercise, record, attempt.files, attempt.data_beside()))
    return _keep(store, ReleasedCopy(exercise, record))


def keep_copy_of_stored(store: Store, key: str, record: StoredResult, exercise: str) -> str:
    """The same, with the files that work/ has."""
    attempt = kept_work(store, key, exercise)
    files = attempt.files if attempt else {}
    return _keep(store, ReleasedCopy(exercise, record, files, kept_data(store, key, exercise)))


def _keep(store: Store, copy: ReleasedCopy) -> str:
    data = as_json(copy)
    name = f"released/{digest(data)}"
    store.remember(name, data)
    return name


def load_copy(store: Store, entry: MarkEntry) -> ReleasedCopy:
    copy = recall_json(store, entry.released, ReleasedCopy, _LOST)
    if copy is None:
        raise DamagedRecord(f"{store.state / entry.released} is gone. {_LOST}")
    return copy


def release_marks(store: Store, register: Register, entries: Sequence[tuple[str, MarkEntry]]) -> None:
    """Copy what results/ and work/ have for these marks. Nothing is released until the register is saved."""
    for key, entry in entries:
        record = store.load_or_blank(key)
        refuse_other_result(store, key, record, entry.mark)
        entry.released = keep_copy_of_stored(store, key, record, entry.mark.exercise)
    register.released = register.released or now()


def refuse_other_result(store: Store, key: str, record: StoredResult, mark: Mark) -> None:
    result = record.result(mark.exercise)
    if mark.automatic and (result is None or result.shown != mark.automatic):
        raise UserError(
            f"{store.folder / 'results' / key}.json is not the result that their mark came from. "
            "Restore it, or run `satgrade class` again."
        )


def write_marker(store: Store, register: Register) -> None:
    """It tells people, and it tells a repair, since a copy of the folder may lack `.satgrade/`."""
    if register.released:
        text = f"{_OPENING}{register.released}.\nThey move only by an adjustment, or with --regrade.\n"
        store.write(MARKER, text.encode())


def marked_as_released(store: Store) -> str:
    """When, if the folder says that it was."""
    first_line = store.read(MARKER).decode(errors="replace").partition("\n")[0].strip()
    return first_line.removeprefix(_OPENING).removesuffix(".") if first_line.startswith(_OPENING) else ""


def standing(store: Store, old: MarkEntry, fresh: Basis, rows: Sequence[Adjustment]) -> StandingMark:
    """The released mark, with the adjustments as they are now. `fresh` is what a regrade would go by."""
    result = load_copy(store, old).result
    return StandingMark(with_rows(old, result, fresh, rows), result)


def with_rows(
    old: MarkEntry, result: ExerciseResult | None, fresh: Basis, rows: Sequence[Adjustment]
) -> MarkEntry:
    """While its rows say the same it is not worked out again, so no change of satgrade's rules moves it."""
    basis = _with_known_policy(old.basis, fresh.scheme.late)
    basis = structs.replace(basis, called=names_in(rows, basis.group))
    said = said_in(rows)
    if _in_order(basis.rows) == _in_order(said):
        return structs.replace(old, basis=basis)
    late = _lateness(old, fresh, rows)
    unreadable = bool(result and result.unreadable)
    mark = final_mark(basis.scheme, result, rows, basis.timing, late, unreadable=unreadable)
    return MarkEntry(mark, structs.replace(basis, late=late, rows=said), old.released)


def _with_known_policy(basis: Basis, policy: Late | None) -> Basis:
    """The spec's late policy is better than a guess, if it would have charged the same."""
    if not (basis.is_policy_guessed and policy):
        return basis
    if basis.late and share_lost(policy, basis.late.days) != basis.late.share:
        return basis
    return structs.replace(basis, scheme=structs.replace(basis.scheme, late=policy), is_policy_guessed=False)


def _lateness(old: MarkEntry, fresh: Basis, rows: Sequence[Adjustment]) -> Lateness | None:
    """What was charged stands, until a row gives another time or extension."""
    basis = old.basis
    has_same_times = _in_order(times_in(basis.rows)) == _in_order(times_in(said_in(rows)))
    if not basis.is_recovered:
        return basis.late if has_same_times else basis.timing.lateness(basis.scheme.late, rows)
    was_overridden = old.mark.is_settled_by_hand  # marks.csv then said nothing of lateness.
    return basis.late if has_same_times and not was_overridden else fresh.late


def said_in(rows: Sequence[Adjustment]) -> list[dict[str, str]]:
    return [row.says for row in rows if not row.is_blank]


def names_in(rows: Sequence[Adjustment], group: str) -> list[str]:
    names = {row.student for row in rows if not row.is_blank}
    return sorted(name for name in names if not group or squeezed(name) != squeezed(group))


def times_in(rows: Sequence[dict[str, str]]) -> list[dict[str, str]]:
    return [{column: row[column]} for row in rows for column in ("extension", "submitted") if column in row]


def _in_order(rows: Sequence[dict[str, str]]) -> list[list[tuple[str, str]]]:
    return sorted(sorted(row.items()) for row in rows)
