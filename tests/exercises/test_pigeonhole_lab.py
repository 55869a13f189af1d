import importlib
import sys

from matplotlib.figure import Figure

from tests.exercises.labrun import ROOT, is_png, rows, run_lab


def imported(monkeypatch, name):
    for folder in ("exercises/common", "exercises/pigeonhole", "reference"):
        monkeypatch.syspath_prepend(ROOT / folder)
    monkeypatch.delitem(sys.modules, "pigeonhole", raising=False)
    return importlib.import_module(name)


def test_the_orders_take_5631_and_99_nodes(monkeypatch):
    bddlab = imported(monkeypatch, "bddlab")
    assert [bddlab.no_two_size(order, 8) for order in bddlab.ORDERS] == [5631, 99]


def test_which_order_has_the_lower_peak_depends_on_the_order_of_conjunction(monkeypatch):
    bddlab = imported(monkeypatch, "bddlab")
    peaks = [[bddlab.peak((order, first, False), 6) for order in bddlab.ORDERS] for first in bddlab.SCHEDULES]
    assert peaks == [[511, 936], [703, 259]]


def test_time_outs_are_marked_on_a_log_scale(monkeypatch, capsys, tmp_path):
    solverlab = imported(monkeypatch, "solverlab")
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *args, **options: figures.append(figure))
    solverlab.race(range(15, 16), 0.1, tmp_path)
    assert ["15", "14", "1,485", "time-out", "time-out"] in rows(capsys.readouterr().out)
    (axes,) = figures[0].axes
    marks = {line.get_label(): line.get_xydata().tolist() for line in axes.lines}
    assert axes.get_yscale() == "log"
    assert marks["MiniSat: time-out"] == marks["CaDiCaL: time-out"] == [[15, 0.1]]


def test_the_whole_lab_ends_by_itself(tmp_path):
    done = run_lab("pigeonhole", tmp_path, "--pigeons", 4, "--limit", 60, "--out", "plots")
    assert ["4", "4", "True", "24"] in rows(done.stdout)
    assert ["4", "3", "63", "19"] in rows(done.stdout)
    assert is_png(tmp_path / "plots/pigeonhole-solvers.png")
    assert is_png(tmp_path / "plots/pigeonhole-bdds.png")


def test_named_files_are_solved(tmp_path):
    (tmp_path / "a b.cnf").write_bytes("p cnf 2 2\r\n-1 0\r\n1 9000000000 0\r\n".encode("utf-16"))
    (tmp_path / "c.cnf").write_bytes("p cnf 1 2\n1 0\n0\n".encode("utf-8-sig"))
    done = run_lab("pigeonhole", tmp_path, "a b.cnf", "c.cnf", "--model", "--limit", 60)
    table = [row[:4] for row in rows(done.stdout)]
    assert ["a b.cnf", "9,000,000,000", "2", "SAT"] in table
    assert ["c.cnf", "1", "2", "UNSAT"] in table
    assert "a b.cnf: [-1, 9000000000]" in done.stdout


def test_a_broken_file_is_refused_with_its_line(tmp_path):
    (tmp_path / "a.cnf").write_text("p cnf 2 2\n1 0\n2 o\n")
    done = run_lab("pigeonhole", tmp_path, "a.cnf")
    assert (done.returncode, done.stderr) == (
        2,
        "lab: a.cnf: line 3: expected a literal or 0, but found 'o'\n",
    )


def test_the_stub_is_named(tmp_path):
    done = run_lab("pigeonhole", tmp_path, stub=True)
    assert done.returncode == 2
    assert "pigeonhole in pigeonhole.py is still the stub" in done.stderr
