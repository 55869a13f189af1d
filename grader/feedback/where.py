"""The lines to look at, from comparing those that failing cases run with those that passing ones run.

What is compared is an arc, a line with the one that ran next, so that a wrong condition shows as well as a
wrong branch. The suspects are the ends of the arcs that every failing case takes and hardly any passing one
does.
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
# A share of the passing cases. An arc that more of them take is often only the way to a fault elsewhere.
# So is any that one of them takes, if the failures are exceptions.
_RARE = 0.1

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

    if failing_runs and _raised_on_purpose(runner, failing_runs[0]):
        return {}

    def has_code(line: SourceLine) -> bool:
        return bool(re.search(r"\w", source_line(runner, *line)))

    found = suspects(failing_runs, passing_runs, has_code)
    return {f"{file}:{line}": source_line(runner, file, line) for file, line in sorted(found)}


def _raised_on_purpose(runner: Runner, seen: Seen) -> bool:
    """The student's own guard went off. It runs in failing cases alone, and the fault is elsewhere."""
    if not seen.frames:
        return False
    last = seen.frames[-1]
    return bool(re.match(r"(raise|assert)\b", source_line(runner, last.file, last.line)))


def suspects(
    failing: Sequence[Seen], passing: Sequence[Seen], has_code: Callable[[SourceLine], bool]
) -> set[SourceLine]:
    """Nothing, unless the evidence picks out a few lines."""

    def lines_of(arcs: Iterable[Arc]) -> set[SourceLine]:
        return set(filter(has_code, {(file, line) for file, *ends in arcs for line in ends}))

    if not failing:
        return set()
    common = set.intersection(*(set(seen.arcs) for seen in failing))
    always_run = lines_of(common)
    if len(always_run) <= _MOST_LINES:
        return always_run
    if len(passing) < _FEWEST_PASSES:
        return set()

    taken = Counter(arc for seen in passing for arc in set(seen.arcs))
    if failing[0].frames:  # Only failing cases leave by an exception, so that arc shows nothing.
        rare = [arc for arc in common if arc[2] and not taken[arc]]
    else:
        rare = [arc for arc in common if taken[arc] <= _RARE * len(passing)]
    found = lines_of(rare)
    return found if len(found) <= _MOST_LINES else set()
