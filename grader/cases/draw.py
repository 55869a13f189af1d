"""Each check's cases: from the cache, or else drawn on all cores."""

from collections.abc import Callable
from itertools import takewhile

import msgspec

from grader.cases import cache as store
from grader.cases.keys import CheckName, Drawn, cached
from grader.course import Exercise
from grader.errors import SpecError


def draw(
    exercise: Exercise, keys: dict[CheckName, str], step: Callable[[], object]
) -> dict[CheckName, Drawn]:
    """`step` is called once for each check. A bad spec raises SpecError."""
    found: dict[CheckName, Drawn] = {}
    for check, key in keys.items():
        if drawn := cached(exercise, key):
            found[check] = drawn
            step()
    if pending := [check for check in keys if check not in found]:
        from grader.pool import Lost, Pool

        with Pool("grader.grading.drawer:drawing", exercise) as pool:
            # After a spec's error, the checks under way are finished, so the first error is the one named.
            wanted = takewhile(lambda _: not any(each.invalid for each in found.values()), pending)
            for check, reply in pool.map((check, check) for check in wanted):
                if isinstance(reply, Lost):
                    found[check] = Drawn(fault=f"The cases could not be drawn. {reply.reason}")
                else:
                    found[check] = msgspec.msgpack.decode(reply, type=Drawn)
                if found[check].cases:
                    store.store(keys[check], found[check])
                step()
    for check in keys:
        if check in found and (problem := found[check].invalid):
            raise SpecError(problem)
    return {check: found[check] for check in keys}
