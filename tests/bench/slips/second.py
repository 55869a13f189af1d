"""A second set of model-written slips.

They are in three solutions that no other list uses, and `every_slip` leaves them out. One small edit to the
syntax tree puts each right, with no new name and no library call.
"""

from tests.bench.slips import Slip

SLIPS = [
    Slip(solution="sat_comprehensions", task="lookUp", right="if k == key]", wrong="if k is key]"),
    Slip(
        solution="sat_comprehensions",
        task="lookUp",
        right="[v for k, v in pairs",
        wrong="[k for k, v in pairs",
    ),
    Slip(
        solution="sat_comprehensions",
        task="lookUp",
        right="    return matches[0]",
        wrong="    print(matches[0])",
    ),
    Slip(solution="sat_comprehensions", task="vars", right="return [f.name]", wrong="return f.name"),
    Slip(
        solution="sat_comprehensions",
        task="vars",
        right="return sorted(unique)",
        wrong="return sorted(names)",
    ),
    Slip(
        solution="sat_comprehensions",
        task="vars",
        right="if name not in names[:i]",
        wrong="if name in names[:i]",
    ),
    Slip(solution="sat_comprehensions", task="vars", right="return [f.arg] if", wrong="return f.arg if"),
    Slip(solution="sat_comprehensions", task="idMap", right="if other < name", wrong="if other <= name"),
    Slip(solution="sat_comprehensions", task="idMap", right="names = vars(f)", wrong="names = f"),
    Slip(
        solution="sat_comprehensions",
        task="toNNF",
        right="[opposite(child) for child in children(g)]",
        wrong="[child for child in children(g)]",
    ),
    Slip(
        solution="sat_comprehensions",
        task="toNNF",
        right="if type(g) is And else",
        wrong="if type(g) is Or else",
    ),
    Slip(
        solution="sat_comprehensions",
        task="toNNF",
        right="(parts[0], parts[1])",
        wrong="(parts[0], parts[0])",
    ),
    Slip(
        solution="sat_comprehensions",
        task="toNNF",
        right="        return opposite(parts[0])",
        wrong="        opposite(parts[0])",
    ),
    Slip(
        solution="sat_comprehensions",
        task="toCNF",
        right="for side in children(nnf)",
        wrong="for side in children(f)",
    ),
    Slip(
        solution="sat_comprehensions",
        task="toCNF",
        right="[toCNF(side) for side in children(nnf)]",
        wrong="[side for side in children(nnf)]",
    ),
    Slip(
        solution="sat_comprehensions",
        task="toCNF",
        right="        return distribute(first, second)\n    return And(first, second)\n",
        wrong="        return distribute(first, second)\n",
    ),
    Slip(
        solution="sat_comprehensions",
        task="flatten",
        right="        return [f]\n",
        wrong="        return f\n",
    ),
    Slip(
        solution="sat_comprehensions",
        task="flatten",
        right="return -number if type(lit)",
        wrong="return number if type(lit)",
    ),
    Slip(
        solution="sat_comprehensions", task="flatten", right="in operands(c, Or)", wrong="in operands(f, Or)"
    ),
    Slip(
        solution="sat_comprehensions",
        task="flatten",
        right="lookUp(leaves(lit)[0], table)",
        wrong="lookUp(table, leaves(lit)[0])",
    ),
    Slip(solution="sat_comprehensions", task="propUnits", right="if len(c) == 1]", wrong="if len(c) <= 1]"),
    Slip(solution="sat_comprehensions", task="propUnits", right="for c in alive]", wrong="for c in cnf]"),
    Slip(solution="sat_comprehensions", task="propUnits", right="if x != -u]", wrong="if x == -u]"),
    Slip(
        solution="sat_comprehensions",
        task="propUnits",
        right="if len(singles) == 0:",
        wrong="if len(singles) >= 0:",
    ),
    Slip(
        solution="sat_comprehensions",
        task="dp",
        right="    if rest == []:\n        return [units]\n",
        wrong="",
    ),
    Slip(solution="sat_comprehensions", task="dp", right="    if 0 in sizes:\n        return []\n", wrong=""),
    Slip(solution="sat_comprehensions", task="dp", right="    return found", wrong="        return found"),
    Slip(
        solution="sat_comprehensions",
        task="dp",
        right="sizes = [len(c) for c in rest]",
        wrong="sizes = [len(c) for c in cnf]",
    ),
    Slip(solution="sat_comprehensions", task="dp", right="rest + [[choice]]", wrong="rest + [choice]"),
    Slip(
        solution="sat_comprehensions",
        task="allSat",
        right="    if not table:\n        return [[]]\n",
        wrong="",
    ),
    Slip(
        solution="sat_comprehensions",
        task="allSat",
        right="if -lit not in partial",
        wrong="if -lit in partial",
    ),
    Slip(
        solution="sat_comprehensions", task="allSat", right="    partials = dp(", wrong="    partails = dp("
    ),
    Slip(
        solution="horn_functions",
        task="isHorn",
        right="len(heads_of(clause)) <= 1",
        wrong="len(heads_of(clause)) < 1",
    ),
    Slip(solution="horn_functions", task="isHorn", right="    if not cnf:\n        return True\n", wrong=""),
    Slip(
        solution="horn_functions",
        task="isHorn",
        right="for x in clause if x > 0",
        wrong="for x in clause if x != 0",
    ),
    Slip(
        solution="horn_functions",
        task="toImplications",
        right="    if not heads:\n        return None\n",
        wrong="",
    ),
    Slip(
        solution="horn_functions",
        task="toImplications",
        right="    return heads[0]",
        wrong="    return clause[0]",
    ),
    Slip(
        solution="horn_functions",
        task="toImplications",
        right="    return body_of(clause), head_of(clause)",
        wrong="    body_of(clause), head_of(clause)",
    ),
    Slip(
        solution="horn_functions", task="hornSatNaive", right="set(body) <= known", wrong="set(body) < known"
    ),
    Slip(
        solution="horn_functions",
        task="hornSatNaive",
        right="            return rule\n    return None",
        wrong="            return rule\n        return None",
    ),
    Slip(
        solution="horn_functions",
        task="hornSatNaive",
        right="return sorted(known)",
        wrong="return sorted(known) or None",
    ),
    Slip(
        solution="horn_functions",
        task="hornSat",
        right="uses[variable].append(number)",
        wrong="uses[number].append(number)",
    ),
    Slip(
        solution="horn_functions",
        task="hornSat",
        right="if counts[number] == 0:",
        wrong="if counts[number] >= 0:",
    ),
    Slip(
        solution="horn_functions",
        task="hornSat",
        right=(
            "            for number in count_down(uses[variable], counts):\n"
            "                queue.append(rules[number][1])"
        ),
        wrong=(
            "        for number in count_down(uses[variable], counts):\n"
            "            queue.append(rules[number][1])"
        ),
    ),
    Slip(
        solution="horn_functions",
        task="renamingCNF",
        right="    if not items:\n        return []\n",
        wrong="",
    ),
    Slip(
        solution="horn_functions",
        task="renamingCNF",
        right="for other in others]",
        wrong="for other in items]",
    ),
    Slip(solution="horn_functions", task="twoSat", right="edges[-q].append(p)", wrong="edges[q].append(p)"),
    Slip(
        solution="horn_functions", task="twoSat", right="    if [] in cnf:\n        return None\n", wrong=""
    ),
    Slip(
        solution="horn_functions",
        task="twoSat",
        right="if not is_consistent(forced):",
        wrong="if is_consistent(forced):",
    ),
    Slip(
        solution="horn_functions",
        task="twoSat",
        right="            visit(successor, edges, seen)\n    return seen\n",
        wrong="            visit(successor, edges, seen)\n",
    ),
    Slip(solution="horn_functions", task="renameHorn", right="twoSat(conditions)", wrong="twoSat(cnf)"),
    Slip(
        solution="horn_functions",
        task="renameHorn",
        right="if solution is None:",
        wrong="if solution is not None:",
    ),
    Slip(
        solution="pigeonhole_loops",
        task="parseDimacs",
        right="len(clauses) < expected",
        wrong="len(clauses) <= expected",
    ),
    Slip(
        solution="pigeonhole_loops", task="parseDimacs", right="if len(words) != 4", wrong="if len(words) < 4"
    ),
    Slip(
        solution="pigeonhole_loops",
        task="parseDimacs",
        right="return numVars, numClauses",
        wrong="return numVars, numVars",
    ),
    Slip(
        solution="pigeonhole_loops",
        task="parseDimacs",
        right="        for word in line.split():",
        wrong="        current = []\n        for word in line.split():",
    ),
    Slip(solution="pigeonhole_loops", task="parseDimacs", right="numClauses < 0:", wrong="numClauses <= 0:"),
    Slip(
        solution="pigeonhole_loops",
        task="toDimacs",
        right='        text += "0\\n"',
        wrong='            text += "0\\n"',
    ),
    Slip(solution="pigeonhole_loops", task="toDimacs", right="    return text", wrong="    print(text)"),
    Slip(solution="pigeonhole_loops", task="pigeonhole", right="if p < q:", wrong="if p <= q:"),
    Slip(
        solution="pigeonhole_loops",
        task="pigeonhole",
        right="(p - 1) * holes + h",
        wrong="(p - 1) * pigeons + h",
    ),
    Slip(
        solution="pigeonhole_loops",
        task="pigeonhole",
        right="        cnf.append(somewhere)",
        wrong="            cnf.append(somewhere)",
    ),
    Slip(
        solution="pigeonhole_loops",
        task="pigeonhole",
        right="second = q * holes + h",
        wrong="second = q * 2 + h",
    ),
    Slip(solution="pigeonhole_loops", task="bddSat", right="part = part | node", wrong="part = part & node"),
    Slip(
        solution="pigeonhole_loops",
        task="bddSat",
        right="    bdd = makeManager(range(1, n + 1))\n    return",
        wrong="    bdd = makeManager(range(1, n))\n    return",
    ),
    Slip(solution="pigeonhole_loops", task="bddSat", right="    return whole", wrong="    return part"),
    Slip(
        solution="pigeonhole_loops", task="bddCount", right="    return total", wrong="        return total"
    ),
    Slip(solution="pigeonhole_loops", task="bddCount", right="total = total * 2", wrong="total = total + 2"),
    Slip(
        solution="pigeonhole_loops",
        task="bddSize",
        right="makeManager(order)",
        wrong="makeManager(sorted(order))",
    ),
    Slip(
        solution="pigeonhole_loops",
        task="bddSize",
        right="    manager = makeManager(order)\n    root = makeDiagram(manager, cnf)",
        wrong="    manager = makeManger(order)\n    root = makeDiagram(manager, cnf)",
    ),
    Slip(
        solution="pigeonhole_loops",
        task="goodOrder",
        right="    if pigeons == 0:\n        return []\n",
        wrong="",
    ),
    Slip(
        solution="pigeonhole_loops",
        task="goodOrder",
        right="v + holes <= pigeons * holes",
        wrong="v + holes < pigeons * holes",
    ),
]
