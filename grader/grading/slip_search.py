"""The search for one small edit that puts a task right (rule 4).

Each edit is first tried on a few small cases, under a limit of steps. The case that stopped the last edit
comes first, so most cost one short call. An edit that passes those is loaded like any submission, and has to
pass every case of every check.

The budget counts edits and steps, never seconds, so the search ends in the same place on any machine.
"""

import ast
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from grader.cases.model import LONGEST_TRIED, TaskCases
from grader.errors import GraderError
from grader.grading.check import first_lost, run_check
from grader.grading.follow_through import share_kept
from grader.grading.marks import has_a_wrong_answer
from grader.grading.runs import Slip, TaskRun
from grader.judging.case import Case
from grader.judging.judge import Judge
from grader.sandbox.inside.protocol import Patch, StatementPlace, Trial
from grader.sandbox.loading import Loading
from grader.sandbox.timer import TimeLimit, check_limit
from grader.sandbox.trial import Tried, patch_for, run_trial
from grader.sandbox.worker import Runner
from grader.source.edits.order import KINDS
from grader.source.edits.site import Edit, Site, sites_in
from grader.source.forbid import rule_on
from grader.source.ownership import Ownership, Piece

MOST_EDITS = 6000
MOST_STEPS = 30_000_000
# What other work costs, as steps.
_PER_NODE_COMPILED = 10
_PER_BREAKDOWN = MOST_STEPS // 8
_PER_WHOLE_RUN = MOST_STEPS // 60
_MOST_NODES = 10_000  # In a statement that is edited.

# A call may take the first number of steps, and so many times those of the reference and of the work itself.
_STEPS_FOR_ANY = 1500
_TIMES_THE_REFERENCE = 20
_TIMES_ITS_OWN = 5
_MOST_FOR_A_CALL = MOST_STEPS // 20

_FAILING_PER_CHECK = 3
_OTHERS_PER_CHECK = 4

Line = tuple[str, int]


class Probe(NamedTuple):
    """A case on which edits are tried."""

    case: Case
    steps: int
    limit: TimeLimit


@dataclass(frozen=True)
class Correction:
    """An edit that puts a task right."""

    slip: Slip
    marks: Fraction
    """What the task earns with it."""
    piece: Piece
    edited: ast.stmt
    patch: Patch


class SlipSearch:
    """For one failing task of one submission."""

    def __init__(
        self,
        runner: Runner,
        judge: Judge,
        cases: TaskCases,
        run: TaskRun,
        ownership: Ownership,
        loading: Loading,
        earlier: Mapping[Piece, ast.stmt],
    ) -> None:
        """`loading` has the task's corrected callees. `earlier` has the statements that it has edited."""
        self.runner = runner
        self.judge = judge
        self.task = judge.task
        self.spec = judge.exercise.spec
        self.cases = cases
        self.run = run
        self.ownership = ownership
        self.loading = loading
        self.earlier = earlier
        self.edits_left = MOST_EDITS
        self.steps_left = MOST_STEPS
        self.probes: list[Probe] = []
        pieces = ownership.reached(self.task)
        self.again = tuple(StatementPlace(file, node.lineno) for file, node in pieces)

    def find(self, sound: Collection[Piece]) -> Correction | None:
        """`sound` are the statements that a task which passed relies on. They are tried last."""
        if not self.ownership.has_work(self.task):
            return None
        self.runner.restart(self.loading)
        try:
            failing, passing = self._survey()
            if not failing:
                return None
            for piece, edit, size in self._edits(failing, passing, sound):
                if self.edits_left <= 0 or self.steps_left <= 0:
                    return None
                self.edits_left -= 1
                self.steps_left -= _PER_NODE_COMPILED * size
                if found := self._tried(piece, edit):
                    return found
            return None
        finally:
            self.runner.stop()

    # The work as it stands.

    def _survey(self) -> tuple[list[frozenset[Line]], list[frozenset[Line]]]:
        """Chooses the probes, and gives the lines that the failing ones run, and the passing ones."""
        lost = {each.case.args for name in self.run.checks for each in self.run.faults(name).values()}
        failing = []
        passing = []
        for probe in sorted(self._sample(), key=lambda each: len(each.case.args)):
            if self.steps_left <= MOST_STEPS // 2:
                break
            tried = self._call(probe, None)
            if tried.broke_down:
                continue
            if tried.outcome is not None:
                probe = probe._replace(
                    steps=min(probe.steps + _TIMES_ITS_OWN * tried.steps, _MOST_FOR_A_CALL)
                )
            if self._is_right(probe, tried):
                self.probes.append(probe)
                passing.append(tried.lines)
            elif probe.case.args in lost:
                self.probes.insert(len(failing), probe)
                failing.append(tried.lines)
        return failing, passing

    def _sample(self) -> Iterator[Probe]:
        """From each check, the smallest cases that were lost, and a few from all through it."""
        for name, check in self.run.task.checks.items():
            cases = self.cases.checks[name].cases
            places = sorted(self.run.faults(name))[:_FAILING_PER_CHECK]
            if check.large:
                places = places[:1]
            else:
                places += [len(cases) * step // _OTHERS_PER_CHECK for step in range(_OTHERS_PER_CHECK)]
            for place in dict.fromkeys(places):
                if not check.benchmark and len(cases[place].args) <= LONGEST_TRIED:
                    yield self._probe(name, place)

    def _probe(self, name: str, place: int) -> Probe:
        cases = self.cases.checks[name]
        steps = min(_STEPS_FOR_ANY + _TIMES_THE_REFERENCE * cases.steps_near(place), _MOST_FOR_A_CALL)
        check = self.run.task.checks[name]
        limit = check_limit(self.spec.limits, check, len(cases.cases), sum(cases.times), self.runner.slowdown)
        return Probe(cases.cases[place], steps, limit)

    # The edits.

    def _edits(
        self, failing: Sequence[frozenset[Line]], passing: Sequence[frozenset[Line]], sound: Collection[Piece]
    ) -> Iterator[tuple[Piece, Edit, int]]:
        """Each with its statement, and the size of that. Only what every failing case runs is edited."""
        always = frozenset.intersection(*failing)
        doubted: list[tuple[Piece, Site, int]] = []
        trusted: list[tuple[Piece, Site, int]] = []
        for piece in self.ownership.own[self.task]:
            tree = self.earlier.get(piece, piece.node)
            size = len(list(ast.walk(tree)))
            if size > _MOST_NODES:
                continue
            words = self.ownership.vocabulary(self.task, piece)
            sites = sites_in(tree, words, lambda node, file=piece.file: _runs(node, file, always))
            (trusted if piece in sound else doubted).extend((piece, site, size) for site in sites)

        def times_passed(entry: tuple[Piece, Site, int]) -> int:
            piece, site, _ = entry
            return sum((piece.file, site.line) in lines for lines in passing)

        for group in (doubted, trusted):
            group.sort(key=times_passed)
            for kind in KINDS:
                for piece, site, size in group:
                    for edit in kind(site):
                        yield piece, edit, size

    def _tried(self, piece: Piece, edit: Edit) -> Correction | None:
        edited = edit.applied()
        patch = patch_for(self.runner.sandbox, piece.file, piece.node, edited)
        if patch is None or not self._passes_probes(patch) or not self._obeys_forbid(piece, edited):
            return None
        self.steps_left -= _PER_WHOLE_RUN
        try:
            marks = self._whole_run(patch)
        finally:
            self.runner.restart(self.loading)
        if marks is None:
            return None
        code = self.runner.sandbox.files[piece.file].split("\n")[edit.line - 1].strip()
        return Correction(Slip(piece.file, edit.line, code), marks, piece, edited, patch)

    def _passes_probes(self, patch: Patch) -> bool:
        for index, probe in enumerate(self.probes):
            if not self._is_right(probe, self._call(probe, patch)):
                self.probes.insert(0, self.probes.pop(index))
                return False
        return True

    def _call(self, probe: Probe, patch: Patch | None) -> Tried:
        trial = Trial(self.task, probe.steps, self.again, patch)
        tried = run_trial(self.runner, trial, probe.case.args, probe.limit)
        self.steps_left -= tried.steps + len(probe.case.args) + len(tried.outcome or b"")
        if tried.broke_down:
            self.steps_left -= _PER_BREAKDOWN
        return tried

    def _is_right(self, probe: Probe, tried: Tried) -> bool:
        try:
            return tried.outcome is not None and self.judge.verdict(probe.case, tried.outcome) is None
        except GraderError:  # An answer that upsets the contract does not pass.
            return False

    def _obeys_forbid(self, piece: Piece, edited: ast.stmt) -> bool:
        if not self.spec.forbids:
            return True
        files = self.ownership.files_with({**self.earlier, piece: edited})
        ruling = rule_on(self.judge.exercise, files)
        return self.task not in ruling.breaches and ruling.files == files

    def _whole_run(self, patch: Patch) -> Fraction | None:
        """What the edited task earns, unless it fails. A benchmark may leave cases unsolved."""
        loading = replace(self.loading, patches=(*self.loading.patches, patch))
        checks = self.run.task.checks
        marks = Fraction(0)
        for name in sorted(checks, key=lambda each: (checks[each].large, not self.run.checks[each].lost)):
            cases = self.cases.checks[name]
            earned = Fraction(1)
            if checks[name].benchmark:
                run = run_check(self.runner, loading, self.judge, checks[name], cases)
                if has_a_wrong_answer(run.lost.values()):
                    self.steps_left -= _PER_BREAKDOWN
                    return None
                earned = run.earned
            elif lost := first_lost(self.runner, loading, self.judge, checks[name], cases):
                self._learn(name, *lost)
                return None
            earned *= share_kept(self.spec, self.runner.replaced, self.loading)
            marks += self.run.task.worth()[name] * earned
        return marks

    def _learn(self, name: str, place: int, ran_out: bool) -> None:
        """A case that stopped one edit is the first that the next is tried on."""
        is_large = self.run.task.checks[name].large
        if ran_out:
            self.steps_left -= 2 * _PER_BREAKDOWN if is_large else _PER_BREAKDOWN
        probe = self._probe(name, place)
        if not is_large and len(probe.case.args) <= LONGEST_TRIED:
            self.probes.insert(0, probe)


def _runs(node: ast.stmt, file: str, lines: Collection[Line]) -> bool:
    return any((file, line) in lines for line in range(node.lineno, (node.end_lineno or node.lineno) + 1))
