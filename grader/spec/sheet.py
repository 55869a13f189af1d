"""What a spec says of marks and limits: the block of the students' sheet, and whether the marks add up."""

import re
from collections.abc import Iterator
from fractions import Fraction

from grader.errors import SpecError
from grader.files import read_source
from grader.result import exact, rounded
from grader.spec.exercise import Exercise
from grader.spec.model import Check, Spec
from grader.text import listed

BEGIN = "<!-- marks and limits: written by `satgrade stubs` from spec.yaml -->"
END = "<!-- end of marks and limits -->"
_BEGIN = re.compile(r"<!--\s*marks and limits\b[^>]*-->")
_END = re.compile(r"<!--\s*end of marks and limits\s*-->")


def misfit(exercise: Exercise) -> str | None:
    """A warning, unless the tasks that are no bonus add up to the cap."""
    spec = exercise.spec
    regular = _total(spec, bonus=False)
    bonus = _total(spec, bonus=True)
    cap = exact(spec.cap)
    all_are_set = spec.set_tasks.keys() >= spec.tasks.keys()
    if regular == cap or not all_are_set:
        return None
    sums = _number(regular)
    if bonus:
        sums += f", or {_number(regular + bonus)} with the bonus"
    if regular > cap:
        effect = f"Work that loses up to {_number(regular - cap)} still gets full marks."
    elif regular + bonus < cap:
        effect = f"The exercise is marked out of {_number(regular + bonus)}."
    else:
        effect = "Full marks need the bonus."
    return f"the marks of {exercise.name} add up to {sums}, but its cap is {_number(cap)}. {effect}"


def current_sheet(exercise: Exercise) -> str | None:
    """The sheet with its block written afresh. None if there is no sheet, or it has no block."""
    text = read_source(exercise.sheet) if exercise.sheet.is_file() else ""
    begins = list(_BEGIN.finditer(text))
    ends = list(_END.finditer(text))
    if not begins and not ends:
        return None
    if len(begins) != 1 or len(ends) != 1 or ends[0].start() < begins[0].end():
        raise SpecError(f"{exercise.sheet} must hold the line {BEGIN} once, and after it {END} once.")
    before = text[: begins[0].end()]
    after = text[ends[0].start() :]
    return f"{before}\n\n{marks_and_limits(exercise.spec)}\n\n{after}"


def stale_sheet(exercise: Exercise) -> str | None:
    """A complaint, if the sheet's block is not what the spec gives."""
    sheet = current_sheet(exercise)
    if sheet is None or sheet == read_source(exercise.sheet):
        return None
    return f"The marks and limits in {exercise.sheet} are not what the spec gives. Run `satgrade stubs`."


def marks_table(spec: Spec) -> str:
    """The tasks that are set, and what they are worth, as Markdown."""
    every = _total(spec, bonus=False) + _total(spec, bonus=True)
    most = min(exact(spec.cap), every)
    rows = ["| Task | Marks |", "|---|---|"]
    for name, task in spec.set_tasks.items():
        bonus = " (bonus)" if task.bonus else ""
        rows.append(f"| `{name}` | {_number(task.marks)}{bonus} |")
    total = f"The exercise is out of {_number(most)}."
    if every > most:
        total += f" The marks add up to {_number(every)}, and your total is capped at {_number(most)}."
    if spec.manual:
        manual = [f"{_number(marks)} for {name}" for name, marks in spec.manual.items()]
        total += f" On top of that, a person gives up to {listed(manual)}."
    return "\n\n".join([*_assignment(spec), "\n".join(rows), total])


def _assignment(spec: Spec) -> Iterator[str]:
    if not spec.assignment:
        return
    due = ""
    late = spec.late
    if late and late.due:
        clocks = late.due.tzname() if late.due.tzinfo else late.zone
        due = f" It is due on {late.due:%Y-%m-%d at %H:%M} ({clocks})."
    yield f"The assignment {_cell(spec.assignment.name)} sets only the tasks in this table.{due}"
    if unset := [f"`{name}`" for name in spec.tasks if name not in spec.set_tasks]:
        yield f"Not set this week: {listed(unset)}."
    needed = {each for name in spec.set_tasks for each in spec.used_by(name)} - spec.set_tasks.keys()
    used = [f"`{name}`" for name, task in spec.tasks.items() if name in needed and not task.is_class]
    if used:
        yield (
            f"They may call {listed(used)}, for which there are no marks this time.\n"
            "The real grade stands in for any that is missing or wrong, but the checks at home run your own."
        )


def _forbidden(spec: Spec) -> Iterator[str]:
    def names(entries: tuple[str, ...]) -> str:
        return listed([f"the method `{each}`" if each[0] == "." else f"`{each}`" for each in entries])

    rows = []
    if spec.forbid:
        rows.append(f"- In every task: {names(spec.forbid)}.")
    for name, task in spec.set_tasks.items():
        if task.forbid:
            rows.append(f"- In `{name}`: {names(task.forbid)}.")
    if rows:
        yield "These are forbidden. A task that uses one, itself or through a helper of yours, earns nothing."
        yield "\n".join(rows)


def marks_and_limits(spec: Spec) -> str:
    """As Markdown."""
    blocks = [
        f"{marks_table(spec)}\n{_credit(spec.partial)}{_slip(spec.slip)}",
        *_forbidden(spec),
        _limits(spec),
    ]
    own = []
    for name, task in spec.set_tasks.items():
        for key, check in task.checks.items():
            if rule := _own_rule(spec, check):
                marks = rounded(task.worth()[key])
                own.append(f"| `{name}` | {_cell(check.label or key)} | {marks} | {rule} |")
    if own:
        heading = ["| Task | Check | Marks | Its own rule |", "|---|---|---|---|"]
        blocks += ["These checks differ:", "\n".join(heading + own)]
    classes = [f"`{name}`" for name, task in spec.tasks.items() if task.is_class]
    if classes:
        blocks.append(
            f"No correct class is put in the place of yours, so a mistake in {listed(classes)} also costs\n"
            "in any other task that relies on it."
        )
    return "\n\n".join(blocks)


def _limits(spec: Spec) -> str:
    limits = spec.limits
    lines = [
        f"- Time: a call may take {_time(limits.seconds, limits.time_factor)}.",
        "  It is CPU time, and the calls of one check also share a budget.",
        f"- Memory: {limits.memory_mb:,} MB.",
        f"- Recursion: {limits.recursion:,} calls deep.",
        f"- An answer: {limits.answer_kb:,} KB as text, nested at most {limits.depth:,} deep.",
    ]
    if spec.python:
        lines.append(f"- Python: {spec.python}. Use nothing that is newer.")
    return "\n".join(lines)


def _credit(partial: float) -> str:
    if not partial:
        return "A task's marks are shared among its checks. A check earns its share if all its cases pass."
    return (
        "A task's marks are shared among its checks, and a check earns all its share if all its cases pass.\n"
        f"Otherwise it earns up to {_percent(partial)} of it, in proportion to the cases that pass beyond\n"
        "those that an answer with no work in it would pass."
    )


def _slip(share: float) -> str:
    if not share:
        return ""
    return (
        "\nIf one small edit to your code would make a task pass, "
        f"it keeps at least {_percent(share)} of its marks,\nand you are shown the line."
    )


def _own_rule(spec: Spec, check: Check) -> str:
    seconds = check.seconds or spec.limits.seconds
    factor = check.time_factor or spec.limits.time_factor
    if check.benchmark:
        limit = _number(seconds)
        return (
            f"A benchmark: each case solved within {limit} s earns its share. A wrong answer loses them all."
        )
    rules = []
    if seconds != spec.limits.seconds or factor != spec.limits.time_factor:
        rules.append(f"A call may take {_time(seconds, factor)}.")
    if check.partial not in (None, spec.partial):
        if check.partial:
            rules.append(f"Up to {_percent(check.partial)} if a case fails.")
        else:
            rules.append("All or nothing.")
    return " ".join(rules)


def _total(spec: Spec, bonus: bool) -> Fraction:
    return sum((exact(task.marks) for task in spec.set_tasks.values() if task.bonus == bonus), Fraction(0))


def _time(seconds: float, factor: float) -> str:
    return f"{_number(seconds)} s, plus {_number(factor)} times what the model answer takes"


def _percent(share: float) -> str:
    return f"{_number(share * 100)}%"


def _number(number: float | Fraction) -> str:
    return f"{float(number):.12g}"


def _cell(text: str) -> str:
    return re.sub(r"([|<\\])", r"\\\1", " ".join(text.split()))
