"""Public DRAT proofs, dratify's opinion of a proof, and a solver that forgets what it learns."""

from itertools import islice

import dratify

from reference import cdcl
from reference.pigeonhole import parseDimacs
from tests.support import ROOT

DATA = ROOT.parent / "shared/data/solving"


class Forgetful(cdcl.Solver):
    """First-UIP clauses and VSIDS, but a clause is only a reason, and goes when its literal is unassigned."""

    def learn(self, clause):
        self.pending.append(clause)


def as_text(clauses, kinds=None):
    marks = ["d " * (kind == "d") for kind in kinds or "a" * len(clauses)]
    return "".join(f"{mark}{' '.join(map(str, [*c, 0]))}\n" for mark, c in zip(marks, clauses, strict=True))


def verified(cnf, proof):
    formula = dratify.CNF()
    for clause in cnf:
        formula.add_dimacs(clause)
    return dratify.check_proof(formula, as_text([c for _, c in proof], [kind for kind, _ in proof])).ok


def public_proofs():
    for path in sorted(DATA.glob("proofs/*.dr*")):
        lines = filter(None, map(str.split, path.read_text().splitlines()))
        proof = [("d" if "d" in words else "a", [int(w) for w in words[:-1] if w != "d"]) for words in lines]
        yield path.name, parseDimacs(path.with_suffix(".cnf").read_text())[1], proof


def needed_cuts(cnf, proof, most):
    """The proof without a lemma that dratify finds it needs, for the first few such."""
    cuts = (proof[:i] + proof[i + 1 :] for i, (kind, clause) in enumerate(proof) if kind == "a" and clause)
    return list(islice((cut for cut in cuts if not verified(cnf, cut)), most))
