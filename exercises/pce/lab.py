"""Make encodings propagation complete, and count their clauses before and after.

With no file, the lab works on the three gadgets. With DIMACS files it works on those, and saves each
result as DIMACS. A line such as `c i 2 3 5 0` names a file's interface; without one, it is every variable.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import arithmetic
import circuitfile
import circuits
import labkit
import pce
import tablemethod
from answers import checked

CNF = list[list[int]]

GADGETS = {  # task: the names of its variables, and the encoding to start from
    "iteGadget": (["x", "b", "y", "z"], circuits.iteCircuit()),
    "ultGadget": (["x", "y", "b_in", "b_out"], circuits.ultCircuit()),
    "fullAdder": (["a", "b", "carry_in", "sum", "carry_out"], circuits.adderCircuit()),
}
COLUMNS = ["interface", "auxiliary", "clauses before", "method", "found", "kept", "CPU seconds"]
BUILDERS = {"adder": arithmetic.adder, "multiplier": arithmetic.multiplier}
GRADED = 6  # interface variables, at most, in the checks of pce
UNWRITTEN = "still the stub"


def complete(n: int, cnf: CNF) -> tuple[int, CNF]:
    """How many clauses pce gives, and what minimise leaves of them."""
    encoding = checked("pce", pce.pce(n, [], cnf))
    if any(abs(x) > n for clause in encoding for x in clause) and pce.unitPropagate(encoding, []) is None:
        return len(encoding), [[]]  # Only a refutation may leave the interface.
    return len(encoding), checked("minimise", pce.minimise(checked("pce", encoding, n)), n)


METHODS = {"queue": complete, "table": tablemethod.encode}


def method_for(path: Path, n: int, asked: str | None) -> str:
    if asked == "table" and n > tablemethod.MAX_INTERFACE:
        raise labkit.LabError(
            f"{path} has {n:,} interface variables, and the table method's limit is "
            f"{tablemethod.MAX_INTERFACE}."
        )
    return asked or ("table" if GRADED < n <= tablemethod.MAX_INTERFACE else "queue")


def spelled(literals: Sequence[int], names: list[str], between: str) -> str:
    return between.join(("!" if x < 0 else "") + names[abs(x) - 1] for x in literals)


def missed(names: list[str], cnf: CNF) -> str:
    """pcWitness's answer in words."""
    try:
        witness: Any = pce.pcWitness(len(names), cnf)
    except NotImplementedError:
        return f"pcWitness is {UNWRITTEN}"
    match witness:
        case None:
            return "nothing"
        case [assumed, literal]:
            checked("pcWitness", [assumed, [literal]], len(names))
            return f"{spelled([literal], names, '')} from [{spelled(assumed, names, ', ')}]"
    raise labkit.LabError(f"pcWitness returned {witness!r:.80}, which is not a pair (assumed, literal).")


def examine(task: str) -> list[object]:
    """What propagation misses in a gadget's first encoding, and in the one that the task returns."""
    names, first = GADGETS[task]
    try:
        own = checked(task, getattr(pce, task)(), len(names))
    except NotImplementedError:
        return [missed(names, first), UNWRITTEN, "-"]
    return [missed(names, first), len(own), missed(names, own)]


def measure(n: int, auxiliary: int, cnf: CNF, method: str, seconds: float) -> tuple[list[object], CNF | None]:
    """The cells under COLUMNS, and the minimised encoding if it came in time."""
    before: list[object] = [n, auxiliary, len(cnf), method]
    run = labkit.limited(seconds, METHODS[method], n, cnf)
    if run is None:
        return [*before, "-", "-", f"stopped at {seconds:g} s"], None
    size, encoding = run.value
    return [*before, size, len(encoding), f"{run.seconds:.2f}"], encoding


def run_gadgets(method: str, seconds: float) -> None:
    counts, misses, listings = [], [], []
    for task in labkit.progress(GADGETS, "Completing the gadgets"):
        names, cnf = GADGETS[task]
        auxiliary = max(abs(literal) for clause in cnf for literal in clause) - len(names)
        cells, encoding = measure(len(names), auxiliary, cnf, method, seconds)
        counts.append([task, *cells])
        examined = labkit.limited(seconds, examine, task)
        misses.append([task, *(examined.value if examined else [f"stopped at {seconds:g} s", "-", "-"])])
        if encoding is not None:
            listings.append(f"{task}, after minimise:")
            listings += [f"    {clause!s:<20}  {spelled(clause, names, ' | ')}" for clause in encoding]
    print("", *listings, sep="\n")
    labkit.table("The encodings of circuits.py, completed", ["gadget", *COLUMNS], counts)
    headers = ["gadget", "missed in circuits.py", "clauses in pce.py", "missed in pce.py"]
    labkit.table("What propagation misses, according to pcWitness", headers, misses)


def build(kind: str, bits: int, out: Path) -> Path:
    n, cnf = BUILDERS[kind](bits)
    path = out / f"{kind}{bits}.cnf"
    circuitfile.write(path, list(range(1, n + 1)), cnf)
    print(f"Saved {labkit.printable(str(path))}")
    return path


def run_files(paths: list[Path], asked: str | None, seconds: float, out: Path) -> None:
    # A bad file should stop the lab before the long part.
    parse = circuitfile.own_parser()
    read = [(path, circuitfile.read(path, parse)) for path in paths]
    jobs = [(path, each, method_for(path, len(each.interface), asked)) for path, each in read]
    out.mkdir(parents=True, exist_ok=True)
    rows: list[list[object]] = []
    saved: list[Path] = []
    for path, circuit, method in labkit.progress(jobs, "Completing the files"):
        cells, encoding = measure(len(circuit.interface), circuit.auxiliary, circuit.cnf, method, seconds)
        rows.append([path.name, *cells])
        if encoding is not None:
            saved.append(free_name(out, path.stem, saved + paths))
            circuitfile.write(saved[-1], circuit.interface, encoding)
    labkit.table("The files, completed", ["file", *COLUMNS], rows)
    for target in saved:
        print(f"Saved {labkit.printable(str(target))}")
    if len(saved) < len(rows):
        print("The work grows as 3^n. Allow more with --limit, or name a smaller interface in a `c i` line.")


def free_name(out: Path, stem: str, taken: list[Path]) -> Path:
    """A name for a result that overwrites neither an input nor another result of this run."""
    used = {str(path.resolve()).casefold() for path in taken}
    target, copy = out / f"{stem}-pce.cnf", 1
    while str(target.resolve()).casefold() in used:
        copy += 1
        target = out / f"{stem}-pce-{copy}.cnf"
    return target


def run() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="a DIMACS file")
    for kind in BUILDERS:
        parser.add_argument(
            f"--{kind}",
            type=labkit.between(1, 16),
            action="append",
            default=[],
            metavar="BITS",
            help=f"save the {kind} of two such numbers as DIMACS, and work on that file too",
        )
    parser.add_argument(
        "--method",
        choices=list(METHODS),
        help=f"default: table for {GRADED + 1} to {tablemethod.MAX_INTERFACE} interface variables, or queue",
    )
    labkit.add_limit(parser, 30.0)
    labkit.add_out(parser)
    options = parser.parse_args()
    built = [build(kind, bits, options.out) for kind in BUILDERS for bits in getattr(options, kind)]
    if files := built + options.files:
        run_files(files, options.method, options.limit, options.out)
    else:
        run_gadgets(options.method or "queue", options.limit)


if __name__ == "__main__":
    labkit.main(run)
