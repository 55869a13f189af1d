"""A search for the inputs that chance seldom draws: a long palindrome, a leap century, a valid date.

Inputs are put in groups by their answer, and by their way through the reference. Each group is as likely
as any other to be varied next, however few it holds, and as likely to be among the cases.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from random import Random

from grader.inputs.reference import CaseArgs, Reference
from grader.inputs.search import Asking

Groups = dict[Hashable, list[CaseArgs]]

_TRIES = 2000
_SHORT_ANSWER = 6  # In bytes.


class RareSearch:
    def __init__(self, reference: Reference, random: Random) -> None:
        self.valid: list[CaseArgs] = []
        self._asking = Asking(reference)
        self._random = random
        self._steps: dict[str, int] = {}
        self._by_way: Groups = defaultdict(list)
        self._by_answer: dict[bytes, Groups] = defaultdict(lambda: defaultdict(list))
        self._outside: Groups = defaultdict(list)

    def explore(self, first: Iterable[CaseArgs], vary: Callable[[CaseArgs], CaseArgs]) -> None:
        for args in first:
            self._try(args)
        for _ in range(_TRIES):
            # An input that the reference rejects late is close to one that it accepts.
            if self._outside and (not self.valid or self._random.random() < 0.1):
                self._try(vary(self._from(self._outside)))
            elif self.valid:
                self._try(vary(self._any_found()))

    def chosen(self, count: int) -> list[CaseArgs]:
        """One for each way, as far as a third of the count goes, and then from all the answers alike."""
        ways = self._random.sample(list(self._by_way.values()), min(count // 3, len(self._by_way)))
        found = {repr(args): args for args in map(self._random.choice, ways)}
        for _ in range(10 * count):
            if not self.valid or len(found) >= count:
                break
            args = self._demanding(self._random.choice(list(self._by_answer.values())))
            found[repr(args)] = args
        return list(found.values())

    def _try(self, args: CaseArgs) -> None:
        run = self._asking.if_new(args)
        if run is None:
            return
        if not run.answer:
            self._outside[run.lines].append(args)
            return
        self.valid.append(args)
        self._steps[repr(args)] = run.steps
        way = (run.lines, run.steps.bit_length(), run.answer if _is_verdict(run.answer) else b"")
        self._by_way[way].append(args)
        self._by_answer[run.answer][way].append(args)

    def _any_found(self) -> CaseArgs:
        if self._random.random() < 0.4:
            return self._from(self._by_way)
        return self._from(self._random.choice(list(self._by_answer.values())))

    def _demanding(self, groups: Groups) -> CaseArgs:
        """Of a few, the one that is most work for the reference. Short cuts mostly fail on those."""
        few = [self._from(groups) for _ in range(3)]
        return max(few, key=lambda args: self._steps[repr(args)])

    def _from(self, groups: Groups) -> CaseArgs:
        return self._random.choice(self._random.choice(list(groups.values())))


def _is_verdict(answer: bytes) -> bool:
    """True, False, None and the like, but few of the answers that vary freely."""
    return len(answer) <= _SHORT_ANSWER and not answer[1:].isdigit()
