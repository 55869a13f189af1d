"""What a spec's late policy costs. It rests on a submission's own time, never on the clock."""

from datetime import datetime, timedelta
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
        zone = (policy.due or due).tzinfo or submitted.tzinfo
        submitted, due = (time if time.tzinfo else time.replace(tzinfo=zone) for time in (submitted, due))
        over = submitted - due - extra
        if over <= timedelta(minutes=policy.grace_minutes):
            return None
        when = (
            f"Handed in {submitted.astimezone(due.tzinfo):%Y-%m-%d %H:%M}, due {due + extra:%Y-%m-%d %H:%M}"
        )
        return _cost(policy, over, f"{when}:")
    over = policy.assumed_days * _DAY - extra
    if not flagged or isinstance(extension, datetime) or over <= timedelta():
        return None
    return _cost(policy, over, "Marked late by the course platform, and counted as")._replace(assumed=True)


def _cost(policy: Late, over: timedelta, opening: str) -> Lateness:
    days = -(-over // _DAY)
    percent = min(days * exact(policy.percent_per_day), exact(policy.max_percent))
    return Lateness(percent / 100, f"{opening} {counted(days, 'day')} late, which costs {rounded(percent)}%.")
