"""The trees lab on the Termination Problem Database, and its answers against brute force.

    python -m tests.bench.bench_tpdb [--limit SECONDS] [--random N] [--data DIR] [--only PART]

No system may get both a proof and a loop, or different answers from XML and from ARI. Gebhardt/03 must loop.
RNA design must find just the sequences that brute force finds, up to length 8, and design two hairpins.
"""

import argparse
import random
import re
import sys
from collections import Counter
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / folder) for folder in ("reference", "exercises/trees", "exercises/common")]

import labkit  # noqa: E402
import trees  # noqa: E402
from applications import rna  # noqa: E402
from applications.formats import readSystem  # noqa: E402
from applications.formats.typed import readTermRules  # noqa: E402
from applications.numbered import several  # noqa: E402
from applications.prover import METHODS, Answer, prove  # noqa: E402
from applications.terms import wordTerm  # noqa: E402
from applications.worker import Worker  # noqa: E402
from treedomains import oneOf  # noqa: E402
from treesolve import solve  # noqa: E402

from tests.exercises import applications_bruteforce as bruteforce  # noqa: E402

PROOFS = [method for method in METHODS if method != "loop"]
LOOPING = {"Gebhardt_06-03"}
HAIRPINS = "(((...)))..((((...))))"


def contradicted(rules, worker, answer):
    """Whether a short search for the opposite answer succeeds too."""
    if answer is Answer.UNKNOWN:
        return False
    methods = PROOFS if answer is Answer.LOOPS else ["loop"]
    return prove(rules, worker, 2, methods, width=7, steps=4).answer is not Answer.UNKNOWN


def database(options, worker):
    if not options.data.is_dir():
        print(f"Skipped: {options.data} is absent.")
        return []
    rows, answers, faults = [], {}, []
    for path in sorted(path for path in options.data.iterdir() if path.suffix in (".xml", ".ari")):
        try:
            rules = readSystem(path)
        except labkit.LabError as error:
            rows.append([path.name, "refused", re.split("[:.]", str(error).rpartition("handle ")[2])[0], ""])
        else:
            verdict = prove(rules, worker, max(options.limit, 120) if path.stem in LOOPING else options.limit)
            methods = ", ".join(dict.fromkeys(verdict.methods))
            rows.append([path.name, verdict.answer.value, methods, f"{verdict.seconds:.2f}"])
            if path.stem not in answers and contradicted(rules, worker, verdict.answer):
                faults.append(f"{path.name} has both a proof and a loop")
            if path.stem in LOOPING and verdict.answer is not Answer.LOOPS:
                faults.append(f"the loop of {path.name} was not found")
        if answers.setdefault(path.stem, rows[-1][1]) != rows[-1][1]:
            faults.append(f"{path.stem} has different answers from XML and from ARI")
    title = f"At most {options.limit:g} CPU seconds a file, but 120 for Gebhardt/03"
    labkit.table(title, ["file", "answer", "by", "CPU s"], rows)
    return faults


def systems(options, worker):
    """Proofs and loops are looked for apart, so that neither can hide the other."""
    rng, counts, faults = random.Random(2013), Counter(), []
    for i in range(options.random):
        if i % 2:
            plain = bruteforce.random_term_rules(rng)
            rules = readTermRules("; ".join(" -> ".join(map(bruteforce.spelt, rule)) for rule in plain))
        else:
            plain = bruteforce.random_word_rules(rng)
            rules = [(wordTerm(left), wordTerm(right)) for left, right in plain]
        brute = bruteforce.terms_loop(plain) if i % 2 else bruteforce.words_loop(plain)
        proved = prove(rules, worker, 6, PROOFS).answer is Answer.TERMINATES
        looped = prove(rules, worker, 3, ["loop"], width=7, steps=4).answer is Answer.LOOPS
        counts["terms" if i % 2 else "words", proved, looped, brute] += 1
        if proved and (looped or brute):
            faults.append(f"{plain} has both a proof and a loop")
    rows = [[*key, count] for key, count in sorted(counts.items())]
    labkit.table("Random systems", ["on", "proved", "loop found", "loop by brute force", "systems"], rows)
    return faults


def designs(options, worker):
    rows, faults = [], []
    for length in range(1, 9):
        wanted, domain = bruteforce.designs(length), several(oneOf("ACGU"), length)
        for structure, sequences in wanted.items():
            found = solve(
                rna.designs, domain, rna.readStructure(structure), all=True, compiler=trees
            ).solutions
            if set(map("".join, found)) != sequences:
                faults.append(f"the designs for {structure} are not those of brute force")
        rows.append([length, len(wanted), sum(map(len, wanted.values()))])
    labkit.table("RNA design against brute force", ["length", "structures", "designs"], rows)
    found = labkit.timed(rna.findSequence, rna.readStructure(HAIRPINS), trees)
    print(f"{HAIRPINS}\n{found.value}   in {found.seconds:.2f} CPU s")
    if not found.value or bruteforce.best_structures(found.value) != [HAIRPINS]:
        faults.append("the two hairpins have no right design")
    return faults


def main():
    parts = {part.__name__: part for part in (database, systems, designs)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    labkit.add_limit(parser, 30)
    parser.add_argument("--random", type=int, default=40, metavar="N", help="how many random systems")
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared" / "data" / "tpdb", metavar="DIR")
    parser.add_argument("--only", choices=parts)
    options = parser.parse_args()
    with closing(Worker()) as worker:
        faults = [
            fault
            for name in ([options.only] if options.only else parts)
            for fault in parts[name](options, worker)
        ]
    for fault in faults:
        print(f"FAILED: {fault}.")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
