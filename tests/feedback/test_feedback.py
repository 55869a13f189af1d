import pytest

from grader.cases.pack import Fingerprint
from grader.feedback.hints import best_match
from tests.support import failure, sat_with, task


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


def test_two_mistakes_that_match_equally_give_no_hint():
    failed = {0: "1/a", 1: "1/b"}
    assert best_match(failed, [Fingerprint("one", failed)], 9) == "one"
    assert best_match(failed, [Fingerprint("one", failed), Fingerprint("other", failed)], 9) is None


def test_raising_the_same_exception_nearly_everywhere_is_not_enough_for_a_hint():
    mistake = [Fingerprint("hint", dict.fromkeys(range(90), "KeyError"))]
    assert best_match(dict.fromkeys(range(90), "KeyError"), mistake, 100) == "hint"
    assert best_match(dict.fromkeys(range(99), "KeyError"), mistake, 100) is None


@pytest.mark.parametrize(("failing", "hint"), [(40, "hint"), (95, None)])
def test_another_exception_on_the_same_inputs_gets_the_hint_if_those_are_special(failing, hint):
    mistake = [Fingerprint("hint", dict.fromkeys(range(failing), "KeyError"))]
    assert best_match(dict.fromkeys(range(failing), "TypeError"), mistake, 100) == hint


@pytest.mark.parametrize(("kinds", "hint"), [(40, "hint"), (2, None)])
def test_many_different_wrong_answers_in_common_make_up_for_less_overlap(kinds, hint):
    wrong = {index: f"7/{index % kinds}" for index in range(40)}
    assert best_match(dict(list(wrong.items())[:30]), [Fingerprint("hint", wrong)], 100) == hint
