"""Which tasks may run each part of the reference."""

import ast

from grader.course import Exercise
from grader.source.names import tasks_reaching


def tasks_running(exercise: Exercise, source: str) -> dict[str, list[str]]:
    """By top-level name. A class that is no task may give methods to an argument, which no name shows."""
    tasks = list(exercise.spec.tasks)
    reaching = tasks_reaching(source, tasks)
    if exercise.spec.trust_reference:
        for node in ast.parse(source).body:
            if isinstance(node, ast.ClassDef) and node.name not in tasks and reaching[node.name]:
                reaching[node.name] = tasks
    return reaching
