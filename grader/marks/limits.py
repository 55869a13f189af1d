"""How long a check's calls may take."""

from dataclasses import dataclass
from functools import cached_property

from grader.cases.pack import CheckPack
from grader.sandbox.clock import pace
from grader.sandbox.runner import Allowance
from grader.spec.model import Check, Limits

# A whole check gets this many times `seconds`, besides its multiple of the reference's time.
_CALLS_OF_SLACK = 3
# After a time-out, so that a function that never returns costs about one limit and not one a check.
_LEASH = 0.1
_SLOWEST_MACHINE = 10


@dataclass
class Timing:
    """For one submission. The machine's speed is measured only if a limit is reached."""

    limits: Limits
    reference_pace: float

    @cached_property
    def slowdown(self) -> float:
        return min(max(pace() / self.reference_pace, 1), _SLOWEST_MACHINE)

    def of(self, check: Check, cases: int, reference: float, hung: bool, won: bool) -> Allowance:
        """For a batch that took the reference so long. The task may have `hung`, and `won` a check."""
        seconds = check.seconds or self.limits.seconds
        factor = (check.time_factor or self.limits.time_factor) * (_LEASH if hung and not won else 1)
        slowest = reference / cases**0.5  # An estimate, between the mean call and the whole batch.
        call = seconds * (_LEASH if hung else 1) + factor * slowest
        return self._stretchable(call, _CALLS_OF_SLACK * seconds + factor * reference)

    def brief(self, pack: CheckPack | None = None) -> Allowance:
        """For calls that only improve the feedback."""
        typical = self.limits.time_factor * sum(pack.times) / len(pack.cases) if pack else 0
        return Allowance(self.limits.seconds * _LEASH + typical, _CALLS_OF_SLACK * self.limits.seconds)

    def _stretchable(self, call: float, total: float) -> Allowance:
        return Allowance(call, total, lambda: Allowance(call * self.slowdown, total * self.slowdown))
