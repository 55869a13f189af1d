"""Which of a submission's definitions lead to which, going by the names in their code."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from types import CodeType

from .salvage import Statement


def _mentions(code: CodeType) -> set[str]:
    found, pending = set[str](), [code]
    for each in pending:
        found.update(each.co_names)
        pending += (inner for inner in each.co_consts if type(inner) is CodeType)
    return found


def calls(statements: Iterable[Statement], tasks: Sequence[str]) -> dict[str, tuple[str, ...]]:
    """For each task, the other tasks that it may call, directly or through anything else."""
    mentions: dict[str, set[str]] = defaultdict(set)
    for statement in statements:
        for name in statement.names:
            mentions[name] |= _mentions(statement.code) if statement.code else set()
    reached = {}
    for task in tasks:
        seen, pending = {task}, [task]
        for name in pending:
            pending += mentions[name] - seen
            seen |= mentions[name]
        reached[task] = tuple(other for other in tasks if other in seen and other != task)
    return reached
