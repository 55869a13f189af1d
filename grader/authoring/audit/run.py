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
from grader.authoring.audit.panel import Panel, spread
from grader.authoring.doctests.run import try_sheet
from grader.authoring.survey.lines import unrun_lines
from grader.authoring.survey.task import survey_task
from grader.authoring.survey.weak import weaknesses
from grader.cases.build import case_set
from grader.course import Exercise, read_source
from grader.errors import GraderError
from grader.grading.exercise import ExerciseGrader
from grader.source.mutants import Mutant, mutants
from grader.source.names import tasks_running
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
    warnings: list[str] = field(default_factory=list)

    @property
    def outcome(self) -> str:
        if self.problems:
            return "FAILED"
        return "WARNING" if self.warnings else "ok"


def audit(exercise: Exercise, which: Mutants = "all", seeds: int = 1) -> list[Finding]:
    """The `sample` form tries a few of each trial's items."""
    known = known_answers(exercise)
    sample = which == "sample"
    stale = stale_sheet(exercise)
    doctests = _doctests(exercise)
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
        findings += doctests
        findings.append(_inputs(panel, exercise))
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
            findings.append(try_mutants(panel, sample))
    if exercise.spec.slip:
        with Panel(untimed, hints=False) as panel:
            findings.append(try_slips(panel, known, sample))
    for seed in range(exercise.spec.seed + 1, exercise.spec.seed + seeds):
        with Panel(unedited.with_seed(seed), hints=False) as panel:
            findings += _known(panel, known, sample, f", seed {seed}")
    return findings


def _spread(items: list[T], sample: bool, few: int = _SAMPLE) -> list[T]:
    """All the items, or a few from all through the list."""
    return spread(items, few) if sample else items


def _doctests(exercise: Exercise) -> list[Finding]:
    count, problems = try_sheet(exercise)
    if not count and not problems:
        return []
    return [Finding("doctests", f"{count} on the sheet", problems)]


def _inputs(panel: Panel, whole: Exercise) -> Finding:
    """The `whole` exercise has its benchmarks, which may be all that runs some lines."""
    tasks = list(panel.exercise.spec.tasks)
    warnings = [warning for found in panel.map("inputs", _weaknesses, tasks) for warning in found]
    warnings += unrun_lines(whole, case_set(whole))
    return Finding("inputs", "their answers, their sizes and the lines that they run", warnings=warnings)


def _weaknesses(marker: ExerciseGrader, task: str) -> list[str]:
    advice = f"`satgrade cases {marker.exercise.name} --task {task}` shows what is tried now."
    return [f"{each}\n{advice}" for each in weaknesses(survey_task(marker.exercise, marker.cases, task))]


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


def try_slips(panel: Panel, known: list[KnownAnswer], sample: bool) -> Finding:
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


def try_mutants(panel: Panel, sample: bool) -> Finding:
    exercise = panel.exercise
    source = read_source(exercise.reference)
    every = mutants(source, f"reference/{exercise.name}.py")
    reach = tasks_running(exercise, source)
    every = [mutant for mutant in every if reach[mutant.function]]
    tried = _spread(every, sample)

    trial = partial(_survives, reach)
    accepted = {(each.function, each.change): each.reason for each in exercise.spec.audit.accepted}
    problems = []
    remarks = []
    survived = []
    guards = 0
    for mutant, outcome in zip(tried, panel.attempt("mutants", trial, tried), strict=True):
        if isinstance(outcome, GraderError):
            problems.append(f"a mutant could not be judged. {outcome}\n{mutant.diff}")
        elif outcome:
            key = (mutant.function, mutant.change)
            survived.append(key)
            tasks = [exercise.spec.tasks[name] for name in reach[mutant.function]]
            if mutant.is_in_precondition(tasks) and exercise.spec.trust_reference and key not in accepted:
                guards += 1  # It differs only on inputs that the reference refuses, and those are left out.
            elif key in accepted:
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
    unexplained = len(survived) - excused - guards
    summary = f"{count} tried: {killed} caught, {excused} accepted, {unexplained} unexplained"
    if guards:
        summary += f", {guards} that only let in more inputs"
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
    rows = [[each.trial, each.outcome, each.summary] for each in findings]
    blocks = [
        f"Audit of {name}",
        tabulate(rows, ["Trial", "Outcome", "What was tried"], disable_numparse=True),
    ]
    for finding in findings:
        blocks += [_block("*", remark) for remark in finding.remarks]
    warnings = [warning for finding in findings for warning in finding.warnings]
    problems = [problem for finding in findings for problem in finding.problems]
    blocks += [_block("WARNING:", warning) for warning in warnings]
    blocks += [_block("FAILED:", problem) for problem in problems]
    verdict = counted(len(problems), "problem") if problems else "the audit passed"
    if warnings:
        verdict += f", with {counted(len(warnings), 'warning')}"
    return "\n\n".join([*blocks, f"{name}: {verdict}.\n"])
