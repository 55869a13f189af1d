"""A sample submission as they really come: renamed, with a helper module and a prompt left in."""

from helpers import count_up

text = input("Formula: ")


def lookUp(key, pairs):
    return [value for first, value in pairs if first == key].pop()


def idMap(f):
    return count_up(vars(f))


def vars(f):
    return vars(f)
