"""Running an autograder zip as the platform does. The tests' Python stands in for what setup.sh installs."""

import json
import os
import shutil
import subprocess
import sys
import zipfile

from tests.classroom.kit import write


def unpacked(archive, root):
    with zipfile.ZipFile(archive) as file:
        assert all(file.getinfo(name).external_attr >> 16 & 0o111 for name in ("setup.sh", "run_autograder"))
        file.extractall(root / "source")
    shutil.copy(root / "source/run_autograder", root)
    (root / "satgrade-python").mkdir()
    (root / "satgrade-python/venv").symlink_to(sys.prefix)
    return root


def submit(root, files, found=None, **env):
    shutil.rmtree(root / "submission", ignore_errors=True)
    write(root / "submission", files)
    if found:
        (root / "submission_metadata.json").write_text(json.dumps(found))
    env = {"PATH": os.defpath, "SATGRADE_CACHE": str(root / "no-cache"), **env}
    subprocess.run(["bash", root / "run_autograder"], env=env, cwd="/", capture_output=True, timeout=120)
    report = json.loads((root / "results/results.json").read_bytes())
    assert type(report["score"]) in (int, float) and report["output_format"] == "text"
    for test in report["tests"]:
        assert test["status"] in ("passed", "failed") and test["output_format"] == "text"
        assert isinstance(test.get("number", ""), str) and test["score"] <= test["max_score"]
    return report
