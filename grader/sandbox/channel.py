"""Lines to and from a process that may never read, never write, or write without end."""

import contextlib
import os
import queue
import select
import threading
from collections import deque

_CHUNK = 1 << 16


class Closed(Exception):
    """The other side has gone."""


class Overlong(Exception):
    """The other side sent a line past the limit."""


class Channel:
    """Owns the two descriptors. Holds at most one line and one chunk of what the other side sent."""

    def __init__(self, read_fd: int, write_fd: int, longest: int) -> None:
        self.read_fd = read_fd
        self.write_fd = write_fd
        self.longest = longest
        self.lines: deque[bytes] = deque()
        self._partial = bytearray()

    def send(self, line: bytes) -> None:
        raise NotImplementedError

    def close(self) -> None:
        raise NotImplementedError

    def _read(self, timeout: float) -> bytes | None:
        raise NotImplementedError

    def wait(self, timeout: float) -> bool:
        """Add to `lines` whatever arrives. False if nothing did within the time."""
        data = self._read(timeout)
        if data is None:
            return False
        if not data:
            raise Closed
        first, *more = data.split(b"\n")
        self._partial += first
        if more:
            self.lines.extend([bytes(self._partial), *more[:-1]])
            self._partial = bytearray(more[-1])
        if len(self._partial) > self.longest:
            raise Overlong
        return True


class PolledChannel(Channel):
    def __init__(self, read_fd: int, write_fd: int, longest: int) -> None:
        super().__init__(read_fd, write_fd, longest)
        os.set_blocking(write_fd, False)
        self._unsent = bytearray()
        self._readable = select.poll()
        self._either = select.poll()
        self._readable.register(read_fd, select.POLLIN)
        self._either.register(read_fd, select.POLLIN)
        self._either.register(write_fd, select.POLLOUT)

    def send(self, line: bytes) -> None:
        if len(self._unsent) > self.longest:  # It asks and never reads the replies.
            raise Overlong
        self._unsent += line
        self._unsent += b"\n"
        self._flush()

    def _flush(self) -> None:
        try:
            del self._unsent[: os.write(self.write_fd, self._unsent)]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self._unsent.clear()

    def _read(self, timeout: float) -> bytes | None:
        while events := (self._either if self._unsent else self._readable).poll(timeout * 1000):
            if any(fd == self.read_fd for fd, _ in events):
                return os.read(self.read_fd, _CHUNK)
            self._flush()
        return None

    def close(self) -> None:
        os.close(self.read_fd)
        os.close(self.write_fd)


class ThreadedChannel(Channel):
    """For systems that cannot poll a pipe."""

    def __init__(self, read_fd: int, write_fd: int, longest: int) -> None:
        super().__init__(read_fd, write_fd, longest)
        self._arrived: queue.Queue[bytes] = queue.Queue(4)
        self._unsent: queue.Queue[bytes | None] = queue.Queue()
        self._open = True
        threading.Thread(target=self._keep_reading, daemon=True).start()
        threading.Thread(target=self._keep_writing, daemon=True).start()

    def send(self, line: bytes) -> None:
        if self._unsent.qsize() > 8:
            raise Overlong
        self._unsent.put(line + b"\n")

    def _read(self, timeout: float) -> bytes | None:
        try:
            return self._arrived.get(timeout=timeout)
        except queue.Empty:
            return None

    def _keep_reading(self) -> None:
        with open(self.read_fd, "rb", buffering=0) as pipe:
            data = b"."
            while data and self._open:
                data = pipe.read(_CHUNK)
                self._arrived.put(data)

    def _keep_writing(self) -> None:
        with contextlib.suppress(OSError), open(self.write_fd, "wb") as pipe:
            while (data := self._unsent.get()) is not None:
                pipe.write(data)
                pipe.flush()

    def close(self) -> None:
        self._open = False
        self._unsent.put(None)
        with contextlib.suppress(queue.Empty):
            while True:
                self._arrived.get_nowait()
