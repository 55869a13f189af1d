"""Where the kernel cannot confine a submission, Python's audit hooks refuse the ordinary ways out.

This stops accidents and casual tries. It does not stop a student who sets out to get round it.
"""

import errno
import os
import sys
from typing import Any

_REFUSED = frozenset(
    {"socket.__new__", "socket.connect", "socket.bind", "socket.sendto", "socket.sendmsg"}
    | {"subprocess.Popen", "_winapi.CreateProcess", "_posixsubprocess.fork_exec"}
    | {f"os.{name}" for name in ("system", "fork", "forkpty", "exec", "spawn", "posix_spawn", "startfile")}
    | {"os.kill", "os.killpg", "os.link", "os.symlink", "signal.pthread_kill"}
    | {"ctypes.dlsym", "ctypes.dlsym/handle", "resource.setrlimit", "resource.prlimit"}
)
_CHANGES = {f"os.{name}": 1 for name in ("remove", "rmdir", "mkdir", "chmod", "chown", "truncate", "utime")}
_CHANGES["os.rename"] = 2
_AF_UNIX = 1
_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC


def watch(standard: list[str], packages: list[str], scratch: str) -> None:
    def roots(paths: list[str]) -> tuple[str, ...]:
        return tuple(os.path.normcase(os.path.realpath(path)) + os.sep for path in paths)

    own = roots([scratch, os.devnull])
    python = roots(standard)
    allowed = roots(packages)

    def may(path: Any, write: bool) -> bool:
        if isinstance(path, int):
            return True
        [real] = roots([os.fsdecode(path or ".")])
        if real.startswith(own) or write:
            return real.startswith(own)
        inside = [real.removeprefix(root) for root in python if real.startswith(root)]
        return real.startswith(allowed) or any("-packages" not in rest for rest in inside)

    def hook(event: str, args: tuple[Any, ...]) -> None:
        if event == "open":
            refused = not may(args[0], bool(args[2] & _WRITING))
        elif event in ("os.listdir", "os.scandir"):
            refused = not may(args[0], False)
        elif event in _CHANGES:
            refused = not all(may(path, True) for path in args[: _CHANGES[event]])
        elif event == "socket.__new__" and args[1] == _AF_UNIX:  # asyncio makes a local pair.
            refused = False
        else:
            refused = event in _REFUSED
        if refused:
            raise PermissionError(errno.EPERM, "Operation not permitted")

    sys.addaudithook(hook)
