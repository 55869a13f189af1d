"""What a task's lost checks are shown with: a plain failing call each, what it did, and where to look.

A public check is shown with nothing that came from a hidden check's cases.
"""

import contextlib
from collections.abc import Collection, Mapping
from typing import NamedTuple

from grader.cases.fingerprints import LostByCheck, behaviour
from grader.cases.model import TaskCases
from grader.errors import GraderError
from grader.feedback import where
from grader.feedback.hints import best_match, symptom_hint
from grader.feedback.shrink import Shrinker
from grader.feedback.trace import trace_of
from grader.judging.case import Case
from grader.judging.judge import Failure, Judge
from grader.sandbox.timer import TimeLimit, feedback_limit
from grader.sandbox.worker import Runner
from grader.spec.model import Check
from grader.text import counted, printable

# The plainest of a check's failures is sought among so many of its smallest.
_SMALLEST = 20
_MOST_TEXT_LINES = 40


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
    judge: Judge, cases: TaskCases, lost: LostByCheck, runner: Runner | None, trusted: Collection[str] = ()
) -> dict[str, Explanation]:
    """For each check that lost a case. With no runner, each has only one of its own failures, as it came.

    `trusted` are the other tasks that passed.
    """
    checks = judge.exercise.spec.tasks[judge.task].checks
    first = {name: _first(judge, lost[name], checks[name]) for name in checks if lost.get(name)}
    if runner and first:
        shown = _Inquiry(judge, cases, lost, runner, trusted).explanations(first)
    else:
        shown = {name: _stated(judge, lost[name][place]) for name, place in first.items()}
    return {
        name: shown[name]._replace(reason=printable(f"{shown[name].reason}{_left_out(lost[name])}"))
        for name in first
    }


class _Inquiry:
    """Looks into one task's failures, by running the submission again."""

    def __init__(
        self, judge: Judge, cases: TaskCases, lost: LostByCheck, runner: Runner, trusted: Collection[str]
    ) -> None:
        self.judge = judge
        self.cases = cases
        self.lost = lost
        self.runner = runner
        self.trusted = trusted
        self.checks = judge.exercise.spec.tasks[judge.task].checks
        self.small = [name for name, check in self.checks.items() if not check.large]
        self.passes_probes = False
        self.match = None
        if cases.fingerprints and (own := behaviour(judge, cases, lost)):
            self.passes_probes = not own.failed and not own.unreached
            self.match = best_match(own, cases.fingerprints, len(cases.probes))

    def explanations(self, first: Mapping[str, int]) -> dict[str, Explanation]:
        """One mistake fails several checks. Each shows the plainest failure of its kind."""
        places = dict(first)
        hinted = None
        if self.match:  # The check that has the failure which the hint explains shows that one.
            hinted, place = self.cases.probes[self.match.probe]
            places[hinted] = place
        own = {name: self.lost[name][place] for name, place in places.items()}

        def turn(name: str) -> tuple[bool, bool, bool, int]:
            """Small checks before large, public before hidden, the hinted one first, and then by size."""
            check = self.checks[name]
            return check.large, not check.public, name != hinted, len(own[name].case.args)

        order = sorted(own, key=turn)
        shrinker = Shrinker(self.judge, self.runner, self._brief(order[0]))
        general_hint = symptom_hint(self.cases, own.values()) if self.passes_probes else None
        # By kind of failure, and whether it may be shown for a public check.
        found: dict[tuple[str, bool], tuple[Case, Explanation]] = {}
        shown = {}
        for name in order:
            public = self.checks[name].public
            failure = own[name]
            if self.match and name == hinted:
                if self.match.alone:  # Or it might shrink to another mistake's failure.
                    failure = self._shrunk(shrinker, name, places[name])
                known = failure.case, self._looked_into(name, failure, self.match.hint)
            else:
                if (failure.kind, public) not in found and name in self.small:
                    failure = self._shrunk(shrinker, name, places[name])
                if (failure.kind, public) in found:
                    known = found[failure.kind, public]
                else:
                    known = failure.case, self._looked_into(name, failure, general_hint)
            for kind in (own[name].kind, failure.kind):
                found[kind, public] = known
                found[kind, False] = known
            case, explanation = known
            is_own = any(each.args == case.args for each in self.cases.checks[name].cases)
            shown[name] = explanation._replace(shrunk=not is_own)
        return shown

    def _shrunk(self, shrinker: Shrinker, name: str, place: int) -> Failure:
        before = [case.args for case in self.cases.checks[name].cases[:place]]
        return shrinker.smallest(self.lost[name][place], before)

    def _looked_into(self, name: str, failure: Failure, hint: str | None) -> Explanation:
        """A large case runs again only if it raised, for the sake of its frames."""
        shown = _stated(self.judge, failure)._replace(hint=None if failure.symptom == "state" else hint)
        if name not in self.small and (failure.aborted or failure.answered):
            return shown
        with contextlib.suppress(GraderError):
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
        failing = []
        passing = []
        for each in names:
            lost = self.lost[each]
            failing += [other.case for other in lost.values() if other.rule == failure.rule]
            passing += [case for at, case in enumerate(self.cases.checks[each].cases) if at not in lost]
        failing = [failure.case, *_sample(failing)]
        return where.lines_to_look_at(
            self.runner, self.judge.task, failing, _sample(passing), self.trusted, self._brief(name)
        )

    def _brief(self, name: str) -> TimeLimit:
        check = self.cases.checks[name]
        return feedback_limit(self.judge.exercise.spec.limits, sum(check.times) / len(check.cases))


def _sample(cases: list[Case]) -> list[Case]:
    """From the smallest up, ever more thinly."""
    cases = sorted(cases, key=lambda case: len(case.args))
    places = {max(step, len(cases) * step**2 // where.SAMPLE**2) for step in range(where.SAMPLE)}
    return [cases[place] for place in sorted(places) if place < len(cases)]


def _stated(judge: Judge, failure: Failure) -> Explanation:
    call = printable(judge.call(failure), 10_000)
    got = printable(judge.described(failure).got)
    return Explanation(call, got, failure.reason, input_text=_input_text(judge, failure.case))


def _input_text(judge: Judge, case: Case) -> tuple[str, ...]:
    lines: list[str] = []
    with contextlib.suppress(GraderError):
        if write := judge.contract.terms.as_text:
            lines = str(
                judge.contract.guarded("`as_text`", write, *judge.wire.decode(case.args))
            ).splitlines()
    if len(lines) > _MOST_TEXT_LINES:
        lines[_MOST_TEXT_LINES:] = ["..."]
    return tuple(printable(line, 400) for line in lines)


def _first(judge: Judge, lost: Mapping[int, Failure], check: Check) -> int:
    """The place of the failure to show."""
    reached = sorted(place for place in lost if lost[place].reached) or [min(lost)]
    if check.benchmark:  # A wrong answer lost all of it.
        reached = [place for place in reached if lost[place].answered] or reached
    if check.large:
        return reached[0]
    return min(reached[:_SMALLEST], key=lambda place: judge.plainness(lost[place].case))


def _left_out(lost: Mapping[int, Failure]) -> str:
    count = len([failure for failure in lost.values() if not failure.reached])
    return f" The check was stopped with {counted(count, 'case')} to go." if count else ""
