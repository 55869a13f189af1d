"""A small class for the toy exercise, and how each platform would hand it over."""

import csv
import io
import json
import subprocess
import sys
import time
from dataclasses import dataclass, field

import psutil

from tests.support import ROOT, zip_of

RIGHT = """
def tally(numbers):
    return [(n, numbers.count(n)) for n in set(numbers)]

def modes(numbers):
    counts = tally(numbers)
    return [n for n, count in counts if count == max(c for _, c in counts)]
"""
NO_TIES = RIGHT + "\n_all = modes\ndef modes(numbers):\n    return _all(numbers)[:1]\n"
ONE_WRONG_LINE = NO_TIES.replace(
    "return _all(numbers)[:1]",
    "if len(_all(numbers)) > 1:\n        return _all(numbers)[:1]  # REMARK\n    return _all(numbers)",
)
TALLY_ONLY = RIGHT.split("def modes")[0]
LATE = "late: {percent_per_day: 10, due: 2027-01-15 17:00+00:00}"
UUID = "0b9f1c3e-7a52-4d1b-9c44-2f6e8a7d5b10"


@dataclass
class Person:
    name: str
    id: int
    files: dict
    suffix: str = ""
    late: bool = False
    created: str = "2027-01-15 12:00:00.000000000 Z"
    folder: str = field(default="")


def earning(marks):
    """Work for the `by_label` fixture."""
    return f"# earns {marks}{RIGHT}"


def canvas(people):
    files = {}
    for each in people:
        given, _, family = each.name.rpartition(" ")
        name = f"{family}{given}".lower().replace(" ", "") + "_LATE" * each.late
        for index, (file, data) in enumerate(each.files.items()):
            stem, extension = file.rsplit(".", 1)
            files[f"{name}_{each.id}_{each.id * 10 + index}_{stem}{each.suffix}.{extension}"] = data
        if not each.files:
            files[f"{name}_{each.id}_text.html"] = "<p>Sorry.</p>"
    return files


def in_folders(people, folder):
    files = {f"{folder(each)}/": "" for each in people}
    return files | {f"{folder(each)}/{file}": data for each in people for file, data in each.files.items()}


def moodle(people):
    return in_folders(people, lambda each: f"{each.name}_{each.id}_assignsubmission_file")


def folders(people):
    return in_folders(people, lambda each: each.folder or each.name)


def gradescope(people):
    metadata = "---\n" + "".join(
        f"submission_{each.id + 900}:\n  :submitters:\n  - :name: {json.dumps(each.name)}\n"
        f"    :sid: '{each.id}'\n    :email: s{each.id}@example.edu\n  :created_at: {each.created}\n"
        for each in people
    )
    files = in_folders(people, lambda each: f"submission_{each.id + 900}")
    files["submission_metadata.yml"] = metadata
    return {f"assignment_7_export/{name}": data for name, data in files.items()}


def saved(table, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(table)
    return text.getvalue().encode()


def write(top, files):
    """As a zip if `top` is named like one, or else as a folder."""
    if top.suffix == ".zip":
        top.write_bytes(zip_of(files))
        return top
    for name, data in files.items():
        path = top / name
        (path if name.endswith("/") else path.parent).mkdir(parents=True, exist_ok=True)
        if not name.endswith("/"):
            path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return top


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def scores(out):
    return {row["student"]: row["score"] for row in rows(out / "marks.csv")}


def contents(folder):
    return {str(p.relative_to(folder)): p.read_bytes() for p in sorted(folder.rglob("*")) if p.is_file()}


def outcome_in(folder):
    """The files, without what two runs with the same outcome differ in: their time, and the folder's id."""
    files = contents(folder)
    del files[".satgrade/marks"]
    return files | {"history.csv": history(folder)}


def history(out):
    """Each line but for its time."""
    return [tuple(row.values())[1:] for row in rows(out / "history.csv")]


def moves(out, student):
    return [(before, after) for name, _, before, after, _ in history(out) if name == student]


def start(*words, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return psutil.Popen([sys.executable, "-m", "grader", *map(str, words)], cwd=ROOT, **pipes | options)


def eventually(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return value


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def distinct(count):
    """Students with three different marks, and no two files alike."""
    sources = (RIGHT, NO_TIES, TALLY_ONLY)
    return {f"s{n:02}/stats.py": f"{sources[n % 3]}# {n}\n" for n in range(count)}
