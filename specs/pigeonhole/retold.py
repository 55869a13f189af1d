"""Each mistake of mistakes.py, written a second way."""

from functools import reduce
from itertools import groupby
from operator import and_, or_

from dd.autoref import BDD, Function

from grader.known import retold
from reference.pigeonhole import CNF
from specs.pigeonhole.variants import by_expression, clauses_of, header_and_rows

Parsed = tuple[int, CNF]


def _largest(n: int, cnf: CNF) -> Parsed:
    return max([n] + [max(map(abs, clause)) for clause in cnf if clause]), cnf


@retold("clause_for_each_line")
def filters_zeros_from_lines(text: str) -> Parsed:
    n, declared, rows = header_and_rows(text)
    return _largest(n, clauses_of([[*filter(None, row), 0] for row in rows], declared))


@retold("reads_past_percent")
def percent_is_a_comment(text: str) -> Parsed:
    n, declared, rows = header_and_rows(text.replace("%", "c"))
    return _largest(n, clauses_of(rows, declared))


@retold("drops_empty_clauses")
def groups_between_zeros(text: str) -> Parsed:
    n, declared, rows = header_and_rows(text)
    clauses_of(rows, declared)
    return _largest(n, [list(run) for literals, run in groupby(sum(rows, []), bool) if literals])


@retold("stray_zero_is_a_clause")
def every_zero_closes(text: str) -> Parsed:
    n, _, rows = header_and_rows(text)
    return _largest(n, clauses_of(rows, len(text)))


@retold("trusts_variable_count")
def returns_header_n(text: str) -> Parsed:
    n, declared, rows = header_and_rows(text)
    return n, clauses_of(rows, declared)


@retold("ignores_variable_count")
def finds_n_afresh(text: str) -> Parsed:
    _, declared, rows = header_and_rows(text)
    return _largest(0, clauses_of(rows, declared))


@retold("stops_at_declared_number")
def reads_so_many_clauses(text: str) -> Parsed:
    n, declared, rows = header_and_rows(text)
    return _largest(n, [clause for i, clause in enumerate(clauses_of(rows, declared)) if i < declared])


@retold("closes_last_clause")
def adds_a_zero(text: str) -> Parsed:
    n, declared, rows = header_and_rows(text)
    return _largest(n, clauses_of([*rows, [0]] if rows and rows[-1][-1] else rows, declared))


@retold("splits_at_one_space")
def converts_empty_words(text: str) -> Parsed:
    lines = [line.strip().replace("\t", "?").replace("  ", " ? ") for line in text.splitlines()]
    n, declared, rows = header_and_rows("\n".join(lines))
    return _largest(n, clauses_of(rows, declared))


def _body(cnf: CNF, end: str) -> str:
    return "".join("".join(f"{x} " for x in clause) + end for clause in cnf)


@retold("counts_used_variables")
def recomputes_n(n: int, cnf: CNF) -> str:
    return f"p cnf {_largest(0, cnf)[0]} {len(cnf)}\n" + _body(cnf, "0\n")


@retold("forgets_zeros")
def ends_clauses_with_lines(n: int, cnf: CNF) -> str:
    return f"p cnf {n} {len(cnf)}\n" + _body(cnf, "\n")


@retold("swaps_counts")
def clauses_first(n: int, cnf: CNF) -> str:
    return " ".join(["p", "cnf", str(len(cnf)), str(n)]) + "\n" + _body(cnf, "0\n")


def _placed(pigeons: int, holes: int, stride: int) -> CNF:
    return [list(range(p * stride + 1, p * stride + holes + 1)) for p in range(pigeons)]


@retold("strides_by_pigeons")
def square_grid(pigeons: int, holes: int) -> CNF:
    cnf = []
    for h in range(1, holes + 1):
        cnf += [[-p * pigeons - h, -q * pigeons - h] for p in range(pigeons) for q in range(p)]
    return cnf + _placed(pigeons, holes, pigeons)


@retold("separates_neighbours")
def looks_one_row_down(pigeons: int, holes: int) -> CNF:
    return [[-v - holes, -v] for v in range(1, (pigeons - 1) * holes + 1)] + _placed(pigeons, holes, holes)


@retold("pigeon_clashes_with_itself")
def all_pairs_in_a_column(pigeons: int, holes: int) -> CNF:
    end = pigeons * holes + 1
    return [[-v, -w] for v in range(1, end) for w in range(v, end, holes)] + _placed(pigeons, holes, holes)


@retold("one_hole_each")
def like_rooks(pigeons: int, holes: int) -> CNF:
    pairs = [(v, w) for v in range(pigeons * holes) for w in range(v)]
    clash = [[~v, ~w] for v, w in pairs if v % holes == w % holes or v // holes == w // holes]
    return clash + _placed(pigeons, holes, holes)


@retold("tests_validity")
def negation_is_false(n: int, cnf: CNF) -> bool:
    bdd, f = by_expression(range(1, n + 1), cnf)
    return bdd.pick(~f) is None


def _clause_nodes(n: int, cnf: CNF) -> tuple[BDD, list[list[Function]]]:
    bdd = BDD()
    bdd.declare(*(f"v{v}" for v in range(1, n + 1)))
    return bdd, [[bdd.var(f"v{x}") if x > 0 else ~bdd.var(f"v{-x}") for x in clause] for clause in cnf]


@retold("python_or_from_false")
def folds_with_or(n: int, cnf: CNF) -> bool:
    bdd, clauses = _clause_nodes(n, cnf)
    return bool(
        reduce(and_, (reduce(lambda a, b: a or b, c, bdd.false) for c in clauses), bdd.true) != bdd.false
    )


@retold("python_or_of_literals")
def joins_with_or(n: int, cnf: CNF) -> bool:
    bdd, clauses = _clause_nodes(n, cnf)
    joined = (reduce(lambda a, b: a or b, clause) if clause else bdd.false for clause in clauses)
    return bool(reduce(and_, joined, bdd.true) != bdd.false)


@retold("python_and")
def folds_with_and(n: int, cnf: CNF) -> bool:
    bdd, clauses = _clause_nodes(n, cnf)
    return bool(
        reduce(lambda a, b: a and b, (reduce(or_, c, bdd.false) for c in clauses), bdd.true) != bdd.false
    )


@retold("skips_empty_clause")
def reduces_what_is_there(n: int, cnf: CNF) -> bool:
    bdd = BDD()
    bdd.declare(*(f"v{v}" for v in range(1, n + 1)))
    node = {s * v: bdd.var(f"v{v}") if s > 0 else ~bdd.var(f"v{v}") for v in range(1, n + 1) for s in (1, -1)}
    return bool(
        reduce(and_, (reduce(or_, map(node.__getitem__, c)) for c in cnf if c), bdd.true) != bdd.false
    )


@retold("loses_signs")
def never_negates(n: int, cnf: CNF) -> bool:
    bdd = BDD()
    bdd.declare(*(f"v{v}" for v in range(1, n + 1)))
    clauses = [reduce(or_, [bdd.var(f"v{abs(x)}") for x in clause], bdd.false) for clause in cnf]
    return bdd.pick(reduce(and_, clauses, bdd.true)) is not None


@retold("counts_over_support")
def counts_with_support_size(n: int, cnf: CNF) -> int:
    bdd, f = by_expression(range(1, n + 1), cnf)
    return int(bdd.count(f, len(bdd.support(f))))


@retold("counts_without_empty_clause")
def joins_nonempty_clauses(n: int, cnf: CNF) -> int:
    bdd, f = by_expression(range(1, n + 1), list(filter(None, cnf)))
    return int(bdd.count(f, n))


@retold("lists_models")
def picks_each_model(n: int, cnf: CNF) -> int:
    bdd, f = by_expression(range(1, n + 1), cnf)
    return sum(1 for _ in bdd.pick_iter(f, care_vars=set(bdd.vars)))


@retold("ignores_order")
def declares_one_to_n(order: list[int], cnf: CNF) -> int:
    return len(by_expression(range(1, len(order) + 1), cnf)[1])


@retold("counts_whole_manager")
def length_of_manager(order: list[int], cnf: CNF) -> int:
    return len(by_expression(order, cnf)[0])


@retold("reads_order_as_levels")
def sorts_by_entry(order: list[int], cnf: CNF) -> int:
    return len(by_expression(sorted(order, key=lambda v: order[v - 1]), cnf)[1])


@retold("reorders")
def sifts_then_measures(order: list[int], cnf: CNF) -> int:
    bdd, f = by_expression(order, cnf)
    if len(bdd.vars) > 1:
        bdd.collect_garbage()
        bdd.reorder()
    return len(f)


@retold("pigeon_by_pigeon")
def loops_in_the_wrong_order(pigeons: int, holes: int) -> list[int]:
    return [(p - 1) * holes + h for p in range(1, pigeons + 1) for h in range(1, holes + 1)]


@retold("order_strides_by_pigeons")
def steps_by_pigeons(pigeons: int, holes: int) -> list[int]:
    return [v for h in range(1, holes + 1) for v in range(h, h + pigeons * pigeons, pigeons or 1)]


@retold("counts_from_zero")
def sorts_indices(pigeons: int, holes: int) -> list[int]:
    return sorted(range(pigeons * holes), key=lambda v: v % holes)
