"""Cloned repositories, which are named SLUG-LOGIN. Both parts may hold a `-`."""

import re
from collections import Counter
from collections.abc import Sequence

# `team-1` and `ada-2027-01-15` end in a number that is nobody's login.
_END_OF_SLUG = re.compile(r"(?<=.)[-_](?!\d{0,2}$|\d\d?[-_.]\d)")


def slugs(names: Sequence[str]) -> list[str]:
    """The beginnings that most of the names share, the shortest first.

    >>> slugs(["hw-1-al42", "hw-1-bo-ek", "starter"]), slugs(["team-1", "team-2"])
    (['hw-', 'hw-1-'], [])
    """
    uses = Counter(name[: end.end()] for name in names for end in _END_OF_SLUG.finditer(name))
    return sorted((slug for slug, count in uses.items() if 2 * count > len(names)), key=len)


def logins(name: str, shared: Sequence[str]) -> tuple[str, ...]:
    """What is left of the name after each of the slugs."""
    return tuple(name.removeprefix(slug) for slug in shared if name.startswith(slug))
