"""Runs that are killed, collide, fill the disk or meet a broken worker."""

import errno
import json
import os
import signal
import stat
import sys
from pathlib import Path

import pytest

from grader.classroom.jobs.store import open_store
from tests.classroom.kit import (
    RIGHT,
    contents,
    distinct,
    eventually,
    is_gone,
    outcome_in,
    rows,
    scores,
    start,
    write,
)

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="signals and file modes are Linux's")
SLEEPER = RIGHT + "\ndef tally(numbers):\n    while True:\n        pass\n"


def test_killed_again_and_again_it_ends_with_the_same_files(cli, grade, toy, out, tmp_path):
    download = write(tmp_path / "class", distinct(9))
    cli("--course", toy.root, "class", download, "--out", tmp_path / "calm")
    for pattern, count in [
        (".satgrade/*", 1),
        ("results/*.json", 1),
        ("results/*.json", 5),
        ("feedback/*", 1),
    ]:
        with start("--course", toy.root, "class", download, "--out", out) as process:
            eventually(lambda: len(list(out.glob(pattern))) >= count)  # noqa: B023
            process.kill()
        for path in out.glob("results/*.json"):
            assert json.loads(path.read_bytes())["exercises"][0]["score"] in (4, 10)
        assert all(page.read_text().endswith("</html>") for page in out.glob("feedback/*.html"))
    (out / "results/.0123456789ab.partial").write_text("{")
    assert grade(download).status == 0
    assert outcome_in(out) == outcome_in(tmp_path / "calm")


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_no_process_or_scratch_folder_outlives_the_run(toy, out, tmp_path, how):
    toy.edit("spec.yaml", "seconds: 0.5", "seconds: 600")
    download, scratch = write(tmp_path / "class", {"ada/stats.py": SLEEPER}), tmp_path / "scratch"
    scratch.mkdir()

    def is_spinning():
        return any("while True" in file.read_text() for file in scratch.glob("*/stats.py"))

    def family():
        try:
            return is_spinning() and len(found := process.children(recursive=True)) >= 3 and found
        except OSError:
            return None

    env = os.environ | {"TMPDIR": str(scratch)}
    default = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with start("--course", toy.root, "class", download, "--out", out, env=env, preexec_fn=default) as process:
        descendants = eventually(family)
        process.send_signal(how)
        assert "Traceback" not in process.communicate(timeout=60)[1]
    eventually(lambda: all(map(is_gone, descendants)), 30)
    assert not list(scratch.glob("satgrade-*"))


def test_a_second_run_on_the_same_folder_is_refused(grade, out, tmp_path):
    download = write(tmp_path / "class", distinct(1))
    with open_store(out):
        run = grade(download)
    assert run.status == 2 and "Another run is using" in run.err
    assert not list(out.glob("results/*"))
    assert grade(download).status == 0


@pytest.mark.parametrize("room", [0, 3, 6])
def test_a_full_disk_is_named_and_loses_nothing(grade, out, tmp_path, monkeypatch, room):
    download = write(tmp_path / "class", distinct(2))
    grade(download)
    write(download, {"s00/stats.py": "def tally(numbers): pass", "s01/stats.py": RIGHT})
    before, written, real = contents(out), [], Path.write_bytes

    def write_bytes(path, data):
        if path.is_relative_to(out) and len(written) >= room:
            real(path, data[:10])
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        written.append(path)
        return real(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", write_bytes)
        run = grade(download)
    assert run.status == 2 and "The disk is full" in run.err
    during = contents(out)
    during.pop(".satgrade/unfinished", None)
    assert f"{min(room, 2)} unchanged" in grade(download).out
    assert scores(out) == {"s00": "0", "s01": "10"}
    assert during.keys() == before.keys()
    assert all(data in (before[name], contents(out)[name]) for name, data in during.items())


@pytest.mark.parametrize(
    ("mishap", "reason"),
    [("__import__('os')._exit(9)", "died twice"), ("__import__('time').sleep(600)", "not finished after 6")],
)
def test_a_worker_that_dies_or_hangs_costs_only_that_submission(grade, toy, out, tmp_path, mishap, reason):
    toy.edit("checks.py", "    require(sorted(", f"    answer == [99] and {mishap}\n    require(sorted(")
    files = {"ada/stats.py": RIGHT + "def modes(numbers): return [99]", "bo/stats.py": RIGHT}
    run = grade(write(tmp_path / "class", files), "--jobs", "1", "--give-up", "6")
    ada, bo = rows(out / "marks.csv")
    assert (run.status, ada["score"], ada["status"], bo["score"]) == (1, "", "ungraded", "10")
    assert reason in ada["note"]


def test_require_sandbox_neither_grades_nor_trusts_a_weaker_run(grade, out, tmp_path, monkeypatch):
    monkeypatch.setenv("SATGRADE_WITHOUT", "seccomp")
    download = write(tmp_path / "class", distinct(1))
    assert "The sandbox is incomplete" in grade(download).out
    run = grade(download, "--require-sandbox")
    assert run.status == 2 and "--require-sandbox" in run.err and scores(out) == {"s00": "10"}


@pytest.mark.parametrize("premade", [False, True])
def test_everything_written_is_closed_to_other_users(grade, out, tmp_path, premade):
    if premade:
        out.mkdir(mode=0o755)
    grade(write(tmp_path / "class", distinct(1)))
    assert not [path for path in [out, *out.rglob("*")] if stat.S_IMODE(path.stat().st_mode) & 0o077]
