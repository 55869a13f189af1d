"""Families of inputs that are made from a contract's annotations. A spec's `inputs.py` imports `Inputs`."""

import inspect
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from random import Random
from typing import Any

from grader.inputs.drawing import Drawing
from grader.inputs.edges import EdgeSearch
from grader.inputs.hard import HardSearch
from grader.inputs.kinds import Fixed, KindReader, Refused, Unsupported
from grader.inputs.rare import RareSearch
from grader.inputs.reference import CaseArgs, Reference
from grader.inputs.smallest import smallest
from grader.inputs.values import Values
from grader.inputs.varying import Varying

__all__ = ["Inputs"]

LARGEST = 12
LETTERS = "abc"
SIZE = 8
_ATTEMPTS = 50
_FIRST_DRAWN = 400


class Inputs:
    """The spec names a family as `NAME.small`, `.drawn`, `.rare` or `.hard`, and needs `trust_reference`."""

    def __init__(
        self,
        contract: Callable[..., None],
        *,
        numbers: Iterable[float] = (),
        largest: int = LARGEST,
        letters: str = LETTERS,
        words: Iterable[str] = (),
    ) -> None:
        """Numbers go up to `largest`. The `numbers` and their neighbours are tried too, wherever they lie."""
        if not letters or largest < 1:
            raise ValueError("`letters` may not be empty, and `largest` is at least 1")
        self._values = Values(tuple(numbers), largest, "".join(dict.fromkeys(letters)), tuple(words))
        reader = KindReader(contract.__globals__)
        self._kinds = []
        for name, parameter in inspect.signature(contract).parameters.items():
            if name in ("answer", "expected"):
                continue
            try:
                self._kinds.append(reader.read(contract.__annotations__.get(parameter.name, Any)))
            except Unsupported as problem:
                raise ValueError(f"no inputs can be made for `{name}`. {problem}") from None

    def small(self, most: int = 100) -> list[CaseArgs]:
        """Every input up to a size, which is as large as it can be with at most so many."""
        return smallest(Fixed(tuple, self._kinds), self._values, most)

    def drawn(self, reference: Reference, size: int = SIZE) -> Any:
        """A Hypothesis strategy, with lists of up to `size` items. Some are examples, changed a little."""
        from hypothesis import reject
        from hypothesis import strategies as st

        def draw(random: Random) -> CaseArgs:
            if reference.examples and random.random() < 0.25:
                return self.varied(random.choice(reference.examples), size, random)
            args = self._fresh(size, random)
            return reject() if args is None else args

        return st.randoms(use_true_random=True).map(draw)

    def rare(self, reference: Reference, seed: int, size: int = SIZE, most: int = 120) -> list[CaseArgs]:
        """Inputs for each answer and each way through the reference, and then some for its mutants."""
        random = Random(seed)
        vary = partial(self.varied, size=size, random=random)
        search = RareSearch(reference, random)
        search.explore(self._first(reference, size, random), vary)
        cases = search.chosen(most)
        return cases + EdgeSearch(reference, self._values, vary, random).found(cases, search.valid)

    def hard(self, reference: Reference, seed: int, size: int = SIZE, most: int = 60) -> list[CaseArgs]:
        """Inputs on which the task's known mistakes fail."""
        random = Random(seed)
        search = HardSearch(reference, random)
        search.explore(self._first(reference, size, random), partial(self.varied, size=size, random=random))
        if found := search.chosen(most):
            return found
        raise ValueError("no input was found on which a mistake in mistakes.py fails")

    def varied(self, args: CaseArgs, size: int, random: Random) -> CaseArgs:
        """The input after a few small changes."""
        varying = Varying(Drawing(self._values, max(size, 1), random))
        for _ in range(random.choice([1, 1, 1, 2, 2, 4]) if args else 0):
            with suppress(Refused):
                args = varying.arguments(self._kinds, args)
        return args

    def _first(self, reference: Reference, size: int, random: Random) -> list[CaseArgs]:
        """Where a search starts."""
        drawn = [self._fresh(size, random) for _ in range(_FIRST_DRAWN)]
        return [*reference.examples, *self.small(), *(args for args in drawn if args is not None)]

    def _fresh(self, size: int, random: Random) -> CaseArgs | None:
        """None if a dataclass refuses all that is offered."""
        for _ in range(_ATTEMPTS):
            drawing = Drawing(self._values, max(size, 1), random)
            with suppress(Refused):
                return tuple(drawing.argument(kind) for kind in self._kinds)
        return None
