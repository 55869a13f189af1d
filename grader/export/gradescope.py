"""The autograder zip for Gradescope: its two scripts, the engine, and one exercise with its cases drawn."""

import json
import re
import sys
from importlib import metadata
from pathlib import Path

from grader.course import Exercise, read_source
from grader.errors import UserError
from grader.export.archive import zipped
from grader.export.course import Files, engine, sealed_course
from grader.files import write_whole
from grader.spec.code import imported_names

_SCRIPTS = ("setup.sh", "run_autograder")
_ENGINE_NEEDS = ("msgspec", "pyyaml", "tqdm", "landlock", "pyseccomp", "tzdata", "vermin")
_PIN = re.compile(r"^([A-Za-z0-9][\w.-]*)(?:\[[\w,-]*\])? *== *([\w.!+]+)", re.MULTILINE)
PLATFORM_MEMORY_MB = 768
_GRADER_MEMORY_MB = 200


def write_autograder(exercise: Exercise, out: Path, hidden: str = "after_published") -> None:
    """`hidden` says when students see the marks and the checks that are not public."""
    if out.suffix.lower() != ".zip" or out.is_dir():
        raise UserError(f"--out must name a .zip file, not {out}.")
    course = sealed_course(exercise, progress=True)
    files = engine() | {f"course/{path}": data for path, data in course.items()}
    for name in _SCRIPTS:
        files[name] = read_source(Path(__file__).with_name("gradescope_files") / name).encode()
    files["python-version"] = b"%d.%d\n" % exercise.spec.python_version
    files["settings.json"] = json.dumps({"exercise": exercise.name, "hidden": hidden}, indent=1).encode()
    files["requirements.txt"] = "".join(f"{name}\n" for name in _packages(exercise, course)).encode()
    files["constraints.txt"] = "".join(f"{name}=={version}\n" for name, version in _pins(exercise)).encode()
    write_whole(out, zipped(files, executable=_SCRIPTS))


def memory_advice(exercise: Exercise) -> str | None:
    needed = exercise.spec.limits.memory_mb + _GRADER_MEMORY_MB
    if needed <= PLATFORM_MEMORY_MB:
        return None
    return f"Gradescope gives {PLATFORM_MEMORY_MB} MB by default. This spec's limits need {needed} MB."


def _packages(exercise: Exercise, course: Files) -> list[str]:
    """What the engine needs in order to grade, and what the spec and its code import."""
    modules = set(exercise.spec.imports)
    for path, data in course.items():
        if path.endswith(".py"):
            modules |= imported_names(data.decode())
    tops = {name.split(".")[0] for name in modules}
    tops -= {"grader", "specs", "reference", *exercise.spec.given, *sys.stdlib_module_names}
    providers = metadata.packages_distributions()
    packages = set(_ENGINE_NEEDS)
    for top in tops:
        packages.update(_canonical(package) for package in providers.get(top, ()))
    return sorted(packages)


def _pins(exercise: Exercise) -> list[tuple[str, str]]:
    """The course's own pins, and for whatever they leave out, the version that is installed here."""
    pins = {_canonical(each.name): each.version for each in metadata.distributions() if each.name}
    file = exercise.root / "requirements.txt"
    if file.is_file():
        pins |= {_canonical(name): version for name, version in _PIN.findall(read_source(file))}
    return sorted((name, version) for name, version in pins.items() if name not in ("pip", "satgrade"))


def _canonical(name: str) -> str:
    return re.sub(r"[-_.]+", "-", name).lower()
