"""A model-written solution of encoders, in a student's style: a counter, index arithmetic, nested loops."""

from formula import And, Not, Or, Var
from pysat.solvers import Minisat22


def names_in(f):
    if isinstance(f, Var):
        return {f.name}
    if isinstance(f, Not):
        return names_in(f.arg)
    return names_in(f.left) | names_in(f.right)


def solve(cnf):
    solver = Minisat22()
    for clause in cnf:
        solver.add_clause(clause)
    model = None
    if solver.solve():
        model = solver.get_model()
    solver.delete()
    return model


def tseitin(f):
    names = sorted(names_in(f))
    clauses = []
    last = len(names)

    def visit(node):
        nonlocal last
        if isinstance(node, Var):
            return names.index(node.name) + 1
        if isinstance(node, Not):
            return -visit(node.arg)
        a = visit(node.left)
        b = visit(node.right)
        last += 1
        g = last
        if isinstance(node, And):
            clauses.append([-g, a])
            clauses.append([-g, b])
            clauses.append([g, -a, -b])
        else:
            clauses.append([g, -a])
            clauses.append([g, -b])
            clauses.append([-g, a, b])
        return g

    top = visit(f)
    clauses.append([top])
    return clauses


def equivalent(f, g):
    miter = Or(And(f, Not(g)), And(Not(f), g))
    model = solve(tseitin(miter))
    if model is None:
        return None
    names = sorted(names_in(miter))
    answer = []
    for i in range(len(names)):
        answer.append((names[i], i + 1 in model))
    return answer


def atMostOne(literals, first):
    cnf = []
    for i in range(len(literals) - 1):
        seen = first + i
        cnf.append([-literals[i], seen])
        cnf.append([-seen, -literals[i + 1]])
        if i > 0:
            cnf.append([-(seen - 1), seen])
    return cnf


def atMostK(literals, k, first):
    n = len(literals)
    if k >= n:
        return []
    if k == 0:
        return [[-x] for x in literals]

    def count(i, j):
        # At least j + 1 of literals[0], ..., literals[i] are true.
        return first + i * k + j

    cnf = []
    for i in range(n):
        x = literals[i]
        cnf.append([-x, count(i, 0)])
        if i == 0:
            continue
        for j in range(k):
            cnf.append([-count(i - 1, j), count(i, j)])
        for j in range(1, k):
            cnf.append([-x, -count(i - 1, j - 1), count(i, j)])
        cnf.append([-x, -count(i - 1, k - 1)])
    return cnf


def exactly_one(options):
    clauses = [list(options)]
    for i in range(len(options)):
        for j in range(i + 1, len(options)):
            clauses.append([-options[i], -options[j]])
    return clauses


def colour_var(v, c, k):
    return (v - 1) * k + c


def colouringCNF(n, edges, k):
    cnf = []
    for v in range(1, n + 1):
        cnf += exactly_one([colour_var(v, c, k) for c in range(1, k + 1)])
    for u, v in edges:
        for c in range(1, k + 1):
            cnf.append([-colour_var(u, c, k), -colour_var(v, c, k)])
    return cnf


def chromatic(n, edges):
    if n == 0:
        return []
    k = 1
    model = solve(colouringCNF(n, edges, k))
    while model is None:
        k += 1
        model = solve(colouringCNF(n, edges, k))
    colours = []
    for vertex in range(1, n + 1):
        for colour in range(1, k + 1):
            if colour_var(vertex, colour, k) in model:
                colours.append(colour)
    return colours


def sudokuCNF(grid):
    size = len(grid)
    box = 2 if size == 4 else 3

    def cell(r, c, d):
        return (r * size + c) * size + d

    cnf = []
    for r in range(size):
        for c in range(size):
            cnf += exactly_one([cell(r, c, d) for d in range(1, size + 1)])
            if grid[r][c] != 0:
                cnf.append([cell(r, c, grid[r][c])])
    for d in range(1, size + 1):
        for i in range(size):
            cnf += exactly_one([cell(i, j, d) for j in range(size)])
            cnf += exactly_one([cell(j, i, d) for j in range(size)])
        for top in range(0, size, box):
            for left in range(0, size, box):
                square = []
                for r in range(top, top + box):
                    for c in range(left, left + box):
                        square.append(cell(r, c, d))
                cnf += exactly_one(square)
    return cnf
