"""How many of a check's cases can be passed with no work. Partial credit starts from there."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from grader.errors import GraderError
from grader.judging.case import Case
from grader.judging.judge import Judge
from grader.sandbox.inside import protocol
from grader.sandbox.timer import COURSE_CODE, Timer
from grader.sandbox.worker import Outcome, Runner

CONSTANTS = ("None", "[]", "[[]]", "([], [])", "True", "False", "0", "1", "''")
ECHOES = ("args[0]", "args[-1]", "[args[0]]")
_COMMONEST = 4
_LONGEST_ECHO = 100_000


def passed_lazily(
    runner: Runner, judge: Judge, cases: Sequence[Case], right: Sequence[bytes], listed: Sequence[str]
) -> int:
    """The most that one lazy answer passes. `right` are the reference's, `listed` the `@lazy` ones."""
    most = 0
    for outcomes in _answers(runner, judge, cases, right, listed):
        passed = 0
        for tried, (case, outcome) in enumerate(zip(cases, outcomes, strict=False), 1):
            with contextlib.suppress(GraderError):  # An answer that upsets the contract does not pass.
                if judge.verdict(case, outcome) is None:
                    passed += 1
            if passed + len(cases) - tried <= most:
                break
        runner.stop()
        most = max(most, passed)
    return most


def _answers(
    runner: Runner, judge: Judge, cases: Sequence[Case], right: Sequence[bytes], listed: Sequence[str]
) -> Iterator[Iterable[Outcome]]:
    if judge.contract.is_class:
        yield from _method_constants(judge, cases, right)
    for line, _ in Counter(right).most_common(_COMMONEST):
        yield [line] * len(cases)
    for name in judge.exercise.spec.tasks[judge.task].raises:
        yield [protocol.message(protocol.ERROR, protocol.Error([name], "", ""))] * len(cases)
    for source in CONSTANTS:
        yield [protocol.ANSWER + judge.wire.encode(eval(source))] * len(cases)
    for source in ECHOES:
        yield (_echo(judge, case, eval(f"lambda args: {source}")) for case in cases)
    for function in listed:
        yield runner.run(function, [case.args for case in cases], Timer(COURSE_CODE))


def _echo(judge: Judge, case: Case, pick: Callable[[list[object]], object]) -> bytes:
    args = judge.wire.decode(case.args) if len(case.args) < _LONGEST_ECHO else None
    return protocol.ANSWER + judge.wire.encode(pick(args) if args else None)


def _method_constants(judge: Judge, cases: Sequence[Case], right: Sequence[bytes]) -> Iterator[list[bytes]]:
    """A class whose methods all return one constant, or each its own commonest result."""
    wire = judge.wire
    methods_by_case = []
    results_by_method: dict[str, Counter[bytes]] = defaultdict(Counter)
    for case, line in zip(cases, right, strict=True):
        [script] = wire.decode(case.args)
        methods = [step[0] for step in script[1:]]
        methods_by_case.append(methods)
        if line.startswith(protocol.ANSWER):
            for method, result in zip(methods, wire.decode(line[1:])[1:], strict=False):
                results_by_method[method][wire.encode(result)] += 1

    tables = [{method: counts.most_common(1)[0][0] for method, counts in results_by_method.items()}]
    tables += [dict.fromkeys(results_by_method, wire.encode(eval(source))) for source in CONSTANTS]
    for table in tables:
        answers = []
        for methods in methods_by_case:
            results = [b"null"] + [table.get(method, b"null") for method in methods]
            answers.append(protocol.ANSWER + b"[%s]" % b",".join(results))
        yield answers
