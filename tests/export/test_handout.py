import re
import zipfile

import pytest

from grader.course import Course
from grader.errors import UserError
from grader.export.handout import handout_files, write_handout
from tests.home.laptop import check_py
from tests.support import ROOT, SAT


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """The zip, unpacked elsewhere. This Python has all that it needs, so nothing is installed."""
    folder = tmp_path_factory.mktemp("handout")
    zipfile.ZipFile(write_handout(Course(ROOT).exercises("sat"), folder / "made/kit")).extractall(folder)
    return folder / "kit"


def check(home, source, *words, without=""):
    (home / "sat/sat.py").write_text(source)
    done = check_py(home, *words, env={"SATGRADE_CACHE": str(home / "no-cache"), "SATGRADE_WITHOUT": without})
    assert not done.stderr and not (home / "no-cache").exists() and not (home / ".venv").exists()
    return done.returncode, done.stdout


def test_the_stub_shows_every_task_not_attempted(unpacked):
    status, out = check(unpacked, (ROOT / "exercises/sat/sat.py").read_text())
    assert (status, out.count("not attempted")) == (1, 9)


@pytest.mark.parametrize("without", ["", "fork"])
def test_the_reference_passes_and_is_told_what_was_left_out(unpacked, without):
    status, out = check(unpacked, SAT, without=without)
    assert status == 0 and re.search(r"does not mean full marks.*\d+ hidden checks", out, re.DOTALL)


UNCONVERTED = SAT.replace("distribute(_distributed(a), _distributed(b))", "distribute(a, b)")
ONE_COPY = SAT.replace("[literal for literal in clause if literal != false]", "_less(clause, false)") + (
    "def _less(clause, literal):\n    clause = list(clause)\n    clause.remove(literal)\n    return clause\n"
)


@pytest.mark.parametrize(
    ("source", "task", "hint"),
    [(UNCONVERTED, "toCNF", "have not been converted"), (ONE_COPY, "propUnits", "Only the first copy")],
    ids=["toCNF", "propUnits"],
)
def test_the_commonest_mistakes_fail_with_a_counterexample_and_a_hint(unpacked, source, task, hint):
    status, out = check(unpacked, source, "--task", task)
    assert status == 1 and f"Call:   {task}(" in out and hint in out and "lookUp" not in out


def test_pytest_shows_one_test_for_each_public_check(unpacked):
    status, out = check(unpacked, UNCONVERTED, "--pytest", "-q", "-p", "no:cacheprovider")
    failed, passed = map(int, re.search(r"(\d+) failed, (\d+) passed", out).groups())
    assert (status, failed + passed) == (1, 18)
    assert "test_public_check[sat-toCNF-small]" in out and "Call:   toCNF(" in out


def test_contracts_that_import_the_solution_are_not_handed_out(toy):
    toy.edit("checks.py", "from grader.kit", "from reference import stats\nfrom grader.kit")
    with pytest.raises(UserError, match="may not import reference/stats.py"):
        handout_files([toy.exercise()])


def test_a_second_handout_replaces_the_first_but_never_an_edited_file(toy, tmp_path):
    write_handout([toy.exercise()], tmp_path / "kit")
    toy.edit("spec.yaml", "public: true", "public: false", count=2)
    write_handout([toy.exercise()], tmp_path / "kit")
    assert "tally" not in (tmp_path / "kit/.satgrade/checks.json").read_text()
    (tmp_path / "kit/stats/stats.py").write_text("hours of work")
    with pytest.raises(UserError, match="stats.py is not from an earlier handout, or was edited"):
        write_handout([toy.exercise()], tmp_path / "kit")
    assert (tmp_path / "kit/stats/stats.py").read_text() == "hours of work"
