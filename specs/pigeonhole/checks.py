"""The contracts of the pigeonhole exercise."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest

from grader.kit import Raised, Wrong, contract, require, show

CNF = list[list[int]]
Parsed = tuple[int, CNF]


def _within(n: int, cnf: CNF) -> bool:
    return n >= 0 and all(0 < abs(literal) <= n for clause in cnf for literal in clause)


def _small(pigeons: int, holes: int) -> bool:
    return 0 <= pigeons <= 20 and 0 <= holes <= 20


@contract(essence=lambda answer: "ValueError" if isinstance(answer, Raised) else answer)
def parseDimacs(text: str, *, answer: Parsed | Raised, expected: tuple[Parsed | None, str]) -> None:
    """`expected` is what the text may be read as, if anything, and why it may be refused, if it may.

    It has both where the sheet leaves the choice, and neither where the sheet says that nothing is checked.
    """
    reading, fault = expected
    if isinstance(answer, Raised):
        require(fault or reading is None, f"This text follows the rules, and holds {show(reading)}.")
        return
    if reading is None:
        require(not fault, f"This text must raise ValueError: {fault}.")
        return
    for place, (got, right) in enumerate(zip_longest(answer[1], reading[1]), start=1):
        if got is None:
            raise Wrong(f"Clause {place} of the text, {show(right)}, is missing.")
        if right is None:
            raise Wrong(f"The text has no clause {place}, but the answer has {show(got)} there.")
        if got != list(right):
            raise Wrong(f"Clause {place} of the text is {show(right)}, not {show(got)}.")
    require(
        answer[0] == reading[0],
        f"n must be {reading[0]}, the larger of the header's count and the largest variable.",
    )


@contract(valid=_within, essence=str.split)
def toDimacs(n: int, cnf: CNF, *, answer: str, expected: tuple[list[str], list[str]]) -> None:
    """`expected` is the words of the header, and those of the rest."""
    texts = [line for line in answer.split("\n") if line.strip() and not line.lstrip().startswith("c")]
    require(all(map(str.isascii, texts)), "Outside comments, DIMACS holds only ASCII characters.")
    lines = [line.split() for line in texts]
    header, words = expected
    require(
        lines and lines[0] == list(header),
        f"Apart from comments, the first line must be {' '.join(header)!r}, with nothing else on it.",
    )
    written = (word for line in lines[1:] for word in line)
    place = 1
    for got, right in zip_longest(written, words):
        if right is None:
            raise Wrong(f"{show(got)} is written where the file should end.")
        if got != right:
            found = "the text ends" if got is None else f"the text has {show(got)}"
            wanted = "its closing 0" if right == "0" else f"the literal {right}"
            raise Wrong(f"Clause {place}, {show(cnf[place - 1])}, needs {wanted} where {found}.")
        place += right == "0"


def _clause_set(cnf: CNF | list[list[int] | set[int]]) -> list[tuple[int, ...]]:
    return sorted({tuple(sorted(set(clause), key=lambda x: (abs(x), x))) for clause in cnf})


@contract(valid=_small, essence=_clause_set)
def pigeonhole(pigeons: int, holes: int, *, answer: list[list[int] | set[int]], expected: CNF) -> None:
    got, right = set(_clause_set(answer)), set(_clause_set(expected))
    if got - right:
        clause = list(min(got - right))
        raise Wrong(f"The clause {show(clause)} does not belong{_in_words(clause, pigeons, holes)}.")
    if right - got:
        clause = list(min(right - got))
        raise Wrong(f"The clause {show(clause)} is missing{_in_words(clause, pigeons, holes)}.")


def _in_words(clause: list[int], pigeons: int, holes: int) -> str:
    if not _within(pigeons * holes, [clause]):
        return f": the variables are 1..{pigeons * holes}" if pigeons * holes else ": there are no variables"
    if not 0 < len(clause) <= 4:
        return ""
    places = [(divmod(abs(x) - 1, holes), "" if x > 0 else "not ") for x in clause]
    return ": it says " + " or ".join(f"pigeon {p + 1} is {no}in hole {h + 1}" for (p, h), no in places)


@contract(valid=lambda n, cnf: n <= 100 and _within(n, cnf))
def bddSat(n: int, cnf: CNF, *, answer: bool, expected: int) -> None:
    """`expected` is the number of models."""
    if expected:
        require(answer, f"The formula is satisfiable: it has {expected:,} model{'s' * (expected > 1)}.")
    else:
        require(not answer, "The formula has no model.")


@contract(valid=lambda n, cnf: n <= 100 and _within(n, cnf))
def bddCount(n: int, cnf: CNF, *, answer: int | float, expected: int) -> None:
    rounded = expected > 2**53 and expected * (1 - 1e-12) < answer < expected * (1 + 1e-12)
    aside = " The answer is close, as if it had been through a float, which holds only 53 bits." * rounded
    require(
        answer == expected, f"The number of models over {n} variable{'s' * (n != 1)} is {expected:,}.{aside}"
    )


def _is_order(order: list[int]) -> bool:
    return sorted(order) == list(range(1, len(order) + 1))


def _without_a_variable(order: list[int], cnf: CNF) -> Iterator[tuple[list[int], CNF]]:
    for gone in order:
        new = {s * v: s * (v - (v > gone)) for v in order if v != gone for s in (1, -1)}
        yield [new[v] for v in order if v in new], [[new[x] for x in clause if x in new] for clause in cnf]


@contract(valid=lambda order, cnf: _is_order(order) and _within(len(order), cnf), smaller=_without_a_variable)
def bddSize(order: list[int], cnf: CNF, *, answer: int, expected: int) -> None:
    require(answer == expected, f"In this order the dag_size is {expected:,}, counting the one leaf.")


@contract(valid=_small)
def goodOrder(pigeons: int, holes: int, *, answer: list[int], expected: int) -> None:
    """`expected` is the number of nodes hole by hole."""
    require(pigeons * holes or not answer, "There are no variables here, so the order is empty.")
    rule = f"An order lists each of the variables 1..{pigeons * holes} once"
    variables, times = range(1, pigeons * holes + 1), Counter(answer)
    for variable in answer:
        if variable not in variables:
            raise Wrong(f"{rule}, but this has {show(variable)}.")
    for variable in variables:
        require(
            times[variable] == 1, f"{rule}, but this {'repeats' if times[variable] else 'lacks'} {variable}."
        )
    nodes = _nodes(answer, pigeons, holes)
    require(
        nodes <= expected,
        f"The no-two-in-one clauses take {nodes:,} nodes in this order, and {expected:,} hole by hole.",
    )


def _nodes(order: list[int], pigeons: int, holes: int) -> int:
    """The size of that BDD, by counting, as a bad order's is too large to build.

    A hole that is begun and not finished may be taken or free, which doubles a level. A hole's first
    variable is tested only with that hole free, its last only with it taken, and the others both ways.
    """
    passed: Counter[int] = Counter()
    nodes = 1
    for variable in order:
        hole = variable % holes
        others = sum(0 < count < pigeons for other, count in passed.items() if other != hole)
        passed[hole] += 1
        nodes += ((passed[hole] < pigeons) + (passed[hole] > 1)) << others
    return nodes
