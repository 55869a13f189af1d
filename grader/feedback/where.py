"""The lines to look at, from comparing those that failing cases run with those that passing ones run."""

from collections.abc import Collection, Sequence
from itertools import chain, zip_longest

from grader.cases.pack import Case
from grader.feedback.watching import source_line, watched
from grader.sandbox.inside.protocol import Seen, Watch
from grader.sandbox.runner import Runner
from grader.sandbox.stopwatch import Allowance

SAMPLE = 30
"""The most failing cases that are compared, and the most passing ones."""
_STEPS = 60_000
_MOST_LINES = 3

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
        if not seen.stopped:
            runs[fails].append(seen)
    found = suspects(runs[True], runs[False])
    return {f"{file}:{line}": text for file, line in found if (text := source_line(runner, file, line))}


def suspects(failing: Sequence[Seen], passing: Sequence[Seen]) -> list[SourceLine]:
    return []
