import pytest


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def grade(cli, toy, out):
    """Run `satgrade class` on the toy course."""
    return lambda download, *options: cli("--course", toy.root, "class", download, "--out", out, *options)
