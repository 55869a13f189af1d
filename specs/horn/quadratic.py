"""Correct hornSat functions, each quadratic in its own way. All must lose just the linear-time marks."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from reference.horn import CNF, toImplications

Answer = list[int] | None


def _sweeping(rules: list[tuple[list[int], int | None]], turn: bool) -> Answer:
    true: set[int] = set()
    while True:
        left = []
        for body, head in rules:
            if not true.issuperset(body):
                left.append((body, head))
            elif head is None:
                return None
            else:
                true.add(head)
        if len(left) == len(rules):
            return list(true)
        rules = left[::-1] if turn else left


def sweeps_forwards(cnf: CNF) -> Answer:
    return _sweeping(toImplications(cnf), turn=False)


def sweeps_to_and_fro(cnf: CNF) -> Answer:
    return _sweeping(toImplications(cnf)[::-1], turn=True)


def sorts_then_sweeps(cnf: CNF) -> Answer:
    return _sweeping(sorted(toImplications(cnf), key=lambda rule: max(rule[0], default=0)), turn=True)


def _indexed(
    cnf: CNF,
    keep: Callable[[Iterable[int]], Any] = set,
    done: Callable[[Any, int, set[int]], object] = lambda body, v, true: body.discard(v) or not body,
    take: Callable[[list[int]], int] = list.pop,
    once: bool = True,
) -> Answer:
    """The linear algorithm, but for what the arguments spoil."""
    waiting = defaultdict(list)
    todo = []
    for body, head in toImplications(cnf):
        if not body:
            todo.append(head or 0)
            continue
        kept = keep(dict.fromkeys(body))
        for variable in set(body):
            waiting[variable].append((kept, head or 0))
    true: set[int] = set()
    while todo:
        variable = take(todo)
        if variable == 0:
            return None
        if not (once and variable in true):
            true.add(variable)
            todo += [
                h for kept, h in waiting.get(variable, ()) if done(kept, variable, true) and h not in true
            ]
    return list(true)


def removes_from_body(cnf: CNF) -> Answer:
    return _indexed(cnf, list, lambda body, v, true: body.remove(v) or not body)


def rebuilds_body(cnf: CNF) -> Answer:
    return _indexed(cnf, done=lambda body, v, true: not body - true)


def tests_body_again(cnf: CNF) -> Answer:
    return _indexed(cnf, list, lambda body, v, true: all(u in true for u in body))


def tests_subset_again(cnf: CNF) -> Answer:
    return _indexed(cnf, done=lambda body, v, true: body <= true)


def pops_from_front(cnf: CNF) -> Answer:
    return _indexed(cnf, take=lambda todo: todo.pop(0))


def revisits_true_variables(cnf: CNF) -> Answer:
    return _indexed(cnf, once=False)


def keeps_model_in_list(cnf: CNF) -> Answer:
    model: list[int] = []

    def take(todo: list[int]) -> int:
        if (variable := todo.pop()) not in model:
            model.append(variable)
        return variable

    return _indexed(cnf, take=take)


ALL = (
    sweeps_forwards,
    sweeps_to_and_fro,
    sorts_then_sweeps,
    removes_from_body,
    rebuilds_body,
    tests_body_again,
    tests_subset_again,
    pops_from_front,
    revisits_true_variables,
    keeps_model_in_list,
)
