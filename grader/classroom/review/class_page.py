"""The first page: who needs a person, the mistakes that students share, and everyone else."""

import itertools
from collections import Counter

from grader.classroom.desk.papers import NeedKind, Paper
from grader.classroom.notices import by_topic
from grader.classroom.review.site import Visit

_MOST_CHANGES = 10


def show(visit: Visit) -> str:
    current = visit.current
    kinds = list(NeedKind)
    waiting = [paper for paper in visit.papers if paper.needs]
    waiting.sort(key=lambda paper: kinds.index(paper.needs[0].kind))
    counts = Counter(kind for paper in waiting for kind in {need.kind for need in paper.needs})
    shared = [mistake for mistake in current.mistakes.values() if len(mistake.papers) > 1]
    return visit.render(
        "class.html",
        waiting=waiting,
        others=[paper for paper in visit.papers if not paper.needs],
        counts={kind: counts[kind] for kind in kinds if counts[kind]},
        mistakes=sorted(shared, key=lambda mistake: -len(mistake.papers)),
        topics=by_topic([*current.on_unplaced_rows(), *current.on_the_class()]),
        saves=list(itertools.islice(reversed(current.rows.saves.by_number.values()), _MOST_CHANGES)),
    )


def next_unmarked(visit: Visit, after: str) -> Paper | None:
    """The next that needs a person, going round the class. `after` is a paper's id, which comes last."""
    papers = visit.papers
    start = papers.index(visit.current.papers[after]) + 1 if after in visit.current.papers else 0
    return next((paper for paper in [*papers[start:], *papers[:start]] if paper.needs), None)
