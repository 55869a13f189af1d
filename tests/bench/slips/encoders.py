"""Model-written slips in the encoders exercise."""

from tests.bench.slips import Slip

SLIPS = [
    Slip(
        solution="encoders_loops",
        task="tseitin",
        right="names_in(f.left) | names_in(f.right)",
        wrong="names_in(f.left) or names_in(f.right)",
    ),
    Slip(
        solution="encoders_loops",
        task="tseitin",
        right="names = sorted(names_in(f))",
        wrong="names = list(names_in(f))",
    ),
    Slip(
        solution="encoders_loops",
        task="tseitin",
        right="names.index(node.name) + 1",
        wrong="names.index(node.name)",
    ),
    Slip(
        solution="encoders_loops",
        task="tseitin",
        right="    def visit(node):\n        nonlocal last\n",
        wrong="    def visit(node):\n",
    ),
    Slip(solution="encoders_loops", task="tseitin", right="[g, -a, -b]", wrong="[g, a, b]"),
    Slip(
        solution="encoders_loops",
        task="tseitin",
        right="    clauses.append([top])\n    return clauses",
        wrong="    return clauses",
    ),
    Slip(
        solution="encoders_loops",
        task="equivalent",
        right="miter = Or(And(f, Not(g)), And(Not(f), g))",
        wrong="miter = And(f, Not(g))",
    ),
    Slip(
        solution="encoders_loops",
        task="equivalent",
        right="names = sorted(names_in(miter))",
        wrong="names = sorted(names_in(f))",
    ),
    Slip(solution="encoders_loops", task="equivalent", right="i + 1 in model", wrong="i in model"),
    Slip(
        solution="encoders_loops",
        task="equivalent",
        right="model = solver.get_model()",
        wrong="model = solver.get_model",
    ),
    Slip(
        solution="encoders_loops",
        task="atMostOne",
        right="range(len(literals) - 1)",
        wrong="range(len(literals))",
    ),
    Slip(solution="encoders_loops", task="atMostOne", right="if i > 0:", wrong="if i > 1:"),
    Slip(
        solution="encoders_loops",
        task="atMostOne",
        right="[-seen, -literals[i + 1]]",
        wrong="[-seen, -literals[i]]",
    ),
    Slip(
        solution="encoders_loops",
        task="atMostK",
        right="    if k == 0:\n        return [[-x] for x in literals]\n\n    def count",
        wrong="\n    def count",
    ),
    Slip(
        solution="encoders_loops",
        task="atMostK",
        right="return [[-x] for x in literals]",
        wrong="return [[-x for x in literals]]",
    ),
    Slip(
        solution="encoders_loops",
        task="atMostK",
        right="return first + i * k + j",
        wrong="return first + i + j",
    ),
    Slip(
        solution="encoders_loops",
        task="atMostK",
        right="for j in range(1, k):",
        wrong="for j in range(1, k - 1):",
    ),
    Slip(
        solution="encoders_loops",
        task="colouringCNF",
        right="return (v - 1) * k + c",
        wrong="return v * k + c",
    ),
    Slip(
        solution="encoders_loops",
        task="colouringCNF",
        right="for v in range(1, n + 1):",
        wrong="for v in range(1, n):",
    ),
    Slip(
        solution="encoders_loops",
        task="colouringCNF",
        right="clauses = [list(options)]",
        wrong="clauses = []",
    ),
    Slip(
        solution="encoders_loops",
        task="chromatic",
        right="        k += 1\n        model = solve(colouringCNF(n, edges, k))",
        wrong="        k += 1\n    model = solve(colouringCNF(n, edges, k))",
    ),
    Slip(
        solution="encoders_loops",
        task="chromatic",
        right="for colour in range(1, k + 1):",
        wrong="for colour in range(1, k):",
    ),
    Slip(solution="encoders_loops", task="sudokuCNF", right="box = 2 if size == 4 else 3", wrong="box = 3"),
    Slip(solution="encoders_loops", task="sudokuCNF", right="cell(j, i, d)", wrong="cell(i, j, d)"),
    Slip(
        solution="encoders_loops",
        task="sudokuCNF",
        right="cnf.append([cell(r, c, grid[r][c])])",
        wrong="cnf.append(cell(r, c, grid[r][c]))",
    ),
]
