"""A model-written solution of pigeonhole, in a beginner's style: loops, counters and built-up strings."""

from dd.autoref import BDD


def readHeader(words):
    if len(words) != 4 or words[0] != "p" or words[1] != "cnf":
        raise ValueError("bad header")
    numVars = int(words[2])
    numClauses = int(words[3])
    if numVars < 0 or numClauses < 0:
        raise ValueError("negative number in the header")
    return numVars, numClauses


def parseDimacs(text):
    seenHeader = False
    n = 0
    expected = 0
    clauses = []
    current = []
    for line in text.split("\n"):
        line = line.strip()
        if line == "" or line[0] == "c":
            continue
        if line[0] == "%":
            break
        if not seenHeader:
            n, expected = readHeader(line.split())
            seenHeader = True
            continue
        for word in line.split():
            value = int(word)
            if value != 0:
                current.append(value)
                if abs(value) > n:
                    n = abs(value)
            elif len(current) > 0 or len(clauses) < expected:
                clauses.append(current)
                current = []
    if not seenHeader:
        raise ValueError("no header")
    if len(current) > 0:
        raise ValueError("the last clause has no 0")
    return n, clauses


def toDimacs(n, cnf):
    text = "p cnf " + str(n) + " " + str(len(cnf)) + "\n"
    for clause in cnf:
        for lit in clause:
            text += str(lit) + " "
        text += "0\n"
    return text


def pigeonhole(pigeons, holes):
    cnf = []
    for p in range(1, pigeons + 1):
        somewhere = []
        for h in range(1, holes + 1):
            somewhere.append((p - 1) * holes + h)
        cnf.append(somewhere)
    for h in range(1, holes + 1):
        for p in range(pigeons):
            for q in range(pigeons):
                if p < q:
                    first = p * holes + h
                    second = q * holes + h
                    cnf.append([-first, -second])
    return cnf


def makeManager(variables):
    bdd = BDD()
    for v in variables:
        bdd.declare("v" + str(v))
    return bdd


def makeDiagram(bdd, cnf):
    whole = bdd.true
    for clause in cnf:
        part = bdd.false
        for lit in clause:
            node = bdd.var("v" + str(abs(lit)))
            if lit < 0:
                node = ~node
            part = part | node
        whole = whole & part
    return whole


def bddSat(n, cnf):
    bdd = makeManager(range(1, n + 1))
    return makeDiagram(bdd, cnf) != bdd.false


def bddCount(n, cnf):
    bdd = makeManager(range(1, n + 1))
    diagram = makeDiagram(bdd, cnf)
    total = bdd.count(diagram)
    used = bdd.support(diagram)
    for v in range(1, n + 1):
        if "v" + str(v) not in used:
            total = total * 2
    return total


def bddSize(order, cnf):
    manager = makeManager(order)
    root = makeDiagram(manager, cnf)
    return root.dag_size


def goodOrder(pigeons, holes):
    if pigeons == 0:
        return []
    order = []
    for hole in range(1, holes + 1):
        v = hole
        order.append(v)
        while v + holes <= pigeons * holes:
            v += holes
            order.append(v)
    return order
