"""The keys of `spec.yaml`. Validation and the JSON Schema both come from these types."""

import sys
from datetime import datetime, tzinfo
from fractions import Fraction
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field
from msgspec.structs import force_setattr

from grader.result import exact

Seconds = Annotated[float, Meta(gt=0, le=3600)]
Factor = Annotated[float, Meta(ge=1, le=10_000)]
Share = Annotated[float, Meta(ge=0, lt=1)]
MOST_MARKS = 1_000_000
Marks = Annotated[float, Meta(ge=0, le=MOST_MARKS)]


def _says(description: str) -> Meta:
    return Meta(description=description)


class Record(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Limits(Record, frozen=True, kw_only=True):
    seconds: Annotated[Seconds, _says("CPU seconds that any call may take.")] = 2
    time_factor: Annotated[Factor, _says("A call may also take this many times the reference's time.")] = 30
    memory_mb: Annotated[int, Meta(ge=32, le=65_536), _says("Memory that a submission may use.")] = 512
    answer_kb: Annotated[int, Meta(ge=1, le=65_536), _says("The size of one answer, as text.")] = 1024
    stand_in_kb: Annotated[
        int, Meta(ge=1, le=65_536), _says("The size of a stand-in's arguments, or of its answer.")
    ] = 2048
    depth: Annotated[int, Meta(ge=10, le=2000), _says("How deeply an answer may nest.")] = 500
    recursion: Annotated[int, Meta(ge=1000, le=10**6), _says("Python's recursion limit.")] = 3000
    steps: Annotated[
        int,
        Meta(ge=100, le=10**8),
        _says("With `trust_reference`: the lines that the reference may run on a generated input."),
    ] = 100_000


class Check(Record, frozen=True, kw_only=True):
    label: Annotated[str, _says("The line that the student reads. The check's name by default.")] = ""
    weight: Annotated[float, Meta(gt=0, le=1_000_000), _says("Its share of the task's marks.")] = 1
    public: Annotated[bool, _says("Whether students can run it at home.")] = False
    examples: Annotated[
        str | list[Any] | None, _says("Cases, one a line: the arguments, then `-> answer` if you like.")
    ] = None
    every: Annotated[str | None, _says("A function in inputs.py that lists the cases.")] = None
    draw: Annotated[str | None, _says("A function in inputs.py that returns a Hypothesis strategy.")] = None
    cases: Annotated[int, Meta(ge=1, le=100_000), _says("How many different cases to draw.")] = 100
    options: Annotated[dict[str, Any], _says("Keyword arguments for that function.")] = field(
        default_factory=dict, name="with"
    )
    large: Annotated[bool, _says("Its cases are too large to shrink or to use for hints.")] = False
    benchmark: Annotated[
        bool, _says("Each case has a flat limit of `seconds`, and earns its share if solved.")
    ] = False
    seconds: Annotated[Seconds | None, _says("Overrides `limits.seconds`.")] = None
    time_factor: Annotated[Factor | None, _says("Overrides `limits.time_factor`.")] = None
    partial: Annotated[Share | None, _says("Overrides the spec's `partial`.")] = None
    more: Annotated[
        bool | dict[str, Any], _says("For `check.py --more`: changes to `with`, or false to leave it out.")
    ] = True

    def __post_init__(self) -> None:
        if self.benchmark:
            force_setattr(self, "large", True)


class Task(Record, frozen=True, kw_only=True):
    marks: Annotated[Marks, _says("What the task is worth.")]
    checks: Annotated[dict[str, Check], _says("Families of inputs, by name.")]
    bonus: Annotated[bool, _says("Shown as a bonus. Its marks count up to the cap.")] = False
    uses: Annotated[tuple[str, ...], _says("Tasks that it may call, for follow-through marks.")] = ()
    is_class: Annotated[bool, _says("It is a class, and each case is a script of calls.")] = field(
        default=False, name="class"
    )
    raises: Annotated[tuple[str, ...], _says("Exceptions that its contract judges as answers.")] = ()
    forbid: Annotated[tuple[str, ...], _says("Adds to the spec's `forbid`, for this task.")] = ()

    def worth(self) -> dict[str, Fraction]:
        """The marks of each check."""
        weights = {name: exact(check.weight) for name, check in self.checks.items()}
        marks_per_weight = exact(self.marks) / (sum(weights.values()) or 1)
        return {name: marks_per_weight * weight for name, weight in weights.items()}


class Late(Record, frozen=True, kw_only=True):
    percent_per_day: Annotated[
        float, Meta(ge=0, le=100), _says("The share of the earned marks lost for each day begun.")
    ]
    due: Annotated[
        datetime | None,
        _says(
            "The deadline, such as 2027-01-15 17:00. A date alone is the end of that day. "
            "Without `zone`, add its offset: +01:00."
        ),
    ] = None
    grace_minutes: Annotated[int, Meta(ge=0, le=10**6), _says("Lateness that costs nothing.")] = 0
    max_percent: Annotated[float, Meta(ge=0, le=100), _says("The most that lateness can cost.")] = 100
    assumed_days: Annotated[
        int, Meta(ge=0, le=366), _says("The days counted for work that is marked late with no time.")
    ] = 1
    zone: Annotated[
        str | None, _says("A time zone, such as America/New_York. Times without an offset are local to it.")
    ] = None

    @property
    def clocks(self) -> tzinfo | None:
        """What times are read and shown in: the named zone, or else the deadline's offset."""
        if self.zone is None:
            return self.due.tzinfo if self.due else None
        from zoneinfo import ZoneInfo

        return ZoneInfo(self.zone)


class SetTasks(Record, frozen=True, kw_only=True):
    name: Annotated[str, _says("The assignment's.")]
    tasks: Annotated[tuple[str, ...], _says("The tasks that it sets.")]


class Accepted(Record, frozen=True, kw_only=True):
    function: Annotated[str, _says("The reference's function that the mutant changes.")]
    change: Annotated[str, _says("The mutant's changed line, as the audit prints it.")]
    reason: Annotated[str, Meta(min_length=1), _says("Why the mutant is still correct.")]


class Audit(Record, frozen=True, kw_only=True):
    lazy_percent: Annotated[float, Meta(ge=0, le=100), _says("The most that lazy answers may earn.")] = 10
    examples_percent: Annotated[
        float, Meta(ge=0, le=100), _says("The most that hard-coding the examples may earn.")
    ] = 25
    leak_percent: Annotated[
        float, Meta(ge=0, le=100), _says("The most of a task that a function in the handout may earn.")
    ] = 25
    accepted: Annotated[tuple[Accepted, ...], _says("Mutants that survive because they are correct.")] = ()


class Spec(Record, frozen=True, kw_only=True):
    format: Annotated[Literal[1], _says("The version of this file's format.")]
    cap: Annotated[Marks, _says("The most that the exercise can earn, bonus included.")]
    seed: Annotated[int, _says("Decides the drawn cases. Keep it from students.")]
    tasks: Annotated[dict[str, Task], _says("One for each function that the student writes.")]
    practice_seed: Annotated[int, _says("Decides the drawn cases of the checks run at home.")] = 0
    given: Annotated[
        tuple[str, ...], _says("Modules and packages in the exercise's folder that submissions import.")
    ] = ()
    more: Annotated[
        int,
        Meta(ge=0, le=10_000),
        _says("How many other cases of each hidden check `check.py --more` tries."),
    ] = 0
    imports: Annotated[tuple[str, ...], _says("Installed modules that submissions may import.")] = ()
    partial: Annotated[Share, _says("The most of its marks that a check can earn if some case fails.")] = 0
    slip: Annotated[
        Share, _says("The share of its marks that a task keeps if one small edit puts it right.")
    ] = 0
    follow_through: Annotated[
        float, Meta(ge=0, le=1), _says("The share that a check earns of its run with the callees corrected.")
    ] = 1
    follow_calls: Annotated[bool, _says("Whether follow-through also covers calls that `uses` lacks.")] = (
        False
    )
    trust_reference: Annotated[
        bool,
        _says(
            "Generated inputs that break `valid`, or on which the reference has no answer, are left out. "
            "For a task with no oracle, `expected` is the reference's answer."
        ),
    ] = False
    salvage: Annotated[bool, _says("Whether a syntax error spares the other functions' marks.")] = True
    python: Annotated[
        Annotated[str, Meta(pattern=r"^3\.(1[1-9]|[2-9][0-9])$")] | None,
        _says(
            'The version that grades, in quotes, such as "3.11". By default, the one that made the handout.'
        ),
    ] = None
    manual: Annotated[dict[str, Marks], _says("Marks that a person gives, by name, on top of the cap.")] = {}
    forbid: Annotated[
        tuple[str, ...],
        _says("Built-ins, modules and methods that no task may use, as in [sorted, heapq, .sort]."),
    ] = ()
    assignment: Annotated[SetTasks | None, _says("Written by --assignment. See specs/assignments.yaml.")] = (
        None
    )
    limits: Limits = Limits()
    late: Late | None = None
    audit: Audit = Audit()

    @property
    def python_version(self) -> tuple[int, int]:
        return (3, int(self.python[2:])) if self.python else sys.version_info[:2]

    @property
    def set_tasks(self) -> dict[str, Task]:
        """The tasks that earn marks. Any others only serve follow-through."""
        return {
            n: task for n, task in self.tasks.items() if not self.assignment or n in self.assignment.tasks
        }

    @property
    def forbids(self) -> bool:
        return any(map(self.forbidden, self.tasks))

    def forbidden(self, task: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.forbid + self.tasks[task].forbid))

    def partial_of(self, check: Check) -> float:
        return self.partial if check.partial is None else check.partial

    def seconds_of(self, check: Check) -> float:
        return check.seconds or self.limits.seconds

    def used_by(self, task: str) -> list[str]:
        """The tasks that `task` uses, directly or not, in the spec's order."""
        found: set[str] = set()
        pending = list(self.tasks[task].uses)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.tasks[name].uses
        return [name for name in self.tasks if name in found]
