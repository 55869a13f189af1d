"""Which packages each part of a handout needs, at the versions that are installed here."""

import sys
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import metadata
from pathlib import PurePosixPath

from grader.course import Exercise
from grader.export.course import Files
from grader.handout import Index, Listing, Needs
from grader.spec.code import imported_names

ENGINE = ("msgspec", "PyYAML", "vermin")
_ON_LINUX = ("landlock", "pyseccomp")
_PLOTS = "matplotlib"


def entry(exercise: Exercise, course: Files, folder: Files) -> Listing:
    """`course` is its part of the hidden course, and `folder` is what the student sees."""
    given = {name: data for name, data in course.items() if name.startswith("exercises/")}
    own = _packages({*exercise.spec.imports, *_imports(given)})
    lab = own | _packages(_imports(folder))
    # A contract is imported only for an answer that differs from the reference's, and may import later still.
    contracts = _packages(_imports(course)) - own - set(ENGINE)
    return Listing(
        tasks=list(exercise.spec.set_tasks),
        given=list(exercise.spec.given),
        check=Needs(_pins(own), _pins(contracts)),
        lab=Needs(_pins(lab - {_PLOTS}), _pins(lab & {_PLOTS})),
    )


def index(exercises: dict[str, Listing]) -> Index:
    engine = Needs(required=_pins(ENGINE), optional=[], linux=_pins(_ON_LINUX))
    pytest = Needs(required=_pins(["pytest"]), optional=[])
    return Index(engine, pytest, exercises)


def requirements(of: Index) -> str:
    """All that the checks need, for someone who installs by hand."""
    every = [of.engine, of.pytest, *(each.check for each in of.exercises.values())]
    pins = sorted({pin for needs in every for pin in needs.required + needs.optional})
    pins += [f"{pin}; sys_platform == 'linux'" for pin in of.engine.linux]
    return "".join(f"{pin}\n" for pin in pins)


def _imports(files: Files) -> set[str]:
    own = {"grader"}
    imported: set[str] = set()
    for name, data in files.items():
        own.update(PurePosixPath(name).with_suffix("").parts)
        if name.endswith(".py"):
            imported |= imported_names(data.decode(errors="replace"))
    return {module for module in imported if module.split(".")[0] not in own}


@cache
def _providers() -> Mapping[str, list[str]]:
    return {_PLOTS: [_PLOTS], **metadata.packages_distributions()}  # An extra: it may be absent.


def _packages(modules: Iterable[str]) -> set[str]:
    tops = {module.split(".")[0] for module in modules} - sys.stdlib_module_names
    return {package for top in tops for package in _providers().get(top, ())}


def _pins(packages: Iterable[str]) -> list[str]:
    pins = []
    for name in sorted(packages):
        try:
            pins.append(f"{name}=={metadata.version(name)}")
        except metadata.PackageNotFoundError:
            pins.append(name)
    return pins
