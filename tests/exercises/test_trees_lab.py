import pytest

from tests.exercises.labrun import ROOT, rows, run_lab, run_sheet
from tests.exercises.trees_kit import trees

ACKERMANN = "ack(0, y) -> s(y); ack(s(x), 0) -> ack(x, s(0)); ack(s(x), s(y)) -> ack(x, ack(s(x), y))"
RING = """; @xtcfilename "./{}/Mine/ring.xml"
(format TRS) (fun a 1) (fun b 1) (fun c 1)
(rule (a (b x)) (c (a x))) (rule (b (c x)) (b (b (b x))))
"""
ASKED = "The question is standard termination: from any term, with rules applied anywhere"
SYSTEMS = ROOT / "exercises" / "trees" / "systems"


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
    assert (done.stdout.count(ASKED), done.stdout.count("The question is whether some word")) == (2, 1)


@pytest.mark.parametrize(
    ("option", "text", "words"),
    [
        ("--rules", "a -> \x1b", "not a letter"),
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


def test_symbols_stay_whole_and_the_names_are_shown_as_they_were_read(tmp_path):
    options = ["--rules", "f s -> g s, g -> i s half", "--width", 7, "--steps", 2, "--terms", "f(n) -> f(0)"]
    done = run_lab("trees", tmp_path, *options, "--rna", "(...)")
    assert answers(done) == ["no loop", "terminates", "designed"]
    assert "Symbols: f, g, half, i, s." in done.stdout
    assert "Variables: none. Constants: 0, n." in done.stdout


def test_each_file_gets_its_answer_with_the_question_unless_it_asks_another(tmp_path):
    (tmp_path / "ring.ari").write_text(RING.format("SRS_Cycle"))
    (tmp_path / "line.ari").write_text(RING.format("SRS_Standard"))
    (tmp_path / "terms.trs").write_text("(VAR x) (RULES a -> b  f(b, x) -> f(b, x))")
    files = ["ring.ari", "line.ari", SYSTEMS / "halves.ari", SYSTEMS / "grow.srs", "terms.trs"]
    done = run_lab("trees", tmp_path, *files)
    found = [row[1:3] for row in rows(done.stdout.partition("Summary")[2]) if len(row) > 1][2:]
    assert found[:3] == [["refused"], ["terminates", "path-order"], ["terminates", "linear"]]
    assert found[3:] == [["loops", "loop"]] * 2
    assert (done.returncode, done.stdout.count(ASKED)) == (2, 4)
    assert "does not handle rewriting on cycles" in done.stderr
    assert done.stderr in (ROOT / "docs/termination.md").read_text("utf-8")
    assert "[seed leaf] leaf   by seed leaf -> leaf leaf seed seed" in done.stdout


def test_without_an_answer_the_lab_says_what_it_tried(tmp_path):
    edit = "def findLoop(*args): raise NotImplementedError"
    done = run_lab(
        "trees", tmp_path, SYSTEMS / "spread.srs", "--method=path-order", "--method=loop", edit=edit
    )
    assert done.returncode == 0
    for words in (f"don't know\n  {ASKED}", "path order: none", "findLoop is still the stub"):
        assert words in done.stdout
