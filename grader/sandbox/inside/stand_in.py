"""What takes the place of a faulty task inside the student's process. It asks whether each answer stands."""

import builtins
import contextlib
import copy
import inspect
import json
from collections import deque
from collections.abc import Callable, ItemsView, Iterator, KeysView, Sequence, ValuesView
from itertools import chain
from typing import Any

from . import protocol
from .wire import NotPlain, Wire

_LOOPED_OVER = (Iterator, KeysView, ValuesView, ItemsView, range, deque)
# A callee that goes on being wrong would use up its caller's time. After so many wrong answers in one case,
# the reference answers for the rest of that case.
_MOST_WRONG = 20
_ATOMS = {int, str, bool, float, type(None)}
_CONTAINERS = (list, tuple, set, frozenset)


class StandIn:
    """For one definition of a task. A later one may wrap it, as `f = cache(f)` does."""

    def __init__(self, task: "CorrectedTask", own: Callable[..., Any]) -> None:
        self.__name__ = task.name
        self._task = task
        self._own = own

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)  # Such as `cache_clear`.

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        task = self._task
        if task.running:  # A function's calls of itself are part of its own answer.
            return self._own(*args, **keywords)
        task.running = True
        try:
            listed_args = [_listed(value) for value in args]
            listed_keywords = {key: _listed(value) for key, value in keywords.items()}
            return task.call(self._own, listed_args, listed_keywords)
        finally:
            task.running = False


class CorrectedTask:
    """Calls the student's own function as it was called, and replaces the answer only if it is wrong."""

    def __init__(
        self,
        callee: protocol.Callee,
        wire: Wire,
        ask: Callable[[str, bytes, bytes], bytes],
        attempt: Callable[[Callable[[], Any]], tuple[bytes, Any]],
    ) -> None:
        """`attempt` makes a call, and gives its line of the protocol with the value or the exception."""
        self.name = callee.name
        self.wrong = 0
        self.running = False
        self._callee = callee
        self._wire = wire
        self._ask = ask
        self._attempt = attempt
        self._samples: deque[Any] = deque(maxlen=4)

    def call(self, function: Callable[..., Any], args: list[Any], keywords: dict[str, Any]) -> Any:
        def own() -> Any:
            return function(*args, **keywords)

        try:
            in_order = inspect.signature(function).bind(*args, **keywords).args if keywords else args
            case = self._wire.encode(list(in_order[: self._callee.arity]))
        except (TypeError, ValueError, NotPlain):  # It is no call that the task's contract could judge.
            return own()

        line = b""
        value = None
        if self._callee.is_tried and self.wrong < _MOST_WRONG:
            line, value = self._attempt(own)
        has_extras = len(args) + len(keywords) > self._callee.arity
        if line and has_extras and self._line_without_extras(function, case) != line:
            # An optional argument that changes the answer, as an accumulator does, makes it another function.
            reply = protocol.OWN_STANDS
        else:
            reply = self._ask(self.name, case, line)
        if reply != protocol.OWN_STANDS:
            self.wrong += 1

        kind = reply[:1]
        if line.startswith(protocol.ANSWER) and kind != protocol.ANSWER:
            self._samples.append(value)
        if kind in (protocol.ANSWER, protocol.IN_OWN_FORM):
            return _like(self._wire.decode(reply[1:]), list(self._samples))
        if kind == protocol.ERROR:
            name, message = json.loads(reply[1:])
            if hasattr(builtins, name):
                raise getattr(builtins, name)(message)
        if line.startswith(protocol.ERROR) and isinstance(value, BaseException):
            raise value
        if line.startswith(protocol.ANSWER):
            # The callee may keep a part of its answer, such as a default list, and change it in a later call.
            return _copied(value, _containers_in([*args, *keywords.values()]))
        return value if line else own()

    def _line_without_extras(self, function: Callable[..., Any], case: bytes) -> bytes:
        line, _ = self._attempt(lambda: function(*self._wire.decode(case)))
        return line


def _listed(value: Any) -> Any:
    """A generator or a view cannot cross, and the student's own function would have looped over it."""
    if type(value) is not list and isinstance(value, _LOOPED_OVER):
        return list(value)
    return value


def _copied(value: Any, shared: set[int]) -> Any:
    """A copy of the value's containers. Those that the caller passed in stay shared, as they would be."""
    if id(value) in shared:
        return value
    if isinstance(value, list | tuple):
        parts = [part if type(part) in _ATOMS else _copied(part, shared) for part in value]
        if type(value) in (list, tuple):
            return type(value)(parts)
        if hasattr(value, "_make"):  # A named tuple.
            return value._make(parts)
    if isinstance(value, dict):
        other = copy.copy(value)
        for key, part in value.items():
            other[key] = _copied(part, shared)
        return other
    return set(value) if type(value) is set else value


def _containers_in(args: Sequence[Any]) -> set[int]:
    """The identities of the arguments, and of the containers inside them."""
    found = set(map(id, args))
    level = [each for each in args if isinstance(each, _CONTAINERS)]
    while level:
        parts = chain.from_iterable(level)
        level = [part for part in parts if type(part) not in _ATOMS and id(part) not in found]
        found.update(map(id, level))
        level = [each for each in level if isinstance(each, _CONTAINERS)]
    return found


def _like(value: Any, samples: list[Any]) -> Any:
    """The value, with each list, tuple or set of the kind that all the samples have in that place."""
    samples = [sample for sample in samples if isinstance(sample, _CONTAINERS)]
    if not samples or not isinstance(value, _CONTAINERS):
        return value
    if _kinds(value) == _kinds(samples[-1]):
        return value
    if type(value) is tuple and all(isinstance(s, list | tuple) and len(s) == len(value) for s in samples):
        parts = [_like(part, [sample[index] for sample in samples]) for index, part in enumerate(value)]
    else:
        inner = [part for sample in samples for part in sample if isinstance(part, _CONTAINERS)][:20]
        parts = [_like(part, inner) for part in value] if inner else list(value)
    [kind, *others] = {type(sample) for sample in samples}
    with contextlib.suppress(TypeError):
        if not others:
            return getattr(kind, "_make", kind)(parts)
    return value


def _kinds(value: Any) -> list[set[type]]:
    """The kinds of container at each level. Comparing those costs far less than rebuilding."""
    levels = []
    level = [value]
    while kinds := set(map(type, level)) - _ATOMS:
        levels.append(kinds)
        level = list(chain.from_iterable(each for each in level if isinstance(each, _CONTAINERS)))
    return levels
