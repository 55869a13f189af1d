"""Each trial of the marks is content with the toy, and complains of a spec that deserves it."""

import re

import pytest

from grader.authoring.audit import fairness, useless
from grader.grading.exercise import ExerciseGrader
from grader.spec.answers import known_answers


def complaints(toy, trial, items):
    assert items
    with ExerciseGrader(toy.exercise()) as marker:
        return [each for item in items for each in trial(marker, item)]


def append(toy, file, text):
    path = toy.spec.parent / file
    path.write_text(path.read_text() + text)


def pairs(toy):
    return fairness.pairs(toy.exercise(), known_answers(toy.exercise()))


def test_a_contract_that_keeps_state_makes_the_order_matter(toy):
    items = fairness.wrong_answers(toy.exercise(), known_answers(toy.exercise()))[:2]
    assert items[0] == ("tally", None) and not complaints(toy, fairness.order, items)
    append(
        toy,
        "checks.py",
        "\nseen = []\n@contract()\ndef tally(numbers: list[int], answer: list[tuple[int, int]]):\n"
        "    seen.append(len(answer) != len(set(numbers)))\n"
        "    require(not seen[-1] or sum(seen) % 7 > 3, 'Repeats.')\n",
    )
    assert any("of tally earns" in each for each in complaints(toy, fairness.order, items[1:]))


def test_a_callee_that_the_identity_nearly_passes_pays_for_handing_over(toy):
    assert not complaints(toy, useless.handing_over, useless.handovers(toy.exercise()))
    assert {callee for callee, _, _ in useless.handovers(toy.exercise())} == {"modes"}
    toy.spec.write_text(
        "format: 1\ncap: 2\nseed: 1\nfollow_calls: true\ntasks:\n"
        "  modes: {marks: 1, checks: {easy: {examples: '[1]', weight: 9}, hard: {examples: '[1, 1, 2]'}}}\n"
        "  again: {marks: 1, checks: {hard: {examples: '[3, 3, 2]'}}}\n"
    )
    toy.edit("reference/stats.py", "def modes", "def again(numbers):\n    return modes(numbers)\ndef modes")
    append(
        toy,
        "checks.py",
        "\n@contract()\ndef again(numbers: list[int], answer: list[int]):\n"
        "    require(answer == [3], 'No.')\n",
    )
    found = complaints(toy, useless.handing_over, useless.handovers(toy.exercise()))
    assert any("to modes, which is only the identity, earns 1 in again" in each for each in found)


def test_two_mistakes_that_cancel_are_pointed_out(toy):
    assert not complaints(toy, fairness.mending, pairs(toy))
    append(
        toy,
        "mistakes.py",
        """
@mistake("tally", "Negated.")
def negates(numbers):
    return [(number, -count) for number, count in solution.tally(numbers)]
@mistake("modes", "The rarest.")
def rarest(numbers):
    counts = solution.tally(numbers)
    return [number for number, count in counts if count == min(c for _, c in counts)]
""",
    )
    [complaint] = complaints(toy, fairness.mending, pairs(toy))
    assert "the mistake rarest, correcting negates in tally lowers modes from 6 to" in complaint
    assert isinstance(complaint, fairness.Remark) and "cancel" in complaint


def test_a_stand_in_that_hides_a_callers_bug_makes_mending_cost(toy):
    (toy.spec.parent / "stand_ins.py").write_text("""
from collections import Counter
from grader.known import stand_in
@stand_in("tally")
def commonest_first(numbers):
    return Counter(numbers).most_common()
""")
    append(
        toy,
        "mistakes.py",
        """
@mistake("modes", "Takes the first pair for the commonest.")
def trusts_the_order(numbers):
    counts = solution.tally(numbers)
    return [number for number, count in counts if count == counts[0][1]]
""",
    )
    [complaint] = complaints(toy, fairness.mending, pairs(toy)[-1:])
    assert not isinstance(complaint, fairness.Remark) and "A stand-in hides its bug" in complaint


@pytest.mark.parametrize("uses", ["uses: [tally], ", ""], ids=["with uses", "without"])
def test_a_spec_that_pays_for_asking_a_fixed_question_fails_its_audit(toy, cli, uses):
    """No constant passes both checks of `again`. The callee's answer and the reference's pass one each."""
    toy.spec.write_text(
        "format: 1\ncap: 10\nseed: 1\nfollow_calls: true\naudit: {lazy_percent: 60}\ntasks:\n"
        "  tally: {marks: 1, checks: {one: {examples: '[1]', weight: 3}, two: {examples: '[2]'}}}\n"
        f"  again: {{marks: 9, {uses}checks: {{one: {{examples: '[1, 1]'}}, two: {{examples: '[2, 2]'}}}}}}\n"
    )
    toy.edit(
        "reference/stats.py", "def modes", "def again(numbers):\n    return tally(numbers[:1])\ndef modes"
    )
    contract = "def again(numbers: list[int], answer: list[tuple[int, int]]):\n"
    append(toy, "checks.py", f"\n@contract()\n{contract}    require(answer == [(numbers[0], 1)], 'No.')\n")
    out = cli("audit", "--course", toy.root, "--no-mutants").out
    assert re.search(r"lazy answers +ok", out), out
    assert re.search(r"asking a useless callee a fixed question can earn .* 9 in again", out), out
