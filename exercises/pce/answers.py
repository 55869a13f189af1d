"""Looking at what a task returned before the lab relies on it."""

from typing import Any

import labkit

CNF = list[list[int]]


def checked(task: str, answer: Any, n: int | None = None) -> CNF:
    """The answer as lists, if it is a CNF, and over 1..n where n is given."""
    if not isinstance(answer, list | tuple) or not all(isinstance(c, list | tuple) for c in answer):
        raise labkit.LabError(f"{task} returned {answer!r:.80}, which is not a list of clauses.")
    for clause in answer:
        if not all(type(literal) is int and literal != 0 for literal in clause):
            raise labkit.LabError(f"{task} returned {clause!r:.80}, which is not a list of literals.")
        if n is not None and any(abs(literal) > n for literal in clause):
            raise labkit.LabError(f"{task} returned {clause!r:.80}, which is not over 1..{n}.")
    return [list(clause) for clause in answer]
