"""The lines to look at, from comparing those that failing cases run with those that passing ones run.

What is compared is an arc, a line with the one that ran next, so that a wrong condition shows as well as a
wrong branch. The suspects are the ends of the arcs that every failing case takes and fewest passing ones do.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import chain, zip_longest

from grader.cases.pack import Case
from grader.feedback.watching import source_line, watched
from grader.sandbox.inside.protocol import Arc, Seen, Watch
from grader.sandbox.runner import Runner
from grader.sandbox.stopwatch import Allowance

SAMPLE = 30
"""The most failing cases that are compared, and the most passing ones."""
_STEPS, _MOST_ARCS = 60_000, 1000
_MOST_LINES, _FEWEST_PASSES = 3, 5
# Shares of the passing cases. In longer code a rare arc is more often the effect of an earlier line than the
# cause, so there it must be rarer.
_SHORT, _RARE_IN_SHORT, _AS_RARE = 12, 0.8, 0.1

SourceLine = tuple[str, int]


def lines_to_look_at(
    runner: Runner,
    task: str,
    failing: Sequence[Case],
    passing: Sequence[Case],
    trusted: Collection[str],
    allowance: Allowance,
) -> dict[str, str]:
    """The text of each line, by its place. What runs inside a `trusted` task is not suspected."""
    turns = zip_longest([(case, True) for case in failing], [(case, False) for case in passing])
    cases = list(filter(None, chain.from_iterable(turns)))
    watch = Watch(_STEPS, lines=True, trusted=tuple(trusted))
    runner.stop()
    runs: dict[bool, list[Seen]] = {True: [], False: []}
    for (_, fails), (seen, _) in zip(
        cases, watched(runner, task, [case for case, _ in cases], watch, allowance), strict=False
    ):
        if not seen.stopped and len(seen.arcs) <= _MOST_ARCS:
            runs[fails].append(seen)
    found = suspects(runs[True], runs[False], lambda line: bool(re.search(r"\w", source_line(runner, *line))))
    return {f"{file}:{line}": source_line(runner, file, line) for file, line in sorted(found)}


def suspects(
    failing: Sequence[Seen], passing: Sequence[Seen], has_code: Callable[[SourceLine], bool]
) -> set[SourceLine]:
    """Nothing, unless the evidence picks out a few lines."""

    def lines_of(arcs: Iterable[Arc]) -> set[SourceLine]:
        return set(filter(has_code, {(file, line) for file, *ends in arcs for line in ends}))

    common = set.intersection(*(set(seen.arcs) for seen in failing)) if failing else set()
    if len(ran := lines_of(common)) <= _MOST_LINES:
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
