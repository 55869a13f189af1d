"""The rules of docs/grading.md, each by the mark that a student sees. The other files have the corners.

In the toy, `tally` is worth 4, and `modes`, which uses it, 6. Each has three checks, weighted 1, 4 and 5.
"""

import re
import textwrap
from fractions import Fraction

import pytest
from msgspec.structs import replace

from grader.grading.exercise import ExerciseGrader
from tests.support import ROOT, SPIN, statuses, task

WRONG_TALLY = "def tally(numbers): return [(n, 1) for n in set(numbers)]\n"
CRASH = "__import__('os')._exit(0)"


def modes_after(toy, first):
    """Grade a right `modes` that does something else first."""
    return task(
        toy.changed(f"{SPIN}def modes(n):\n{textwrap.indent(first, '    ')}\n    return good(n)"), "modes"
    )


def lost(result):
    return [check.cases - check.passed_cases for check in result.checks]


def with_check(toy, keys, numbers):
    """`modes` gets a last check, with a case `[n]` for each of the numbers."""
    examples = [f"[{number}]" for number in numbers]
    toy.spec.write_text(f"{toy.spec.read_text()}      last: {{examples: {examples}, {keys}}}\n")
    return toy


def test_each_rule_in_the_manual_has_a_test_here():
    rules = re.findall(r"^(\d+)\. ", (ROOT / "docs/grading.md").read_text(), re.MULTILINE)
    tested = re.findall(r"test_rule_(\d+)_", " ".join(globals()))
    assert set(rules) == set(tested) and len(rules) == 12


def test_rule_1_checks_share_the_marks_by_weight(brisk_toy):
    modes = modes_after(brisk_toy, "if len(n) > 5: return []")
    assert [check.score for check in modes.checks] == [0.6, 2.4, 0] and modes.score == 3


def test_rule_2_a_check_that_loses_cases_is_paid_for_what_it_does_beyond_a_lazy_answer(shared_toy):
    small = modes_after(shared_toy, "if len(n) == 3 and len(set(n)) == 1: return []").checks[1]
    # Of the 39 short lists, three are one number three times. Fifteen are their own modes.
    assert (small.cases, small.passed_cases) == (39, 36)
    assert small.score == pytest.approx(2.4 * 0.9 * (36 - 15) / (39 - 15))


@pytest.mark.parametrize("answer", ["n", "[0]", "[]", "None"])
def test_rule_2_a_lazy_answer_earns_nothing(shared_toy, answer):
    assert modes_after(shared_toy, f"return {answer}").score == 0


@pytest.mark.parametrize(("first", "share"), [("spin(9)", 0.75), ("return [0]", 0)], ids=["late", "wrong"])
def test_rule_3_a_benchmark_pays_for_each_case_in_time_unless_an_answer_is_wrong(toy, first, share):
    with_check(toy, "benchmark: true, seconds: 0.2", [5, 6, 7, 8])
    race = modes_after(toy, f"if n == [5]: {first}\nif n == [6]: spin(0.05)").checks[-1]
    assert race.score == pytest.approx(share * race.max)


@pytest.mark.parametrize(("key", "scores"), [("", [0.0, 6]), ("slip: 0.75\n", [3, 6])], ids=["off", "on"])
def test_rule_4_a_task_that_one_edit_puts_right_keeps_its_share(toy, key, scores):
    toy.edit("spec.yaml", "cap: 10\n", f"cap: 10\n{key}")
    result = toy.grade(toy.solution.replace("set(numbers)", "set(nubmers)"))
    assert [each.score for each in result.tasks] == scores


def test_rule_5_the_total_is_exact_and_never_rounded_up_to_full_marks(toy):
    toy.edit("spec.yaml", "weight: 1\n", "weight: 0.001\n", count=2)
    result = toy.changed("good = modes\ndef modes(n): return good(n) or [0]")
    assert (result.marks, result.shown) == (4 + Fraction(6 * 9000, 9001), "9.99")


def test_rule_5_the_total_is_capped(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 6")
    toy.edit("spec.yaml", "marks: 4", "marks: 4\n    bonus: true")
    result = toy.grade(toy.solution)
    assert (result.score, result.max) == (6, 6)
    assert toy.changed("del modes").score == 4


def test_rule_6_there_is_no_mark_if_a_contract_fails(toy):
    toy.edit(
        "checks.py", "    require(sorted(answer)", "    assert answer != [77]\n    require(sorted(answer)"
    )
    result = toy.changed("def modes(numbers): return [77]")
    assert (statuses(result), result.status, result.score) == ({"modes": "ungraded"}, "ungraded", None)
    assert "checks.py, line" in task(result, "modes").note


def test_rule_6_nor_for_a_task_that_may_fail_only_through_an_ungraded_one(toy):
    toy.edit("oracles.py", "    return sorted(Counter", "    return 1 / 0 and sorted(Counter")
    assert statuses(toy.changed(WRONG_TALLY)) == {"tally": "ungraded", "modes": "ungraded"}


@pytest.mark.parametrize(
    "state",
    [
        "seen = []\ndef warm(): return seen.append(0) or len(seen) > 1",
        "import os\ndef warm(): return os.path.exists('x') or open('x', 'w').close()",
        "import sys\ndef warm(): return sys.path.append('x') or sys.path.count('x') > 1",
    ],
    ids=["memory", "file", "another module"],
)
def test_rule_7_each_check_starts_afresh(shared_toy, state):
    source = f"import statistics\n{state}\ngood = tally\ndef tally(n): return (warm(), good(n))[1]\n"
    source += "def modes(n): return warm() and statistics.multimode(n)"
    assert lost(task(shared_toy.changed(source), "modes")) == [1, 1, 1]


@pytest.mark.parametrize(
    ("statement", "cause"), [("1 / 0", "raised ZeroDivisionError"), ("while True: pass", "did not finish")]
)
def test_rule_7_a_top_level_statement_that_fails_or_hangs_is_left_out(shared_toy, statement, cause):
    result = shared_toy.grade(f"{statement}\n{shared_toy.solution}")
    assert result.score == 10 and f"line 1, outside any function, was skipped. It {cause}" in result.notes[0]


@pytest.mark.parametrize(
    ("excess", "words"),
    [("spin(0.8)", "time limit"), ("bytes(200 << 20)", "128 MB"), ("return [0] * 600_000", "1024 kB")],
    ids=["time", "memory", "answer size"],
)
def test_rule_8_a_call_that_passes_a_limit_loses_its_case(shared_toy, monkeypatch, excess, words):
    monkeypatch.setattr("grader.sandbox.timer.pace", lambda: 0)
    modes = modes_after(shared_toy, f"if n == [1, 2, 2, 3, 3]: {excess}")
    assert lost(modes) == [1, 0, 0] and words in modes.checks[0].reason


def test_rule_8_a_checks_calls_share_a_limit_of_time(shared_toy):
    small = modes_after(shared_toy, "if len(n) == 3 and min(n) >= 0 and max(n) < 3: spin(0.3)").checks[1]
    assert 12 < small.passed_cases < small.cases and "all of this check's cases" in small.reason


def test_rule_8_a_checks_wrong_answers_share_a_limit_of_size(shared_toy):
    small = modes_after(shared_toy, "return ['x' * 1_000_000]").checks[1]
    assert f"stopped with {small.cases - 9} cases to go" in small.reason


def test_rule_8_memory_that_earlier_calls_left_behind_does_not_count(shared_toy):
    assert modes_after(shared_toy, "globals().setdefault('kept', []).append(bytes(4 << 20))").score == 6


def test_rule_8_the_limits_follow_the_references_time(toy):
    toy.edit("spec.yaml", "seconds: 0.5", "seconds: 0.1")
    plain = toy.solution
    slowly = "    until = time.process_time() + 0.03 * (not numbers)\n"
    slowly += "    while time.process_time() < until: pass\n"
    toy.edit("reference/stats.py", "    counts = ", f"    import time\n{slowly}    counts = ")
    assert toy.grade(f"{plain}{SPIN}def modes(n): return spin(0.4 * (not n)) or good(n)").score == 10


@pytest.mark.parametrize(("slower", "failures"), [(0.01, 1), (100, 0)])
def test_rule_8_the_limits_stretch_on_a_slower_machine(shared_toy, slower, failures):
    source = f"{shared_toy.solution}{SPIN}def modes(n):\n"
    source += "    if n == [1, 2, 2, 3, 3]: spin(0.8)\n    return good(n)"
    with ExerciseGrader(shared_toy.exercise()) as marker:
        marker.cases = replace(marker.cases, pace=marker.cases.pace / slower)
        assert lost(task(marker.mark({"stats.py": source}, feedback=False), "modes"))[0] == failures


def test_rule_9_after_an_overrun_only_quick_calls_pass_in_that_check(toy):
    with_check(toy, "weight: 1", [5, 6, 7, 8])
    modes = modes_after(toy, "if n == [5]: spin(99)\nif n in ([6], [2, 2]): spin(0.3)")
    assert lost(modes) == [0, 0, 0, 2]


@pytest.mark.parametrize(("keys", "most"), [("weight: 1", 50), ("large: true", 2), ("partial: 0", 1)])
def test_rule_9_a_check_stops_at_so_many_overruns_and_loses_the_rest(toy, keys, most):
    with_check(toy, keys, range(100, 220))
    # Every other case crashes, from the first.
    last = modes_after(toy, f"if n and n[0] >= 100 and n[0] % 2 == 0: {CRASH}").checks[-1]
    assert last.passed_cases == most - 1
    assert f"stopped with {120 - (2 * most - 1)} cases to go" in last.reason


def test_rule_10_a_task_that_fails_only_through_its_callee_keeps_its_marks(shared_toy):
    result = shared_toy.changed(WRONG_TALLY)
    assert statuses(result) == {"tally": "failed", "modes": "inherited"}
    assert (task(result, "modes").score, task(result, "modes").replaced) == (6, ("tally",))


@pytest.mark.parametrize(("share", "earned"), [(0.5, [0.6, 1.2, 1.5]), (0, [0.6, 0, 0])])
def test_rule_10_each_check_earns_the_specs_share_of_the_second_run_if_that_is_more(toy, share, earned):
    toy.edit("spec.yaml", "partial: 0.9\n", f"follow_through: {share}\n")
    result = toy.changed("good = tally\ndef tally(n): return good(n) if len(n) in (0, 5) else []")
    assert [check.score for check in task(result, "modes").checks] == earned


@pytest.mark.parametrize("submitted", [1, 2])
def test_rule_10_the_passes_of_two_runs_never_add_up(toy, submitted):
    """Of three cases, the caller passes some while its callee is wrong, and the others once it is right."""
    with_check(toy, "weight: 1", ["5, 5", "6, 6", "7, 7"])
    source = f"""
        def tally(n): return []
        def modes(n):
            passing = [5, 6, 7][{submitted}:] if tally([1]) else [5, 6, 7][:{submitted}]
            return [x for x in set(n) if x in passing]
        """
    last = task(toy.changed(source), "modes").checks[-1]
    assert last.passed_cases == 2 and last.score == pytest.approx(0.9 * (2 - 1) / (3 - 1) * last.max)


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
NEARLY = "def modes(n): return statistics.multimode(n) if len(n) != 3 or n[0] > 2 else []"


def test_rule_11_a_callee_in_uses_is_corrected_even_if_it_is_missing(shared_toy):
    assert statuses(shared_toy.changed("del tally")) == {"tally": "missing", "modes": "inherited"}


def test_rule_11_any_other_is_corrected_only_with_follow_calls(toy):
    assert statuses(toy.grade(TALLY_BY_MODES + NEARLY)) == {"tally": "inherited", "modes": "failed"}
    toy.edit("spec.yaml", "follow_calls: true\n", "")
    assert statuses(toy.grade(TALLY_BY_MODES + NEARLY)) == {"tally": "failed", "modes": "failed"}


@pytest.mark.parametrize(
    "body", ["return statistics.multimod(n)", "return n[:1] * (len(n) < 3)", "raise NotImplementedError"]
)
def test_rule_11_and_only_if_it_earned_half_its_marks(shared_toy, body):
    result = shared_toy.grade(f"{TALLY_BY_MODES}def modes(n): {body}")
    assert task(result, "modes").score < 3 and task(result, "tally").status == "failed"


@pytest.mark.parametrize(
    ("uses", "tally", "paying"),
    [
        (True, "tally", ["tally"]),
        (False, "tally", ["tally", "modes"]),
        (True, "globals()['tally']", ["modes"]),
    ],
    ids=["with uses", "without", "by a call that the source hides"],
)
def test_rule_11_and_does_not_itself_call_the_task(toy, uses, tally, paying):
    """Each is right on short lists, and hands the long ones to the other."""
    if not uses:
        toy.edit("spec.yaml", "    uses: [tally]\n", "")
    source = f"""
import statistics
def tally(n):
    if len(n) < 9: return [(v, n.count(v)) for v in set(n)]
    return [(top, n.count(top)) for top in modes(n)] + tally([v for v in n if v not in modes(n)])
def modes(n):
    if len(n) < 9: return statistics.multimode(n)
    return [v for v, count in {tally}(n) if count == max(map(n.count, n))]
"""
    result = toy.grade(source)
    assert [each.name for each in result.tasks if each.score < each.max] == paying
    assert all(each.score > each.max / 2 for each in result.tasks)


def test_rule_12_a_callees_own_answer_stands_where_it_is_right(shared_toy):
    """The caller relies on an order that the sheet leaves free, and that the reference does not keep."""
    source = """
        import statistics
        good = tally
        def tally(n): return sorted(good(n), reverse=True) if len(n) != 2 else []
        def modes(n):
            assert tally([1, 3, 2]) == [(3, 1), (2, 1), (1, 1)] and tally([4, 4]) == [(4, 2)]
            return statistics.multimode(n)
        """
    assert task(shared_toy.changed(source), "modes").status == "inherited"


def test_rule_12_the_reference_answers_where_that_cannot_be_shown_in_time(toy):
    toy.edit(
        "oracles.py", "    return sorted(Counter", "    while 99 in numbers: pass\n    return sorted(Counter"
    )
    source = "import statistics\ndef modes(n): return statistics.multimode(n) * (tally([99, 99])[0][1] - 1)"
    assert task(toy.changed(WRONG_TALLY + source), "modes").status == "inherited"


@pytest.mark.parametrize("mishap", ["spin(99)", "time.sleep(99)", CRASH, "tally(n)"])
def test_rule_12_and_for_a_callee_that_does_not_come_back(brisk_toy, mishap):
    source = f"{SPIN}right = tally\ndef tally(n):\n    if n == [1, 1]: {mishap}\n    return right(n)"
    assert statuses(brisk_toy.changed(source)) == {"tally": "failed", "modes": "inherited"}
