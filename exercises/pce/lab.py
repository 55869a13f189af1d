"""Make encodings propagation complete, and count their clauses before and after.

With no file, the lab works on the three gadgets. With DIMACS files it works on those, and saves each
result as DIMACS. A line such as `c i 2 3 5 0` names a file's interface; without one, it is every variable.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import circuitfile
import circuits
import labkit
import pce

CNF = list[list[int]]

GADGETS = {  # task: the names of its variables, and the encoding to start from
    "iteGadget": (["x", "b", "y", "z"], circuits.iteCircuit()),
    "ultGadget": (["x", "y", "b_in", "b_out"], circuits.ultCircuit()),
    "fullAdder": (["a", "b", "carry_in", "sum", "carry_out"], circuits.adderCircuit()),
}
COLUMNS = ["interface", "auxiliary", "clauses before", "after pce", "after minimise", "CPU seconds"]
UNWRITTEN = "still the stub"


def checked(task: str, answer: Any, n: int | None = None) -> CNF:
    """The answer as lists, if it is a CNF, and over 1..n where n is given."""
    if not isinstance(answer, list | tuple) or not all(isinstance(c, list | tuple) for c in answer):
        raise labkit.LabError(f"{task} returned {answer!r:.80}, which is not a list of clauses.")
    for clause in answer:
        if not all(type(literal) is int and literal != 0 for literal in clause):
            raise labkit.LabError(f"{task} returned {clause!r:.80}, which is not a list of literals.")
        if n is not None and any(abs(literal) > n for literal in clause):
            raise labkit.LabError(f"{task} returned {clause!r:.80}, which is not over 1..{n}.")
    return [list(clause) for clause in answer]


def complete(n: int, cnf: CNF) -> tuple[int, CNF]:
    """How many clauses pce gives, and what minimise leaves of them."""
    encoding = checked("pce", pce.pce(n, [], cnf))
    if any(abs(x) > n for clause in encoding for x in clause) and pce.unitPropagate(encoding, []) is None:
        return len(encoding), [[]]  # Only a refutation may leave the interface.
    return len(encoding), checked("minimise", pce.minimise(checked("pce", encoding, n)), n)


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


def measure(n: int, auxiliary: int, cnf: CNF, seconds: float) -> tuple[list[object], CNF | None]:
    """The cells under COLUMNS, and the minimised encoding if it came in time."""
    before: list[object] = [n, auxiliary, len(cnf)]
    run = labkit.limited(seconds, complete, n, cnf)
    if run is None:
        return [*before, "-", "-", f"stopped at {seconds:g} s"], None
    size, encoding = run.value
    return [*before, size, len(encoding), f"{run.seconds:.2f}"], encoding


def run_gadgets(seconds: float) -> None:
    counts, misses, listings = [], [], []
    for task in labkit.progress(GADGETS, "Completing the gadgets"):
        names, cnf = GADGETS[task]
        auxiliary = max(abs(literal) for clause in cnf for literal in clause) - len(names)
        cells, encoding = measure(len(names), auxiliary, cnf, seconds)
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


def dimacs_module() -> ModuleType:
    try:
        import pigeonhole
    except ModuleNotFoundError as error:
        if error.name != "pigeonhole":
            raise
        raise labkit.LabError(
            "Files are read and written with parseDimacs and toDimacs from the pigeonhole exercise. "
            "Put your pigeonhole.py beside pce.py. The gadgets need no file: run the lab without one."
        ) from None
    return pigeonhole


def run_files(paths: list[Path], seconds: float, out: Path) -> None:
    dimacs = dimacs_module()
    # A bad file, or a toDimacs that is not written yet, should stop the lab before the long part.
    read = [(path, circuitfile.read(path, dimacs.parseDimacs)) for path in paths]
    circuitfile.as_dimacs(read[0][1], [], dimacs.toDimacs)
    out.mkdir(parents=True, exist_ok=True)
    rows: list[list[object]] = []
    saved: list[Path] = []
    for path, circuit in labkit.progress(read, "Completing the files"):
        cells, encoding = measure(len(circuit.interface), circuit.auxiliary, circuit.cnf, seconds)
        rows.append([path.name, *cells])
        if encoding is not None:
            saved.append(free_name(out, path.stem, saved + paths))
            saved[-1].write_text(circuitfile.as_dimacs(circuit, encoding, dimacs.toDimacs), encoding="utf-8")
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
    labkit.add_limit(parser, 30.0)
    labkit.add_out(parser)
    options = parser.parse_args()
    if options.files:
        run_files(options.files, options.limit, options.out)
    else:
        run_gadgets(options.limit)


if __name__ == "__main__":
    labkit.main(run)
