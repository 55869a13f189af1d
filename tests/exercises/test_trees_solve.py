"""`solve`, as a script uses it."""

import functools
import itertools
import os
import random
import re
import subprocess
import sys
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Annotated, Literal

import pytest
from pysat.formula import CNF
from pysat.solvers import Minisat22

from tests.exercises.trees_kit import ROOT, Bound, errors, lists, programs, solve, trees

List, Nat, S, Z = lists.List, programs.Nat, programs.S, programs.Z


def anything(x):
    return True


def test_peano_addition_has_four_solutions():
    def plus(x, y):
        return S(plus(x.pred, y)) if isinstance(x, S) else y

    numbers = [Z(), S(Z()), S(S(Z())), S(S(S(Z())))]
    report = solve(lambda total, p: plus(p[0], p[1]) == total, tuple[Nat, Nat], numbers[3], depth=5, all=True)
    assert sorted(report.solutions, key=lambda p: numbers.index(p[0])) == list(
        zip(numbers, numbers[::-1], strict=True)
    )


def test_42_has_eight_factorisations_on_six_bits():
    found = solve(lambda p: p[0] * p[1] == 42, tuple[int, int], bits=6, all=True).solutions
    assert sorted(found) == [(1, 42), (2, 21), (3, 14), (6, 7), (7, 6), (14, 3), (21, 2), (42, 1)]


def test_one_solution_or_none_by_default():
    assert len(solve(lambda n: n > 2, int, bits=4).solutions) == 1
    assert solve(lambda n: n * n == 2, int, bits=4).solutions == []


class Shape:
    pass


@dataclass(frozen=True)
class Dot(Shape):
    pass


@dataclass(frozen=True, kw_only=True)
class Stack(Shape):
    height: Annotated[int, Bound(bits=1)]
    rest: Shape


@pytest.mark.parametrize(
    ("domain", "count"),
    [
        (bool, 2),
        (None, 1),
        (int | None, 5),
        (int | bool | Literal["a", "b"], 8),
        (programs.Hue, 3),
        (programs.HINTS["shape"], 4 + 6 + 1),
        (tuple[()], 1),
        (Nat, 3),
        (S, 2),
        (programs.Tree, 5),
        (List[bool], 7),
        (List[tuple[bool, bool]], 21),
        (List[List[None]], 13),
        (tuple[Annotated[Nat, Bound(depth=4)], Nat], 15),
        (Shape, 7),
    ],
    ids=str,
)
def test_every_value_of_a_domain_comes_once(domain, count):
    found = solve(anything, domain, depth=2, bits=2, all=True).solutions
    assert len(found) == len(set(map(repr, found))) == count


def test_classes_may_be_defined_inside_a_function():
    @dataclass(frozen=True)
    class Link:
        rest: "Link | None"

    assert solve(lambda x: x.rest.rest is None, Link, depth=4, all=True).solutions == [Link(Link(None))]


def test_a_constructor_from_outside_the_domain_is_no_solution():
    found = solve(lambda x: (x if x != Z() else None) != S(Z()), Nat, depth=2, all=True).solutions
    assert set(found) == {Z(), S(S(Z()))}


def test_the_parameter_may_hold_functions_and_long_lists():
    @functools.cache
    def total(items):
        return items.head + total(items.tail) if items != lists.Nil() else 0

    known = (lambda n: n * 2, lists.linked(range(200)))
    assert solve(lambda p, x: p[0](x) == total(p[1]), int, known, bits=16).solutions == [9950]


def test_lambdas_on_one_line_are_told_apart():
    three = (lambda n: n == 1, lambda n: n == 2, (lambda k: lambda n: n == k)(3))
    assert [solve(f, int, bits=2).solutions for f in three] == [[1], [2], [3]]


def test_a_misspelt_field_is_noted():
    report = solve(lambda n: n.prev == Z(), Nat, depth=2)
    assert report.solutions == []
    assert re.search(r"Note: test_trees_solve.py, line \d+: .*no such field: n.prev", str(report))


@pytest.mark.parametrize(("square", "satisfiable"), [(49, True), (52, False)])
def test_the_dimacs_file_is_the_formula(tmp_path, square, satisfiable):
    report = solve(lambda k, n: n * n == k, int, square, bits=4, dimacs=tmp_path / "f.cnf")
    cnf = CNF(from_file=str(tmp_path / "f.cnf"))
    assert (tmp_path / "f.cnf").read_text().startswith(f"p cnf {report.variables} {report.clauses}\n")
    assert (cnf.nv, len(cnf.clauses)) == (report.variables, report.clauses)
    with Minisat22(bootstrap_with=cnf) as solver:
        assert solver.solve() == satisfiable == bool(report.solutions)


def test_a_wrong_compiler_is_found_out():
    def compiler(*args):
        result, gates = trees.compileProgram(*args)
        return trees.Result(trees.Node((-result.node.flag(0),))), gates

    with pytest.raises(errors.SolveError, match="allows False, but there the constraint is false"):
        solve(lambda x: x, bool, compiler=SimpleNamespace(**vars(trees) | {"compileProgram": compiler}))


@pytest.mark.parametrize(
    ("args", "options", "words"),
    [
        ((anything, int), {}, "bits=8"),
        ((anything, Nat), {}, "depth=5"),
        ((anything, str), {}, "holds str"),
        ((anything, list[bool]), {}, "not a bounded type"),
        ((anything, List), {"depth": 1}, "not a bounded type"),
        ((anything, [bool]), {}, "must be a type"),
        ((anything, Nat), {"depth": -1}, "whole number"),
        ((anything, Nat), {"depth": 10**9}, "limit of 500"),
        ((anything, programs.Tree), {"depth": 60}, "100,000 nodes"),
        ((anything, bool, 1), {}, "must take the parameter and the unknown"),
        ((lambda a, b: a, bool), {}, "several go in a tuple"),
        ((lambda a, b: a, bool, [1]), {}, "In the parameter, a value of type list"),
        ((lambda a, b: a, bool, 0.5), {}, "type float"),
        ((lambda a, b: b, bool, lists.linked([0] * 20_000)), {}, "nested too deeply"),
        ((len, bool), {}, "must be a Python function"),
        ((eval("lambda x: x"), bool), {}, "source of <lambda> cannot be read"),
        ((anything, bool), {"dimacs": ROOT / "no such folder" / "f.cnf"}, "Cannot write"),
        ((anything, int), {"bits": 40, "all": True, "seconds": 0.05}, "had not finished"),
    ],
)
def test_a_bad_call_gets_its_cause(args, options, words):
    limit = sys.getrecursionlimit()
    sys.setrecursionlimit(1000)
    try:
        with pytest.raises(errors.SolveError, match=re.escape(words)):
            solve(*args, **options)
        assert sys.getrecursionlimit() == 1000
    finally:
        sys.setrecursionlimit(limit)


def run_documented_script(tmp_path, folders, encoding="utf-8", newline="\n"):
    script = re.search(r"```python\n(.*?)```", (ROOT / "docs/trees.md").read_text("utf-8"), re.DOTALL)[1]
    (tmp_path / "peano.py").write_text(script, encoding, newline=newline)
    env = os.environ | {"PYTHONPATH": os.pathsep.join(folders)}
    return subprocess.run(
        [sys.executable, "-B", tmp_path / "peano.py"], cwd=ROOT, env=env, capture_output=True, text=True
    )


@pytest.mark.parametrize("saved", [("utf-8", "\n"), ("utf-8-sig", "\r\n")])
def test_the_documented_script_runs(tmp_path, saved):
    assert run_documented_script(tmp_path, ["reference", "exercises/trees"], *saved).stdout.startswith(
        "4 solutions; "
    )


def test_solve_uses_the_compiler_that_it_was_imported_from():
    assert trees.solve(lambda n: n * 3 == 6, int, bits=2).solutions == [2]


def test_the_stub_is_named(tmp_path):
    assert "trees.py is still the stub" in run_documented_script(tmp_path, ["exercises/trees"]).stderr


def successors(word, rules, width):
    places = [(m.start(), left, right) for left, right in rules for m in re.finditer(f"(?={left})", word)]
    return {w for i, left, right in places if len(w := word[:i] + right + word[i + len(left) :]) <= width}


def has_loop(rules, width, steps):
    for start in ("".join(w) for n in range(width + 1) for w in itertools.product("ab", repeat=n)):
        level = {start}
        for _ in range(steps):
            level = {w for word in level for w in successors(word, rules, width)}
            if any(start in word for word in level):
                return True
    return False


def test_find_loop_agrees_with_breadth_first_search():
    rng, lengths = random.Random(4), []
    while len(lengths) < 15:
        sides = ["".join(rng.choices("ab", k=rng.choice([0, 1, 2, 2, 2, 3, 3, 4]))) for _ in range(4)]
        rules, width, steps = [tuple(sides[:2]), tuple(sides[2:])], rng.randint(2, 5), rng.randint(1, 4)
        kind = 0 if not has_loop(rules, width, steps) else 1 if has_loop(rules, width, 1) else 2
        if kind != (0, 1, 0, 2, 2)[len(lengths) % 5]:  # Chance alone gives few loops of several steps.
            continue
        words = trees.findLoop(rules, width, steps)
        assert (words is not None) == has_loop(rules, width, steps), (rules, width, steps)
        if words:
            assert all(v in successors(u, rules, width) for u, v in itertools.pairwise(words))
            assert words[0] in words[-1] and len(words[0]) <= width and 2 <= len(words) <= steps + 1
        lengths.append(len(words or ()))
    assert lengths.count(0) == 6 and sum(n > 2 for n in lengths) >= 6
