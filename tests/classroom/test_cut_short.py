"""Each command is cut short at each of its writes in turn, by a kill and by a full disk."""

import errno
import itertools
import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

from tests.classroom.kit import contents, earning, history, scores, write
from tests.support import ROOT

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="it forks"),
    pytest.mark.usefixtures("by_label"),
]


def was_killed(command, write_number):
    """The kill comes just before a whole file takes its place."""
    child = os.fork()
    if child:
        return os.WIFSIGNALED(os.waitpid(child, 0)[1])
    count = itertools.count()
    real = Path.replace

    def replace(path, target):
        if next(count) == write_number:
            os.kill(os.getpid(), signal.SIGKILL)
        return real(path, target)

    Path.replace = replace
    try:
        command()
    finally:
        os._exit(0)


def ran_out_of_room(command, write_number):
    count = itertools.count()
    real = Path.write_bytes

    def write_bytes(path, data):
        if next(count) >= write_number:
            real(path, data[:10])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return real(path, data)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Path, "write_bytes", write_bytes)
        run = command()
    assert run.status == 0 or (run.status == 2 and "No space left" in run.err)
    return run.status == 2


def each_mishap(command, out):
    """Yields with the folder as one mishap left it. It is put back as it was before the next."""
    start = shutil.copytree(out, out.with_name("start"))
    for mishap in (was_killed, ran_out_of_room):
        for write_number in itertools.count():
            shutil.rmtree(out)
            shutil.copytree(start, out)
            if not mishap(command, write_number):
                assert write_number > 2
                break
            yield


def for_people(out):
    """changes.csv is left out, as it has only what moved since marks.csv was last written."""
    files = {name: data for name, data in contents(out).items() if not name.startswith(".satgrade")}
    kept = {name: data for name, data in files.items() if not name.endswith((".partial", "changes.csv"))}
    return kept | {"history.csv": history(out), "released.txt": "released.txt" in files}


def finished(command, out):
    start = shutil.copytree(out, out.with_name("aside"))
    assert command().status == 0
    files = for_people(out)
    shutil.rmtree(out)
    start.rename(out)
    return files


@pytest.fixture
def download(grade, tmp_path):
    download = write(tmp_path / "download", {"ada/stats.py": earning(3), "bo/stats.py": earning(4)})
    grade(download)
    return download


def test_a_regrade_with_added_work_and_an_appeal(cli, grade, download, out, tmp_path):
    cli("release", out)
    released = (out / "history.csv").read_bytes()
    write(tmp_path, {"download/ada/stats.py": earning(6), "cy.py": earning(9)})
    write(out, {"adjustments.csv": "student,marks\nbo,1\n"})

    def command():
        return grade(download, "--regrade", "--add", "cy", tmp_path / "cy.py")

    expected = finished(command, out)
    for _ in each_mishap(command, out):
        assert (out / "history.csv").read_bytes().startswith(released)
        assert scores(out) in ({"ada": "3", "bo": "4"}, {"ada": "6", "bo": "5", "cy": "9"})
        assert command().status == 0 and for_people(out) == expected


def test_a_regrade_that_is_not_repeated_is_either_whole_or_not_begun(cli, grade, download, out):
    cli("release", out)
    write(download, {"ada/stats.py": earning(6), "bo/stats.py": earning(7)})
    outcomes = set()
    for _ in each_mishap(lambda: grade(download, "--regrade"), out):
        grade(download)
        ada, bo = scores(out).values()
        outcomes.add((ada, bo, len(history(out))))
        assert f"# earns {ada}" in (out / "feedback/ada.html").read_text()
        assert f'"exact": "{bo}"' in (out / "results/bo.json").read_text()
    assert outcomes == {("3", "4", 2), ("6", "7", 4)}


def test_a_release_of_an_older_folder(cli, out):
    shutil.copytree(ROOT / "tests/formats/1-ef80ee8/class", out)
    marks = (out / "marks.csv").read_bytes()
    expected = finished(lambda: cli("release", out), out)
    for _ in each_mishap(lambda: cli("release", out), out):
        assert (out / "marks.csv").read_bytes() == marks
        assert cli("release", out).status == 0 and for_people(out) == expected


def test_marks_of_a_run_that_did_not_finish_are_neither_released_nor_trusted(
    cli, grade, download, out, tmp_path
):
    write(download, {"ada/stats.py": earning(6)})
    assert was_killed(lambda: grade(download), 3)
    assert "did not finish" in cli("release", out).err
    run = cli("term", out, "--out", tmp_path / "term")
    assert run.status == 1 and "did not finish" in run.out


def test_a_term(cli, download, out, tmp_path):
    (term := tmp_path / "term").mkdir()
    before = contents(out)
    for _ in each_mishap(lambda: cli("term", out, "--out", term), term):
        assert not (term / "term.csv").exists() and contents(out) == before
        assert (
            cli("term", out, "--out", term).status == 0 and "ada,,3,3,10" in (term / "term.csv").read_text()
        )
