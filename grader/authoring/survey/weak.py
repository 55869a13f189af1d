"""Signs that a task's inputs are too easy. None needs a known mistake."""

import contextlib
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from random import Random
from typing import Any

from grader.authoring.survey.task import Answered, CheckSurvey, TaskSurvey, answered_case, shown_answer
from grader.errors import GraderError
from grader.inputs import SIZE, Inputs
from grader.judging.case import Case
from grader.judging.trusted import expected_for
from grader.sameness import first_difference
from grader.sandbox.inside.protocol import Trial
from grader.sandbox.inside.wire import NotPlain
from grader.sandbox.process import Sandbox
from grader.sandbox.timer import SCREENING
from grader.sandbox.trial import run_trial
from grader.sandbox.worker import Runner
from grader.show import show, show_call
from grader.spec.answers import with_answers
from grader.text import counted

_NEARLY_ALL = 0.9
_ALL_BUT_A_FEW = 0.97
_FEW_CASES = 10
_SHORT = 2
_NEIGHBOURS = 300
_SMALL_CASE = 300  # In bytes.


@dataclass(frozen=True)
class Quantity:
    """Something to be read off a case: its answer, a part of that, or a guess from its arguments."""

    words: str
    of: Callable[[Answered], Any]


def weaknesses(survey: TaskSurvey) -> list[str]:
    """At most one warning, since one cause shows in several ways."""
    if survey.judge.contract.arity == 0:
        return []
    signs = _Signs(survey)
    if not signs.answered:
        return []
    found = (
        signs.one_answer() or signs.lazy_answer() or signs.plain_guess() or signs.too_few() or signs.narrow()
    )
    return [found] if found else []


class _Signs:
    """Each method gives a warning, or None. Shares are of the marks, over the checks that are not typed."""

    def __init__(self, survey: TaskSurvey) -> None:
        self.judge = survey.judge
        self.task = survey.judge.task
        run = [each for each in survey.checks if each.answered]
        self.checks = [each for each in run if not each.check.examples] or run
        self.answered = [case for each in run for case in each.answered]
        self.known = {case.args for each in run for case in each.cases}
        self.where = f"specs/{self.judge.exercise.name}/inputs.py"
        self._neighbours: list[Answered] | None = None

    def one_answer(self) -> str | None:
        for reading in self._results():
            guess = self._commonest(reading)
            if self._share(reading, guess) >= _NEARLY_ALL:
                return self._too_alike(reading, guess)
        return None

    def lazy_answer(self) -> str | None:
        share = self._weighted(lambda check: check.lazy)
        if share < _NEARLY_ALL:
            return None
        return (
            f"An answer with no work in it passes {share:.0%} of the cases of {self.task}. "
            f"Add inputs that need the work, in {self.where}, or make the contract demand more."
        )

    def plain_guess(self) -> str | None:
        """A guess that is never wrong, even on other inputs, is simply what the task asks for."""
        for reading in [*self._results(), *self._parts_of_answers()]:
            for guess in self._guesses():
                if self._share(reading, guess) >= _NEARLY_ALL and self._exception(reading, guess):
                    return self._too_alike(reading, guess)
        return None

    def too_few(self) -> str | None:
        if len(self.known) >= _FEW_CASES or len(self._others()) < _FEW_CASES:
            return None
        return (
            f"{self.task} has only {counted(len(self.known), 'case')}, so much wrong work would pass. "
            f"Add a check with `draw` or `every`, and its generator in {self.where}."
        )

    def narrow(self) -> str | None:
        """An argument that is never long, or that hardly changes."""
        for index, name in enumerate(self.judge.contract.parameters):
            argument = _of_argument(index, f"the argument `{name}`", lambda arg: arg)
            if longer := self._first_long_one(argument):
                problem = f"In {self.task}, {argument.words} never has more than {_SHORT} items."
                return f"{problem} Add longer ones in {self.where}, such as {self._call(longer)}."
            guess = self._commonest(argument)
            if self._share(argument, guess) >= _ALL_BUT_A_FEW and self._exception(argument, guess):
                return self._too_alike(argument, guess)
        return None

    def _first_long_one(self, argument: Quantity) -> Answered | None:
        """None if a case has one already."""
        if not all(_is_short(argument.of(case)) for case in self.answered):
            return None
        return next((case for case in self._others() if not _is_short(argument.of(case))), None)

    def _too_alike(self, reading: Quantity, guess: Quantity) -> str:
        share = self._share(reading, guess)
        exception = self._exception(reading, guess)
        such_as = f", such as {self._call(exception)}" if exception else ""
        return (
            f"In {share:.0%} of the cases of {self.task}, {reading.words} is {guess.words}. "
            f"Work that relies on that would pass most of them.\n"
            f"In {self.where}, add inputs where it is not{such_as}. Give them a check of their own."
        )

    def _call(self, case: Answered) -> str:
        return show_call(self.task, case.args, 100)

    def _results(self) -> Iterator[Quantity]:
        yield Quantity("the answer", lambda case: case.answer)
        if any(case.expected is not None for case in self.answered):
            yield Quantity("the oracle's value", lambda case: case.expected)

    def _parts_of_answers(self) -> Iterator[Quantity]:
        if all(type(case.answer) is tuple and len(case.answer) == 2 for case in self.answered):
            yield Quantity("the answer's first part", lambda case: case.answer[0])
            yield Quantity("the answer's second part", lambda case: case.answer[1])

    def _guesses(self) -> Iterator[Quantity]:
        yield Quantity("0", lambda case: 0)
        for index, name in enumerate(self.judge.contract.parameters):
            yield from _guesses_from(index, name)

    def _commonest(self, reading: Quantity) -> Quantity:
        """The guess that it always has its commonest value."""
        values = [reading.of(case) for check in self.checks for case in check.answered]
        texts = [show(value, 200) for value in values]
        [(text, _)] = Counter(texts).most_common(1)
        value = values[texts.index(text)]
        return Quantity(shown_answer(value, 60), lambda case: value)

    def _share(self, reading: Quantity, guess: Quantity) -> float:
        return self._weighted(lambda check: len([c for c in check.answered if _agree(reading, guess, c)]))

    def _weighted(self, count: Callable[[CheckSurvey], int]) -> float:
        shares = [each.check.weight * count(each) / len(each.cases) for each in self.checks]
        return sum(shares) / sum(each.check.weight for each in self.checks)

    def _exception(self, reading: Quantity, guess: Quantity) -> Answered | None:
        """The smallest input on which the guess is wrong, among the cases or else near them."""
        found = [case for case in self.answered if _agree(reading, guess, case) is False]
        found = found or [case for case in self._others() if _agree(reading, guess, case) is False]
        return min(found, key=lambda case: len(self._call(case)), default=None)

    def _others(self) -> list[Answered]:
        if self._neighbours is None:
            self._neighbours = list(self._valid_neighbours())
        return self._neighbours

    def _valid_neighbours(self) -> Iterator[Answered]:
        """Inputs that are no cases, made by changing the small ones that are."""
        contract = self.judge.contract
        exercise = self.judge.exercise
        random = Random(0)
        parents = sorted(args for args in self.known if len(args) <= _SMALL_CASE)
        try:
            inputs = Inputs(contract.function)
        except ValueError:  # Its annotations do not say enough.
            return
        with Sandbox(exercise, with_answers(exercise, [])) as sandbox:
            runner = Runner(sandbox)
            seen = set(self.known)
            for _ in range(_NEIGHBOURS if parents else 0):
                with contextlib.suppress(ValueError, NotPlain, GraderError):
                    parent = contract.admit(contract.wire.decode(random.choice(parents)))
                    args = contract.wire.encode(list(contract.admit(inputs.varied(parent, SIZE, random))))
                    if args in seen:
                        continue
                    seen.add(args)
                    tried = run_trial(runner, Trial(self.task, exercise.spec.limits.steps), args, SCREENING)
                    if tried.broke_down:
                        break
                    if tried.outcome:
                        case = Case(args, expected_for(contract, args, tried.outcome))
                        yield answered_case(self.judge, case, tried.outcome)
                        parents.append(args)
            runner.stop()


def _of_argument(index: int, words: str, function: Callable[[Any], Any]) -> Quantity:
    return Quantity(words, lambda case: function(case.args[index]))


def _guesses_from(index: int, name: str) -> list[Quantity]:
    reading = partial(_of_argument, index)
    return [
        reading(f"`{name}` itself", lambda arg: arg),
        reading(f"`len({name})`", len),
        reading(f"`sum({name})`", sum),
        reading(f"`max({name})`", max),
        reading(f"`min({name})`", min),
        reading(f"`{name}[0]`", lambda arg: arg[0]),
        reading(f"`{name}[-1]`", lambda arg: arg[-1]),
        reading(f"the sum of the first parts in `{name}`", lambda arg: sum(item[0] for item in arg)),
        reading(f"the sum of the last parts in `{name}`", lambda arg: sum(item[-1] for item in arg)),
    ]


def _agree(one: Quantity, other: Quantity, case: Answered) -> bool | None:
    """None if one makes no sense for the case, as `min` for an empty list."""
    try:
        left = one.of(case)
        right = other.of(case)
    except (TypeError, ValueError, LookupError):
        return None
    return isinstance(left, bool) == isinstance(right, bool) and first_difference(left, right) is None


def _is_short(value: Any) -> bool:
    return isinstance(value, list | str | set | frozenset | dict) and len(value) <= _SHORT
