"""The cases of `check.py --more`: others of each hidden family, and never one that the grade uses."""

from dataclasses import replace

from msgspec import structs

from grader.cases import cache
from grader.cases.build import build_case_set, case_set_key_of
from grader.cases.draw import draw
from grader.cases.keys import CheckName, Drawn, case_keys, known_digest, record_digest
from grader.cases.model import CaseSet
from grader.course import Exercise
from grader.files import digest
from grader.judging.case import Case
from grader.spec.model import Check


def with_more(exercise: Exercise) -> tuple[Exercise, CaseSet] | None:
    """The public checks and the further ones, with their cases. None if there is no further case."""
    most = exercise.spec.more
    if not most:
        return None
    practice = _practice(exercise)
    graded = _drawn(exercise)
    drawn = _drawn(practice)
    practice_key = case_set_key_of(practice, _digest(practice, drawn))
    key = digest("more", str(most), practice_key, _digest(exercise, graded))
    secret = {case.args for each in graded.values() for case in each.cases}
    kept: dict[CheckName, Drawn] = {}
    for (task, name), each in drawn.items():
        if exercise.spec.tasks[task].checks[name].public or each.error:
            kept[task, name] = each
            continue
        unseen = [case for case in each.cases if case.args not in secret]
        if fresh := _spread(unseen, most):
            kept[task, name] = Drawn(fresh)
    if all(exercise.spec.tasks[task].checks[name].public for task, name in kept):
        return None
    tasks = {}
    for task, whole in practice.spec.tasks.items():
        checks = {name: check for name, check in whole.checks.items() if (task, name) in kept}
        tasks[task] = structs.replace(whole, checks=checks)
    practice = replace(practice, spec=structs.replace(practice.spec, tasks=tasks))
    case_set = cache.fetch(key, CaseSet)
    if not case_set:
        case_set = build_case_set(practice, kept, lambda: None, hints=True)
        if not any(task.error for task in case_set.tasks.values()):
            cache.store(key, case_set)
    return practice, case_set


def _practice(exercise: Exercise) -> Exercise:
    """Every check that may be tried at home, made public."""

    def opened(check: Check) -> Check:
        if check.public:
            return check
        options = dict(check.options)
        if isinstance(check.more, dict):
            options |= check.more
        # Some are drawn to spare, since the simplest cases turn up under every seed.
        cases = min(check.cases, 2 * exercise.spec.more)
        return structs.replace(check, public=True, options=options, cases=cases)

    tasks = {}
    for name, task in exercise.spec.tasks.items():
        checks = {key: opened(check) for key, check in task.checks.items() if _is_tried(check)}
        tasks[name] = structs.replace(task, checks=checks)
    return replace(exercise, spec=structs.replace(exercise.spec, tasks=tasks)).public()


def _is_tried(check: Check) -> bool:
    """A benchmark can take minutes, so it is tried only if the spec says on what."""
    return check.public or isinstance(check.more, dict) or (check.more and not check.benchmark)


def _drawn(exercise: Exercise) -> dict[CheckName, Drawn]:
    return draw(exercise, case_keys(exercise), lambda: None)


def _digest(exercise: Exercise, drawn: dict[CheckName, Drawn]) -> str:
    keys = case_keys(exercise)
    return known_digest(exercise, keys) or record_digest(keys, drawn)


def _spread(cases: list[Case], most: int) -> list[Case]:
    """From the smallest to the largest."""
    if len(cases) <= most:
        return cases
    return [cases[index * (len(cases) - 1) // max(most - 1, 1)] for index in range(most)]
