"""The part of the lab that measures BDDs."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import labkit
import pigeonhole
from dd.autoref import BDD, Function

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ORDERS = ("pigeon by pigeon", "goodOrder")
SCHEDULES = ("pigeons first", "holes first")
Setting = tuple[str, str, bool]  # the order of variables, the order of conjunction, and reordering
Runs = dict[int, labkit.Timed[int] | None]  # by the number of pigeons; None for a time-out


def variables(order: str, pigeons: int) -> list[int]:
    """The variables for one hole fewer than pigeons, from the top of the diagram down."""
    numbers = list(range(1, pigeons * (pigeons - 1) + 1))
    if order == "pigeon by pigeon":
        return numbers
    good = list(pigeonhole.goodOrder(pigeons, pigeons - 1))
    if sorted(good) != numbers:
        raise labkit.LabError(f"goodOrder({pigeons}, {pigeons - 1}) must list 1..{len(numbers)}, each once.")
    return good


def no_two_size(order: str, pigeons: int) -> int:
    cnf = [clause for clause in pigeonhole.pigeonhole(pigeons, pigeons - 1) if min(clause, default=0) < 0]
    return pigeonhole.bddSize(variables(order, pigeons), cnf)


def models(pigeons: int, holes: int) -> list[object]:
    n, cnf = pigeons * holes, pigeonhole.pigeonhole(pigeons, holes)
    return [pigeons, holes, pigeonhole.bddSat(n, cnf), pigeonhole.bddCount(n, cnf)]


def sizes(flocks: range, limit: float) -> None:
    """Count models and nodes with the student's functions."""
    rows = []
    for shape in labkit.progress([(3, 4), (4, 4), (4, 3)], "Counting"):
        counted = labkit.limited(limit, models, *shape)
        rows.append(counted.value if counted else [*shape, "time-out", "time-out"])
    labkit.table("Ways to place the pigeons", ["pigeons", "holes", "bddSat", "bddCount"], rows)

    rows = []
    for p in labkit.progress(flocks, "Sizes"):
        runs = [labkit.limited(limit, no_two_size, order, p) for order in ORDERS]
        rows.append([p, p - 1, *(run.value if run else "time-out" for run in runs)])
    labkit.table("Nodes in the BDD of the no-two-in-one clauses", ["pigeons", "holes", *ORDERS], rows)


def exactly(bdd: BDD, numbers: range) -> tuple[Function, Function]:
    """The BDDs of "none of these variables is true" and of "just one is"."""
    none, one = bdd.true, bdd.false
    for number in numbers:
        x = bdd.var(f"x{number}")
        none, one = bdd.ite(x, bdd.false, none), bdd.ite(x, none, one)
    return none, one


def peak(setting: Setting, pigeons: int) -> int:
    """The most nodes that the conjunction has on its way to false, taking a pigeon or a hole at a time."""
    order, schedule, reordering = setting
    holes, end = pigeons - 1, pigeons * (pigeons - 1) + 1
    bdd = BDD()
    bdd.declare(*(f"x{number}" for number in variables(order, pigeons)))
    bdd.configure(reordering=reordering)
    placed = [~exactly(bdd, range(first, first + holes))[0] for first in range(1, end, holes)]
    roomy = [none | one for none, one in (exactly(bdd, range(h, end, holes)) for h in range(1, pigeons))]
    so_far, most = bdd.true, 1
    for part in placed + roomy if schedule == "pigeons first" else roomy + placed:
        so_far &= part
        most = max(most, so_far.dag_size)
    return most


def series(setting: Setting, flocks: range, limit: float) -> Runs:
    """Run one setting on each number of pigeons, up to the first that runs out of time."""
    runs: Runs = {}
    for p in flocks:
        runs[p] = labkit.limited(limit, peak, setting, p)
        if runs[p] is None:
            break
    return runs


def cell(runs: Runs, pigeons: int) -> str:
    if pigeons not in runs:
        return "not run"
    run = runs[pigeons]
    return f"{run.value:,} in {run.seconds:.2f} s" if run else "time-out"


def peaks(flocks: range, limit: float, out: Path) -> None:
    """Build the whole principle under each order of variables and of conjunction, then with reordering."""
    settings = [(order, schedule, False) for order in ORDERS for schedule in SCHEDULES]
    settings += [(order, "pigeons first", True) for order in ORDERS]
    results = {setting: series(setting, flocks, limit) for setting in labkit.progress(settings, "Peaks")}
    labkit.table(
        f"Peak nodes and CPU time on the way to false, with a limit of {limit:g} s",
        ["variables", "conjunction", "reordering", *(f"{p} pigeons" for p in flocks)],
        [
            [order, schedule, "on" if reordering else "off", *(cell(runs, p) for p in flocks)]
            for (order, schedule, reordering), runs in results.items()
        ],
    )
    labkit.plot(out / "pigeonhole-bdds.png", lambda *axes: draw(*axes, results=results, limit=limit), 2)


def draw(nodes: Axes, times: Axes, *, results: dict[Setting, Runs], limit: float) -> None:
    for (order, schedule, reordering), runs in results.items():
        done = {p: run for p, run in runs.items() if run}
        color = f"C{2 * ORDERS.index(order) + SCHEDULES.index(schedule)}"
        style, label = "s--" if reordering else "o-", f"{order}, {schedule}" + ", reordering" * reordering
        nodes.plot(list(done), [run.value for run in done.values()], style, color=color, label=label)
        times.plot(list(done), [max(run.seconds, 1e-3) for run in done.values()], style, color=color)
        for p in runs.keys() - done.keys():
            times.plot(p, limit, "x", color=color, markersize=10)
    times.axhline(limit, color="grey", linestyle=":", label=f"limit, {limit:g} s (x: time-out)")
    nodes.set(ylabel="nodes", title="Peak size of the conjunction")
    times.set(ylabel="CPU seconds", title="Time, with reordering off (solid) and on (dashed)")
    for axes in (nodes, times):
        axes.set(yscale="log", xlabel="pigeons, with one hole fewer")
        axes.set_xticks(sorted({p for runs in results.values() for p in runs}))
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small")
