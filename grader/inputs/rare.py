"""A search for the inputs that chance seldom draws: a long palindrome, a leap century, a valid date.

Inputs are put in groups by their answer, and by their way through the reference. Each group is as likely
as any other to be varied next, however few it holds, and as likely to be among the cases.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from random import Random

from grader.inputs.reference import Arguments, Reference, ReferenceRun

Groups = dict[Hashable, list[Arguments]]

_TRIES = 2500
_STEPS = 10_000_000
_SHORT_ANSWER = 6  # In bytes.
_NUMBER = re.compile(r"(\d+(?:\.\d+)?)")


class RareSearch:
    def __init__(self, reference: Reference, special: Iterable[float], random: Random) -> None:
        """The `special` numbers may be where an answer turns."""
        self._reference = reference
        self._special = {repr(abs(number)) for number in special}
        self._random = random
        self._runs: dict[str, ReferenceRun] = {}
        self._steps = 0
        self._by_way: Groups = defaultdict(list)
        self._by_answer: dict[bytes, Groups] = defaultdict(lambda: defaultdict(list))
        self._by_edge: Groups = defaultdict(list)
        self._outside: Groups = defaultdict(list)

    def explore(self, first: Iterable[Arguments], vary: Callable[[Arguments], Arguments]) -> None:
        for args in first:
            self._try(args)
        for _ in range(_TRIES):
            # An input that the reference rejects late is close to one that it accepts.
            if self._outside and (not self._by_way or self._random.random() < 0.1):
                self._try(vary(self._from(self._outside)))
            elif self._by_way:
                parent = self._any_found()
                args = vary(parent)
                self._try(args)
                self._note_edges(parent, args)

    def chosen(self, count: int) -> list[Arguments]:
        """One for each way and each edge, as far as there is room, and then from all the answers alike."""
        found = {}
        for groups, most in ((self._by_way, count // 3), (self._by_edge, count // 4)):
            for group in self._random.sample(list(groups.values()), min(most, len(groups))):
                args = self._random.choice(group)
                found[repr(args)] = args
        for _ in range(10 * count):
            if not self._by_way or len(found) >= count:
                break
            args = self._demanding(self._random.choice(list(self._by_answer.values())))
            found[repr(args)] = args
        return list(found.values())

    def _try(self, args: Arguments) -> None:
        if repr(args) in self._runs or self._steps > _STEPS or self._reference.is_spent:
            return
        run = self._reference.run(args)
        self._runs[repr(args)] = run
        self._steps += run.steps
        if not run.answer:
            self._outside[run.lines].append(args)
            return
        way = (run.lines, run.steps.bit_length(), run.answer if _is_verdict(run.answer) else b"")
        self._by_way[way].append(args)
        self._by_answer[run.answer][way].append(args)

    def _note_edges(self, parent: Arguments, args: Arguments) -> None:
        """An edge is one number changed to a special one, with the verdicts before and after."""
        before = self._runs[repr(parent)].answer
        after = self._runs.get(repr(args), ReferenceRun(b"")).answer
        if not _is_verdict(before) or not _is_verdict(after):
            return
        old = _NUMBER.split(repr(parent))
        new = _NUMBER.split(repr(args))
        changed = [piece for earlier, piece in zip(old, new, strict=False) if piece != earlier]
        if len(old) == len(new) and len(changed) == 1 and changed[0] in self._special:
            self._by_edge[before, after, changed[0]].append(args)

    def _any_found(self) -> Arguments:
        if self._random.random() < 0.4:
            return self._from(self._by_way)
        return self._from(self._random.choice(list(self._by_answer.values())))

    def _demanding(self, groups: Groups) -> Arguments:
        """Of a few, the one that is most work for the reference. Short cuts mostly fail on those."""
        few = [self._from(groups) for _ in range(3)]
        return max(few, key=lambda args: self._runs[repr(args)].steps)

    def _from(self, groups: Groups) -> Arguments:
        return self._random.choice(self._random.choice(list(groups.values())))


def _is_verdict(answer: bytes) -> bool:
    """True, False, None and the like, but few of the answers that vary freely."""
    return 0 < len(answer) <= _SHORT_ANSWER and not answer[1:].isdigit()
