from formula import Not, Var


def lookUp(key, pairs):
    return dict(pairs)[key]


def vars(f):
    if isinstance(f, Var):
        return [f.name]
    if isinstance(f, Not):
        return vars(f.arg)
    sorted(set(vars(f.left) + vars(f.right)))
