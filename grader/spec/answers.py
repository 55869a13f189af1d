"""An exercise's known answers, and submissions made of the reference with some of them put in."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from grader import known
from grader.errors import SpecError, suggest
from grader.files import read_source
from grader.spec.code import sources, spec_module
from grader.spec.exercise import Exercise

FILES = ("mistakes", "retold", "variants", "stand_ins")


@dataclass(frozen=True)
class KnownAnswer:
    file: str
    name: str
    task: str
    label: known.Label
    """For a retold mistake, `hint` and `symptom` are those of the original."""


def known_answers(exercise: Exercise, *files: str) -> list[KnownAnswer]:
    """The decorated functions in the named files of the spec, or in all of them."""
    listed = _listed(exercise, *files)
    # A task may be left out of this year's spec. Variants that rely on one of its own go with it.
    broken = {each.label.group for each in listed if each.task not in exercise.spec.tasks} - {""}
    return [each for each in listed if each.task in exercise.spec.tasks and each.label.group not in broken]


def _listed(exercise: Exercise, *files: str) -> list[KnownAnswer]:
    found: list[KnownAnswer] = []
    for file in files or FILES:
        originals = _listed(exercise, "mistakes") if file == "retold" else found
        module = spec_module(exercise, file)
        if module is None:
            continue
        for name, function in vars(module).items():
            if getattr(function, "__module__", None) != module.__name__:
                continue
            for label in getattr(function, "__dict__", {}).get("labels", ()):
                where = f"{module.__file__}: {name}"
                if label.kind == "retold":
                    label = _as_original(label, originals, where)
                if label.of not in exercise.spec.tasks and not _was_a_task(exercise, label.of):
                    near = suggest(label.of, exercise.spec.tasks)
                    raise SpecError(f"{where}: there is no task '{label.of}'. {near}")
                found.append(KnownAnswer(file, name, label.of, label))
    return found


def _was_a_task(exercise: Exercise, name: str) -> bool:
    """As against a misspelling: the reference or a contract still bears the name."""
    return name in reference_functions(exercise) or hasattr(spec_module(exercise, "checks"), name)


def _as_original(label: known.Label, found: list[KnownAnswer], where: str) -> known.Label:
    originals = {answer.name: answer.label for answer in found if answer.label.kind == "mistake"}
    if label.of not in originals:
        raise SpecError(f"{where}: there is no mistake '{label.of}'. {suggest(label.of, originals)}")
    return originals[label.of]._replace(kind="retold")


def reference_functions(exercise: Exercise) -> list[str]:
    return re.findall(r"^(?:def|class) +(\w+)", read_source(exercise.reference), re.MULTILINE)


def with_answers(exercise: Exercise, answers: Iterable[KnownAnswer]) -> dict[str, str]:
    """The files of a submission: the reference, with each answer in the place of its task."""
    answers = list(answers)
    files = support_files(exercise, *{answer.file for answer in answers})
    text = read_source(exercise.reference) + "\n"
    for answer in answers:
        text += f"from {module_name(exercise, answer)} import {answer.name} as {answer.task}\n"
    return files | {f"{exercise.name}.py": text}


def support_files(exercise: Exercise, *files: str) -> dict[str, str]:
    """What a sandbox needs in order to import the named files of the spec."""
    if not files:
        return {}
    needed = {
        path: text for path, text in sources(exercise, *files).items() if not path.startswith("exercises/")
    }
    return needed | {"grader/known.py": read_source(Path(known.__file__))}


def function_name(exercise: Exercise, answer: KnownAnswer) -> str:
    """As a worker is told to call it."""
    return f"{module_name(exercise, answer)}:{answer.name}"


def module_name(exercise: Exercise, answer: KnownAnswer) -> str:
    return f"specs.{exercise.name}.{answer.file}"
