"""The lines to look at, from comparing those that failing cases run with those that passing ones run.

What is compared is an arc, a line with the one that ran next, so that a wrong condition shows as well as a
wrong branch. The suspects are the ends of the arcs that every failing case takes and fewest passing ones do.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import zip_longest

from grader.feedback.watching import source_line, watched
from grader.judging.case import Case
from grader.sandbox.inside.protocol import Arc, Seen, Watch
from grader.sandbox.timer import TimeLimit
from grader.sandbox.worker import Runner

SAMPLE = 30
"""The most failing cases that are compared, and the most passing ones."""
_STEPS = 60_000
_MOST_ARCS = 1000
_MOST_LINES = 3
_FEWEST_PASSES = 5
# Shares of the passing cases. In longer code a rare arc is more often the effect of an earlier line than the
# cause, so there it must be rarer.
_SHORT = 12
_RARE_IN_SHORT = 0.8
_AS_RARE = 0.1

SourceLine = tuple[str, int]


def sample(cases: list[Case]) -> list[Case]:
    """From the smallest up, ever more thinly."""
    cases = sorted(cases, key=lambda case: len(case.args))
    places = {max(step, len(cases) * step**2 // SAMPLE**2) for step in range(SAMPLE)}
    return [cases[place] for place in sorted(places) if place < len(cases)]


def lines_to_look_at(
    runner: Runner,
    task: str,
    failing: Sequence[Case],
    passing: Sequence[Case],
    trusted: Collection[str],
    limit: TimeLimit,
) -> dict[str, str]:
    """The text of each line, by its place. What runs inside a `trusted` task is not suspected."""
    # They take turns, so that both kinds are seen before the steps run out.
    cases = [case for pair in zip_longest(failing, passing) for case in pair if case]
    watch = Watch(_STEPS, lines=True, trusted=tuple(trusted))
    runner.stop()
    failing_runs: list[Seen] = []
    passing_runs: list[Seen] = []
    for case, (seen, _) in zip(cases, watched(runner, task, cases, watch, limit), strict=False):
        if seen.stopped or len(seen.arcs) > _MOST_ARCS:
            continue
        if any(case is each for each in failing):
            failing_runs.append(seen)
        else:
            passing_runs.append(seen)

    def has_code(line: SourceLine) -> bool:
        return bool(re.search(r"\w", source_line(runner, *line)))

    found = suspects(failing_runs, passing_runs, has_code)
    return {f"{file}:{line}": source_line(runner, file, line) for file, line in sorted(found)}


def suspects(
    failing: Sequence[Seen], passing: Sequence[Seen], has_code: Callable[[SourceLine], bool]
) -> set[SourceLine]:
    """Nothing, unless the evidence picks out a few lines."""

    def lines_of(arcs: Iterable[Arc]) -> set[SourceLine]:
        return set(filter(has_code, {(file, line) for file, *ends in arcs for line in ends}))

    common = set.intersection(*(set(seen.arcs) for seen in failing)) if failing else set()
    ran = lines_of(common)
    if len(ran) <= _MOST_LINES:
        return ran
    if len(passing) < _FEWEST_PASSES:
        return set()
    if failing[0].frames:  # Only failing cases leave by an exception, so that shows nothing.
        common = {arc for arc in common if arc[2]}
    taken = Counter(arc for seen in passing for arc in set(seen.arcs))
    shares = {arc: taken[arc] / len(passing) for arc in common}
    least = min(shares.values(), default=1)
    found = lines_of(arc for arc in common if shares[arc] <= least + _AS_RARE)
    is_rare = least <= (_RARE_IN_SHORT if len(ran) <= _SHORT else _AS_RARE)
    return found if is_rare and len(found) <= _MOST_LINES else set()
