"""The command line of `check.py`."""

import argparse
import io
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from grader.cli.common import INTERRUPTED, MISUSED, path, warn
from grader.errors import UserError
from grader.handout import Handout, Needs
from grader.home.install import NotInstalled, OtherPython, provide
from grader.home.watch import watch

_OTHER_FORMS = """other forms:
  python check.py --lab EXERCISE [...]      run the exercise's experiment on your code
  python check.py --python EXERCISE [FILE]  a prompt with your functions loaded, or run a file
  python check.py --pytest [...]            run the checks as pytest tests
"""


def main(root: str, words: Sequence[str]) -> int:
    handout = Handout(Path(root))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    forms = {"--lab": _lab, "--python": _python, "--pytest": _pytest}
    try:
        try:
            if words and words[0] in forms:
                return forms[words[0]](handout, words[1:])
            return _check(handout, words)
        except OtherPython as other:
            return _hand_over([str(other.python), str(handout.script), *words])
    except NotInstalled as error:
        print(error, file=sys.stderr)
    except UserError as error:
        warn(str(error))
    except OSError as error:
        warn(f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror or error}.")
    except KeyboardInterrupt:
        return INTERRUPTED
    return MISUSED


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python check.py",
        description="Check your work. With no exercise, it checks each one that you have begun.",
        epilog=_OTHER_FORMS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("what", nargs="?", metavar="EXERCISE", help="an exercise, or a file, folder or zip")
    add("--task", action="append", default=[], metavar="T", help="this task alone; repeatable")
    add("--more", action="store_true", help="also try further inputs, and large ones")
    add("--watch", action="store_true", help="check again each time that you save")
    add("--pack", action="store_true", help="write the file to hand in, and check it")
    add("--json", type=path, metavar="FILE", help="also write the result here")
    add("--exercise", help=argparse.SUPPRESS)
    add("--require-sandbox", action="store_true", help=argparse.SUPPRESS)
    add("--begun", action="store_true", help=argparse.SUPPRESS)  # For test_public.py: it prints their names.
    return parser


def _check(handout: Handout, words: Sequence[str]) -> int:
    options = _parser().parse_args(words)
    place = handout.root
    only = options.exercise
    if options.what:
        name = options.what.rstrip("/\\")
        looks_like_a_path = os.path.exists(options.what) or "." in name
        if name in handout.index.exercises or not looks_like_a_path:
            handout.entry(name)  # Raises if there is no such exercise.
            place = handout.root / name
            only = name
        else:
            place = path(options.what)
    if options.watch:
        once = [word for word in words if word != "--watch"]
        watch(place, [sys.executable, str(handout.script), *once])
    provide(handout, handout.index.engine)

    from grader.home.checking import check

    return check(handout, place, only, options)


def _lab(handout: Handout, words: Sequence[str]) -> int:
    with_labs = [each for each in handout.index.exercises if (handout.root / each / "lab.py").exists()]
    name = _named(words, with_labs)
    provide(handout, handout.entry(name).lab)
    command = [sys.executable, str(handout.root / name / "lab.py"), *words[1:]]
    return _hand_over(command, _paths(handout, name))


def _python(handout: Handout, words: Sequence[str]) -> int:
    name = _named(words, list(handout.index.exercises))
    entry = handout.entry(name)
    provide(handout, Needs(entry.check.required, []))
    imports = "\n".join(f"from {module} import *" for module in [*entry.given, name])
    arguments = words[1:] or ["-P", "-i", "-c", imports]
    return _hand_over([sys.executable, *arguments], _paths(handout, name))


def _pytest(handout: Handout, words: Sequence[str]) -> int:
    provide(handout, handout.index.pytest)
    return subprocess.call([sys.executable, "-m", "pytest", *words], cwd=handout.root)


def _named(words: Sequence[str], names: Sequence[str]) -> str:
    if not words or words[0].rstrip("/\\") not in names:
        raise UserError(f"Say which exercise: {', '.join(names) or 'none has that'}.")
    return words[0].rstrip("/\\")


def _paths(handout: Handout, first: str) -> dict[str, str]:
    """An environment in which the modules of every exercise can be imported."""
    folders = [str(handout.root / name) for name in dict.fromkeys([first, *handout.index.exercises])]
    if inherited := os.getenv("PYTHONPATH"):
        folders.append(inherited)
    return {**os.environ, "PYTHONPATH": os.pathsep.join(folders)}


def _hand_over(command: list[str], environment: dict[str, str] | None = None) -> int:
    """Run the command in this one's place. Ctrl-C is then its own affair."""
    sys.stdout.flush()
    if os.name != "nt":
        os.execve(command[0], command, environment or os.environ)
    with subprocess.Popen(command, env=environment) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue
