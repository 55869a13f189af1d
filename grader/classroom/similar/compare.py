"""Scoring a class, an exercise at a time: its pairs, and each of its authors against the reference."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from grader.classroom.similar.authors import Author
from grader.classroom.similar.prints import all_prints
from grader.classroom.similar.rank import PairScores, RankedPair, uncommon
from grader.classroom.similar.reference import ModelAnswer, WrittenTasks

_PAIRS_A_STUDENT = 5
_FEWEST_PAIRS = 20


class ReferenceScore(NamedTuple):
    """For the exercise in which the student is closest to the reference."""

    student: int
    exercise: str
    score: float


@dataclass(frozen=True)
class Comparison:
    """Both lists have the closest first, and give an author as their place in `authors`."""

    authors: Sequence[Author]
    pairs: list[RankedPair]
    to_reference: list[ReferenceScore]
    counted: dict[str, set[int]]
    """By exercise, the fingerprints that count for a pair."""


def compare(authors: Sequence[Author], current: int, models: Mapping[str, ModelAnswer]) -> Comparison:
    """The first `current` authors are this class's. `models` has each of its exercises."""
    pair_scores = PairScores(current, len(authors))
    counted = {}
    highest: dict[int, ReferenceScore] = {}
    for exercise, model in models.items():
        handed_in = [place for place, author in enumerate(authors) if exercise in author.exercises]
        holders: dict[int, list[int]] = defaultdict(list)
        written: dict[int, WrittenTasks] = {}
        for place in handed_in:
            files = authors[place].code(exercise)
            for each in all_prints(files) - model.handed_out:
                holders[each].append(place)
            if place < current:
                written[place] = model.written(files, authors[place].exercises[exercise])

        held = uncommon(holders, len(handed_in))
        pair_scores.add_exercise(held, handed_in)
        counted[exercise] = {each for each, who in held.items() if len(who) > 1}
        for place, score in model.scores(written).items():
            if place not in highest or score > highest[place].score:
                highest[place] = ReferenceScore(place, exercise, score)

    pairs = list(islice(pair_scores.closest(), max(_PAIRS_A_STUDENT * current, _FEWEST_PAIRS)))
    to_reference = sorted(highest.values(), key=lambda each: (-each.score, each.student))
    return Comparison(authors, pairs, to_reference, counted)
