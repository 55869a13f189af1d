"""Starting and ending the interpreter that holds one submission."""

import contextlib
import json
import os
import posixpath
import socket
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self

from grader.course import Exercise
from grader.errors import GraderError, UserError, suggest
from grader.sandbox.channel import Channel, Closed, Overlong, PolledChannel, ThreadedChannel
from grader.sandbox.clock import Clock, LinuxClock, WindowsClock
from grader.sandbox.connection import Aborted, Connection, Stopped
from grader.sandbox.guardian import Guardian
from grader.sandbox.inside.protocol import Callee
from grader.sandbox.launch import launch, take_forker
from grader.sandbox.scratch import SCRATCH_BYTES, Scratch, Surroundings, place_in
from grader.sandbox.timer import START_SECONDS

_LAYERS = ("landlock", "seccomp", "user", "fork")


def _switched_off() -> list[str]:
    names = [name.strip() for name in os.environ.get("SATGRADE_WITHOUT", "").split(",") if name.strip()]
    for name in names:
        if name not in _LAYERS:
            raise UserError(f"SATGRADE_WITHOUT: there is no layer '{name}'. {suggest(name, _LAYERS)}")
    return names


@contextlib.contextmanager
def _starting() -> Iterator[None]:
    try:
        yield
    except (OSError, Closed, Overlong) as error:
        raise GraderError(f"The student's process could not be started: {error!r}.") from None


def _on_disk(
    exercise: Exercise, files: Mapping[str, str], given: Mapping[str, str], around: Surroundings
) -> dict[str, bytes]:
    """Of two with one name, the course's module counts, but the student's data file."""
    code = {file: text.encode() for file, text in files.items()}
    code |= {f"{name}.py": text.encode() for name, text in given.items()}
    on_disk = {posixpath.join(around.home, file): data for file, data in (code | exercise.data_files).items()}
    return on_disk | around.data


class Sandbox:
    """A scratch folder and a source of fresh workers, for one set of files."""

    def __init__(
        self,
        exercise: Exercise,
        files: Mapping[str, str],
        around: Surroundings | None = None,
        called: Iterable[str] = (),
    ) -> None:
        """`called` are the files besides the main one whose functions its workers will be told to call."""
        around = around or Surroundings()
        limits = exercise.spec.limits
        without = _switched_off()
        given = exercise.given_sources()
        self.exercise = exercise
        self.files = files
        self._forks = sys.platform == "linux" and "fork" not in without
        self.longest = (limits.answer_kb + 64) << 10
        self._layers: list[str] | None = None
        self._cleanup = contextlib.ExitStack()
        try:
            self.scratch = Scratch(_on_disk(exercise, files, given, around))
            self._cleanup.callback(self.scratch.remove)
            self.scratch.fill()
            self._home = str(place_in(self.scratch.path, around.home))
            self._setup = json.dumps(
                {
                    "module": exercise.name,
                    "tasks": list(exercise.spec.tasks),
                    "classes": [name for name, task in exercise.spec.tasks.items() if task.is_class],
                    "files": {file: text for file, text in files.items() if file.endswith(".py")},
                    "called": [f"{exercise.name}.py", *called],
                    "given": given,
                    "given_modules": exercise.given_modules(),
                    "imports": exercise.spec.imports,
                    "scratch": str(self.scratch.path),
                    "home": self._home,
                    "fork": self._forks,
                    "without": without,
                    **{
                        key: getattr(limits, key)
                        for key in ("memory_mb", "answer_kb", "stand_in_kb", "depth", "recursion")
                    },
                }
            ).encode()
            if self._forks:
                self._start_forker()
            else:
                self._guardian = Guardian()
                self._cleanup.callback(self._guardian.close)
        except OSError as error:
            self.close()
            raise GraderError(f"The student's process could not be started: {error}.") from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._cleanup.close()

    def path_of(self, file: str) -> str:
        """The name by which a worker knows one of the submission's files."""
        return os.path.join(self._home, *file.split("/"))

    def isolation(self) -> str:
        """The layers of confinement that are in force, such as `landlock+seccomp+rlimits`."""
        if self._layers is None and self._forks:
            with _starting():
                self._greeted(self._reply())
        elif self._layers is None:
            self.connect().close()
        return "+".join(self._layers or ["process"])

    def connect(self, callees: Sequence[Callee] = ()) -> Connection:
        """A fresh worker, which will have stand-ins for the callees."""
        limits = self.exercise.spec.limits
        longest = self.longest
        if callees:  # A stand-in sends its arguments and an answer.
            longest += 2 * limits.stand_in_kb << 10
        clock: Clock
        with _starting():
            if self._forks:
                channel, pid, kill = self._fork(longest)
                clock = LinuxClock(pid)
            else:
                channel, pid, kill = self._spawn(longest)
                clock = WindowsClock(pid) if os.name == "nt" else Clock()
        return Connection(channel, clock, kill, limits.memory_mb, lambda: self._watch_scratch(pid))

    def _watch_scratch(self, pid: int) -> None:
        if self.scratch.overflowing(pid):
            raise Stopped(Aborted("crash", f"wrote too many files, or more than {SCRATCH_BYTES >> 20} MB"))

    def _start_forker(self) -> None:
        process, self._control = take_forker()
        self._cleanup.callback(process.wait)
        self._cleanup.callback(process.kill)  # Its worker is set to die with it.
        self._cleanup.callback(self._control.close)
        self._control.settimeout(START_SECONDS)
        self._replies = self._cleanup.enter_context(self._control.makefile("rb"))
        self._control.sendall(self._setup + b"\n")

    def _reply(self) -> Any:
        if not (line := self._replies.readline()):
            raise Closed("it ended early")
        return json.loads(line)

    def _greeted(self, greeting: dict[str, Any]) -> None:
        if "fault" in greeting:
            raise GraderError(f"The student's process could not be set up: {greeting['fault']}.")
        self._layers = greeting["layers"]

    def _fork(self, longest: int) -> tuple[Channel, int, Callable[[], int]]:
        self.isolation()
        their_in, ours_out = os.pipe()
        ours_in, their_out = os.pipe()
        channel = PolledChannel(ours_in, ours_out, longest)
        try:
            socket.send_fds(self._control, [b"f"], [their_in, their_out])
            pid = self._reply()
        except BaseException:
            channel.close()
            raise
        finally:
            os.close(their_in)
            os.close(their_out)

        def end() -> int:
            try:
                self._control.sendall(b"k")
                return int(self._reply())
            except (OSError, Closed):
                return 0
            finally:
                channel.close()

        return channel, pid, end

    def _spawn(self, longest: int) -> tuple[Channel, int, Callable[[], int]]:
        their_in, ours_out = os.pipe()
        ours_in, their_out = os.pipe()
        channel = ThreadedChannel(ours_in, ours_out, longest)
        try:
            process = launch(their_in, their_out)
            self._guardian.watch(process.pid)
        finally:
            os.close(their_in)
            os.close(their_out)

        def end() -> int:
            process.kill()
            self._guardian.watch(0)
            channel.close()
            return process.wait()

        try:
            channel.send(self._setup)
            while not channel.lines:
                if not channel.wait(START_SECONDS):
                    raise Closed("it did not answer")
            self._greeted(json.loads(channel.lines.popleft()))
        except BaseException:
            end()
            raise
        return channel, process.pid, end


def is_whole(isolation: str) -> bool:
    return {"landlock", "seccomp"} <= set(isolation.split("+"))


def weakest(isolations: Iterable[str]) -> str:
    return min(isolations, key=lambda each: (is_whole(each), each.count("+"), each), default="none")


def weaknesses(isolation: str) -> str | None:
    """What a determined student could do under this isolation, or None if the sandbox is whole."""
    layers = isolation.split("+")
    open_to = []
    if "landlock" not in layers:
        whose = "any user" if "user" in layers else "you"
        open_to.append(f"read and change whatever files {whose} can (no Landlock)")
    if "seccomp" not in layers:
        open_to.append("use the network and start or signal processes (no seccomp)")
    if "rlimits" not in layers:
        open_to.append("use any amount of memory")
    return f"The sandbox is incomplete here. Determined code could {'; '.join(open_to)}." if open_to else None
