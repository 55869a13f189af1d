"""How many of a check's cases can be passed with no work. Partial credit starts from there."""

import contextlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence

from grader.cases.pack import Case
from grader.errors import Fault
from grader.sandbox.inside import protocol
from grader.sandbox.runner import Outcome, Runner
from grader.sandbox.stopwatch import Allowance
from grader.verdicts.judge import Judge

CONSTANTS = ("None", "[]", "[[]]", "([], [])", "True", "False", "0", "1", "''")
ECHOES = ("args[0]", "args[-1]", "[args[0]]")
_COMMONEST = 4
_LONGEST_ECHO = 100_000
_ALLOWANCE = Allowance(60, 60)


def passed_lazily(
    runner: Runner, judge: Judge, cases: Sequence[Case], right: Sequence[bytes], listed: Sequence[str]
) -> int:
    """The most that one lazy answer passes. `right` are the reference's, `listed` the `@lazy` ones."""
    most = 0
    for outcomes in _answers(runner, judge, cases, right, listed):
        passed = 0
        for tried, (case, outcome) in enumerate(zip(cases, outcomes, strict=False), 1):
            with contextlib.suppress(Fault):  # An answer that upsets the contract does not pass.
                passed += judge.verdict(case, outcome) is None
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
        yield runner.run(function, [case.args for case in cases], _ALLOWANCE)


def _echo(judge: Judge, case: Case, pick: Callable[[list[object]], object]) -> bytes:
    args = judge.wire.decode(case.args) if len(case.args) < _LONGEST_ECHO else None
    return protocol.ANSWER + judge.wire.encode(pick(args) if args else None)


def _method_constants(judge: Judge, cases: Sequence[Case], right: Sequence[bytes]) -> Iterator[list[bytes]]:
    """A class whose methods all return one constant, or each its own commonest result."""
    wire, seen = judge.wire, defaultdict[str, Counter[bytes]](Counter)
    methods = [[name for name, *_ in wire.decode(case.args)[0][1:]] for case in cases]
    for names, line in zip(methods, right, strict=True):
        for name, result in zip(
            names, wire.decode(line[1:])[1:] if line[:1] == protocol.ANSWER else (), strict=False
        ):
            seen[name][wire.encode(result)] += 1
    tables = [{name: counts.most_common(1)[0][0] for name, counts in seen.items()}]
    tables += [dict.fromkeys(seen, wire.encode(eval(source))) for source in CONSTANTS]
    for table in tables:
        results = ([b"null", *(table.get(name, b"null") for name in names)] for names in methods)
        yield [protocol.ANSWER + b"[%s]" % b",".join(each) for each in results]
