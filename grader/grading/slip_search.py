"""The search for one small edit that puts a task right (rule 4).

Each edit is first tried on a few small cases, so most cost one short call. One that passes those is loaded
like any submission, and has to pass every case of every check.
"""

import ast
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from grader.cases.model import TaskCases
from grader.feedback.watching import source_line
from grader.grading.check import first_lost, run_check
from grader.grading.follow_through import share_kept
from grader.grading.marks import has_a_wrong_answer
from grader.grading.probes import Lines, Probes, SearchBudget
from grader.grading.runs import Slip, TaskRun
from grader.judging.judge import Judge
from grader.sandbox.inside.protocol import Patch, StatementPlace
from grader.sandbox.loading import Loading
from grader.sandbox.trial import patch_for
from grader.sandbox.worker import Runner
from grader.source.edits.order import FOR_KEPT_STATE, KINDS, REPEATED, WHERE_MADE
from grader.source.edits.site import Edit, EditKind, Site, sites_in
from grader.source.forbid import rule_on
from grader.source.ownership import Ownership, Piece

# For a statement that is edited.
_MOST_NODES = 10_000
_DEEPEST = 100


@dataclass(frozen=True)
class Correction:
    """An edit that puts a task right."""

    slip: Slip
    marks: Fraction
    """What the task earns with it."""
    piece: Piece
    edited: ast.stmt
    patch: Patch


class _Spot(NamedTuple):
    piece: Piece
    site: Site
    nodes: int
    """In the whole piece."""
    is_always_run: bool
    """By every failing case. Elsewhere, no edit of this one place could put them all right."""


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
        self.budget = SearchBudget()
        statements = tuple(StatementPlace(file, node.lineno) for file, node in ownership.reached(self.task))
        self.probes = Probes(runner, judge, cases, run, statements, self.budget)

    def find(self, groups: Sequence[Collection[Piece]]) -> Correction | None:
        """`groups` hold the task's own statements. Each is tried in full before the next."""
        if not self.ownership.has_work(self.task):
            return None
        self.runner.restart(self.loading)
        try:
            failing, passing = self.probes.choose()
            if failing:
                edits = _edits(KINDS, self._spots(failing), passing, groups)
            elif passing:
                edits = _edits(FOR_KEPT_STATE, self._spots([frozenset.union(*passing)]), [], groups)
            else:
                return None
            for spot, edit in edits:
                if self.budget.is_spent:
                    return None
                self.budget.pay_for_edit(spot.nodes)
                if found := self._tried(spot.piece, edit):
                    return found
            return None
        finally:
            self.runner.stop()

    def _spots(self, failing: Sequence[Lines]) -> list[_Spot]:
        """Only what a failing case runs can be at fault."""
        ever = frozenset.union(*failing)
        always = frozenset.intersection(*failing)
        spots = []
        for piece in self.ownership.own[self.task]:
            tree = self.earlier.get(piece, piece.node)
            nodes = len(list(ast.walk(tree)))
            is_run = partial(_is_among, ever, piece.file)
            if nodes > _MOST_NODES or _depth(tree) > _DEEPEST or not is_run(piece.node):
                continue
            for site in sites_in(tree, self.ownership.vocabulary(self.task, piece), is_run):
                is_always_run = _is_among(always, piece.file, site.statement)
                spots.append(_Spot(piece, site, nodes, is_always_run))
        return spots

    def _tried(self, piece: Piece, edit: Edit) -> Correction | None:
        edited = edit.applied()
        patch = patch_for(self.runner.sandbox, piece.file, piece.node, edited)
        if patch is None or not self.probes.let_through(patch) or not self._obeys_forbid(piece, edited):
            return None
        self.budget.pay_for_whole_run()
        try:
            marks = self._whole_run(patch)
        finally:
            self.runner.restart(self.loading)
        if marks is None:
            return None
        code = source_line(self.runner, piece.file, edit.line)
        return Correction(Slip(piece.file, edit.line, code), marks, piece, edited, patch)

    def _obeys_forbid(self, piece: Piece, edited: ast.stmt) -> bool:
        if not self.spec.forbids:
            return True
        try:
            files = self.ownership.files_with({**self.earlier, piece: edited})
        except ValueError:  # Python 3.11 cannot write every f-string.
            return False
        ruling = rule_on(self.judge.exercise, files)
        return self.task not in ruling.breaches and ruling.files == files

    def _whole_run(self, patch: Patch) -> Fraction | None:
        """What the edited task earns, unless it fails. A benchmark may leave cases unsolved."""
        loading = replace(
            self.loading, patches=(*self.loading.patches, patch), skipped=dict(self.loading.skipped)
        )
        checks = self.run.task.checks
        marks = Fraction(0)
        for name in sorted(checks, key=lambda each: (checks[each].large, not self.run.checks[each].lost)):
            cases = self.cases.checks[name]
            earned = Fraction(1)
            if checks[name].benchmark:
                run = run_check(self.runner, loading, self.judge, checks[name], cases)
                if has_a_wrong_answer(run.lost.values()):
                    self.budget.pay_for_overrun()
                    return None
                earned = run.earned
            elif lost := first_lost(self.runner, loading, self.judge, checks[name], cases):
                place, over_limit = lost
                self.probes.add(name, place, over_limit)
                if over_limit or checks[name].large:
                    self.budget.pay_for_overrun()
                return None
            earned *= share_kept(self.spec, self.runner.replaced, self.loading)
            marks += self.run.task.worth()[name] * earned
        return marks


def _edits(
    kinds: Sequence[EditKind],
    spots: list[_Spot],
    passing: Sequence[Lines],
    groups: Sequence[Collection[Piece]],
) -> Iterator[tuple[_Spot, Edit]]:
    """Kind by kind. Within a kind, the lines that the fewest passing cases run come first.

    Then later lines mostly do, since of a line and its copy it is the copy that was left unchanged.
    """

    def times_passed(spot: _Spot) -> int:
        return sum((spot.piece.file, spot.site.line) in lines for lines in passing)

    earlier_first = sorted(spots, key=lambda spot: (times_passed(spot), spot.site.line))
    later_first = sorted(spots, key=lambda spot: (times_passed(spot), -spot.site.line))
    for group in groups:
        for kind in kinds:
            for spot in earlier_first if kind in WHERE_MADE else later_first:
                if spot.piece in group and (spot.is_always_run or kind in REPEATED):
                    for edit in kind(spot.site):
                        yield spot, edit


def _depth(tree: ast.AST) -> int:
    depth = 0
    level = [tree]
    while level:
        depth += 1
        level = [child for node in level for child in ast.iter_child_nodes(node)]
    return depth


def _is_among(lines: Lines, file: str, node: ast.stmt) -> bool:
    return any((file, line) in lines for line in range(node.lineno, (node.end_lineno or node.lineno) + 1))
