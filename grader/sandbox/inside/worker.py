"""One worker: it loads the submission, then answers calls until it is stopped.

Each message is a line that begins with a letter.

    from the grader   l  load, with what to skip and replace     c  a function's name and a batch of cases
                      a  a stand-in's answer                     e  a stand-in's exception
                      o  "use your own function"
    to the grader     s  about to run this top-level statement   r  ready, with what was found
                      a  an answer                               n  None, with what the call printed
                      e  an exception                            x  an answer that cannot cross
                      p  a call to a stand-in
"""

import _thread
import contextlib
import importlib
import io
import json
import os
import sys
from types import ModuleType
from typing import Any

from .modules import Broken, Submission
from .reach import calls
from .stand_in import StandIn
from .wire import USE_YOUR_OWN, NotPlain, Wire


class _Sink(io.RawIOBase):
    """Swallows what is printed, but for the end of it."""

    tail = b""

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return 1

    def write(self, data: Any) -> int:
        self.tail = (self.tail + bytes(data[-200:]))[-200:]
        return len(data)


class Worker:
    def __init__(self, setup: dict[str, Any], submission: Submission, wire: Wire, fds: list[int]) -> None:
        self.setup = setup
        self.submission = submission
        self.wire = wire
        self.inbox = open(fds[0], "rb")  # noqa: SIM115
        self.outbox = open(fds[1], "wb")  # noqa: SIM115
        self.sink = _Sink()
        self.printed = io.TextIOWrapper(io.BufferedWriter(self.sink), "utf-8", "replace")
        self.stand_ins: dict[str, StandIn] = {}
        self.ready = False
        self.asking = _thread.allocate_lock()

    def serve(self) -> None:
        sys.stdout = self.printed
        self.load(json.loads(self.inbox.readline()[1:]))
        while line := self.inbox.readline():
            target, *cases = line[1:-1].split(b"\t")
            module, _, name = target.decode().rpartition(":")
            function = vars(importlib.import_module(module or self.setup["module"])).get(name)
            for case in cases:
                self.send(self.answer(function, case))

    def send(self, line: bytes) -> None:
        self.outbox.write(line + b"\n")
        self.outbox.flush()

    def load(self, request: dict[str, Any]) -> None:
        submission, main = self.submission, self.setup["module"]
        self.stand_ins = {
            name: StandIn(name, self.wire, self.ask, samples) for name, samples in request["replace"].items()
        }
        submission.skip, submission.doubtful = request["skip"], request["doubtful"]
        submission.replacing = bool(self.stand_ins)
        submission.announce = lambda place: self.send(b"s" + json.dumps(place).encode())
        submission.after_statement = self.put_stand_ins
        for name in list(sys.modules):
            if name.split(".")[0] in request["own"]:
                del sys.modules[name]
        namespace = vars(importlib.import_module(main))
        namespace.update(self.stand_ins)
        self.wire.adopt(namespace)
        submission.announce = lambda place: None
        self.ready = True
        self.send(b"r" + json.dumps(self.survey(namespace) if request["survey"] else {}).encode())

    def survey(self, namespace: dict[str, Any]) -> dict[str, Any]:
        submission, lost = self.submission, self.submission.explainer.lost
        tasks = {name: namespace.get(name) for name in self.setup["tasks"]}
        absent = [name for name in tasks if name not in namespace]
        broken = {name: f"{name} comes from {lost[name]}" for name in absent if name in lost}
        return {
            "absent": absent,
            "stubs": [name for name, f in tasks.items() if any(f is stub for stub in submission.stubs)],
            "broken": broken | {name: f.problem for name, f in tasks.items() if type(f) is Broken},
            "functions": [name for name, value in namespace.items() if callable(value)][:200],
            "notes": submission.notes[:10],
            "syntax_errors": submission.syntax_errors[:1],
            "slow_trials": submission.slow_trials[:50],
            "calls": calls((each for file in submission.compiled.values() for each in file), list(tasks)),
        }

    def ask(self, task: str, case: bytes) -> bytes | None:
        """The grader's reply to a call of a stand-in. Trial calls at the top level get none."""
        if not (self.ready or self.submission.feeds):
            return None
        if len(case) > self.setup["stand_in_kb"] << 10:
            return USE_YOUR_OWN
        with self.asking:
            self.send(b"p%s\t%s" % (task.encode(), case))
            return self.inbox.readline()[:-1] or os._exit(0)

    def put_stand_ins(self, module: ModuleType) -> None:
        """Swap a replaced function as soon as it exists, and under every name that it already has."""
        if module.__name__ != self.setup["module"]:
            return
        for name, stand_in in self.stand_ins.items():
            own = vars(module).get(name)
            if callable(own) and not isinstance(own, StandIn):
                stand_in.own = own
                for namespace in map(vars, self.submission.modules):
                    namespace.update({key: stand_in for key, value in namespace.items() if value is own})
                    for cls in [value for value in namespace.values() if isinstance(value, type)]:
                        for key, value in list(vars(cls).items()):
                            if value is own or (type(value) is staticmethod and value.__func__ is own):
                                setattr(cls, key, stand_in)

    def answer(self, function: Any, case: bytes) -> bytes:
        args = self.wire.decode(case)
        self.take_printed()
        try:
            value = function(*args)
            if value is None:
                return b"n" + json.dumps(self.take_printed()).encode()
            line = self.wire.encode(value)
        except NotPlain as problem:
            return b"x" + json.dumps(str(problem)[:300]).encode()
        except BaseException as error:
            return b"e" + json.dumps(self.submission.explainer.report(error)).encode()
        if len(line) > self.setup["answer_kb"] << 10:
            return b'x"is larger than the limit of %d kB"' % self.setup["answer_kb"]
        return b"a" + line

    def take_printed(self) -> str:
        with contextlib.suppress(ValueError):  # The submission may have closed or detached it.
            self.printed.flush()
        text, self.sink.tail = self.sink.tail, b""
        return text.decode(errors="replace").strip()
