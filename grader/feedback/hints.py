"""Naming the known mistake that explains a failure, from behaviour alone.

Each known mistake is run once on a task's probes, a sample of its small cases from the plainest up. It
explains one of a submission's plainest failures if it goes wrong there in the same way, and the submission
also follows it on most of the plainest probes that it fails and that it passes. A second mistake seldom
touches those. The failures that are left over are then matched apart, each bug's as if it were alone.
"""

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from grader.cases.fingerprints import PLAINEST, Behaviour
from grader.cases.model import Fingerprint, TaskCases, Way

_EXPLAINED = 3  # The failure that is explained is one of so many plainest.
# What "most" means. Two ways to write one mistake break the same rules, but their answers differ where the
# order of steps shows.
_SAME_RULE = Fraction(5, 6)
_SAME_ANSWER = Fraction(1, 3)
_SAME_PASSES = Fraction(2, 3)
# For a part of the failures: how much of the mistake is not hidden by the rest, and how alike the two are.
_IN_SIGHT = Fraction(1, 3)
_LIKENESS_OF_A_PART = Fraction(3, 4)
_NO_ANSWER = Way(rule="", well_formed=False, essence="")


class HintMatch(NamedTuple):
    likeness: Fraction
    """Over all the probes. It decides between mistakes that explain a failure."""
    hint: str
    probe: int
    """The failure that it explains."""
    alone: bool
    """It fails all the plainest failures of that kind too, so a simpler one is still its doing."""
    explained: frozenset[int]
    """All the failures that may be put down to it."""


def all_matches(own: Behaviour, fingerprints: Sequence[Fingerprint], probes: int) -> list[HintMatch]:
    """One for each known mistake that the submission has. No two have one hint or explain one failure."""
    whole = best_match(own, fingerprints, probes)
    found = [whole] if whole else []
    left = own.failed.keys() - (whole.explained if whole else set())
    # The wrong answers are one part, and so are the exceptions from each line.
    for line in dict.fromkeys(own.crashes.get(probe) for probe in sorted(left)):
        part = {probe for probe in left if own.crashes.get(probe) == line}
        others = own.failed.keys() - part
        if not others:
            continue
        in_sight = [each for each in fingerprints if _is_in_sight(each, others)]
        match = best_match(own, in_sight, probes, others)
        if match and match.likeness >= _LIKENESS_OF_A_PART and all(match.hint != each.hint for each in found):
            found.append(match)
    return found


def _is_in_sight(mistake: Fingerprint, hidden: Collection[int]) -> bool:
    seen = [probe for probe in mistake.failed if probe not in hidden]
    return mistake.by_rule or len(seen) >= _IN_SIGHT * len(mistake.failed)


def best_match(
    own: Behaviour, fingerprints: Sequence[Fingerprint], probes: int, set_aside: Collection[int] = ()
) -> HintMatch | None:
    """None if no mistake explains a failure, or if two with different hints explain one equally well.

    The probes that are `set_aside` were lost to another bug, and say nothing either way.
    """
    matches = [match for mistake in fingerprints if (match := _match(own, mistake, probes, set_aside))]
    if not matches:
        return None
    best = max(matches, key=_rank)
    hints = {match.hint for match in matches if _rank(match) == _rank(best)}
    return best if len(hints) == 1 else None


def _rank(match: HintMatch) -> tuple[Fraction, int]:
    return match.likeness, -match.probe


def symptom_hint(cases: TaskCases, symptom: str) -> str | None:
    """For right answers that run out of time, memory or recursion on larger cases."""
    hints = {each.hint for each in cases.fingerprints if each.symptom == symptom}
    return hints.pop() if len(hints) == 1 else None


def _match(
    behaviour: Behaviour, mistake: Fingerprint, probes: int, set_aside: Collection[int]
) -> HintMatch | None:
    silent = behaviour.unreached.union(set_aside)
    own = {probe: way for probe, way in behaviour.failed.items() if probe not in silent}
    if mistake.by_rule:
        return _match_by_rule(own, mistake)
    known = {probe: way for probe, way in mistake.failed.items() if probe not in silent}
    identical = {probe for probe in known if own.get(probe) == known[probe]}
    reached = (probe for probe in range(probes) if probe not in silent)
    known_fails = sorted(known)[:PLAINEST]
    known_passes = list(islice((probe for probe in reached if probe not in known), PLAINEST))
    if len(known_passes) == PLAINEST:  # Where it gives no answer then says enough, whatever is raised.
        own = _with_all_exceptions_alike(own)
        known = _with_all_exceptions_alike(known)

    same = {probe for probe in known if own.get(probe) == known[probe]}
    if same.isdisjoint(sorted(own)[:_EXPLAINED]):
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

    both_fail = own.keys() & known.keys()
    likeness = Fraction(len(same) + len(both_fail), 2 * len(own.keys() | known.keys()))
    alike = {probe for probe in both_fail if _break_one_rule(own[probe], known[probe])}
    explained = alike - _from_other_lines(behaviour.crashes, known_fails, identical)
    if not explained & same:
        return None
    # A wrong answer is shown before an exception.
    shown = min(explained & same, key=lambda probe: (probe in behaviour.crashes, probe))
    alone = all(probe in known for probe in _of_its_kind(behaviour, shown)[:PLAINEST])
    return HintMatch(likeness, mistake.hint, shown, alone, frozenset(explained))


def _match_by_rule(own: Mapping[int, Way], mistake: Fingerprint) -> HintMatch | None:
    """Which inputs it fails does not matter. If it explains only some failures, a closer mistake may win."""
    rules = {way.rule for way in mistake.failed.values() if way.well_formed}
    explained = frozenset(probe for probe, way in own.items() if way.well_formed and way.rule in rules)
    if not explained:
        return None
    return HintMatch(Fraction(len(explained), len(own)), mistake.hint, min(explained), True, explained)


def _from_other_lines(
    lines: Mapping[int, str], known_fails: Sequence[int], identical: Collection[int]
) -> set[int]:
    """Of exceptions from several lines, those that are not clearly the mistake's.

    A line is the mistake's if it raises the mistake's very exception, or else if it alone raises on
    the mistake's plainest failures.
    """
    its_own = {line for probe, line in lines.items() if probe in identical}
    if not its_own:
        its_own = {lines[probe] for probe in known_fails if probe in lines}
        if len(its_own) > 1:
            return set(lines)
    return {probe for probe, line in lines.items() if line not in its_own}


def _of_its_kind(behaviour: Behaviour, probe: int) -> list[int]:
    """The failures that shrinking could reach from this one, plainest first."""

    def kind(each: int) -> str:
        return behaviour.crashes.get(each) or behaviour.failed[each].rule

    return [each for each in sorted(behaviour.failed) if kind(each) == kind(probe)]


def _with_all_exceptions_alike(failed: Mapping[int, Way]) -> dict[int, Way]:
    return {probe: way if way.well_formed else _NO_ANSWER for probe, way in failed.items()}


def _break_one_rule(one: Way, other: Way) -> bool:
    """Two exceptions do only if they have the same message."""
    if one.well_formed and other.well_formed:
        return one.rule == other.rule
    return one == other
