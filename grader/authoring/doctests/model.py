"""What the process that runs doctests is asked, and what it says."""

from msgspec import Struct

SECONDS = 20
"""For loading the solution, and for each example."""


class Passage(Struct, frozen=True):
    """A docstring or a sheet. Its examples share their names."""

    text: str
    line: int
    """Where it begins in its file."""


class DoctestJob(Struct, frozen=True):
    modules: list[str]
    """The examples see the names of these. The last is the solution."""
    tasks: list[str]
    passages: list[Passage]


class Begun(Struct, frozen=True, tag=True):
    line: int


class Called(Struct, frozen=True, tag=True):
    """An example's own call of a task. Values are written as Python."""

    line: int
    task: str
    args: list[str]
    """With the defaults filled in."""
    passed: int
    """How far through the parameters the call itself went."""
    answer: str | None
    raised: str = ""


class Untrue(Struct, frozen=True, tag=True):
    line: int
    problem: str


class Unloadable(Struct, frozen=True, tag=True):
    line: int
    problem: str


class Finished(Struct, frozen=True, tag=True):
    pass


DoctestEvent = Begun | Called | Untrue | Unloadable | Finished
