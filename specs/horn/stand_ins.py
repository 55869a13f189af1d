"""What takes the place of a student's failed function, where the reference's would not do."""

from grader.known import stand_in
from reference import horn


@stand_in("toImplications")
def without_repeats(cnf: list[list[int]]) -> list[tuple[list[int], int | None]]:
    """Some students' toImplications removes repeats from a body, and their hornSat relies on that."""
    return [
        (list(dict.fromkeys(body)) if len(body) > 1 else body, head)
        for body, head in horn.toImplications(cnf)
    ]
