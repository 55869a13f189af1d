import json
import re
import shutil
from fractions import Fraction

import msgspec
import pytest

from grader.classroom.jobs.batch import Batch
from grader.classroom.jobs.worker import Reply
from grader.result import ExerciseResult, TaskResult
from tests.classroom.kit import write
from tests.support import Toy


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def grade(cli, toy, out):
    """Run `satgrade class` on the toy course."""
    return lambda download, *options: cli("--course", toy.root, "class", download, "--out", out, *options)


@pytest.fixture
def hand_in(grade, tmp_path):
    """Grade a fresh download of these files."""

    def run(files, *options):
        shutil.rmtree(tmp_path / "class", ignore_errors=True)
        return grade(write(tmp_path / "class", files), *options)

    return run


@pytest.fixture
def release(cli, out):
    def run():
        done = cli("release", out)
        assert done.status == 0, done.err
        return done

    return run


@pytest.fixture
def by_label(monkeypatch):
    """In place of grading, work earns what its `# earns N` says, which tells whose work a mark is for."""

    def replies(batch, _):
        for fingerprint, attempt in batch._jobs():
            job = json.loads(attempt)
            marks = re.search(r"# earns ([\d.]+)", job["files"][f"{job['exercise']}.py"])[1]
            most = {"tally": 4, "modes": 6}
            won = {"tally": min(Fraction(marks), 4), "modes": max(Fraction(marks) - 4, 0)}
            tasks = tuple(
                TaskResult(name=name, status="failed", score=float(n), max=most[name], exact=str(n))
                for name, n in won.items()
            )
            result = ExerciseResult(
                name=job["exercise"],
                status="failed",
                score=float(marks),
                max=10,
                exact=marks,
                tasks=tasks,
                file=job["file"],
            )
            yield fingerprint, msgspec.json.encode(Reply(result))

    monkeypatch.setattr(Batch, "_local", replies)


@pytest.fixture
def toy(tmp_path):
    """With checks that are all or nothing, for round marks."""
    return Toy.create(tmp_path / "course", partial=False)


@pytest.fixture(scope="session")
def shared_toy(brisk_toy):
    return brisk_toy
