"""The front end and the reference compiler, against Python's own evaluation."""

import random
import re
import textwrap

import pytest

from tests.exercises.trees_kit import UNDEFINED, compared, errors, programs, solve


def outcomes(source, *kinds, seed=0):
    triples = list(compared(textwrap.dedent(source), [programs.HINTS[k] for k in kinds], random.Random(seed)))
    for args, python, formula in triples:
        assert repr(formula) == repr(python), f"{source}\non {args}"  # repr tells True from 1
    return [python for _, python, _ in triples]


@pytest.mark.parametrize("features", [[], *([f] for f in programs.FEATURES), programs.FEATURES], ids=str)
def test_generated_programs_agree_with_python(features):
    seen = []
    for seed in range(30 if len(features) > 1 else 15):
        source, kinds, _ = programs.write(random.Random(seed), features, 2)
        seen.append(outcomes(source, *kinds, seed=seed))
    assert sum(len(set(results)) > 1 for results in seen) >= len(seen) // 5
    assert any(UNDEFINED in results and len(set(results)) > 1 for results in seen) == ("partial" in features)


CORNERS = {
    "a failed match is not false": """
        def odd(n):
            match n:
                case S(Z()): return True
        def top(n, k): return not odd(n)""",
    "an unused undefined value still counts": """
        def top(n, k):
            unused = n.pred
            return k""",
    "and stops early": "def top(n, k): return n != Z() and n.pred == Z()",
    "or gives an operand": "def top(n, k): return (k or None) or n",
    "True equals 1 but is not 1": """
        def top(n, k):
            x = k if n == Z() else k == 1
            match x:
                case True: return 'true'
                case 1: return 'one'
                case int(m): return m + x
            """,
    "bools and ints compare inside tuples": "def top(n, k): return (k, 0) == (n == Z(), False)",
    "empty things are false": "def top(n, k): return (not (), not '', not 'a', not Hue.RED, bool(k))",
    "a chain stops early": "def top(n, k): return 1 < k <= (2 if n.pred == Z() else 3)",
    "a guard is tried once": """
        def top(n, k):
            match k, 3:
                case (x, _) | (_, x) if x == 3: return x
            return None""",
    "alternatives bind crosswise": """
        def top(n, k):
            match n, k, 7:
                case (Z(), a, b) | (S(Z()), b, a): return a, b""",
    "a name that only some paths assign": """
        def top(n, k):
            if k < 2: x = 1
            if k == 2: x = 5
            if n == Z(): return 0
            return x""",
    "paths meet after an early return": """
        def top(n, k):
            total = 1
            if k == 0: return n
            elif k == 1: total += 2
            else: total *= k
            return total""",
    "a swap": """
        def top(n, k):
            n, k = k, n
            return n, k""",
    "functions are chosen by unknown data": """
        def twice(f): return lambda x: f(f(x))
        def top(n, k): return twice(S if k < 2 else lambda x: (x, k))(n)""",
    "an inner function calls itself": """
        def top(n, k):
            def times(m):
                return k + (lambda: times(m.pred))() if isinstance(m, S) else 0
            return times(n)""",
    "mutual recursion": """
        def even(n): return n == Z() or odd(n.pred)
        def odd(n): return n != Z() and even(n.pred)
        def top(n, k): return even(n)""",
    "counting up to an unknown": """
        def peano(i, k): return S(peano(i + 1, k)) if i < k else Z()
        def top(n, k): return peano(0, k) == n""",
    "keywords, defaults and constants": """
        LIMITS = (1, Box(True, Hue.BLUE))
        def f(a, b=2, *, c=LIMITS): return Box(hue=c[1].hue, full=a > b)
        def top(n, k):
            match f(b=LIMITS[0], a=k):
                case Box(hue=Hue.BLUE, full=x): return x, max(k, 2)""",
    "one function at two types": """
        def first(xs): return xs.head
        def top(n, k): return first(Cons(n, Nil())), first(Cons(k, Nil())) * 3""",
    "a loop carries its names, and leaves the last item": """
        def top(n, k):
            a, b = 0, 1
            for i in range(k):
                a, b = b, a + b
            return a, i""",
    "break, continue and return in nested loops": """
        def top(n, k):
            total = 0
            for i in range(1, 8, 2):
                if i == k: continue
                for j, m in enumerate((Z(), S(Z()), None)):
                    if m == n: break
                    if i + j == 7 + k: return 'far', total
                    total += i
                total *= 2
            return total""",
    "a generator stops early, and keeps its names": """
        def top(n, k):
            found = any(k.pred == Z() for k in (n, None) if k != Z())
            return found, k, all(()), sum((k, True), 2), sum(i * j for i in range(3) for j in range(i))""",
    "the outermost items are read outside the generator": """
        def top(n, k):
            k = (k, 1)
            return all(all(k for _ in (1,)) for k in k)""",
    "an unknown index": "def top(n, k): return (n, 'b', (k, 1))[k], (5, 6)[n == Z()], (1, k)[-1]",
    "a length that is unknown": "def top(n, k): return len(((), (1,), (n, n))[k])",
    "zip and reversed": """
        STEPS = range(1, 4)
        def top(n, k):
            for a, b in zip(reversed(STEPS), (k, 1)):
                n = (a, b, n)
            return n""",
    "a lambda that stays in its round": """
        def top(n, k):
            for i in range(3):
                f = lambda m: m + i
                k = f(k)
            return k""",
    "calling what is no function": "def top(n, k): return (k if k else lambda: n)()",
}


@pytest.mark.parametrize("name", CORNERS)
def test_a_corner_of_python_agrees(name):
    assert set(outcomes(CORNERS[name], "nat", "int")) - {UNDEFINED}


@pytest.mark.parametrize(
    "step",
    ["if x[{i}]: n += 1", "match x[{i}], x[0]:\n        case True, True if n < 99: n += 1"],
    ids=["if", "match"],
)
def test_a_row_of_branches_is_not_exponential(step):
    source = (
        "def top(x):\n    n = 0\n"
        + "".join(f"    {step.format(i=i)}\n" for i in range(24))
        + "    return n == 24"
    )
    report = solve(programs.load(source), tuple[(bool,) * 24], all=True)
    assert report.solutions == [(True,) * 24]
    assert report.variables < 5000


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("for i in 'ab': pass", "tuples only"),
        ("for i in reversed(zip((), ())): pass", "these arguments"),
        ("for i in enumerate((), step=2): pass", "these arguments"),
        ("y = range(2)", "can be called"),
        ("y = len('ab')", "tuples only"),
        ("y = sum(('a', 'b'))", "integers only"),
        ("while x: pass", "a loop"),
        ("y = x / 2", "division"),
        ("y = x & 1", "outside the subset"),
        ("y = [x]", "a list"),
        ("y = [i for i in (x,)]", "a list"),
        ("y = (i for i in (x,))", "a generator"),
        ("y = 0.5", "float"),
        ("y = 'a' + 'b'", "integers only"),
        ("y = (x, x) < 1", "integers only"),
        ("y = 'ab'[0]", "tuples only"),
        ("y = 'a' in 'ab'", "tuples only"),
        ("y = 'ab'[1:]", "a slice"),
        ("y = (x, 2)[Z()]", "an index"),
        ("y = x.bit_length()", "not a field"),
        ("y = Hue.RED.value", "not a field"),
        ("y = nowhere", "not defined"),
        ("y = y", "no value yet"),
        ("y = S(x, x)", "too many positional"),
        ("y = S(*(x,))", "unpacking"),
        ("y = x is x", "`is`"),
        ("y = S == S", "functions cannot be compared"),
        ("y = (z := x)", ":="),
        ("f = lambda: x; x = 1", "assigned again"),
        ("f = lambda a=1: a", "defaults"),
        ("print(x)", "not used"),
        ("return True; yield", "a generator"),
        ("global z", "outside the subset"),
        ("a, *b = x, x", "unpacking"),
        ("match x:\n        case S(a, b): pass", "does not fit"),
        ("match x:\n        case (a, *b): pass", "unpacking"),
        ("match x + 1:\n        case x if x > 2: pass\n        case _: return x", "even if its guard fails"),
    ],
)
def test_what_is_outside_the_subset_is_refused_with_its_line(line, words):
    number = 3 + line.count("\n")
    with pytest.raises(errors.Unsupported, match=rf"^\w+\.py, line {number}: .*{re.escape(words)}"):
        solve(programs.load(f"\ndef top(x):\n    {line}\n    return True\n"), int, bits=2)


@pytest.mark.parametrize(
    ("options", "member", "words"),
    [
        ("", "pass", "not a frozen dataclass"),
        ("frozen=True, eq=False", "pass", "must keep the __eq__"),
        ("frozen=True", "def __eq__(self, other): return True", "must keep the __eq__"),
        ("frozen=True", "def __post_init__(self): pass", "its own __post_init__"),
        ("frozen=True", "def __bool__(self): return False", "its own __bool__"),
        ("frozen=True", "b: int = field(default=0, compare=False)", "compare=False"),
    ],
)
def test_a_class_that_is_more_than_its_fields_is_refused(options, member, words):
    source = f"from dataclasses import *\n@dataclass({options})\nclass C:\n    a: int\n    {member}\n"
    with pytest.raises(errors.Unsupported, match=f"line 6: C .*{words}"):
        solve(programs.load(source + "def top(x): return C(x) == C(1)"), int, bits=1)


@pytest.mark.parametrize(
    "call", ["again(x)", "again(S(x))", "x != Z() and again(Fork(x, x))", "again(x) and again(x)"]
)
def test_a_recursion_that_does_not_end_is_named(call):
    source = f"def top(n):\n    return again(n)\ndef again(x):\n    return ({call}) if x != Leaf() else True"
    with pytest.raises(errors.Endless, match="line 3: again does not end on unknown data"):
        solve(programs.load(source), programs.Nat, depth=2)


def test_a_recursion_whose_numbers_grow_is_named():
    with pytest.raises(errors.TooLarge, match="line 1: top may not end on unknown data.*512 bits"):
        solve(programs.load("def top(n): return n == 5 or top(n * 1000000)"), int, bits=2)
