import gc
import os
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis.internal.conjecture import providers

from grader.cli import main
from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from tests.support import ROOT, Toy

# As in the drawer: otherwise what a seeded test draws depends on which other tests have been imported.
vars(providers)["is_local_module_file"] = lambda path: False
os.environ.setdefault("SATGRADE_CACHE", str(ROOT / "build" / "test-cache"))

LONG_FILES = {
    "test_sheets.py",
    "test_manual.py",
    "test_wheel.py",
    "test_as_its_author.py",
    "test_honest_work.py",
}


def pytest_collection_modifyitems(items):
    """A worker takes a whole file, so a long one that began last would leave the others idle."""
    items.sort(key=lambda item: item.path.name not in LONG_FILES)


def pytest_collection_finish():
    """Or every full collection of garbage would go through all the libraries that the tests import."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_make_parametrize_id(val, argname):
    """Parallel workers must agree on every test's name, and an archive's bytes hold the time."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture
def toy(tmp_path):
    """A small course of one exercise, `stats`, that a test may edit."""
    return Toy.create(tmp_path / "course")


@pytest.fixture(scope="session")
def shared_toy(tmp_path_factory):
    return Toy.create(tmp_path_factory.mktemp("course"))


@pytest.fixture(scope="session")
def brisk_toy(tmp_path_factory):
    """Its checks are all or nothing, so a function that never ends costs one short limit in each."""
    return Toy.create(tmp_path_factory.mktemp("course"), partial=False)


@pytest.fixture(scope="session")
def sat():
    """Without `slip`, so that a test sees what the checks earn."""
    with ExerciseGrader(Course(ROOT).exercise("sat").without_slip()) as marker:
        yield marker


@pytest.fixture(scope="session")
def shipped_sat():
    with ExerciseGrader(Course(ROOT).exercise("sat")) as marker:
        yield marker


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def cli(capsys):
    def run(*words: str | Path) -> Run:
        status = main([str(word) for word in words])
        return Run(status, *capsys.readouterr())

    return run
