"""The start of the student's process: a fresh interpreter that is told all it knows in one line.

On Linux it confines itself, then forks a worker whenever the grader asks. Elsewhere it is the worker.
"""

import _socket  # All that is needed of `socket`, which is slow to import.
import _thread
import gc
import importlib
import json
import os
import signal
import site
import struct
import sys
from collections.abc import Callable
from dataclasses import is_dataclass
from typing import Any

from . import chance, confine, display, user
from .explain import Explainer
from .modules import Sources, StudentSources
from .watch import watch
from .wire import Wire
from .worker import Worker

_SET_PARENT_DEATH_SIGNAL = 1
_TIME_ZONES = ["/usr/share/zoneinfo"]


def main() -> None:
    gc.disable()  # Until all that is imported here has been set aside.
    fds = [os.dup(0), os.dup(1)]
    nowhere = os.open(os.devnull, os.O_RDWR)
    for fd in (0, 1, 2):
        os.dup2(nowhere, fd)
    os.close(nowhere)
    standard = list(sys.path)
    sys.path += sys.argv[2:]
    if sys.platform == "linux":
        confine.import_libraries()  # While the grader is still getting ready.
    line = b""
    while not line.endswith(b"\n"):  # The grader says no more until it has had the reply.
        more = os.read(fds[0], 1 << 20)
        if not more:  # The grader has gone, or did not need this interpreter.
            os._exit(0)
        line += more
    setup = json.loads(line)
    try:
        layers, work = _prepare(setup, standard)
    except Exception as error:
        _say(fds[1], {"fault": f"{type(error).__name__}: {error}"})
        return
    _say(fds[1], {"layers": layers})
    if setup["fork"]:
        os.close(fds[1])
        _fork_on_request(fds[0], work)
    else:
        work(fds)


def _say(fd: int, message: object) -> None:
    os.write(fd, json.dumps(message).encode() + b"\n")


def _prepare(setup: dict[str, Any], standard: list[str]) -> tuple[list[str], Callable[[list[int]], None]]:
    scratch = setup["scratch"]
    home = setup["home"]
    os.chdir(home)
    os.environ.clear()
    chance.take_over()
    given = Sources({f"{name}.py": source for name, source in setup["given"].items()}, home)
    sys.meta_path.insert(0, given)
    packages = _import_allowed(setup["imports"], standard) + _TIME_ZONES
    wire = Wire.of(map(importlib.import_module, setup["given_modules"]), is_dataclass, setup["depth"])

    linux = setup["fork"]
    without = setup["without"]
    filter_calls = confine.seccomp_loader() if linux and "seccomp" not in without else None
    landlock = linux and "landlock" not in without
    rules = confine.landlock_rules(standard, packages, scratch) if landlock else None
    whole = bool(rules and filter_calls)
    dropping = linux and not whole and os.getuid() == 0 and "user" not in without
    if dropping:
        user.within_reach(standard)
        user.within_reach(packages)
        if rules:
            os.close(rules._fd)
            rules = confine.landlock_rules(standard, packages, scratch)
    prctl = _prctl() if linux else None
    sys.path[:] = standard
    for name in [name for name in sys.modules if name.split(".")[0] in confine.LIBRARIES]:
        del sys.modules[name]

    limited = confine.limit_resources(setup["memory_mb"])
    dropped = dropping and user.drop_root(scratch)
    if rules:
        rules.apply()
        os.close(rules._fd)
    layers = {"landlock": rules, "seccomp": filter_calls, "user": dropped, "rlimits": limited}

    allowed = [*dict.fromkeys(name.split(".")[0] for name in setup["given_modules"] + setup["imports"])]
    submission = StudentSources(setup["files"], home, Explainer(allowed, setup["memory_mb"]))
    submission.precompile(setup["called"])
    sys.meta_path.insert(1, submission)
    own = {file.removesuffix(".py") for file in setup["files"] if "/" not in file}
    shadowed = [name for name in sys.modules if name.split(".")[0] in own]
    _cap_thread_stacks(setup["memory_mb"] << 18)
    site.setquit()
    sys.breakpointhook = lambda *args, **keywords: None
    display.provide()
    sys.argv = [f"{setup['module']}.py"]
    gc.freeze()
    gc.enable()

    def work(fds: list[int]) -> None:
        if prctl:
            prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL, 0, 0, 0)
        worker = Worker(setup, submission, wire, fds)
        if filter_calls:
            filter_calls()
        if not whole:
            watch(standard, packages, scratch)
        for name in shadowed:
            del sys.modules[name]
        worker.serve()

    return [name for name, present in layers.items() if present], work


def _cap_thread_stacks(most: int) -> None:
    """A stack counts in full against the memory limit, however little of it is used."""
    real = _thread.stack_size
    for name in {"_thread", "threading"} & sys.modules.keys():
        vars(sys.modules[name])["stack_size"] = lambda size=0: real(min(size, most))


def _prctl() -> Any:
    try:
        import ctypes
    except ImportError:
        return None
    return ctypes.CDLL(None).prctl


def _import_allowed(names: list[str], standard: list[str]) -> list[str]:
    """Import the packages that the spec allows. Returns where they, and those that they need, live."""
    before = set(sys.modules)
    for name in names:
        importlib.import_module(name.partition(".")[0])
        try:  # noqa: SIM105
            importlib.import_module(name)
        except ImportError:  # A compiled part that this system's build of the package lacks.
            pass
    paths: list[str] = []
    for name in set(sys.modules) - before:
        if "." not in name and name not in sys.stdlib_module_names:
            found = vars(sys.modules[name])
            paths += filter(None, found.get("__path__") or [found.get("__file__")])
    return paths


def _receive_pipes(control: _socket.socket) -> list[int]:
    """A worker's ends of its two pipes, or nothing if the grader has gone."""
    _, attached, _, _ = control.recvmsg(1, _socket.CMSG_LEN(struct.calcsize("2i")))
    return [fd for _, _, data in attached for (fd,) in struct.iter_unpack("i", data)]


def _fork_on_request(fd: int, work: Callable[[list[int]], None]) -> None:
    """Serve one worker at a time. If the grader goes away, so do the worker and this process.

    It must import nothing: a submission's file of that name would run here, with no filter of system calls.
    """
    control = _socket.socket(fileno=fd)
    while fds := _receive_pipes(control):
        if (pid := os.fork()) == 0:
            try:
                control.close()
                os.setpgid(0, 0)
                work(fds)
            finally:
                os._exit(0)
        for each in fds:
            os.close(each)
        try:
            _say(fd, pid)
            control.recv(1)
        finally:
            os.kill(pid, signal.SIGKILL)
            try:  # noqa: SIM105
                os.killpg(pid, signal.SIGKILL)
            except OSError:
                pass
        _say(fd, os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
