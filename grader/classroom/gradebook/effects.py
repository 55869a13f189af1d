"""Rows of the adjustments that found their student, and yet do not do what they say."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from grader.classroom.gradebook.adjustments import Adjustment
from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.scheme import Scheme
from grader.classroom.notices import Notice, Topic
from grader.result import exact, rounded


def on_rows(rows: Sequence[Adjustment], scheme: Scheme, mark: Mark, label: str) -> Iterator[Notice]:
    """`rows` are those behind one mark, and `label` is its student's."""
    whose = f"{label}'s {mark.exercise}"
    for row in rows:
        if row.task and not scheme.has(row.task):
            if not row.is_blank:
                reason = f"The spec that {whose} is marked by has no task or manual mark '{row.task}'."
                yield Notice(Topic.UNAPPLIED, row.place, reason)
            continue
        override = next((each for each in rows if _overrides(each, row)), None)
        is_manual = row.task in scheme.manual
        needs_a_result = row.marks is not None or (row.task and not row.is_blank)
        if override and row.gives_marks and (row.marks is not None or override is not row):
            reason = f"Its marks do not count for {whose}, as the override on {override.place} decides."
            yield Notice(Topic.NOTES, row.place, reason)
        elif needs_a_result and not mark.automatic and not mark.is_settled_by_hand:
            reason = f"There is no automatic mark for {whose} to adjust. Give an `override` with no `task`."
            yield Notice(Topic.UNAPPLIED, row.place, reason)
        elif not is_manual:
            yield from _on_size(row, scheme, mark, whose)
        if row.out_of is not None and not row.gives_marks and not is_manual:
            yield Notice(Topic.NOTES, row.place, "Its `out of` does nothing until `marks` is filled in.")
        if row.confirmed and not _confirms_something(row):
            reason = f"'{row.confirmed[:60]}' confirms nothing. Type what the run asks for, beside the mark."
            yield Notice(Topic.NOTES, row.place, reason)
        if (row.submitted or row.extension is not None) and not scheme.late:
            column = "submitted" if row.submitted else "extension"
            reason = f"Its `{column}` does nothing for {mark.exercise}, whose spec has no late policy."
            yield Notice(Topic.NOTES, row.place, reason)


def _confirms_something(row: Adjustment) -> bool:
    """A version's code in a row of its own says that a person has looked at that work."""
    if row.is_blank:
        return any(word.startswith("w") for word in row.confirmations)
    return row.is_for_one_version and bool(row.confirmations)


def _overrides(one: Adjustment, other: Adjustment) -> bool:
    if one.override is None:
        return False
    return not one.task or (one.task == other.task and other.marks is not None)


def is_oversized(row: Adjustment, scheme: Scheme, mark: Mark) -> bool:
    """Whether it awaits confirming for its size."""
    is_checked = not row.task or row.task in scheme.tasks
    return is_checked and row.exceeds(_most(row, scheme, mark))


def _most(row: Adjustment, scheme: Scheme, mark: Mark) -> Fraction:
    if row.task:
        return exact(scheme.tasks[row.task])
    if row.out_of and row.override is None:
        return row.out_of
    return mark.most


def _on_size(row: Adjustment, scheme: Scheme, mark: Mark, whose: str) -> Iterator[Notice]:
    if not is_oversized(row, scheme, mark):
        return
    most = _most(row, scheme, mark)
    typed = rounded(row.given or Fraction(0))
    what = f"{row.task}, in {whose}," if row.task else whose
    reason = (
        f"It gives {typed} for {what} out of {rounded(most)}. "
        f"Correct it, or if it is meant, type {typed} in a column called `confirmed`."
    )
    yield Notice(Topic.OVERSIZED, row.place, reason)
