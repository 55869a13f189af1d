"""Whether a task is there to be run."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from grader.errors import nearest
from grader.result import NOT_ATTEMPTED, no_function
from grader.sandbox.inside.protocol import Found
from grader.sandbox.loading import Loading
from grader.source.outline import definitions
from grader.spec.model import Spec


class NotRunnable(NamedTuple):
    status: Literal["failed", "missing"]
    reason: str
    lack: Literal["stub", "absent"] | None = None
    forbidden: str | None = None
    where: tuple[str, ...] = ()
    where_code: tuple[str, ...] = ()
    is_unloadable: bool = False
    """The whole file was given up on."""


def not_runnable(spec: Spec, files: Mapping[str, str], loading: Loading) -> dict[str, NotRunnable]:
    """The tasks that cannot be run, each with the reason."""
    found = loading.found
    if loading.unloadable:
        reason = f"It {loading.unloadable.cause}."
        return dict.fromkeys(spec.tasks, NotRunnable("failed", reason, is_unloadable=True))
    if found.syntax_errors and not spec.salvage:
        reason = f"{found.syntax_errors[0]}. A file with a syntax error earns no marks here."
        return dict.fromkeys(spec.tasks, NotRunnable("failed", reason))

    stubs = _stubs(files, found)
    reasons = {}
    for task in spec.tasks:
        if task in found.broken:
            reasons[task] = NotRunnable("failed", f"{found.broken[task]}.")
        elif found.defined_at.get(task) in stubs:
            reasons[task] = NotRunnable("missing", NOT_ATTEMPTED, "stub")
        elif task in found.absent:
            reasons[task] = _absent(task, [name for name in found.functions if name not in spec.tasks])
    return reasons


def _stubs(files: Mapping[str, str], found: Found) -> set[tuple[str, int]]:
    """The places of the stubs in the files that define the tasks."""
    places = set()
    for file in {file for file, _ in found.defined_at.values()}:
        places |= {(file, each.line) for each in definitions(files.get(file, "")) if each.is_stub}
    return places


def _absent(task: str, other_functions: list[str]) -> NotRunnable:
    if near := nearest(task, other_functions):
        return NotRunnable("missing", f"{no_function(task)} Should that be the name of '{near}'?")
    return NotRunnable("missing", no_function(task), "absent")
