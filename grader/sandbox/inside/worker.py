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

import builtins
import contextlib
import importlib
import io
import json
import os
import sys
from collections import deque
from collections.abc import Callable, ItemsView, Iterator, KeysView, ValuesView
from types import ModuleType
from typing import Any

from .modules import Broken, Submission
from .wire import NotPlain, Wire

_MEMO_BYTES = 8 << 20
_LOOPED_OVER = (Iterator, KeysView, ValuesView, ItemsView, range, deque)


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
        self.stand_ins: dict[str, _StandIn] = {}
        self.ready = False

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
        self.stand_ins = {name: _StandIn(self, name) for name in request["replace"]}
        submission.skip = request["skip"]
        submission.announce = lambda place: self.send(b"s" + json.dumps(place).encode())
        submission.after_statement = self.put_stand_ins
        for name in list(sys.modules):
            if name.split(".")[0] in request["own"]:
                del sys.modules[name]
        namespace = vars(importlib.import_module(main))
        namespace.update(self.stand_ins)
        submission.announce = lambda place: None
        self.ready = True
        tasks = {name: namespace.get(name) for name in self.setup["tasks"]}
        found = {
            "absent": [name for name in tasks if name not in namespace],
            "stubs": [name for name, f in tasks.items() if any(f is stub for stub in submission.stubs)],
            "broken": {name: f.problem for name, f in tasks.items() if type(f) is Broken},
            "functions": [name for name, value in namespace.items() if callable(value)][:200],
            "notes": submission.notes[:10],
            "syntax_errors": submission.syntax_errors[:1],
            "slow_trials": submission.slow_trials[:50],
        }
        self.send(b"r" + json.dumps(found).encode())

    def put_stand_ins(self, module: ModuleType) -> None:
        """Swap a replaced function as soon as it exists, and under every name that it already has."""
        if module.__name__ != self.setup["module"]:
            return
        for name, stand_in in self.stand_ins.items():
            own = vars(module).get(name)
            if callable(own) and not isinstance(own, _StandIn):
                stand_in.own = own
                for namespace in map(vars, self.submission.modules):
                    namespace.update({key: stand_in for key, value in namespace.items() if value is own})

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


def _listed(value: Any) -> Any:
    """A generator or a view cannot cross, and the student's own function would have looped over it."""
    return list(value) if isinstance(value, _LOOPED_OVER) else value


class _StandIn:
    """Takes the place of a failed task, and asks the grader for each answer.

    A call that the correct function cannot take, such as one with an extra argument, goes to the
    student's own function.
    """

    def __init__(self, worker: Worker, name: str) -> None:
        self.worker = worker
        self.__name__ = name
        self.own: Callable[..., Any] = Broken(f"{name} is not defined")
        self.memo: dict[bytes, bytes] = {}
        self.memo_bytes = 0

    def __getattr__(self, name: str) -> Any:
        return getattr(self.own, name)  # Such as `cache_clear`.

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        args = tuple(map(_listed, args))
        keywords = {name: _listed(value) for name, value in keywords.items()}
        reply = self.ask(args, keywords) if self.worker.ready else b"o"
        if reply.startswith(b"a"):
            return self.worker.wire.decode(reply[1:])
        if reply.startswith(b"e"):
            name, message = json.loads(reply[1:])
            if hasattr(builtins, name):
                raise getattr(builtins, name)(message)
        return self.own(*args, **keywords)

    def ask(self, args: tuple[Any, ...], keywords: dict[str, Any]) -> bytes:
        values = list(args)
        if keywords:
            code = getattr(self.own, "__code__", None)
            names = code.co_varnames[len(args) : len(args) + len(keywords)] if code else ()
            if set(names) != set(keywords):
                return b"o"
            values += [keywords[name] for name in names]
        try:
            case = self.worker.wire.encode(values)
        except NotPlain:
            return b"o"
        if len(case) > self.worker.setup["answer_kb"] << 10:
            return b"o"
        if case not in self.memo:
            if self.memo_bytes > _MEMO_BYTES:
                self.memo, self.memo_bytes = {}, 0
            self.worker.send(b"p%s\t%s" % (self.__name__.encode(), case))
            self.memo[case] = self.worker.inbox.readline()[:-1] or os._exit(0)
            self.memo_bytes += len(case) + len(self.memo[case])
        return self.memo[case]
