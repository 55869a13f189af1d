"""Turning checks into cases. That is done in the pool's processes, which have a fixed hash seed."""

import inspect
import os
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice, takewhile
from typing import Any, get_type_hints

import msgspec

from grader.cases import cache as store
from grader.cases.keys import CheckName, Drawn, cached
from grader.cases.model import size
from grader.cases.reads import Recorder
from grader.cases.screen import Screen, screening
from grader.course import Exercise
from grader.errors import GraderError, SpecError, UserError, suggest
from grader.files import digest
from grader.inputs import Inputs
from grader.judging.case import Case
from grader.judging.contract import Contract, allow_deep_answers, wire_for
from grader.judging.trusted import expected_for
from grader.kit import Named, Raised
from grader.pool import Lost, Pool
from grader.sandbox.inside.wire import NotPlain
from grader.shapes import Misshapen
from grader.show import show
from grader.spec.code import spec_module
from grader.spec.document import in_words
from grader.spec.examples import ExampleReader
from grader.spec.places import Key

MAX_CASES = 100_000
# Hypothesis repeats itself, so it is asked for up to this many times the cases wanted.
_DRAWS_PER_CASE = 5
_DRAWS_PER_SCREENED_CASE = 10


def draw(
    exercise: Exercise, keys: dict[CheckName, str], step: Callable[[], object]
) -> dict[CheckName, Drawn]:
    """Each check's cases: from the cache, or else drawn on all cores. A bad spec raises SpecError.

    `step` is called once for each check.
    """
    found = draw_as_they_come(exercise, keys, step)
    for (task, check), drawn in found.items():
        if drawn.cases or drawn.error:
            continue
        problem = "it has no cases, so it could not fail."
        for reason, _ in Counter(drawn.outside.values()).most_common(1):
            problem += f" Every input was left out, most often because {reason}."
        raise exercise.places.error(("tasks", task, "checks", check), problem)
    return found


def draw_as_they_come(
    exercise: Exercise, keys: dict[CheckName, str], step: Callable[[], object]
) -> dict[CheckName, Drawn]:
    """The same, but that a check may come with no case."""
    found: dict[CheckName, Drawn] = {}
    for check, key in keys.items():
        if drawn := cached(exercise, key):
            found[check] = drawn
            step()
    if pending := [check for check in keys if check not in found]:
        with Pool(f"{__name__}:drawing", exercise) as pool:
            # After a spec's error, the checks under way are finished, so the first error is the one named.
            wanted = takewhile(lambda _: not any(each.invalid for each in found.values()), pending)
            for check, reply in pool.map((check, check) for check in wanted):
                if isinstance(reply, Lost):
                    found[check] = Drawn(error=f"The cases could not be drawn. {reply.reason}")
                else:
                    found[check] = msgspec.msgpack.decode(reply, type=Drawn)
                if found[check].cases:
                    store.store(keys[check], found[check])
                step()
    for check in keys:
        if check in found and (problem := found[check].invalid):
            raise SpecError(problem)
    return {check: found[check] for check in keys}


class _Enough(BaseException):
    """Ends a Hypothesis run without being taken for a failure."""


class CheckSource:
    def __init__(self, exercise: Exercise, task: str, name: str) -> None:
        self.exercise = exercise
        self.task = task
        self.check = exercise.spec.tasks[task].checks[name]
        self.key: Key = ("tasks", task, "checks", name)
        self.seed = int(digest(str(exercise.spec.seed), task, name)[:15], 16)
        self.contract = Contract(exercise, task, wire_for(exercise))
        self.found: dict[bytes, str] = {}
        self.follows_seed = self.check.draw is not None
        self.screen: Screen | None = None

    def drawn(self, recorder: Recorder) -> Drawn:
        """It may hold no case."""
        if not self.exercise.spec.trust_reference:
            return Drawn(self._cases(), reads=recorder.reads, follows_seed=self.follows_seed)
        counts_steps = not self.check.examples and not self.check.large
        with screening(self.contract, recorder, counts_steps) as self.screen:
            cases = self._cases()
        return Drawn(cases, reads=recorder.reads, outside=self.screen.outside, follows_seed=self.follows_seed)

    def _cases(self) -> list[Case]:
        if self.check.examples:
            self._read_examples()
        else:
            self._run_generator()
        if len(self.found) > MAX_CASES:
            raise self.exercise.places.error(self.key, f"it has more than {MAX_CASES:,} cases.")
        return [Case(args, self._expected(args), self.found[args]) for args in sorted(self.found, key=size)]

    def _expected(self, args: bytes) -> bytes:
        """Raises ValueError if the reference is trusted, and has no answer."""
        if not self.screen:
            return self.contract.expect(args)
        answer = self.screen.run(self.contract.wire.decode(args)).answer
        if not answer:
            raise ValueError(self.screen.outside[args])
        return expected_for(self.contract, args, answer)

    def _run_generator(self) -> None:
        if self.screen:
            self.screen.examples = self._typed_arguments()
        try:
            if self.check.every:
                listed = self._generate("every", self.check.every)
                for each in self.contract.guarded("generator", lambda: list(islice(listed, MAX_CASES + 1))):
                    self._add(each)
                    if self._is_spent():
                        break
            elif self.check.draw:
                self._draw(self._generate("draw", self.check.draw))
        except GraderError as error:
            if not self.check.options:
                raise
            raise GraderError(str(self.exercise.places.error((*self.key, "with"), str(error)))) from None

    def _functions(self) -> dict[str, Callable[..., Any]]:
        """Those of checks.py and inputs.py, but for the contracts, and the families of each `Inputs`."""
        functions: dict[str, Callable[..., Any]] = {}
        for stem in ("checks", "inputs"):
            module = spec_module(self.exercise, stem)
            for name, each in inspect.getmembers(module, inspect.isfunction):
                if not hasattr(each, "terms"):
                    functions[name] = each
            for name, each in inspect.getmembers(module, lambda value: isinstance(value, Inputs)):
                for family in (each.small, each.drawn, each.rare, each.hard):
                    functions[f"{name}.{family.__name__}"] = family
        return functions

    def _example_reader(self) -> ExampleReader:
        notation = self._functions().get("notation")
        return ExampleReader(self.task, self.contract.wire.classes, notation, self.contract.is_class)

    def _typed_arguments(self) -> list[tuple[Any, ...]]:
        """Those of all the task's examples. A bad one is for its own check to report."""
        reader = self._example_reader()
        found = []
        for check in self.exercise.spec.tasks[self.task].checks.values():
            for text in check.examples or ():
                with suppress(ValueError):
                    found.append(self.contract.admit(reader.read(text).args))
        return found

    def _read_examples(self) -> None:
        reader = self._example_reader()
        for index, text in enumerate(self.check.examples or ()):
            try:
                example = reader.read(text)
                args = self.contract.wire.encode(list(self.contract.admit(example.args)))
                if self.screen:
                    self._expected(args)
                for answer in example.answers:
                    self._try_answer(args, answer)
            except (ValueError, NotPlain) as problem:
                message = f"the example `{text}` is not valid: {str(problem).rstrip('.')}."
                raise self.exercise.places.error((*self.key, "examples", index), message) from None
            self.found[args] = ""

    def _try_answer(self, args: bytes, answer: Any) -> None:
        if isinstance(answer, Raised) and answer.name not in self.exercise.spec.tasks[self.task].raises:
            raise ValueError(f"{answer.name} is not among the task's `raises`")
        try:
            shaped = answer if isinstance(answer, Raised) else self.contract.conform(answer)
        except Misshapen as problem:
            raise ValueError(problem.about(answer, "its answer")) from None
        if objection := self.contract.objection(args, self._expected(args), shaped):
            raise ValueError(f"its answer breaks the contract. {objection.reason}")

    def _generate(self, key: str, name: str) -> Any:
        functions = self._functions()
        error = self.exercise.places.error
        if name not in functions:
            raise error((*self.key, key), f"inputs.py has no function '{name}'. {suggest(name, functions)}")
        signature = inspect.signature(functions[name])
        options = dict(self.check.options)
        if "seed" in signature.parameters and "seed" not in options:
            options["seed"] = self.seed
            self.follows_seed = True
        if "reference" in signature.parameters and self.screen:
            options.setdefault("reference", self.screen)
        try:
            signature.bind(**options)
        except TypeError as problem:
            for option in options.keys() - signature.parameters.keys():
                near = suggest(option, signature.parameters)
                raise error((*self.key, "with", option), f"{name} takes no '{option}'. {near}") from None
            advice = " It needs `trust_reference: true`." if "'reference'" in str(problem) else ""
            raise error((*self.key, "with"), f"{name} is {problem}.{advice}") from None
        self._check_options(functions[name])
        made = self.contract.guarded("generator", functions[name], **options)
        if isinstance(made, Iterable) != (key == "every"):
            wanted = "an iterable of cases" if key == "every" else "a Hypothesis strategy"
            raise error((*self.key, key), f"'{key}' needs {wanted}, which {name} does not return.")
        return made

    def _check_options(self, function: Callable[..., Any]) -> None:
        for option, value in self.check.options.items():
            try:
                wanted = get_type_hints(function).get(option, Any)
                msgspec.convert(value, wanted)
            except msgspec.ValidationError as problem:
                place = (*self.key, "with", option)
                raise self.exercise.places.error(place, in_words(str(problem), value)) from None
            except (NameError, TypeError):  # An annotation that says nothing about plain data.
                continue

    def _add(self, made: Any) -> None:
        args, shown = (made.args, made.shown) if isinstance(made, Named) else (made, "")
        try:
            if type(args) is not tuple:
                raise ValueError("a case is a tuple of arguments.")
            if self.screen and not self.screen.run(args).answer:
                return
            self.found[self.contract.wire.encode(list(self.contract.admit(args)))] = shown
        except (ValueError, NotPlain) as problem:
            message = f"its generator made {show(args, 200)}, which is not valid: {problem}"
            raise self.exercise.places.error(self.key, message) from None

    def _is_spent(self) -> bool:
        return self.screen is not None and self.screen.is_spent

    def _draw(self, strategy: Any) -> None:
        from hypothesis import HealthCheck, Phase, given, seed, settings
        from hypothesis.internal.conjecture import providers

        # Hypothesis mixes in constants from the source of whatever modules are imported. The cases
        # would then change with every edit of the engine, and with how it was installed.
        vars(providers)["is_local_module_file"] = lambda path: False
        problems: list[Exception] = []
        draws_per_case = _DRAWS_PER_SCREENED_CASE if self.screen else _DRAWS_PER_CASE

        @seed(self.seed)
        @settings(
            settings.get_profile("default"),  # Not the one that Hypothesis picks when CI is set.
            max_examples=self.check.cases * draws_per_case,
            phases=[Phase.generate],
            database=None,
            deadline=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(strategy)
        def collect(made: Any) -> None:
            try:
                self._add(made)
            except (UserError, GraderError) as problem:
                problems.append(problem)
            if problems or len(self.found) >= self.check.cases or self._is_spent():
                raise _Enough

        try:
            self.contract.guarded("generator", collect)
        except _Enough:
            if problems:
                raise problems[0] from None


@contextmanager
def drawing(exercise: Exercise) -> Iterator[Callable[[CheckName], bytes]]:
    """The workers' service. It answers each check with a `Drawn` record."""

    def answer(check: CheckName) -> bytes:
        try:
            drawn = CheckSource(exercise, *check).drawn(recorder)
        except UserError as error:
            drawn = Drawn(invalid=str(error))
        except GraderError as error:
            drawn = Drawn(error=str(error))
        return msgspec.msgpack.encode(drawn)

    allow_deep_answers()
    with tempfile.TemporaryDirectory() as storage:
        os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = storage
        recorder = Recorder(exercise.root, exercise.name)
        recorder.start()
        yield answer
