"""What each of a task's lost checks is shown with. Between them, the checks show each bug that was found."""

from collections.abc import Collection, Mapping, Sequence

from grader.cases.fingerprints import LostByCheck
from grader.cases.model import TaskCases
from grader.feedback.explanation import Explanation, stated
from grader.feedback.inquiry import Bug, Inquiry
from grader.feedback.leads import plainest_of_each_kind
from grader.judging.judge import Failure, Judge
from grader.sandbox.worker import Runner
from grader.text import counted, printable

__all__ = ["Explanation", "explain"]


def explain(
    judge: Judge, cases: TaskCases, lost: LostByCheck, runner: Runner | None, trusted: Collection[str] = ()
) -> dict[str, Explanation]:
    """For each check that lost a case. With no runner, each has only one of its own failures, as it came.

    `trusted` are the other tasks that passed.
    """
    checks = judge.exercise.spec.tasks[judge.task].checks
    failed = [name for name in checks if lost.get(name)]
    if runner and failed:
        inquiry = Inquiry(judge, cases, lost, runner, trusted)
        inquiry.find_bugs()
        public = [name for name in failed if checks[name].public]
        shown = _shared_out(cases, {name: inquiry.bugs_of(name) for name in failed}, public)
    else:
        shown = {}
        for name in failed:
            first = plainest_of_each_kind(judge, name, lost[name])[0]
            shown[name] = stated(judge, first.failure)
    return {
        name: shown[name]._replace(reason=printable(f"{shown[name].reason}{_left_out(lost[name])}"))
        for name in failed
    }


def _shared_out(
    cases: TaskCases, bugs: Mapping[str, Sequence[Bug]], public: Collection[str]
) -> dict[str, Explanation]:
    """`bugs` has those that each check may show. One that no check takes goes to the `others` of its own.

    The public checks are also shown without the hidden ones, so they leave nothing to those.
    """
    choices = {}
    for name, own in bugs.items():
        wrong_answers = [bug for bug in own if bug.failure.answered]
        choices[name] = wrong_answers or own

    taken: dict[str, Bug] = {}
    for name in sorted(choices, key=lambda name: (name not in public, len(choices[name]))):
        free = [bug for bug in choices[name] if bug not in taken.values()]
        taken[name] = _best_for(name, free or choices[name])

    shown = {}
    for name, own in bugs.items():
        shown_with = public if name in public else bugs.keys()
        on_show = [taken[each] for each in shown_with]
        left_over = [bug for bug in own if bug.check == name and bug not in on_show]
        others = tuple(_shown_in(cases, name, bug) for bug in left_over)
        shown[name] = _shown_in(cases, name, taken[name])._replace(others=others)
    return shown


def _best_for(check: str, bugs: Sequence[Bug]) -> Bug:
    return min(bugs, key=lambda bug: (not bug.shown.hint, bug.check != check))


def _shown_in(cases: TaskCases, check: str, bug: Bug) -> Explanation:
    is_own = any(case.args == bug.failure.case.args for case in cases.checks[check].cases)
    return bug.shown._replace(shrunk=not is_own)


def _left_out(lost: Mapping[int, Failure]) -> str:
    count = len([failure for failure in lost.values() if not failure.reached])
    return f" The check was stopped with {counted(count, 'case')} to go." if count else ""
