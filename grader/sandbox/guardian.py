"""Where workers are not forked, nothing ends one whose grader has been killed. This does."""

import contextlib
import os
import subprocess

from grader.sandbox.launch import interpreter

# It is told each worker's id, and 0 when that has ended. Its pipe closes however the grader ends.
_PROGRAM = """
import os, signal, sys
signal.signal(signal.SIGINT, signal.SIG_IGN)
worker = 0
for line in sys.stdin.buffer:
    worker = int(line)
if worker:
    os.kill(worker, getattr(signal, "SIGKILL", signal.SIGTERM))
"""


class Guardian:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [interpreter(), "-I", "-S", "-c", _PROGRAM],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=os.name != "nt",
        )

    def watch(self, worker: int) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.write(b"%d\n" % worker)

    def close(self) -> None:
        self._process.communicate()
