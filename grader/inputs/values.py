"""The numbers and the text that a task's inputs are made from."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Values:
    numbers: tuple[float, ...]
    """Those that matter to the task. Each is tried, with its neighbours."""
    largest: int
    letters: str
    words: tuple[str, ...]

    @cached_property
    def special_ints(self) -> list[int]:
        near = [int(number) + step for number in self.numbers for step in (0, 1, -1)]
        return list(dict.fromkeys(near))

    @cached_property
    def special_floats(self) -> list[float]:
        near = [float(number) + step for number in self.numbers for step in (0, 0.25, -0.25, 1)]
        return list(dict.fromkeys(near))

    @cached_property
    def ints(self) -> list[int]:
        """Plainest first."""
        plain = [0, 1, 2, 3, -1, 4, -2, 5, 6, -3]
        plain = [number for number in plain if number <= self.largest]
        return list(dict.fromkeys([*plain[:6], *self.special_ints, *plain[6:]]))

    @cached_property
    def floats(self) -> list[float]:
        """Plainest first. Halves and quarters add up exactly, so no answer turns on the order of a sum."""
        plain = [0.0, 1.0, 2.5, -1.0, 0.5, 2.0]
        return list(dict.fromkeys([*plain, *self.special_floats, -0.5, 3.0, 1.5, -2.5]))
