"""Puts the trees exercise on the path, and runs a function both in Python and through the compiler."""

import ast
import itertools
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "exercises" / "trees"), str(ROOT / "exercises" / "common")]

import treeforms as errors  # noqa: E402, F401
import treegates as gates  # noqa: E402, F401
import treelists as lists  # noqa: E402, F401
from treedomains import Bound, Domain, tupleOf  # noqa: E402
from treefront import FrontEnd  # noqa: E402
from treefront.flow import INT, putTogether  # noqa: E402
from treefront.problem import translate  # noqa: E402
from treegates import Circuit, holds  # noqa: E402
from treesolve import solve as _solve  # noqa: E402

from reference import trees  # noqa: E402
from specs.trees import checks, inputs, oracles, programs  # noqa: E402, F401

UNDEFINED = "undefined"
FAILURES = (LookupError, ValueError, AssertionError, AttributeError, NameError, TypeError, ZeroDivisionError)
# `solve` looks for its compiler among the loaded modules, from which the grader drops `reference.*`.
sys.modules["tests.exercises.trees"] = trees


def solve(*args, **options):
    return _solve(*args, **{"compiler": trees, **options})


def in_python(source):
    """The source's `top`, made to give UNDEFINED where it raises or where a function runs off its end."""
    tree = ast.parse(source)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            node.body += ast.parse("raise LookupError").body
    top = programs.load(ast.unparse(tree))

    def run(*args):
        try:
            return top(*args)
        except FAILURES:
            return UNDEFINED

    return run


def models(made, rng, most=64):
    """Assignments to the free variables, all or a sample, each as the set of true variables."""
    free = [variable for variable, kind, _ in made if kind == "free"]
    if 2 ** len(free) <= most:
        choices = itertools.product((False, True), repeat=len(free))
    else:
        choices = ([rng.random() < 0.6 for _ in free] for _ in range(most))
    for choice in choices:
        model = set(itertools.compress(free, choice))
        for variable, kind, reads in made:
            v = [holds(x, model) for x in reads]
            if v and (all(v) if kind == "and" else v[0] != v[1] if kind == "xor" else v[1] if v[0] else v[2]):
                model.add(variable)
        yield model


def compared(source, hints, rng):
    """Triples of arguments, Python's result and the formula's, for the source's `top`."""
    arguments = "".join(f"a[{i}], " for i in range(len(hints)))
    entry = programs.load(f"{source}\ndef entry(a):\n    return top({arguments})\n", "entry")
    domain = Domain(tupleOf(*hints), Bound(depth=2, bits=2), {})
    front = FrontEnd(trees.constructorCodes)
    problem = translate(entry, [], domain, front, truth=False)
    circuit = Circuit()
    unknown = circuit.adopt(trees.allocate(domain.types, problem.root, problem.height, circuit.next))
    result = circuit.adopt(trees.compileProgram(problem.program, problem.entry, [unknown.node], circuit.next))

    def read(flow, node, model):
        bits = "".join(str(int(holds(flag, model))) for flag in node.flags)
        if flow is None or flow.holdsOnly(INT):
            return int("0" + bits[::-1], 2)
        (tag,) = (t for t, c in front.builder.layout(flow).items() if (bits + "0" * 20).startswith(c.code))
        flows = [None] if tag == INT else flow.tags[tag]
        return putTogether(tag, [read(f, node.children[i], model) for i, f in enumerate(flows)])

    python = in_python(source)
    for model in models(circuit.gates, rng):
        if holds(unknown.defined, model):
            args = domain.toPython(
                problem.root, trees.decode(domain.types, problem.root, unknown.node, model)
            )
            defined = holds(result.defined, model)
            yield (
                args,
                python(*args),
                read(front.function(entry).result, result.node, model) if defined else UNDEFINED,
            )


def python_and_oracle(source, kinds, rng):
    """Pairs of Python's result and that of the spec's interpreter, for a `top` that gives a bool."""
    source += "def entry(a):\n    return top(a[0], a[1])\n"
    domain = Domain(tupleOf(*(programs.HINTS[kind] for kind in kinds)), Bound(depth=2, bits=2), {})
    problem = translate(programs.load(source, "entry"), [], domain, FrontEnd(trees.constructorCodes))
    unknown, made = trees.allocate(domain.types, problem.root, problem.height, 2)
    python = in_python(source)
    for model in models(made, rng, 8):
        if holds(unknown.defined, model):
            value = trees.decode(domain.types, problem.root, unknown.node, model)
            node = trees.encode(domain.types, problem.root, value)
            [(_, pattern)] = oracles.compileProgram(problem.program, problem.entry, [node], 2)
            yield python(*domain.toPython(problem.root, value)), "1" in pattern[1] if pattern else UNDEFINED
