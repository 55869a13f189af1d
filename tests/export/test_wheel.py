import json
import os
import subprocess
import sys
import zipfile

from tests.support import ROOT, SAT


def test_the_wheel_grades_with_its_own_course_and_adds_no_other_top_level_name(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert {name.split("/")[0] for name in wheel.namelist() if "dist-info" not in name} == {"grader"}
        wheel.extractall(tmp_path / "site")
    (tmp_path / "sat.py").write_text(SAT)
    program = "from grader import cli, course; print(course.find_course()); exit(cli.main())"
    command = [sys.executable, "-P", "-c", program, "grade", "sat.py", "--json", "result.json"]
    env = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, check=True)
    assert "site/grader/_course" in done.stdout
    assert json.loads((tmp_path / "result.json").read_text())["exercises"][0]["score"] == 25
