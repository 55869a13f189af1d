import pytest

from tests.exercises.labrun import rows, run_lab, run_sheet
from tests.exercises.trees_kit import trees

ACKERMANN = "ack(0, y) -> s(y); ack(s(x), 0) -> ack(x, s(0)); ack(s(x), s(y)) -> ack(x, ack(s(x), y))"


def answers(done):
    assert done.returncode == 0, done.stderr
    return [row[1] for row in rows(done.stdout.partition("Summary")[2]) if len(row) == 6][2:]


def test_the_sheets_examples_are_right():
    failed, attempted = run_sheet("trees", trees)
    assert (failed, attempted > 20) == (0, True)


def test_the_sample_problems_have_their_known_answers(tmp_path):
    found = answers(run_lab("trees", tmp_path))
    assert found == ["4 solutions", "8 solutions", "2 steps", "6 steps", *["no loop"] * 3, "terminates"]


def test_the_users_rules_and_terms_are_solved(tmp_path):
    options = ["--rules", "\ufeffa b \u2192 b b a a\r\n", "--width", 7, "--steps", 2]
    done = run_lab("trees", tmp_path, *options, "--terms", ACKERMANN, "--terms", "f(x, y) -> f(y, x)")
    assert answers(done) == ["2 steps", "terminates", "no precedence"]
    [order] = [line.split() for line in done.stdout.splitlines() if " > " in line]
    assert order.index("ack") < order.index("s")


@pytest.mark.parametrize(
    ("option", "text", "words"),
    [
        ("--rules", "ab", "not one rule"),
        ("--rules", "a -> \x1b", "not a letter"),
        ("--terms", "f(x -> x", "closing bracket"),
        ("--terms", "f(x) -> f(x, x)", "with 1 and with 2 arguments"),
    ],
)
def test_rules_that_cannot_be_read_are_explained(tmp_path, option, text, words):
    done = run_lab("trees", tmp_path, option, text)
    assert (done.returncode, words in done.stderr, "Traceback" in done.stderr) == (2, True, False)


def test_a_loop_is_replayed_before_it_is_shown(tmp_path):
    done = run_lab("trees", tmp_path, "--rules", "a->b", edit="def findLoop(*args): return ['a', 'aa']")
    assert (done.returncode, "no rule turns 'a' into 'aa'" in done.stderr) == (2, True)


def test_the_stub_is_named(tmp_path):
    done = run_lab("trees", tmp_path, stub=True)
    assert (done.returncode, "trees.py is still the stub" in done.stderr) == (2, True)
