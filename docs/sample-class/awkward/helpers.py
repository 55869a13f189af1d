def count_up(names):
    return [(name, names.index(name) + 1) for name in names]
