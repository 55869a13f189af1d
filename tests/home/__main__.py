"""`make laptops [ARGS="windows 3.12 3.13 no-cudd"]`: the handout on other machines than this one.

It installs packages, and so is no part of `make test`. EXERCISE=E narrows it to one exercise.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil

from grader.course import Course
from grader.export.handout import write_handout
from tests.home.laptop import check_py
from tests.home.windows import PIP, plain_wheels, start_wine, stop_wine, windows_python, wine_environment
from tests.support import ROOT

WORK = ROOT / "build" / "laptops"
LOOP = "\ndef {}(*args):\n    while True:\n        pass\n"


def linux_python(version):
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    for python in [*pyenv.glob(f"versions/{version}.*/bin/python"), shutil.which(f"python{version}")]:
        if python and subprocess.run([python, "-V"], capture_output=True).returncode == 0:
            return str(python)
    sys.exit(f"Python {version} was not found, on the path or in pyenv.")


def laptop(kind, home):
    """Options for `check_py`."""
    if kind == "no-cudd":
        wheel = next(plain_wheels(WORK, ROOT / "requirements.txt").glob("dd-*.whl"))
        subprocess.run([*PIP, "install", "--no-deps", "--target", home.parent / "site", wheel], check=True)
        options = {"env": {"PYTHONPATH": str(home.parent / "site")}}
        assert check_py(home, "--python", "pigeonhole", "-c", "import dd.cudd", **options).returncode
        return options
    if kind != "windows":
        return {"python": (linux_python(kind),), "env": {}}
    if not shutil.which("wine"):
        sys.exit("Wine was not found. On Debian: apt-get install wine wine64")
    pins = [line for line in (home / "requirements.txt").read_text().splitlines() if "linux" not in line]
    wheels = plain_wheels(WORK, ROOT / "requirements.txt")
    python = windows_python(WORK, linux_python("3.13"), [*pins, "colorama"], wheels)
    start_wine(WORK)
    # Each system call goes through Wine's server, which on a busy machine makes a check take minutes.
    return {"python": ("wine", str(python)), "env": wine_environment(WORK), "timeout": 1800}


def statuses(home, name, *words, **options):
    (result := home / "result.json").unlink(missing_ok=True)
    done = check_py(home, name, "--json", result.name, *words, **options)
    tasks = json.loads(result.read_text())["exercises"][0]["tasks"] if result.exists() else []
    return {task["status"] for task in tasks}, done.stdout + done.stderr


def left_behind(mark):
    """The Pythons that still run with this handout's engine."""
    time.sleep(1)
    found = psutil.process_iter(["cmdline"])
    return [each.pid for each in found if mark in " ".join(each.info["cmdline"] or ()).replace("\\", "/")]


def trials(home, exercise, options):
    """Each one's name, whether it went well, and its output."""
    name, file = exercise.name, home / exercise.name / exercise.stub.name
    found, output = statuses(home, name, **options)
    yield "the stub is not attempted", found == {"missing"}, output
    file.write_text(exercise.reference.read_text() + LOOP.format(task := next(iter(exercise.spec.tasks))))
    found, output = statuses(home, name, "--task", task, **options)
    stopped = found == {"failed"} and "time limit" in output
    yield "a loop is stopped, and leaves no process", stopped and not left_behind(f"{home}/.satgrade"), output
    shutil.copy(exercise.reference, file)
    found, output = statuses(home, name, **options)
    yield "the reference passes", found == {"passed"}, output


def extras(home, name, options):
    """What need be tried on only one exercise."""
    done = check_py(home, name, "--pack", **options)
    yield "--pack", (home / f"build/hand-in/{name}.py").exists() and not done.returncode, done.stderr
    done = check_py(home, "--pytest", "-q", "-k", f"[{name}-", **options)
    yield "--pytest", not done.returncode and " passed" in done.stdout, done.stdout + done.stderr
    # A lab brings matplotlib, and NumPy calls a function of the C library that Wine 8 lacks.
    if name == "sat" and "wine" not in options.get("python", ()):
        done = check_py(home, "--lab", "sat", "--queens", "4", **options)
        yield "--lab", not done.returncode and "right" in done.stdout, done.stdout + done.stderr


def run(kind):
    exercises = Course(ROOT).exercises("pigeonhole" if kind == "no-cudd" else os.environ.get("EXERCISE"))
    shutil.rmtree(WORK / kind, ignore_errors=True)
    write_handout(exercises, home := WORK / kind / "a handout")
    options, failed = laptop(kind, home), 0
    one = next((each for each in exercises if each.name == "sat"), exercises[0]).name
    steps = [(each.name, trials(home, each, options)) for each in exercises]
    try:
        for name, outcomes in [*steps, (one, extras(home, one, options))]:
            for trial, well, output in outcomes:
                print(f"{kind:8} {name:11} {'ok' if well else 'FAILED':7} {trial}", flush=True)
                if not well:
                    failed += 1
                    print(output[-3000:])
    finally:
        if kind == "windows":
            stop_wine(WORK)
    return failed


if __name__ == "__main__":
    sys.exit(sum(map(run, sys.argv[1:] or ["windows", "3.12", "3.13", "no-cudd"])) > 0)
