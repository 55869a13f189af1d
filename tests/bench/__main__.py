"""`make bench [ARGS="grading class ..."]`. Times are ratios to the baseline, measured in the same run."""

import importlib
import sys
from pathlib import Path

from tests.bench.baseline import baseline_seconds

PARTS = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))

if __name__ == "__main__":
    chosen = sys.argv[1:] or sorted(PARTS, key=lambda part: part != "grading")
    if not set(chosen) <= set(PARTS):
        sys.exit(f"Choose from: {', '.join(PARTS)}.")
    print(f"The baseline takes {baseline_seconds():.2f} s.")
    missed = []
    for part in chosen:
        print(f"\n== {part} ==", flush=True)
        sys.argv[1:] = []
        if importlib.import_module(f"tests.bench.bench_{part}").main():
            missed.append(part)
    if missed:
        sys.exit(f"\nA target was missed in: {', '.join(missed)}.")
