"""What the student's own code did on the input shown: its calls, and its frames if it did not return."""

from collections.abc import Collection, Iterator, Sequence

from grader.feedback.watching import source_line, watched
from grader.judging.judge import Failure, Judge
from grader.sandbox.inside.protocol import TOO_LONG, Seen, TracedCall, Watch
from grader.sandbox.inside.wire import NotPlain, Wire
from grader.sandbox.timer import TimeLimit, traced_limit
from grader.sandbox.worker import Runner
from grader.show import show
from grader.text import printable

_MOST_LINES = 12
_MOST_CALLS = 200  # More than the tracer notes. The worker's word is not taken for that.
_VALUE_WIDTH = 90
_ENDLESS_STEPS = 10_000
_LARGE_STEPS = 30_000
_STEPS = 150_000


def trace_of(
    judge: Judge,
    runner: Runner,
    failure: Failure,
    trusted: Collection[str],
    limit: TimeLimit,
    large: bool,
) -> tuple[str, ...]:
    """Nothing, unless the call fails under watch just as it did before."""
    if failure.symptom in ("load", "crash") or not failure.reached:
        return ()
    runner.stop()
    for case in failure.earlier:
        runner.call(judge.task, case.args, limit)
    may_stop = failure.ran_out
    if failure.aborted:
        steps = _ENDLESS_STEPS
    elif large or may_stop:
        steps = _LARGE_STEPS
    else:
        steps = _STEPS
    runs = watched(runner, judge.task, [failure.case], Watch(steps), traced_limit(limit, steps))
    if not runs:
        return ()
    [(seen, outcome)] = runs
    fails_as_before = may_stop if seen.stopped else _is_same(judge, failure, outcome)
    if not fails_as_before:
        return ()
    calls = _outside(trusted, seen.calls[:_MOST_CALLS])
    lines = [*_call_lines(calls, judge.wire), *_frame_lines(seen, runner)]
    return tuple(printable(line, 600) for line in lines)


def _is_same(judge: Judge, failure: Failure, outcome: bytes) -> bool:
    again = judge.verdict(failure.case, outcome)
    if again is None:
        return False
    return again.rule == failure.rule and judge.described(again).got == judge.described(failure).got


def _outside(trusted: Collection[str], calls: Sequence[TracedCall]) -> list[TracedCall]:
    """Less what a task that passed did on its way to an answer."""
    kept: list[TracedCall] = []
    for call in calls:
        above = kept[-1] if kept and kept[-1].depth < call.depth else None
        if not (above and above.name in trusted and above.end == "returned"):
            kept.append(call)
    return kept


def _call_lines(calls: Sequence[TracedCall], wire: Wire) -> Iterator[str]:
    """Each call above those that it made. A line of dots stands for calls between those that are shown."""
    for most in range(_MOST_LINES, 0, -1):
        rows = _rows(calls, most)
        if len(rows) <= _MOST_LINES:
            break
    for depth, call in rows[:_MOST_LINES]:
        yield "  " * min(depth, _MOST_LINES) + (_call_line(call, wire) if call else "...")


def _rows(calls: Sequence[TracedCall], most: int) -> list[tuple[int, TracedCall | None]]:
    """The way to an exception comes first, and then the outermost calls."""
    ranked = sorted(range(len(calls)), key=lambda at: (not _leads_to_the_end(calls, at), calls[at].depth))
    kept = set(ranked[:most])
    rows: list[tuple[int, TracedCall | None]] = []
    unnoted: list[int] = []

    def gap(depth: int) -> None:
        if not (rows and rows[-1][1] is None and rows[-1][0] <= depth):
            rows.append((depth, None))

    for at, call in enumerate(calls):
        while unnoted and unnoted[-1] > call.depth:
            gap(unnoted.pop())
        if at in kept:
            rows.append((call.depth, call))
            if call.has_more:
                unnoted.append(call.depth + 1)
        else:
            gap(call.depth)
    for depth in reversed(unnoted):
        gap(depth)
    return [row for at, row in enumerate(rows) if not _is_whole_inside(rows, at)]


def _is_whole_inside(rows: Sequence[tuple[int, TracedCall | None]], at: int) -> bool:
    """Whether the row is a gap for all that a call did, where its result says enough."""
    depth, call = rows[at]
    above, caller = rows[at - 1]
    is_last = at + 1 == len(rows) or rows[at + 1][0] < depth
    return call is None and is_last and above < depth and caller is not None and caller.end == "returned"


def _leads_to_the_end(calls: Sequence[TracedCall], at: int) -> bool:
    """Whether neither the call nor any that it lies within returned."""
    depth = calls[at].depth + 1
    for call in calls[at::-1]:
        if call.depth < depth:
            if call.end == "returned":
                return False
            depth = call.depth
    return True


def _call_line(call: TracedCall, wire: Wire) -> str:
    args = []
    for key, written in call.args:
        value = _value(written, wire)
        args.append(f"{key}={value}" if key else value)
    line = f"{call.name}({', '.join(args)})"
    if call.end == "returned":
        line += f" -> {_value(call.result, wire)}"
    elif call.end == "raised":
        line += f" raised {call.result}"
    if call.corrected:
        line += f"  (from a correct {call.name}, not yours)"
    return line


def _value(written: str, wire: Wire) -> str:
    try:
        return show(wire.accept(written.encode(errors="replace")), _VALUE_WIDTH)
    except NotPlain:
        return written[:_VALUE_WIDTH] if written.startswith("<") else TOO_LONG


def _frame_lines(seen: Seen, runner: Runner) -> Iterator[str]:
    if seen.frames:
        yield "When it was stopped, it was at:" if seen.stopped else "The exception came through:"
    for file, line, function, times in seen.frames[: 3 * _MOST_LINES]:
        repeats = ""
        if times > _MOST_LINES:
            repeats = " (again and again)"
        elif times > 1:
            repeats = f" ({times} times)"
        yield f"  {file}, line {line}, in {function}{repeats}: {source_line(runner, file, line)[:200]}"
