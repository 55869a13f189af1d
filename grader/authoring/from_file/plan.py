"""All that is known of a task before any file is written."""

import ast
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from grader.authoring.from_file.constants import Harvest
from grader.authoring.from_file.signatures import TaskSignature
from grader.authoring.from_file.solution import Solution
from grader.cases.keys import Drawn
from grader.judging.case import Case

_LEAST_NEW = 5
_LEAST_DRAWN = 15  # Of fewer, another seed might find none.


@dataclass(frozen=True)
class PlannedCheck:
    name: str
    label: str
    weight: int
    source: str
    """`every` or `draw`."""
    family: str
    options: dict[str, Any] = field(default_factory=dict)
    public: bool = False


@dataclass(frozen=True)
class PlannedTask:
    node: ast.FunctionDef
    signature: TaskSignature
    uses: list[str]
    examples: list[str]
    inputs: dict[str, Any]
    """The keyword arguments of its `Inputs`."""
    checks: list[PlannedCheck]

    @property
    def name(self) -> str:
        return self.node.name

    @property
    def examples_weight(self) -> float:
        """At most a tenth of the task, since their answers can be copied from the sheet."""
        others = sum(check.weight for check in self.checks)
        return math.floor(others * 10 / 9) / 10 or 1


def possible_checks(signature: TaskSignature, harvest: Harvest) -> list[PlannedCheck]:
    if not signature.parameters:
        return [PlannedCheck("answer", "Its answer", 1, "every", "small")]
    small = PlannedCheck("small", "Every small input", 2, "every", "small", public=True)
    drawn = PlannedCheck("drawn", "Random inputs", 2, "draw", "drawn")
    rare = PlannedCheck("rare", "Rare answers and branches", 3, "every", "rare")
    if harvest.size is None:
        return [small, replace(drawn, weight=4), rare]
    larger = PlannedCheck("larger", "Larger random inputs", 2, "draw", "drawn", {"size": harvest.size})
    return [small, replace(drawn, options={"size": 4}), larger, replace(rare, options={"size": harvest.size})]


def with_useful_checks(task: PlannedTask, drawn: Mapping[str, Drawn]) -> PlannedTask:
    """Without the checks that add too few cases, or that a constant or an echo would pass."""
    seen = {case.args for case in drawn["examples"].cases} if task.examples else set()
    useful = []
    for check in task.checks:
        cases = drawn[check.name].cases
        new = [case for case in cases if case.args not in seen]
        is_enough = len(new) >= _LEAST_NEW and (check.source == "every" or len(cases) >= _LEAST_DRAWN)
        if is_enough and len({case.expected for case in new}) > 1 and not all(map(_is_echo, new)):
            useful.append(check)
            seen.update(case.args for case in new)
    if not useful:  # Few inputs are valid, or there are only a few.
        fullest = max(task.checks, key=lambda check: len(drawn[check.name].cases))
        useful = [fullest] if any(case.args not in seen for case in drawn[fullest.name].cases) else []
    if useful and task.signature.parameters and not task.examples:
        useful[0] = replace(useful[0], public=True)
    return replace(task, checks=useful)


def _is_echo(case: Case) -> bool:
    """Whether its answer is its first argument."""
    return case.args.startswith((b"[%s]" % case.expected, b"[%s," % case.expected))


def calls_between(solution: Solution) -> dict[str, list[str]]:
    """The tasks that each calls, itself or through helpers. A call that would close a cycle is left out."""
    uses: dict[str, list[str]] = {name: [] for name in solution.tasks}
    for caller in solution.tasks:
        reached = solution.reached_from(caller, through_tasks=False)
        for callee, node in solution.tasks.items():
            if node in reached and not _leads_to(uses, callee, caller):
                uses[caller].append(callee)
    return uses


def _leads_to(uses: Mapping[str, list[str]], start: str, goal: str) -> bool:
    found = [start]
    for task in found:
        found += [each for each in uses[task] if each not in found]
    return goal in found
