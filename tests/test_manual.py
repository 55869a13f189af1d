"""The manual's commands and examples, as a first reader would type them."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from tests.classroom.kit import rows
from tests.support import ROOT, blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.skipif(not shutil.which("make"), reason="the tutorial needs make")
@pytest.mark.parametrize(
    ("platform", "returned"),
    [
        ("canvas", r"\w+_10[12]_900[12]_feedback\.py"),
        ("moodle", r"[^_]+_1[12]_assignsubmission_file_/feedback\.html"),
    ],
    ids=["canvas", "moodle"],
)
def test_the_tutorial_goes_from_a_clone_to_returned_feedback(tmp_path, platform, returned):
    for name in ("specs", "exercises", "reference", "docs"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Makefile", "pyproject.toml", "requirements.txt"):
        shutil.copy2(ROOT / name, tmp_path)
    (tmp_path / ".venv").mkdir()  # Set up already, so that no test installs anything.
    (tmp_path / ".venv/bin").symlink_to(Path(sys.executable).parent)
    for stamp in (".ready", ".ready-dev"):
        (tmp_path / ".venv" / stamp).touch()
    script = "".join(blocks("tutorial.md", "sh")).replace(
        "cp -r docs/sample-canvas", f"cp -r docs/sample-{platform}"
    )
    env = {key: value for key, value in os.environ.items() if not key.startswith(("MAKE", "MFLAGS"))}
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Hint:" in done.stdout and "moved since the last run" in done.stdout
    out = tmp_path / "marks/week1"
    marks = rows(out / "marks.csv")
    assert sorted(row["status"] for row in marks) == ["excused", "failed", "passed"]
    [slip] = [row for row in marks if row["status"] == "failed"]
    assert 3 < float(slip["score"]) < 4 and slip["adjustments"] == "0.5"
    assert slip["score"] in (out / "gradebook-filled.csv").read_text()
    with zipfile.ZipFile(out / "return.zip") as archive:
        assert [bool(re.fullmatch(returned, name)) for name in archive.namelist()] == [True, True]
        assert sum(b"A clear solution" in archive.read(name) for name in archive.namelist()) == 1
    assert (tmp_path / "build/week1.zip").exists() and (out / "similar.html").exists()


def test_the_readmes_first_command_prints_what_it_shows(cli):
    readme = (ROOT / "README.md").read_text()
    sample = re.search(r"make grade STUDENT=(\S+)", readme)[1]
    shown = re.search(r"among other things:\n\n```\n(.*?)```", readme, re.DOTALL)[1]
    printed = iter(cli("grade", ROOT / sample, "--course", ROOT).out.splitlines())
    assert [line for line in shown.splitlines() if line not in printed] == []


def test_the_lab_in_the_manual_runs(toy):
    shutil.copytree(ROOT / "exercises/common", toy.root / "exercises/common")
    (toy.root / "exercises/stats/lab.py").write_text(blocks("labs.md", "python")[0])
    command = [sys.executable, "-m", "grader", "--course", toy.root, "lab", "stats"]
    assert re.search(r"400 +0\.\d{3}", subprocess.check_output(command, text=True))


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_each_link_leads_to_a_page_and_a_heading(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles]
