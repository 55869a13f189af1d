"""The trial that rule 4 pays for no work: no edit may put right a submission that has none in it."""

import ast
from collections.abc import Iterator
from typing import NamedTuple

from grader.authoring.audit import trials
from grader.files import read_source
from grader.grading.exercise import ExerciseGrader
from grader.spec.answers import KnownAnswer, module_name, support_files
from grader.spec.exercise import Exercise
from grader.spec.stub import make_stub


class Workless(NamedTuple):
    what: str
    files: dict[str, str]
    tasks: tuple[str, ...] = ()
    """Those to mark, if not all."""


def lazy_ones(marker: ExerciseGrader, listed: list[KnownAnswer]) -> list[Workless]:
    main = f"{marker.exercise.name}.py"
    general = trials.lazy_submissions(marker, trials.recorded_examples(marker), [])
    found = [Workless("the stub", {main: make_stub(marker.exercise)})]
    found += [Workless("a lazy answer", files) for files in general]
    for answer in listed:
        files = _as_a_student_has_it(marker.exercise, answer)
        found.append(Workless(f"the lazy answer {answer.name}", files, (answer.task,)))
    return found


def _as_a_student_has_it(exercise: Exercise, answer: KnownAnswer) -> dict[str, str]:
    """The reference's functions that it calls are the submission's other tasks, and so not its own work."""
    module = module_name(exercise, answer)
    path = module.replace(".", "/") + ".py"
    others = [task for task in exercise.spec.tasks if task != answer.task]
    imports = [f"from reference.{exercise.name} import {task}\n" for task in others]
    imports.append(f"from {module} import {answer.name} as {answer.task}\n")
    files = support_files(exercise, answer.file)
    # Some of its neighbours are correct, and an edit could call one.
    body = cut_down_to(answer.name, ast.parse(files[path]).body)
    files[path] = ast.unparse(ast.Module(body, []))
    files[f"reference/{exercise.name}.py"] = read_source(exercise.reference)
    files[f"{exercise.name}.py"] = "".join(imports)
    return files


def cut_down_to(name: str, body: list[ast.stmt]) -> list[ast.stmt]:
    """A module's statements, less the functions and classes that neither `name` nor the rest needs."""
    definitions = [node for node in body if isinstance(node, ast.FunctionDef | ast.ClassDef)]
    unused = [node for node in definitions if node.name != name]
    pending = [node for node in body if node not in unused]
    while pending:
        mentioned = {node.id for node in ast.walk(pending.pop()) if isinstance(node, ast.Name)}
        pending += [node for node in unused if node.name in mentioned]
        unused = [node for node in unused if node.name not in mentioned]
    return [node for node in body if node not in unused]


def hard_coded_ones(marker: ExerciseGrader) -> list[Workless]:
    """For each task. A function is written as a student would, so that there is something to edit."""
    found = []
    for task, table in trials.recorded_examples(marker).items():
        if marker.spec.tasks[task].is_class:
            files = trials.hard_coded(marker, {task: table})
        else:
            source = trials.REPLAY + _ladder(task, marker.judges[task].contract.arity, table)
            files = {f"{marker.exercise.name}.py": source}
        found.append(Workless("hard-coding the examples", files, (task,)))
    return found


def _ladder(task: str, arity: int, table: dict[bytes, bytes]) -> str:
    """An `if` for each example."""
    parameters = ", ".join(f"argument{number}" for number in range(arity))
    lines = [f"def {task}({parameters}):"]
    for case, answer in table.items():
        lines.append(f"    if _wire().encode([{parameters}]) == {case!r}:")
        lines.append(f"        return _replay({{}}, {answer!r})()")
    lines.append("    return None")
    return "\n".join(lines) + "\n"


def gains(marker: ExerciseGrader, workless: Workless) -> Iterator[str]:
    run = marker.run(workless.files, only=workless.tasks, feedback=False)
    for name, task in run.tasks.items():
        if task.error:
            yield f"{workless.what}: {name} is ungraded. {task.error}"
        elif task.slip:
            yield (
                f"{workless.what} is one edit from passing {name}, and so keeps `slip` of its marks. "
                "Add cases that need real work, or take `slip` out of the spec."
            )
