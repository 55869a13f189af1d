"""The contracts of `sat`. They judge what an answer means, never its likeness to the reference's."""

from collections.abc import Iterator, Sequence
from typing import Any

from formula import CNF, And, Formula, Not, Or, Var, readF, showF

from grader.kit import Wrong, contract, require, show
from specs.common.tables import column, full

Table = tuple[list[str], int]
Row = list[tuple[str, bool]]


def notation(text: str) -> Formula:
    """How examples write a formula."""
    return readF(text)


def _short(f: Formula) -> str:
    text = showF(f)
    return text if len(text) <= 200 else f"{text[:197]}..."


def _misplaced(f: Formula, cnf: bool, above: Formula | None = None) -> str | None:
    """What keeps the formula out of NNF, or out of CNF."""
    match f:
        case Not(arg) if not isinstance(arg, Var):
            return f"in {_short(f)} the `Not` stands on something other than a variable"
        case And() if cnf and isinstance(above, Or):
            return f"in {_short(above)} there is an `And` under an `Or`"
        case And(left, right) | Or(left, right):
            return _misplaced(left, cnf, f) or _misplaced(right, cnf, f)
    return None


def _table(f: Formula, columns: dict[str, int], everything: int) -> int:
    if isinstance(f, Var):
        if f.name not in columns:
            raise Wrong(f"The answer has a variable {show(f.name)} that is not in the formula.")
        return columns[f.name]
    if isinstance(f, Not):
        return everything ^ _table(f.arg, columns, everything)
    left, right = _table(f.left, columns, everything), _table(f.right, columns, everything)
    return left & right if isinstance(f, And) else left | right


def _values(names: Sequence[object], row: int) -> str:
    return ", ".join(f"{name} = {bool(row >> index & 1)}" for index, name in enumerate(names))


def _normal_form(f: Formula, answer: Formula, expected: Table, cnf: bool) -> None:
    names, table = expected
    columns = {name: column(index, len(names)) for index, name in enumerate(names)}
    if differences := table ^ _table(answer, columns, full(len(names))):
        row = (differences & -differences).bit_length() - 1
        value = bool(table >> row & 1)
        raise Wrong(
            f"The answer is not equivalent. With {_values(names, row)}, the formula {_short(f)} is {value}, "
            f"but the answer {_short(answer)} is {not value}."
        )
    if fault := _misplaced(answer, cnf):
        raise Wrong(f"The answer for {_short(f)} is not in {'CNF' if cnf else 'NNF'}: {fault}.")


def _unordered(f: Formula) -> str:
    """The same text for formulas that differ only in the order of operands."""
    if isinstance(f, And | Or):
        return type(f).__name__ + str(sorted([_unordered(f.left), _unordered(f.right)])).replace("'", "")
    return f"!{_unordered(f.arg)}" if isinstance(f, Not) else f.name


def _as_sets(clauses: CNF) -> list[tuple[int, ...]]:
    return sorted({tuple(sorted(set(clause))) for clause in clauses})


def _same_clauses(found: CNF, wanted: CNF, where: str, context: str) -> None:
    have, want = set(map(frozenset, found)), set(map(frozenset, wanted))
    for clause in wanted:
        if frozenset(clause) not in have:
            raise Wrong(f"{context}, the clause {show(clause)} should be in {where}, and it is not.")
    for clause in found:
        if frozenset(clause) not in want:
            raise Wrong(f"{context}, the clause {show(clause)} should not be in {where}.")


def _is_cnf(cnf: CNF) -> bool:
    return all(0 not in clause for clause in cnf)


def _under(cnf: CNF, true: set[int]) -> CNF:
    return [[each for each in clause if -each not in true] for clause in cnf if true.isdisjoint(clause)]


def _with_one_decided(cnf: CNF) -> Iterator[tuple[CNF]]:
    for literal in sorted({sign * each for clause in cnf for each in clause for sign in (1, -1)}):
        yield (_under(cnf, {literal}),)


@contract(valid=lambda key, pairs: [first for first, _ in pairs].count(key) == 1)
def lookUp(key: Any, pairs: list[tuple[Any, Any]], *, answer: Any, expected: Any) -> None:
    same = answer == expected and type(answer) is type(expected)
    require(same, f"The value that is paired with {show(key)} is {show(expected)}.")


def _same_names(found: list[str], wanted: list[str]) -> None:
    if found == wanted:
        return
    for name in wanted:
        require(name in found, f"The variable {show(name)} is missing.")
    for name in found:
        require(name in wanted, f"{show(name)} is not a variable of the formula.")
        require(found.count(name) == 1, f"{show(name)} is listed more than once.")
    raise Wrong(f"The names are not in Python's order for strings, which is {show(wanted)}.")


@contract()
def vars(f: Formula, *, answer: list[str], expected: list[str]) -> None:
    _same_names(answer, expected)


@contract()
def idMap(f: Formula, *, answer: list[tuple[str, int]], expected: list[tuple[str, int]]) -> None:
    _same_names([name for name, _ in answer], [name for name, _ in expected])
    for (name, number), (_, wanted) in zip(answer, expected, strict=True):
        require(number == wanted, f"{show(name)} should have the number {wanted}, not {show(number)}.")


@contract(essence=_unordered)
def toNNF(f: Formula, *, answer: Formula, expected: Table) -> None:
    _normal_form(f, answer, expected, cnf=False)


@contract(essence=_unordered)
def toCNF(f: Formula, *, answer: Formula, expected: Table) -> None:
    _normal_form(f, answer, expected, cnf=True)


@contract(valid=lambda f: not _misplaced(f, cnf=True), essence=_as_sets)
def flatten(f: Formula, *, answer: CNF, expected: tuple[list[str], CNF]) -> None:
    names, clauses = expected
    numbering = ", ".join(f"{name} = {number}" for number, name in enumerate(names, 1))
    _same_clauses(answer, clauses, "the answer", f"For {_short(f)} with {numbering}")


def _propagated(answer: tuple[CNF, list[int]]) -> object:
    rest, units = answer
    if [] in rest:
        return "conflict"
    return "both signs" if set(units) & {-unit for unit in units} else (_as_sets(rest), sorted(set(units)))


@contract(valid=_is_cnf, essence=_propagated, smaller=_with_one_decided)
def propUnits(cnf: CNF, *, answer: tuple[CNF, list[int]], expected: tuple[bool, list[int]]) -> None:
    (rest, units), (conflict, derivable) = answer, expected
    if [] in rest:
        require(conflict, "What is left holds the empty clause, but propagation reaches no conflict here.")
        return
    true = set(units)
    for unit in units:
        if unit not in derivable:
            raise Wrong(f"The unit {show(unit)} does not follow by propagation.")
        if -unit in true:
            raise Wrong(
                f"The units hold both {unit} and {-unit}. That is a conflict, "
                "so what is left should hold the empty clause []."
            )
    left = _under(cnf, true)
    _same_clauses(rest, left, "what is left", f"With the units {show(units)}")
    for clause in rest:
        if len(clause) == 1:
            raise Wrong(f"What is left still has the unit clause {clause}.")
    for clause in left:
        if len(clause) == 1:
            raise Wrong(f"The unit clause {clause} is not propagated: its literal is only written again.")


def _literals(variables: list[int], row: int) -> str:
    return show([each if row >> index & 1 else -each for index, each in enumerate(variables)])


def _model_missed(variables: list[int], missed: list[int], models: int) -> str:
    if not variables:
        return (
            "This CNF has no clauses, so nothing can make it false: it is satisfiable without setting any "
            "variable. The answer should be [[]], which holds one empty assignment. [] means unsatisfiable."
        )
    return (
        f"Making the literals {_literals(variables, missed[0])} true satisfies the CNF, but no assignment in "
        f"the answer covers that model. The answer covers {models - len(missed)} of {models}."
    )


def _covered(answer: list[list[int]]) -> object:
    """Wrong answers that branch on different literals have little in common but this."""
    return "none" if not answer else "empty" if [] in answer else "some"


@contract(valid=_is_cnf, essence=_covered, smaller=_with_one_decided)
def dp(cnf: CNF, *, answer: list[list[int]], expected: tuple[list[int], list[int]]) -> None:
    variables, models = expected
    bits = {variable: 1 << index for index, variable in enumerate(variables)}
    owner: dict[int, list[int] | None] = dict.fromkeys(models)
    for assignment in answer:
        true = false = 0
        for literal in assignment:
            if abs(literal) not in bits:
                raise Wrong(
                    f"The assignment {show(assignment)} sets {show(literal)}, which is not in the CNF."
                )
            true, false = (true | bits[literal], false) if literal > 0 else (true, false | bits[-literal])
        if both := true & false:
            variable = variables[both.bit_length() - 1]
            raise Wrong(f"The assignment {show(assignment)} holds both {variable} and {-variable}.")
        free = (1 << len(variables)) - 1 - true - false
        chosen = free
        while True:  # Through every subset of the free variables.
            row = true | chosen
            if row not in owner:
                broken = next(c for c in cnf if not any((row & bits[abs(n)] > 0) == (n > 0) for n in c))
                case = f"covers {_literals(variables, row)}, which " if free else ""
                raise Wrong(f"The assignment {show(assignment)} {case}makes the clause {broken} false.")
            if (other := owner[row]) is not None:
                raise Wrong(
                    f"The assignments {show(other)} and {show(assignment)} overlap: "
                    f"both cover {_literals(variables, row)}."
                )
            owner[row] = assignment
            if not chosen:
                break
            chosen = (chosen - 1) & free
    if missed := [row for row in models if owner[row] is None]:
        raise Wrong(_model_missed(variables, missed, len(models)))


def _rows(answer: list[Row]) -> object:
    """Which variables a search leaves free depends on its branching, so only the kind of fault counts."""
    if any(row != sorted(row) for row in answer):
        return "unsorted"
    return "some" if answer else "none"


@contract(essence=_rows)
def allSat(f: Formula, *, answer: list[Row], expected: tuple[list[str], list[int]]) -> None:
    names, models = expected
    left = set(models)
    for row in answer:
        if (listed := [name for name, _ in row]) != names:
            if sorted(listed) == names:
                raise Wrong(f"In {show(row)} the pairs are not sorted by name.")
            raise Wrong(f"{show(row)} should have one pair for each of {show(names)}, in that order.")
        bits = sum(value << index for index, (_, value) in enumerate(row))
        if bits not in left:
            require(bits in models, f"{show(row)} is not a model: it makes {_short(f)} false.")
            raise Wrong(f"The model {show(row)} is listed twice.")
        left.remove(bits)
    if left:
        raise Wrong(
            f"The model {_values(names, min(left))} of {_short(f)} is missing. "
            f"The answer has {len(answer)} of {len(models)}."
        )
