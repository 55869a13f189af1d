"""What `satgrade cases` prints."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import is_dataclass
from statistics import median_low
from typing import Any

from grader.authoring.audit.panel import spread
from grader.authoring.survey.task import CheckSurvey, TaskSurvey, shown_answer
from grader.cases.keys import Drawn
from grader.cases.model import size
from grader.judging.case import Case
from grader.judging.judge import Judge
from grader.judging.plainness import all_parts
from grader.result import exact, rounded
from grader.text import counted, printable

_SHOWN_CASES = 4
_SHOWN_ANSWERS = 3
_SHOWN_REASONS = 4
_LONGEST_CALL = 160


def describe_survey(survey: TaskSurvey, drawn: Mapping[str, Drawn]) -> str:
    """`drawn` is by check."""
    judge = survey.judge
    task = judge.exercise.spec.tasks[judge.task]
    blocks = []
    for each in survey.checks:
        who = "public" if each.check.public else "hidden"
        seed = "drawn from the seed" if drawn[each.name].follows_seed else "the same for any seed"
        label = f" ({printable(each.check.label)})" if each.check.label else ""
        worth = rounded(task.worth()[each.name])
        title = f"{each.name}{label}: {who}, worth {worth}. {counted(len(each.cases), 'case')}, {seed}."
        blocks.append(f"{title}\n{textwrap.indent(_check(judge, each), '  ')}")
    if outside := left_out(judge, drawn.values()):
        blocks.append("\n".join(outside))
    body = textwrap.indent("\n\n".join(blocks), "  ")
    return f"{judge.task}, worth {rounded(exact(task.marks))}\n\n{body}\n"


def left_out(judge: Judge, drawn: Iterable[Drawn]) -> list[str]:
    """Lines that say how many inputs were outside the task, and why. None if none were."""
    by_reason = defaultdict(set)
    for each in drawn:
        for args, reason in each.outside.items():
            by_reason[reason].add(args)
    if not by_reason:
        return []
    total = sum(map(len, by_reason.values()))
    lines = [f"Left out, as outside the task: {counted(total, 'input')}."]
    for reason in sorted(by_reason, key=lambda reason: -len(by_reason[reason]))[:_SHOWN_REASONS]:
        call = printable(judge.shown(Case(min(by_reason[reason], key=size))), _LONGEST_CALL)
        lines.append(f"  For {len(by_reason[reason]):,}, such as {call}, {printable(reason)}.")
    return lines


def _check(judge: Judge, survey: CheckSurvey) -> str:
    lines = []
    for place in spread(list(range(len(survey.cases))), _SHOWN_CASES):
        line = printable(judge.shown(survey.cases[place]), _LONGEST_CALL)
        if survey.answered:
            line += f" -> {printable(shown_answer(survey.answered[place].answer, 80))}"
        lines.append(line)
    if not survey.answered:
        return "\n".join([*lines, "A benchmark: the reference is not run here."])
    if sizes := "; ".join(_sizes(judge, survey)):
        lines.append(f"Sizes:   {sizes}.")
    lines.append(f"Answers: {_spread_of([each.answer for each in survey.answered])}.")
    if any(each.expected is not None for each in survey.answered):
        lines.append(f"Oracle:  {_spread_of([each.expected for each in survey.answered])}.")
    lines.append(f"Lazy:    an answer with no work in it passes {survey.lazy:,} of {len(survey.cases):,}.")
    return "\n".join(lines)


def _spread_of(values: list[Any]) -> str:
    counts = Counter(shown_answer(value, 10_000) for value in values)
    commonest = [pair for pair in counts.most_common(_SHOWN_ANSWERS) if pair[1] > 1]
    shares = [f"{printable(text, 30)} in {count / len(values):.0%}" for text, count in commonest]
    different = f"{len(counts):,} different"
    return f"{different}, with {', '.join(shares)}" if shares else different


def _sizes(judge: Judge, survey: CheckSurvey) -> Iterator[str]:
    for index, name in enumerate(judge.contract.parameters):
        values = [each.args[index] for each in survey.answered]
        if all(type(value) in (int, float) for value in values):
            yield f"{name} is {_range_of(values)}"
        elif any(map(is_dataclass, values)):
            yield f"{name} has {_range_of(list(map(_nodes, values)), ' nodes')}"
        elif lengths := [len(value) for value in values if hasattr(value, "__len__")]:
            yield f"{name} has length {_range_of(lengths)}"


def _range_of(numbers: list[Any], unit: str = "") -> str:
    if min(numbers) == max(numbers):
        return f"{numbers[0]}{unit}"
    return f"{min(numbers)} to {max(numbers)}{unit} (median {median_low(numbers)})"


def _nodes(value: Any) -> int:
    return len(list(filter(is_dataclass, all_parts([value]))))
