import sys

import psutil
import pytest

from grader.pool import Lost, Pool
from tests.classroom.kit import eventually, is_gone
from tests.support import ROOT

SERVICE = "tests.pool_service:evaluating"


@pytest.fixture(autouse=True)
def service_on_path(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))


def test_every_job_gets_its_own_reply_from_a_few_workers(tmp_path):
    with Pool(SERVICE, tmp_path) as pool:
        replies = dict(
            pool.map(((n, f"print('noise') or '\\n' * {n} + str(os.getpid())") for n in range(20)), 2)
        )
    assert {n: reply.count(b"\n") for n, reply in replies.items()} == {n: n for n in range(20)}
    workers = {int(reply) for reply in replies.values()}
    assert 1 <= len(workers) <= 2 and not any(map(psutil.pid_exists, workers))


def test_the_hash_seed_is_fixed(tmp_path, monkeypatch):
    hashes = set()
    for seed in "12":
        monkeypatch.setenv("PYTHONHASHSEED", seed)
        with Pool(SERVICE, tmp_path) as pool:
            hashes.add(int(pool.ask("hash('word')")))
    assert len(hashes) == 1


@pytest.mark.parametrize(
    ("job", "reason"),
    [("os._exit(9)", "exit status 9"), ("1 / 0", "died twice"), ("time.sleep(600)", "after 2 seconds")],
)
def test_a_worker_that_dies_or_hangs_costs_its_own_job(tmp_path, job, reason):
    with Pool(SERVICE, tmp_path, patience=2) as pool:
        replies = dict(pool.map(enumerate(["1", job, "3"]), 1))
    assert (replies[0], replies[2]) == (b"1", b"3")
    assert isinstance(replies[1], Lost) and reason in replies[1].reason


def test_a_busy_worker_tidies_up_and_ends_when_its_parent_is_killed(tmp_path):
    job = "(folder / 'busy').touch() or time.sleep(600)"
    program = f"import sys; from grader.pool import Pool; Pool({SERVICE!r}, sys.argv[1]).ask({job!r})"
    with psutil.Popen([sys.executable, "-c", program, tmp_path]) as parent:
        eventually((tmp_path / "busy").exists)
        [worker] = parent.children()
        parent.kill()
    eventually(lambda: is_gone(worker), 30)
    assert (tmp_path / "tidied").exists()
