"""Against a scheduler and two workers that the test starts on loopback."""

import os
import socket
import subprocess
import sys

import psutil
import pytest

from tests.classroom.kit import RIGHT, distinct, eventually, is_gone, outcome_in, scores, start, write

distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, and its process followed by the workers'."""
    home, processes = tmp_path / "elsewhere", []
    home.mkdir()

    def launch(*words):
        env = os.environ | {"SATGRADE_CACHE": str(home / "cache"), "DASK_TEMPORARY_DIRECTORY": str(home)}
        command = [sys.executable, "-m", "dask", *words, *LOCAL]
        processes.append(psutil.Popen(command, cwd=home, env=env, stderr=subprocess.DEVNULL))

    try:
        launch("scheduler", "--port", "0", "--scheduler-file", "scheduler.json")
        for _ in range(2):
            launch("worker", "--scheduler-file", "scheduler.json", "--nthreads", "1", "--no-nanny")
        with distributed.Client(scheduler_file=str(home / "scheduler.json"), timeout=90) as client:
            client.wait_for_workers(2, timeout=90)
            address = client.scheduler.address
        yield address, processes
    finally:
        for process in processes:
            is_gone(process) or process.kill()
            process.wait()


def test_marks_equal_the_local_ones_even_if_a_worker_is_killed(cli, toy, cluster, tmp_path):
    address, (scheduler, doomed, survivor) = cluster
    toy.edit("spec.yaml", "cap: 10", "cap: 10\nslip: 0.75")
    slip = {"s00/stats.py": RIGHT.replace("count == max", "count != max")}
    download = write(tmp_path / "class", distinct(12) | slip | {"empty/": ""})
    words = ["--course", toy.root, "class", download, "--out"]
    cli(*words, tmp_path / "local")

    assert cli(*words, tmp_path / "calm", "--scheduler", address).status == 1
    assert outcome_in(tmp_path / "calm") == outcome_in(tmp_path / "local")
    assert "s00,stats,8.5,10" in (tmp_path / "calm/marks.csv").read_text()
    assert not list((tmp_path / "elsewhere").rglob("cases.pack")) and not doomed.children()

    with start(*words, tmp_path / "shaken", "--scheduler", address) as run:
        busy = eventually(lambda: len(found := doomed.children(recursive=True)) > 1 and found)
        # The workers have been sent all that they need, so the course itself can go.
        (toy.root / "reference").rename(tmp_path / "out of reach")
        doomed.kill()
        output, errors = run.communicate(timeout=180)
    (tmp_path / "out of reach").rename(toy.root / "reference")
    assert "12 graded" in output and "Traceback" not in errors
    assert outcome_in(tmp_path / "shaken") == outcome_in(tmp_path / "local")
    eventually(lambda: all(map(is_gone, busy)), 30)

    impatient = os.environ | {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "3s"}
    with start(*words, tmp_path / "cut", "--scheduler", address, env=impatient) as run:
        eventually(lambda: len(list(tmp_path.glob("cut/results/s*.json"))) > 0)
        scheduler.kill()
        errors = run.communicate(timeout=180)[1]
    assert run.returncode == 2 and "scheduler was lost" in errors and "Traceback" not in errors
    cli(*words, tmp_path / "cut")
    assert scores(tmp_path / "cut") == scores(tmp_path / "local")


def test_a_scheduler_that_is_not_there_is_named(grade, tmp_path, monkeypatch):
    monkeypatch.setattr("grader.classroom.jobs.cluster.CONNECT_SECONDS", 0.5)
    with socket.socket() as reserved:  # Bound, so that it is nobody else's, but not listening.
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        run = grade(write(tmp_path / "class", {"ada/stats.py": RIGHT}), "--scheduler", address)
    assert run.status == 2 and f"No Dask scheduler could be reached at {address}" in run.err
