import json
import shutil
import signal
import subprocess
import sys
import threading
import zipfile

import pytest

from grader.authoring.new import lay_out
from grader.course import Course
from grader.errors import SpecError
from grader.export.handout import handout_files, write_handout
from grader.export.needs import ENGINE as CHECKING
from grader.grading.grader import Grader
from grader.handout import Handout, Needs
from grader.home import install
from grader.home.main import main
from grader.submission.read import read_submission
from tests.home.laptop import check_py, python_with
from tests.support import ROOT, Toy

ENGINE = [*CHECKING, "landlock", "pyseccomp"]
SHORT_ONLY = "\n_tally = tally\ndef tally(numbers):\n    return _tally(numbers[:5])\n"


@pytest.fixture(scope="module")
def two(tmp_path_factory):
    """A course of `stats` and of `solver`, which needs python-sat, and its handout."""
    folder = tmp_path_factory.mktemp("two")
    toy = Toy.create(folder / "course")
    lay_out(toy.root, "solver")
    toy.edit("specs/solver/spec.yaml", "more: 15\n", "imports: [pysat.solvers]\n")
    write_handout(Course(toy.root).exercises(), folder / "handout")
    assert check_py(folder / "handout", "stats").returncode == 1  # Each copy then has its bytecode.
    return toy, folder / "handout"


@pytest.fixture
def home(two, tmp_path):
    home = shutil.copytree(two[1], tmp_path / "a handout")
    (home / "stats/stats.py").write_text(two[0].solution)
    return home


def append(path, text):
    path.write_text(path.read_text() + text)


def test_an_exercise_needs_no_package_of_another(home, tmp_path):
    done = check_py(home, **python_with(tmp_path / "site", ENGINE))
    assert (done.returncode, done.stderr) == (0, "") and not (home / ".venv").exists()
    assert "Not attempted, so not checked: solver." in done.stdout


def test_a_package_that_cannot_be_installed_stops_only_its_exercise(home, monkeypatch, capsys):
    append(home / "solver/solver.py", "# begun\n")
    monkeypatch.setattr(install, "is_installed", lambda pin: "python-sat" not in pin)
    monkeypatch.setattr(install, "_enter", lambda venv: None)
    monkeypatch.setattr(install, "_pip", lambda pins: "ERROR: Failed building wheel for python-sat")
    assert main(str(home), []) == 2
    out, err = capsys.readouterr()
    assert "tally  passed" in out and "So solver was not checked" in err
    assert "no ready-made build" in err and "network" not in err


@pytest.mark.parametrize(
    ("output", "cause"),
    [
        ("Retrying after connection broken by 'NewConnectionError'\nNo matching distribution", "network"),
        ("ERROR: No matching distribution found for x==1", "no such version for Python 3."),
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("something new \x1b[2J", r"something new \x1b[2J"),
    ],
)
def test_a_failed_install_names_the_package_and_the_cause(output, cause):
    message = install.failure("x==1", output)
    assert message.startswith("x==1 could not be installed.") and cause in message


def test_an_optional_package_that_fails_is_gone_without(home, monkeypatch, capsys):
    monkeypatch.setattr(install, "_enter", lambda venv: None)
    monkeypatch.setattr(install, "_pip", lambda pins: "no" if "absent-b" in pins else None)
    install.provide(Handout(home), Needs(["absent-a"], ["absent-b"]))
    assert "Going on without absent-b" in capsys.readouterr().err


def test_more_finds_what_the_public_checks_miss(home):
    append(home / "stats/stats.py", SHORT_ONLY)
    plain, more = check_py(home, "stats"), check_py(home, "stats", "--more")
    assert plain.returncode == 0 and "add --more" in plain.stdout
    assert more.returncode == 1 and "Check:  Longer lists" in more.stdout
    assert "These are the public checks only" in plain.stdout
    said = " ".join(more.stdout.split())
    assert "These are the public checks, and further inputs like those of some hidden checks." in said
    assert "tally: failed 1 of 3 checks" in said
    assert "public checks only" not in said and "Public checks" not in said


def test_more_names_an_exercise_that_it_passes_over(home):
    append(home / "solver/solver.py", "\nbegun = True\n")
    done = check_py(home, "--more")
    assert done.returncode == 0 and "No further inputs, so not checked: solver." in done.stdout


def test_a_spec_without_more_shows_nothing_of_its_hidden_checks(home):
    assert not (home / ".satgrade/more/specs/solver").exists()
    done = check_py(home, "solver", "--more")
    assert done.returncode == 2 and "no further inputs" in done.stderr


def test_a_check_can_be_kept_out_of_more_and_a_public_one_takes_no_more(toy):
    toy.edit("spec.yaml", "draw: lists,", "draw: lists, more: false,")
    spec = handout_files([toy.exercise()])[".satgrade/more/specs/stats/spec.yaml"]
    assert spec.count(b"Longer lists") == 1
    toy.edit("spec.yaml", "every: short_lists,", "every: short_lists, more: {length: 4},")
    with pytest.raises(SpecError, match="only a hidden check"):
        toy.exercise()


def test_pack_writes_one_file_that_earns_full_marks(two, home, cli):
    alone, archive = home / "build/hand-in/stats.py", home / "build/hand-in/stats.zip"
    assert f"Hand in {alone}" in check_py(home, "--pack").stdout
    assert alone.read_text() == two[0].solution

    (home / "stats/parts").mkdir()
    (home / "stats/parts/work.py").write_bytes(two[0].solution.encode("utf-16"))
    (home / "stats/scribbles.py").write_text("1 / 0")
    (home / "stats/t.bin").write_bytes(b"\xff\r")
    (home / "stats/stats.py").write_text("from parts.work import modes, tally\nopen('t.bin')\n")
    done = check_py(home, "--pack")  # The older copy, which now differs, must not be in the way.
    assert done.returncode == 0 and "does not use them: scribbles.py" in done.stdout
    assert sorted(zipfile.ZipFile(archive).namelist()) == ["parts/work.py", "stats.py", "t.bin"]
    assert zipfile.ZipFile(archive).read("t.bin") == b"\xff\r" and not alone.exists()
    cli("grade", archive, "--course", two[0].root, "--json", home / "result.json")
    assert json.loads((home / "result.json").read_text())["exercises"][0]["score"] == 10


def test_pack_turns_a_notebook_into_the_file(two, home):
    cell = {"cell_type": "code", "source": two[0].solution, "metadata": {}, "outputs": []}
    (home / "stats/work.ipynb").write_text(json.dumps({"cells": [cell], "metadata": {}, "nbformat": 4}))
    shutil.copy(two[1] / "stats/stats.py", home / "stats")
    done = check_py(home, "stats", "--pack")
    assert done.returncode == 0 and "modes  passed" in done.stdout
    assert two[0].solution.strip() in (home / "build/hand-in/stats.py").read_text()


def test_pack_names_a_file_that_the_grader_cannot_read(home):
    (home / "stats/stats.py").write_bytes(b"%PDF-1.7\n\x00\xff")
    done = check_py(home, "stats", "--pack")
    assert done.returncode == 2 and "PDF" in done.stderr and not (home / "build").exists()


def test_an_edited_copy_beside_another_exercise_does_not_stop_the_grading(two, home):
    (home / "solver/stats.py").write_text(two[0].solution + SHORT_ONLY)
    [attempt] = Grader(Course(two[0].root)).attempts(read_submission(home), "stats")
    assert (attempt.file, attempt.passed_over) == ("stats/stats.py", ("solver/stats.py",))


def test_pack_refuses_the_stub(home):
    done = check_py(home, "solver", "--pack")
    assert done.returncode == 2 and "nothing to hand in" in done.stderr and not (home / "build").exists()


def test_watch_checks_again_after_a_save(home):
    command = [sys.executable, "check.py", "stats", "--watch"]
    with subprocess.Popen(command, cwd=home, stdout=subprocess.PIPE, text=True) as process:
        backstop = threading.Timer(120, process.kill)
        backstop.start()

        def report():
            lines = []
            while (line := process.stdout.readline()) and not line.startswith("Waiting"):
                lines.append(line)
            return "".join(lines)

        first = report()
        append(home / "stats/stats.py", "\ndef modes(numbers):\n    return []\n")
        second = report()
        process.send_signal(signal.SIGTERM)
        backstop.cancel()
    assert "modes  passed" in first and "modes  failed" in second


def test_pytest_skips_the_exercises_that_are_not_begun(home):
    done = check_py(home, "--pytest", "-q", env={"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"})
    assert done.returncode == 0 and "4 passed, 4 skipped" in done.stdout


def test_a_file_beside_check_py_does_not_shadow_python(home):
    (home / "json.py").write_text("raise SystemExit('mine')")
    assert check_py(home, "stats").returncode == 0


def test_pigeonhole_is_checked_where_dd_has_no_cudd(tmp_path):
    write_handout(Course(ROOT).exercises("pigeonhole"), home := tmp_path / "handout")
    shutil.copy(ROOT / "reference/pigeonhole.py", home / "pigeonhole")
    laptop = python_with(tmp_path / "site", [*ENGINE, "dd", "astutils", "ply", "networkx"], r"dd/.*\.so$")
    assert check_py(home, "--python", "pigeonhole", "-c", "import dd.cudd", **laptop).returncode == 1
    done = check_py(home, "--task", "bddCount", **laptop)
    assert (done.returncode, done.stderr) == (0, "")
