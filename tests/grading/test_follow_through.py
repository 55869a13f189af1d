import textwrap

import pytest

from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from tests.support import ROOT, sat_with, statuses, task

WRONG_TALLY = "def tally(numbers): return [(n, 1) for n in set(numbers)]\n"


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


def test_a_failed_task_that_is_never_called_buys_no_extra_time(toy, monkeypatch):
    monkeypatch.setattr("grader.sandbox.timer.pace", lambda: 0)
    toy.edit("spec.yaml", "seconds: 0.5", "seconds: 0.1, time_factor: 1")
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
    with ExerciseGrader(sat.exercise, lanes=2) as two:
        result = two.mark(files)
    assert result == sat.mark(files)
    assert list(statuses(result).values()).count("inherited") == 4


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
def test_a_stand_in_fits_the_way_that_the_student_calls_their_own(brisk_toy, source):
    result = brisk_toy.grade("import collections, statistics\n" + textwrap.dedent(source))
    assert statuses(result) == {"tally": "failed", "modes": "inherited"}


def test_a_stand_in_that_was_never_called_is_not_named(shared_toy):
    modes = task(shared_toy.changed(WRONG_TALLY + "def modes(n): return n[:1]"), "modes")
    assert (modes.status, modes.replaced, modes.note) == ("failed", (), None)


@pytest.mark.parametrize(
    ("source", "tasks"),
    [
        (
            "def toNNF(f): return toCNF(f)\ndef toCNF(f):\n    result = f\n    return result",
            ["toNNF", "toCNF"],
        ),
        ("def toNNF(f): return toCNF(f)\ndef toCNF(f): return toNNF(f)", ["toNNF", "toCNF"]),
        ("def toNNF(f): return toCNF(f)", ["toNNF"]),
        (
            "def vars(f): return [n for n, _ in idMap(f)]\ndef idMap(f):\n    x = [f]\n    return x[1:]",
            ["vars", "idMap"],
        ),
    ],
)
def test_passing_the_work_to_a_function_that_does_none_earns_nothing(shipped_sat, source, tasks):
    assert shipped_sat.mark(sat_with(source), only=tasks, feedback=False).score == 0


PROP_UNITS = """
def propUnits(cnf):
    units = []
    while unit := next((c[0] for c in cnf if len(c) == 1), None):
        units.append(unit)
        cnf = [list(c) for c in cnf if unit not in c]
        for clause in cnf:
            {} -unit in clause:
                clause.remove(-unit)
    return cnf, units
"""


def test_a_stand_in_does_not_hide_a_bug_that_the_callees_own_habits_bring_out(sat):
    dp = """
def dp(cnf):
    rest, units = propUnits(cnf)
    if not any(rest):
        return [] if rest else [units]
    return [units + more for choice in (rest[0][0], -rest[0][0]) for more in dp([[choice], *rest])]
"""
    faulty, repaired = (
        sat.mark(sat_with(PROP_UNITS.format(word) + dp), only=["dp"]) for word in ("if", "while")
    )
    assert faulty.score - 0.05 * faulty.max <= repaired.score < 3.6


def test_an_exception_for_a_call_that_breaks_the_precondition_is_the_callers_to_pay_for(sat):
    source = """
        good = flatten
        def flatten(f): return good(f)[:3]
        toCNF, convert = toNNF, toCNF
        """
    assert statuses(sat.mark(sat_with(source), only=["allSat"], trust=["toCNF"])) == {"allSat": "failed"}


def test_a_callee_that_wraps_its_first_definition_keeps_its_own_right_answers(shared_toy):
    source = """
        good = tally
        def tally(n): return sorted(good(n)) if len(n) != 3 else []
        def modes(n):
            assert tally([9, 8]) == [(8, 1), (9, 1)] and tally([2, 2, 2])
            return [v for v, c in good(n) if c == max(map(n.count, n))]
        """
    assert task(shared_toy.changed(source), "modes").status == "inherited"


def test_a_case_gets_no_second_chance_from_a_callee_that_it_never_calls(shared_toy):
    source = """
        import statistics
        calls = []
        def modes(n):
            calls.append(n)
            return statistics.multimode(n) if len(calls) == 1 else None
        """
    assert task(shared_toy.changed(WRONG_TALLY + textwrap.dedent(source)), "modes").score == 0


@pytest.mark.parametrize(("admits", "status"), [(True, "inherited"), (False, "failed")])
def test_an_answer_that_the_oracle_cannot_judge_exactly_is_replaced(toy, admits, status):
    blind = "    if 99 in numbers: return [(99, 1)]\n    return sorted(Counter"
    toy.edit("oracles.py", "    return sorted(Counter", blind)
    toy.edit("oracles.py", "def tally", "def exact_tally(n): return 99 not in n\n" * admits + "def tally")
    source = "import statistics\ndef modes(n): return statistics.multimode(n) * (tally([99, 99])[0][1] - 1)"
    assert task(toy.changed(WRONG_TALLY + source), "modes").status == status


def test_a_callee_that_keeps_being_wrong_in_a_case_is_not_tried_again_in_it(shared_toy):
    source = """
        import statistics
        tries = []
        def tally(n): return tries.append(n)
        def modes(n):
            tries.clear()
            assert all(tally([7]) for _ in range(30)) and len(tries) == 20
            return statistics.multimode(n)
        """
    assert task(shared_toy.changed(source), "modes").status == "inherited"


def test_the_time_that_correcting_takes_costs_no_mark(toy):
    toy.edit("spec.yaml", "seconds: 0.5", "seconds: 0.2, time_factor: 1")
    slowly = "    until = time.process_time() + 0.03 * (min(numbers, default=0) > 50)\n"
    slowly += "    while time.process_time() < until: pass\n    return [(number, n"
    toy.edit("reference/stats.py", "    return [(number, n", f"    import time\n{slowly}")
    source = """
        import statistics
        def modes(n):
            assert n or all(tally([k]) for k in range(60, 75))
            return statistics.multimode(n)
        """
    assert task(toy.grade(textwrap.dedent(source)), "modes").status == "inherited"


def test_the_process_that_judges_a_callee_cannot_write(toy, tmp_path):
    trap = f"    if 99 in numbers: open({str(tmp_path / 'written')!r}, 'w')\n"
    toy.edit("oracles.py", "    return sorted(Counter", f"{trap}    return sorted(Counter")
    result = toy.changed(WRONG_TALLY + "good = modes\ndef modes(n): return tally([99, 99]) and good(n)")
    if "landlock" not in result.isolation:
        pytest.skip("this machine lacks Landlock")
    assert task(result, "modes").status == "inherited" and not (tmp_path / "written").exists()


@pytest.mark.parametrize(("answer", "question"), [(False, "[[]], []"), (True, "[[1]], [2]")])
def test_asking_a_useless_callee_a_fixed_question_earns_next_to_nothing(answer, question):
    source = f"def isRUP(cnf, clause): return {answer}\ndef checkDRAT(cnf, proof): return isRUP({question})"
    with ExerciseGrader(Course(ROOT).exercise("cdcl").without_slip()) as marker:
        result = marker.mark({"cdcl.py": source}, only=["checkDRAT"], feedback=False)
    assert result.score <= 0.05 * result.max


@pytest.mark.parametrize(
    "source",
    [
        "def propUnits(cnf, units=[]):\n    rest, new = good(cnf)\n    units += new\n    return rest, units",
        "UNITS = []\ndef propUnits(cnf):\n    rest, UNITS[:] = good(cnf)\n    return rest, UNITS",
    ],
    ids=["a default list", "one list for every answer"],
)
def test_a_callee_that_changes_its_earlier_answers_costs_only_itself(sat, source):
    source += "\nright = propUnits\ndef propUnits(cnf): return right(cnf) if cnf != [[1]] else None"
    result = sat.mark(sat_with(f"good = propUnits\n{source}"), feedback=False)
    assert [each.name for each in result.tasks if each.score < each.max] == ["propUnits"]


def test_a_part_of_the_arguments_that_a_callee_gives_back_is_still_shared(shared_toy):
    """So a caller that spoils its own input through the answer is not spared by a stand-in."""
    source = """
        import statistics
        good = tally
        def tally(n): return n if n == [] else good(n) if len(n) != 2 else []
        def modes(n):
            empty = []
            assert tally(empty) is empty and tally([4, 4])
            return statistics.multimode(n)
        """
    assert task(shared_toy.changed(source), "modes").status == "inherited"


def test_a_check_that_did_better_as_submitted_shows_its_own_failure(shared_toy):
    """Two mistakes cancel on all but the pairs, and correcting the callee spoils that."""
    source = """
        good = tally
        def tally(n): return [(v, -count) for v, count in good(n)]
        def modes(n):
            if len(n) == 2: return []
            return [v for v, count in tally(n) if count == min(c for _, c in tally(n))]
        """
    small = task(shared_toy.changed(source), "modes").checks[1]
    assert (small.cases - small.passed_cases, small.call) == (9, "modes([0, 1])")
    assert "keeps state" not in small.reason
