"""Which pairs share the most that few others have."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

import numpy as np

# Fingerprints that every submission is taken to have besides its own, so that two scraps do not score high.
_PADDING = 30


def holders(prints: Iterable[Collection[int]]) -> dict[int, list[int]]:
    """Who has each fingerprint, without those that more than half of the class has."""
    found: dict[int, list[int]] = {}
    count = 0
    for own in prints:
        for each in own:
            found.setdefault(each, []).append(count)
        count += 1
    return {each: who for each, who in found.items() if len(who) <= max(count / 2, 2)}


def closest(held: dict[int, list[int]], count: int) -> Iterator[tuple[int, int, float]]:
    """The pairs that share anything, closest first. The rarer a fingerprint, the more it weighs.

    The score is the weight of what the two share, over the mean weight of what each has.
    """
    shared = np.zeros((count, count), np.float32)
    for who, prints in sorted(Counter(map(tuple, held.values())).items()):
        shared[np.ix_(who, who)] += prints * math.log((count + 1) / max(len(who), 2))
    own = shared.diagonal() + _PADDING * math.log((count + 1) / 2)
    firsts, seconds = np.nonzero(np.triu(shared, 1))
    scores = 2 * shared[firsts, seconds] / (own[firsts] + own[seconds])
    for index in np.argsort(-scores, kind="stable"):
        yield int(firsts[index]), int(seconds[index]), float(scores[index])
