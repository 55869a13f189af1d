"""`minimise(pce(...))` on circuits whose minimum clause counts are published.

    python -m tests.bench.bench_pce [FOLDER] [--limit SECONDS]

FOLDER holds DIMACS files with `c i` lines, and PUBLISHED.tsv with the columns `file` and
`minimum_clauses`. Every result must be propagation complete by brute force. One with up to 10 interface
variables must also come in time and have the published count. Larger ones are reported as they come out.
"""

import argparse
import csv
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path += [str(ROOT / "exercises" / "common"), str(ROOT / "exercises" / "pce")]

import circuitfile  # noqa: E402
import labkit  # noqa: E402

from reference import pce, pigeonhole  # noqa: E402
from tests.exercises.pce_bruteforce import interface_models, is_complete  # noqa: E402

GADGETS = ROOT.parent / "shared" / "data" / "gadgets"
SMALL = 10
HEADERS = ["circuit", "interface", "before", "pce", "minimise", "published", "complete", "CPU s", "verdict"]


def complete(n, cnf):
    encoding = pce.pce(n, [], cnf)
    return len(encoding), pce.minimise(encoding)


def verify(n, cnf, encoding):
    return is_complete(n, encoding, interface_models(n, cnf))


def published_counts(folder):
    table = folder / "PUBLISHED.tsv"
    if not table.exists():
        return {}
    try:
        rows = csv.DictReader(labkit.read_text(table).splitlines(), delimiter="\t")
        return {row["file"]: int(row["minimum_clauses"]) for row in rows}
    except (KeyError, TypeError, ValueError):
        raise labkit.LabError(f"{table} needs the columns file and minimum_clauses (a number).") from None


def measure(circuit, published, seconds):
    """The cells of one row after its name. The last is the verdict, in capitals for a miss."""
    n = len(circuit.interface)
    run = labkit.limited(seconds, complete, n, circuit.cnf)
    if run is None:
        verdict = "TOO SLOW" if n <= SMALL else "stopped"
        return [n, len(circuit.cnf), "-", "-", published or "-", "-", f"over {seconds:g}", verdict]
    size, encoding = run.value
    check = labkit.limited(seconds, verify, n, circuit.cnf, encoding)
    if check is None:
        verdict = "UNCHECKED" if n <= SMALL else "unchecked"
    elif not check.value:
        verdict = "WRONG"
    elif published in (None, len(encoding)):
        verdict = "ok"
    else:
        verdict = "OTHER COUNT" if n <= SMALL else f"{len(encoding) - published:+} clauses"
    counts = [n, len(circuit.cnf), size, len(encoding), published or "-"]
    return [*counts, "-" if check is None else "yes" if check.value else "no", f"{run.seconds:.2f}", verdict]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path)
    labkit.add_limit(parser, 120.0)
    options = parser.parse_args()
    if options.folder is None and not GADGETS.is_dir():
        print("bench_pce skipped: it needs a folder of circuits from sat-group/genpce as its argument.")
        return
    folder = options.folder or GADGETS
    circuits = {path.name: circuitfile.read(path, pigeonhole.parseDimacs) for path in folder.glob("*.cnf")}
    if not circuits:
        raise labkit.LabError(f"{folder} holds no .cnf file.")
    published = published_counts(folder)
    names = sorted(circuits, key=lambda name: (len(circuits[name].interface), name))
    rows = [
        [name, *measure(circuits[name], published.get(name), options.limit)]
        for name in labkit.progress(names, "Completing the circuits")
    ]
    labkit.table("Clauses of minimise(pce(n, [], circuit))", HEADERS, rows)
    if missed := [row[0] for row in rows if row[-1].isupper()]:
        sys.exit(f"bench_pce missed its target on {', '.join(missed)}.")


if __name__ == "__main__":
    labkit.main(main)
