"""Each mistake of mistakes.py, written a second way. The slow ones of hornSat are in quadratic.py."""

from collections import Counter, defaultdict
from itertools import combinations, combinations_with_replacement, permutations

from grader.known import retold
from reference import horn
from reference.horn import CNF, Implication
from specs.horn import quadratic
from specs.horn.variants import by_components, by_watching

Answer = list[int] | None


@retold("counts_repeats")
def second_positive(cnf: CNF) -> bool:
    for clause in cnf:
        seen = False
        for literal in clause:
            if literal > 0 and seen:
                return False
            seen = seen or literal > 0
    return True


@retold("wants_exactly_one")
def needs_a_head(cnf: CNF) -> bool:
    return horn.isHorn(cnf) and not any(all(x < 0 for x in clause) for clause in cnf)


@retold("stops_at_first_clause")
def returns_inside_loop(cnf: CNF) -> bool:
    for clause in cnf:
        return sum(x > 0 for x in set(clause)) < 2
    return True


@retold("keeps_signs")
def body_of_literals(cnf: CNF) -> list[Implication]:
    return [(sorted({x for x in c if x < 0}), next((x for x in c if x > 0), None)) for c in cnf]


@retold("drops_goals")
def pair_for_each_head(cnf: CNF) -> list[Implication]:
    return [([-x for x in clause if x < 0], head) for clause in cnf for head in set(clause) if head > 0]


@retold("head_is_last")
def head_is_overwritten(cnf: CNF) -> list[Implication]:
    pairs = []
    for clause in cnf:
        head = None
        for literal in clause:
            head = literal if literal > 0 else None
        pairs.append((sorted(abs(x) for x in clause if x < 0), head))
    return pairs


@retold("no_pair_for_empty_clause")
def needs_body_or_head(cnf: CNF) -> list[Implication]:
    return [(body, head) for body, head in map(horn.implication, cnf) if body or head]


@retold("overlooks_empty_clause")
def starts_from_facts(cnf: CNF) -> Answer:
    left = [set(clause) for clause in cnf]
    waiting = defaultdict(list)
    for clause in left:
        for literal in clause:
            waiting[literal].append(clause)
    stack = [max(clause) for clause in left if len(clause) == 1 and max(clause) > 0]
    true = set()
    while stack:
        true.add(variable := stack.pop())
        for clause in waiting.pop(-variable, ()):
            clause.remove(-variable)
            if not clause:
                return None
            if len(clause) == 1 and max(clause) > 0:
                stack.append(max(clause))
    return sorted(true)


@retold("pushes_only_positive_units")
def false_is_a_variable(cnf: CNF) -> Answer:
    false = 1 + max((abs(x) for clause in cnf for x in clause), default=0)
    model = by_watching([clause if any(x > 0 for x in clause) else [*clause, false] for clause in cnf])
    return [v for v in model or () if v != false]


@retold("empty_model_is_none")
def gives_up_without_facts(cnf: CNF) -> Answer:
    return by_watching(cnf) if any(clause and min(clause) > 0 for clause in cnf) else None


@retold("fires_on_any")
def searches_a_graph(cnf: CNF) -> Answer:
    edges = defaultdict(set)
    for body, head in horn.toImplications(cnf):
        for variable in body or [0]:
            edges[variable].add(head or -1)
    seen, frontier = set(), {0}
    while frontier:
        frontier = {w for v in frontier for w in edges[v] if w not in seen}
        seen |= frontier
    return None if -1 in seen else list(seen)


@retold("one_pass")
def mends_each_clause_once(cnf: CNF) -> Answer:
    value: dict[int, bool] = defaultdict(bool)
    for clause in cnf:
        if not any(value[abs(x)] == (x > 0) for x in clause):
            if all(x < 0 for x in clause):
                return None
            value[max(clause)] = True
    return [v for v in value if value[v]]


@retold("counter_includes_repeats")
def removes_one_copy(cnf: CNF) -> Answer:
    return by_watching([c for c in cnf if all(n == 1 for x, n in Counter(c).items() if x < 0)])


@retold("crosses_off_twice")
def never_asks_if_true(cnf: CNF) -> Answer:
    needs = [len({x for x in clause if x < 0}) for clause in cnf]
    users = defaultdict(set)
    for i, clause in enumerate(cnf):
        for literal in clause:
            users[-literal].add(i)
    fired, model = [i for i in range(len(cnf)) if not needs[i]], []
    while fired:
        head = max(cnf[fired.pop()], default=-1)
        if head < 0:
            return None
        model.append(head)
        for i in users.get(head, ()):
            needs[i] -= 1
            fired += [i] * (needs[i] == 0)
    return model


@retold("rescans")
def removes_from_lists(cnf: CNF) -> Answer:
    return quadratic.removes_from_body(cnf)


@retold("rescans")
def shifts_a_queue(cnf: CNF) -> Answer:
    return quadratic.pops_from_front(cnf)


@retold("recurses_along_chain")
def recurses_by_rounds(cnf: CNF) -> Answer:
    rules = horn.toImplications(cnf)
    waiting = defaultdict(list)
    missing = [len(body) for body, _ in rules]
    for i, (body, _) in enumerate(rules):
        for variable in body:
            waiting[variable].append(i)

    def go(ready: list[int], true: set[int]) -> Answer:
        heads = {rules[i][1] or 0 for i in ready} - true
        if not heads or 0 in heads:
            return None if heads else list(true)
        true |= heads
        touched = [i for head in heads for i in waiting.get(head, ())]
        for i in touched:
            missing[i] -= 1
        return go([i for i in touched if missing[i] == 0], true)

    return go([i for i, count in enumerate(missing) if count == 0], set())


@retold("pairs_literal_with_itself")
def all_ordered_pairs(cnf: CNF) -> CNF:
    return [[a, b] for clause in cnf for a in set(clause) for b in set(clause)]


@retold("pairs_repeated_literals")
def pairs_by_position(cnf: CNF) -> CNF:
    return [[c[k], c[j]] for c in cnf for j in range(len(c)) for k in range(len(c)) if j != k]


@retold("negates_pairs")
def at_most_one_true(cnf: CNF) -> CNF:
    return [[-b, -a] for clause in cnf for a, b in permutations(clause, 2) if a != b]


@retold("pairs_neighbours")
def slides_a_window(cnf: CNF) -> CNF:
    tidy = [sorted(set(clause), key=clause.index) for clause in cnf]
    return [clause[i : i + 2] for clause in tidy for i in range(len(clause) - 1)]


@retold("pairs_only_positives")
def mends_only_what_is_broken(cnf: CNF) -> CNF:
    return [
        [b, a]
        for clause in cnf
        for a, b in combinations_with_replacement(clause, 2)
        if 0 < min(a, b) != max(a, b)
    ]


@retold("skips_empty_clause")
def edges_for_lengths_one_and_two(cnf: CNF) -> Answer:
    return by_components([clause for clause in cnf if len(clause) in (1, 2)])


@retold("skips_units")
def edges_for_pairs(cnf: CNF) -> Answer:
    model = by_components([clause for clause in cnf if len(clause) != 1])
    if model is None:
        return None
    return model + list({abs(x) for clause in cnf for x in clause} - {abs(x) for x in model})


@retold("tries_only_true")
def greedy(cnf: CNF) -> Answer:
    model: set[int] = set()
    for variable in sorted({abs(x) for clause in cnf for x in clause}):
        new = set() if -variable in model else {variable}
        while new:
            model |= new
            new = {b for c in cnf if c for a, b in ((c[0], c[-1]), (c[-1], c[0])) if -a in model} - model
    return None if [] in cnf or any(-x in model for x in model) else list(model)


@retold("model_upside_down")
def components_compared_backwards(cnf: CNF) -> Answer:
    return by_components([[-x for x in clause] for clause in cnf])


@retold("lists_only_true")
def answers_like_horn(cnf: CNF) -> Answer:
    model = by_components(cnf)
    return None if model is None else [v for v in range(1, max(model, default=0) + 1) if v in model]


@retold("backtracks")
def variable_by_variable(cnf: CNF) -> Answer:
    variables = sorted({abs(x) for clause in cnf for x in clause})
    stack: list[list[int]] = [[]]
    while stack:
        model = stack.pop()
        false = {-x for x in model}
        if not any(false.issuperset(clause) for clause in cnf):
            if len(model) == len(variables):
                return model
            stack += [[*model, sign * variables[len(model)]] for sign in (1, -1)]
    return None


@retold("returns_the_model")
def forgets_to_filter(cnf: CNF) -> Answer:
    return by_components([[a, b] for clause in cnf for a in clause for b in clause if a < b])


@retold("no_flips_is_none")
def tests_for_truth(cnf: CNF) -> Answer:
    if model := by_components(horn.renamingCNF(cnf)):
        return [x for x in model if x > 0]
    return None


@retold("flips_the_false")
def renames_to_one_negative(cnf: CNF) -> Answer:
    model = by_components([[-a, -b] for a, b in horn.renamingCNF(cnf)])
    return None if model is None else [x for x in model if x > 0]


@retold("tries_all_flips")
def fewest_flips_first(cnf: CNF) -> Answer:
    variables = {abs(x) for clause in cnf for x in clause}
    for size in range(len(variables) + 1):
        for flips in combinations(variables, size):
            if all(sum((x > 0) != (abs(x) in flips) for x in set(clause)) < 2 for clause in cnf):
                return list(flips)
    return None
