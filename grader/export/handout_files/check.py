"""Check your work: python check.py [EXERCISE] [--task TASK]. README.md has the other options."""

import os
import subprocess
import sys

HERE = os.path.dirname(os.path.abspath(__file__))
KIT = os.path.join(HERE, ".satgrade")
VENV = os.path.join(HERE, ".venv")
PYTHON = os.path.join(VENV, *(("Scripts", "python.exe") if os.name == "nt" else ("bin", "python")))
START = "import sys; sys.path.insert(0, sys.argv.pop(1)); from grader.cli import main; sys.exit(main())"
WITH_PIP = """
try:
    import pip
except ImportError:
    import subprocess, sys
    sys.exit(subprocess.call([sys.executable, "-m", "ensurepip"]))
"""


def stop(message: str) -> None:
    print(message, file=sys.stderr)
    sys.exit(2)


def install(requirements: str) -> None:
    """Set up .venv, unless it was set up for this very list in this very place."""
    with open(requirements, encoding="utf-8") as file:
        wanted = ascii(HERE) + file.read()
    stamp = os.path.join(VENV, "installed-" + os.path.basename(requirements))
    if os.path.exists(stamp) and os.path.exists(PYTHON):
        with open(stamp, encoding="utf-8") as file:
            if file.read() == wanted:
                return
    print("Installing what is needed into .venv. This happens once.", file=sys.stderr, flush=True)
    if not os.path.exists(PYTHON):
        subprocess.call([sys.executable, "-m", "venv", "--clear", "--without-pip", VENV])
    if not os.path.exists(PYTHON) or subprocess.call([PYTHON, "-c", WITH_PIP], stdout=subprocess.DEVNULL):
        stop("Python could not make .venv. On Debian or Ubuntu, install the python3-venv package.")
    pip = [PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-r", requirements]
    if subprocess.call(pip, stdout=sys.stderr):
        stop("The packages could not be installed. Check your network connection, then try again.")
    subprocess.call([PYTHON, "-m", "compileall", "-q", os.path.join(KIT, "grader")])
    with open(stamp, "w", encoding="utf-8") as file:
        file.write(wanted)


def lab(names: "list[str]", arguments: "list[str]") -> int:
    labs = [name for name in names if os.path.exists(os.path.join(HERE, name, "lab.py"))]
    if not arguments or arguments[0] not in labs:
        stop("Say which lab: " + (", ".join(labs) or "there is none"))
    install(os.path.join(KIT, "lab-requirements.txt"))
    path = os.pathsep.join(os.path.join(HERE, name) for name in names)
    command = [PYTHON, os.path.join(HERE, arguments[0], "lab.py"), *arguments[1:]]
    return subprocess.call(command, env={**os.environ, "PYTHONPATH": path})


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this file must get this far on an older Python)
        stop("The checks need Python 3.11 or newer, and this is " + sys.version.split()[0] + ".")
    if not os.path.isdir(KIT):
        stop("The hidden folder .satgrade is missing. Unpack the whole handout, and work inside it.")
    if arguments in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    install(os.path.join(HERE, "requirements.txt"))
    course = os.path.join(KIT, "course")
    names = sorted(set(os.listdir(os.path.join(course, "specs"))) - {"common"})
    if arguments[:1] == ["--lab"]:
        return lab(names, arguments[1:])
    if arguments[:1] == ["--pytest"]:
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=HERE)
    where = [HERE]
    if arguments and not arguments[0].startswith("-"):
        first = arguments.pop(0)
        name = first.rstrip("/\\")
        known = name in names or not (os.path.exists(first) or "." in name)
        where = (
            ["--exercise", name, os.path.join(HERE, name) if name in names else HERE] if known else [first]
        )
    return subprocess.call([PYTHON, "-P", "-c", START, KIT, "check", "--course", course, *where, *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
