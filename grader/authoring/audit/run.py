"""Running an exercise's trials on all cores, and reporting them."""

import json
import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Literal, TypeVar

from tabulate import tabulate

from grader.authoring.audit import fairness, slip_gains, trials, useless
from grader.authoring.audit.leaks import leaks
from grader.authoring.audit.mutants import Mutant, mutants
from grader.authoring.audit.panel import Panel, spread
from grader.course import Exercise, read_source
from grader.errors import GraderError
from grader.grading.exercise import ExerciseGrader
from grader.source.names import tasks_reaching
from grader.spec.answers import KnownAnswer, known_answers
from grader.spec.sheet import current_sheet, stale_sheet
from grader.text import counted

T = TypeVar("T")
Mutants = Literal["all", "sample", "none"]
_SAMPLE = 4
_MOST_PAIRS = 60


@dataclass(frozen=True)
class Finding:
    trial: str
    summary: str
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def audit(exercise: Exercise, which: Mutants = "all", seeds: int = 1) -> list[Finding]:
    """The `sample` form tries a few of each trial's items."""
    known = known_answers(exercise)
    sample = which == "sample"
    stale = stale_sheet(exercise)
    exercise = exercise.without_forbid()  # A ban would hide what the checks miss.
    untimed = exercise.without_benchmarks()  # Even a correct answer may leave cases of a benchmark unsolved.
    unedited = untimed.without_slip()  # The marks for a slip have a trial of their own.
    with Panel(unedited, hints=True) as panel:
        findings = [Finding("reference", "earns everything", list(trials.reference(panel.marker())))]
        if findings[0].problems:
            return findings
        findings.append(Finding("stub", "earns nothing", list(trials.stub(panel.marker()))))
        if current_sheet(exercise):
            findings.append(Finding("sheet", "its marks and limits", [stale] if stale else []))
        if untimed.spec != exercise.spec:
            findings.append(Finding("benchmarks", *trials.benchmarks(exercise.without_slip())))
        findings += _known(panel, known, sample, "")
        findings += _lazy(panel, [answer for answer in known if answer.label.kind == "lazy"], sample)
        tasks = _spread(list(exercise.spec.tasks), sample, 2)
        tried = f"the handout's functions, as {len(tasks)} of {counted(len(exercise.spec.tasks), 'task')}"
        findings.append(Finding("leaks", tried, panel.problems("leaks", leaks, tasks)))
        findings += _fairness(panel, known, sample)
        findings += _fixed_questions(panel, sample)
        if which != "none":
            findings.append(_mutants(panel, sample))
    if exercise.spec.slip:
        with Panel(untimed, hints=False) as panel:
            findings.append(_slips(panel, known, sample))
    for seed in range(exercise.spec.seed + 1, exercise.spec.seed + seeds):
        with Panel(unedited.with_seed(seed), hints=False) as panel:
            findings += _known(panel, known, sample, f", seed {seed}")
    return findings


def _spread(items: list[T], sample: bool, few: int = _SAMPLE) -> list[T]:
    """All the items, or a few from all through the list."""
    return spread(items, few) if sample else items


def _known(panel: Panel, known: list[KnownAnswer], sample: bool, suffix: str) -> list[Finding]:
    wrong = _spread([answer for answer in known if answer.label.kind in ("mistake", "retold")], sample)
    groups: dict[str, list[KnownAnswer]] = {}
    for answer in known:
        if answer.label.kind in ("variant", "stand_in"):
            groups.setdefault(answer.label.group or answer.name, []).append(answer)
    right = _spread(list(groups.values()), sample)
    retold = len([answer for answer in wrong if answer.label.kind == "retold"])
    return [
        Finding(
            f"mistakes{suffix}",
            f"{len(wrong) - retold} known and {retold} retold",
            panel.problems("mistakes", partial(trials.mistake, hints=panel.hints), wrong),
        ),
        Finding(
            f"variants{suffix}",
            f"{len(right)} correct",
            panel.problems("variants", trials.variants, right),
        ),
    ]


def _lazy(panel: Panel, listed: list[KnownAnswer], sample: bool) -> list[Finding]:
    marker = panel.marker()
    limits = panel.exercise.spec.audit
    recorded = trials.recorded_examples(marker)
    idle = _spread(trials.lazy_submissions(marker, recorded, listed), sample)
    submissions = [trials.hard_coded(marker, recorded), *idle]
    copied, *lazy = panel.map("lazy answers", partial(ExerciseGrader.mark, feedback=False), submissions)
    return [
        Finding("lazy answers", *trials.best_of(lazy, limits.lazy_percent, "lazy answers")),
        Finding(
            "hard-coded examples",
            *trials.best_of([copied], limits.examples_percent, "hard-coding the examples"),
        ),
    ]


def _slips(panel: Panel, known: list[KnownAnswer], sample: bool) -> Finding:
    listed = [answer for answer in known if answer.label.kind == "lazy"]
    stub, *lazy = slip_gains.lazy_ones(panel.marker(), listed)
    hard_coded = slip_gains.hard_coded_ones(panel.marker())
    tried = [stub, *_spread(lazy, sample, 1), *_spread(hard_coded, sample, 1)]
    problems = list(dict.fromkeys(panel.problems("slips", slip_gains.gains, tried)))
    return Finding("slips", f"{len(tried)} submissions with no work, which gain nothing", problems)


def _fairness(panel: Panel, known: list[KnownAnswer], sample: bool) -> list[Finding]:
    exercise = panel.exercise
    wrong = fairness.wrong_answers(exercise, known)
    handovers = useless.handovers(exercise)
    pairs = fairness.pairs(exercise, known)

    def reference_seconds(answer: fairness.WrongAnswer) -> float:
        task, _ = answer
        return sum(sum(check.times) for check in panel.marker().cases.tasks[task].checks.values())

    # A task is marked many times over for the order, so a sample takes the quickest.
    quickest = sorted(wrong, key=reference_seconds)[:1]

    def finding(
        title: str,
        trial: Callable[[ExerciseGrader, T], Iterable[str]],
        tried: list[T],
        every: list[T],
        what: str,
    ) -> Finding:
        found = panel.problems(title, trial, tried)
        remarks = [each for each in found if isinstance(each, fairness.Remark)]
        problems = [each for each in found if each not in remarks]
        return Finding(title, f"{len(tried)} of {len(every)} {what}", problems, list(remarks))

    return [
        finding("order of checks", fairness.order, quickest if sample else wrong, wrong, "wrong answers"),
        finding(
            "handing over", useless.handing_over, _spread(handovers, sample, 2), handovers, "useless callees"
        ),
        finding(
            "correcting",
            fairness.correcting,
            _spread(pairs, True, 1 if sample else _MOST_PAIRS),
            pairs,
            "pairs of mistakes",
        ),
    ]


def _fixed_questions(panel: Panel, sample: bool) -> list[Finding]:
    questions = _spread(useless.fixed_questions(panel.marker()), sample, 2)
    if not questions:
        return []
    results = panel.map("fixed questions", useless.asking, questions)
    percent = panel.exercise.spec.audit.lazy_percent
    earned, problems = trials.best_of(results, percent, "asking a useless callee a fixed question")
    return [Finding("fixed questions", f"{len(questions)} tried, which earn {earned}", problems)]


def _mutants(panel: Panel, sample: bool) -> Finding:
    exercise = panel.exercise
    source = read_source(exercise.reference)
    every = mutants(source, f"reference/{exercise.name}.py")
    reach = tasks_reaching(source, exercise.spec.tasks)
    every = [mutant for mutant in every if reach[mutant.function]]
    tried = _spread(every, sample)

    trial = partial(_survives, reach)
    accepted = {(each.function, each.change): each.reason for each in exercise.spec.audit.accepted}
    problems = []
    remarks = []
    survived = []
    for mutant, outcome in zip(tried, panel.attempt("mutants", trial, tried), strict=True):
        if isinstance(outcome, GraderError):
            problems.append(f"a mutant could not be judged. {outcome}\n{mutant.diff}")
        elif outcome:
            key = (mutant.function, mutant.change)
            survived.append(key)
            if key in accepted:
                remarks.append(f"accepted: {accepted[key]}\n{mutant.diff}")
            else:
                problems.append(_survivor(mutant))
    if not sample:
        stale = [
            f"{function}: {change}" for function, change in accepted if (function, change) not in survived
        ]
        remarks += [f"no such mutant survives, so audit.accepted can drop {each}" for each in stale]
    killed = len(tried) - len(survived)
    excused = len([key for key in survived if key in accepted])
    count = f"{len(tried)} of {len(every)}" if sample else str(len(tried))
    summary = f"{count} tried: {killed} caught, {excused} accepted, {len(survived) - excused} unexplained"
    return Finding("mutants", summary, problems, remarks)


def _survives(reach: dict[str, list[str]], marker: ExerciseGrader, mutant: Mutant) -> bool:
    return marker.passes({f"{marker.exercise.name}.py": mutant.source}, reach[mutant.function])


def _survivor(mutant: Mutant) -> str:
    return (
        f"a mutant of {mutant.function} earns full marks:\n{mutant.diff}\n"
        "Add a case that catches it. If it is still correct, list it under audit.accepted:\n"
        f"- {{function: {mutant.function}, change: {json.dumps(mutant.change)}, reason: ...}}"
    )


def _block(sign: str, text: str) -> str:
    return f"{sign} {textwrap.indent(text, '    ').lstrip()}"


def report(name: str, findings: list[Finding]) -> str:
    rows = [[each.trial, "FAILED" if each.problems else "ok", each.summary] for each in findings]
    blocks = [
        f"Audit of {name}",
        tabulate(rows, ["Trial", "Outcome", "What was tried"], disable_numparse=True),
    ]
    for finding in findings:
        blocks += [_block("*", remark) for remark in finding.remarks]
    for finding in findings:
        blocks += [_block("FAILED:", problem) for problem in finding.problems]
    count = sum(len(finding.problems) for finding in findings)
    return "\n\n".join([*blocks, f"{name}: {counted(count, 'problem') if count else 'the audit passed'}.\n"])
