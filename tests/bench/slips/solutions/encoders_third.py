from formula import And, Not, Or, Var
from pysat.solvers import Minisat22


class Builder:
    """Collects clauses and hands out new variables."""

    def __init__(self, first):
        self.free = first
        self.clauses = []

    def fresh(self):
        var = self.free
        self.free += 1
        return var

    def add(self, *lits):
        self.clauses.append(list(lits))

    def noTwo(self, lits):
        for i, x in enumerate(lits):
            for y in lits[i + 1 :]:
                self.add(-x, -y)

    def justOne(self, lits):
        self.add(*lits)
        self.noTwo(lits)


def namesIn(f):
    if isinstance(f, Var):
        return {f.name}
    if isinstance(f, Not):
        return namesIn(f.arg)
    return namesIn(f.left) | namesIn(f.right)


def gate(out, f, names):
    if isinstance(f, Var):
        return names.index(f.name) + 1
    if isinstance(f, Not):
        return -gate(out, f.arg, names)
    a = gate(out, f.left, names)
    b = gate(out, f.right, names)
    g = out.fresh()
    if isinstance(f, And):
        out.add(-g, a)
        out.add(-g, b)
        out.add(g, -a, -b)
    else:
        out.add(g, -a)
        out.add(g, -b)
        out.add(-g, a, b)
    return g


def tseitin(f):
    names = sorted(namesIn(f))
    out = Builder(len(names) + 1)
    top = gate(out, f, names)
    out.add(top)
    return out.clauses


def findModel(clauses):
    with Minisat22(bootstrap_with=clauses) as solver:
        if solver.solve():
            return solver.get_model()
    return None


def equivalent(f, g):
    miter = And(Or(f, g), Not(And(f, g)))
    model = findModel(tseitin(miter))
    if model is None:
        return None
    answer = []
    for number, name in enumerate(sorted(namesIn(miter)), start=1):
        answer.append((name, number in model))
    return answer


def atMostOne(literals, first):
    out = Builder(first)
    level = literals
    while len(level) > 3:
        commanders = []
        for start in range(0, len(level), 3):
            group = level[start : start + 3]
            boss = out.fresh()
            out.noTwo(group)
            for lit in group:
                out.add(-lit, boss)
            commanders.append(boss)
        level = commanders
    out.noTwo(level)
    return out.clauses


def total(out, lits, limit):
    # sums[i] says that at least i + 1 of lits are true
    if len(lits) == 1:
        return lits
    mid = len(lits) // 2
    left = total(out, lits[:mid], limit)
    right = total(out, lits[mid:], limit)
    sums = [out.fresh() for _ in range(min(len(lits), limit))]
    for i in range(len(left)):
        out.add(-left[i], sums[i])
    for j in range(len(right)):
        out.add(-right[j], sums[j])
    for i in range(len(left)):
        for j in range(len(right)):
            if i + j + 1 < len(sums):
                out.add(-left[i], -right[j], sums[i + j + 1])
    return sums


def atMostK(literals, k, first):
    if k >= len(literals):
        return []
    out = Builder(first)
    root = total(out, literals, k + 1)
    out.add(-root[k])
    return out.clauses


def paint(v, c, k):
    return (v - 1) * k + c


def colouringCNF(n, edges, k):
    out = Builder(n * k + 1)
    colours = range(1, k + 1)
    for v in range(1, n + 1):
        out.justOne([paint(v, c, k) for c in colours])
    for u, w in edges:
        for c in colours:
            out.add(-paint(u, c, k), -paint(w, c, k))
    return out.clauses


def chromatic(n, edges):
    k = 0
    model = None
    while model is None:
        k += 1
        model = findModel(colouringCNF(n, edges, k))
    result = [0] * n
    for lit in model:
        if lit > 0:
            vertex, colour = divmod(lit - 1, k)
            result[vertex] = colour + 1
    return result


def sudokuCNF(grid):
    size = len(grid)
    box = 3 if size == 9 else 2
    out = Builder(size**3 + 1)

    def cell(r, c, d):
        return (r * size + c) * size + d

    for r in range(size):
        for c in range(size):
            out.justOne([cell(r, c, d) for d in range(1, size + 1)])
            if grid[r][c] != 0:
                out.add(cell(r, c, grid[r][c]))
    for d in range(1, size + 1):
        for i in range(size):
            out.justOne([cell(i, j, d) for j in range(size)])
            out.justOne([cell(j, i, d) for j in range(size)])
        for top in range(0, size, box):
            for side in range(0, size, box):
                out.justOne([cell(top + i, side + j, d) for i in range(box) for j in range(box)])
    return out.clauses
