"""Mutants by other rules than the audit's. The search for inputs aims at those, and not at these."""

import ast
import copy
from random import Random

from grader.source.mutants import Mutant, mutants

COMPARISONS = [ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq]
ARITHMETIC = [ast.Add, ast.Sub, ast.Mult, ast.FloorDiv, ast.Mod]


def other_mutants(source, most):
    tree = ast.parse(source)
    known = {ast.dump(ast.parse(each.source)) for each in mutants(source, "")} | {ast.dump(tree)}
    found = []
    for function in [node for node in tree.body if isinstance(node, ast.FunctionDef)]:
        variables = sorted({node.arg for node in ast.walk(function) if isinstance(node, ast.arg)})
        variables += sorted(
            {
                n.id
                for n in ast.walk(function)
                if isinstance(getattr(n, "ctx", 0), ast.Store) and isinstance(n, ast.Name)
            }
        )
        for node in places(function.body[1:]):
            kept = dict(vars(node))
            for change in list(changes(node, variables)):
                vars(node).update(change)
                text = ast.unparse(tree)
                if (dump := ast.dump(ast.parse(text))) not in known:
                    known.add(dump)
                    new = set(text.splitlines())
                    vars(node).update(kept)
                    [line, *_] = new - set(ast.unparse(tree).splitlines()) or [ast.unparse(node)]
                    found.append(Mutant(function.name, line.strip(), text, ""))
                vars(node).update(kept)
    return Random(0).sample(found, min(most, len(found)))


def places(nodes):
    """All but preconditions and annotations."""
    for node in nodes:
        is_guard = (
            isinstance(node, ast.Assert)
            or isinstance(getattr(node, "body", None), list)
            and isinstance(node.body[0], ast.Raise)
        )
        if not is_guard:
            yield node
            yield from places(
                [node.value] if isinstance(node, ast.AnnAssign) else list(ast.iter_child_nodes(node))
            )


def changes(node, variables):
    match node:
        case ast.Compare(ops=[op]) if type(op) in COMPARISONS:
            yield from ({"ops": [other()]} for other in COMPARISONS)
        case ast.BinOp(left, op, right):
            yield from ({"op": other()} for other in ARITHMETIC)
            if not isinstance(op, ast.Add | ast.Mult):
                yield {"left": copy.deepcopy(right), "right": copy.deepcopy(left)}
        case ast.Constant(int(number) | float(number)) if not isinstance(number, bool):
            yield from ({"value": other} for other in (number - 1, 2 * number, 0) if other >= 0)
        case ast.Constant(str(text)):
            yield {"value": text + "x"}
        case ast.Name(name, ast.Load()) if name in variables:
            yield from ({"id": other} for other in Random(node.col_offset).sample(variables, 1))
