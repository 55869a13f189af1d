"""history.csv: every change of a final mark, with its cause."""

import contextlib
import itertools
from collections.abc import Iterator, Mapping, Sequence

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.table import as_text, parse_table, to_csv
from grader.classroom.jobs.store import Store
from grader.classroom.notices import HistoryLine, Notice, Topic
from grader.classroom.pages.changes import parts_that_moved
from grader.classroom.pages.spreadsheet import mark_cells
from grader.classroom.register.model import Basis, MarkEntry, Register, Registered, now
from grader.errors import UserError
from grader.text import printable

HISTORY = "history.csv"
_LONGEST_COMMENT = 500


def history_csv(lines: Sequence[HistoryLine]) -> bytes:
    return to_csv([HistoryLine._fields, *lines])


def write_history(store: Store, register: Register) -> Iterator[Notice]:
    """The file is replaced in one step by a longer one. One that was saved over is kept beside it."""
    data = history_csv(register.history)
    found = store.read(HISTORY)
    if not data.startswith(found):
        names = (f"history-edited-{number}.csv" for number in itertools.count(1))
        name = next(name for name in names if store.read(name) in (b"", found))
        store.write(name, found)
        reason = f"It was not as satgrade had written it. It is whole again, and what it held is in {name}."
        yield Notice(Topic.NOTES, HISTORY, reason)
    store.write(HISTORY, data)


def extend_history(store: Store, lines: Sequence[HistoryLine], size: int) -> None:
    """`size` is what the file should have without them.

    A file of any other size, or one that cannot be written, is left for `write_history`.
    """
    with contextlib.suppress(OSError), (store.folder / HISTORY).open("ab") as file:
        if file.tell() == size:
            file.write(to_csv(lines))


def read_history(store: Store) -> list[HistoryLine] | None:
    """For a folder without a register. None unless it has a history.csv of ours, however that was saved."""
    fields = list(HistoryLine._fields)

    def is_header(titles: list[str], _: list[str]) -> bool:
        return titles[: len(fields)] == fields

    try:
        table = parse_table(store.read(HISTORY), HISTORY, is_header, "")
    except UserError:
        return None
    return [HistoryLine(*row.cells[: len(fields)]) for row in table.rows]


def history_line(student: str, exercise: str, before: str, after: str, cause: str) -> HistoryLine:
    """Its cells are made fit for a spreadsheet now, so that no later release writes the line otherwise."""
    return HistoryLine(now(), as_text(student), as_text(exercise), before, after, as_text(cause))


def lines_between(old: Mapping[str, Registered], new: Mapping[str, Registered]) -> Iterator[HistoryLine]:
    """Both have the students by key."""
    for key, student in (dict(old) | dict(new)).items():
        earlier = old[key].entries if key in old else {}
        later = new[key].entries if key in new else {}
        for exercise in sorted(earlier | later):
            before = earlier[exercise].mark.recorded if exercise in earlier else ""
            after = later[exercise].mark.recorded if exercise in later else ""
            if before == after:
                continue
            if key not in new:
                cause = "They are no longer in the class."
            elif exercise not in later:
                cause = "This run did not grade the exercise."
            else:
                cause = cause_of(earlier.get(exercise), later[exercise])
            yield history_line(student.identity.label, exercise, before, after, cause)


def cause_of(old: MarkEntry | None, new: MarkEntry) -> str:
    """What was different, and then which parts of the mark that moved."""
    sentences = []
    if old is None:
        sentences.append(_on_new_work(new.basis, "First graded.") if new.mark.automatic else "")
        sentences += _on_rows([], new.basis.rows)
    else:
        if old.released and old.mark.automatic and not new.released:
            sentences.append("Regraded after release.")
        sentences += _on_result(old, new)
        sentences += _on_terms(old.basis, new.basis)
        sentences += _on_rows(old.basis.rows, new.basis.rows)
    was_charged = old and old.basis.late == new.basis.late and old.mark.total("Late") is not None
    if new.basis.late and new.mark.total("Late") is not None and not was_charged:
        sentences.append(new.basis.late.reason)
    if not new.mark.recorded:
        sentences.append(new.mark.note)
    if old and not any(sentences):
        sentences.append("satgrade changed." if old.mark.recorded else "What held the mark back is settled.")
    if new.mark.score is not None:
        sentences.append(_on_parts(old.mark if old else None, new.mark))
    return " ".join(filter(None, sentences))


def _on_new_work(basis: Basis, otherwise: str) -> str:
    return f"Work was added, from {printable(basis.added, 200)}." if basis.added else otherwise


def _on_result(old: MarkEntry, new: MarkEntry) -> Iterator[str]:
    before = old.basis
    after = new.basis
    is_other_work = before.work not in ("", after.work)
    if is_other_work and new.mark.is_absent:
        yield "Their work is no longer there."
    elif is_other_work or old.mark.is_absent != new.mark.is_absent:
        yield _on_new_work(after, "Work was handed in." if old.mark.is_absent else "Their work changed.")
    if not old.mark.automatic and new.mark.automatic and not is_other_work:
        yield "The work could now be graded."
    if old.mark.automatic == new.mark.automatic or not (old.mark.automatic and new.mark.automatic):
        return
    if before.is_recovered:
        yield "It was graded again, by a newer satgrade and the spec as it is now."
        return
    if before.spec != after.spec:
        yield "The spec changed."
    if before.engine != after.engine:
        yield "satgrade changed."
    if (before.work, before.spec, before.engine) == (after.work, after.spec, after.engine):
        yield "The same work was graded again."


def _on_terms(before: Basis, after: Basis) -> Iterator[str]:
    if before.scheme.full != after.scheme.full and not before.is_recovered:
        yield f"The tasks are out of {after.scheme.full:g}, and were out of {before.scheme.full:g}."
    if before.scheme.manual != after.scheme.manual:
        yield "The spec's manual marks changed."
    if before.late == after.late:
        return
    if before.is_recovered and not after.is_recovered:
        yield "Lateness was worked out again, by a newer satgrade and the spec as it is now."
        return
    if before.scheme.late != after.scheme.late:
        yield "The spec's late policy changed."
    if before.timing != after.timing and before.work == after.work:
        yield "The platform's times changed."


def _on_rows(before: Sequence[dict[str, str]], after: Sequence[dict[str, str]]) -> Iterator[str]:
    """The rows are quoted, since the file may say something else by the time of an appeal."""
    withdrawn = list(before)
    for row in after:
        if row in withdrawn:
            withdrawn.remove(row)
        else:
            yield f"Adjustment: {_quoted(row)}."
    for row in withdrawn:
        yield f"Adjustment withdrawn: {_quoted(row)}."


def _quoted(row: Mapping[str, str]) -> str:
    parts = [f"{column} {value}" for column, value in row.items() if column not in ("comment", "marker")]
    if "comment" in row:
        comment = printable(" ".join(row["comment"].split()), _LONGEST_COMMENT)
        parts.append(f"“{comment}”")
    if "marker" in row:
        parts.append(f"by {printable(row['marker'], 200)}")
    return ", ".join(parts)


def _on_parts(old: Mark | None, new: Mark) -> str:
    if old and old.automatic:
        parts = parts_that_moved(mark_cells(old), new)
    else:
        parts = "; ".join(f"{task}: {shown}" for task, shown in new.tasks if shown)
    return f"({parts})" if parts else ""
