"""Each folder here holds files as a release wrote or read them. They are never edited."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from grader.result import from_json, to_json

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/spec.yaml"))
CLASS_KEYS = {"id", "problem", "fingerprints"}


def holds(new, old):
    """Whether all of `old` is in `new`, which may have more keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def marks(folder):
    with (folder / "marks.csv").open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_stored_result_opens_whole(release):
    data = (release / "class/results/second.json").read_bytes()
    stored = {key: value for key, value in json.loads(data).items() if key not in CLASS_KEYS}
    assert holds(json.loads(to_json(from_json(data))), stored)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_stored_spec_and_class_folder_give_the_same_marks(release, toy, cli, tmp_path):
    shutil.copy(release / "spec.yaml", toy.spec)
    shutil.copytree(release / "class", tmp_path / "out")
    for name, more in {"first": "", "second": "def tally(numbers): return []\n"}.items():
        (tmp_path / "work" / name).mkdir(parents=True)
        (tmp_path / "work" / name / "stats.py").write_text(toy.solution + more)
    assert cli("class", tmp_path / "work", "--out", tmp_path / "out", "--course", toy.root).status == 0
    assert holds(marks(tmp_path / "out"), marks(release / "class"))


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_an_exercise_that_the_release_laid_out_grades_as_it_did_and_passes_its_audit(release, cli, tmp_path):
    course = shutil.copytree(release / "course", tmp_path / "course")
    solution = (course / "reference/stats.py").read_text()
    no_ties = "_all = modes\ndef modes(numbers): return _all(numbers)[:1]\n"
    for more, score in [("", 10), (no_ties, 4), ("def tally(numbers): return []\n", 6)]:
        (tmp_path / "stats.py").write_text(solution + more)
        assert (
            cli("grade", tmp_path / "stats.py", "--course", course, "--json", tmp_path / "r.json").status == 0
        )
        assert from_json((tmp_path / "r.json").read_bytes()).exercises[0].score == score
    run = cli("audit", "--course", course, "--quick")
    assert run.status == 0, run.out
