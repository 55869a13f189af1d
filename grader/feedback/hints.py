"""Naming a known mistake from behaviour alone.

Each known mistake is run once on a task's probes, a sample of its small cases. A submission gets a
mistake's hint if it fails the same probes in the same way, and resembles no other mistake nearly as much.
"""

import operator
from collections.abc import Mapping, Sequence

from grader.cases.pack import Case, Fingerprint, TaskPack
from grader.sandbox.runner import Allowance, Runner
from grader.verdicts.judge import Failure, Judge

# Two ways to write one mistake differ where the order of steps shows: on a few cases that only one of
# them fails, or in the details of their wrong answers, but not in both. Each row is a way to match, as
# the least shares of: failing probes in common, those broken by the same rule, those with the same answer.
_MATCHES = ((0.85, 0.75, 0.75), (0.97, 0.95, 0.3), (0.8, 1, 1))
# Agreeing on many different wrong answers says more than agreeing on where they come.
_TELLING_MATCH, _TELLING_ANSWERS = (0.7, 0.9, 0.9), 15
# Many mistakes raise the same exception, so one that gives no answers must agree on the passes too.
_SAME_PASSES = 0.9
# If the inputs that get no answer are the same, and are not nearly all, it matters little what is raised.
_SAME_INPUTS, _SOME_PASSES = 0.97, 0.15
_MARGIN = 0.02
_LONGEST_ANSWER = 100_000


def behaviour(
    runner: Runner, judge: Judge, function: str, probes: Sequence[Case], allowance: Allowance
) -> dict[int, str] | None:
    """How the function fails, by probe. None if it hangs, crashes or floods, and so cannot be compared."""
    failed = {}
    runner.stop()
    try:
        for index, outcome in enumerate(runner.run(function, [case.args for case in probes], allowance)):
            if failure := judge.verdict(probes[index], outcome):
                if failure.costly or (isinstance(outcome, bytes) and len(outcome) > _LONGEST_ANSWER):
                    return None
                failed[index] = failure.behaviour
    finally:
        runner.stop()
    return failed


def hint_for(
    pack: TaskPack, failures: Sequence[Failure], runner: Runner, judge: Judge, allowance: Allowance
) -> str | None:
    symptoms = {failure.symptom for failure in failures}
    if not pack.fingerprints or symptoms & {"state", "load"}:
        return None
    failed = behaviour(runner, judge, judge.task, pack.probe_cases(), allowance)
    if failed is None:
        return None
    if failed:
        return best_match(failed, pack.fingerprints, len(pack.probes))
    hints = {each.hint for each in pack.fingerprints if {each.symptom} == symptoms and each.symptom}
    return hints.pop() if len(hints) == 1 else None


def best_match(failed: Mapping[int, str], fingerprints: Sequence[Fingerprint], probes: int) -> str | None:
    scores: dict[str, float] = {}
    for each in fingerprints:
        scores[each.hint] = max(scores.get(each.hint, 0), _likeness(failed, each.failed, probes))
    [(hint, best), (_, second), *_] = sorted([*scores.items(), ("", 0)], key=lambda pair: -pair[1])
    return hint if best > 0 and (best - second >= _MARGIN or best == 1 > second) else None


def _likeness(one: Mapping[int, str], other: Mapping[int, str], probes: int) -> float:
    both, either = one.keys() & other.keys(), one.keys() | other.keys()
    if not both:
        return 0
    answered = any("/" in other[index] for index in both)
    if not answered and probes - len(either) < _SAME_PASSES * (probes - len(both)):
        return 0
    rules = sum(one[index].partition("/")[0] == other[index].partition("/")[0] for index in both)
    same = [one[index] for index in both if one[index] == other[index]]
    shares = (len(both) / len(either), rules / len(both), len(same) / len(both))
    matches = (*_MATCHES, _TELLING_MATCH) if len(set(same)) >= _TELLING_ANSWERS else _MATCHES
    silent = not answered and not any("/" in each for each in one.values())
    if not any(all(map(operator.ge, shares, least)) for least in matches) and not (
        silent and shares[0] >= _SAME_INPUTS and len(either) <= (1 - _SOME_PASSES) * probes
    ):
        return 0
    return (len(both) + rules + len(same)) / (3 * len(either))
