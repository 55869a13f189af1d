"""Everything about an exercise that is worked out once and then used for every submission."""

from msgspec import Struct

from grader.judging.case import Case

LONGEST_TRIED = 20_000
"""The size of the largest arguments for which steps are counted."""


def size(args: bytes) -> tuple[int, bytes]:
    """The order of cases, small to large."""
    return len(args), args


class CheckCases(Struct, frozen=True):
    cases: list[Case]
    times: list[float]
    """The reference's CPU seconds for each batch."""
    lazy: int = 0
    """The most cases that one lazy answer passes, where the check gives partial credit."""
    steps: list[int] = []
    """The reference's on a few cases from all through the check, the last among them."""

    def steps_near(self, place: int) -> int:
        """The most that the reference is known to take on cases up to about that size."""
        return max(self.steps[: place * len(self.steps) // len(self.cases) + 1], default=0)


def batches(cases: list[Case], large: bool) -> list[list[Case]]:
    """Small cases go to a worker together. A large one goes alone, to be timed from its own start."""
    return [[case] for case in cases] if large else [cases]


class Way(Struct, frozen=True, array_like=True, gc=False):
    """How a case was lost, in just enough detail to compare two wrong functions."""

    rule: str
    well_formed: bool
    essence: str


class Fingerprint(Struct, frozen=True):
    """How a known mistake behaves."""

    hint: str
    failed: dict[int, Way]
    """By probe."""
    symptom: str | None = None
    by_rule: bool = False


class TaskCases(Struct, frozen=True):
    checks: dict[str, CheckCases]
    error: str | None = None
    """Why the task cannot be graded."""
    probes: list[tuple[str, int]] = []
    """The cases on which hints are matched, plainest first, each as a check and a place in it."""
    fingerprints: list[Fingerprint] = []


class CaseSet(Struct, frozen=True):
    digest: str
    """Of the cases alone."""
    pace: float
    """The speed of the machine on which the reference was timed."""
    tasks: dict[str, TaskCases]
    withheld: dict[str, int] = {}
    """In a handout: how many checks each task has besides these."""
    format: int = 1
    further: bool = False
    """In a handout: these are the cases of `check.py --more`."""
    partly_judged: list[str] = []
    """In a handout: the tasks whose contracts have a part that stayed behind."""
