"""The one record that every report is made from, and its JSON form (format 1).

A mark is kept twice: `exact` is the fraction, such as "47/2", and `score` is the nearest float.
Both are null where the work is ungraded.
"""

import math
from fractions import Fraction
from typing import Literal

import msgspec
from msgspec import Struct
from msgspec.structs import force_setattr

from grader.errors import UserError

Status = Literal["passed", "failed", "inherited", "missing", "ungraded"]
Ending = Literal["solved", "wrong answer", "out of time", "out of memory", "no answer"]
NOT_ATTEMPTED = "Not attempted."


class Solved(Struct, frozen=True):
    case: str
    seconds: float
    """CPU time."""


class TimedCase(Struct, frozen=True):
    case: str
    ending: Ending
    seconds: float | None
    """CPU time, if the call came back."""


class Counterexample(Struct, frozen=True, kw_only=True):
    """A further failure of a check. Each field means what it does in `CheckResult`."""

    call: str | None = None
    got: str | None = None
    reason: str | None = None
    hint: str | None = None
    input_text: tuple[str, ...] = ()
    trace: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    where_code: tuple[str, ...] = ()
    shrunk: bool = False
    no_answer: bool = False


class CheckResult(Struct, frozen=True, kw_only=True):
    name: str
    passed: bool
    cases: int
    call: str | None = None
    got: str | None = None
    reason: str | None = None
    hint: str | None = None
    label: str = ""
    public: bool = False
    max: float = 0
    score: float | None = None
    """What it earned. Results that were stored without this and the next have null."""
    passed_cases: int | None = None
    solved: tuple[Solved, ...] | None = None
    """For a benchmark. There are none if a wrong answer lost it."""
    input_text: tuple[str, ...] = ()
    """Lines that lay the call's input out for reading, if the task's contract has a way to."""
    trace: tuple[str, ...] = ()
    """Lines of text: the calls among the student's own functions on the input shown."""
    where: tuple[str, ...] = ()
    """The lines to look at, such as `sat.py:14`. Empty unless the evidence is clear."""
    where_code: tuple[str, ...] = ()
    """What stands on each of those lines."""
    shrunk: bool = False
    """The call is not a case of this check, but a simpler one that fails in the same way."""
    no_answer: bool = False
    """The call raised, passed a limit, or returned something that is not data."""
    others: tuple[Counterexample, ...] = ()
    """Failures that seem to have another cause than `call` has."""
    timed: tuple[TimedCase, ...] = ()
    """For a benchmark, each of its cases."""
    limit: float | None = None
    """For a benchmark, the CPU seconds that a case may take."""


class Marked(Struct, frozen=True, kw_only=True):
    name: str
    status: Status
    score: float | None
    max: float
    exact: str | None

    @property
    def marks(self) -> Fraction | None:
        return None if self.exact is None else Fraction(self.exact)

    @property
    def shown(self) -> str:
        """The score as every report prints it."""
        return "-" if self.marks is None else rounded(self.marks, exact(self.max))


class TaskResult(Marked, frozen=True, kw_only=True):
    checks: tuple[CheckResult, ...] = ()
    bonus: bool = False
    replaced: tuple[str, ...] = ()
    """The failed tasks that had stand-ins in the run that counts, or whose slips were put right for it."""
    note: str | None = None
    withheld: int = 0
    """How many hidden checks a public run left out."""
    lack: Literal["stub", "absent"] | None = None
    """Why a task is missing: it is still the stub, or neither it nor a function with a near name exists."""
    forbidden: str | None = None
    """The entry of `forbid` for which it earns nothing."""
    slip: str | None = None
    """Where one small edit makes it pass, such as `sat.py:14`. Its score may then exceed its checks'."""

    def __post_init__(self) -> None:
        # Results that were stored without `lack` say it in their note alone.
        if self.status == "missing" and self.lack is None:
            lacks = {NOT_ATTEMPTED: "stub", no_function(self.name): "absent"}
            force_setattr(self, "lack", lacks.get(self.note or ""))

    @property
    def untouched(self) -> bool:
        return self.lack == "stub"

    @property
    def absent(self) -> bool:
        return self.lack == "absent"


class Concern(Struct, frozen=True):
    """A reason why the mark may be less than the work deserves, for the instructor to look at."""

    kind: Literal["unread", "passed over", "misplaced", "garbled", "newer python", "withheld", "bound again"]
    text: str


class ExerciseResult(Marked, frozen=True, kw_only=True):
    tasks: tuple[TaskResult, ...]
    file: str = ""
    notes: tuple[str, ...] = ()
    cases_digest: str = ""
    isolation: str = ""
    assignment: str | None = None
    concerns: tuple[Concern, ...] = ()
    unreadable: bool = False
    """It earned nothing and has a concern, so it is given no mark."""
    further: bool = False
    """A run at home that also tried further inputs, like those of the hidden checks."""


class Result(Struct, frozen=True, kw_only=True):
    format: Literal[1] = 1
    student: str
    isolation: str
    exercises: tuple[ExerciseResult, ...]
    public: bool = False
    """Whether only the public checks were run."""

    @property
    def ungraded(self) -> bool:
        return any(exercise.status == "ungraded" for exercise in self.exercises)


def no_function(name: str) -> str:
    return f"There is no function {name}."


def exact(number: float) -> Fraction:
    """The number as it was typed: 0.1 is one tenth."""
    return Fraction(str(number))


def rounded(marks: Fraction, most: Fraction | None = None) -> str:
    """Two decimals at most, half up, but never up to full marks.

    >>> rounded(Fraction(2, 3)), rounded(Fraction(999, 1000), Fraction(1))
    ('0.67', '0.99')
    """
    hundredths = math.floor(abs(marks) * 100 + Fraction(1, 2))
    if most is not None and 0 <= marks < most <= Fraction(hundredths, 100):
        hundredths -= 1
    text = f"{hundredths // 100}.{hundredths % 100:02}".rstrip("0").rstrip(".")
    return f"-{text}" if marks < 0 and hundredths else text


def to_json(result: Result) -> bytes:
    return msgspec.json.format(msgspec.json.encode(result), indent=1) + b"\n"


def from_json(data: bytes) -> Result:
    try:
        return msgspec.json.decode(data, type=Result)
    except msgspec.DecodeError as error:
        raise UserError(f"This is not a result that satgrade can read: {error}.") from None
