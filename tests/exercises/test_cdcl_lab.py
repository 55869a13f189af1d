import dratify
import pytest

from tests.exercises.labrun import is_png, rows, run_lab
from tests.support import ROOT

EXAMPLE = ROOT / "exercises/cdcl/example.cnf"


def answers(done):
    return [line for line in done.stdout.splitlines() if line[:2] in ("s ", "v ")]


def test_files_are_answered_as_in_a_competition_with_a_proof_for_each_refutation(tmp_path):
    (tmp_path / "old.cnf").write_bytes("c é\r\np cnf 4 3\r\n1 -1 0 3\r\n0\r\n-1 0\r\n0\r\n".encode("utf-16"))
    done = run_lab("cdcl", tmp_path, EXAMPLE, "old.cnf")
    assert answers(done) == ["s UNSATISFIABLE", "s SATISFIABLE", "v -1 -2 3 -4 0"]
    proof = (tmp_path / "build/labs/example.drat").read_text()
    assert dratify.check_proof(dratify.parse_dimacs(EXAMPLE.read_text()), proof).ok


@pytest.mark.parametrize(
    ("body", "words"),
    [("return False, [[]]", "dratify rejects"), ("return True, [1]", "no model of the formula")],
)
def test_a_wrong_answer_is_not_printed(tmp_path, body, words):
    done = run_lab("cdcl", tmp_path, EXAMPLE, edit=f"def solve(cnf): {body}")
    assert (done.returncode, answers(done)) == (2, [])
    assert words in done.stderr


def test_a_file_that_is_cut_short_is_refused(tmp_path):
    (tmp_path / "cut.cnf").write_text("p cnf 2 2\n1 0\n-1")
    assert "declares 2 clauses, but the file has fewer" in run_lab("cdcl", tmp_path, "cut.cnf").stderr


def test_a_solver_that_never_returns_is_unknown_and_a_time_out_in_the_race(tmp_path):
    edit = "def solve(cnf):\n    while True: pass"
    done = run_lab("cdcl", tmp_path, EXAMPLE, "--cactus", "--limit", 0.2, edit=edit)
    assert answers(done) == ["s UNKNOWN"]
    assert ["UNSAT", "time-out"] in [row[1:3] for row in rows(done.stdout)]
    assert is_png(tmp_path / "build/labs/cdcl-cactus.png")


def test_the_drawn_conflict_has_the_clause_that_analyse_learns(tmp_path):
    done = run_lab("cdcl", tmp_path, "--only", "graph")
    clause = done.stdout.partition("analyse learns [")[2].partition("]")[0].split(", ")
    assert {str(-int(literal)) for literal in clause} < {row[0] for row in rows(done.stdout)}
    assert is_png(tmp_path / "build/labs/cdcl-conflict.png")


def test_the_stub_is_named(tmp_path):
    assert "in cdcl.py is still the stub" in run_lab("cdcl", tmp_path, stub=True).stderr
