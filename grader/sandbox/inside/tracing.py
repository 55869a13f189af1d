"""Watching a submission run, for feedback alone: the calls that it makes, or the lines that it runs."""

import inspect
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import islice, takewhile
from opcode import opname
from traceback import walk_tb
from types import FrameType
from typing import Any

from . import protocol
from .protocol import Arc, TracedCall
from .stand_in import CorrectedTask
from .wire import Wire

_STAND_IN = CorrectedTask.call.__code__
_RESUMABLE = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
_DEEPEST = 12
_MOST_AT_A_DEPTH = 16
_MOST_ARGUMENTS = 8
_LONGEST_VALUE = 1500
_MOST_FRAMES = 30


class OutOfSteps(BaseException):
    """Ends a call that has been watched for long enough."""


class Tracer:
    """It notes how a call ended, and counts steps, which are the same on any machine."""

    def __init__(self, request: protocol.Watch, files: Mapping[str, tuple[str, str]], wire: Wire) -> None:
        """`files` has each of the submission's files by path, as its name and its text."""
        self.request = request
        self.files = files
        self.wire = wire
        self.steps = request.steps
        self.seen = protocol.Seen([], [], [], False)

    def around(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def watched(*args: Any) -> Any:
            self.seen = protocol.Seen([], [], [], False)
            self.begin()
            sys.settrace(self.entered)
            try:
                return function(*args)
            except BaseException as error:
                sys.settrace(None)
                self.seen = self.seen._replace(frames=self._frames(error), stopped=self.steps < 0)
                raise
            finally:
                sys.settrace(None)

        return watched

    def begin(self) -> None:
        raise NotImplementedError

    def entered(self, frame: FrameType, event: str, arg: Any) -> Any:
        raise NotImplementedError

    def step(self) -> None:
        self.steps -= 1
        if self.steps < 0:
            raise OutOfSteps

    def _frames(self, error: BaseException) -> list[protocol.Frame]:
        """Each line once, with how often it is there, in the order of its last appearance."""
        places: list[tuple[str, int, str]] = []
        for frame, line in walk_tb(error.__traceback__):
            code = frame.f_code
            if code is type(self).entered.__code__:  # The call before it had not begun.
                del places[-1:]
            elif code.co_filename in self.files and line:
                place = self.files[code.co_filename][0], line
                if not (code.co_name.startswith("<") and places and places[-1][:2] == place):
                    places.append((*place, code.co_name))
        counts = Counter(reversed(places))
        return [protocol.Frame(*place, counts[place]) for place in reversed(counts)][-_MOST_FRAMES:]


class CallTracer(Tracer):
    """Lambdas, comprehensions and generators are seen through: their calls count as their caller's."""

    def begin(self) -> None:
        self.open: list[tuple[FrameType, int]] = []
        """The calls under way, each with its place in the record. The last may have none, which is -1."""
        self.at_depth: Counter[int] = Counter()
        self.raised = ""

    def entered(self, frame: FrameType, event: str, arg: Any) -> Any:
        code = frame.f_code
        calls = self.seen.calls
        if code.co_filename not in self.files and code is not _STAND_IN:
            return None
        self.step()
        if code.co_name.startswith("<") or code.co_flags & _RESUMABLE or (self.open and self.open[-1][1] < 0):
            return self.within
        depth = len(self.open)
        self.at_depth[depth] += 1
        if depth >= _DEEPEST or self.at_depth[depth] > _MOST_AT_A_DEPTH:
            if self.open:
                caller = self.open[-1][1]
                calls[caller] = calls[caller]._replace(has_more=True)
            self.open.append((frame, -1))
        else:
            self.open.append((frame, len(calls)))
            calls.append(self._call(frame, depth))
        return self.within

    def within(self, frame: FrameType, event: str, arg: Any) -> Any:
        if event == "line":
            self.step()
        elif event == "exception":
            self.raised = arg[0].__name__
        elif self.open and self.open[-1][0] is frame:
            _, place = self.open.pop()
            if place >= 0:
                self._ended(frame, place, arg)
        return self.within

    def _call(self, frame: FrameType, depth: int) -> TracedCall:
        code = frame.f_code
        local = frame.f_locals
        if code is _STAND_IN:
            name = local["self"].name
            args = local["args"]
            keywords = local["keywords"]
        else:
            names = iter(code.co_varnames)
            name = code.co_name
            args = [local.get(key) for key in islice(names, code.co_argcount)]
            keywords = {key: local.get(key) for key in islice(names, code.co_kwonlyargcount)}
            if code.co_flags & inspect.CO_VARARGS:
                args += local.get(next(names), ())
            if code.co_flags & inspect.CO_VARKEYWORDS:
                keywords |= local.get(next(names), {})
        written = [("", each) for each in args] + list(keywords.items())
        shown = [(key, self._written(value)) for key, value in written[:_MOST_ARGUMENTS]]
        if len(written) > _MOST_ARGUMENTS:
            shown.append(("", protocol.TOO_LONG))
        return TracedCall(depth, name[:80], shown)

    def _ended(self, frame: FrameType, place: int, value: Any) -> None:
        calls = self.seen.calls
        call = self.seen.calls[place]
        if value is None and not opname[frame.f_code.co_code[frame.f_lasti]].startswith("RETURN"):
            calls[place] = call._replace(end="raised", result=self.raised[:80])
        else:
            calls[place] = call._replace(end="returned", result=self._written(value))
        if frame.f_code is _STAND_IN:
            inner = calls[place + 1 :]
            del calls[place + 1 :]
            if frame.f_locals.get("reply", protocol.OWN_STANDS) != protocol.OWN_STANDS:
                calls[place] = calls[place]._replace(corrected=True, has_more=False)
            elif inner:  # The student's own call takes the stand-in's place. A second one only tested it.
                first = [inner[0], *takewhile(lambda each: each.depth > inner[0].depth, inner[1:])]
                calls[place:] = [each._replace(depth=each.depth - 1) for each in first]

    def _written(self, value: Any) -> str:
        """As it is now, and without running any of the submission's code, as `repr` would."""
        try:
            line = self.wire.encode(value)
        except Exception:
            return f"<{type(value).__name__[:80]}>"
        return line.decode() if len(line) <= _LONGEST_VALUE else protocol.TOO_LONG


class LineTracer(Tracer):
    """What runs inside a trusted task or a stand-in is left out."""

    def begin(self) -> None:
        self.arcs: set[Arc] = set()
        self.trusting = False
        for module in list(sys.modules.values()):
            if getattr(module, "__dict__", {}).get("__file__") in self.files:
                for value in vars(module).values():
                    if type(value).__name__ == "_lru_cache_wrapper":  # An answer from a cache runs no line.
                        value.cache_clear()

    def entered(self, frame: FrameType, event: str, arg: Any) -> Any:
        self.step()
        code = frame.f_code
        own = code.co_filename in self.files
        if self.trusting or not (own or code is _STAND_IN):
            return None
        if not own or code.co_qualname.partition(".")[0] in self.request.trusted:
            self.trusting = True
            frame.f_trace_lines = False
            return self._until_return
        file = self.files[code.co_filename][0]
        last = 0

        def within(frame: FrameType, event: str, arg: Any) -> Any:
            nonlocal last
            self.step()
            if event != "exception":
                line = frame.f_lineno if event == "line" else 0
                if (arc := (file, last, line)) not in self.arcs:
                    self.arcs.add(arc)
                    self.seen.arcs.append(arc)
                last = line
            return within

        return within

    def _until_return(self, frame: FrameType, event: str, arg: Any) -> Any:
        self.trusting = event != "return"
        return self._until_return


def tracer_for(line: bytes, files: Mapping[str, tuple[str, str]], wire: Wire) -> Tracer:
    request = protocol.Watch.read(line)
    return (LineTracer if request.lines else CallTracer)(request, files, wire)
