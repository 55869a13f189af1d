"""`check_TASK` in oracles.py: the part of a contract that students must not read."""

import pytest

from grader.export.handout import write_handout
from tests.home.laptop import check_py
from tests.support import failure, statuses, task

PRIVATE = """
from grader.kit import require
def check_modes(numbers, answer):
    require(answer == sorted(answer), "The secret order is broken.")
"""
IN_ORDER = "\ngood = modes\nmodes = lambda numbers: sorted(good(numbers))\n"
BACKWARDS = "\ndef modes(numbers): return sorted(good(numbers), reverse=True)\n"


def append(path, text):
    path.write_text(path.read_text() + text)


@pytest.fixture
def ordered(toy):
    append(toy.root / "reference/stats.py", IN_ORDER)
    append(toy.spec.with_name("oracles.py"), PRIVATE)
    return toy


def test_an_answer_must_meet_both_parts(ordered):
    assert statuses(ordered.changed("")) == {}
    assert failure(ordered.changed(BACKWARDS), "modes").reason == "The secret order is broken."
    assert "most often" in failure(ordered.changed("def modes(numbers): return []"), "modes").reason


def test_students_do_not_get_it_and_are_told_that_there_is_more(ordered, tmp_path):
    home = tmp_path / "handout"
    write_handout([ordered.exercise()], home)
    assert not [path for path in home.rglob("*") if path.is_file() and b"secret order" in path.read_bytes()]
    (home / "stats/stats.py").write_text(ordered.solution + BACKWARDS)
    done = check_py(home, "stats")
    assert done.returncode == 0
    assert "Only part of what the sheet asks of modes is checked here." in done.stdout


def test_one_that_returns_a_verdict_instead_of_objecting_gives_no_mark(toy):
    append(toy.spec.with_name("oracles.py"), "def check_modes(numbers, answer): return answer == [7]\n")
    modes = task(toy.changed(""), "modes")
    assert modes.status == "ungraded" and "object with `require(condition, reason)`" in modes.note


def test_a_contract_can_give_a_hint_of_its_own(ordered):
    ordered.edit("oracles.py", "import require", "import Wrong")
    objecting = 'if answer != sorted(answer): raise Wrong("Out of order.", hint="Sort it.")'
    ordered.edit("oracles.py", 'require(answer == sorted(answer), "The secret order is broken.")', objecting)
    assert failure(ordered.changed(BACKWARDS), "modes").hint == "Sort it."
