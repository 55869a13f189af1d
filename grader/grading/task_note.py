"""The sentences that say how a task's mark came about, where its checks alone do not."""

from grader.grading.runs import Slip, TaskRun
from grader.result import exact, rounded
from grader.submission.attempt import Attempt
from grader.text import listed


def task_note(run: TaskRun, replaced: list[str], attempt: Attempt, is_practice: bool) -> str:
    """`replaced` had stand-ins. A practice run leaves checks out, so it says nothing of marks."""
    if run.error:
        return run.error
    if run.not_runnable:
        return run.not_runnable.reason
    sentences = []
    if replaced:
        sentences.append(f"Marked with a correct {listed(replaced)} in place of yours.")
    for payer, slip in run.inherited_slips.items():
        sentences.append(
            f"The slip at {_place(slip, attempt)} counts against {payer}, and was put right here."
        )
    if run.slip:
        sentences.append(_own_slip(run, _place(run.slip, attempt), is_practice))
    if run.suspects:
        sentences.append(f"It may fail only because {listed(run.suspects)} did, so start there.")
        sentences.append("The real grade does not charge twice for one mistake.")
    return " ".join(sentences)


def _own_slip(run: TaskRun, place: str, is_practice: bool) -> str:
    if is_practice:
        return f"One small change at {place} makes this pass these checks."
    if run.least <= run.earned_by_checks:
        return f"One small change at {place} makes this pass."
    most = exact(run.task.marks)
    kept = f"{rounded(run.least, most)} of its {rounded(most)} {'mark' if most == 1 else 'marks'}"
    return f"One small change at {place} makes this pass, so it keeps {kept}."


def _place(slip: Slip, attempt: Attempt) -> str:
    """For a notebook, its cell."""
    mention = f"{slip.file}, line {slip.line}"
    cell = attempt.in_own_terms(mention)
    return slip.place if cell == mention else cell
