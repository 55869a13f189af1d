"""One test for each public check, for pytest and for editors. It reports what check.py finds."""

import json
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

import pytest

HERE = Path(__file__).parent
CHECKS = json.loads((HERE / ".satgrade" / "checks.json").read_bytes())
LINES = {"call": "Call:", "got": "Got:", "reason": "Why:", "hint": "Hint:"}


def run(*words: str) -> "subprocess.CompletedProcess[str]":
    command = [sys.executable, str(HERE / "check.py"), *words]
    return subprocess.run(command, capture_output=True, text=True, errors="replace")


@cache
def is_begun(exercise: str) -> bool:
    """Asking this installs nothing that only the exercise needs."""
    done = run(exercise, "--begun")
    return bool(done.returncode or done.stdout.strip())


@cache
def checked(exercise: str) -> Any:
    """The exercise's result, or the message that says why there is none."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "result.json")
        done = run(exercise, "--json", str(out))
        return json.loads(out.read_bytes())["exercises"][0] if out.exists() else done.stderr


@pytest.mark.parametrize(("exercise", "task", "check"), CHECKS)
def test_public_check(exercise: str, task: str, check: str) -> None:
    if not is_begun(exercise):
        pytest.skip(f"{exercise} is not begun")
    result = checked(exercise)
    if isinstance(result, str):
        pytest.fail(result, pytrace=False)
    if all(each["lack"] == "stub" for each in result["tasks"]):
        pytest.skip(f"{exercise} is not begun")
    [found] = [each for each in result["tasks"] if each["name"] == task]
    outcome: Any = next((each for each in found["checks"] if each["name"] == check), {"passed": False})
    if not outcome["passed"]:
        lines = [f"{title:8}{outcome[key]}" for key, title in LINES.items() if outcome.get(key)]
        if outcome.get("call") and outcome.get("passed_cases") is not None:
            lines.append(f"Cases:  {outcome['passed_cases']:,} of {outcome['cases']:,} passed")
        for other in outcome.get("others", []):
            lines += ["", *(f"{title:8}{other[key]}" for key, title in LINES.items() if other.get(key))]
        notes = [note for note in [found["note"], *result["notes"]] if note and note != outcome.get("reason")]
        lines += [f"Note:   {note}" for note in notes]
        pytest.fail("\n".join(lines), pytrace=False)
    too_new = [each["text"] for each in result["concerns"] if each["kind"] == "newer python"]
    if too_new:
        pytest.fail("\n".join(too_new), pytrace=False)
