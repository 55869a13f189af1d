"""Naming a known mistake from behaviour alone.

Each known mistake is run once on a task's probes, a sample of its small cases. A submission gets a
mistake's hint if it fails the same probes in the same way, and resembles no other mistake nearly as much.
"""

import operator
from collections.abc import Mapping, Sequence

from grader.cases.pack import Fingerprint, TaskPack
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


def behaviour(
    judge: Judge, pack: TaskPack, lost: Mapping[str, Mapping[int, Failure]]
) -> dict[int, str] | None:
    """By failed probe: the broken rule and, after a `/`, the answer's essence. None if one was cut off."""
    failures = {index: lost[name][at] for index, (name, at) in enumerate(pack.probes) if at in lost[name]}
    if any(failure.cut_off for failure in failures.values()):
        return None
    return {
        index: f"{failure.rule}/{judge.described(failure).essence}" if failure.well_formed else failure.rule
        for index, failure in failures.items()
    }


def hint_for(
    pack: TaskPack, shown: Sequence[Failure], lost: Mapping[str, Mapping[int, Failure]], judge: Judge
) -> str | None:
    symptoms = {failure.symptom for failure in shown}
    if not pack.fingerprints or "state" in symptoms or (failed := behaviour(judge, pack, lost)) is None:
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
