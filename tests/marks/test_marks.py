import textwrap
from fractions import Fraction

import pytest

from grader.grading.exercise import Marker
from grader.result import Result, from_json, rounded, to_json
from tests.support import failure, sat_with, statuses, task

WRONG_TALLY = "def tally(numbers): return [(n, 1) for n in set(numbers)]\n"


def test_a_task_that_fails_only_through_its_uses_inherits_its_marks(shared_toy):
    result = shared_toy.changed(WRONG_TALLY)
    assert statuses(result) == {"tally": "failed", "modes": "inherited"}
    assert (task(result, "modes").score, task(result, "modes").replaced) == (6, ("tally",))


@pytest.mark.parametrize(
    "tally",
    [
        "",
        "def tally(numbers): raise NotImplementedError\n",
        "import functools\n@functools.wraps(print)\ndef tally(numbers): return []\n",
        "def count(numbers): return []\ntally = count\n",
    ],
)
def test_a_missing_or_aliased_function_is_replaced_too(shared_toy, tally):
    name = "count" if "def count" in tally else "tally"
    modes = shared_toy.solution[shared_toy.solution.index("def modes") :].replace("tally(", f"{name}(")
    assert task(shared_toy.grade(tally + modes), "modes").status == "inherited"


def test_a_stand_in_serves_keyword_calls_and_leaves_other_calls_to_the_students_own(shared_toy):
    result = shared_toy.changed("""
        def tally(numbers, label=None): return label or []
        def modes(numbers):
            assert tally(numbers, "mine") == "mine" and tally(object()) == []
            counts = tally(numbers=iter(numbers))
            return [n for n, c in counts if c == max(c for _, c in counts)]
        """)
    assert task(result, "modes").status == "inherited"


def test_a_tasks_own_mistake_still_costs_and_is_the_one_shown(shared_toy):
    result = shared_toy.changed(WRONG_TALLY + "good = modes\ndef modes(n): return good(n) or [0]")
    assert (task(result, "modes").status, task(result, "modes").score) == ("failed", 5.4)
    assert {check.call for check in task(result, "modes").checks} == {"modes([])", None}


@pytest.mark.parametrize(("share", "score"), [(0.5, 3), (0, 0.6)])
def test_follow_through_pays_the_specs_share_or_the_run_as_submitted(toy, share, score):
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\nfollow_through: {share}")
    modes = task(
        toy.changed("good = tally\ndef tally(n): return good(n) if len(n) in (0, 5) else []"), "modes"
    )
    assert (modes.status, modes.score) == ("inherited", score)


def test_a_bonus_counts_up_to_the_cap(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 6")
    toy.edit("spec.yaml", "marks: 4", "marks: 4\n    bonus: true")
    assert (toy.grade(toy.solution).score, toy.grade(toy.solution).max) == (6, 6)
    assert toy.changed("del modes").score == 4


def test_one_mark_over_three_checks_adds_up_exactly(toy):
    toy.edit("spec.yaml", "marks: 6", "marks: 1")
    for weight in ("weight: 4", "weight: 5"):
        toy.edit("spec.yaml", weight, "weight: 1", count=2)
    assert toy.grade(toy.solution).exact == "5"
    result = toy.changed("good = modes\ndef modes(n): return good(n) or [0]")
    assert (result.exact, result.shown, task(result, "modes").shown) == ("14/3", "4.67", "0.67")


@pytest.mark.parametrize(
    ("marks", "most", "shown"),
    [
        ("1/3", 1, "0.33"),
        ("1/8", 1, "0.13"),
        ("24999/1000", 25, "24.99"),
        ("25", 25, "25"),
        ("0", 0, "0"),
        ("10", 20, "10"),
    ],
)
def test_marks_are_rounded_half_up_but_never_up_to_full(marks, most, shown):
    assert rounded(Fraction(marks), Fraction(most)) == shown


def test_an_exception_that_the_spec_expects_is_an_answer(toy):
    toy.edit("spec.yaml", "marks: 6", "marks: 6\n    raises: [ValueError]")
    toy.edit("spec.yaml", "[2, 3]\n          [] -> []", "[2, 3]\n          [] -> ValueError")
    toy.edit("checks.py", "import contract", "import Raised, contract")
    toy.edit("checks.py", "answer: list[int],", "answer: list[int] | Raised,")
    toy.edit(
        "checks.py",
        "require(sorted(answer) == expected",
        "require(isinstance(answer, Raised) == (not numbers)",
    )
    plain = toy.solution
    toy.edit("reference/stats.py", "    counts = ", "    max(numbers)\n    counts = ")
    assert toy.grade(toy.solution).score == 10
    assert failure(toy.grade(plain), "modes").call == "modes([])"
    assert (
        failure(toy.grade(toy.solution.replace("max(numbers)", "numbers[0]")), "modes").got
        == "raised IndexError"
    )


def test_an_allowed_package_can_be_imported_and_no_other(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nimports: [pysat.solvers]")
    result = toy.changed("from pysat.solvers import Minisat22\nassert Minisat22([[1]]).solve()\nimport yaml")
    [note] = result.notes
    assert "imports yaml, which is not allowed" in note and "the standard library, pysat and" in note


def test_a_result_reads_back_as_it_was_written(shared_toy):
    result = Result(student="o'neil+zoë", isolation="process", exercises=(shared_toy.changed(WRONG_TALLY),))
    assert from_json(to_json(result)) == result


def test_a_failed_task_that_is_never_called_buys_no_extra_time(toy, monkeypatch):
    monkeypatch.setattr("grader.marks.limits.pace", lambda: 0)
    toy.edit("spec.yaml", "seconds: 1", "seconds: 0.1, time_factor: 1")
    slow = """
        import statistics, time
        del tally
        def modes(numbers):
            until = time.process_time() + (0 if numbers else 0.39)
            while time.process_time() < until: pass
            return statistics.multimode(numbers)
        """
    assert task(toy.changed(slow), "modes").status == "failed"


def test_tasks_run_side_by_side_give_the_same_result(sat):
    files = sat_with("""
        input()
        del lookUp
        def toNNF(f): return f
        def propUnits(cnf): raise SystemExit
        """)
    with Marker(sat.exercise, lanes=2) as two:
        result = two.mark(files)
    assert result == sat.mark(files)
    assert list(statuses(result).values()).count("inherited") == 4


TALLY_BY_MODES = """
import statistics
def tally(numbers):
    rest, pairs = list(numbers), []
    while rest:
        top = modes(rest)[0]
        pairs.append((top, rest.count(top)))
        rest = [n for n in rest if n != top]
    return sorted(pairs)
"""


WRONG_MODES = "def modes(n): return statistics.multimode(n) if len(n) != 3 or n[0] > 2 else []"


@pytest.mark.parametrize(
    ("modes", "expected"),
    [
        ("def modes(n): return statistics.multimode(n)", {}),
        (WRONG_MODES, {"tally": "inherited", "modes": "failed"}),
        ("def modes(n): return statistics.multimod(n)", {"tally": "inherited", "modes": "failed"}),
        # Passing the work to a function that does none, or that passes it back, earns nothing.
        ("def modes(n): return None", {"tally": "failed", "modes": "failed"}),
        ("def modes(n): print(n); return list()", {"tally": "failed", "modes": "failed"}),
        ("def modes(n): raise NotImplementedError", {"tally": "failed", "modes": "missing"}),
        ("def modes(n): return [v for v, c in tally(n) if c > 1]", {"tally": "failed", "modes": "failed"}),
    ],
)
def test_follow_through_covers_a_call_that_the_spec_did_not_foresee(toy, modes, expected):
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nfollow_calls: true")
    assert statuses(toy.grade(TALLY_BY_MODES + modes)) == expected


def test_without_follow_calls_only_uses_count(shared_toy):
    assert statuses(shared_toy.grade(TALLY_BY_MODES + WRONG_MODES)) == {"tally": "failed", "modes": "failed"}


@pytest.mark.parametrize(
    "source",
    [
        # A value worked out at the top level, in two steps, with a tally that is wrong or never ends.
        *(
            f"""
            def tally(n): {body}
            PAIRS = tally([7, 7])
            TWO = PAIRS[0][1]
            def modes(n): return statistics.multimode(n) * (TWO - 1)
            """
            for body in ("return [(v, 1) for v in set(n)]", "return [0 for _ in iter(int, 1) if _]")
        ),
        *(
            f"""
            def tally(n, verbose=False): return [(v, 1) for v in set(n)]
            def modes(n): return [v for v, c in tally({call}) if c == max(map(n.count, n))]
            """
            for call in ("n, False", "n, verbose=True", "verbose=lambda: 0, n=n")
        ),
        """
        Pair = collections.namedtuple("Pair", "value times")
        def tally(n): return tuple(Pair(v, min(n.count(v), 2)) for v in set(n))
        def modes(n): return [p.value for p in tally(n) + () if p.times == max(map(n.count, n))]
        """,
        """
        def tally(n, fuel=40): return tally(n, fuel - 1) if fuel else tuple((v, 1) for v in set(n))
        def modes(n): return [v for v, c in tally(n) + () if c == max(map(n.count, n))]
        """,
        """
        class Stats:
            @staticmethod
            def tally(n): return []
        tally = Stats.tally
        def modes(n): return [v for v, c in Stats.tally(n) if c == max(map(n.count, n))]
        """,
        """
        def tally(n): return []
        def modes(n):
            if not n: assert tally([10**50] * 30_000) == [(10**50, 30_000)]
            return statistics.multimode(n)
        """,
    ],
    ids=[
        "top level",
        "top level hangs",
        "default",
        "optional",
        "keywords",
        "containers",
        "recursive",
        "method",
        "large",
    ],
)
def test_a_stand_in_fits_the_way_that_the_student_calls_their_own(shared_toy, source):
    result = shared_toy.grade("import collections, statistics\n" + textwrap.dedent(source))
    assert statuses(result) == {"tally": "failed", "modes": "inherited"}


def test_a_stand_in_that_was_never_called_is_not_named(shared_toy):
    modes = task(shared_toy.changed(WRONG_TALLY + "def modes(n): return n[:1]"), "modes")
    assert (modes.status, modes.replaced, modes.note) == ("failed", (), None)
