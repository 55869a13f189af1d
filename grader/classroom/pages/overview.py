"""How a class did, gathered a student at a time so that no result need be kept."""

from collections import Counter
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from statistics import mean, median, mode
from typing import NamedTuple

from grader.classroom.gradebook.marks import Mark
from grader.classroom.gradebook.scheme import Scheme, scheme_of
from grader.classroom.intake.roster import Student
from grader.classroom.notices import Change, HistoryLine, Notice, Topic
from grader.classroom.pages.benchmarks import Benchmark, Entrant
from grader.course import Exercise
from grader.reports.words import cases_passed, cases_won, failures_by_call, standing, was_run
from grader.result import CheckResult, ExerciseResult, TaskResult, exact, rounded
from grader.text import printable

_BINS = 10
_EXAMPLE_LENGTH = 240
_LEFT_OPEN = (
    Topic.KEPT,
    Topic.UNAPPLIED,
    Topic.CLASHED,
    Topic.OVERSIZED,
    Topic.UNCONFIRMED,
    Topic.UNGROUPED,
    Topic.OTHER_WORK,
)
"""By these, a mark that stands may be wrong."""


class TaskCell(NamedTuple):
    standing: str = ""
    score: str = "-"
    cases: str = ""
    before: str = ""
    """The automatic score, where an adjustment has moved it."""


def _cell(task: TaskResult, mark: Mark) -> TaskCell:
    score = dict(mark.tasks).get(task.name) or task.shown
    cases = cases_passed(task.checks) if was_run(task) else ""
    return TaskCell(standing(task), score, cases, before="" if score == task.shown else task.shown)


class StudentRow(NamedTuple):
    student: Student
    mark: Mark
    tasks: tuple[TaskCell, ...]
    """One for each of the spec's tasks."""

    @property
    def outcome(self) -> tuple[str, str]:
        """Words and their style. The stored status is `failed` for one slip, even at full marks."""
        mark = self.mark
        if mark.status not in ("passed", "inherited", "failed") or mark.score is None:
            return mark.status, mark.status
        if mark.score >= mark.most:
            return "full marks", "passed"
        return ("partial", "partial") if mark.score else ("no marks", "failed")


@dataclass(slots=True)
class CheckTally:
    """How one check went for the students whose task was run."""

    label: str
    most: float
    students: int = 0
    passed: int = 0
    counted: int = 0
    """The students whose results hold the figures below. Older stored ones do not."""
    cases: int = 0
    passed_cases: int = 0
    earned: Fraction = Fraction(0)

    def add(self, check: CheckResult) -> None:
        self.students += 1
        if check.passed:
            self.passed += 1
        if check.score is None:
            return
        won = cases_won(check)
        if won is not None:
            self.counted += 1
            self.cases += check.cases
            self.passed_cases += won
            self.earned += exact(check.score)


class Bin(NamedTuple):
    start: str
    end: str
    students: int


@dataclass(slots=True)
class Mistake:
    """Students who fail a task in the same way, with the smallest failure of one of them."""

    task: str
    hint: str
    call: str
    got: str
    reason: str
    students: list[Student] = field(default_factory=list)


class MistakeKey(NamedTuple):
    """A known mistake is told by its hint, and any other by its smallest failing call and the answer."""

    task: str
    hint: str = ""
    call: str = ""
    got: str = ""


def mistake_in(task: TaskResult) -> tuple[MistakeKey, Mistake]:
    """Of a task that failed. The mistake has no students yet."""
    failures = [each for group in failures_by_call(task) for each in group]
    hint = next((each.hint for each in failures if each.hint), "")
    first = failures[0] if failures else None
    texts = (first.call, first.got, first.reason) if first else ("", "", task.note)
    call, got, reason = (printable(text or "", _EXAMPLE_LENGTH) for text in texts)
    key = MistakeKey(task.name, hint) if hint else MistakeKey(task.name, call=call, got=got)
    return key, Mistake(task.name, hint, call, got, reason)


class BenchmarkOutline(NamedTuple):
    task: str
    check: str
    label: str
    limit: float


class ExerciseOutline(NamedTuple):
    """All that the overview needs of a spec."""

    scheme: Scheme
    benchmarks: tuple[BenchmarkOutline, ...] = ()

    @property
    def name(self) -> str:
        return self.scheme.exercise


def outline_of(exercise: Exercise) -> ExerciseOutline:
    benchmarks = []
    for name, task in exercise.spec.set_tasks.items():
        for key, check in task.checks.items():
            if check.benchmark:
                limit = exercise.spec.seconds_of(check)
                benchmarks.append(BenchmarkOutline(name, key, check.label or key, limit))
    return ExerciseOutline(scheme_of(exercise), tuple(benchmarks))


class ExerciseSummary:
    def __init__(self, exercise: ExerciseOutline) -> None:
        self.exercise = exercise
        self.rows: list[StudentRow] = []
        self.statuses: dict[str, Counter[str]] = {task: Counter() for task in exercise.scheme.tasks}
        self.checks: dict[str, dict[str, CheckTally]] = {task: {} for task in exercise.scheme.tasks}
        self.benchmarks: dict[tuple[str, str], Benchmark] = {}
        for each in exercise.benchmarks:
            self.benchmarks[each.task, each.check] = Benchmark(each.task, each.label, each.limit)
        self._mistakes: dict[MistakeKey, Mistake] = {}
        self._cells: dict[TaskCell, TaskCell] = {}

    def add(self, student: Student, result: ExerciseResult | None, mark: Mark) -> None:
        tasks = {task.name: task for task in result.tasks} if result else {}
        cells = []
        for name in self.statuses:
            cell = _cell(tasks[name], mark) if name in tasks else TaskCell()
            cell = self._cells.setdefault(cell, cell)  # Equal cells are kept once, to save memory.
            cells.append(cell)
        self.rows.append(StudentRow(student, mark, tuple(cells)))
        for name, task in tasks.items():
            if name not in self.statuses or task.status == "ungraded":
                continue
            self.statuses[name][standing(task)] += 1
            if was_run(task):
                for check in task.checks:
                    self._add_check(student, name, check)
            if task.status == "failed":
                key, mistake = mistake_in(task)
                self._mistakes.setdefault(key, mistake).students.append(student)

    def _add_check(self, student: Student, task: str, check: CheckResult) -> None:
        benchmark = self.benchmarks.get((task, check.name))
        if benchmark and check.solved is not None:
            benchmark.cases = max(benchmark.cases, check.cases)
            times = sorted(each.seconds for each in check.solved)
            benchmark.entrants.append(Entrant(student, tuple(times)))
        tallies = self.checks[task]
        if check.name not in tallies:
            tallies[check.name] = CheckTally(check.label or check.name, check.max)
        tallies[check.name].add(check)

    @property
    def mistakes(self) -> list[Mistake]:
        return sorted(self._mistakes.values(), key=lambda mistake: -len(mistake.students))

    @property
    def scores(self) -> list[Fraction]:
        return [row.mark.score for row in self.rows if row.mark.score is not None]

    @property
    def most(self) -> Fraction:
        """What most students' marks are out of."""
        return mode([row.mark.most for row in self.rows] or [exact(self.exercise.scheme.full)])

    def figures(self) -> dict[str, str]:
        scores = self.scores
        most = self.most
        some = scores or [Fraction(0)]
        values = {"Mean": mean(some), "Median": median(some), "Lowest": min(some), "Highest": max(some)}
        return {
            "Marked": f"{len(scores)} of {len(self.rows)}",
            **{name: rounded(value, most) if scores else "-" for name, value in values.items()},
            "Out of": rounded(most),
        }

    def spread(self) -> list[Bin]:
        """Each bin holds its lower end, and the last holds full marks too."""
        width = self.most / _BINS
        counts = Counter(min(score // width, _BINS - 1) if width else 0 for score in self.scores)
        return [Bin(rounded(n * width), rounded((n + 1) * width), counts[n]) for n in range(_BINS)]


@dataclass
class ClassRun:
    """What a run over a class came to."""

    layout: str
    summaries: list[ExerciseSummary]
    graded: int
    unchanged: int
    adjustment_files: list[Path]
    filled: bool
    adjusted: int = 0
    """How many rows of those files were applied."""
    marks: list[tuple[Student, list[Mark]]] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    returned: bool = False
    """Whether there is a return.zip."""
    history: list[HistoryLine] = field(default_factory=list)
    """What this run adds to history.csv."""
    is_released: bool = False
    is_dry_run: bool = False
    exercises: list[Exercise] = field(default_factory=list)
    lasting_notices: list[Notice] = field(default_factory=list)
    """Those of the notices that no adjustment bears on."""

    @property
    def adjustments(self) -> Path:
        """The file to which rows for manual marks are added."""
        return self.adjustment_files[0]

    @property
    def left_open(self) -> list[tuple[str, str]]:
        return [(each.subject, each.reason) for each in self.notices if each.topic in _LEFT_OPEN]

    @property
    def complete(self) -> bool:
        """Whether everyone has the mark that this download and these adjustments call for."""
        return not any(notice.topic.withholds_mark for notice in self.notices)
