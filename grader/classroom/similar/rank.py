"""Which pairs share the most that few others have."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

# A pair is taken to have at least this many rare fingerprints each, so that two scraps do not score high.
_LEAST_PRINTS = 50

Holders = Mapping[int, Sequence[int]]
"""For each fingerprint, who has it, by their places in the list of authors."""


class RankedPair(NamedTuple):
    student: int
    other: int
    score: float


def rarity(holders: int, among: int) -> float:
    """The weight of a fingerprint. It takes two to share one, so none is rarer than that."""
    return math.log((among + 1) / max(holders, 2))


def uncommon(held: Holders, among: int) -> Holders:
    """Without the fingerprints that more than half have."""
    return {each: who for each, who in held.items() if len(who) <= max(among / 2, 2)}


class PairScores:
    """For each author of this class, who come first in the list, against every author.

    Earlier authors get a column and no row, so memory grows only in step with their number.
    """

    def __init__(self, current: int, everyone: int) -> None:
        self._shared = np.zeros((current, everyone), np.float32)
        self._had = np.zeros((current, everyone), np.float32)

    def add_exercise(self, held: Holders, handed_in: Sequence[int]) -> None:
        """It counts for the pairs of which both handed it in."""
        current, everyone = self._shared.shape
        own = np.zeros(everyone, np.float32)
        for who, prints in sorted(Counter(map(tuple, held.values())).items()):
            weight = prints * rarity(len(who), everyone)
            columns = np.array(who)
            own[columns] += weight
            self._shared[np.ix_(columns[columns < current], columns)] += weight
        columns = np.array(handed_in, int)
        for row in columns[columns < current]:
            self._had[row, columns] += (own[row] + own[columns]) / 2

    def closest(self) -> Iterator[RankedPair]:
        """The pairs that share anything, closest first.

        The score is the weight of what the two share, over the mean weight of what each has.
        """
        least = _LEAST_PRINTS * rarity(2, self._shared.shape[1])
        students, others = np.nonzero(np.triu(self._shared, 1))
        scores = self._shared[students, others] / np.maximum(self._had[students, others], least)
        for index in np.argsort(-scores, kind="stable"):
            yield RankedPair(int(students[index]), int(others[index]), float(scores[index]))
