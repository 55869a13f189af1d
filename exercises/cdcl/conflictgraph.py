"""The part of the lab that draws one conflict's implication graph, with the cut of the learnt clause."""

from __future__ import annotations

import random
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import cdcl
import families
import labkit

if TYPE_CHECKING:
    from matplotlib.axes import Axes

CONFLICT = 0  # The node that is no literal.
VARIABLES, TRIES, NODES = 20, 2000, range(9, 13)
BLUE, RED, GOLD = "#cfe3f7", "#f9d3cf", "#ffd75e"


@dataclass(frozen=True)
class Graph:
    causes: dict[int, list[int]]
    """Of each node that leads to the conflict, in the trail's order."""
    levels: dict[int, int]
    clause: list[int]
    back: int

    @property
    def beyond(self) -> set[int]:
        """The conflict's side of the cut: what the clause's negation forces, with no decision."""
        known, side = {-x for x in self.clause}, {CONFLICT}
        for node in reversed(self.causes):
            if node in side:
                side |= {cause for cause in self.causes[node] if cause not in known and self.causes[cause]}
        return side


def first_conflict(rng: random.Random) -> Graph | None:
    """Decide at random on a random formula, until there is a conflict."""
    cnf = families.randomCNF(VARIABLES, rng.randrange(10**9))
    free = sorted({abs(x) for clause in cnf for x in clause})
    state = cdcl.Propagator(cnf)
    for _ in range(VARIABLES + 1):
        conflict, trail = state.propagate(), list(state.getTrail())
        if conflict is not None:
            break
        if not (free := [v for v in free if all(abs(entry[0]) != v for entry in trail)]):
            return None
        state.decide(rng.choice(free) * rng.choice((1, -1)))
    causes = {x: sorted({-y for y in reason or () if y != x}) for x, _, reason in trail}
    causes[CONFLICT] = sorted({-x for x in conflict or ()})
    wanted = {CONFLICT}
    for node in reversed(causes):
        wanted.update(causes[node] if node in wanted else ())
    if not conflict or not wanted <= causes.keys():
        raise labkit.LabError("Propagator gave a conflict or a reason that its trail does not make false.")
    levels = {x: level for x, level, _ in trail} | {CONFLICT: trail[-1][1]}
    clause, back = cdcl.analyse(trail, list(conflict))
    if not {-x for x in clause} <= causes.keys() - {CONFLICT}:
        raise labkit.LabError(
            f"analyse returned the clause {clause!r:.80}, which the trail does not make false."
        )
    wanted |= {-x for x in clause if not causes[-x]}
    return Graph({x: causes[x] for x in causes if x in wanted}, levels, sorted(set(clause), key=abs), back)


def telling_conflict(seed: int) -> Graph:
    """One that is small enough to read, and whose clause is more than the decisions. Or else the last."""
    rng, graph = random.Random(seed), None
    for _ in range(TRIES):
        if graph := first_conflict(rng) or graph:
            top = graph.levels[CONFLICT]
            implied = any(graph.causes.get(-x) and graph.levels[-x] == top for x in graph.clause)
            if len(graph.causes) in NODES and implied and 0 < graph.back < top - 1:
                break
    if graph is None:
        raise labkit.LabError(f"Propagator met no conflict in {TRIES} formulas, half of which have no model.")
    return graph


def layout(graph: Graph) -> tuple[dict[int, tuple[float, float]], float]:
    """Each node's place, and the x of the cut. Arrows run to the right, and seldom behind a node."""
    beyond = graph.beyond
    columns: dict[int, int] = {}
    for side in (graph.causes.keys() - beyond, beyond):
        start = max(columns.values(), default=-1) + 1
        for node in filter(side.__contains__, graph.causes):
            columns[node] = max([start, *(columns.get(cause, 0) + 1 for cause in graph.causes[node])])
    arrows = [(cause, node) for node, causes in graph.causes.items() for cause in causes]

    def untidiness(y: dict[int, float]) -> float:
        cost = sum(abs(y[a] - y[b]) for a, b in arrows)
        for node, x in columns.items():
            near = [y[other] for other in y if other != node and columns[other] == x]
            for a, b in arrows:
                if columns[a] < x < columns[b]:
                    near.append(y[a] + (y[b] - y[a]) * (x - columns[a]) / (columns[b] - columns[a]))
            cost += sum(100 * max(0, 0.17 - abs(y[node] - each)) for each in near)
        return cost

    rng = random.Random(0)
    tries = [{node: rng.random() for node in columns} for _ in range(12)]
    for heights in tries:
        for node in list(columns) * 4:
            heights[node] = min((k / 12 for k in range(13)), key=lambda h: untidiness(heights | {node: h}))
    best = min(tries, key=untidiness)
    return {node: (x, best[node]) for node, x in columns.items()}, start - 0.5


def draw(axes: Axes, graph: Graph) -> None:
    (places, cut), beyond, top = layout(graph), graph.beyond, graph.levels[CONFLICT]
    for node, (x, y) in places.items():
        for cause in graph.causes[node]:
            color = "firebrick" if node in beyond and cause not in beyond else "grey"
            style = {"arrowstyle": "-|>", "color": color, "shrinkA": 19, "shrinkB": 19}
            axes.annotate("", (x, y), places[cause], arrowprops=style, zorder=1)
        color = RED if node in beyond else GOLD if -node in graph.clause else BLUE
        shape = "o" if graph.causes[node] else "s"
        axes.plot(x, y, shape, markersize=35 if shape == "o" else 30, color=color, markeredgecolor="black")
        label = f"{node}\n@{graph.levels[node]}" if node else "conflict"
        axes.text(x, y, label, ha="center", va="center", fontsize=9 if node else 8)
        if -node in graph.clause and graph.levels[node] == top:
            axes.annotate("UIP", (x, y), (0, 21), textcoords="offset points", ha="center", weight="bold")
    axes.axvline(cut, color="firebrick", linestyle="--", zorder=0)
    axes.text(cut, 1.01, "cut", color="firebrick", ha="center", transform=axes.get_xaxis_transform())
    axes.set_title(f"Learn {graph.clause}, and jump from level {top} to {graph.back}", pad=20)
    axes.set_xlabel("literal @level.   Squares are decisions. The clause negates the gold literals.")
    axes.set(xticks=[], yticks=[], frame_on=False)
    axes.margins(0.07, 0.14)


def show(seed: int, out: Path) -> None:
    graph = telling_conflict(seed)
    rows = [[x or "conflict", graph.levels[x], causes or "a decision"] for x, causes in graph.causes.items()]
    labkit.table("The literals that lead to one conflict", ["literal", "level", "forced by"], rows)
    print(f"analyse learns {graph.clause}, and jumps back to level {graph.back}.")
    labkit.plot(out / "cdcl-conflict.png", lambda axes: draw(axes, graph))
