"""A search for inputs on which the known mistakes fail. A greedy method is right on most drawn ones."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from itertools import zip_longest
from random import Random

from grader.inputs.reference import CaseArgs, Reference
from grader.inputs.search import Asking

_TRIES = 2000


class HardSearch:
    def __init__(self, reference: Reference, random: Random) -> None:
        self._reference = reference
        self._random = random
        self._asking = Asking(reference)
        self._valid: list[CaseArgs] = []
        self._by_mistake: dict[str, list[CaseArgs]] = defaultdict(list)

    def explore(self, first: Iterable[CaseArgs], vary: Callable[[CaseArgs], CaseArgs]) -> None:
        """An input that is near one that defeats a mistake often does so too."""
        for args in first:
            self._try(args)
        for _ in range(_TRIES if self._valid else 0):
            parents = self._random.choice([self._valid, *self._by_mistake.values()])
            self._try(vary(self._random.choice(parents)))

    def chosen(self, count: int) -> list[CaseArgs]:
        """For each mistake in turn."""
        shuffled = [self._random.sample(group, len(group)) for group in self._by_mistake.values()]
        found = {repr(args): args for row in zip_longest(*shuffled) for args in row if args is not None}
        return list(found.values())[:count]

    def _try(self, args: CaseArgs) -> None:
        run = self._asking.if_new(args)
        if run and run.answer:
            self._valid.append(args)
            for mistake in self._reference.mistakes_failing(args):
                self._by_mistake[mistake].append(args)
