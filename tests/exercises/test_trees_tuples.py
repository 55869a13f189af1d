"""Slices, built-ins and arithmetic on a tuple of known length give Python's answer."""

import itertools
import random

import pytest

from tests.exercises.trees_kit import UNDEFINED, compared, errors, programs, solve

TRIPLE = tuple[int, int, int]


def assert_agrees(body, whole=TRIPLE):
    """`p` is the unknown tuple, and `k` an unknown from 0 to 3."""
    results = set()
    for args, python, formula in compared(f"def top(p, k):\n    {body}", [whole, int], random.Random(0)):
        assert repr(formula) == repr(python), args
        results.add(python)
    assert results - {UNDEFINED}


@pytest.mark.parametrize(
    "constraint",
    [
        lambda p: all(p[i] < p[i + 1] for i in range(len(p) - 1)),
        lambda p: all(a < b for a, b in zip(p, p[1:], strict=False)),
        lambda p: max(p) == 2,
        lambda p: p == tuple(sorted(p)) and p < p[::-1],
        lambda p: all(abs(p[i] - p[j]) not in (0, i - j) for i in range(len(p)) for j in range(i)),
    ],
    ids=["range", "slice", "max", "sorted", "queens"],
)
def test_solve_finds_what_python_finds(constraint):
    wanted = list(filter(constraint, itertools.product(range(4), repeat=4)))
    report = solve(constraint, tuple[int, int, int, int], bits=2, all=True)
    assert wanted and (sorted(report.solutions), report.notes) == (wanted, [])


@pytest.mark.parametrize(
    "value",
    [
        "p[1:], p[:-1], p[::-1], p[-2:], p[::2], p[5:], p[2:0:-1], p[:], p[1:][1:]",
        "p[k:], p[:k], p[k - 2 :], p[: k - 2], p[k::-1], p[len(p) // 2 :], p[None : k + 1 : True]",
        "p[:: k - 2], p[k - 4 : p[0] - 2 : p[1] - 2]",
        "p[len(p) - 1], p[k - 3], p[-k], p[(k + 1) % len(p)]",
        "p[k - 5]",
        "p[1:] + p[:1], p[:k] + p[k + 1 :], (k,) * 2, k * (0, p[0]), sum((p, p), ())",
        "max(p), min(p), max(p[0], 1, k), max(p[k:], default=None), min(a - k for a in p), max((True, k))",
        "min(p[k:])",
        "max(p, key=lambda a: a % 2), min(range(3), key=lambda i: p[i]), max(k - 2, 1, key=abs)",
        "max(p[k:], p[:k], key=len), min(p[1:], p[:2], key=sum), sum(p[1:], start=-1)",
        "tuple(sorted(p, key=lambda a: a // 2, reverse=k == 1)), sorted(p)[1], sorted(p) == list(p)",
        "tuple(range(k - 2, p[0] - 2, p[1] - 2))",
        "sum(range(len(p) - 1, -1, -1)), len(range(k - 2)), k in range(1, len(p)), range(9)[k - 4]",
        "tuple(zip(p, reversed(p), p[1:], range(k)))",
        "tuple(i * a for i, a in enumerate(p[::-1], start=-1) if a != k)",
        "p.count(k), len(set(p)), all([a < 3 for a in p]), k not in [1, 2], sum(sorted(p)[1:])",
        "p.index(k)",
        "p <= p[::-1], p[:k] < p[1:], max((a, -i) for i, a in enumerate(p)), (p, k == 1) > ((1, 1), -1)",
        "k - p[0], -k, +(k == 1), abs(p[0] - p[1]), (k - 2) * (p[0] - 2), k - 2 < p[0] - 2, not k - 1",
        "(p[0] * k - 4) // (p[1] - 2), (p[0] * k - 4) % (p[1] - 2)",
        "(k - 2) ** p[0], 2 ** len(p) - 1, k - 1 == False, isinstance(k - 3, int)",
    ],
)
def test_an_expression_has_pythons_value(value):
    assert_agrees(f"return {value}")


@pytest.mark.parametrize(
    "body",
    [
        "return p[0] + top(p[1:], k) if p else k",
        "return max(p, default=-1), p[-2:], p[1:k], sum(p[i - 1] * i for i in range(len(p) - 1))",
        "q = ()\n    for a in p: q += (a - k,)\n    k -= len(q)\n    return q, k",
    ],
)
def test_a_tuple_may_have_several_lengths(body):
    assert_agrees(body, tuple[()] | tuple[int] | TRIPLE)


def test_tuples_that_share_a_function_with_numbers_leave_their_sums_alone():
    def same(v):
        return v

    def top(k):
        return same((1,)) and same(same(k) + same(k)) < same(3)

    assert sorted(solve(top, int, bits=2, all=True).solutions) == [0, 1]


def test_a_parameter_may_hold_negative_numbers():
    def satisfies(cnf, values):
        return all(any(values[abs(x) - 1] == (x > 0) for x in clause) for clause in cnf)

    report = solve(satisfies, tuple[bool, bool], ((1, 2), (-1, -2), (-2,)), all=True)
    assert report.solutions == [(True, False)]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return len(tuple(range(63 + k))) == 0", "at most 64 items"),
        ("return 2 ** (k - 1) == 0", "a negative power"),
        ("return any(a < b for a, b in zip((1,), range(k), strict=True))", "equal lengths only"),
        ("return ('%d' if k else 1) % 2 == 0", "integers only"),
        ("return ('ab' if k else ()).count('a') == 9", "tuples only"),
        ("return ('ab' if k else ())[1:] == 9", "tuples only"),
        ("f = (lambda: k,) + (); k = 9; return f[0]() == 9", "functions cannot be added"),
        ("f = tuple(lambda: k for _ in (1,)); k = 9; return f[0]() == 9", "assigned again"),
        ("f = lambda a: a + a; return f(k) == f((k,))", "where numbers are too"),
        ("return sorted((k, 1)) == (1, 1)", "can be called"),
    ],
)
def test_what_only_python_can_answer_is_refused_with_its_line(body, words):
    with pytest.raises(errors.Unsupported, match=f"line 2: .*{words}"):
        solve(programs.load(f"def top(k):\n    {body}"), int, bits=2, all=True)
