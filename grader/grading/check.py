"""Running one check (rules 7 to 9)."""

from collections.abc import Iterable, Iterator

from grader.cases.model import CheckCases, batches
from grader.errors import GraderError
from grader.grading.marks import share_earned
from grader.grading.runs import CheckRun
from grader.judging.case import Case
from grader.judging.judge import Failure, Judge, unreached
from grader.sandbox.connection import Aborted
from grader.sandbox.inside.protocol import is_out_of_memory
from grader.sandbox.loading import Loading
from grader.sandbox.timer import TimeLimit, Timer, check_limit
from grader.sandbox.worker import Outcome, Runner
from grader.spec.model import Check, Spec

_MOST_OVERRUNS = 50
_MOST_OVERRUNS_IF_LARGE = 2
# Judging is the grader's own work. A check's wrong answers may come to this many times the limit for one.
_WRONG_ANSWERS = 8


def run_check(runner: Runner, loading: Loading, judge: Judge, check: Check, cases: CheckCases) -> CheckRun:
    """Raises GraderError if the mark would rest on a contract that fails."""
    spec = judge.exercise.spec
    limits = _limits(spec, check, cases, runner)
    timer = Timer(limits[0])
    overruns_left = _most_overruns(spec, check)
    wrong_bytes_left = _WRONG_ANSWERS * spec.limits.answer_kb << 10
    lost: dict[int, Failure] = {}
    seconds: dict[int, float] = {}
    reached = 0

    runner.restart(loading)  # Rule 7: a fresh process, whatever ran before.
    try:
        for outcome in _outcomes(runner, judge.task, batches(cases.cases, check.large), limits, timer):
            if check.benchmark:
                seconds[reached] = timer.worker_seconds()
            failure = judge.verdict(cases.cases[reached], outcome)
            if failure:
                lost[reached] = failure
                wrong_bytes_left -= failure.size
                if failure.over_limit and not check.benchmark:  # Rule 9. A benchmark has rule 3 instead.
                    overruns_left -= 1
                    timer.shorten()
            reached += 1
            if overruns_left == 0 or wrong_bytes_left < 0:
                break
    except GraderError:
        is_lost_already = lost and not check.benchmark and not spec.partial_of(check)
        if not is_lost_already:
            raise
    finally:
        runner.stop()

    if lost and _disk_was_full(runner, lost.values()):  # Rule 6.
        raise GraderError("The grader's temporary disk is full. Make room, or set TMPDIR, and grade again.")
    for place in range(reached, len(cases.cases)):
        lost[place] = unreached(cases.cases[place])
    earned = share_earned(spec, check, cases, lost.values())
    return CheckRun(lost, earned, seconds, loading, frozenset(runner.replaced))


def first_lost(
    runner: Runner, loading: Loading, judge: Judge, check: Check, cases: CheckCases
) -> tuple[int, bool] | None:
    """The place of the first case that does not pass, and whether it passed a limit. None if all pass."""
    limits = _limits(judge.exercise.spec, check, cases, runner)
    case_batches = batches(cases.cases, check.large)
    place = 0
    runner.restart(loading)
    try:
        for outcome in _outcomes(runner, judge.task, case_batches, limits, Timer(limits[0])):
            try:
                failure = judge.verdict(cases.cases[place], outcome)
            except GraderError:  # An answer that upsets the contract does not pass.
                return place, False
            if failure:
                return place, failure.over_limit
            place += 1
    finally:
        runner.stop()
    return (place, True) if place < len(cases.cases) else None


def _disk_was_full(runner: Runner, failures: Iterable[Failure]) -> bool:
    return any(each.lack == "disk" for each in failures) or runner.sandbox.scratch.disk_is_full()


def _most_overruns(spec: Spec, check: Check) -> int:
    if not spec.partial_of(check):
        return 1
    return _MOST_OVERRUNS_IF_LARGE if check.large else _MOST_OVERRUNS


def _limits(spec: Spec, check: Check, cases: CheckCases, runner: Runner) -> list[TimeLimit]:
    """One for each batch."""
    batch_size = len(cases.cases) // len(cases.times)
    return [check_limit(spec.limits, check, batch_size, time, runner.slowdown) for time in cases.times]


def _outcomes(
    runner: Runner, task: str, case_batches: list[list[Case]], limits: list[TimeLimit], timer: Timer
) -> Iterator[Outcome]:
    """One for each case in turn, until their time is used up. A worker that breaks down is replaced."""
    for batch, limit in zip(case_batches, limits, strict=True):
        timer.new_batch(limit)
        done = 0
        while done < len(batch):
            if timer.total_is_over():
                return
            for outcome in runner.run(task, [case.args for case in batch[done:]], timer):
                broke_down = _broke_down(outcome)
                if broke_down and runner.calls_made > 1:
                    # Rule 8: memory that earlier calls left behind does not count against this one.
                    runner.stop()
                    break
                done += 1
                yield outcome
                if broke_down:
                    runner.stop()
                    break


def _broke_down(outcome: Outcome) -> bool:
    """Whether it may have run out of memory. Compiled code crashes when it does."""
    if isinstance(outcome, Aborted):
        return outcome.symptom == "crash"
    return is_out_of_memory(outcome)
