"""DIMACS files in which a comment `c i 2 3 5 0` names the interface."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import labkit

CNF = list[list[int]]

MAX_INTERFACE = 2000


@dataclass(frozen=True)
class Circuit:
    """A file's CNF, renumbered so that variable i stands for the file's variable `interface[i - 1]`."""

    interface: list[int]
    auxiliary: int
    cnf: CNF


def read(path: Path, parse: Callable[[str], tuple[int, CNF]]) -> Circuit:
    """The circuit in a file. Without a `c i` line, every variable is in the interface."""
    n, cnf = labkit.read_dimacs(path, parse)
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


def as_dimacs(circuit: Circuit, encoding: CNF, write: Callable[[int, CNF], str]) -> str:
    """An encoding of the circuit's interface as DIMACS, in the numbering of the file that it came from."""
    text = write(max(circuit.interface), _renumbered(encoding, dict(enumerate(circuit.interface, 1))))
    if not isinstance(text, str):
        raise labkit.LabError(f"toDimacs returned {text!r:.80}, which is not a string.")
    return f"c i {' '.join(map(str, circuit.interface))} 0\n{text}"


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
