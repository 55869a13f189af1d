"""Writing down how a task fared."""

from fractions import Fraction

from grader.feedback.explain import Explanation
from grader.grading.sitting import Sitting
from grader.marks import credit
from grader.result import CheckResult, Solved, Status, TaskResult
from grader.spec.model import Task
from grader.text import listed, printable


def ungraded(name: str, task: Task, note: str) -> TaskResult:
    return TaskResult(
        name=name,
        status="ungraded",
        score=None,
        max=task.marks,
        exact=None,
        bonus=task.bonus,
        note=printable(note),
    )


def task_result(sitting: Sitting, name: str, shown: dict[str, Explanation]) -> TaskResult:
    """`shown` has an explanation for each check that lost a case."""
    spec, run, task = sitting.spec, sitting.tasks[name], sitting.spec.tasks[name]
    if run.fault:
        return ungraded(name, task, run.fault)
    replaced = tuple(each for each in spec.tasks if each in run.replaced)
    status: Status = "failed" if run.faulty else "inherited" if replaced else "passed"
    worth, excuse, note = task.worth(), run.excuse, None
    if excuse:
        status, note, marks = excuse.status, excuse.reason, dict.fromkeys(worth, Fraction(0))
        shown = dict.fromkeys(
            worth, Explanation(reason=printable(note), where=excuse.where, where_code=excuse.where_code)
        )
    else:
        marks = sitting.earned(name, run.lost)
    if replaced:
        if spec.set_tasks.keys() & replaced:  # A task that is not set is no mistake of this assignment's.
            marks = credit.followed_through(spec, sitting.earned(name, run.own), marks)
        note = f"Marked with a correct {listed(replaced)} in place of yours."
    elif run.callees and not sitting.mends:
        callees = listed([each.name for each in run.callees])
        note = (
            f"It may fail only because {callees} did, so start there. "
            "The real grade does not charge twice for one mistake."
        )
    sizes = {key: len(pack.cases) for key, pack in sitting.pack.tasks[name].checks.items()}
    checks = tuple(
        CheckResult(
            name=key,
            passed=key not in shown,
            cases=sizes[key],
            label=check.label or key,
            public=check.public,
            max=float(worth[key]),
            score=float(marks[key]),
            passed_cases=0 if excuse else sizes[key] - len(run.lost[key]),
            solved=_solved(sitting, name, key) if check.benchmark else None,
            **shown.get(key, Explanation())._asdict(),
        )
        for key, check in task.checks.items()
    )
    score = sum(marks.values(), Fraction(0))
    return TaskResult(
        name=name,
        status=status,
        score=float(score),
        max=task.marks,
        exact=str(score),
        checks=checks,
        bonus=task.bonus,
        replaced=replaced,
        note=note and printable(note),
        withheld=sitting.pack.withheld.get(name, 0),
        lack=excuse.lack if excuse else None,
        forbidden=excuse.forbidden if excuse else None,
    )


def _solved(sitting: Sitting, task: str, check: str) -> tuple[Solved, ...]:
    run, cases = sitting.tasks[task], sitting.pack.tasks[task].checks[check].cases
    if run.excuse or credit.forfeits(run.lost[check].values()):
        return ()
    return tuple(
        Solved(printable(case.shown or sitting.judges[task].shown(case), 100), round(run.times[check][at], 3))
        for at, case in enumerate(cases)
        if at not in run.lost[check]
    )
