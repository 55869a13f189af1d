from tests.exercises.labrun import is_png, rows, run_lab


def found(done):
    return [(row[0], row[4], row[5]) for row in rows(done.stdout) if len(row) == 7 and row[0].isdigit()]


def test_the_lab_counts_the_boards_and_shows_one(tmp_path):
    done = run_lab("sat", tmp_path, "--limit", 100)
    assert found(done) == [(str(n), str(count), "right") for n, count in enumerate([2, 10, 4, 40, 92], 4)]
    assert done.stdout.partition("for n = 8:")[2].partition("Saved")[0].count("Q") == 8
    assert is_png(tmp_path / "build/labs/queens.png")


def test_the_right_number_of_wrong_boards_is_wrong(tmp_path):
    done = run_lab("sat", tmp_path, "--queens", 4, edit="def dp(cnf): return [[1, 6, 11, 16], [2, 8, 9, 15]]")
    assert found(done) == [("4", "2", "wrong: 1 not legal")]


def test_the_stub_is_named(tmp_path):
    done = run_lab("sat", tmp_path, stub=True)
    assert done.returncode == 2
    assert "dp in sat.py is still the stub" in done.stderr
