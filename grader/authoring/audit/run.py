"""Running an exercise's trials on all cores, and reporting them."""

import json
import os
import textwrap
import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Literal, Self, TypeVar

from tabulate import tabulate
from tqdm import tqdm

from grader.authoring.audit import trials
from grader.authoring.audit.mutate import Mutant, mutants, tasks_reaching
from grader.course import Exercise, read_source
from grader.errors import Fault
from grader.grading.exercise import Marker
from grader.grading.prepare import prepare
from grader.spec.answers import KnownAnswer, known_answers
from grader.text import counted

T = TypeVar("T")
R = TypeVar("R")
Mutants = Literal["all", "sample", "none"]
_SAMPLE = 4


@dataclass(frozen=True)
class Finding:
    trial: str
    summary: str
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


class _Pool:
    """A marker for each thread. The work itself happens in the sandboxes' processes."""

    def __init__(self, exercise: Exercise, hints: bool) -> None:
        self.exercise, self.hints = exercise, hints
        self.markers: dict[int, Marker] = {}
        self.threads = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))

    def __enter__(self) -> Self:
        prepare(self.exercise, progress=True, hints=self.hints)
        return self

    def __exit__(self, *exception: object) -> None:
        self.threads.shutdown(cancel_futures=True)
        for marker in self.markers.values():
            marker.close()

    def marker(self) -> Marker:
        if threading.get_ident() not in self.markers:
            self.markers[threading.get_ident()] = Marker(self.exercise, hints=self.hints)
        return self.markers[threading.get_ident()]

    def map(self, title: str, trial: Callable[[Marker, T], R], items: Sequence[T]) -> list[R]:
        results = self.threads.map(lambda item: trial(self.marker(), item), items)
        return list(tqdm(results, f"{self.exercise.name}: {title}", len(items), leave=False, disable=None))

    def problems(
        self, title: str, trial: Callable[[Marker, T], Iterable[str]], items: Sequence[T]
    ) -> list[str]:
        return [
            each for found in self.map(title, lambda m, item: list(trial(m, item)), items) for each in found
        ]


def audit(exercise: Exercise, which: Mutants = "all", seeds: int = 1) -> list[Finding]:
    """The `sample` form tries a few each of the mistakes, the variants and the mutants."""
    known, sample = known_answers(exercise), which == "sample"
    with _Pool(exercise, hints=True) as pool:
        findings = [Finding("reference", "earns everything", list(trials.reference(pool.marker())))]
        if findings[0].problems:
            return findings
        findings.append(Finding("stub", "earns nothing", list(trials.stub(pool.marker()))))
        findings += _known(pool, known, sample, "")
        findings += _lazy(pool, [answer for answer in known if answer.label.kind == "lazy"])
        if which != "none":
            findings.append(_mutants(pool, sample))
    for seed in range(exercise.spec.seed + 1, exercise.spec.seed + seeds):
        with _Pool(exercise.with_seed(seed), hints=False) as pool:
            findings += _known(pool, known, sample, f", seed {seed}")
    return findings


def _spread(items: list[T], sample: bool) -> list[T]:
    """All the items, or a few from all through the list."""
    count = min(len(items), _SAMPLE) if sample else len(items)
    return [items[(2 * index + 1) * len(items) // (2 * count)] for index in range(count)]


def _known(pool: _Pool, known: list[KnownAnswer], sample: bool, suffix: str) -> list[Finding]:
    wrong = _spread([answer for answer in known if answer.label.kind in ("mistake", "retold")], sample)
    groups: dict[str, list[KnownAnswer]] = {}
    for answer in known:
        if answer.label.kind in ("variant", "stand_in"):
            groups.setdefault(answer.label.group or answer.name, []).append(answer)
    right = _spread(list(groups.values()), sample)
    retold = sum(answer.label.kind == "retold" for answer in wrong)
    return [
        Finding(
            f"mistakes{suffix}",
            f"{len(wrong) - retold} known and {retold} retold",
            pool.problems("mistakes", lambda marker, each: trials.mistake(marker, each, pool.hints), wrong),
        ),
        Finding(
            f"variants{suffix}",
            f"{len(right)} correct",
            pool.problems("variants", trials.variants, right),
        ),
    ]


def _lazy(pool: _Pool, listed: list[KnownAnswer]) -> list[Finding]:
    marker, limits = pool.marker(), pool.exercise.spec.audit
    recorded = trials.recorded_examples(marker)
    submissions = [trials.hard_coded(marker, recorded), *trials.lazy_submissions(marker, recorded, listed)]
    copied, *lazy = pool.map("lazy answers", lambda m, files: m.mark(files, feedback=False), submissions)
    return [
        Finding("lazy answers", *trials.best_of(lazy, limits.lazy_percent, "lazy answers")),
        Finding(
            "hard-coded examples",
            *trials.best_of([copied], limits.examples_percent, "hard-coding the examples"),
        ),
    ]


def _mutants(pool: _Pool, sample: bool) -> Finding:
    exercise = pool.exercise
    source, tasks = read_source(exercise.reference), list(exercise.spec.tasks)
    every = mutants(source, f"reference/{exercise.name}.py")
    reach = {name: tasks_reaching(source, name, tasks) for name in {mutant.function for mutant in every}}
    every = [mutant for mutant in every if reach[mutant.function]]
    tried = _spread(every, sample)

    def fate(marker: Marker, mutant: Mutant) -> bool | Fault:
        try:
            return marker.passes({f"{exercise.name}.py": mutant.source}, reach[mutant.function])
        except Fault as fault:
            return fault

    accepted = {(each.function, each.change): each.reason for each in exercise.spec.audit.accepted}
    problems, remarks, survived = [], [], []
    for mutant, outcome in zip(tried, pool.map("mutants", fate, tried), strict=True):
        if isinstance(outcome, Fault):
            problems.append(f"a mutant could not be judged. {outcome}\n{mutant.diff}")
        elif outcome:
            survived.append(key := (mutant.function, mutant.change))
            if key in accepted:
                remarks.append(f"accepted: {accepted[key]}\n{mutant.diff}")
            else:
                problems.append(_survivor(mutant))
    if not sample:
        stale = [
            f"{function}: {change}" for function, change in accepted if (function, change) not in survived
        ]
        remarks += [f"no such mutant survives, so audit.accepted can drop {each}" for each in stale]
    killed, excused = len(tried) - len(survived), sum(key in accepted for key in survived)
    count = f"{len(tried)} of {len(every)}" if sample else str(len(tried))
    summary = f"{count} tried: {killed} caught, {excused} accepted, {len(survived) - excused} unexplained"
    return Finding("mutants", summary, problems, remarks)


def _survivor(mutant: Mutant) -> str:
    return (
        f"a mutant of {mutant.function} earns full marks:\n{mutant.diff}\n"
        "Add a case that catches it. If it is still correct, list it under audit.accepted:\n"
        f"- {{function: {mutant.function}, change: {json.dumps(mutant.change)}, reason: ...}}"
    )


def report(name: str, findings: list[Finding]) -> str:
    rows = [[each.trial, "FAILED" if each.problems else "ok", each.summary] for each in findings]
    blocks = [
        f"Audit of {name}",
        tabulate(rows, ["Trial", "Outcome", "What was tried"], disable_numparse=True),
    ]
    for sign, texts in (("*", "remarks"), ("FAILED:", "problems")):
        for finding in findings:
            blocks += [f"{sign} {textwrap.indent(text, '    ').lstrip()}" for text in getattr(finding, texts)]
    count = sum(len(finding.problems) for finding in findings)
    return "\n\n".join([*blocks, f"{name}: {counted(count, 'problem') if count else 'the audit passed'}.\n"])
