"""The pce lab on circuits whose minimum clause counts are published.

    python -m tests.bench.bench_pce [FOLDER]

FOLDER holds DIMACS files with `c i` lines, and PUBLISHED.tsv with the columns `file` and
`minimum_clauses`. One run of the lab must complete them all in five times the baseline's time. Each file
that it saves must be within 2% of the published count, and propagation complete by brute force.
"""

import argparse
import csv
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "exercises" / "common"), str(ROOT / "exercises" / "pce")]

import circuitfile  # noqa: E402
import labkit  # noqa: E402

from reference import pigeonhole  # noqa: E402
from tests.bench.baseline import SATGRADE, in_turns, seconds  # noqa: E402
from tests.exercises.pce_bruteforce import interface_models, is_complete  # noqa: E402

GADGETS = ROOT.parent / "shared" / "data" / "gadgets"
TARGET = 5
HEADERS = ["circuit", "interface", "before", "after", "published", "verdict"]


def published_counts(folder):
    table = folder / "PUBLISHED.tsv"
    if not table.exists():
        return {}
    try:
        rows = csv.DictReader(labkit.read_text(table).splitlines(), delimiter="\t")
        return {row["file"]: int(row["minimum_clauses"]) for row in rows}
    except (KeyError, TypeError, ValueError):
        raise labkit.LabError(f"{table} needs the columns file and minimum_clauses (a number).") from None


def verdict(circuit, result, published):
    """In capitals for a miss."""
    n = len(circuit.interface)
    if result is None:
        return "STOPPED"
    if (result.interface, result.auxiliary) != (circuit.interface, 0):
        return "OTHER VARIABLES"
    if not is_complete(n, result.cnf, interface_models(n, circuit.cnf)):
        return "NOT COMPLETE"
    return "OTHER COUNT" if published and abs(len(result.cnf) - published) > 0.02 * published else "complete"


def read(path):
    return circuitfile.read(path, pigeonhole.parseDimacs) if path.exists() else None


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path)
    options = parser.parse_args()
    if options.folder is None and not GADGETS.is_dir():
        print("bench_pce skipped: it needs a folder of circuits from sat-group/genpce as its argument.")
        return
    folder = options.folder or GADGETS
    circuits = {path.resolve(): read(path) for path in sorted(folder.glob("*.cnf"))}
    if not circuits:
        raise labkit.LabError(f"{folder} holds no .cnf file.")
    published, rows = published_counts(folder), []
    with tempfile.TemporaryDirectory() as out:
        [taken] = in_turns([lambda: seconds([*SATGRADE, "lab", "pce", *circuits, "--out", out], 1)])
        for path, circuit in labkit.progress(circuits.items(), "Checking the results"):
            result, least = read(Path(out, f"{path.stem}-pce.cnf")), published.get(path.name)
            counts = [len(circuit.interface), len(circuit.cnf), len(result.cnf) if result else "-"]
            rows.append([path.name, *counts, least or "-", verdict(circuit, result, least)])
    labkit.table("Clauses before and after the lab", HEADERS, sorted(rows, key=lambda row: row[1]))
    print(f"The lab took {taken.seconds:.1f} s: {taken.ratio:.1f} times the baseline (target: {TARGET}).")
    missed = [row[0] for row in rows if row[-1].isupper()] + ["the time"] * (taken.ratio > TARGET)
    if missed:
        print(f"bench_pce missed its target on {', '.join(missed)}.")
    return bool(missed)


if __name__ == "__main__":
    labkit.main(lambda: sys.exit(main()))
