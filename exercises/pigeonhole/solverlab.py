"""The part of the lab that runs MiniSat and CaDiCaL."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import labkit
import pigeonhole
from pysat.solvers import Solver

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SOLVERS = {"MiniSat": "minisat22", "CaDiCaL": "cadical195"}
Run = labkit.Timed[list[int] | None] | None  # None for a time-out


def solve(solver_name: str, cnf: list[list[int]]) -> list[int] | None:
    """A model, or None. Variables are renumbered, as a solver reserves memory up to the largest one."""
    names = sorted({abs(literal) for clause in cnf for literal in clause})
    number = {sign * name: sign * i for i, name in enumerate(names, 1) for sign in (1, -1)}
    with Solver(name=SOLVERS[solver_name]) as solver:
        for clause in cnf:
            solver.add_clause([number[literal] for literal in clause])
        if not solver.solve():
            return None
        true = set(solver.get_model())
    return [name if number[name] in true else -name for name in names]


def cell(run: Run) -> str:
    return f"{run.seconds:.3f}" if run else "time-out"


def solve_files(paths: list[Path], limit: float, show_models: bool) -> None:
    """Read each file with the student's parser, and solve it with CaDiCaL."""
    formulas = [(path, *labkit.read_dimacs(path, pigeonhole.parseDimacs)) for path in paths]
    rows, models = [], []
    for path, n, cnf in labkit.progress(formulas, "Solving"):
        run = labkit.limited(limit, solve, "CaDiCaL", cnf)
        answer = "unknown" if run is None else "UNSAT" if run.value is None else "SAT"
        rows.append([path, n, len(cnf), answer, cell(run)])
        if show_models and run and run.value is not None:
            models.append(f"{labkit.printable(str(path))}: {run.value}")
    headers = ["file", "variables", "clauses", "answer", "CPU seconds"]
    labkit.table(f"CaDiCaL, with a limit of {limit:g} s", headers, rows)
    for model in models:
        print(model)


def race(flocks: range, limit: float, out: Path) -> None:
    """Time both solvers on p pigeons in p - 1 holes."""
    formulas = {p: pigeonhole.pigeonhole(p, p - 1) for p in flocks}
    runs: dict[str, dict[int, Run]] = {name: {} for name in SOLVERS}
    for name in SOLVERS:
        for p in labkit.progress(flocks, name):
            run = runs[name][p] = labkit.limited(limit, solve, name, formulas[p])
            if run and run.value is not None:
                raise labkit.LabError(
                    f"pigeonhole({p}, {p - 1}) must be wrong: {name} found a model, "
                    f"in which the true variables are {[x for x in run.value if x > 0]}."
                )
    labkit.table(
        f"CPU seconds to prove that the pigeons do not fit, with a limit of {limit:g} s",
        ["pigeons", "holes", "clauses", *SOLVERS],
        [[p, p - 1, len(formulas[p]), *(cell(runs[name][p]) for name in SOLVERS)] for p in flocks],
    )
    labkit.plot(out / "pigeonhole-solvers.png", lambda axes: draw(axes, runs, limit))


def draw(axes: Axes, runs: dict[str, dict[int, Run]], limit: float) -> None:
    for (name, times), cross in zip(runs.items(), "x+", strict=True):
        done = {p: max(run.seconds, 1e-4) for p, run in times.items() if run}
        (line,) = axes.plot(list(done), list(done.values()), "o-", label=name)
        if late := [p for p in times if p not in done]:
            color, label = line.get_color(), f"{name}: time-out"
            axes.plot(late, [limit] * len(late), cross, color=color, markersize=10, label=label)
        axes.set_xticks(list(times))
    axes.axhline(limit, color="grey", linestyle=":", label=f"limit, {limit:g} s")
    axes.set(yscale="log", xlabel="pigeons, with one hole fewer", ylabel="CPU seconds")
    axes.set_title("Proving the pigeonhole principle")
    axes.grid(alpha=0.3)
    axes.legend()
