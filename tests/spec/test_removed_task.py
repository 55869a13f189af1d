import pytest

from grader.errors import SpecError
from grader.spec.answers import known_answers


def test_the_known_answers_of_a_removed_task_are_passed_over(toy, cli):
    (toy.spec.parent / "retold.py").write_text(
        "from grader.known import retold\n@retold('ignores_ties')\ndef first(numbers): return numbers[:1]\n"
    )
    toy.spec.write_text(toy.spec.read_text().partition("  modes:")[0].replace("cap: 10", "cap: 4"))
    toy.edit("reference/stats.py", "def modes", "def _modes")
    assert {each.task for each in known_answers(toy.exercise())} == {"tally"}
    assert known_answers(toy.exercise(), "retold") == []
    assert cli("stubs", "--course", toy.root).status == 0
    assert cli("audit", "--course", toy.root, "--quick").status == 0


def test_a_misspelt_task_is_still_named(toy):
    toy.edit("mistakes.py", '"modes"', '"mode"')
    with pytest.raises(SpecError, match="no task 'mode'"):
        known_answers(toy.exercise())
