"""What a spec's late policy costs. It rests on a submission's own time, never on the clock."""

from datetime import UTC, datetime, timedelta, tzinfo
from fractions import Fraction
from typing import NamedTuple

from grader.result import exact, rounded
from grader.spec.model import Late
from grader.text import counted

_DAY = timedelta(days=1)


class Lateness(NamedTuple):
    share: Fraction
    """Of the marks earned."""
    reason: str
    assumed: bool = False
    """The work is known to be late, but not by how much."""
    days: int = 0


def lateness(
    policy: Late,
    submitted: datetime | None,
    *,
    flagged: bool = False,
    extension: timedelta | datetime | None = None,
) -> Lateness | None:
    """None unless the work is late. `flagged`: the platform says so. Times default to the deadline's zone."""
    due = extension if isinstance(extension, datetime) else policy.due
    extra = extension if isinstance(extension, timedelta) else timedelta()
    if submitted and due:
        zone = policy.clocks or due.tzinfo or submitted.tzinfo or UTC
        submitted = to_the_minute(local(submitted, zone))
        due = local(due, zone) + extra
        if submitted.timestamp() - due.timestamp() <= 60 * policy.grace_minutes:
            return None
        when = f"Handed in {submitted:%Y-%m-%d %H:%M}, due {due:%Y-%m-%d %H:%M}:"
        return _cost(policy, _days_begun(due, submitted), when)
    over = policy.assumed_days * _DAY - extra
    if not flagged or isinstance(extension, datetime) or over <= timedelta():
        return None
    opening = "Marked late by the course platform, and counted as"
    days, part_of_a_day = divmod(over, _DAY)
    if part_of_a_day:
        days += 1
    return _cost(policy, days, opening)._replace(assumed=True)


def local(time: datetime, zone: tzinfo | None) -> datetime:
    """The time on that zone's clocks. One without an offset is taken to be on them already."""
    if time.tzinfo is None:
        return time.replace(tzinfo=zone)
    return time.astimezone(zone) if zone else time


def to_the_minute(time: datetime) -> datetime:
    """A deadline of 23:59 lasts for as long as the clocks show 23:59."""
    return time.replace(second=0, microsecond=0)


def is_after(policy: Late, time: datetime) -> bool:
    """Whether the time is past the policy's deadline, if it has one."""
    zone = policy.clocks
    return bool(policy.due and local(time, zone).timestamp() > local(policy.due, zone).timestamp())


def _days_begun(due: datetime, submitted: datetime) -> int:
    """A day ends when the clocks next show the deadline's time, which may be after 23 or 25 hours."""
    days = max(1, (submitted.date() - due.date()).days - 1)
    while (due + days * _DAY).timestamp() < submitted.timestamp():
        days += 1
    return days


def share_lost(policy: Late, days: int) -> Fraction:
    return min(days * exact(policy.percent_per_day), exact(policy.max_percent)) / 100


def _cost(policy: Late, days: int, opening: str) -> Lateness:
    share = share_lost(policy, days)
    reason = f"{opening} {counted(days, 'day')} late, which costs {rounded(100 * share)}%."
    return Lateness(share, reason, days=days)
