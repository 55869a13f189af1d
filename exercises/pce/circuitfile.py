"""DIMACS files in which a comment `c i 2 3 5 0` names the interface."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import labkit
from pysat import formula

CNF = list[list[int]]
Parser = Callable[[str], tuple[int, CNF]]

MAX_INTERFACE = 2000


@dataclass(frozen=True)
class Circuit:
    """A file's CNF, renumbered so that variable i stands for the file's variable `interface[i - 1]`."""

    interface: list[int]
    auxiliary: int
    cnf: CNF


def read(path: Path, parse: Parser | None = None) -> Circuit:
    """The circuit in a file. Without a `c i` line, every variable is in the interface."""
    n, cnf = labkit.read_dimacs(path, parse) if parse else _read_plain(path)
    named = _named_interface(path, n)
    size = len(named) or n
    if size == 0:
        raise labkit.LabError(f"{path} has no variables.")
    if size > MAX_INTERFACE:
        raise labkit.LabError(
            f"{path} has {size:,} interface variables, and the lab's limit is {MAX_INTERFACE:,}. "
            "Name fewer in a line such as `c i 1 2 3 0`."
        )
    interface = named or list(range(1, n + 1))
    auxiliary = sorted({abs(literal) for clause in cnf for literal in clause} - set(interface))
    numbers = {old: new for new, old in enumerate(interface + auxiliary, 1)}
    return Circuit(interface, len(auxiliary), _renumbered(cnf, numbers))


def own_parser() -> Parser | None:
    """The pigeonhole exercise's parseDimacs, if that exercise is here and the task is written."""
    try:
        from pigeonhole import parseDimacs

        parseDimacs("p cnf 1 1\n1 0\n")
    except Exception:  # Whatever state the other exercise is in, this lab can do without it.
        return None
    return parseDimacs


def write(path: Path, interface: list[int], cnf: CNF) -> None:
    """Save a CNF in which i stands for `interface[i - 1]`. Higher variables keep their numbers."""
    numbers = {abs(x): abs(x) for clause in cnf for x in clause} | dict(enumerate(interface, 1))
    saved = formula.CNF(from_clauses=_renumbered(cnf, numbers))
    saved.nv = max(numbers.values())
    saved.comments = [f"c i {' '.join(map(str, interface))} 0"]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(saved.to_dimacs().replace("\n 0", "\n0") + "\n", encoding="utf-8")


def _read_plain(path: Path) -> tuple[int, CNF]:
    """python-sat takes each line for a clause, whatever is on it, so any other layout is refused."""
    declared, lines = None, []
    for number, line in enumerate(labkit.read_text(path).split("\n"), 1):
        line = " ".join(line.split())
        if line.startswith("%"):
            break
        if declared is None and (header := re.fullmatch(r"p cnf ([0-9]{1,18}) [0-9]+", line)):
            declared = int(header[1])
        elif declared is not None and re.fullmatch(r"(?:-?[1-9][0-9]{0,8} )*+0", line):
            lines.append(line)
        elif line and not line.startswith("c"):
            raise labkit.LabError(
                f"{path}: line {number}: until parseDimacs of the pigeonhole exercise is written, the lab "
                "reads only a line `p cnf VARIABLES CLAUSES` and then one clause on each line, ending in 0."
            )
    if declared is None:
        raise labkit.LabError(f"{path} has no line `p cnf VARIABLES CLAUSES`.")
    parsed = formula.CNF(from_string="\n".join(lines))
    return max(declared, parsed.nv), parsed.clauses


def _named_interface(path: Path, n: int) -> list[int]:
    """The variables of all `c i` lines, once each. A comment such as `c i think so` is no such line."""
    variables: list[int] = []
    for number, line in enumerate(labkit.read_text(path).split("\n"), 1):
        if line.lstrip().startswith("%"):
            break
        if not re.match(r"\s*c\s+i\s+[-+]?\d", line):
            continue
        *words, last = line.split()[2:]
        if last != "0" or not words:
            raise labkit.LabError(
                f"{path}: line {number}: an interface is one or more variables and then 0, as in `c i 1 2 0`."
            )
        for word in words:
            if not re.fullmatch(r"[0-9]{1,18}", word) or not 1 <= int(word) <= n:
                raise labkit.LabError(
                    f"{path}: line {number}: the interface names {word[:20]}, but the variables are 1 to {n}."
                )
        variables += map(int, words)
    return list(dict.fromkeys(variables))


def _renumbered(cnf: CNF, numbers: dict[int, int]) -> CNF:
    return [[numbers[x] if x > 0 else -numbers[-x] for x in clause] for clause in cnf]
