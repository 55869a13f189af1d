"""All that the grader and a worker say to each other. A message is one line that begins with a letter.

The grader sends LOAD and then any number of CALLs. While it runs, a worker may send CORRECT, and waits for
the reply. Values are written as `wire.py` describes, and other details as JSON.
"""

import json
from collections.abc import Iterable
from typing import Literal, NamedTuple

# To a worker.
LOAD = b"l"  # a Load
CALL = b"c"  # a function's name and the arguments of each call
WATCH = b"w"  # a Watch, which holds for the calls that follow
TRY = b"y"  # a Trial, a tab, and the arguments of one call

# From a worker, as it loads.
STATEMENT = b"s"  # the StatementPlace of the top-level statement that it is about to run
READY = b"r"  # a Found

# From a worker, one for each call.
ANSWER = b"a"  # the value
NOTHING = b"n"  # it returned None; the end of what it printed
ERROR = b"e"  # an Error
NOT_PLAIN = b"x"  # why the value cannot cross
TOO_LARGE = b"g"  # which limit of size the value passes
SEEN = b"t"  # in place of those when it is watched: a Seen, a tab, and one of those
COUNTED = b"u"  # in place of those for a TRY: an Effort, a tab, and one of those

# From a stand-in: its task, its arguments, and the line for the student's own answer if that was tried.
CORRECT = b"p"
# The reply is one of these, or ANSWER, or ERROR with an exception's name and message.
OWN_STANDS = b"o"
IN_OWN_FORM = b"f"  # a value, to be put in the kinds of container that the student's answer has


class Callee(NamedTuple):
    """A faulty task that gets a stand-in."""

    name: str
    arity: int
    is_tried: bool
    """Whether the student's own function is asked first."""


class StatementPlace(NamedTuple):
    """Where a top-level statement begins."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}, line {self.line}"


class Patch(NamedTuple):
    """An edited top-level statement, to be run in place of the one that begins there."""

    file: str
    line: int
    column: int
    code: str
    """Compiled, marshalled and in Base64. Only a worker ever reads that."""


class Load(NamedTuple):
    skip: list[StatementPlace]
    """Top-level statements to leave out."""
    callees: tuple[Callee, ...]
    patches: tuple[Patch, ...] = ()

    @classmethod
    def read(cls, line: bytes) -> "Load":
        skip, callees, patches = json.loads(line[1:])
        return cls(
            [StatementPlace(*each) for each in skip],
            tuple(Callee(*each) for each in callees),
            tuple(Patch(*each) for each in patches),
        )


class Trial(NamedTuple):
    """One call that is stopped after so many steps, which are the same on any machine."""

    function: str
    steps: int
    again: tuple[StatementPlace, ...] = ()
    """The top-level statements to run again before it, so that nothing is left of earlier trials."""
    patch: Patch | None = None
    """With none, the lines that run are noted."""

    @classmethod
    def read(cls, line: bytes) -> "Trial":
        function, steps, again, patch = json.loads(line[1:])
        return cls(function, steps, tuple(StatementPlace(*each) for each in again), patch and Patch(*patch))


class Effort(NamedTuple):
    steps: int
    lines: list[tuple[str, int]]


class LeftOut(NamedTuple):
    """A top-level statement that did not run to its end."""

    place: StatementPlace
    cause: str
    """Completes "It ..."."""
    within: tuple[str, ...] = ()
    """The student's functions that it was in when it raised."""


class Found(NamedTuple):
    """What a worker says of the submission that it loaded."""

    absent: tuple[str, ...] = ()
    defined_at: dict[str, tuple[str, int]] = {}
    """For each task that a top-level `def` or `class` made, the file and the line."""
    broken: dict[str, str] = {}
    functions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    syntax_errors: tuple[str, ...] = ()
    left_out: tuple[LeftOut, ...] = ()


Lack = Literal["", "access", "disk"]
"""What the sandbox did not provide: a module, a file or a system call, or room on the grader's disk."""


class Error(NamedTuple):
    names: list[str]
    """Of the exception's class and its bases."""
    message: str
    reason: str
    lack: Lack = ""
    line: str = ""
    """The student's own line nearest to where it was raised, as `sat.py:14`."""


class Watch(NamedTuple):
    steps: int
    """After this many, in all the calls together, each call is stopped."""
    lines: bool = False
    """Whether to note the lines that run, or else the calls that are made."""
    trusted: tuple[str, ...] = ()
    """The tasks whose lines are not noted."""

    @classmethod
    def read(cls, line: bytes) -> "Watch":
        return cls(*json.loads(line[1:]))


TOO_LONG = "..."


class TracedCall(NamedTuple):
    """A value is as `wire.py` writes it, or else TOO_LONG, or the name of its type in angle brackets."""

    depth: int
    name: str
    args: list[tuple[str, str]]
    """Each after its keyword, if it has one."""
    end: Literal["returned", "raised", "unseen"] = "unseen"
    result: str = ""
    """The value, or the exception's name."""
    corrected: bool = False
    """A stand-in answered in its place."""
    has_more: bool = False
    """It made calls that were not noted."""


class Frame(NamedTuple):
    file: str
    line: int
    function: str
    times: int


Arc = tuple[str, int, int]
"""A file, a line, and the line that ran next in the same call. Before the first and after the last is 0."""


class Seen(NamedTuple):
    calls: list[TracedCall]
    arcs: list[Arc]
    frames: list[Frame]
    """The submission's own, outermost first, if the call raised or was stopped."""
    stopped: bool


def message(letter: bytes, detail: object) -> bytes:
    return letter + json.dumps(detail).encode()


def is_out_of_memory(line: bytes) -> bool:
    """Whether it is the ERROR for a MemoryError."""
    return line.startswith(ERROR + b'[["MemoryError"')


def about(letter: bytes, function: str, parts: Iterable[bytes]) -> bytes:
    """A CALL or a CORRECT."""
    return b"\t".join([letter + function.encode(), *parts])


def parts_of(line: bytes) -> tuple[str, list[bytes]]:
    """What `about` was given."""
    function, *parts = line[1:].split(b"\t")
    return function.decode(errors="replace"), parts
