"""What each contract is given as `expected`, worked out by another method than the reference's."""

from bisect import bisect_left
from collections import Counter
from itertools import accumulate, groupby


def position(x: int, seq: tuple[int, ...]) -> int:
    return bisect_left(seq, x)


def without_repeats(items: list[int]) -> list[int]:
    return list(dict.fromkeys(items))


def by_score(records: list[tuple[str, int]]) -> list[tuple[str, int]]:
    return sorted(records, key=lambda record: -record[1])


def largest(numbers: list[int], k: int) -> list[int]:
    return sorted(numbers, reverse=True)[:k]


def once(day: int, shifts: tuple[tuple[str, int], ...]) -> bool:
    return Counter(when for _, when in shifts)[day] == 1


def works_alone(name: str, shifts: tuple[tuple[str, int], ...]) -> bool:
    return [name] in ([who for who, when in shifts if when == day] for _, day in shifts)


def runs(text: str) -> list[tuple[str, int]]:
    return [(character, len(list(run))) for character, run in groupby(text)]


def running_total(numbers: list[int]) -> list[int]:
    return list(accumulate(numbers))
