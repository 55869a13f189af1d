"""The part of the lab that answers DIMACS files in the SAT competitions' format."""

import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import cdcl
import labkit

CNF = list[list[int]]

MOST_VARIABLES = 1_000_000
CHECKING_FACTOR = 5  # A proof may take this many times `--limit` to check.


@dataclass(frozen=True)
class Formula:
    path: Path
    variables: int
    cnf: CNF


def _dratify() -> ModuleType:
    try:
        import dratify
    except ImportError:
        raise labkit.LabError(
            "The lab reads files and checks proofs with dratify: pip install dratify"
        ) from None
    return dratify


def read(path: Path) -> Formula:
    variables, cnf = labkit.read_dimacs(path, _parse)
    if variables > MOST_VARIABLES:
        raise labkit.LabError(f"{path} has more than the lab's limit of {MOST_VARIABLES:,} variables.")
    return Formula(path, variables, cnf)


def _parse(text: str) -> tuple[int, CNF]:
    """dratify would take a file that is cut short, and read an old file's spare 0 as the empty clause."""
    dratify = _dratify()
    text = re.sub(r"(?m)^[ \t]*c.*|(?<=0)[ \t]+c\b.*|^[ \t]*%[\s\S]*", "", text)
    if not (header := re.match(r"\s*p\s+cnf\s+\d+\s+(\d{1,18})\b", text)):
        raise ValueError("expected the header 'p cnf VARIABLES CLAUSES'")
    parsed = dratify.parse_dimacs(text)
    spare = text[header.end() :].split().count("0") - int(header[1])
    if spare < 0:
        raise ValueError(f"the header declares {header[1]} clauses, but the file has fewer")
    cnf = [list(map(dratify.to_dimacs, clause)) for clause in parsed.clauses]
    while spare and cnf and not cnf[-1]:
        cnf, spare = cnf[:-1], spare - 1
    return parsed.nvars, cnf


def proof_files(paths: list[Path], out: Path) -> Iterator[Path]:
    """A place for each file's proof, though two may have one name."""
    taken: set[str] = set()
    for path in paths:
        name = path.stem
        while name.lower() in taken:
            name += "_"
        taken.add(name.lower())
        yield out / f"{name}.drat"


def solved(cnf: CNF) -> tuple[bool, Any]:
    """What solve returns, if it has the right shape and a model is one."""
    answer: Any = cdcl.solve([list(clause) for clause in cnf])
    match answer:
        case [True, model] if _are_literals(model):
            true = set(model)
            if any(-x in true for x in true) or any(map(true.isdisjoint, cnf)):
                raise labkit.LabError("solve returned True with literals that are no model of the formula.")
            return True, true
        case [False, [*clauses]] if all(map(_are_literals, clauses)):
            return False, [list(clause) for clause in clauses]
    raise labkit.LabError(f"solve returned {answer!r:.80}, which is not (True, model) or (False, clauses).")


def _are_literals(value: object) -> bool:
    return isinstance(value, list | tuple | set | frozenset) and all(type(x) is int and x for x in value)


def objection(cnf: CNF, proof: str) -> str:
    """Why dratify rejects the proof, or the empty string."""
    dratify = _dratify()
    formula = dratify.CNF()
    for clause in cnf:
        formula.add_dimacs(clause)
    result = dratify.check_proof(formula, proof)
    return "" if result.ok else str(result.reason)


def drat(clauses: CNF) -> str:
    return "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses)


def answer(formula: Formula, limit: float, proof: Path) -> None:
    print(
        f"c {labkit.printable(str(formula.path))}: {formula.variables} variables, {len(formula.cnf)} clauses"
    )
    run = labkit.limited(limit, solved, formula.cnf)
    if run is None:
        print(f"c no answer in {limit:g} s\ns UNKNOWN")
        return
    satisfiable, evidence = run.value
    print(f"c {run.seconds:.2f} CPU seconds")
    if satisfiable:
        model = " ".join(str(v if v in evidence else -v) for v in range(1, formula.variables + 1))
        lines = textwrap.wrap(f"{model} 0".strip(), 78, initial_indent="v ", subsequent_indent="v ")
        print("s SATISFIABLE", *lines, sep="\n")
        return
    proof.parent.mkdir(parents=True, exist_ok=True)
    proof.write_text(text := drat(evidence), encoding="ascii")
    check = labkit.limited(CHECKING_FACTOR * limit, objection, formula.cnf, text)
    if check and check.value:
        raise labkit.LabError(f"dratify rejects {proof}, the proof for {formula.path}: {check.value}")
    verdict = "verified by dratify" if check else "not verified: dratify ran out of time"
    print(f"c {labkit.printable(str(proof))}: {len(evidence)} steps, {verdict}\ns UNSATISFIABLE")
