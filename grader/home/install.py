"""Installing packages into the handout's own .venv, each when it is first needed."""

import os
import re
import subprocess
import sys
from collections.abc import Sequence
from importlib import invalidate_caches, metadata
from pathlib import Path

from grader.errors import UserError
from grader.handout import Handout, Needs
from grader.text import listed, printable

_QUOTED_LINES = 12
# What pip prints, and what it means. The first that matches holds: with no network, nothing is found either.
_CAUSES = (
    (r"No space left|Errno 28", "The disk is full."),
    (
        r"Permission denied|Access is denied",
        "Python may not write there. Move the handout to your own folder.",
    ),
    (
        r"CERTIFICATE_VERIFY_FAILED|SSLError",
        "The connection was not trusted, as happens behind some proxies.",
    ),
    (
        r"ConnectionError|ProxyError|ConnectTimeout|timed out|Failed to establish|connection broken",
        "The package index could not be reached. Check your network connection, then try again.",
    ),
    (
        r"(?i)failed building wheel|failed to build|subprocess-exited-with-error|Visual C\+\+",
        "It has no ready-made build for {python}, and compiling it failed. "
        "Install a C++ compiler, or delete .venv and use an older Python.",
    ),
    (r"No matching distribution", "The package index offers no such version for {python}."),
)


class OtherPython(Exception):
    """The command has to start again under this Python, where packages can be installed."""

    def __init__(self, python: Path) -> None:
        self.python = python


class NotInstalled(UserError):
    pass


def is_installed(pin: str) -> bool:
    name, _, version = pin.partition("==")
    try:
        return version in (metadata.version(name), "")
    except metadata.PackageNotFoundError:
        return False


def provide(handout: Handout, needs: Needs) -> None:
    """Raises OtherPython or NotInstalled, unless this Python now has all that is required."""
    required = [pin for pin in needs.required if not is_installed(pin)]
    wished = list(needs.optional)
    if sys.platform == "linux":
        wished += needs.linux
    optional = [pin for pin in wished if not is_installed(pin)]
    missing = required + optional
    if not missing:
        return
    try:
        _enter(handout.root / ".venv")
    except NotInstalled:
        if required:
            raise
        return
    _say(f"Installing {listed([_name(pin) for pin in missing])} into .venv. This happens once.")
    installed_together = len(missing) > 1 and _pip(missing) is None
    if not installed_together:
        for pin in missing:  # One by one, to tell which is at fault.
            output = _pip([pin])
            if output is None:
                continue
            if pin in required:
                raise NotInstalled(failure(pin, output))
            _say(f"{failure(pin, output)}\nGoing on without {_name(pin)}. Only what uses it will be missing.")
    invalidate_caches()


def failure(pin: str, output: str) -> str:
    """Why pip failed, in plain words if the cause is a known one, and then in its own."""
    import sysconfig

    python = f"Python {sys.version_info.major}.{sys.version_info.minor} on {sysconfig.get_platform()}"
    summary = f"{pin} could not be installed."
    for sign, cause in _CAUSES:
        if re.search(sign, output):
            summary += " " + cause.format(python=python)
            break
    return f"{summary}\npip ended with:\n{_quoted(output)}"


def _enter(venv: Path) -> None:
    """Returns only if this Python is the one in `venv`, and has pip."""
    if not (venv.exists() and venv.samefile(sys.prefix)):
        python = venv / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        if not _is_python_of(python, venv):
            output = _run([sys.executable, "-m", "venv", "--clear", "--without-pip", str(venv)])
            if not _is_python_of(python, venv):
                raise NotInstalled(f"Python could not make {venv}.\n{_quoted(output or '')}")
        raise OtherPython(python)
    if is_installed("pip"):
        return
    output = _run([sys.executable, "-m", "ensurepip"])
    if output:
        raise NotInstalled(
            "pip could not be set up in .venv. On Debian or Ubuntu, install the python3-venv package.\n"
            + _quoted(output)
        )


def _is_python_of(python: Path, venv: Path) -> bool:
    """False too if the folder came from another machine, or its Python has since been removed."""
    program = "import os, sys; sys.exit(not os.path.samefile(sys.prefix, sys.argv[1]))"
    return _run([str(python), "-I", "-c", program, str(venv)]) is None


def _pip(pins: Sequence[str]) -> str | None:
    options = ["--disable-pip-version-check", "--no-input", "--prefer-binary", "--retries", "2"]
    return _run([sys.executable, "-P", "-m", "pip", "install", "-q", *options, *pins])


def _run(command: Sequence[str]) -> str | None:
    """What the command printed, if it failed."""
    try:
        done = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace"
        )
    except OSError as error:
        return str(error)
    if done.returncode == 0:
        return None
    printed = done.stdout + done.stderr
    return printed or f"status {done.returncode}"


def _quoted(output: str) -> str:
    lines = [line for line in output.splitlines() if line.strip()]
    return "\n".join(f"    {printable(line, 200)}" for line in lines[-_QUOTED_LINES:])


def _name(pin: str) -> str:
    return pin.partition("==")[0]


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
