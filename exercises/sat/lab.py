"""Place n queens so that none attacks another: count the boards with your solver, and show one."""

from __future__ import annotations

import argparse
from itertools import combinations
from typing import TYPE_CHECKING

import formula
import labkit
import sat

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BOARDS = dict(enumerate([1, 0, 0, 2, 10, 4, 40, 92, 352, 724, 2680, 14200], start=1))
Runs = dict[int, labkit.Timed[list[list[int]]] | None]  # by the size of the board; None for a time-out


def boards(n: int) -> labkit.Timed[list[list[int]]]:
    """What dp makes of n queens. Building the formula is not timed."""
    return labkit.timed(sat.dp, formula.queensCNF(n))


def is_legal(assignment: list[int], n: int) -> bool:
    queens = {divmod(square - 1, n) for square in assignment if 0 < square <= n * n}
    return len(queens) == n and all(
        r != s and c != d and abs(r - s) != abs(c - d) for (r, c), (s, d) in combinations(queens, 2)
    )


def verdict(answers: list[list[int]], n: int) -> str:
    if not isinstance(answers, list | tuple):
        raise labkit.LabError(f"dp returned {answers!r:.60}, which is not a list of assignments.")
    if illegal := sum(not is_legal(answer, n) for answer in answers):
        return f"wrong: {illegal} not legal"
    if len({frozenset(x for x in answer if x > 0) for answer in answers}) < len(answers):
        return "wrong: a board is repeated"
    return "right" if len(answers) == BOARDS[n] else "wrong: boards are missing"


def row(n: int, run: labkit.Timed[list[list[int]]] | None) -> list[object]:
    size = [n, n * n, len(formula.queensCNF(n)), BOARDS[n]]
    if run is None:
        return [*size, "", "", "time-out"]
    judged = verdict(run.value, n)
    return [*size, len(run.value), judged, f"{run.seconds:.3f}"]


def draw(axes: Axes, runs: Runs, limit: float) -> None:
    done = {n: max(run.seconds, 1e-4) for n, run in runs.items() if run}
    axes.plot(list(done), list(done.values()), "o-", label="dp")
    for n in runs.keys() - done.keys():
        axes.plot(n, limit, "x", color="C0", markersize=10, label=f"time-out at {limit:g} s")
    axes.set(yscale="log", xlabel="queens", ylabel="CPU seconds", title="Finding every board")
    axes.set_xticks(list(runs))
    axes.grid(alpha=0.3)
    axes.legend()


def run() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--queens",
        type=labkit.between(1, max(BOARDS)),
        default=8,
        metavar="N",
        help="the largest board (default: %(default)s)",
    )
    labkit.add_limit(parser, 30.0)
    labkit.add_out(parser)
    args = parser.parse_args()

    runs: Runs = {}
    for n in labkit.progress(range(min(4, args.queens), args.queens + 1), "Placing queens"):
        outcome = labkit.limited(args.limit, boards, n)
        runs[n] = outcome.value if outcome else None
        if outcome is None:  # A larger board would only take longer.
            break
    labkit.table(
        f"All boards by dp, with a limit of {args.limit:g} s",
        ["queens", "variables", "clauses", "boards", "found", "verdict", "CPU seconds"],
        [row(n, found) for n, found in runs.items()],
    )
    if solved := {n: found.value[0] for n, found in runs.items() if found and found.value}:
        largest = max(solved)
        print(f"The first board that dp found for n = {largest}:\n")
        formula.printBoard(solved[largest], largest)
        print()
    labkit.plot(args.out / "queens.png", lambda axes: draw(axes, runs, args.limit))


if __name__ == "__main__":
    labkit.main(run)
