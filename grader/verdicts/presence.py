"""Whether a task is there to be run."""

from typing import Literal, NamedTuple

from grader.errors import nearest
from grader.result import NOT_ATTEMPTED, no_function
from grader.sandbox.loading import Loading
from grader.spec.model import Spec


class Excuse(NamedTuple):
    status: Literal["failed", "missing"]
    reason: str
    lack: Literal["stub", "absent"] | None = None
    forbidden: str | None = None
    where: tuple[str, ...] = ()
    where_code: tuple[str, ...] = ()


def excuse(spec: Spec, task: str, loading: Loading) -> Excuse | None:
    """Why the task cannot be run, if it cannot."""
    found = loading.found
    if loading.unloadable:
        return Excuse("failed", f"It {loading.unloadable.cause}.")
    if found.syntax_errors and not spec.salvage:
        return Excuse("failed", f"{found.syntax_errors[0]}. A file with a syntax error earns no marks here.")
    if task in found.broken:
        return Excuse("failed", f"{found.broken[task]}.")
    if task in found.stubs:
        return Excuse("missing", NOT_ATTEMPTED, "stub")
    if task not in found.absent:
        return None
    if near := nearest(task, [name for name in found.functions if name not in spec.tasks]):
        return Excuse("missing", f"{no_function(task)} Should that be the name of '{near}'?")
    return Excuse("missing", no_function(task), "absent")
