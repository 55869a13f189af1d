"""How long a check may take. It follows from the spec and the reference's time, and from nothing else."""

import sys
from typing import NamedTuple

from grader.spec.model import Check, Limits

# A check's calls get this many times `seconds` between them, besides their multiple of the reference's time.
_CALLS_OF_SLACK = 3
# A check also ends when its wrong answers come to this many times the limit for one answer.
WRONG_ANSWERS = 8


class Sweep(NamedTuple):
    """One go through the cases that have no verdict yet."""

    share: float
    """Of the limit for a call. A case that overruns less than the whole limit waits for the next sweep."""
    cutoffs: int
    """It ends at this many calls that do not come back."""
    recursion: bool = True
    """Whether a RecursionError counts as one. It can take nearly as long."""


HASTY = Sweep(0.05, 2)


def sweeps(check: Check, partial: bool, patient: bool) -> tuple[Sweep, ...]:
    """A run need not be `patient` if another will take up the cases that it cuts off."""
    if check.benchmark:
        return (Sweep(1, sys.maxsize),)
    if not patient:
        return (HASTY,)
    if not partial:
        return (Sweep(1, 1, False),)
    return (Sweep(1, 2),) if check.large else (Sweep(1, 1), Sweep(0.01, 50, False), Sweep(1, 1))


def seconds(limits: Limits, check: Check, cases: int, reference: float) -> tuple[float, float]:
    """For one call, and for all the calls of a batch that took the reference so long."""
    flat, factor = check.seconds or limits.seconds, check.time_factor or limits.time_factor
    if check.benchmark:
        return flat, flat
    slowest = reference / cases**0.5  # An estimate, between the mean call and the whole batch.
    return flat + factor * slowest, _CALLS_OF_SLACK * flat + factor * reference
