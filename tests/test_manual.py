"""The manual's commands and examples, as a first reader would type them."""

import re
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, blocks

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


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
