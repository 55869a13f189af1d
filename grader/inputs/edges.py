"""A search for the inputs that tell the reference from its mutants, where the cases so far do not.

28 February of a century takes no line of code that other dates do not. But it is one number away from an
input that caught a mutant which few others catch, so the search goes on from those.
"""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import is_dataclass
from itertools import islice
from random import Random
from typing import Any

from grader.inputs.reference import CaseArgs, Reference
from grader.inputs.search import Asking
from grader.inputs.values import Values
from grader.shapes import parts_in

_EASILY_CAUGHT = 8  # By one of so many inputs.
_ROUNDS = 5
_PARENTS = 6
_SWEPT = 120
_VARIED = 30
_COMPARISONS = 8000  # For each list of inputs.


class EdgeSearch:
    def __init__(
        self, reference: Reference, values: Values, vary: Callable[[CaseArgs], CaseArgs], random: Random
    ) -> None:
        self._reference = reference
        self._values = values
        self._vary = vary
        self._random = random
        self._asking = Asking(reference)
        self._uncaught = list(reference.mutants)

    def found(self, cases: list[CaseArgs], spare: list[CaseArgs]) -> list[CaseArgs]:
        """Inputs to add to the cases. The `spare` ones are within the task too."""
        telling = self._catch(self._random.sample(cases, len(cases)), skip=_EASILY_CAUGHT)
        added = self._catch(self._random.sample(spare, len(spare)))
        parents = [*self._reference.examples[:2], *added, *telling, *cases]
        for _ in range(_ROUNDS):
            if not self._uncaught:
                break
            near = [args for parent in parents[:_PARENTS] for args in self._near(parent)]
            new = self._catch(near)
            added += new
            parents = new + parents[_PARENTS:]
        return added

    def _catch(self, inputs: list[CaseArgs], skip: int = 0) -> list[CaseArgs]:
        """Those that catch a mutant which is still at large, but for the first `skip` of the inputs."""
        found = []
        comparisons = 0
        for place, args in enumerate(inputs):
            comparisons += len(self._uncaught)
            if comparisons > _COMPARISONS:
                break
            caught = [mutant for mutant in self._uncaught if self._reference.catches(mutant, args)]
            self._uncaught = [mutant for mutant in self._uncaught if mutant not in caught]
            if caught and place >= skip:
                found.append(args)
        return found[::-1]  # The later one was found, the rarer it is.

    def _near(self, parent: CaseArgs) -> Iterator[CaseArgs]:
        swept = list(islice(_with_another_number(parent, self._values), 10 * _SWEPT))
        candidates = self._random.sample(swept, min(_SWEPT, len(swept)))
        candidates += [self._vary(parent) for _ in range(_VARIED)]
        for args in candidates:
            run = self._asking.if_new(args)
            if run and run.answer:
                yield args


def _with_another_number(value: Any, values: Values) -> Iterator[Any]:
    """The value with each of its numbers in turn changed to each that is small or special."""
    ints = list(dict.fromkeys([*values.special_ints, *range(min(values.largest, 12) + 1)]))
    if type(value) is int:
        yield from ints
    elif type(value) is float:
        yield from values.floats
    elif type(value) is str:
        for digits in re.finditer(r"\d+", value):
            yield from (f"{value[: digits.start()]}{abs(number)}{value[digits.end() :]}" for number in ints)
    elif is_dataclass(value) or isinstance(value, list | tuple | set | frozenset | dict):
        parts = parts_in(value)
        kind: Any = type(value)
        for index, part in enumerate(parts):
            for other in _with_another_number(part, values):
                changed = [*parts[:index], other, *parts[index + 1 :]]
                with suppress(Exception):  # A dataclass may refuse them.
                    yield kind(*changed) if is_dataclass(value) else kind(changed)
