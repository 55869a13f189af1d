"""What takes the place of a failed task inside the student's process. It asks the grader for each answer."""

import builtins
import contextlib
import inspect
import json
from collections import deque
from collections.abc import Callable, ItemsView, Iterator, KeysView, Sequence, ValuesView
from functools import cached_property
from typing import Any

from .modules import Broken
from .wire import USE_YOUR_OWN, NotPlain, Wire

_MEMO_BYTES = 8 << 20
_LOOPED_OVER = (Iterator, KeysView, ValuesView, ItemsView, range, deque)
_CONTAINERS = (list, tuple, set, frozenset)


class StandIn:
    """It behaves as the student's own function would if it were right.

    So its answers come in the containers that the student chose, as seen on `cases`, which they
    answered in the right form. A call that the correct function cannot take goes to the student's own.
    """

    _trying_own = False
    """While any of them tries the student's function, the whole submission runs as it was handed in."""

    def __init__(
        self, name: str, wire: Wire, ask: Callable[[str, bytes], bytes | None], cases: Sequence[str]
    ) -> None:
        """`ask` gives None while stand-ins are not in use."""
        self.__name__, self._wire, self._ask, self._cases = name, wire, ask, cases
        self.own: Callable[..., Any] = Broken(f"{name} is not defined")
        self._memo: dict[bytes, bytes] = {}
        self._memo_bytes = 0

    def __getattr__(self, name: str) -> Any:
        return getattr(self.own, name)  # Such as `cache_clear`.

    def __call__(self, *args: Any, **keywords: Any) -> Any:
        if StandIn._trying_own:
            return self.own(*args, **keywords)
        args = tuple(map(_listed, args))
        keywords = {name: _listed(value) for name, value in keywords.items()}
        reply = USE_YOUR_OWN if keywords else self._reply(list(args))
        if reply == USE_YOUR_OWN and (needed := self._needed(args, keywords)) is not None:
            reply = self._reply(needed)
        if reply and reply.startswith(b"a"):
            return _like(self._wire.decode(reply[1:]), self._samples)
        if reply and reply.startswith(b"e"):
            name, message = json.loads(reply[1:])
            if hasattr(builtins, name):
                raise getattr(builtins, name)(message)
        return self.own(*args, **keywords)

    def _reply(self, values: list[Any]) -> bytes | None:
        try:
            case = self._wire.encode(values)
        except NotPlain:
            return USE_YOUR_OWN
        if case not in self._memo:
            if self._memo_bytes > _MEMO_BYTES:
                self._memo, self._memo_bytes = {}, 0
            if (reply := self._ask(self.__name__, case)) is None:
                return None
            self._memo[case] = reply
            self._memo_bytes += len(case) + len(reply)
        return self._memo[case]

    def _needed(self, args: tuple[Any, ...], keywords: dict[str, Any]) -> list[Any] | None:
        """The required arguments in order, if the optional ones, such as `verbose`, change nothing."""
        try:
            signature = inspect.signature(self.own)
            given = signature.bind(*args, **keywords).arguments
        except (TypeError, ValueError):
            return None
        defaults = {name: signature.parameters[name].default for name in given}
        needed = [given[name] for name in given if defaults[name] is inspect.Parameter.empty]
        extra = {name: given[name] for name in given if defaults[name] is not inspect.Parameter.empty}
        if all(given[name] is defaults[name] for name in extra):
            return needed
        with contextlib.suppress(NotPlain):
            case = self._wire.encode(needed)
            more = {name: self._copied(value) for name, value in extra.items()}
            if self._outcome(case, more) == self._outcome(case, {}):
                return needed
        return None

    def _copied(self, value: Any) -> Any:
        try:
            return self._wire.decode(self._wire.encode(value))
        except NotPlain:
            return value

    def _outcome(self, case: bytes, keywords: dict[str, Any]) -> object:
        StandIn._trying_own = True
        try:
            return self.own(*self._wire.decode(case), **keywords)
        except Exception as error:
            return type(error)
        finally:
            StandIn._trying_own = False

    @cached_property
    def _samples(self) -> list[Any]:
        samples = [self._outcome(case.encode(), {}) for case in self._cases]
        replies = (self._reply(self._wire.decode(case.encode())) for case in self._cases)
        usual = [self._wire.decode(reply[1:]) for reply in replies if reply and reply.startswith(b"a")]
        return samples if any(repr(_like(each, samples)) != repr(each) for each in usual) else []


def _listed(value: Any) -> Any:
    """A generator or a view cannot cross, and the student's own function would have looped over it."""
    return list(value) if isinstance(value, _LOOPED_OVER) else value


def _like(value: Any, samples: list[Any]) -> Any:
    """The value, with each list, tuple or set of the kind that all the samples have in that place."""
    samples = [sample for sample in samples if isinstance(sample, _CONTAINERS)]
    if not samples or not isinstance(value, _CONTAINERS):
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
