"""All that the grader and a worker say to each other. A message is one line that begins with a letter.

The grader sends LOAD and then any number of CALLs, and may begin again. While it runs, a worker may send
MEND, and waits for the reply. Values are written as `wire.py` describes, and other details as JSON.
"""

import json
from collections.abc import Iterable
from typing import Literal, NamedTuple

# To a worker.
LOAD = b"l"  # a Load
CALL = b"c"  # a function's name and the arguments of each call
WATCH = b"w"  # a Watch, which holds for the calls that follow

# From a worker, as it loads.
STATEMENT = b"s"  # the place of the top-level statement that it is about to run
READY = b"r"  # a Found
USED = b"u"  # it will not load the submission again, as the last copy left a trace

# From a worker, one for each call.
ANSWER = b"a"  # the value
NOTHING = b"n"  # it returned None; the end of what it printed
ERROR = b"e"  # an Error
NOT_PLAIN = b"x"  # why the value cannot cross
SEEN = b"t"  # in place of those when it is watched: a Seen, a tab, and one of those

# From a stand-in: its task, its arguments, and the line for the student's own answer if that was tried.
MEND = b"p"
# The reply is one of these, or ANSWER, or ERROR with an exception's name and message.
OWN_STANDS = b"o"
IN_OWN_FORM = b"f"  # a value, to be put in the kinds of container that the student's answer has


class Mending(NamedTuple):
    """The tasks that have stand-ins."""

    callees: tuple[str, ...] = ()
    arities: tuple[int, ...] = ()
    hanging: tuple[str, ...] = ()
    """Those whose own code is not tried while the submission loads."""
    untried: tuple[str, ...] = ()
    """Those whose own code is not tried at all."""


class Load(NamedTuple):
    skip: list[str]
    """Top-level statements to leave out."""
    mending: Mending
    survey: bool
    """Whether to fill in the Found."""

    @classmethod
    def read(cls, line: bytes) -> "Load":
        skip, mending, survey = json.loads(line[1:])
        return cls(skip, Mending(*mending), survey)


class Found(NamedTuple):
    """What a worker says of the submission that it loaded."""

    absent: tuple[str, ...] = ()
    stubs: tuple[str, ...] = ()
    broken: dict[str, str] = {}
    functions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    syntax_errors: tuple[str, ...] = ()
    calls: dict[str, tuple[str, ...]] = {}
    """For each task, the others that its code names, directly or not."""


class Error(NamedTuple):
    names: list[str]
    """Of the exception's class and its bases."""
    message: str
    reason: str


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
    mended: bool = False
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


def about(letter: bytes, function: str, parts: Iterable[bytes]) -> bytes:
    """A CALL or a MEND."""
    return b"\t".join([letter + function.encode(), *parts])


def parts_of(line: bytes) -> tuple[str, list[bytes]]:
    """What `about` was given."""
    function, *parts = line[1:].split(b"\t")
    return function.decode(errors="replace"), parts
