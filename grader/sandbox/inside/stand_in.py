"""What takes the place of a faulty task inside the student's process. It asks whether each answer stands."""

import builtins
import contextlib
import inspect
import json
from collections import deque
from collections.abc import Callable, ItemsView, Iterator, KeysView, ValuesView
from itertools import chain
from typing import Any

from . import protocol
from .wire import NotPlain, Wire

_LOOPED_OVER = (Iterator, KeysView, ValuesView, ItemsView, range, deque)
# A callee that has been wrong this often in one case is not tried again in that case.
MOST_WRONG = 20
_ATOMS = {int, str, bool, float, type(None)}
_CONTAINERS = (list, tuple, set, frozenset)


class StandIn:
    """For one definition of a task. A later one may wrap it, as `f = cache(f)` does."""

    def __init__(self, task: "MendedTask", own: Callable[..., Any]) -> None:
        self.__name__, self._task, self._own = task.name, task, own

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)  # Such as `cache_clear`.

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        task = self._task
        if task.running:  # A function's calls of itself are part of its own answer.
            return self._own(*args, **keywords)
        task.running = True
        try:
            return task.call(self._own, [*map(_listed, args)], {k: _listed(v) for k, v in keywords.items()})
        finally:
            task.running = False


class MendedTask:
    """Calls the student's own function as it was called, and mends the answer only if it is wrong."""

    def __init__(
        self,
        name: str,
        arity: int,
        wire: Wire,
        ask: Callable[[str, bytes, bytes], bytes],
        attempt: Callable[[Callable[[], Any]], tuple[bytes, Any]],
    ) -> None:
        """`attempt` makes a call, and gives its line of the protocol with the value or the exception."""
        self.name, self._wire, self._ask, self._attempt = name, wire, ask, attempt
        self._arity = arity
        self.tries_own = True
        self.wrong = 0
        self.running = False
        self._samples: deque[Any] = deque(maxlen=4)

    def call(self, function: Callable[..., Any], args: list[Any], keywords: dict[str, Any]) -> Any:
        def own() -> Any:
            return function(*args, **keywords)

        try:
            in_order = inspect.signature(function).bind(*args, **keywords).args if keywords else args
            case = self._wire.encode(list(in_order[: self._arity]))
        except (TypeError, ValueError, NotPlain):
            return own()
        line, value = self._attempt(own) if self.tries_own and self.wrong < MOST_WRONG else (b"", None)
        has_more = len(args) + len(keywords) > self._arity
        # An optional argument that changes the answer, as an accumulator does, makes it another function.
        if line and has_more and self._attempt(lambda: function(*self._wire.decode(case)))[0] != line:
            reply = protocol.OWN_STANDS
        else:
            reply = self._ask(self.name, case, line)
        kind = reply[:1]
        self.wrong += kind != protocol.OWN_STANDS
        if line[:1] == protocol.ANSWER and kind != protocol.ANSWER:
            self._samples.append(value)
        if kind in (protocol.ANSWER, protocol.IN_OWN_FORM):
            return _like(self._wire.decode(reply[1:]), list(self._samples))
        if kind == protocol.ERROR:
            name, message = json.loads(reply[1:])
            if hasattr(builtins, name):
                raise getattr(builtins, name)(message)
        if line[:1] == protocol.ERROR and isinstance(value, BaseException):
            raise value
        return value if line else own()


def _listed(value: Any) -> Any:
    """A generator or a view cannot cross, and the student's own function would have looped over it."""
    return list(value) if type(value) is not list and isinstance(value, _LOOPED_OVER) else value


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
    levels, level = [], [value]
    while kinds := set(map(type, level)) - _ATOMS:
        levels.append(kinds)
        level = list(chain.from_iterable(each for each in level if isinstance(each, _CONTAINERS)))
    return levels
