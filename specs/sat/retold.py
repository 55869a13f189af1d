"""Each known mistake, written another way. Hints are tested on these and never learnt from them."""

from itertools import product
from typing import Any

from formula import CNF, And, Formula, Not, Or, Var, distribute

from grader.known import retold
from reference import sat

Propagated = tuple[CNF, list[int]]
Rows = list[list[tuple[str, bool]]]


@retold("returns_the_pair")
def pair_by_index(key: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return pairs[[first for first, _ in pairs].index(key)]


@retold("matches_values_too")
def either_side(key: Any, pairs: list[tuple[Any, Any]]) -> Any:
    return [second for first, second in pairs if first == key or second == key][0]


def _leaves(f: Formula) -> list[str]:
    if isinstance(f, Var):
        return [f.name]
    return _leaves(f.arg) if isinstance(f, Not) else _leaves(f.left) + _leaves(f.right)


@retold("keeps_repeats")
def sorted_leaves(f: Formula) -> list[str]:
    return sorted(_leaves(f))


@retold("order_of_appearance")
def first_occurrences(f: Formula) -> list[str]:
    leaves = _leaves(f)
    return [name for index, name in enumerate(leaves) if name not in leaves[:index]]


@retold("splits_names")
def extends_by_a_string(f: Formula) -> list[str]:
    found: set[str] = set()
    for name in _leaves(f):
        found.update(name)
    return sorted(found)


@retold("ignores_case")
def sorts_by_casefold(f: Formula) -> list[str]:
    return sorted(dict.fromkeys(_leaves(f)), key=str.casefold)


@retold("counts_from_zero")
def index_as_number(f: Formula) -> list[tuple[str, int]]:
    return [(name, sat.vars(f).index(name)) for name in sat.vars(f)]


@retold("numbers_by_letter")
def offset_from_a(f: Formula) -> list[tuple[str, int]]:
    return [(name, 1 + ord(name[:1]) - ord("a")) for name in sorted(set(_leaves(f)))]


@retold("stops_after_double_negation")
def negates_then_stops(f: Formula) -> Formula:
    def negate(g: Formula) -> Formula:
        if isinstance(g, And | Or):
            return (Or if isinstance(g, And) else And)(negate(g.right), negate(g.left))
        return g.arg if isinstance(g, Not) else Not(g)

    if isinstance(f, And | Or):
        return type(f)(negates_then_stops(f.right), negates_then_stops(f.left))
    return negate(f.arg) if isinstance(f, Not) else f


@retold("keeps_the_connective")
def polarity_without_swap(f: Formula, positive: bool = True) -> Formula:
    if isinstance(f, Var):
        return f if positive else Not(f)
    if isinstance(f, Not):
        return polarity_without_swap(f.arg, not positive)
    return type(f)(polarity_without_swap(f.left, positive), polarity_without_swap(f.right, positive))


@retold("skips_plain_connectives")
def only_under_not(f: Formula) -> Formula:
    if not isinstance(f, Not) or isinstance(f.arg, Var):
        return f
    if isinstance(f.arg, Not):
        return only_under_not(f.arg.arg)
    join = And if isinstance(f.arg, Or) else Or
    return join(only_under_not(Not(f.arg.left)), only_under_not(Not(f.arg.right)))


@retold("distributes_unconverted")
def distributes_nnf_operands(f: Formula) -> Formula:
    match sat.toNNF(f):
        case Or(a, b):
            return distribute(a, b)
        case And(a, b):
            return And(distributes_nnf_operands(b), distributes_nnf_operands(a))
        case literal:
            return literal


@retold("stops_at_and")
def and_is_a_base_case(f: Formula) -> Formula:
    match sat.toNNF(f):
        case Or(a, b):
            return distribute(and_is_a_base_case(a), and_is_a_base_case(b))
        case other:
            return other


@retold("top_level_only")
def one_match(f: Formula) -> Formula:
    match sat.toNNF(f):
        case Or(a, b):
            return distribute(a, b)
        case other:
            return other


@retold("no_case_for_a_variable")
def falls_off_the_match(f: Formula) -> Any:
    match sat.toNNF(f):
        case And(a, b):
            return And(sat.toCNF(a), sat.toCNF(b))
        case Or(a, b):
            return distribute(sat.toCNF(a), sat.toCNF(b))
        case Not(a):
            return Not(a)


@retold("skips_nnf")
def not_is_a_leaf(f: Formula) -> Formula:
    if isinstance(f, Var | Not):
        return f
    left, right = not_is_a_leaf(f.left), not_is_a_leaf(f.right)
    return And(right, left) if isinstance(f, And) else distribute(left, right)


@retold("looks_at_direct_children")
def matches_an_and_below(f: Formula) -> Formula:
    match sat.toNNF(f):
        case Or(And() as a, b) | Or(a, And() as b):
            return distribute(matches_an_and_below(a), matches_an_and_below(b))
        case Or(a, b) | And(a, b) as whole:
            return type(whole)(matches_an_and_below(a), matches_an_and_below(b))
        case literal:
            return literal


@retold("returns_the_input_if_its_nnf_is_a_literal")
def falls_through_to_the_input(f: Formula) -> Formula:
    match sat.toNNF(f):
        case And(a, b):
            return And(falls_through_to_the_input(a), falls_through_to_the_input(b))
        case Or(a, b):
            return distribute(falls_through_to_the_input(a), falls_through_to_the_input(b))
    return f


def _literals(f: Formula, numbers: list[tuple[str, int]]) -> list[int]:
    if isinstance(f, And | Or):
        return _literals(f.right, numbers) + _literals(f.left, numbers)
    return [-_literals(f.arg, numbers)[0]] if isinstance(f, Not) else [sat.lookUp(f.name, numbers)]


@retold("merges_a_left_and")
def head_and_tail(f: Formula) -> CNF:
    def go(g: Formula) -> CNF:
        return [*go(g.right), _literals(g.left, numbers)] if isinstance(g, And) else [_literals(g, numbers)]

    numbers = sat.idMap(f)
    return go(f)


@retold("raises_at_two_ands")
def three_cases_of_and(f: Formula) -> Any:
    def go(g: Formula) -> Any:
        match g:
            case And(Or() | Not() | Var() as clause, rest) | And(rest, Or() | Not() | Var() as clause):
                return [_literals(clause, numbers), *go(rest)]
            case Or() | Not() | Var():
                return [_literals(g, numbers)]

    numbers = sat.idMap(f)
    return go(f)


@retold("numbers_each_clause")
def id_map_in_the_recursion(f: Formula) -> CNF:
    if isinstance(f, And):
        return id_map_in_the_recursion(f.right) + id_map_in_the_recursion(f.left)
    return [_literals(f, sat.idMap(f))]


@retold("loses_signs")
def clauses_of_names(f: Formula) -> CNF:
    def go(g: Formula) -> CNF:
        return go(g.left) + go(g.right) if isinstance(g, And) else [[numbers[n] for n in _leaves(g)]]

    numbers = dict(sat.idMap(f))
    return go(f)


def _recursively(cnf: CNF, simplify: Any) -> Propagated:
    """Takes the last unit clause, where the known mistakes take the first."""
    for clause in reversed(cnf):
        if len(clause) == 1:
            changed = (simplify(list(each), clause[0]) for each in cnf)
            rest, units = _recursively([each for each in changed if each is not None], simplify)
            return rest, [*units, clause[0]]
    return cnf, []


@retold("removes_one_copy")
def deletes_by_index(cnf: CNF) -> Propagated:
    def simplify(clause: list[int], unit: int) -> list[int] | None:
        if -unit in clause:
            del clause[clause.index(-unit)]
        return None if unit in clause else clause

    return _recursively(cnf, simplify)


@retold("consumes_opposite_units")
def sets_of_units(cnf: CNF) -> Propagated:
    units = {clause[0] for clause in cnf if len(clause) == 1}
    if not units:
        return cnf, []
    longer = [clause for clause in cnf if len(clause) != 1 and units.isdisjoint(clause)]
    rest, more = sets_of_units([[n for n in clause if -n not in units] for clause in longer])
    return rest, [*more, *units]


@retold("strips_the_true_literal")
def strips_the_variable(cnf: CNF) -> Propagated:
    return _recursively(cnf, lambda c, u: None if c == [u] else [n for n in c if abs(n) != abs(u)])


@retold("keeps_satisfied_clauses")
def drops_only_the_unit(cnf: CNF) -> Propagated:
    return _recursively(cnf, lambda c, u: None if c == [u] else [n for n in c if n != -u])


@retold("one_pass")
def one_loop_by_index(cnf: CNF) -> Propagated:
    left, units = dict(enumerate(cnf)), []
    for index in range(len(cnf)):
        if len(left.get(index, ())) == 1:
            units.append(unit := left[index][0])
            left = {at: [n for n in c if n != -unit] for at, c in left.items() if unit not in c}
    return list(left.values()), units[::-1]


@retold("removes_the_unit_itself")
def forgets_the_minus(cnf: CNF) -> Propagated:
    return _recursively(cnf, lambda c, u: None if u in c else list(filter(lambda n: n != u, c)))


@retold("drops_empty_clauses")
def keeps_truthy_clauses(cnf: CNF) -> Propagated:
    return _recursively(cnf, lambda c, u: None if u in c else [n for n in c if n != -u] or None)


@retold("two_rounds")
def pass_twice(cnf: CNF) -> Propagated:
    def one_pass(cnf: CNF) -> Propagated:
        units = sorted({clause[0] for clause in cnf if len(clause) == 1})
        for unit in units:
            cnf = [[n for n in clause if n != -unit] for clause in cnf if unit not in clause]
        return cnf, units

    middle, first = one_pass(cnf)
    rest, second = one_pass(middle)
    return rest, second + first


@retold("empty_is_unsatisfiable")
def early_return(cnf: CNF) -> CNF:
    if len(cnf) == 0 or [] in cnf:
        return []
    rest, units = sat.propUnits(cnf)
    if rest == [] or [] in rest:
        return [units] * (rest == [])
    variable = abs(rest[-1][-1])
    return [more + units for more in early_return([*rest, [-variable]]) + early_return([*rest, [variable]])]


@retold("never_backtracks_below")
def two_greedy_runs(cnf: CNF) -> CNF:
    start, forced = sat.propUnits(cnf)
    if not start or [] in start:
        return [] if start else [forced]
    answers = []
    for choice in (-start[0][0], start[0][0]):
        rest, units = sat.propUnits([*start, [choice]])
        while rest and [] not in rest:
            rest, more = sat.propUnits([*rest, [rest[0][0]]])
            units = units + more
        answers += [] if rest else [forced + units]
    return answers


@retold("keeps_units_of_failed_search")
def no_answers_means_done(cnf: CNF) -> CNF:
    rest, units = sat.propUnits(cnf)
    if [] in rest:
        return []
    below = [] if not rest else [m for s in (-1, 1) for m in no_answers_means_done([*rest, [s * rest[0][0]]])]
    return [more + units for more in below] if below else [units]


@retold("first_model_only")
def either_branch(cnf: CNF) -> CNF:
    rest, units = sat.propUnits(cnf)
    if not rest or [] in rest:
        return [] if rest else [units]
    found = either_branch([[rest[0][0]], *rest]) or either_branch([[-rest[0][0]], *rest])
    return [more + units for more in found]


@retold("decides_on_one_copy")
def simplifies_with_remove(cnf: CNF) -> CNF:
    rest, units = sat.propUnits(cnf)
    if not rest or [] in rest:
        return [] if rest else [units]
    found = []
    for choice in (-rest[0][0], rest[0][0]):
        smaller = [clause[:] for clause in rest if choice not in clause]
        for clause in (clause for clause in smaller if -choice in clause):
            clause.remove(-choice)
        found += [[*more, choice, *units] for more in simplifies_with_remove(smaller)]
    return found


def _assignments(f: Formula) -> CNF:
    return sat.dp(sat.flatten(sat.toCNF(f)))[::-1]


@retold("leaves_free_variables_out")
def names_the_literals(f: Formula) -> Rows:
    return [[(name, n in a) for name, n in sat.idMap(f) if n in a or -n in a] for a in _assignments(f)]


@retold("unsorted_pairs")
def appends_the_free(f: Formula) -> Rows:
    names, rows = sat.vars(f), []
    for found in _assignments(f):
        free = [(n, -n) for n in range(1, len(names) + 1) if n not in map(abs, found)]
        rows += [[(names[abs(n) - 1], n > 0) for n in [*found, *more]] for more in product(*free)]
    return rows


@retold("free_variables_move_together")
def two_completions(f: Formula) -> Rows:
    rows = []
    for found in _assignments(f):
        low = [(name, n in found) for name, n in sat.idMap(f)]
        high = [(name, -n not in found) for name, n in sat.idMap(f)]
        rows += [low] if low == high else [high, low]
    return rows


@retold("free_variables_false")
def true_if_listed(f: Formula) -> Rows:
    return [[(name, n in found) for name, n in sat.idMap(f)] for found in _assignments(f)]


@retold("expands_one_free_variable")
def splits_on_the_last_free(f: Formula) -> Rows:
    rows = []
    for found in _assignments(f):
        free = [n for _, n in sat.idMap(f) if n not in map(abs, found)]
        for whole in [[*found, free[-1]], [*found, -free[-1]]] if free else [found]:
            rows.append([(name, n in whole) for name, n in sat.idMap(f) if n in map(abs, whole)])
    return rows


@retold("looks_up_a_negative_literal")
def reverse_dict_without_abs(f: Formula) -> Rows:
    names = dict(enumerate(sat.vars(f), 1))
    rows: list[tuple[tuple[str, bool], ...]] = []
    for found in _assignments(f):
        fixed = {names[n]: n > 0 for n in found}
        rows += product(*([(v, fixed[v])] if v in fixed else [(v, True), (v, False)] for v in names.values()))
    return [list(row) for row in rows]
