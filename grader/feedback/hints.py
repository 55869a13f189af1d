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

from grader.cases.fingerprints import PLAINEST, Behaviour
from grader.cases.model import Fingerprint, TaskCases, Way
from grader.judging.judge import Failure

_EXPLAINED = 3  # The failure that is explained is one of so many plainest.
# What "most" means. Two ways to write one mistake break the same rules, but their answers differ where the
# order of steps shows.
_SAME_RULE = Fraction(5, 6)
_SAME_ANSWER = Fraction(1, 3)
_SAME_PASSES = Fraction(2, 3)
_NO_ANSWER = Way(rule="", well_formed=False, essence="")


class HintMatch(NamedTuple):
    likeness: Fraction
    """Over all the probes. It decides between mistakes that explain a failure."""
    hint: str
    probe: int
    """The failure that it explains."""
    alone: bool
    """It fails all the submission's plainest failures too, so a simpler one is still its doing."""


def best_match(own: Behaviour, fingerprints: Sequence[Fingerprint], probes: int) -> HintMatch | None:
    """None if no mistake explains a failure, or if two with different hints explain one equally well."""
    matches = [match for mistake in fingerprints if (match := _match(own, mistake, probes))]
    if not matches:
        return None
    best = max(matches, key=_rank)
    hints = {match.hint for match in matches if _rank(match) == _rank(best)}
    return best if len(hints) == 1 else None


def _rank(match: HintMatch) -> tuple[Fraction, int]:
    return match.likeness, -match.probe


def symptom_hint(cases: TaskCases, failures: Iterable[Failure]) -> str | None:
    """For a submission that passes every probe, and only runs out of something on larger cases."""
    symptoms = {failure.symptom for failure in failures}
    hints = {each.hint for each in cases.fingerprints if each.symptom and {each.symptom} == symptoms}
    return hints.pop() if len(hints) == 1 else None


def _match(behaviour: Behaviour, mistake: Fingerprint, probes: int) -> HintMatch | None:
    own = behaviour.failed
    known = {probe: way for probe, way in mistake.failed.items() if probe not in behaviour.unreached}
    reached = (probe for probe in range(probes) if probe not in behaviour.unreached)
    known_fails = sorted(known)[:PLAINEST]
    known_passes = list(islice((probe for probe in reached if probe not in known), PLAINEST))
    if len(known_passes) == PLAINEST:  # Where it gives no answer then says enough, whatever is raised.
        own = _with_all_exceptions_alike(own)
        known = _with_all_exceptions_alike(known)

    same = {probe for probe in known if own.get(probe) == known[probe]}
    plainest = sorted(own)[:PLAINEST]
    explained = [probe for probe in plainest[:_EXPLAINED] if probe in same]
    if not explained:
        return None
    same_rule = [probe for probe in known_fails if probe in own and _break_one_rule(own[probe], known[probe])]
    same_answer = [probe for probe in known_fails if probe in same]
    same_passes = [probe for probe in known_passes if probe not in own]
    if (
        len(same_rule) < _SAME_RULE * len(known_fails)
        or len(same_answer) < _SAME_ANSWER * len(known_fails)
        or len(same_passes) < _SAME_PASSES * len(known_passes)
    ):
        return None
    both_fail = len(own.keys() & known.keys())
    either_fails = len(own.keys() | known.keys())
    likeness = Fraction(len(same) + both_fail, 2 * either_fails)
    return HintMatch(likeness, mistake.hint, explained[0], all(probe in known for probe in plainest))


def _with_all_exceptions_alike(failed: Mapping[int, Way]) -> dict[int, Way]:
    return {probe: way if way.well_formed else _NO_ANSWER for probe, way in failed.items()}


def _break_one_rule(one: Way, other: Way) -> bool:
    """Two exceptions do only if they have the same message."""
    if one.well_formed and other.well_formed:
        return one.rule == other.rule
    return one == other
