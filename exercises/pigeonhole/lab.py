"""See how solvers and BDDs fare on the pigeonhole principle, or solve the DIMACS files that you name."""

from __future__ import annotations

import argparse
from pathlib import Path

import bddlab
import labkit
import solverlab

PARTS = ("solvers", "sizes", "peaks")


def run() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="solve these instead")
    parser.add_argument("--only", choices=PARTS, help="run one of the three experiments")
    parser.add_argument(
        "--pigeons",
        type=labkit.between(4, 30),
        default=15,
        metavar="N",
        help="the most pigeons; the BDD experiments stop at 8 (default: %(default)s)",
    )
    parser.add_argument("--model", action="store_true", help="print a model of each satisfiable FILE")
    labkit.add_limit(parser, 8.0)
    labkit.add_out(parser)
    args = parser.parse_args()

    if args.files and args.only:
        parser.error("give either files or --only")
    if args.files:
        solverlab.solve_files(args.files, args.limit, args.model)
        return
    flocks = range(4, args.pigeons + 1)
    few = range(4, min(args.pigeons, 8) + 1)
    if args.only in (None, "solvers"):
        solverlab.race(flocks, args.limit, args.out)
    if args.only in (None, "sizes"):
        bddlab.sizes(few, args.limit)
    if args.only in (None, "peaks"):
        bddlab.peaks(few, args.limit, args.out)


if __name__ == "__main__":
    labkit.main(run)
