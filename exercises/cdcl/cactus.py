"""The part of the lab that races solve, the sat exercise's dp and CaDiCaL."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import competition
import families
import labkit
from pysat.solvers import Solver

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CNF = list[list[int]]
Runs = dict[int, labkit.Timed[bool] | None]  # by the formula's place; None for a time-out

QUICKEST = 1e-4  # Some clocks say 0, which a logarithmic axis cannot show.
SIZES: dict[Callable[[int], CNF], tuple[int, ...]] = {
    families.randomCNF: (50, 75, 100, 125, 150),
    families.parityChains: (8, 12, 30, 100, 300),
    families.adderMiter: (3, 5, 16, 64),
    families.mutilatedBoard: (6, 8),
}


def ladder() -> list[tuple[str, CNF]]:
    return [(f"{family.__name__}({n})", family(n)) for family, sizes in SIZES.items() for n in sizes]


def by_solve(cnf: CNF) -> bool:
    return competition.solved(cnf)[0]


def by_dp(cnf: CNF) -> bool:
    sys.path.append(str(Path(__file__).resolve().parents[1] / "sat"))
    sys.setrecursionlimit(20_000)
    return bool(__import__("sat").dp(cnf))


def by_cadical(cnf: CNF) -> bool:
    with Solver(name="cadical195", bootstrap_with=filter(None, cnf)) as solver:
        return all(cnf) and bool(solver.solve())


def solvers() -> dict[str, Callable[[CNF], bool]]:
    try:
        labkit.limited(5, by_dp, [[1]])
    except labkit.LabError:
        print("dp is left out, as the sat exercise is not here or not finished.")
        return {"solve": by_solve, "CaDiCaL": by_cadical}
    return {"solve": by_solve, "dp": by_dp, "CaDiCaL": by_cadical}


def race(formulas: list[tuple[str, CNF]], limit: float, out: Path, give_up: int | None = None) -> None:
    """After `give_up` time-outs in one family, a solver skips the rest of it."""
    results: dict[str, Runs] = {}
    for solver, function in solvers().items():
        runs = results[solver] = {}
        late: Counter[str] = Counter()
        for place, (name, cnf) in labkit.progress(list(enumerate(formulas)), solver):
            if late[family := name.partition("(")[0]] != give_up:
                runs[place] = labkit.limited(limit, function, cnf)
                late[family] += runs[place] is None
    rows = []
    for place, (name, _) in enumerate(formulas):
        answers = {solver: run.value for solver, runs in results.items() if (run := runs.get(place))}
        if len(set(answers.values())) > 1:
            said = ", ".join(f"{solver} says {'SAT' if sat else 'UNSAT'}" for solver, sat in answers.items())
            raise labkit.LabError(f"The solvers disagree on {name}: {said}.")
        answer = "SAT" if any(answers.values()) else "UNSAT" if answers else "unknown"
        rows.append([name, answer, *(cell(runs, place) for runs in results.values())])
    labkit.table(f"CPU seconds, with a limit of {limit:g} s", ["formula", "answer", *results], rows)
    labkit.plot(out / "cdcl-cactus.png", lambda axes: draw(axes, results, len(formulas), limit))


def cell(runs: Runs, place: int) -> str:
    if place not in runs:
        return "not run"
    return f"{run.seconds:.3f}" if (run := runs[place]) else "time-out"


def draw(axes: Axes, results: dict[str, Runs], total: int, limit: float) -> None:
    for (solver, runs), marker in zip(results.items(), "os^", strict=False):
        times = sorted(max(run.seconds, QUICKEST) for run in runs.values() if run)
        axes.plot(range(1, len(times) + 1), times, f"{marker}-", label=f"{solver}: {len(times)} of {total}")
    axes.axhline(limit, color="grey", linestyle=":", label=f"limit, {limit:g} s")
    axes.set(yscale="log", xlim=(0, total + 1), xlabel="formulas solved", ylabel="CPU seconds for each")
    axes.locator_params(axis="x", integer=True)
    axes.set_title("Cactus plot: lower and further right is better")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
