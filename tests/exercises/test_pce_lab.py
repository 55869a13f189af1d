"""The pce lab, run as a student runs it, and its reading of `c i` lines."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from reference import pigeonhole
from tests.bench.bench_pce import circuitfile, labkit

ROOT = Path(__file__).resolve().parents[2]
REFERENCE = (ROOT / "reference/pce.py").read_text(encoding="utf-8")
CHAIN = "c i 7 2 0\np cnf 7 3\n-7 3 4 0\n-7 3 -4 0\n-3 2 0\n"  # 7 implies 2, by way of 3 and 4


def lab(folder, *args, solutions=ROOT / "reference"):
    path = os.pathsep.join(map(str, [solutions, ROOT / "exercises/pce", ROOT / "exercises/common"]))
    command = [sys.executable, "-P", ROOT / "exercises/pce/lab.py", *args]
    environment = os.environ | {"PYTHONPATH": path}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)


def read(folder, text, encoding="utf-8"):
    (folder / "in.cnf").write_bytes(text.encode(encoding))
    return circuitfile.read(folder / "in.cnf", pigeonhole.parseDimacs)


def test_the_gadgets_table_has_the_counts_and_what_propagation_misses(tmp_path):
    done = lab(tmp_path)
    assert done.returncode == 0, done.stderr
    table = re.sub(" +", " ", done.stdout)
    for row in ["iteGadget 4 0 4 queue 6 6", "ultGadget 4 3 13 queue 6 6", "fullAdder 5 3 17 queue 14 14"]:
        assert row in table
    assert "iteGadget x from [y, z] 6 nothing" in table


def test_results_keep_the_files_numbering_and_a_slow_file_is_stopped(tmp_path):
    (tmp_path / "other").mkdir()
    (tmp_path / "a.cnf").write_text(CHAIN)
    (tmp_path / "other/a.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    (tmp_path / "slow.cnf").write_text("p cnf 40 1\n1 2 0\n")
    done = lab(tmp_path, "a.cnf", "other/a.cnf", "slow.cnf", "--limit", "1")
    assert done.returncode == 0, done.stderr
    assert "slow.cnf 40 0 1 queue - - stopped at 1 s" in re.sub(" +", " ", done.stdout)
    saved = {path.name: path.read_text() for path in (tmp_path / "build/labs").iterdir()}
    assert saved == {"a-pce.cnf": "c i 7 2 0\np cnf 7 1\n-7 2 0\n", "a-pce-2.cnf": "c i 1 0\np cnf 1 1\n0\n"}


@pytest.mark.parametrize(
    ("change", "args", "message"),
    [
        ("def pce(n, e0, eref):\n    raise NotImplementedError", [], "pce in pce.py is still the stub"),
        ("def minimise(cnf):\n    pass", [], "minimise returned None, which is not a list of clauses"),
        ("def pce(n, e0, eref):\n    return [[9]]", [], "pce returned [9], which is not over 1..4"),
        ("", ["--adder", "6", "--method", "table"], "19 interface variables, and the table method's limit"),
    ],
)
def test_an_unfinished_solution_gets_a_plain_message(tmp_path, change, args, message):
    (tmp_path / "pce.py").write_text(f"{REFERENCE}\n{change}\n", encoding="utf-8")
    done = lab(tmp_path, *args, solutions=tmp_path)
    assert done.returncode == 2
    assert message in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CHAIN, "utf-8"),
        (CHAIN, "utf-8-sig"),
        (CHAIN.replace("\n", "\r\n"), "utf-16"),
        (CHAIN.replace("c i 7 2 0", "c i think so\n  c\ti 7 0\nc i 2  7 0 "), "utf-8"),
        (CHAIN + "%\nc i 3 0\n", "utf-8"),
    ],
)
def test_the_interface_is_renumbered_in_the_order_named(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == circuitfile.Circuit(
        [7, 2], 2, [[-1, 3, 4], [-1, 3, -4], [-3, 2]]
    )


def test_built_circuits_are_completed_and_read_again_with_no_pigeonhole_exercise(tmp_path):
    (tmp_path / "pce.py").write_text(REFERENCE, encoding="utf-8")
    done = lab(tmp_path, "--adder", "1", "--multiplier", "2", solutions=tmp_path)
    assert done.returncode == 0, done.stderr
    assert re.search(r"adder1.cnf +4 .* queue .*\n *multiplier2.cnf +8 .* table +47 +19 ", done.stdout)
    assert len(circuitfile.read(tmp_path / "build/labs/multiplier2-pce.cnf").cnf) == 19


@pytest.mark.parametrize("text", [CHAIN, " p  cnf 3 2\n\nc x\n\t1  -5 0 \n0\n%\n0\n", "p cnf 2 0"])
def test_python_sat_reads_a_plain_file_as_parsedimacs_does(tmp_path, text):
    assert read(tmp_path, text) == circuitfile.read(tmp_path / "in.cnf")


@pytest.mark.parametrize("text", ["p cnf 2 1\n1\n2 0", "p cnf 2 2\n1 0 2 0", "c\n1 0", "p cnf 1 1\nx 0"])
def test_a_layout_that_python_sat_would_misread_is_refused(tmp_path, text):
    (tmp_path / "in.cnf").write_text(text)
    with pytest.raises(labkit.LabError, match="line 2: until parseDimacs"):
        circuitfile.read(tmp_path / "in.cnf")


def test_without_an_interface_line_every_variable_is_in_it(tmp_path):
    assert read(tmp_path, "p cnf 3 1\n-3 1 0\n") == circuitfile.Circuit([1, 2, 3], 0, [[-3, 1]])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("c\nc i 1 2\np cnf 2 0\n", "line 2: an interface is one or more variables and then 0"),
        ("c i 0\np cnf 2 0\n", "line 1: an interface is one or more variables"),
        ("c i 1 -2 0\np cnf 2 0\n", "line 1: the interface names -2"),
        ("c i 1 two 0\np cnf 2 0\n", "line 1: the interface names two"),
        ("p cnf 2 0\nc i 3 0\n", "line 2: the interface names 3, but the variables are 1 to 2"),
        ("p cnf 0 0\n", "has no variables"),
        ("p cnf 2000000000 0\n", "the lab's limit is 2,000"),
    ],
)
def test_a_bad_interface_is_refused_with_its_cause(tmp_path, text, message):
    with pytest.raises(labkit.LabError, match=message):
        read(tmp_path, text)
