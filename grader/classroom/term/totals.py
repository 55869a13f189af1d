"""One student's term: their weeks' marks, less lateness that free days cover, less the lowest."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal

from grader.classroom.register.model import MarkEntry, Registered
from grader.classroom.term.people import Attendee
from grader.classroom.term.weeks import Week
from grader.lateness import share_lost
from grader.result import rounded


@dataclass(frozen=True, slots=True)
class WeekMark:
    state: Literal["marked", "missing", "excused", "awaited"]
    most: Fraction
    score: Fraction = Fraction(0)
    free_days: int = 0
    regained: Fraction = Fraction(0)
    """The marks that those days gave back."""
    is_dropped: bool = False

    @property
    def counts(self) -> bool:
        return self.state != "excused" and not self.is_dropped

    @property
    def shown(self) -> str:
        if self.state == "marked":
            return rounded(self.score)
        return "EX" if self.state == "excused" else self.state


@dataclass(frozen=True)
class TermTotal:
    person: Attendee
    marks: list[WeekMark]
    """One for each week."""
    days_left: int

    @cached_property
    def so_far(self) -> Fraction:
        return sum((mark.score for mark in self.marks if mark.counts), Fraction(0))

    @cached_property
    def most(self) -> Fraction:
        return sum((mark.most for mark in self.marks if mark.counts), Fraction(0))

    @property
    def awaits(self) -> bool:
        return any(mark.state == "awaited" for mark in self.marks)

    @property
    def total(self) -> str:
        """Empty, and never too low, while some of it is not known."""
        return "" if self.awaits or self.person.is_untold else rounded(self.so_far)

    @property
    def percent(self) -> str:
        return rounded(100 * self.so_far / self.most, Fraction(100)) if self.total and self.most else ""


def total_of(person: Attendee, weeks: Sequence[Week], late_days: int, drop: int) -> TermTotal:
    """`weeks` are in the order of their deadlines."""
    marks = []
    days_left = late_days
    for place, week in enumerate(weeks):
        if place in person.rows:
            mark = _week_mark(person.rows[place], days_left)
        else:
            mark = WeekMark("missing", week.most)
        days_left -= mark.free_days
        marks.append(mark)
    total = TermTotal(person, marks, days_left)
    return total if total.awaits else replace(total, marks=_with_lowest_dropped(marks, drop))


def _week_mark(row: Registered, days_left: int) -> WeekMark:
    """The sum over its exercises, as in the gradebook. One free day covers all of them."""
    entries = [entry for entry in row.entries.values() if entry.mark.status != "excused"]
    if not entries:
        return WeekMark("excused", Fraction(0))
    most = sum((entry.mark.most for entry in entries), Fraction(0))
    handed_in = [entry for entry in entries if not entry.mark.is_absent]
    if not handed_in:
        return WeekMark("missing", most)
    free_days = min(days_left, max(map(days_charged, handed_in)))
    if any(entry.mark.score is None for entry in handed_in):
        return WeekMark("awaited", most, free_days=free_days)
    given = sum((Fraction(entry.mark.shown) for entry in handed_in), Fraction(0))
    score = (
        sum((_with_free_days(entry, free_days) for entry in handed_in), Fraction(0)) if free_days else given
    )
    return WeekMark("marked", most, score, free_days, regained=score - given)


def days_charged(entry: MarkEntry) -> int:
    """An override is final, so it takes no days."""
    late = entry.basis.late
    if late is None or entry.mark.status in ("overridden", "excused") or entry.mark.is_absent:
        return 0
    return late.days


def _with_free_days(entry: MarkEntry, free_days: int) -> Fraction:
    """The mark as it would be shown had the work come in that many days sooner."""
    mark = entry.mark
    policy = entry.basis.scheme.late
    penalty = mark.total("Late")
    if mark.score is None or penalty is None or policy is None:
        return Fraction(mark.shown)
    days = max(days_charged(entry) - free_days, 0)
    on_time = mark.score - penalty
    return Fraction(rounded(on_time * (1 - share_lost(policy, days)), mark.most))


def _with_lowest_dropped(marks: Sequence[WeekMark], drop: int) -> list[WeekMark]:
    """One week always stays. Of equal shares, the one that costs least goes."""
    counted = [place for place, mark in enumerate(marks) if mark.counts and mark.most]
    if not drop or not counted:
        return list(marks)

    def lowness(place: int) -> tuple[Fraction, Fraction, Fraction]:
        mark = marks[place]
        return mark.score / mark.most, mark.score, -mark.most

    lowest = sorted(counted, key=lowness)[: min(drop, len(counted) - 1)]
    return [replace(mark, is_dropped=True) if place in lowest else mark for place, mark in enumerate(marks)]
