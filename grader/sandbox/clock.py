"""How much time a worker has used, measured from outside it."""

import sys
import time
from pathlib import Path

# Without a CPU clock, elapsed time is counted at a discount, to allow for a busy machine.
_WALL_DISCOUNT = 3
_QUERY_LIMITED_INFORMATION = 0x1000


class Clock:
    """Elapsed time, for systems where another process's CPU time cannot be read."""

    def spent(self) -> float:
        return time.monotonic() / _WALL_DISCOUNT

    def waited(self, seconds: float) -> None:
        """The grader waited this long and heard nothing."""

    def memory_mb(self) -> int:
        return 0


class WindowsClock(Clock):
    """CPU time, or the discounted elapsed time if that is more, so that a sleeping worker is stopped too."""

    def __init__(self, pid: int) -> None:
        self._pid = pid
        self._begun = super().spent()
        self._cpu = 0.0

    def spent(self) -> float:
        if sys.platform == "win32":
            import ctypes
            from ctypes import wintypes

            kernel = ctypes.windll.kernel32
            if handle := kernel.OpenProcess(_QUERY_LIMITED_INFORMATION, False, self._pid):
                ticks = [ctypes.c_uint64() for _ in ("created", "exited", "in the kernel", "in user code")]
                if kernel.GetProcessTimes(wintypes.HANDLE(handle), *map(ctypes.byref, ticks)):
                    self._cpu = (ticks[2].value + ticks[3].value) / 1e7
                kernel.CloseHandle(wintypes.HANDLE(handle))
        return max(self._cpu, super().spent() - self._begun)


class LinuxClock(Clock):
    """CPU time, plus time asleep. Waiting for a free core costs nothing."""

    def __init__(self, pid: int) -> None:
        self._process = Path(f"/proc/{pid}")
        self._id = (~pid << 3) | 2  # What clock_getcpuclockid(3) returns.
        self._cpu = self._cpu_at_last_wait = self._asleep = 0.0

    def spent(self) -> float:
        try:  # noqa: SIM105 (this runs for every answer)
            self._cpu = time.clock_gettime(self._id)
        except OSError:
            pass
        return self._cpu + self._asleep

    def waited(self, seconds: float) -> None:
        self.spent()
        if self._cpu - self._cpu_at_last_wait < seconds / 20 and self._all_asleep():
            self._asleep += seconds
        self._cpu_at_last_wait = self._cpu

    def _all_asleep(self) -> bool:
        try:
            stats = [(thread / "stat").read_bytes() for thread in (self._process / "task").iterdir()]
        except OSError:
            return False
        return all(stat.rpartition(b")")[2].split()[0] in (b"S", b"T") for stat in stats)

    def memory_mb(self) -> int:
        try:
            return int((self._process / "statm").read_text().split()[1]) // 256
        except OSError:
            return 0
