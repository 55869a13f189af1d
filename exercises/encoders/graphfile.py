"""Graphs in DIMACS's .col format."""

import re
from dataclasses import dataclass
from pathlib import Path

import labkit

MAX_VERTICES = 2000


@dataclass(frozen=True)
class Graph:
    n: int
    edges: list[tuple[int, int]]


def read(path: Path) -> Graph:
    """Each edge comes once. The header's count of them is not used, as files differ on what it counts."""
    n, edges = None, set()
    for number, line in enumerate(labkit.read_text(path).split("\n"), 1):
        line, where = " ".join(line.split()), f"{path}: line {number}"
        if n is None and (header := re.fullmatch(r"p (?:edges?|col) ([0-9]{1,18}) [0-9]+", line)):
            n = int(header[1])
            if n > MAX_VERTICES:
                raise labkit.LabError(f"{where}: {n:,} vertices, and the lab's limit is {MAX_VERTICES:,}.")
        elif n is not None and (edge := re.fullmatch(r"e ([0-9]{1,18}) ([0-9]{1,18})", line)):
            u, v = sorted(map(int, edge.groups()))
            if u < 1 or v > n:
                raise labkit.LabError(f"{where}: the vertices are 1 to {n}, so there is no edge `{line}`.")
            if u == v:
                raise labkit.LabError(f"{where}: vertex {u} is joined to itself, so no colouring is proper.")
            edges.add((u, v))
        elif line and not line.startswith("c"):
            wanted = "p edge VERTICES EDGES" if n is None else "e U V"
            raise labkit.LabError(f"{where}: expected `{wanted}`, but found `{line[:40]}`.")
    if n is None:
        raise labkit.LabError(f"{path} has no line `p edge VERTICES EDGES`.")
    return Graph(n, sorted(edges))


def clique_first(graph: Graph) -> tuple[int, Graph]:
    """The size of a clique that a greedy search finds, and the graph renumbered to begin with it."""
    near: dict[int, set[int]] = {v: set() for v in range(1, graph.n + 1)}
    for u, v in graph.edges:
        near[u].add(v)
        near[v].add(u)
    by_degree = sorted(near, key=lambda v: -len(near[v]))

    def grown(start: int) -> list[int]:
        clique, common = [start], near[start]
        for v in by_degree:
            if v in common:
                clique, common = [*clique, v], common & near[v]
        return clique

    best: list[int] = max(map(grown, by_degree), key=len, default=[])
    new = {old: number for number, old in enumerate(dict.fromkeys(best + by_degree), 1)}
    return len(best), Graph(graph.n, [(new[u], new[v]) for u, v in graph.edges])
