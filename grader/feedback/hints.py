"""Naming the known mistake that explains a failure, from behaviour alone.

Each known mistake is run once on a task's probes, a sample of its small cases from the plainest up. It
explains one of a submission's plainest failures if it goes wrong there in the same way, and the submission
also follows it on most of the plainest probes that it fails and that it passes. A second mistake seldom
touches those.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from grader.cases.pack import Fingerprint, TaskPack
from grader.verdicts.judge import Failure, Judge

PLAINEST = 12
"""How many of the probes that a mistake fails are compared, and how many of those that it passes."""
_EXPLAINED = 3  # The failure that is explained is one of so many plainest.
# Two ways to write one mistake break the same rules, but their answers differ where the order of steps shows.
_SAME_RULE, _SAME_ANSWER, _SAME_PASSES = Fraction(5, 6), Fraction(1, 3), Fraction(2, 3)

Behaviour = Mapping[int, str]
"""By failed probe: the broken rule, then `/` if there was a usable answer or `:` if not, then the essence."""
_UNREACHED = "?"


class HintMatch(NamedTuple):
    likeness: Fraction
    """Over all the probes. It decides between mistakes that explain a failure."""
    hint: str
    probe: int
    """The failure that it explains."""
    alone: bool
    """It fails all the submission's plainest failures too, so a simpler one is still its doing."""


def behaviour(judge: Judge, pack: TaskPack, lost: Mapping[str, Mapping[int, Failure]]) -> Behaviour | None:
    """None if a probe was cut off."""
    failures = {index: lost[name][at] for index, (name, at) in enumerate(pack.probes) if at in lost[name]}
    if any(failure.cut_off and failure.reached for failure in failures.values()):
        return None
    return {
        index: f"{failure.rule}{'/' if failure.well_formed else ':'}{judge.described(failure).essence}"
        if failure.reached
        else _UNREACHED
        for index, failure in failures.items()
    }


def best_match(failed: Behaviour, fingerprints: Sequence[Fingerprint], probes: int) -> HintMatch | None:
    """None if no mistake explains a failure, or if two with different hints explain one equally well."""
    matches = list(filter(None, (_match(failed, each, probes) for each in fingerprints)))
    best = max(matches, key=lambda each: (each.likeness, -each.probe), default=None)
    rivals = {e.hint for e in matches if best and (e.likeness, e.probe) == (best.likeness, best.probe)}
    return best if len(rivals) == 1 else None


def symptom_hint(pack: TaskPack, failures: Iterable[Failure]) -> str | None:
    """For a submission that passes every probe, and only runs out of something on larger cases."""
    symptoms = {failure.symptom for failure in failures}
    hints = {each.hint for each in pack.fingerprints if each.symptom and {each.symptom} == symptoms}
    return hints.pop() if len(hints) == 1 else None


def _match(own: Behaviour, mistake: Fingerprint, probes: int) -> HintMatch | None:
    unknown = {probe for probe in own if own[probe] == _UNREACHED}  # They say nothing either way.
    own, known = _without(own, unknown), _without(mistake.failed, unknown)
    fails = sorted(known)[:PLAINEST]
    passes = list(islice((at for at in range(probes) if at not in known and at not in unknown), PLAINEST))
    if len(passes) == PLAINEST:  # Where it gives no answer then says enough, whatever is raised.
        own, known = _any_exception(own), _any_exception(known)
    same = {probe for probe in known if own.get(probe) == known[probe]}
    plainest = sorted(own)[:PLAINEST]
    explained = [probe for probe in plainest[:_EXPLAINED] if probe in same]
    if not (
        explained
        and sum(_rule(own.get(each, "")) == _rule(known[each]) for each in fails) >= _SAME_RULE * len(fails)
        and len(same.intersection(fails)) >= _SAME_ANSWER * len(fails)
        and sum(each not in own for each in passes) >= _SAME_PASSES * len(passes)
    ):
        return None
    shared = len(own.keys() & known.keys())
    likeness = Fraction(len(same) + shared, 2 * (len(own) + len(known) - shared))
    return HintMatch(likeness, mistake.hint, explained[0], all(each in known for each in plainest))


def _without(failed: Behaviour, probes: set[int]) -> Behaviour:
    return {probe: way for probe, way in failed.items() if probe not in probes}


def _any_exception(failed: Behaviour) -> Behaviour:
    return {probe: way if "/" in way else ":" for probe, way in failed.items()}


def _rule(way: str) -> str:
    return way.partition("/")[0]
