import pytest

from tests.support import Toy


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def grade(cli, toy, out):
    """Run `satgrade class` on the toy course."""
    return lambda download, *options: cli("--course", toy.root, "class", download, "--out", out, *options)


@pytest.fixture
def toy(tmp_path):
    """With checks that are all or nothing, for round marks."""
    return Toy.create(tmp_path / "course", partial=False)


@pytest.fixture(scope="session")
def shared_toy(brisk_toy):
    return brisk_toy
