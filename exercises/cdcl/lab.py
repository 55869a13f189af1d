"""Race solve against other solvers and draw a conflict, or solve DIMACS files as in a competition."""

import argparse
from pathlib import Path

import cactus
import competition
import conflictgraph
import labkit


def run() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="DIMACS files to solve")
    parser.add_argument("--cactus", action="store_true", help="also race the solvers on those files")
    parser.add_argument("--only", choices=["cactus", "graph"], help="with no file, make just this picture")
    parser.add_argument(
        "--seed", type=labkit.between(0, 10**6), default=0, help="picks the conflict (default: %(default)s)"
    )
    labkit.add_limit(parser, 5.0)
    labkit.add_out(parser)
    args = parser.parse_args()
    if args.files and args.only:
        parser.error("--only goes with no file")

    formulas = [competition.read(path) for path in args.files]
    for formula, proof in zip(formulas, competition.proof_files(args.files, args.out), strict=True):
        competition.answer(formula, args.limit, proof)
    if formulas and args.cactus:
        cactus.race([(str(each.path), each.cnf) for each in formulas], args.limit, args.out)
    if not formulas and args.only != "cactus":
        conflictgraph.show(args.seed, args.out)
    if not formulas and args.only != "graph":
        cactus.race(cactus.ladder(), args.limit, args.out, give_up=1)


if __name__ == "__main__":
    labkit.main(run)
