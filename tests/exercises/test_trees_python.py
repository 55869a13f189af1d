"""Whatever Python would answer gets the same from `solve`, or a refusal or a note at the user's line."""

import re
import textwrap
from collections import Counter
from typing import Literal

import pytest

from tests.exercises.trees_constraints import outcome
from tests.exercises.trees_kit import errors, programs, solve, trees


def solved(source, *parameter, **options):
    top = programs.load(textwrap.dedent(source))
    return solve(top, int, *parameter, **{"bits": 2, "all": True, **options})


def test_generated_constraints_agree_with_brute_force():
    seen = Counter(map(outcome, range(27)))
    assert seen["some"] >= 7 and 0 < seen["refused"] <= 7


ORDERED = """
from dataclasses import dataclass, replace
from treelists import unlinked
@dataclass(frozen=True, order=True)
class Rank:
    n: int
def lt(a, b): return a < b
def same(v): return v
def top(x):
    {}
"""


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ("a, b = 'ab'; return a == 'a'", 10, "only a tuple can be unpacked"),
        ("a, (b, c) = (x, same('ab')); return same((1, 2))", 10, "only a tuple can be unpacked"),
        ("return lt(0, 1) and lt('a' if x else 'c', 'b')", 7, "integers only"),
        ("return lt(0, 1) and lt(Rank(x), Rank(2))", 7, "integers only"),
        ("return lt(0, 1) and lt((x, None), (2, None))", 7, "put in order"),
        ("return same(x) * same('a') == 'aa'", 10, "integers only"),
        ("return int(same('3')) == same(x)", 10, "integers only: int("),
        ("return same((1,)) and same('ab')[x] == 'a'", 10, "tuples only"),
        ("return same((1,)) and 'a' in same('ab')", 10, "tuples only"),
        ("return same((1,)) and len(same('ab')) == x", 10, "tuples only"),
        ("return same(1) and same(lt) == same(lt)", 10, "functions cannot be compared"),
        ("return same(max)((x, 1))", 10, "a built-in"),
        ("return max('a', 'b') == 'b'", 10, "integers only: max("),
        ("return max(x, 1, default=0) == 1", 10, "these arguments: max("),
        ("return replace(Rank(x), n=1) == Rank(1)", 10, "inside replace"),
        ("return unlinked(x) == ()", 10, "inside unlinked"),
        ("for i in (1,): pass\n    else: return True", 10, "`else`"),
        (
            "for i in (1, 2):\n        if i == 1: f = lambda: i\n        elif f() == x: return 1",
            10,
            "captured",
        ),
    ],
)
def test_what_only_python_can_answer_is_refused_at_the_users_line(body, line, words):
    with pytest.raises(errors.Unsupported, match=rf"^generated\w+\.py, line {line}: .*{re.escape(words)}"):
        solved(ORDERED.format(body))


def test_kinds_that_share_a_function_but_never_meet_are_not_refused():
    report = solved(ORDERED.format("assert x; return same('a') and same((1,)) and same(x) < same(3)"))
    assert (sorted(report.solutions), report.notes) == ([1, 2], [])


BIG = "def big(n):\n    if n > 1: return True\ndef top(n): return {}"


@pytest.mark.parametrize("every", [False, True])
def test_a_function_that_runs_off_its_end_is_noted(every):
    [note] = solved(BIG.format("not big(n)"), all=every).notes
    assert re.match(r"generated\w+\.py, line 1: .*run off its end.*def big", note)


def test_an_end_that_no_run_reaches_is_not_noted():
    report = solved(BIG.format("n > 1 and big(n) and (0, 0, 1)[n]"))
    assert (report.solutions, report.notes) == ([2], [])


def test_a_refused_domain_gets_the_line_of_the_call():
    call = programs.load("\ndef top(solve, *args, **options): solve(*args, **options)")
    with pytest.raises(errors.Unsupported, match=r"^generated\w+\.py, line 2: .*Literal\[1, 2\]"):
        call(trees.solve, lambda x: x, Literal[1, 2], compiler=trees)


def test_a_loop_of_branches_is_not_exponential():
    def top(bits):
        ones = 0
        for bit in bits:
            if not bit:
                continue
            ones += 1
        return ones == len(bits) == sum(bits)

    report = solve(top, tuple[(bool,) * 24], all=True)
    assert (report.solutions, report.variables < 5000) == ([(True,) * 24], True)


def test_a_known_table_is_read_at_an_unknown_index():
    squares = tuple(i * i for i in range(300))
    report = solve(lambda t, i: t[i] == 289 * 289 and all(n != 2 for n in t), int, squares, bits=9, all=True)
    assert report.solutions == [289]


def test_a_loop_that_is_too_long_is_named():
    with pytest.raises(errors.Endless, match="line 2: "):
        solved("def top(x):\n    for i in range(10000000): x = i\n    return x")
