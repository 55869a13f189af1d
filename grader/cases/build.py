"""An exercise's set of cases: shipped with it, cached, or built now."""

import json
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import msgspec

from grader.cases import cache as store
from grader.cases.fingerprints import with_fingerprints
from grader.cases.keys import CheckName, Drawn, case_keys, known_digest, record_digest
from grader.cases.model import CaseSet, CheckCases, TaskCases
from grader.cases.run_reference import run_reference
from grader.course import Exercise, read_source
from grader.errors import GraderError, SpecError, nearest, suggest
from grader.files import digest, engine_digest
from grader.judging.judge import Judge
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import pace
from grader.sandbox.worker import Runner
from grader.spec.answers import KnownAnswer, known_answers, support_files
from grader.spec.code import sources


def _engine() -> str:
    return engine_digest("cases", "sandbox/inside", "judging", "show.py")


def case_set_key(exercise: Exercise) -> str:
    """A digest of all that decides an exercise's case set. It draws the cases if they are not current."""
    if exercise.sealed.exists():
        return digest(exercise.sealed.read_bytes())
    keys = case_keys(exercise)
    if not (cases := known_digest(exercise, keys)):
        with progress_bar(exercise, len(keys), shown=True) as bar:
            cases = record_digest(keys, _draw(exercise, keys, bar.update))
    return case_set_key_of(exercise, cases)


def case_set_key_of(exercise: Exercise, cases: str) -> str:
    spec = exercise.spec
    large = [
        (check.large, check.benchmark, task.is_class, spec.partial_of(check) > 0)
        for task in spec.tasks.values()
        for check in task.checks.values()
    ]
    known = json.dumps(sources(exercise, "mistakes", "variants"))
    settings = repr((spec.limits, spec.imports, large, list(spec.tasks)))
    data = digest(*exercise.data_files, *exercise.data_files.values())
    return digest(_engine(), cases, read_source(exercise.reference), known, settings, data)


def case_set(exercise: Exercise, progress: bool = False, hints: bool = True) -> CaseSet:
    """Raises SpecError for a bad spec. A task whose reference or checks fail carries its error."""
    if exercise.sealed.exists():
        return _shipped(exercise)
    keys = case_keys(exercise)
    if cases_digest := known_digest(exercise, keys):
        key = case_set_key_of(exercise, cases_digest)
        cached = store.fetch(key, CaseSet)
        if cached is None and not hints:
            cached = store.fetch(f"{key}-plain", CaseSet)
        if cached:
            return cached
    with progress_bar(exercise, len(keys) + len(exercise.spec.tasks), progress) as bar:
        drawn = _draw(exercise, keys, bar.update)
        key = case_set_key_of(exercise, record_digest(keys, drawn))
        built = build_case_set(exercise, drawn, bar.update, hints)
    if not any(task.error for task in built.tasks.values()):
        store.store(key if hints else f"{key}-plain", built)
    return built


def _draw(
    exercise: Exercise, keys: dict[CheckName, str], step: Callable[[], object]
) -> dict[CheckName, Drawn]:
    from grader.cases.draw import draw  # Most gradings never need it.

    _require_imports(exercise)
    return draw(exercise, keys, step)


def progress_bar(exercise: Exercise, steps: int, shown: bool) -> Any:
    from tqdm import tqdm

    title = f"Drawing the cases for {exercise.name}"
    layout = "{desc} {bar} {n_fmt}/{total_fmt} [{elapsed}]"
    return tqdm(total=steps, desc=title, leave=False, disable=None if shown else True, bar_format=layout)


def _require_imports(exercise: Exercise) -> None:
    for index, name in enumerate(exercise.spec.imports):
        top = name.split(".")[0]
        if top.isidentifier() and find_spec(top):
            continue
        from importlib.metadata import packages_distributions

        near = nearest(top, packages_distributions())
        advice = f"Did you mean '{near}'?" if near else "Install its package."
        raise exercise.places.error(("imports", index), f"no module '{top}' is installed. {advice}")


def _shipped(exercise: Exercise) -> CaseSet:
    cases = store.from_bytes(exercise.sealed.read_bytes(), CaseSet)
    if cases is None:
        raise SpecError(f"{exercise.sealed} is damaged. Unpack a fresh copy.")
    for name, task in exercise.spec.tasks.items():
        if name not in cases.tasks or not task.checks.keys() <= cases.tasks[name].checks.keys():
            raise exercise.places.error(("tasks", name), "this course has no cases for it. Export it again.")
    return cases


def build_case_set(
    exercise: Exercise, drawn: dict[CheckName, Drawn], step: Callable[[], object], hints: bool
) -> CaseSet:
    """Runs the reference, the lazy answers and, for `hints`, the known mistakes on the drawn cases."""
    spec = exercise.spec
    mistakes = []
    if hints:
        mistakes = [each for each in known_answers(exercise, "mistakes") if each.label.kind == "mistake"]
    lazy = []
    if any(spec.partial_of(check) for task in spec.tasks.values() for check in task.checks.values()):
        lazy = [each for each in known_answers(exercise, "mistakes", "variants") if each.label.kind == "lazy"]
    stems = {each.file for each in mistakes + lazy}
    files = support_files(exercise, *stems)
    files[f"{exercise.name}.py"] = read_source(exercise.reference)

    tasks = {}
    with Sandbox(exercise, files, called=[f"specs/{exercise.name}/{stem}.py" for stem in stems]) as sandbox:
        runner = Runner(sandbox)
        for name in spec.tasks:
            checks = {check: each for (task, check), each in drawn.items() if task == name}
            try:
                tasks[name] = _build_task(runner, Judge(exercise, name), checks, lazy, mistakes)
            except GraderError as error:
                tasks[name] = TaskCases({}, str(error))
            finally:
                runner.stop()
            step()
    arguments = [(check, [case.args for case in each.cases]) for check, each in drawn.items()]
    return CaseSet(digest(msgspec.msgpack.encode(arguments)), pace(), tasks)


def _build_task(
    runner: Runner,
    judge: Judge,
    drawn: dict[str, Drawn],
    lazy: list[KnownAnswer],
    mistakes: list[KnownAnswer],
) -> TaskCases:
    exercise = judge.exercise
    task = judge.task
    runner.load()
    if notes := runner.loading.notes():
        raise GraderError(f"The reference does not load. {notes[0]}")
    found = runner.loading.found
    if task in found.absent:
        problem = f"{exercise.reference} has no function '{task}'. {suggest(task, found.functions)}"
        raise exercise.places.error(("tasks", task), problem)

    own_lazy = [each for each in lazy if each.task == task]
    checks: dict[str, CheckCases] = {}
    seen: set[bytes] = set()
    for name, each in drawn.items():
        if each.error:
            raise GraderError(each.error)
        # A case counts in its first check alone, so that one wrong answer costs one check.
        cases = [case for case in each.cases if case.args not in seen] or each.cases
        seen.update(case.args for case in cases)
        checks[name] = run_reference(runner, judge, exercise.spec.tasks[task].checks[name], cases, own_lazy)
    if own_mistakes := [each for each in mistakes if each.task == task]:
        return with_fingerprints(TaskCases(checks), runner, judge, own_mistakes)
    return TaskCases(checks)
