"""One worker: it loads the submission, then answers calls until it is stopped."""

import _thread
import contextlib
import gc
import importlib
import io
import os
import sys
from collections.abc import Callable
from functools import partial
from types import ModuleType
from typing import Any

from . import chance, protocol
from .counting import counted
from .modules import Broken, StudentSources
from .script import Encoded, run_script
from .stand_in import CorrectedTask, StandIn
from .tracing import Tracer, tracer_for
from .wire import NotPlain, Wire

_LARGE_BYTES = 100_000
_MEMO_BYTES = 8 << 20
_MOST_LEFT_OUT = 60


class _Sink(io.RawIOBase):
    """Swallows what is printed, but for the end of it."""

    name = "<stdout>"
    tail = b""

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def write(self, data: Any) -> int:
        self.tail = (self.tail + bytes(data[-200:]))[-200:]
        return len(data)


class Worker:
    def __init__(self, setup: dict[str, Any], submission: StudentSources, wire: Wire, fds: list[int]) -> None:
        self.setup = setup
        self.submission = submission
        self.wire = wire
        self.inbox = open(fds[0], "rb")  # noqa: SIM115
        self.outbox = open(fds[1], "wb")  # noqa: SIM115
        self.sink = _Sink()
        self.printed = io.TextIOWrapper(io.BufferedWriter(self.sink), "utf-8", "replace")
        vars(self.printed)["mode"] = "w"  # As the real one has.
        self.corrected: dict[str, CorrectedTask] = {}
        self.replies: dict[bytes, bytes] = {}
        self.remembered = 0
        self.tracer: Tracer | None = None
        self.asking = _thread.allocate_lock()

    def serve(self) -> None:
        self.load(protocol.Load.read(self.inbox.readline()))
        while line := self.inbox.readline():
            if line.startswith(protocol.WATCH):
                self.tracer = tracer_for(line, self.submission.explainer.files, self.wire)
            elif line.startswith(protocol.TRY):
                trial, _, case = line[:-1].partition(b"\t")
                self.try_out(protocol.Trial.read(trial), case)
            else:
                self.call(*protocol.parts_of(line[:-1]))

    def function(self, target: str) -> Any:
        module, _, name = target.rpartition(":")
        function: Any = vars(importlib.import_module(module or self.setup["module"])).get(name)
        if name in self.setup["classes"] or (module and isinstance(function, type)):
            function = partial(run_script, function, self.wire, self.setup["answer_kb"])
        return function

    def begin_case(self) -> None:
        self.take_printed()
        for task in self.corrected.values():
            task.wrong = 0

    def call(self, target: str, cases: list[bytes]) -> None:
        function = self.function(target)
        for case in cases:
            self.begin_case()
            watched = self.tracer.around(function) if self.tracer else function
            line, _ = self.attempt(watched, self.arguments(case), self.setup["answer_kb"])
            if self.tracer:
                line = protocol.message(protocol.SEEN, self.tracer.seen) + b"\t" + line
            self.send(line)

    def try_out(self, trial: protocol.Trial, case: bytes) -> None:
        def work() -> Any:
            self.submission.run_again(trial.again, trial.patch)
            self.wire.adopt(vars(sys.modules[self.setup["module"]]))
            return self.function(trial.function)(*self.wire.decode(case))

        self.begin_case()
        seen: set[tuple[str, int]] = set()
        limited, steps = counted(work, trial.steps, self.setup["home"], None if trial.patch else seen)
        line, _ = self.attempt(limited, (), self.setup["answer_kb"])
        files = self.submission.explainer.files
        lines = [(files[path][0], number) for path, number in seen if path in files and number]
        self.send(protocol.message(protocol.COUNTED, protocol.Effort(steps(), lines)) + b"\t" + line)

    def arguments(self, case: bytes) -> Any:
        if len(case) < _LARGE_BYTES or not gc.isenabled():
            return self.wire.decode(case)
        gc.disable()  # It would go through all the new lists again and again, in the student's time.
        try:
            return self.wire.decode(case)
        finally:
            gc.freeze()
            gc.enable()

    def send(self, line: bytes) -> None:
        self.outbox.write(line + b"\n")
        self.outbox.flush()

    def load(self, request: protocol.Load) -> None:
        submission = self.submission
        os.chdir(self.setup["home"])  # Tidying the folder may have made it anew.
        sys.stdout = self.printed
        sys.setrecursionlimit(self.setup["recursion"])
        chance.restart()
        attempt = partial(self.attempt, args=(), most_kb=self.setup["stand_in_kb"])
        for callee in request.callees:
            self.corrected[callee.name] = CorrectedTask(callee, self.wire, self.ask, attempt)
        submission.skip = request.skip
        submission.patches = request.patches
        submission.announce = lambda place: self.send(protocol.message(protocol.STATEMENT, place))
        submission.after_statement = self.put_stand_ins
        namespace = vars(importlib.import_module(self.setup["module"]))
        for name, task in self.corrected.items():
            if not callable(namespace.get(name)):
                namespace[name] = StandIn(task, Broken(f"{name} is not defined"))
        self.wire.adopt(namespace)
        submission.announce = lambda place: None
        self.send(protocol.message(protocol.READY, self.survey(namespace)))

    def survey(self, namespace: dict[str, Any]) -> protocol.Found:
        submission = self.submission
        absent = []
        broken = {}
        defined_at = {}
        for name in self.setup["tasks"]:
            value = namespace.get(name)
            if name not in namespace:
                absent.append(name)
                if name in submission.explainer.lost:
                    broken[name] = f"{name} comes from {submission.explainer.lost[name]}"
            elif type(value) is Broken:
                broken[name] = value.problem
            for made, file, line in submission.definitions:
                if made is value:
                    defined_at[name] = (file, line)
        return protocol.Found(
            absent=tuple(absent),
            defined_at=defined_at,
            broken=broken,
            functions=tuple(name for name, value in namespace.items() if callable(value))[:200],
            notes=tuple(submission.notes[:10]),
            syntax_errors=tuple(submission.syntax_errors[:1]),
            left_out=tuple(submission.left_out[:_MOST_LEFT_OUT]),
        )

    def ask(self, task: str, case: bytes, own: bytes) -> bytes:
        """The grader's reply to a stand-in."""
        if len(case) > self.setup["stand_in_kb"] << 10:
            return protocol.OWN_STANDS
        request = protocol.about(protocol.CORRECT, task, [case, own])
        with self.asking:
            if request not in self.replies:
                if self.remembered > _MEMO_BYTES:
                    self.replies = {}
                    self.remembered = 0
                self.send(request)
                reply = self.inbox.readline()[:-1]
                if not reply:  # The grader has gone.
                    os._exit(0)
                self.replies[request] = reply
                self.remembered += len(request) + len(self.replies[request])
            return self.replies[request]

    def put_stand_ins(self, module: ModuleType) -> None:
        """Swap a replaced function as soon as it exists, and under every name that it already has."""
        if module.__name__ != self.setup["module"]:
            return
        for name, task in self.corrected.items():
            own = vars(module).get(name)
            if callable(own) and not isinstance(own, StandIn):
                self.replace_everywhere(own, StandIn(task, own))

    def replace_everywhere(self, own: Callable[..., Any], stand_in: StandIn) -> None:
        for module in self.submission.modules:
            namespace = vars(module)
            namespace.update({key: stand_in for key, value in namespace.items() if value is own})
            classes = [value for value in namespace.values() if isinstance(value, type)]
            for cls in classes:
                for key, value in list(vars(cls).items()):
                    if value is own or (type(value) is staticmethod and value.__func__ is own):
                        setattr(cls, key, stand_in)

    def attempt(self, function: Callable[..., Any], args: Any, most_kb: int) -> tuple[bytes, Any]:
        """The line that says how the call went, and its value or its exception."""
        value = None
        try:
            value = function(*args)
            if value is None:
                return protocol.message(protocol.NOTHING, self.take_printed()), None
            line = value if type(value) is Encoded else self.wire.encode(value)
            if len(line) > most_kb << 10:
                return protocol.message(
                    protocol.TOO_LARGE, f"is larger than the limit of {most_kb} kB"
                ), value
            return protocol.ANSWER + line, value
        except NotPlain as problem:
            return protocol.message(protocol.NOT_PLAIN, str(problem)[:300]), value
        except BaseException as error:
            return protocol.message(protocol.ERROR, self.submission.explainer.report(error)), error

    def take_printed(self) -> str:
        with contextlib.suppress(ValueError):  # The submission may have closed or detached it.
            self.printed.flush()
        text = self.sink.tail
        self.sink.tail = b""
        return text.decode(errors="replace").strip()
