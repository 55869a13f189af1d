"""Time hornSatNaive against hornSat on ever longer chains of implications."""

from __future__ import annotations

import argparse
import math
import random
from typing import TYPE_CHECKING

import horn
import labkit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SOLVERS = ("hornSatNaive", "hornSat")
SMALLEST = 250
Times = dict[int, float | None]  # seconds by size; None for the size that ran out of time


def chain(size: int) -> list[list[int]]:
    """A fact, then each variable implying another until all of 1..size are true. In no helpful order."""
    rng = random.Random(size)
    path = rng.sample(range(1, size + 1), size)
    cnf = [[path[0]]] + [[-a, b] for a, b in zip(path, path[1:], strict=False)]
    rng.shuffle(cnf)
    return cnf


def measure(name: str, size: int) -> float:
    """The CPU time of one call. Quick calls are repeated, since some clocks tick only every 16 ms."""
    total, calls = 0.0, 0
    while total < 0.05 and calls < 1000:
        run = labkit.timed(getattr(horn, name), chain(size))
        if run.value is None or set(run.value) != set(range(1, size + 1)):
            raise labkit.LabError(f"{name} is wrong on a chain of {size} clauses: every variable is true.")
        total, calls = total + run.seconds, calls + 1
    return total / calls


def series(name: str, sizes: list[int], limit: float) -> Times:
    """Time one solver on each size, up to the first that runs out of time."""
    times: Times = {}
    for size in labkit.progress(sizes, name):
        run = labkit.limited(limit, measure, name, size)
        times[size] = run.value if run else None
        if run is None:
            break
    return times


def cell(times: Times, size: int) -> str:
    if size not in times:
        return "not run"
    seconds = times[size]
    return "time-out" if seconds is None else f"{seconds:.4f}"


def growth(times: Times) -> str:
    """How the time grew over the last three doublings of the size."""
    done = [(size, seconds) for size, seconds in times.items() if seconds][-4:]
    if len(done) < 2:
        return "too few sizes to tell how the time grows"
    (small, quick), (large, slow) = done[0], done[-1]
    power = math.log(slow / quick) / math.log(large / small)
    return f"twice the size takes {2**power:.1f} times as long (size to the power {power:.1f})"


def draw(axes: Axes, results: dict[str, Times], limit: float) -> None:
    for name, times in results.items():
        done = {size: seconds for size, seconds in times.items() if seconds}
        (line,) = axes.plot(list(done), list(done.values()), "o-", label=name)
        for size in (size for size in times if times[size] is None):
            axes.plot(size, limit, "x", color=line.get_color(), markersize=9, label=f"{name}: time-out")
    axes.axhline(limit, color="grey", linestyle=":", label=f"limit, {limit:g} s")
    axes.set(xscale="log", yscale="log", xlabel="clauses", ylabel="CPU seconds")
    axes.set_title("Least model of a shuffled chain")
    axes.grid(alpha=0.3)
    axes.legend()


def run() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--largest",
        type=labkit.between(SMALLEST, 1_024_000),
        default=128_000,
        metavar="N",
        help="the most clauses (default: %(default)s)",
    )
    labkit.add_limit(parser, 5.0)
    labkit.add_out(parser)
    args = parser.parse_args()

    sizes = [SMALLEST << i for i in range((args.largest // SMALLEST).bit_length())]
    results = {name: series(name, sizes, args.limit) for name in SOLVERS}
    labkit.table(
        f"CPU seconds on a shuffled chain, with a limit of {args.limit:g} s",
        ["clauses", *SOLVERS],
        [[size, *(cell(times, size) for times in results.values())] for size in sizes],
    )
    for name, times in results.items():
        print(f"{name}: {growth(times)}.")
    labkit.plot(args.out / "horn.png", lambda axes: draw(axes, results, args.limit))


if __name__ == "__main__":
    labkit.main(run)
