"""What a task's lost checks are shown with: a plain failing call each, what it did, and where to look.

A public check is shown with nothing that came from a hidden check's cases.
"""

import contextlib
from collections.abc import Collection, Mapping
from typing import NamedTuple

from grader.cases.pack import Case, TaskPack
from grader.errors import Fault
from grader.feedback import where
from grader.feedback.hints import behaviour, best_match, symptom_hint
from grader.feedback.shrink import Shrinker, plainness_of
from grader.feedback.trace import trace_of
from grader.sandbox.runner import Runner
from grader.sandbox.stopwatch import Allowance
from grader.spec.model import Check
from grader.text import counted, printable
from grader.verdicts.judge import Failure, Judge

# The share of `seconds` for a call that only improves the feedback.
_BRIEF = 0.1
# The plainest of a check's failures is sought among so many of its smallest.
_SMALLEST = 20
_MOST_TEXT_LINES = 40

LostByCheck = Mapping[str, Mapping[int, Failure]]
"""By check, and by place in it."""


class Explanation(NamedTuple):
    call: str | None = None
    got: str | None = None
    reason: str | None = None
    hint: str | None = None
    input_text: tuple[str, ...] = ()
    trace: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    where_code: tuple[str, ...] = ()
    shrunk: bool = False


def explain(
    judge: Judge, pack: TaskPack, lost: LostByCheck, runner: Runner | None, trusted: Collection[str] = ()
) -> dict[str, Explanation]:
    """For each check that lost a case. With no runner, each has only one of its own failures, as it came.

    `trusted` are the other tasks that passed.
    """
    checks = judge.exercise.spec.tasks[judge.task].checks
    first = {name: _first(judge, lost[name], checks[name]) for name in checks if lost.get(name)}
    if runner and first:
        shown = _Inquiry(judge, pack, lost, runner, trusted).explanations(first)
    else:
        shown = {name: _stated(judge, lost[name][place]) for name, place in first.items()}
    return {
        name: shown[name]._replace(reason=printable(f"{shown[name].reason}{_left_out(lost[name])}"))
        for name in first
    }


class _Inquiry:
    """Looks into one task's failures, by running the submission again."""

    def __init__(
        self, judge: Judge, pack: TaskPack, lost: LostByCheck, runner: Runner, trusted: Collection[str]
    ) -> None:
        self.judge, self.pack, self.lost, self.runner, self.trusted = judge, pack, lost, runner, trusted
        self.checks = judge.exercise.spec.tasks[judge.task].checks
        self.small = [name for name, check in self.checks.items() if not check.large]
        failed = behaviour(judge, pack, lost) if pack.fingerprints else None
        self.passes_probes = failed == {}
        self.match = best_match(failed, pack.fingerprints, len(pack.probes)) if failed else None

    def explanations(self, first: Mapping[str, int]) -> dict[str, Explanation]:
        """One mistake fails several checks. Each shows the plainest failure of its kind."""
        hinted = dict([self.pack.probes[self.match.probe]] if self.match else [])
        places = {**first, **hinted}
        own = {name: self.lost[name][place] for name, place in places.items()}
        order = sorted(
            own,
            key=lambda name: (not self.checks[name].public, name not in hinted, len(own[name].case.args)),
        )
        order.sort(key=lambda name: self.checks[name].large)
        shrinker = Shrinker(self.judge, self.runner, self._brief(order[0]))
        hint = symptom_hint(self.pack, own.values()) if self.passes_probes else None
        # By kind of failure, and whether it may be shown for a public check.
        found: dict[tuple[str, bool], tuple[Case, Explanation]] = {}
        shown = {}
        for name in order:
            public, failure = self.checks[name].public, own[name]
            known = found.get((failure.kind, public))
            if known is None or name in hinted:
                if name in self.small and (name not in hinted or (self.match and self.match.alone)):
                    before = [case.args for case in self.pack.checks[name].cases[: places[name]]]
                    failure = shrinker.smallest(failure, before)
                known = found.get((failure.kind, public))
                if known is None or name in hinted:
                    named = self.match.hint if self.match and name in hinted else hint
                    known = failure.case, self._looked_into(name, failure, named)
                for kind in (own[name].kind, failure.kind):
                    found[kind, False] = found[kind, public] = known
            case, explanation = known
            is_own = any(each.args == case.args for each in self.pack.checks[name].cases)
            shown[name] = explanation._replace(shrunk=not is_own)
        return shown

    def _looked_into(self, name: str, failure: Failure, hint: str | None) -> Explanation:
        """A large case runs again only if it raised, for the sake of its frames."""
        shown = _stated(self.judge, failure)._replace(hint=None if failure.symptom == "state" else hint)
        if name not in self.small and (failure.cut_off or failure.answered):
            return shown
        with contextlib.suppress(Fault):
            trace = trace_of(
                self.judge, self.runner, failure, self.trusted, self._brief(name), name not in self.small
            )
            shown = shown._replace(trace=trace)
            if shown.trace and name in self.small and not failure.symptom:
                lines = self._lines(name, failure)
                shown = shown._replace(where=tuple(lines), where_code=tuple(lines.values()))
        return shown

    def _lines(self, name: str, failure: Failure) -> dict[str, str]:
        names = [each for each in self.small if self.checks[each].public or not self.checks[name].public]
        failing, passing = [], []
        for each in names:
            lost = self.lost[each]
            failing += [other.case for other in lost.values() if other.rule == failure.rule]
            passing += [case for at, case in enumerate(self.pack.checks[each].cases) if at not in lost]
        failing = [failure.case, *_sample(failing)]
        return where.lines_to_look_at(
            self.runner, self.judge.task, failing, _sample(passing), self.trusted, self._brief(name)
        )

    def _brief(self, name: str) -> Allowance:
        limits, check = self.judge.exercise.spec.limits, self.pack.checks[name]
        typical = sum(check.times) / len(check.cases)
        return Allowance(_BRIEF * limits.seconds + limits.time_factor * typical, limits.seconds)


def _sample(cases: list[Case]) -> list[Case]:
    """From the smallest up, ever more thinly."""
    cases = sorted(cases, key=lambda case: len(case.args))
    places = {max(step, len(cases) * step**2 // where.SAMPLE**2) for step in range(where.SAMPLE)}
    return [cases[place] for place in sorted(places) if place < len(cases)]


def _stated(judge: Judge, failure: Failure) -> Explanation:
    call, got = printable(judge.call(failure), 10_000), printable(judge.described(failure).got)
    return Explanation(call, got, failure.reason, input_text=_input_text(judge, failure.case))


def _input_text(judge: Judge, case: Case) -> tuple[str, ...]:
    lines: list[str] = []
    with contextlib.suppress(Fault):
        if write := judge.contract.terms.as_text:
            lines = str(
                judge.contract.guarded("`as_text`", write, *judge.wire.decode(case.args))
            ).splitlines()
    lines[_MOST_TEXT_LINES:] = ["..."] * (len(lines) > _MOST_TEXT_LINES)
    return tuple(printable(line, 400) for line in lines)


def _first(judge: Judge, lost: Mapping[int, Failure], check: Check) -> int:
    if check.large:
        return min(lost, key=lambda at: (not lost[at].reached, check.benchmark and not lost[at].answered, at))
    smallest = sorted(place for place in lost if lost[place].reached)[:_SMALLEST] or [min(lost)]
    return min(smallest, key=lambda place: plainness_of(judge, lost[place].case))


def _left_out(lost: Mapping[int, Failure]) -> str:
    count = sum(not failure.reached for failure in lost.values())
    return f" The check was stopped with {counted(count, 'case')} to go." if count else ""
