"""An exercise's pack of cases: shipped with it, cached, or made now."""

import json
from collections.abc import Callable
from functools import cache
from importlib.util import find_spec
from typing import Any

import msgspec

from grader.cases import cache as store
from grader.cases.draw import draw
from grader.cases.keys import CheckName, Drawn, case_keys, known_digest, record_digest
from grader.cases.pack import Case, CheckPack, Pack, TaskPack
from grader.course import Exercise, read_source
from grader.errors import Fault, SpecError, suggest
from grader.files import digest, engine_digest
from grader.grading.rehearse import rehearse, with_fingerprints
from grader.sandbox.clock import pace
from grader.sandbox.process import Sandbox
from grader.sandbox.runner import Runner
from grader.spec.answers import KnownAnswer, known_answers, support_files
from grader.spec.code import sources
from grader.verdicts.judge import Judge


@cache
def _engine() -> str:
    return engine_digest("cases", "sandbox/inside", "verdicts", "feedback", "grading", "show.py")


def pack_key(exercise: Exercise) -> str:
    """A digest of all that decides an exercise's pack. It draws the cases if they are not current."""
    if exercise.sealed.exists():
        return digest(exercise.sealed.read_bytes())
    keys = case_keys(exercise)
    if not (cases := known_digest(exercise, keys)):
        _require_imports(exercise)
        with _bar(exercise, len(keys), True) as bar:
            cases = record_digest(keys, draw(exercise, keys, bar.update))
    return pack_key_of(exercise, cases)


def pack_key_of(exercise: Exercise, cases: str) -> str:
    spec = exercise.spec
    large = [
        (check.large, check.benchmark, task.is_class, spec.partial_of(check) > 0)
        for task in spec.tasks.values()
        for check in task.checks.values()
    ]
    known = json.dumps(sources(exercise, "mistakes", "variants"))
    settings = repr((spec.limits, spec.imports, large, list(spec.tasks)))
    return digest(_engine(), cases, read_source(exercise.reference), known, settings)


def prepare(exercise: Exercise, progress: bool = False, hints: bool = True) -> Pack:
    """Raises SpecError for a bad spec. A task whose reference or checks fail carries its fault."""
    if exercise.sealed.exists():
        return _unseal(exercise)
    keys = case_keys(exercise)
    if cases := known_digest(exercise, keys):
        key = pack_key_of(exercise, cases)
        if pack := store.fetch(key, Pack) or (None if hints else store.fetch(f"{key}-plain", Pack)):
            return pack
    _require_imports(exercise)
    with _bar(exercise, len(keys) + len(exercise.spec.tasks), progress) as bar:
        drawn = draw(exercise, keys, bar.update)
        key = pack_key_of(exercise, record_digest(keys, drawn))
        pack = make_pack(exercise, drawn, bar.update, hints)
    if not any(task.fault for task in pack.tasks.values()):
        store.store(key if hints else f"{key}-plain", pack)
    return pack


def _bar(exercise: Exercise, steps: int, shown: bool) -> Any:
    from tqdm import tqdm

    title, layout = f"Drawing the cases for {exercise.name}", "{desc} {bar} {n_fmt}/{total_fmt} [{elapsed}]"
    return tqdm(total=steps, desc=title, leave=False, disable=None if shown else True, bar_format=layout)


def _require_imports(exercise: Exercise) -> None:
    for index, name in enumerate(exercise.spec.imports):
        if not (top := name.split(".")[0]).isidentifier() or not find_spec(top):
            from importlib.metadata import packages_distributions

            near = suggest(top, packages_distributions())
            problem = (
                f"no module '{top}' is installed. {near if near.endswith('?') else 'Install its package.'}"
            )
            raise exercise.places.error(("imports", index), problem)


def _unseal(exercise: Exercise) -> Pack:
    pack = store.from_bytes(exercise.sealed.read_bytes(), Pack)
    if pack is None:
        raise SpecError(f"{exercise.sealed} is damaged. Unpack a fresh copy.")
    for name, task in exercise.spec.tasks.items():
        if name not in pack.tasks or not task.checks.keys() <= pack.tasks[name].checks.keys():
            raise exercise.places.error(("tasks", name), "this course has no cases for it. Export it again.")
    return pack


def make_pack(
    exercise: Exercise, drawn: dict[CheckName, Drawn], step: Callable[[], object], hints: bool
) -> Pack:
    spec = exercise.spec
    partial = any(spec.partial_of(check) for task in spec.tasks.values() for check in task.checks.values())
    mistakes = [
        each for each in known_answers(exercise, "mistakes") if each.label.kind == "mistake" and hints
    ]
    lazy = (
        [each for each in known_answers(exercise, "mistakes", "variants") if each.label.kind == "lazy"]
        if partial
        else []
    )
    files = support_files(exercise, *{each.file for each in mistakes + lazy})
    tasks = {}
    with Sandbox(exercise, files | {f"{exercise.name}.py": read_source(exercise.reference)}) as sandbox:
        runner = Runner(sandbox)
        try:
            runner.load()
            for name in exercise.spec.tasks:
                judge = Judge(exercise, name)
                try:
                    tasks[name] = _make_task(
                        runner, judge, {c: d for (t, c), d in drawn.items() if t == name}, lazy
                    )
                    if own := [mistake for mistake in mistakes if mistake.task == name]:
                        tasks[name] = with_fingerprints(tasks[name], runner, judge, own)
                except Fault as fault:
                    tasks[name] = TaskPack({}, str(fault))
                runner.stop()
                step()
        finally:
            runner.stop()
    cases = {job: [case.args for case in each.cases] for job, each in drawn.items()}
    return Pack(digest(msgspec.msgpack.encode(list(cases.items()))), pace(), tasks)


def _make_task(runner: Runner, judge: Judge, drawn: dict[str, Drawn], lazy: list[KnownAnswer]) -> TaskPack:
    exercise, found = judge.exercise, runner.loading.found
    if found.notes or runner.loading.skipped:
        problem = found.notes[0] if found.notes else f"{next(iter(runner.loading.skipped))} does not finish."
        raise Fault(f"The reference does not load. {problem}")
    if judge.task in found.absent:
        problem = (
            f"{exercise.reference} has no function '{judge.task}'. {suggest(judge.task, found.functions)}"
        )
        raise exercise.places.error(("tasks", judge.task), problem)
    checks: dict[str, CheckPack] = {}
    seen: set[bytes] = set()
    for name, each in drawn.items():
        if each.fault:
            raise Fault(each.fault)
        # A case counts in its first check alone, so that one wrong answer costs one check.
        cases: list[Case] = [case for case in each.cases if case.args not in seen] or each.cases
        seen.update(case.args for case in cases)
        check = exercise.spec.tasks[judge.task].checks[name]
        checks[name] = rehearse(
            runner, judge, check, cases, [each for each in lazy if each.task == judge.task]
        )
    return TaskPack(checks)
