"""Model-written slips in the pce exercise."""

from tests.bench.slips import Slip

SLIPS = [
    Slip(
        solution="pce_loops",
        task="unitPropagate",
        right="for lit in set(clause):",
        wrong="for lit in clause:",
    ),
    Slip(
        solution="pce_loops",
        task="unitPropagate",
        right=(
            "    for lit in assumed:\n        if -lit in true:\n            return None\n    progress = True"
        ),
        wrong="    progress = True",
    ),
    Slip(
        solution="pce_loops",
        task="unitPropagate",
        right="elif -lit not in true:",
        wrong="elif lit not in true:",
    ),
    Slip(
        solution="pce_loops",
        task="unitPropagate",
        right="    while progress:\n        progress = False\n",
        wrong="    while progress:\n",
    ),
    Slip(
        solution="pce_loops",
        task="unitPropagate",
        right="            if satisfied:\n                continue",
        wrong="            if satisfied:\n                break",
    ),
    Slip(
        solution="pce_loops",
        task="implied",
        right="solver.solve(assumptions=assumed)",
        wrong="solver.solve()",
    ),
    Slip(
        solution="pce_loops",
        task="implied",
        right="    entailed = []\n    for v in range(1, n + 1):",
        wrong="    entailed = []\n    for v in range(1, n):",
    ),
    Slip(solution="pce_loops", task="implied", right="entailed.append(-v)", wrong="entailed.append(v)"),
    Slip(solution="pce_loops", task="pcWitness", right="if found is None:", wrong="if not found:"),
    Slip(
        solution="pce_loops",
        task="pcWitness",
        right="        if wanted is None:\n            wanted = [1, -1]\n        for lit in wanted:",
        wrong="        for lit in wanted:",
    ),
    Slip(
        solution="pce_loops",
        task="pcWitness",
        right="                return (a, lit)\n    return None",
        wrong="                return (a, lit)\n        return None",
    ),
    Slip(
        solution="pce_loops",
        task="pcWitness",
        right="            bigger.append(a)\n            bigger.append(a + [v])",
        wrong="            bigger.append(a + [v])",
    ),
    Slip(solution="pce_loops", task="pce", right="return [[]]", wrong="return []"),
    Slip(solution="pce_loops", task="pce", right="encoding = list(e0)", wrong="encoding = []"),
    Slip(
        solution="pce_loops",
        task="pce",
        right="encoding.append(negate(a) + [lit])",
        wrong="encoding.append(a + [lit])",
    ),
    Slip(
        solution="pce_loops",
        task="pce",
        right="known = unitPropagate(encoding, a)",
        wrong="known = unitPropagate(eref, a)",
    ),
    Slip(
        solution="pce_loops",
        task="minimise",
        right=(
            "    if len(clause) == 0:\n"
            "        return unitPropagate(others, []) is None\n"
            "    for lit in clause:"
        ),
        wrong="    for lit in clause:",
    ),
    Slip(
        solution="pce_loops",
        task="minimise",
        right="if outcome is not None and lit not in outcome:",
        wrong="if outcome is None or lit not in outcome:",
    ),
    Slip(
        solution="pce_loops", task="minimise", right="kept[:i] + kept[i + 1 :]", wrong="kept[:i] + kept[i:]"
    ),
    Slip(
        solution="pce_loops",
        task="minimise",
        right="unitPropagate(others, negate(rest))",
        wrong="unitPropagate(others, rest)",
    ),
    Slip(solution="pce_loops", task="iteGadget", right="[y, z, -x]", wrong="[y, z, x]"),
    Slip(solution="pce_loops", task="ultGadget", right="[-x, b_in, -b_out]", wrong="[x, b_in, -b_out]"),
    Slip(solution="pce_loops", task="fullAdder", right="total >= 2", wrong="total == 2"),
]
