from tests.exercises.labrun import is_png, rows, run_lab


def test_the_lab_times_both_solvers_and_saves_a_plot(tmp_path):
    done = run_lab("horn", tmp_path, "--largest", 500, "--limit", 60)
    timed = [row for row in rows(done.stdout) if row[0].isdigit()]
    assert [row[0] for row in timed] == ["250", "500"]
    assert all(float(cell) >= 0 for row in timed for cell in row[1:])
    assert is_png(tmp_path / "build/labs/horn.png")


def test_a_solver_that_never_returns_is_a_time_out(tmp_path):
    edit = "def hornSatNaive(cnf):\n    while True: pass\nhornSat = hornSatNaive"
    done = run_lab("horn", tmp_path, "--largest", 500, "--limit", 0.05, edit=edit)
    assert done.returncode == 0
    assert ["250", "time-out", "time-out"] in rows(done.stdout)
    assert ["500", "not run", "not run"] in rows(done.stdout)


def test_a_wrong_solver_is_not_timed(tmp_path):
    done = run_lab("horn", tmp_path, edit="def hornSatNaive(cnf): return []")
    assert done.returncode == 2
    assert "hornSatNaive is wrong on a chain of 250" in done.stderr


def test_the_stub_is_named(tmp_path):
    done = run_lab("horn", tmp_path, stub=True)
    assert done.returncode == 2
    assert "hornSatNaive in horn.py is still the stub" in done.stderr
