"""Known wrong answers to the horn exercise, each with its hint."""

from collections import defaultdict
from collections.abc import Callable
from itertools import combinations, pairwise, product

from grader.known import mistake
from reference import horn
from reference.horn import CNF, Implication

Answer = list[int] | None

AS_SET = "A clause is read as a set: a literal that is written twice is still one literal."
EMPTY = "The empty clause is false under every assignment. What does your code do when it meets []?"
GOALS = "A clause with no positive literal can be broken too, and then there is no model."
WHOLE_BODY = "A rule fires only when all of its body is true, not as soon as one variable of it is."
NO_FACTS = "The empty list is an answer too, and is not the same as None."
INVERTED = "You find that there is a renaming, but read the wrong flips off the model. Check the signs."
SLOW = (
    "The answers may be right, but the time grows faster than the formula. Look for a pass over all the "
    "clauses, or over a whole clause or list, inside the main loop: `in`, remove, index and pop(0) are such."
)


def _variables(cnf: CNF) -> list[int]:
    return sorted({abs(x) for clause in cnf for x in clause})


@mistake("isHorn", AS_SET)
def counts_repeats(cnf: CNF) -> bool:
    return all(sum(x > 0 for x in clause) <= 1 for clause in cnf)


@mistake("isHorn", "A Horn clause has at most one positive literal, so it may have none.")
def wants_exactly_one(cnf: CNF) -> bool:
    return all(len({x for x in clause if x > 0}) == 1 for clause in cnf)


@mistake("isHorn", "Every clause must be Horn. Does your loop return before it has seen them all?")
def stops_at_first_clause(cnf: CNF) -> bool:
    return horn.isHorn(cnf[:1])


@mistake("toImplications", "The body lists variables, without their minus signs.")
def keeps_signs(cnf: CNF) -> list[Implication]:
    return [([-v for v in body], head) for body, head in horn.toImplications(cnf)]


@mistake("toImplications", "A clause with no positive literal has a pair too, whose head is None.")
def drops_goals(cnf: CNF) -> list[Implication]:
    return [(body, head) for body, head in horn.toImplications(cnf) if head]


@mistake("toImplications", "The positive literal may stand anywhere in its clause, not only last.")
def head_is_last(cnf: CNF) -> list[Implication]:
    return [([-x for x in c if x < 0], c[-1] if c and c[-1] > 0 else None) for c in cnf]


@mistake("toImplications", "The empty clause has a pair too: an empty body, and no head.")
def no_pair_for_empty_clause(cnf: CNF) -> list[Implication]:
    return horn.toImplications([clause for clause in cnf if clause])


@mistake("hornSat", EMPTY)
@mistake("hornSatNaive", EMPTY)
def overlooks_empty_clause(cnf: CNF) -> Answer:
    return horn.hornSat([clause for clause in cnf if clause])


@mistake("hornSat", GOALS)
@mistake("hornSatNaive", GOALS)
def pushes_only_positive_units(cnf: CNF) -> Answer:
    return horn.hornSat([clause for clause in cnf if max(clause, default=0) > 0])


@mistake("hornSat", NO_FACTS)
@mistake("hornSatNaive", NO_FACTS)
def empty_model_is_none(cnf: CNF) -> Answer:
    return horn.hornSat(cnf) or None


@mistake("hornSat", WHOLE_BODY)
@mistake("hornSatNaive", WHOLE_BODY)
def fires_on_any(cnf: CNF) -> Answer:
    split = []
    for body, head in horn.toImplications(cnf):
        rest = [head] if head else []
        split += [[-v, *rest] for v in body] or [rest]
    return horn.hornSat(split)


@mistake("hornSatNaive", "A rule that you passed over may fire later. Go on until nothing changes.")
def one_pass(cnf: CNF) -> Answer:
    true: set[int] = set()
    for body, head in horn.toImplications(cnf):
        if true.issuperset(body):
            if head is None:
                return None
            true.add(head)
    return list(true)


def _counting(cnf: CNF, start: Callable[[list[int]], int], once: bool) -> Answer:
    rules = horn.toImplications(cnf)
    missing = [start(body) for body, _ in rules]
    waiting = defaultdict(list)
    for rule, (body, _) in enumerate(rules):
        for variable in set(body):
            waiting[variable].append(rule)
    true: set[int] = set()
    ready = [head for body, head in rules if not body]
    for head in ready:
        if head is None:
            return None
        if not (once and head in true):
            true.add(head)
            for rule in waiting[head]:
                missing[rule] -= 1
                if missing[rule] == 0:
                    ready.append(rules[rule][1])
    return list(true)


@mistake("hornSat", "A body may repeat a variable. Count it as often as you will later cross it off.")
def counter_includes_repeats(cnf: CNF) -> Answer:
    return _counting(cnf, len, once=True)


@mistake("hornSat", "A variable can be derived twice, but it must be crossed off each body only once.")
def crosses_off_twice(cnf: CNF) -> Answer:
    return _counting(cnf, lambda body: len(set(body)), once=False)


@mistake("hornSat", SLOW, symptom="time")
def rescans(cnf: CNF) -> Answer:
    return horn.hornSatNaive(cnf)


@mistake(
    "hornSat", "A call for each link of a chain goes too deep. Keep a list of what is to do.", "recursion"
)
def recurses_along_chain(cnf: CNF) -> Answer:
    waiting = defaultdict(list)
    rules = [(set(body), head) for body, head in horn.toImplications(cnf)]
    for body, head in rules:
        for variable in body:
            waiting[variable].append((body, head))

    def derive(variable: int | None) -> bool:
        if variable is None:
            return False
        true.add(variable)
        for body, head in waiting.pop(variable, ()):
            body.remove(variable)
            if not body and not derive(head):
                return False
        return True

    true: set[int] = set()
    return list(true) if all(map(derive, [head for body, head in rules if not body])) else None


@mistake("renamingCNF", "One positive literal in a clause is allowed. Do you pair a literal with itself?")
def pairs_literal_with_itself(cnf: CNF) -> CNF:
    return [[a, b] for clause in cnf for j, a in enumerate(clause) for b in clause[j:]]


@mistake("renamingCNF", AS_SET)
def pairs_repeated_literals(cnf: CNF) -> CNF:
    return [[a, b] for clause in cnf for a, b in combinations(clause, 2)]


@mistake("renamingCNF", "Check the signs: a true variable means that it is flipped.")
def negates_pairs(cnf: CNF) -> CNF:
    return [[-a, -b] for a, b in horn.renamingCNF(cnf)]


@mistake("renamingCNF", "Any two literals of a clause could both end up positive, not only neighbours.")
def pairs_neighbours(cnf: CNF) -> CNF:
    return [[a, b] for clause in cnf for a, b in pairwise(dict.fromkeys(clause))]


@mistake("renamingCNF", "A flip turns a negative literal positive, so negative literals matter too.")
def pairs_only_positives(cnf: CNF) -> CNF:
    return horn.renamingCNF([[x for x in clause if x > 0] for clause in cnf])


@mistake("twoSat", EMPTY)
def skips_empty_clause(cnf: CNF) -> Answer:
    return horn.twoSat([clause for clause in cnf if clause])


@mistake("twoSat", "A clause of one literal is an implication too: a is the same as a or a.")
def skips_units(cnf: CNF) -> Answer:
    return horn.twoSat([[c[0], -c[0]] if len(c) == 1 else c for c in cnf])


@mistake("twoSat", "If a choice leads to a conflict, its opposite may still work.")
def tries_only_true(cnf: CNF) -> Answer:
    if [] in cnf:
        return None
    implies = defaultdict(list)
    for clause in cnf:
        implies[-clause[0]].append(clause[-1])
        implies[-clause[-1]].append(clause[0])
    model: set[int] = set()
    for variable in _variables(cnf):
        if -variable not in model:
            forced = horn.consequences(variable, implies, model)
            if forced is None:
                return None
            model |= forced
    return list(model)


@mistake("twoSat", "Every literal of your answer has the wrong sign. Which end of the order is true?")
def model_upside_down(cnf: CNF) -> Answer:
    model = horn.twoSat(cnf)
    return model and [-x for x in model]


@mistake("twoSat", "The answer needs a literal for every variable, the false ones too.")
def lists_only_true(cnf: CNF) -> Answer:
    model = horn.twoSat(cnf)
    return model and [x for x in model if x > 0]


@mistake(
    "twoSat", "Going back over earlier choices takes exponential time, and 2-SAT never needs it.", "time"
)
def backtracks(cnf: CNF) -> Answer:
    def search(rest: CNF, chosen: set[int]) -> Answer:
        if not rest:
            return [v if v in chosen else -v for v in _variables(cnf)]
        for x in min(rest, key=len):
            found = search([[y for y in c if y != -x] for c in rest if x not in c], chosen | {x})
            if found is not None:
                return found
        return None

    return search(cnf, set())


@mistake("renameHorn", "Return the variables to flip, which are the true ones, and not the whole model.")
def returns_the_model(cnf: CNF) -> Answer:
    return horn.twoSat(horn.renamingCNF(cnf))


@mistake("renameHorn", NO_FACTS)
def no_flips_is_none(cnf: CNF) -> Answer:
    return horn.renameHorn(cnf) or None


@mistake("renameHorn", INVERTED)
def flips_the_false(cnf: CNF) -> Answer:
    model = horn.twoSat(horn.renamingCNF(cnf))
    return model and [-x for x in model if x < 0]


@mistake("renameHorn", INVERTED)
def flips_the_false_of_another_model(cnf: CNF) -> Answer:
    """As above, with a solver that tries false first."""
    model = horn.twoSat(negates_pairs(cnf))
    return model and [x for x in model if x > 0]


@mistake(
    "renameHorn",
    "Only the time is wrong. Trying sets of flips one by one cannot fit, nor can a very slow twoSat.",
    "time",
)
def tries_all_flips(cnf: CNF) -> Answer:
    variables = _variables(cnf)
    for signs in product((1, -1), repeat=len(variables)):
        sign = dict(zip(variables, signs, strict=True))
        if horn.isHorn([[x * sign[abs(x)] for x in clause] for clause in cnf]):
            return [v for v in variables if sign[v] < 0]
    return None
