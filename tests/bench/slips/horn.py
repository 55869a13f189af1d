"""Model-written slips in the horn exercise."""

from tests.bench.slips import Slip

SLIPS = [
    Slip(
        solution="horn_loops",
        task="isHorn",
        right="if len(positives(clause)) > 1:",
        wrong="if len(positives(clause)) != 1:",
    ),
    Slip(solution="horn_loops", task="isHorn", right="    return found", wrong="        return found"),
    Slip(solution="horn_loops", task="isHorn", right="    return horn", wrong="        return horn"),
    Slip(solution="horn_loops", task="toImplications", right="body.append(-lit)", wrong="body.append(lit)"),
    Slip(
        solution="horn_loops",
        task="toImplications",
        right="        body = []\n        head = None\n",
        wrong="        body = []\n",
    ),
    Slip(
        solution="horn_loops",
        task="toImplications",
        right="        rules.append((body, head))",
        wrong="            rules.append((body, head))",
    ),
    Slip(
        solution="horn_loops",
        task="hornSatNaive",
        right="                model.append(head)\n                changed = True\n",
        wrong="                model.append(head)\n",
    ),
    Slip(
        solution="horn_loops", task="hornSatNaive", right="if fires and head not in model:", wrong="if fires:"
    ),
    Slip(
        solution="horn_loops",
        task="hornSatNaive",
        right="if fires and head is None:",
        wrong="if head is None:",
    ),
    Slip(
        solution="horn_loops",
        task="hornSatNaive",
        right="            if fires and head is None:\n                return None",
        wrong="            if fires and head is None:\n                return []",
    ),
    Slip(solution="horn_loops", task="hornSat", right="watchers.get(head, [])", wrong="watchers[head]"),
    Slip(
        solution="horn_loops",
        task="hornSat",
        right="        if head in true:\n            continue\n        true.add(head)",
        wrong="        true.add(head)",
    ),
    Slip(
        solution="horn_loops",
        task="hornSat",
        right="            watchers[v].append(i)",
        wrong="                watchers[v].append(i)",
    ),
    Slip(solution="horn_loops", task="hornSat", right="missing[j] -= 1", wrong="missing[i] -= 1"),
    Slip(solution="horn_loops", task="hornSat", right="if len(body) == 0:", wrong="if len(body) == 1:"),
    Slip(
        solution="horn_loops",
        task="renamingCNF",
        right="lits = list(set(clause))",
        wrong="lits = list(clause)",
    ),
    Slip(
        solution="horn_loops",
        task="renamingCNF",
        right="range(i + 1, len(lits))",
        wrong="range(i, len(lits))",
    ),
    Slip(solution="horn_loops", task="renamingCNF", right="[lits[i], lits[j]]", wrong="[-lits[i], -lits[j]]"),
    Slip(
        solution="horn_loops",
        task="twoSat",
        right="        if len(clause) == 0:\n            return None\n        a = clause[0]",
        wrong="        a = clause[0]",
    ),
    Slip(solution="horn_loops", task="twoSat", right="b = clause[-1]", wrong="b = clause[1]"),
    Slip(
        solution="horn_loops",
        task="twoSat",
        right="        graph.setdefault(-a, []).append(b)\n        graph.setdefault(-b, []).append(a)\n",
        wrong="        graph.setdefault(-a, []).append(b)\n",
    ),
    Slip(
        solution="horn_loops", task="twoSat", right="if v in chosen or -v in chosen:", wrong="if v in chosen:"
    ),
    Slip(solution="horn_loops", task="twoSat", right="reached = {start}", wrong="reached = set()"),
    Slip(
        solution="horn_loops",
        task="twoSat",
        right="                reached.add(other)\n                stack.append(other)",
        wrong="                reached.add(other)\n            stack.append(other)",
    ),
    Slip(solution="horn_loops", task="renameHorn", right="if answer is None:", wrong="if not answer:"),
    Slip(solution="horn_loops", task="renameHorn", right="twoSat(renamingCNF(cnf))", wrong="twoSat(cnf)"),
]
