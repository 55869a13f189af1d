"""One mistake costs marks once: which callees are corrected, and what that earns (rules 10 and 11).

Rule 12, which of a callee's answers stand, is in `reference_server.py`.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction

from grader.grading.runs import CheckRun, TaskRun
from grader.result import exact
from grader.sandbox.loading import Loading
from grader.source.names import Calls
from grader.spec.model import Spec


def faulty_callees(
    spec: Spec, task: str, submitted: Mapping[str, TaskRun], marked: Mapping[str, TaskRun], calls: Calls
) -> dict[str, TaskRun]:
    """Rule 11. `submitted` has each task as it was submitted, and `marked` those in `uses` as they ended."""
    uses = spec.used_by(task)
    callees = {}
    for name, run in submitted.items():
        if name in uses:
            if _needs_correcting(marked[name]):
                callees[name] = marked[name]
        elif spec.follow_calls and _needs_correcting(run) and _earned_half(run):
            # Two tasks that call each other would both be paid for work that neither does.
            is_one_way = name in calls.of(task) and task not in calls.of(name)
            if is_one_way:
                callees[name] = run
    return callees


def _needs_correcting(run: TaskRun) -> bool:
    """A class is never corrected: an object's state is in the student's process, where none can take over."""
    return run.status in ("failed", "missing") and not run.task.is_class


def _earned_half(run: TaskRun) -> bool:
    if run.not_runnable or run.marks is None:
        return False
    return 2 * run.marks >= exact(run.task.marks)


def can_answer_in_time(callee: TaskRun) -> bool:
    """Whether it is worth asking. A call of one that runs out of time or memory would end its caller too."""
    if callee.not_runnable:
        return False
    for check in callee.checks.values():
        if any(failure.ran_out for failure in check.lost.values()):
            return False
    return True


def better_run(spec: Spec, submitted: CheckRun, corrected: CheckRun) -> CheckRun:
    """Rule 10: one run counts, whole. On a tie it is the corrected one, whose failures are the task's own."""
    if corrected.earned < submitted.earned:
        return submitted
    earned = corrected.earned * share_kept(spec, corrected.replaced, corrected.loading)
    return replace(corrected, earned=max(earned, submitted.earned))


def share_kept(spec: Spec, replaced: Collection[str], loading: Loading) -> Fraction:
    """Of a run that may have needed corrections. A task that is not set is no mistake of this assignment."""
    if loading.patches or any(name in spec.set_tasks for name in replaced):
        return exact(spec.follow_through)
    return Fraction(1)
