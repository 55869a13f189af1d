"""What a task's lost checks are shown with: a small failing call each, and perhaps a hint."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.cases.pack import TaskPack
from grader.feedback.hints import hint_for
from grader.feedback.shrink import Shrinker
from grader.sandbox.runner import Runner
from grader.sandbox.stopwatch import Allowance
from grader.text import counted, printable
from grader.verdicts.judge import Failure, Judge

# The share of `seconds` for a call that only improves the feedback.
_BRIEF = 0.1


class Explanation(NamedTuple):
    call: str | None = None
    got: str | None = None
    reason: str | None = None
    hint: str | None = None


def explain(
    judge: Judge, pack: TaskPack, lost: Mapping[str, Mapping[int, Failure]], runner: Runner | None
) -> dict[str, Explanation]:
    """For each check that lost a case. With no runner, failures are not shrunk and get no hint."""
    checks = judge.exercise.spec.tasks[judge.task].checks
    first = {name: _first(lost[name], checks[name].benchmark) for name in checks if lost.get(name)}
    failures, hint = {name: lost[name][place] for name, place in first.items()}, None
    if runner and failures:
        small = sorted(
            (name for name in first if not checks[name].large), key=lambda name: len(failures[name].case.args)
        )
        shrinker = Shrinker(judge, runner, _brief(judge, pack, small[:1]))
        # One mistake fails several checks. Each shows the smallest failure of its kind.
        smallest: dict[str, Failure] = {}
        for name in small:
            if failures[name].kind not in smallest:
                earlier = [case.args for case in pack.checks[name].cases[: first[name]]]
                shrunk = shrinker.smallest(failures[name], earlier)
                smallest[failures[name].kind] = smallest.setdefault(shrunk.kind, shrunk)
        failures = {name: smallest.get(each.kind, each) for name, each in failures.items()}
        if not any(failures[name].cut_off for name in small):
            hint = hint_for(pack, list(failures.values()), lost, judge)
    return {
        name: Explanation(
            printable(judge.call(failure), 10_000),
            printable(judge.described(failure).got),
            printable(failure.reason + _left_out(lost[name])),
            hint,
        )
        for name, failure in failures.items()
    }


def _first(lost: Mapping[int, Failure], benchmark: bool) -> int:
    return min(
        lost, key=lambda place: (not lost[place].reached, benchmark and not lost[place].answered, place)
    )


def _left_out(lost: Mapping[int, Failure]) -> str:
    count = sum(not failure.reached for failure in lost.values())
    return f" The check was stopped with {counted(count, 'case')} to go." if count else ""


def _brief(judge: Judge, pack: TaskPack, checks: list[str]) -> Allowance:
    limits = judge.exercise.spec.limits
    typical = sum(sum(pack.checks[name].times) / len(pack.checks[name].cases) for name in checks)
    return Allowance(_BRIEF * limits.seconds + limits.time_factor * typical, limits.seconds)
