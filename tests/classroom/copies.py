"""Classes of `sat` submissions in which a few students copied, for tests and the benchmark."""

import ast
import builtins
import random
from functools import cache

from grader.classroom.jobs.store import StoredResult, open_store
from grader.result import ExerciseResult, TaskResult
from grader.spec.answers import known_answers


@cache
def _ways(folder, files):
    """The source of each function in the files."""
    bodies = (ast.parse((folder / f"{file}.py").read_bytes()).body for file in files)
    functions = [node for body in bodies for node in body if isinstance(node, ast.FunctionDef)]
    for each in functions:
        each.decorator_list = []
    return {each.name: ast.unparse(each) for each in functions}


def own_work(exercise, known, chance):
    """Each task is one of the course's known answers to it, right or wrong, so many students share each."""
    ways = _ways(exercise.spec_folder, tuple(sorted({each.file for each in known})))
    chosen = [chance.choice([each for each in known if each.task == task]) for task in exercise.spec.tasks]
    return "\n\n".join(ways[each.name].replace(each.name, each.task) for each in chosen)


def disguised(source, tasks, chance):
    """Renamed and reordered, with new comments and docstrings."""
    tree, kept = ast.parse(source), {*tasks, *vars(builtins)}
    for node in ast.walk(tree):
        for field in ("id", "arg", "name"):
            if isinstance(name := getattr(node, field, None), str) and name not in kept:
                setattr(node, field, f"my_{name[::-1].strip('_')}")
        if isinstance(node, ast.FunctionDef):
            node.body[: bool(ast.get_docstring(node))] = [ast.Expr(ast.Constant(f"Step {chance.random()}."))]
    chance.shuffle(tree.body)
    return "\n".join(f"{line}  # my own idea" * bool(line) for line in ast.unparse(tree).split("\n"))


def write_graded(folder, sources, exercise="sat", set_tasks=(), **fields):
    """A class folder as `satgrade class` leaves it, as far as `similar` reads it.

    `sources` has each student's text, or their texts by exercise. As a list of pairs, it can repeat a name.
    """
    marks = {"status": "failed", "score": 0, "max": 1, "exact": "0"}
    tasks = tuple(TaskResult(name=name, **marks) for name in set_tasks)
    with open_store(folder) as store:
        for key, (name, work) in enumerate(sources.items() if isinstance(sources, dict) else sources):
            texts = work if isinstance(work, dict) else {exercise: work}
            results = tuple(ExerciseResult(name=each, tasks=tasks, **marks) for each in texts)
            store.save(f"s{key}", StoredResult(student=name, isolation="", exercises=results, **fields))
            for each, text in texts.items():
                store.write(f"work/s{key}/{each}/{each}.py", text.encode())
    return folder


def class_with_copies(exercise, count, seed, copies=5):
    chance, known = random.Random(seed), known_answers(exercise)
    sources = {f"own {n}": own_work(exercise, known, chance) for n in range(count - copies)}
    for n in range(copies):
        sources[f"copy {n}"] = disguised(sources[f"own {n}"], exercise.spec.tasks, chance)
    return sources
