"""Telling a task's bugs apart, by running the submission again on the leads and on simpler inputs.

What a public check may show is found from public cases alone.
"""

import contextlib
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from grader.cases.fingerprints import LostByCheck
from grader.cases.model import TaskCases
from grader.errors import GraderError
from grader.feedback import where
from grader.feedback.explanation import Explanation, stated
from grader.feedback.leads import Lead, hint_for_running_out, is_endless, leads_of
from grader.feedback.shrink import Shrinker
from grader.feedback.trace import trace_of
from grader.judging.case import Case
from grader.judging.judge import Failure, Judge
from grader.sandbox.timer import TimeLimit, feedback_limit
from grader.sandbox.worker import Runner

# Once each failed check has something to show, no more bugs than this are sought, on no more leads.
_MOST_BUGS = 3
_MOST_SPARE_LEADS = 4


@dataclass(eq=False)
class Bug:
    check: str
    """Where it was found."""
    failure: Failure
    kinds: set[str]
    """The kinds of failure that are put down to it."""
    shown: Explanation


class Inquiry:
    """For one task of one submission."""

    def __init__(
        self, judge: Judge, cases: TaskCases, lost: LostByCheck, runner: Runner, trusted: Collection[str]
    ) -> None:
        self.judge = judge
        self.cases = cases
        self.lost = lost
        self.runner = runner
        self.trusted = trusted
        self.checks = judge.exercise.spec.tasks[judge.task].checks
        self.leads = leads_of(judge, cases, lost)
        small_first = sorted(self.leads, key=lambda lead: self.checks[lead.check].large)
        self.shrinker = Shrinker(judge, runner, self._brief(small_first[0].check))
        reached = {name: [each.kind for each in lost[name].values() if each.reached] for name in lost}
        self.kinds = {name: set(kinds) for name, kinds in reached.items()}
        self.cases_lost = Counter(kind for kinds in reached.values() for kind in kinds)
        self.bugs: list[Bug] = []

    def find_bugs(self) -> None:
        """Afterwards, `bugs_of` has at least one for each check that lost a case."""
        followed: set[str] = set()
        spare = _MOST_SPARE_LEADS
        for lead in self.leads:
            kind = lead.failure.kind
            at_hand = self.bugs_of(lead.check)
            if at_hand:
                is_new = lead.hint or (kind not in followed and all(kind not in bug.kinds for bug in at_hand))
                has_room = spare > 0 and len(self.bugs) < _MOST_BUGS
                if not is_new or not has_room or self.checks[lead.check].benchmark:
                    continue
                spare -= 1
            if not self.checks[lead.check].large:
                followed.add(kind)
            failure = self._shrunk(lead)
            if lead.hint or not self._is_effect_of(at_hand, failure):
                self._note(lead, failure)

    def bugs_of(self, check: str) -> list[Bug]:
        """Those that the check may show: it loses cases in the same way."""
        return [
            bug
            for bug in self.bugs
            if bug.check == check or (self._may_show(check, bug) and bug.kinds & self.kinds[check])
        ]

    def _may_show(self, check: str, bug: Bug) -> bool:
        if bug.check == check:
            return True
        if self.checks[bug.check].large:
            return False
        if self.checks[check].large and bug.failure.aborted and not is_endless(self.judge, bug.failure):
            return False
        return self.checks[bug.check].public or not self.checks[check].public

    def _shrunk(self, lead: Lead) -> Failure:
        if self.checks[lead.check].large or not lead.may_shrink:
            return lead.failure
        before = [case.args for case in self.cases.checks[lead.check].cases[: lead.place]]
        return self.shrinker.smallest(lead.failure, before)

    def _is_effect_of(self, bugs: list[Bug], failure: Failure) -> bool:
        """One bug breaks several rules. So a wrong answer is not news if a part of its input shows a bug.

        A bug that loses a single case, such as the empty one, is a part of any input and spreads to none.
        """
        below = self.shrinker.kinds_below(failure)
        spreading = {kind for kind in below if self.cases_lost[kind] > 1}
        return failure.answered and any(bug.kinds & spreading for bug in bugs)

    def _note(self, lead: Lead, failure: Failure) -> None:
        """As a bug of its own. State that is kept between calls is one bug, however it shows."""
        for bug in self.bugs:
            if bug.failure.symptom == failure.symptom == "state" and self._may_show(lead.check, bug):
                bug.kinds |= lead.kinds
                return

        trace = self._trace(lead.check, failure)
        shown = stated(self.judge, failure)._replace(hint=self._hint(lead, failure), trace=trace)
        if trace and not self.checks[lead.check].large and not failure.symptom:
            with contextlib.suppress(GraderError):
                lines = self._lines(lead.check, failure)
                shown = shown._replace(where=tuple(lines), where_code=tuple(lines.values()))
        self.bugs.append(Bug(lead.check, failure, {*lead.kinds}, shown))

    def _hint(self, lead: Lead, failure: Failure) -> str | None:
        if failure.symptom == "state":
            return None
        if lead.hint or not failure.symptom:
            return lead.hint or failure.hint
        failures = [failure, *(bug.failure for bug in self.bugs)]
        if any(each.kind == failure.kind and is_endless(self.judge, each) for each in failures):
            return None
        return hint_for_running_out(self.judge, self.cases, self.lost, lead)

    def _trace(self, check: str, failure: Failure) -> tuple[str, ...]:
        """A large case runs again only if it raised, for the sake of its frames."""
        is_large = self.checks[check].large
        if is_large and (failure.aborted or failure.answered):
            return ()
        try:
            return trace_of(self.judge, self.runner, failure, self.trusted, self._brief(check), is_large)
        except GraderError:
            return ()

    def _lines(self, check: str, failure: Failure) -> dict[str, str]:
        if self.judge.exercise.spec.slip:  # Guesses are good only for the faults that its search finds.
            return {}
        failing: list[Case] = []
        passing: list[Case] = []
        for name, other in self.checks.items():
            if other.large or (self.checks[check].public and not other.public):
                continue
            lost = self.lost[name]
            failing += [each.case for each in lost.values() if each.kind == failure.kind]
            passing += [case for at, case in enumerate(self.cases.checks[name].cases) if at not in lost]
        failing = [failure.case, *where.sample(failing)]
        return where.lines_to_look_at(
            self.runner, self.judge.task, failing, where.sample(passing), self.trusted, self._brief(check)
        )

    def _brief(self, name: str) -> TimeLimit:
        check = self.cases.checks[name]
        return feedback_limit(self.judge.exercise.spec.limits, sum(check.times) / len(check.cases))
