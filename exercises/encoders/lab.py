"""With no file, compare encodings of "at most k" by size and solving time. With .col files, colour them."""

from __future__ import annotations

import argparse
import random
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import encoders
import graphfile
import labkit
from pysat.card import CardEnc, EncType
from pysat.solvers import Minisat22

if TYPE_CHECKING:
    from matplotlib.axes import Axes

OWN = "your atMostK"
READY_MADE = {
    "sequential counter": EncType.seqcounter,
    "totalizer": EncType.totalizer,
    "sorting network": EncType.sortnetwrk,
    "modulo totalizer": EncType.mtotalizer,
}
STEP = 4
LATE = "out of time"


class Run(NamedTuple):
    size: int
    seconds: float


Series = dict[int, Run | None]  # by n; None for the n that ran out of time


def refute(name: str, n: int) -> Run:
    """At most half of 1..n are true and, counted in another order, more than half are."""
    shuffled = random.Random(n).sample(range(1, n + 1), n)
    cnf: list[list[int]] = []
    for literals, k in (list(range(1, n + 1)), n // 2), ([-v for v in shuffled], n - n // 2 - 1):
        top = max([n, *(abs(x) for clause in cnf for x in clause)])
        part: Any
        if name == OWN:
            part = encoders.atMostK(literals, k, top + 1)
        else:
            part = CardEnc.atmost(literals, k, top, encoding=READY_MADE[name]).clauses
        if not isinstance(part, list | tuple) or not all(map(labkit.is_clause, part)):
            raise labkit.LabError(f"atMostK returned {part!r:.80}, which is not a list of clauses.")
        cnf += part
    with Minisat22(cnf) as solver:
        run = labkit.timed(solver.solve)
    if run.value:
        raise labkit.LabError(f"atMostK is wrong for {n} literals: it lets more than k be true.")
    return Run(sum(map(len, cnf)), run.seconds)


def series(name: str, sizes: range, limit: float) -> Series:
    runs: Series = {}
    for n in labkit.progress(sizes, name):
        run = labkit.limited(limit, refute, name, n)
        runs[n] = run.value if run else None
        if run is None:
            break
    return runs


def draw(left: Axes, right: Axes, results: dict[str, Series], sizes: range, limit: float) -> None:
    for name, runs in results.items():
        done = {n: run for n, run in runs.items() if run}
        style: dict[str, Any] = {"marker": "o", "label": name, "linewidth": 3 if name == OWN else 1.2}
        left.plot(list(done), [run.size for run in done.values()], **style)
        (line,) = right.plot(list(done), [max(run.seconds, 1e-5) for run in done.values()], **style)
        right.plot(
            [n for n in runs if n not in done], [limit] * (len(runs) - len(done)), "x", color=line.get_color()
        )
    right.axhline(limit, color="grey", linestyle=":", label=f"limit, {limit:g} s (×: {LATE})")
    left.set(title="Size of the two constraints", ylabel="literals")
    right.set(title="MiniSat's time to refute them", ylabel="CPU seconds", yscale="log")
    for axes in left, right:
        axes.set(xlabel="variables counted, n", xticks=list(sizes))
        axes.grid(alpha=0.3)
        axes.legend()


def compare(largest: int, limit: float, out: Path) -> None:
    sizes = range(2 * STEP, largest + 1, STEP)
    results = {name: series(name, sizes, limit) for name in [OWN, *READY_MADE]}

    def cells(n: int, form: str) -> list[object]:
        found = [(n in runs, runs.get(n)) for runs in results.values()]
        return [n, *(form.format(run) if run else LATE if tried else "not run" for tried, run in found)]

    labkit.table("Size, in literals", ["n", *results], [cells(n, "{.size:,}") for n in sizes])
    labkit.table("CPU seconds to refute", ["n", *results], [cells(n, "{.seconds:.4f}") for n in sizes])
    labkit.plot(out / "encoders.png", lambda left, right: draw(left, right, results, sizes, limit), panels=2)


def colours(graph: graphfile.Graph) -> int:
    answer: Any = encoders.chromatic(graph.n, list(graph.edges))
    if not isinstance(answer, list | tuple) or [type(c) for c in answer] != [int] * graph.n:
        raise labkit.LabError(f"chromatic returned {answer!r:.80}, which is not a colour for each vertex.")
    if any(answer[u - 1] == answer[v - 1] for u, v in graph.edges):
        raise labkit.LabError("chromatic is wrong: it gave both ends of an edge the same colour.")
    return len(set(answer))


def colour_files(paths: list[Path], limit: float) -> None:
    rows = []
    for path, read in labkit.progress([(path, graphfile.read(path)) for path in paths], "Colouring"):
        clique, graph = graphfile.clique_first(read)
        run = labkit.limited(limit, colours, graph)
        outcome = [run.value, f"{run.seconds:.2f}"] if run else [LATE, f"over {limit:g}"]
        rows.append([path.name, graph.n, len(graph.edges), clique, *outcome])
    headers = ["file", "vertices", "edges", "clique found", "chromatic number", "CPU seconds"]
    labkit.table("The fewest colours, according to chromatic", headers, rows)


def run() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a graph in DIMACS's .col format")
    parser.add_argument(
        "--largest",
        type=labkit.between(2 * STEP, 200),
        default=24,
        metavar="N",
        help="the most variables to count (default: %(default)s)",
    )
    labkit.add_limit(parser, 5.0)
    labkit.add_out(parser)
    options = parser.parse_args()
    if options.files:
        colour_files(options.files, options.limit)
    else:
        compare(options.largest, options.limit, options.out)


if __name__ == "__main__":
    labkit.main(run)
