"""An exercise as the files of a course that grades it with no drawing."""

from pathlib import Path

import msgspec
import yaml

from grader.cases import cache
from grader.cases.build import case_set
from grader.cases.model import CaseSet
from grader.course import Exercise, read_source
from grader.errors import GraderError, SpecError
from grader.export.more import with_more
from grader.files import engine_files
from grader.judging.judge import Judge
from grader.spec.code import imported_names, sources
from grader.spec.model import Audit, Check, Spec
from grader.spec.stub import make_stub

Files = dict[str, bytes]
"""By path, with `/` between folders."""

_SECRET = ("inputs", "oracles", "mistakes", "retold", "variants", "stand_ins")


def sealed_course(exercise: Exercise, progress: bool = False) -> Files:
    """All that real grading needs, the reference included. It is not for students' eyes."""
    texts = sources(exercise, "checks", "oracles", "stand_ins")
    texts[f"reference/{exercise.name}.py"] = read_source(exercise.reference)
    if exercise.stub.exists():
        texts[f"exercises/{exercise.name}/{exercise.name}.py"] = read_source(exercise.stub)
    cases = _sound(exercise, case_set(exercise, progress))
    return _course(exercise, exercise.spec, cases, texts)


def public_course(exercise: Exercise, progress: bool = False) -> Files:
    """The public checks with their cases and expected values, and nothing that gives a task away."""
    texts = public_sources(exercise)
    public = exercise.public()
    cases = _sound(public, case_set(public, progress))
    return _for_students(exercise, public, cases, texts)


def more_course(exercise: Exercise) -> Files:
    """The same with the further cases of `check.py --more`, or nothing if there are none."""
    found = with_more(exercise)
    if not found:
        return {}
    practice, cases = found
    cases = msgspec.structs.replace(_sound(practice, cases), further=True)
    return _for_students(exercise, practice, cases, public_sources(exercise))


def public_sources(exercise: Exercise) -> dict[str, str]:
    """The contracts, with all that they import."""
    texts = sources(exercise, "checks")
    for path in texts:
        if path.startswith("reference/") or Path(path).stem in _SECRET:
            raise SpecError(
                f"{exercise.spec_folder / 'checks.py'} goes to students, so it may not import {path}."
            )
    for name, source in texts.items():
        if any(module.split(".")[0] == "hypothesis" for module in imported_names(source)):
            raise SpecError(f"{exercise.root / name} goes to students, so move its generators to inputs.py.")
    return texts


def _for_students(exercise: Exercise, public: Exercise, cases: CaseSet, texts: dict[str, str]) -> Files:
    tasks = {}
    for name, task in public.spec.tasks.items():
        checks = {key: _drawn(check) for key, check in task.checks.items()}
        tasks[name] = msgspec.structs.replace(task, checks=checks)
    withheld = {}
    for name, task in exercise.spec.tasks.items():
        hidden = [check for check in task.checks.values() if not check.public]
        withheld[name] = len(hidden)
    partly_judged = [name for name in tasks if Judge(exercise, name).contract.private_part]
    cases = msgspec.structs.replace(cases, withheld=withheld, partly_judged=partly_judged)
    spec = msgspec.structs.replace(public.spec, tasks=tasks, practice_seed=0, audit=Audit(), late=None)
    # With the stub, a folder is read at home just as the grader will read it.
    stub = {f"exercises/{exercise.name}/{exercise.stub.name}": make_stub(exercise)}
    return _course(exercise, spec, cases, texts | stub)


def engine() -> Files:
    """The `grader` package itself."""
    home = Path(__file__).parents[2]
    return {path.relative_to(home).as_posix(): path.read_bytes() for path in engine_files()}


def _drawn(check: Check) -> Check:
    """The check without the recipe for its cases."""
    return msgspec.structs.replace(
        check, examples=None, draw=None, cases=100, options={}, more=True, every="shipped"
    )


def _sound(exercise: Exercise, cases: CaseSet) -> CaseSet:
    for name, task in cases.tasks.items():
        if task.error:
            raise GraderError(
                f"{exercise.name} was not exported, because {name} cannot be graded. {task.error}"
            )
    return cases


def _course(exercise: Exercise, spec: Spec, cases: CaseSet, texts: dict[str, str]) -> Files:
    name = exercise.name
    major, minor = spec.python_version
    spec = msgspec.structs.replace(spec, python=f"{major}.{minor}")
    texts = dict(texts)
    for module, text in exercise.given_sources().items():
        texts[f"exercises/{name}/{module}.py"] = text
    texts[f"specs/{name}/spec.yaml"] = yaml.safe_dump(msgspec.to_builtins(spec), sort_keys=False)
    files = {path: text.encode() for path, text in texts.items()}
    files |= {f"exercises/{name}/{path}": data for path, data in exercise.data_files.items()}
    files[f"specs/{name}/cases.pack"] = cache.to_bytes(cases)
    return files
