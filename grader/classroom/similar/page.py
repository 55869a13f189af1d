"""`similar.html`: the closest work side by side, with the lines that it shares."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from grader.classroom.jobs.store import Store
from grader.classroom.pages.html import render_page
from grader.classroom.similar.authors import Author, SharedFailure
from grader.classroom.similar.compare import Comparison, ReferenceScore
from grader.classroom.similar.prints import Fingerprints, all_prints
from grader.classroom.similar.rank import RankedPair
from grader.classroom.similar.reference import ModelAnswer

_PAIRS_SHOWN = 20
_REFERENCE_ROWS_SHOWN = 10
# A wrong answer is rare if at most this share of those compared gave it, or just the two.
_RARE = 0.05


class SharedLines(NamedTuple):
    file: str
    lines: list[str]
    shared: set[int]


class PairSide(NamedTuple):
    name: str
    link: str | None
    listings: list[SharedLines]


class Likeness(NamedTuple):
    score: float
    sides: tuple[PairSide, PairSide]
    slips: list[tuple[SharedFailure, int]]
    """The rare wrong answers that both gave, and how many in all did."""


def similar_page(store: Store, comparison: Comparison, models: Mapping[str, ModelAnswer]) -> bytes:
    authors = comparison.authors
    counts = Counter(slip for author in authors for slip in author.slips)
    rare = {slip: count for slip, count in counts.items() if count <= max(2, _RARE * len(authors))}
    pairs = [_of_pair(store, comparison, pair, rare) for pair in comparison.pairs[:_PAIRS_SHOWN]]
    near_reference = [
        _of_reference(store, authors[row.student], row, models[row.exercise])
        for row in comparison.to_reference[:_REFERENCE_ROWS_SHOWN]
        if row.score
    ]
    return render_page(
        "similar.html",
        pairs=pairs,
        near_reference=near_reference,
        without_reference=[name for name, model in models.items() if not model.files],
        compared=len(authors),
        earlier=sum(author.store is not store for author in authors),
    )


def _of_pair(
    store: Store, comparison: Comparison, pair: RankedPair, rare: Mapping[SharedFailure, int]
) -> Likeness:
    student = comparison.authors[pair.student]
    other = comparison.authors[pair.other]
    left: list[SharedLines] = []
    right: list[SharedLines] = []
    for exercise in sorted(student.exercises.keys() & other.exercises.keys()):
        own = student.code(exercise)
        theirs = other.code(exercise)
        shared = all_prints(own) & all_prints(theirs) & comparison.counted[exercise]
        left += _listings(own, shared)
        right += _listings(theirs, shared)
    sides = (_side(store, student, left), _side(store, other, right))
    slips = sorted(student.slips & other.slips & rare.keys())
    return Likeness(pair.score, sides, [(slip, rare[slip]) for slip in slips])


def _of_reference(store: Store, student: Author, row: ReferenceScore, model: ModelAnswer) -> Likeness:
    own = student.code(row.exercise)
    written = model.written(own, student.exercises[row.exercise])
    shared = model.prints_for(written.tasks).intersection(written.prints.tolist())
    left = _side(store, student, list(_listings(own, shared)))
    right = PairSide("the reference", None, list(_listings(model.files, shared)))
    return Likeness(row.score, (left, right), [])


def _side(store: Store, author: Author, listings: list[SharedLines]) -> PairSide:
    """A link into another class's folder would break when either is moved."""
    page = f"feedback/{author.key}.html"
    is_here = author.store is store and (store.folder / page).is_file()
    return PairSide(author.name, page if is_here else None, listings)


def _listings(files: Fingerprints, shared: set[int]) -> Iterator[SharedLines]:
    for name, file in files.items():
        if lines := file.lines_of(shared):
            yield SharedLines(name, file.source.split("\n"), lines)
