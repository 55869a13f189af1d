"""What takes the place of a student's failed function, where the reference's would not do."""

from formula import CNF, Formula

from grader.known import stand_in
from reference import sat


@stand_in("flatten")
def flatten_of_any_formula(f: Formula) -> CNF:
    """Some students' flatten calls toCNF itself, and their allSat relies on that."""
    return sat.flatten(sat.toCNF(f))
