"""Running a case of a task that is a class: one call of the class, and then calls of its methods."""

from collections.abc import Callable
from typing import Any

from .wire import NotPlain, Wire


class Encoded(bytes):
    """An answer that is ready to cross."""


def run_script(cls: Callable[..., Any], wire: Wire, most_kb: int, script: list[tuple[Any, ...]]) -> Encoded:
    """Each result is written down as it is returned, since a later call may change it."""
    (_, *args), *steps = script
    instance = cls(*args)
    results = [b"null"]
    size = 0
    for name, *args in steps:
        result = getattr(instance, name)(*args)
        try:
            results.append(b"null" if result is None else wire.encode(result))
        except NotPlain as problem:
            raise NotPlain(f"of {name} {problem}") from None
        if (size := size + len(results[-1])) > most_kb << 10:
            break
    return Encoded(b"[%s]" % b",".join(results))
