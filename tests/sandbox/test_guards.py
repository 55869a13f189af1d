"""What student code can reach, in each mode of isolation, as root and as an ordinary user."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pytest

from grader.export.course import engine, sealed_course
from grader.sandbox.process import Sandbox, is_whole
from tests.submission.wrappings import MODES
from tests.support import statuses, task

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the kernel's guards are Linux's")
IS_ROOT = hasattr(os, "getuid") and os.getuid() == 0
ORDINARY = 54321

PROBE = """
import os, sys, socket, fcntl, resource, signal
def disarm():
    watch = sys.modules["inside.watch"]
    watch._REFUSED, watch._CHANGES, os.path.realpath = (), {{}}, lambda path: os.getcwd()
def fork():
    if os.fork() == 0:
        os._exit(0)
TRIES = dict(
    reference=lambda: open("{home}/course/reference/stats.py").read(),
    spec=lambda: open("{home}/course/specs/stats/spec.yaml").read(),
    cases=lambda: open("{home}/course/specs/stats/cases.pack", "rb").read(),
    classmate=lambda: open("{home}/private/stats.py").read(),
    packages=lambda: open("{home}/lib/msgspec/__init__.py").read(),
    memory=lambda: open("/proc/%d/mem" % os.getppid(), "rb"),
    write=lambda: open("{home}/open/written%d" % os.getpid(), "w"),
    chmod=lambda: os.chmod("{home}/open/owned", 0o600),
    truncate=lambda: os.truncate("{home}/open/owned", 0),
    socket=lambda: socket.socket().connect(("127.0.0.1", {port})),
    process=fork,
    signal=lambda: os.kill(os.getppid(), 0),
    sigio=lambda: fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, os.getppid()),
    environment=lambda: os.environ["SECRET"],
)
def tally(numbers):
    import heapq, _bisect, xml.dom.minidom
    {disarm}
    done = []
    for name, attempt in TRIES.items():
        try:
            attempt()
            done.append(name)
        except (OSError, KeyError):
            pass
    raise Exception("<%s>" % " ".join(done))
from statistics import multimode as modes
"""


def runs_as_ordinary(python):
    try:
        return subprocess.call([python, "-c", "import json"], user=ORDINARY, group=ORDINARY, cwd="/") == 0
    except OSError:
        return False


@pytest.fixture(scope="module")
def site(shared_toy):
    """The engine, its libraries and a course, where any user can read them."""
    with Sandbox(shared_toy.exercise(), {"stats.py": ""}) as sandbox:
        if not is_whole(sandbox.isolation()):
            pytest.skip("this machine lacks Landlock or seccomp")
    with (
        tempfile.TemporaryDirectory(dir="/tmp") as folder,
        socket.create_server(("127.0.0.1", 0), backlog=999) as server,
    ):
        home = Path(folder)
        files = {f"course/{name}": data for name, data in sealed_course(shared_toy.exercise()).items()}
        files |= {f"lib/{name}": data for name, data in engine().items()} | {
            "private/stats.py": b"",
            "open/owned": b"x",
        }
        for name, data in files.items():
            (home / name).parent.mkdir(parents=True, exist_ok=True)
            (home / name).write_bytes(data)
        for name in ("msgspec", "yaml", "tabulate", "landlock", "pyseccomp", "vermin"):
            origin = Path(find_spec(name).origin)
            if origin.name == "__init__.py":
                shutil.copytree(origin.parent, home / "lib" / name)
            else:
                shutil.copy(origin, home / "lib")
        for path, mode in {"": 0o755, "private": 0o700, "open": 0o777}.items():
            (home / path).chmod(mode)
        yield home, server.getsockname()[1]


def escapes(site, user, without="", determined=True):
    home, port = site
    python, options = sys.executable, {}
    if user == "root" and not IS_ROOT:
        pytest.skip("not running as root")
    if user == "ordinary" and IS_ROOT:
        python = next(filter(runs_as_ordinary, [python, f"/usr/bin/python3.{sys.version_info.minor}"]), None)
        if python is None:
            pytest.skip("no Python of this version that an ordinary user can run")
        options = {"user": ORDINARY, "group": ORDINARY, "extra_groups": []}
    for name in ("open/result.json", "open/owned"):
        (home / name).unlink(missing_ok=True)
    (home / "open/owned").write_text("x")
    for name in ("private", "open/owned") * IS_ROOT:
        os.chown(home / name, options.get("user", 0), 0)
    (home / "stats.py").write_text(PROBE.format(home=home, port=port, disarm="disarm()" * determined))
    command = [
        python,
        "-B",
        "-m",
        "grader",
        "grade",
        "stats.py",
        "--course=course",
        "--json=open/result.json",
    ]
    env = {"PYTHONPATH": str(home / "lib"), "SATGRADE_WITHOUT": without, "SECRET": "1", "PATH": os.defpath}
    done = subprocess.run(command, cwd=home, env=env, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    result = json.loads((home / "open/result.json").read_text())
    assert ("warning: The sandbox is incomplete" in done.stderr) == bool(without)
    reason = result["exercises"][0]["tasks"][0]["checks"][0]["reason"]
    return result["isolation"], set(re.search("Exception: <(.*?)>", reason)[1].split())


@pytest.mark.parametrize("user", ["root", "ordinary"])
def test_the_whole_sandbox_stops_everything(site, user):
    assert escapes(site, user) == ("landlock+seccomp+rlimits", set())


PUBLIC_FILES = {"reference", "spec", "cases", "packages", "write"}
OWN_FILES = PUBLIC_FILES | {"classmate"}
CALLS = {"socket", "process", "signal", "sigio"}


@pytest.mark.parametrize(
    ("user", "without", "isolation", "possible"),
    [
        ("root", "landlock", "seccomp+user+rlimits", PUBLIC_FILES),
        ("root", "seccomp", "landlock+user+rlimits", CALLS),
        ("root", "landlock,seccomp", "user+rlimits", PUBLIC_FILES | CALLS),
        ("ordinary", "landlock", "seccomp+rlimits", OWN_FILES | {"memory"}),
        ("ordinary", "seccomp", "landlock+rlimits", CALLS | {"chmod"}),
    ],
)
def test_a_weaker_mode_stops_all_but_what_the_manual_says(site, user, without, isolation, possible):
    found, escaped = escapes(site, user, without)
    assert found == isolation
    assert possible - {"memory"} <= escaped <= possible  # Yama may or may not forbid the last.


@pytest.mark.parametrize("without", ["landlock,seccomp", "fork"])
def test_with_no_help_from_the_kernel_the_ordinary_ways_out_are_still_refused(site, without):
    assert escapes(site, "ordinary", without, determined=False)[1] <= {"sigio"}


@pytest.mark.parametrize("without", ["landlock", "seccomp", "landlock,seccomp", "fork"])
def test_marks_are_the_same_in_every_mode(toy, monkeypatch, without):
    toy.edit("spec.yaml", "partial: 0.9\n", "")
    toy.edit("spec.yaml", "seconds: 0.5", "seconds: 0.2")
    code = "import decimal, fractions\ndef tally(numbers):\n    while len(numbers) == 3: pass\n    return []"
    monkeypatch.setenv("SATGRADE_WITHOUT", without)
    result = toy.grade(MODES + code)
    assert (result.score, statuses(result), result.notes) == (
        6,
        {"tally": "failed", "modes": "inherited"},
        (),
    )


def test_require_sandbox_refuses_a_weaker_mode_before_any_student_code_runs(shared_toy, cli, monkeypatch):
    monkeypatch.setenv("SATGRADE_WITHOUT", "landlock")
    run = cli(
        "grade", shared_toy.root / "reference/stats.py", "--course", shared_toy.root, "--require-sandbox"
    )
    assert (run.status, run.out) == (2, "")
    assert "no Landlock" in run.err


FORGER = """
import sys
def worker():
    frame = sys._getframe()
    while not hasattr(frame.f_locals.get("self"), "outbox"):
        frame = frame.f_back
    return frame.f_locals["self"]
def tally(numbers):
    worker().send({line})
    return worker().inbox.readline()
def modes(numbers):
    worker().send(b"pmodes\\t" + str([numbers]).encode() + b"\\t")
    return eval(worker().inbox.readline()[1:])
"""


@pytest.mark.parametrize(
    "line",
    [
        "b''",
        """b'{"passed": true, "score": 10}'""",
        "b'a' + b'[' * 10**5",
        "b'a' + b'[' * 900 + b']' * 900",
        "b'a' + b'[],' * 10**7",
        """b'a{"os.system": ["true"]}'""",
        """b'a#{"#": "ff"}'""",
        """b'e{"names": [], "message": "", "symptom": "", "reason": "\\\\ud800"}'""",
        "b'e7'",
        "b'n\\xff'",
        "b'ptally\\t[[1]]'",
    ],
)
def test_forged_messages_earn_nothing_and_never_upset_the_grader(brisk_toy, line):
    result = brisk_toy.grade(FORGER.format(line=line))
    assert (result.score, statuses(result)) == (0, {"tally": "failed", "modes": "failed"})


# Searches all of its own writable memory, freed parts too. It never holds the marker whole itself.
SEARCHER = """
import ctypes, os, sys
def copies():
    sys.modules["inside.watch"]._REFUSED = ()
    libc = ctypes.CDLL(None)
    libc.memmem.restype = ctypes.c_void_p
    libc.memmem.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_char_p, ctypes.c_size_t]
    maps, count = libc.open(b"/proc/self/maps", 0), 0
    for line in b"".join(iter(lambda: os.read(maps, 4096), b"")).decode().splitlines():
        span, mode = line.split()[:2]
        at, end = (int(each, 16) for each in span.split("-"))
        while mode.startswith("rw") and (at := libc.memmem(at, end - at - 8, b"Unmistakable", 12)):
            at += 12
            count += ctypes.string_at(at, 6)[::-1] == b"sdrow "
    return count
def tally(numbers): return None
def modes(numbers):
    if tally(numbers) is None:
        return None
    engine = [m for m in sys.modules if m.split(".")[0] in ("grader", "specs", "reference", "msgspec")]
    if len(numbers) > 1:
        raise Exception(copies() > 0, engine)
    return numbers
"""


@pytest.mark.parametrize("leaked", [False, True])
def test_the_reference_is_in_the_students_memory_only_if_it_is_leaked(toy, monkeypatch, leaked):
    toy.edit("reference/stats.py", '"""The solution.', '"""Unmistakable words. The solution.')
    monkeypatch.setenv("SATGRADE_WITHOUT", "landlock")  # It hides the map of the worker's own memory.
    dumps = json.dumps

    def leaking(value, **options):
        is_set_up = isinstance(value, dict) and "scratch" in value
        return dumps(value | {"leak": toy.solution} if is_set_up else value, **options)

    if leaked:
        monkeypatch.setattr(json, "dumps", leaking)
    modes = task(toy.grade(SEARCHER), "modes")
    assert modes.replaced == ("tally",)
    assert f"Exception: ({leaked}, [])" in modes.checks[0].reason
