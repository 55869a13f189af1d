"""Everything about an exercise that is worked out once and then used for every submission."""

from msgspec import Struct


class Case(Struct, frozen=True, array_like=True, gc=False):
    args: bytes
    expected: bytes = b""
    shown: str = ""
    """An expression for arguments that are too long to print."""
    right: bytes = b""
    """The seal of an answer that has been judged right: the reference's."""


def size(args: bytes) -> tuple[int, bytes]:
    """The order of cases, small to large."""
    return len(args), args


class CheckPack(Struct, frozen=True):
    cases: list[Case]
    times: list[float]
    """The reference's CPU seconds for each batch."""
    lazy: int = 0
    """The most cases that one lazy answer passes, where the check gives partial credit."""


def batches(cases: list[Case], large: bool) -> list[list[Case]]:
    """Small cases go to a worker together. A large one goes alone, to be timed from its own start."""
    return [[case] for case in cases] if large else [cases]


class Fingerprint(Struct, frozen=True):
    hint: str
    failed: dict[int, str]
    symptom: str | None = None


class TaskPack(Struct, frozen=True):
    checks: dict[str, CheckPack]
    fault: str | None = None
    probes: list[tuple[str, int]] = []
    fingerprints: list[Fingerprint] = []


class Pack(Struct, frozen=True):
    digest: str
    """Of the cases alone."""
    pace: float
    """The speed of the machine on which the reference was timed."""
    tasks: dict[str, TaskPack]
    withheld: dict[str, int] = {}
    """In a handout: how many checks each task has besides these."""
    format: int = 1
