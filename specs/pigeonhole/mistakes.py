"""Known wrong answers to the pigeonhole exercise, each with its hint."""

import re
from itertools import combinations, pairwise, product

from dd.autoref import BDD

from grader.known import mistake
from reference import pigeonhole as right
from reference.pigeonhole import CNF

Parsed = tuple[int, CNF]

EMPTY = "The empty clause is false. Where does your `or` of its literals start from?"
LINES = "A clause ends at its 0, not with its line. Lines and clauses need not match."
OPEN = "When the text ends, a clause may still be open. That is an error."
STRIDE = "From one pigeon to the next, the variables go up by the number of holes, not of pigeons."


def _header(text: str) -> tuple[int, int]:
    _, words = next(right.content(text))
    return int(words[2]), int(words[3])


@mistake("parseDimacs", LINES)
def clause_for_each_line(text: str) -> Parsed:
    right.parseDimacs(text)
    rows = [[int(word) for word in words[:-1]] for _, words in list(right.content(text))[1:]]
    n, declared = _header(text)
    cnf = [row for i, row in enumerate(rows) if row or i < declared]
    return max([n, *(abs(x) for clause in cnf for x in clause)]), cnf


def _reread(lines: list[list[str]]) -> Parsed:
    """As a parser reads these lines if it does not mind too few clauses."""
    if lines and len(lines[0]) == 4 and lines[0][3].isdigit():
        lines[0][3] = str(min(int(lines[0][3]), sum(line.count("0") for line in lines[1:])))
    return right.parseDimacs("\n".join(map(" ".join, lines)))


@mistake("parseDimacs", LINES)
def each_line_is_closed(text: str) -> Parsed:
    lines = [words for _, words in right.content(text)]
    return _reread(lines[:1] + [[word for word in line if word != "0"] + ["0"] for line in lines[1:]])


@mistake("parseDimacs", OPEN)
def keeps_what_is_left_over(text: str) -> Parsed:
    lines = [words for _, words in right.content(text)]
    return _reread(lines + [["0"]] * (len(lines) > 1 and lines[-1][-1] != "0"))


@mistake("parseDimacs", "A line that starts with % ends the file. Nothing after it is read.")
def reads_past_percent(text: str) -> Parsed:
    return right.parseDimacs(re.sub(r"(?m)^%.*", "", text))


@mistake("parseDimacs", "A 0 with no clause open is an empty clause, until the declared number is read.")
def drops_empty_clauses(text: str) -> Parsed:
    n, cnf = right.parseDimacs(text)
    return n, [clause for clause in cnf if clause]


@mistake("parseDimacs", "Once the declared number of clauses is read, a 0 on its own is not a clause.")
def stray_zero_is_a_clause(text: str) -> Parsed:
    n, _ = right.parseDimacs(text)
    words = [word for _, line in list(right.content(text))[1:] for word in line]
    return right.parseDimacs(f"p cnf {n} {words.count('0')}\n" + " ".join(words))


@mistake("parseDimacs", "A clause may use a variable above the header's count, and n must cover it.")
def trusts_variable_count(text: str) -> Parsed:
    _, cnf = right.parseDimacs(text)
    return _header(text)[0], cnf


@mistake("parseDimacs", "The header may count variables that no clause uses, and n must cover them.")
def ignores_variable_count(text: str) -> Parsed:
    _, cnf = right.parseDimacs(text)
    return max((abs(x) for clause in cnf for x in clause), default=0), cnf


@mistake("parseDimacs", "Clauses beyond the declared number are kept.")
def stops_at_declared_number(text: str) -> Parsed:
    n, cnf = right.parseDimacs(text)
    return n, cnf[: _header(text)[1]]


@mistake("parseDimacs", OPEN)
def closes_last_clause(text: str) -> Parsed:
    words = [line for _, line in right.content(text)]
    if len(words) > 1 and words[-1][-1] != "0":
        words.append(["0"])
    return right.parseDimacs("\n".join(map(" ".join, words)))


@mistake("parseDimacs", "Words may be apart by tabs or by several spaces. Compare split(' ') with split().")
def splits_at_one_space(text: str) -> Parsed:
    if any(
        re.search(r"\t|  ", line.strip()) for line in text.split("\n") if not line.strip().startswith("c")
    ):
        raise ValueError("invalid literal for int()")
    return right.parseDimacs(text)


@mistake("toDimacs", "The header gives the n that was passed in, even if some variables are not used.")
def counts_used_variables(n: int, cnf: CNF) -> str:
    return right.toDimacs(max((abs(x) for clause in cnf for x in clause), default=0), cnf)


@mistake("toDimacs", "Each clause must be closed by a 0.")
def forgets_zeros(n: int, cnf: CNF) -> str:
    return right.toDimacs(n, cnf).replace(" 0\n", "\n").replace("\n0\n", "\n\n") if cnf else f"p cnf {n} 0\n"


@mistake("toDimacs", "The header gives the number of variables first, and then the number of clauses.")
def swaps_counts(n: int, cnf: CNF) -> str:
    return f"p cnf {len(cnf)} {n}\n" + right.toDimacs(n, cnf).partition("\n")[2]


@mistake("pigeonhole", STRIDE)
def strides_by_pigeons(pigeons: int, holes: int) -> CNF:
    rows = [[p * pigeons + h + 1 for h in range(holes)] for p in range(pigeons)]
    return rows + [[-a, -b] for hole in zip(*rows, strict=True) for a, b in combinations(hole, 2)]


@mistake("pigeonhole", "No two pigeons may share a hole, whether or not their numbers are adjacent.")
def separates_neighbours(pigeons: int, holes: int) -> CNF:
    rows = right.grid(pigeons, holes)
    return rows + [[-a, -b] for hole in zip(*rows, strict=True) for a, b in pairwise(hole)]


@mistake("pigeonhole", "The two pigeons of a no-two-in-one clause must be different ones.")
def pigeon_clashes_with_itself(pigeons: int, holes: int) -> CNF:
    return right.pigeonhole(pigeons, holes) + [[-v, -v] for v in range(1, pigeons * holes + 1)]


@mistake("pigeonhole", "A pigeon may be in several holes: the sheet asks for no clause against that.")
def one_hole_each(pigeons: int, holes: int) -> CNF:
    extra = [[-a, -b] for row in right.grid(pigeons, holes) for a, b in combinations(row, 2)]
    return right.pigeonhole(pigeons, holes) + extra


@mistake("bddSat", "Comparing with bdd.true asks whether every assignment is a model. One is enough.")
def tests_validity(n: int, cnf: CNF) -> bool:
    f = right.build(range(1, n + 1), cnf)
    return bool(f == f.bdd.true)


@mistake(
    "bddSat", "Every clause comes out false. Python's `or` would do that: it only picks an operand. Use |."
)
def python_or_from_false(n: int, cnf: CNF) -> bool:
    return not cnf


@mistake(
    "bddSat", "Only a clause's first literal counts. Python's `or` would do that: it picks an operand. Use |."
)
def python_or_of_literals(n: int, cnf: CNF) -> bool:
    return right.bddSat(n, [clause[:1] for clause in cnf])


@mistake(
    "bddSat", "Only the last clause counts. Python's `and` would do that: it only picks an operand. Use &."
)
def python_and(n: int, cnf: CNF) -> bool:
    return right.bddSat(n, cnf[-1:])


@mistake("bddSat", EMPTY)
def skips_empty_clause(n: int, cnf: CNF) -> bool:
    return right.bddSat(n, [clause for clause in cnf if clause])


@mistake("bddSat", "A negative literal stands for the negation of its variable. Where does its sign go?")
def loses_signs(n: int, cnf: CNF) -> bool:
    return right.bddSat(n, [[abs(x) for x in clause] for clause in cnf])


@mistake("bddCount", "Variables that the formula does not depend on count too. Tell dd how many there are.")
def counts_over_support(n: int, cnf: CNF) -> int:
    return int(right.build(range(1, n + 1), cnf).count())


@mistake("bddCount", EMPTY)
def counts_without_empty_clause(n: int, cnf: CNF) -> int:
    return right.bddCount(n, [clause for clause in cnf if clause])


@mistake(
    "bddCount",
    "Only the time is wrong. Some formulas have far too many models, and paths, to visit one by one.",
    "time",
)
def lists_models(n: int, cnf: CNF) -> int:
    tables = product(*((v, -v) for v in range(1, n + 1)))
    return sum(not any(map(set(true).isdisjoint, cnf)) for true in tables)


@mistake("bddSize", "The order in which variables are declared is the order of the diagram.")
def ignores_order(order: list[int], cnf: CNF) -> int:
    return right.bddSize(sorted(order), cnf)


@mistake("bddSize", "len(bdd) counts every node that the manager has made. Count only the formula's.")
def counts_whole_manager(order: list[int], cnf: CNF) -> int:
    return len(right.build(order, cnf).bdd)


@mistake("bddSize", "The order lists variables from the top down. It does not give each variable's level.")
def reads_order_as_levels(order: list[int], cnf: CNF) -> int:
    return right.bddSize([order.index(level) + 1 for level in sorted(order)], cnf)


@mistake("bddSize", "The size is wanted in the given order, so dd must not reorder the variables.")
def reorders(order: list[int], cnf: CNF) -> int:
    f = right.build(order, cnf)
    if len(order) > 1:
        BDD.reorder(f.bdd)
    return int(f.dag_size)


@mistake(
    "goodOrder", "Pigeon by pigeon, the diagram must remember every hole. Keep a hole's variables together."
)
def pigeon_by_pigeon(pigeons: int, holes: int) -> list[int]:
    return [variable for row in right.grid(pigeons, holes) for variable in row]


@mistake("goodOrder", STRIDE)
def order_strides_by_pigeons(pigeons: int, holes: int) -> list[int]:
    return [p * pigeons + h + 1 for h in range(holes) for p in range(pigeons)]


@mistake("goodOrder", "Variables are numbered from 1, not from 0.")
def counts_from_zero(pigeons: int, holes: int) -> list[int]:
    return [variable - 1 for variable in right.goodOrder(pigeons, holes)]
