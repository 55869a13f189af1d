import pytest

from grader.cases.fingerprints import Behaviour, behaviour
from grader.cases.model import Fingerprint, Way
from grader.course import Course
from grader.feedback.hints import best_match
from grader.feedback.reduce import simpler
from grader.judging.contract import Forbidden
from grader.judging.judge import Failure, Judge, unreached
from grader.judging.plainness import plainness
from grader.reports.terminal import describe_task
from grader.sandbox.inside.wire import Wire
from tests.support import ROOT, SAT, failure, sat_with, task


def test_a_failure_among_drawn_cases_is_shrunk(shared_toy):
    result = shared_toy.changed(
        "good = modes\ndef modes(n): return good(n) if min(n, default=0) >= 0 else []"
    )
    assert [check.call for check in task(result, "modes").checks] == [None, None, "modes([-1])"]


def test_shrinking_keeps_to_the_precondition(sat):
    result = sat.mark(sat_with("good = lookUp\ndef lookUp(k, p): return good(k, p) or None"), only=["lookUp"])
    key, pairs = eval(failure(result, "lookUp").call, {"lookUp": lambda *args: args})
    assert len(pairs) == 1 and pairs[0][0] == key


def test_state_kept_between_calls_is_shown_with_the_call_before(shared_toy):
    result = shared_toy.changed("""
        def tally(numbers, seen={}):
            for n in numbers:
                seen[n] = seen.get(n, 0) + 1
            return list(seen.items())
        """)
    check = failure(result, "tally")
    assert check.call.count("tally(") == 2
    assert "keeps state between calls" in check.reason
    assert task(result, "modes").status == "inherited"


def test_a_wrong_formula_comes_with_a_call_to_paste_and_the_assignment_that_tells_them_apart(sat):
    result = sat.mark(sat_with("def toNNF(f): return f.arg if isinstance(f, Not) else f"), only=["toNNF"])
    check = failure(result, "toNNF")
    assert (check.call, check.got) == ("toNNF(Not(Var('a')))", "Var('a')")
    assert "With a = False, the formula !a is True, but the answer a is False." in check.reason


def test_a_known_mistake_gets_its_hint_in_other_words(shared_toy):
    result = shared_toy.changed("good = modes\ndef modes(n): return [m for m in good(n) if m == good(n)[0]]")
    assert failure(result, "modes").hint == "When several numbers tie, only one is returned."


@pytest.mark.parametrize(
    "answer", ["[]", "None", "good(n) * 2", "good(n)[1:]", "good(n)[:1] if len(n) > 4 else []"]
)
def test_another_mistake_gets_no_hint(shared_toy, answer):
    assert failure(shared_toy.changed(f"good = modes\ndef modes(n): return {answer}"), "modes").hint is None


def hint(failed, *fingerprints, probes=100, unreached=()):
    match = best_match(
        Behaviour(failed, set(unreached)), [Fingerprint(*each) for each in fingerprints], probes
    )
    return match and match.hint


def wrong(probes, rule="7"):
    return {probe: Way(rule, True, str(probe)) for probe in probes}


def test_two_mistakes_that_match_equally_give_no_hint():
    failed = wrong([0, 1])
    assert hint(failed, ("one", failed)) == "one"
    assert hint(failed, ("one", failed), ("other", failed)) is None


def test_cases_that_a_stopped_check_never_reached_do_not_hide_a_hint(sat):
    cases = sat.cases.tasks["dp"]
    lost = {name: {} for name in cases.checks}
    for index, (name, at) in enumerate(cases.probes[20:30]):
        case = cases.checks[name].cases[at]
        lost[name][at] = (
            unreached(case) if index > 3 else Failure(case, "", "RecursionError", symptom="recursion")
        )
    own = behaviour(sat.judges["dp"], cases, lost)
    known = dict.fromkeys(range(20, 30), Way("RecursionError", False, ""))
    assert hint(own.failed, ("deep", known), unreached=own.unreached) == "deep"


def test_a_second_mistake_does_not_hide_the_first():
    known = wrong(range(10, 100, 5))
    failed = known | wrong(range(13, 100, 2), "8") | wrong(range(15, 60, 10))
    match = best_match(Behaviour(failed, set()), [Fingerprint("h", known)], 100)
    assert (match.hint, match.probe, match.alone) == ("h", 10, True)


def test_a_hinted_failure_is_not_shrunk_where_another_mistake_breaks_the_same_rule():
    known = wrong(range(10, 100, 5))
    match = best_match(Behaviour(known | wrong([13, 17]), set()), [Fingerprint("h", known)], 100)
    assert (match.hint, match.probe, match.alone) == ("h", 10, False)


@pytest.mark.parametrize(
    "failed",
    [
        pytest.param(wrong(range(40, 60, 2)), id="only some of its failures"),
        pytest.param(wrong(range(100)), id="its passes too"),
        pytest.param(wrong(range(20, 60)), id="plainer failures that it does not explain"),
        pytest.param(
            {40: Way("7", True, "40")} | dict.fromkeys(range(41, 60), Way("7", True, "other")),
            id="other answers",
        ),
        pytest.param(wrong(range(40, 48)) | wrong(range(48, 60), "8"), id="other rules"),
    ],
)
def test_a_likeness_in_part_gives_no_hint(failed):
    assert hint(wrong(range(40, 60)), ("hint", wrong(range(40, 60)))) == "hint"
    assert hint(failed, ("hint", wrong(range(40, 60)))) is None


@pytest.mark.parametrize(("failing", "expected"), [(40, "hint"), (95, None)])
def test_another_exception_on_the_same_inputs_gets_the_hint_if_those_are_special(failing, expected):
    mistake = ("hint", dict.fromkeys(range(failing), Way("KeyError", False, "a")))
    assert hint(dict.fromkeys(range(failing), Way("KeyError", False, "b")), mistake) == expected


def test_a_simplified_input_is_not_passed_off_as_a_checks_own(shared_toy):
    modes = task(shared_toy.changed("def modes(n): return []"), "modes")
    assert [check.shrunk for check in modes.checks] == [True, False, True]
    assert "Check:  Every short list\nAlso:   Other inputs fail" in describe_task(modes)


@pytest.mark.parametrize(
    ("plain", "odd"),
    [
        ([[1], [1, 2]], [[1], [1, 1]]),
        ([[1], [1, 2]], [[1], [1, -1]]),
        ([[1], [1, 2]], [[1, 2], [1]]),
        ({"a": 1}, {"": 1}),
    ],
)
def test_the_plainer_input_comes_first_and_can_be_reached(plain, odd):
    def rank(value):
        return plainness([value], Wire([], 9).encode([value]))

    assert rank(plain) < rank(odd)
    assert (plain,) in simpler((odd,))


def test_satisfied_clauses_that_stay_are_shown_on_a_plain_input(sat):
    result = sat.mark(
        {"sat.py": SAT.replace("if true not in clause", "if clause != [true]")}, only=["propUnits"]
    )
    check = failure(result, "propUnits")
    assert check.call == "propUnits([[1], [1, 2]])"
    assert "the other clauses that it satisfies stay" in check.hint


def test_the_empty_cnf_is_explained_in_plain_words(sat):
    check = failure(sat.mark(sat_with("good = dp\ndef dp(cnf): return cnf and good(cnf)"), only=["dp"]), "dp")
    assert check.call == "dp([])" and "The answer should be [[]]" in check.reason


def test_a_contract_can_lay_its_input_out_as_text(toy):
    toy.edit("checks.py", "@contract(", "@contract(as_text=lambda numbers: f'one\\ntwo \\x1b{numbers}', ")
    tally = task(toy.changed("def tally(numbers): return []"), "tally")
    assert "Input:  one\n        two \\x1b[0]\n" in describe_task(tally)


def test_trees_allows_only_what_its_sheet_does():
    trees = Course(ROOT).exercise("trees")
    loop, compiling = (Judge(trees, name).contract for name in ("findLoop", "compileProgram"))
    loop.admit(([("a", "")], 1, 1))
    program = compiling.admit(({"f": ((), ("nat", 1))}, "f", [], 2))
    assert compiling.terms.as_text(*program) == "f() =\n  1"
    with pytest.raises(Forbidden):
        loop.admit(([], 1, 1))
    with pytest.raises(Forbidden):
        compiling.admit(({"": ((), ("nat", 1))}, "", [], 2))
