"""Reading `spec.yaml`, and the rules that tie its keys together."""

import builtins
import re
import sys
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from grader.errors import nearest, suggest
from grader.spec.document import read_document
from grader.spec.model import Check, Late, Spec
from grader.spec.places import Key, Places

_EXCEPTIONS = [name for name in vars(builtins) if name.endswith(("Error", "Exception", "Iteration"))]


def load_spec(path: Path) -> tuple[Spec, Places]:
    spec, places = read_document(path, Spec)
    if not spec.tasks:
        raise places.error(("tasks",), "there is no task.")
    for name, task in spec.tasks.items():
        key: Key = ("tasks", name)
        if not name.isidentifier():
            raise places.error(key, "a task's name must be the name of a Python function or class.")
        # A handout lists a task that has no public check, so that students see it was not checked.
        if not task.checks and not path.with_name("cases.pack").exists():
            raise places.error((*key, "checks"), "there is no check.")
        for index, used in enumerate(task.uses):
            if used not in spec.tasks:
                problem = f"there is no task '{used}'. {suggest(used, spec.tasks)}"
                raise places.error((*key, "uses", index), problem)
        for index, raised in enumerate(task.raises):
            # Any other name may be an exception of a given module's, or of the student's.
            if near := _misspelt_exception(raised):
                problem = f"there is no exception '{raised}'. Did you mean '{near}'?"
                raise places.error((*key, "raises", index), problem)
        for check_name, check in task.checks.items():
            _validate_check(check, (*key, "checks", check_name), places)
    validate_manual(spec.manual, spec.tasks, places)
    if not path.with_name("cases.pack").exists():  # An export was checked where more was installed.
        _validate_forbid(spec.forbid, ("forbid",), spec, places)
        for name, task in spec.tasks.items():
            _validate_forbid(task.forbid, ("tasks", name, "forbid"), spec, places)
    if spec.late:
        validate_late(spec.late, places)
    try:
        grading_order(spec)
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise places.error(("tasks", cycle[0], "uses"), f"a cycle: {' uses '.join(cycle)}.") from None
    return spec, places


def grading_order(spec: Spec) -> list[str]:
    """The tasks, each after those that it uses."""
    return list(TopologicalSorter({name: task.uses for name, task in spec.tasks.items()}).static_order())


def _misspelt_exception(name: str) -> str | None:
    if name in _EXCEPTIONS:
        return None
    from difflib import get_close_matches

    matches = get_close_matches(name, _EXCEPTIONS, n=1, cutoff=0.9)
    return matches[0] if matches else None


def _validate_forbid(entries: tuple[str, ...], key: Key, spec: Spec, places: Places) -> None:
    for index, entry in enumerate(entries):
        if problem := _unknown_to_forbid(entry, spec):
            raise places.error((*key, index), problem)


def _unknown_to_forbid(entry: str, spec: Spec) -> str | None:
    """A misspelt entry would forbid nothing, in silence."""
    top, *members = entry.split(".")
    is_dotted_name = all(part.isidentifier() for part in entry.removeprefix(".").split("."))
    if not is_dotted_name or (not top and len(members) > 1):
        return f"'{entry}' is not a name. Write sorted, heapq, itertools.permutations or .sort."
    if not top or top in spec.given:
        return None
    if top in vars(builtins):
        return f"write the method as '.{members[0]}'." if members else None
    if top in sys.stdlib_module_names and len(members) == 1 and find_spec(top):
        module = import_module(top)
        names = dir(module)
        if members[0] in names or (hasattr(module, "__path__") and find_spec(entry)):
            return None
        return f"{top} has no '{members[0]}'. {suggest(members[0], names)}"
    if top in sys.stdlib_module_names or find_spec(top):
        return None
    methods: set[str] = set()
    for kind in (list, dict, set, str):
        methods.update(f".{name}" for name in dir(kind) if not name.startswith("_"))
    problem = f"there is no built-in or installed module '{top}'."
    near = nearest(top, [*vars(builtins), *sys.stdlib_module_names, *methods])
    if near:
        problem += f" Did you mean '{near}'?"
    return problem


def validate_manual(
    names: Iterable[str], tasks: Iterable[str], places: Places, key: Key = ("manual",)
) -> None:
    taken = {task.casefold() for task in tasks}
    for name in names:
        if not re.fullmatch(r"\w([\w -]*\w)?", name) or name.casefold() in taken:
            raise places.error((*key, name), "a manual mark needs a plain name that nothing else has.")
        taken.add(name.casefold())


def validate_late(late: Late, places: Places, key: Key = ("late",)) -> None:
    try:
        clocks = late.clocks
    except (KeyError, ValueError, OSError):
        from zoneinfo import available_timezones

        zones = {zone.rpartition("/")[2]: zone for zone in sorted(available_timezones())}
        near = nearest((late.zone or "").rpartition("/")[2].replace(" ", "_"), zones)
        advice = f"Did you mean '{zones[near]}'?" if near else "Write it as America/New_York."
        raise places.error((*key, "zone"), f"there is no time zone '{late.zone}'. {advice}") from None
    if late.due and clocks is None:
        advice = "Add `zone: America/New_York`, or an offset as in 2027-01-15 17:00+01:00."
        raise places.error((*key, "due"), f"it has no timezone. {advice}")


def _validate_check(check: Check, key: Key, places: Places) -> None:
    sources = [source for source in (check.examples, check.every, check.draw) if source is not None]
    if len(sources) != 1:
        raise places.error(key, "give exactly one of 'examples', 'every' and 'draw'.")
    for name in ("time_factor", "partial"):
        if check.benchmark and getattr(check, name) is not None:
            raise places.error(
                (*key, name), "a benchmark has a flat limit, and a share for each case solved."
            )
    if check.examples == []:
        raise places.error((*key, "examples"), "there is no example, so this check could not fail.")
    if check.draw is None and (*key, "cases") in places.lines:
        raise places.error((*key, "cases"), "only a check with 'draw' has a number of cases.")
    if check.more is not True and (check.public or check.examples):
        raise places.error((*key, "more"), "only a hidden check with 'every' or 'draw' has further cases.")
    if check.examples and check.options:
        raise places.error((*key, "with"), "only a check with 'every' or 'draw' takes arguments.")
