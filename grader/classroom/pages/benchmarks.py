"""How a class did on one benchmark: a ranking, and the lines of a cactus plot."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.classroom.intake.roster import Student

WIDTH = 600
HEIGHT = 260
_QUICKEST = 0.001
_MOST_TICKS = 10


class Entrant(NamedTuple):
    student: Student
    seconds: tuple[float, ...]
    """For each case solved, quickest first."""


@dataclass
class Benchmark:
    task: str
    label: str
    limit: float
    cases: int = 0
    entrants: list[Entrant] = field(default_factory=list)

    def ranked(self) -> list[Entrant]:
        return sorted(self.entrants, key=lambda each: (-len(each.seconds), sum(each.seconds)))

    def seconds(self, entrant: Entrant) -> float:
        """An unsolved case costs its limit."""
        return sum(entrant.seconds) + (self.cases - len(entrant.seconds)) * self.limit

    def points(self, entrant: Entrant) -> list[tuple[float, float]]:
        """The nth point is at the time within which n cases were each solved."""
        return [(self._x(count), self._y(seconds)) for count, seconds in enumerate(entrant.seconds, 1)]

    def case_ticks(self) -> list[tuple[float, int]]:
        step = math.ceil(self.cases / _MOST_TICKS) or 1
        return [(self._x(count), count) for count in range(step, self.cases + 1, step)]

    def time_ticks(self) -> list[tuple[float, str]]:
        powers = (10.0**power for power in range(-3, 4))
        times = [*(each for each in powers if each < self.limit / 1.5), self.limit]
        return [(self._y(seconds), f"{seconds:g} s") for seconds in times]

    def _x(self, count: int) -> float:
        return round(WIDTH * (count - 0.5) / self.cases, 1)

    def _y(self, seconds: float) -> float:
        top = max(self.limit, 10 * _QUICKEST)
        clamped = min(max(seconds, _QUICKEST), top)
        share = math.log(clamped / _QUICKEST) / math.log(top / _QUICKEST)
        return round(HEIGHT * (1 - share), 1)
