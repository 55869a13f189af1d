from formula import Not, Var


def lookUp(key, pairs):
    for first, second in pairs:
        if first == key:
            return second


def vars(f):
    names, todo = set(), [f]
    while todo:
        part = todo.pop()
        if isinstance(part, Var):
            names.add(part.name)
        else:
            todo += [part.arg] if isinstance(part, Not) else [part.left, part.right]
    return sorted(names)


def idMap(f):
    names = vars(f)
    return list(zip(names, range(1, len(names) + 1), strict=True))
