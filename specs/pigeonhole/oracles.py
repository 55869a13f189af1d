"""Right answers for the pigeonhole exercise, by patterns and by splitting on variables. No BDD package."""

import re
from functools import cache

CNF = list[list[int]]
Parsed = tuple[int, CNF]
Rest = frozenset[frozenset[int]]

_NUMBER = r"(?:0|[1-9][0-9]{0,17})"
_UNCHECKED = re.compile(
    r"""[^\t\n -~]                 # other white space, or what is not ASCII
      | [c%](?<![ \t]c(?=nf))      # a comment or an end mark later in a line
      | [+_] | -0 | (?<![0-9])0[0-9] | [0-9]{19}   # odd spellings of numbers
    """,
    re.VERBOSE,
)


def parseDimacs(text: str) -> tuple[Parsed | None, str]:
    """What the text may be read as, and why it may be refused."""
    text = text.replace("\r\n", "\n")
    if re.search(r"[^\t\n -~\xa1-\u2027]|^[ \t]+%", text, re.MULTILINE):
        return None, ""
    text = re.sub(r"(?m)^[ \t]*c.*", "", re.sub(r"(?ms)^%.*", "", text))
    if _UNCHECKED.search(text):
        return None, ""
    whole = re.fullmatch(rf"(?s)\s*p[ \t]+cnf[ \t]+({_NUMBER})[ \t]+({_NUMBER})[ \t]*(\n.*)?", text)
    if not whole:
        return None, "it does not begin with a proper header"
    declared, rest = int(whole[2]), whole[3] or ""
    if odd := re.search(rf"(?<!\S)(?!-?{_NUMBER}(?!\S))\S+", rest):
        return None, "it has a second header" if odd[0] == "p" else f"{odd[0]!r} is not an integer"
    *closed, unclosed = re.split(r"(?<!\S)0(?!\S)", rest)
    if unclosed.strip():
        return None, "its last clause has no closing 0"
    clauses = [[int(word) for word in part.split()] for part in closed]
    cnf = clauses[:declared] + [clause for clause in clauses[declared:] if clause]
    n = max([int(whole[1]), *(abs(x) for clause in cnf for x in clause)])
    return (n, cnf), "it has fewer clauses than it declares" * (len(cnf) < declared)


def toDimacs(n: int, cnf: CNF) -> tuple[list[str], list[str]]:
    return ["p", "cnf", str(n), str(len(cnf))], re.findall(r"-?\d+", str(cnf)[:-1].replace("]", " 0"))


def pigeonhole(pigeons: int, holes: int) -> CNF:
    variables = range(1, pigeons * holes + 1)
    some = [[v for v in variables if (v - 1) // holes == p] for p in range(pigeons)]
    return some + [[-v, -w] for v in variables for w in variables[v - 1 + holes :: holes]]


def _diagram(order: list[int], cnf: CNF) -> tuple[int, list[tuple[int, int, int]]]:
    """The root and the nodes (level, low, high) of a plain reduced diagram. 0 is false and 1 is true."""
    numbers = {(len(order), 0, 0): 0, (len(order), 1, 1): 1}

    @cache
    def split(level: int, rest: Rest) -> int:
        if not rest or frozenset() in rest:
            return int(not rest)
        low, high = (
            split(level + 1, frozenset(c - {-x} if -x in c else c for c in rest if x not in c))
            for x in (-order[level], order[level])
        )
        return low if low == high else numbers.setdefault((level, low, high), len(numbers))

    return split(0, frozenset(map(frozenset, cnf))), list(numbers)


def bddCount(n: int, cnf: CNF) -> int:
    root, nodes = _diagram(list(range(1, n + 1)), cnf)
    counts = [0, 2**n]
    for _, low, high in nodes[2:]:
        counts.append((counts[low] + counts[high]) // 2)
    return counts[root]


def bddSat(n: int, cnf: CNF) -> int:
    return bddCount(n, cnf)


def bddSize(order: list[int], cnf: CNF) -> int:
    """The plain diagram's nodes, with a function and its negation counted as one."""
    _, nodes = _diagram(order, cnf)
    numbers = {node: number for number, node in enumerate(nodes)}
    negation = {0: 1, 1: 0}
    for level, low, high in nodes[2:]:
        if (other := numbers.get((level, negation.get(low, -1), negation.get(high, -1)))) is not None:
            negation[numbers[level, low, high]] = other
    return len(nodes) - len(negation) // 2


def goodOrder(pigeons: int, holes: int) -> int:
    """Hole by hole, each hole takes one node at its first and last variable and two at each other."""
    return 1 + holes * max(0, 2 * pigeons - 2)
