"""`satgrade review` for 200 students and for 2,000, as real servers over loopback.

Three in four students are marked already. The two classes take turns, and each turn has another student.
"""

import contextlib
import itertools
import random
import re
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from tabulate import tabulate

from grader.classroom.desk import actions, rubric
from grader.classroom.desk.desk import Desk
from grader.classroom.desk.draft import Draft
from grader.classroom.desk.files import update_files
from grader.classroom.desk.typed import Slot, TypedComment
from grader.classroom.run import Options, grade_class
from grader.course import Course
from tests.classroom.kit import LATE, NO_TIES, RIGHT, TALLY_ONLY, eventually, rows, saved, start, write
from tests.support import Toy

SIZES = (200, 2000)
TURNS = 40
WRITINGS = 2
MOST = 2
HEADER = ["Identifier", "Full name", "Email address", "Grade", "Maximum Grade", "Last modified (submission)"]
RUBRIC = ["Name things for what they hold.", "This counts the list again for each number.", "Say why, too."]


def graded_class(course, size, out):
    """From Moodle. One in five is late. Five are marked with each save, as one by one takes too long."""
    files, sheet = {}, [HEADER]
    for n in range(1, size + 1):
        files[f"Student {n}_{n}_assignsubmission_file/stats.py"] = (RIGHT, NO_TIES, TALLY_ONLY)[n % 3]
        when = "2027-01-15 11:00" if n % 5 else "2027-01-16 11:00"
        sheet.append([f"Participant {n}", f"Student {n}", f"s{n}@example.edu", "", "15", when])
    book = out.with_suffix(".csv")
    book.write_bytes(saved(sheet))
    grade_class(course, Options(write(out.with_suffix(".zip"), files), out, gradebook=book))
    with Desk(out).opened() as current:
        for n in range(0, size * 3 // 4, 5):
            five = current.in_order[n : n + 5]
            actions.set_value(Draft(current, "Ann"), five, Slot("marks", "style"), str(n % 6))
            rubric.add_and_give(Draft(current, "Ann"), five, TypedComment("", "-0.5", RUBRIC[n % 3]), "")
            actions.add_note(Draft(current, "Ann"), five, f"Ask about this in lab {n}.")
        mistake = max(current.mistakes.values(), key=lambda each: len(each.papers))
        decision = TypedComment(mistake.example.task, "", "All of the commonest numbers are modes.")
        actions.decide(Draft(current, "Ann"), mistake.papers, decision, "3")
    update_files(out)
    return out


def timed(action, *arguments):
    begun = time.perf_counter()
    action(*arguments)
    return 1000 * (time.perf_counter() - begun)


class Marker:
    """A server, and a browser at it. Times are in milliseconds."""

    def __init__(self, folder, name, given, stack):
        self.folder, self.given = folder, given
        begun = time.perf_counter()
        self.server = start("review", folder, "--no-browser", "--marker", name)
        stack.callback(self.kill)
        self.link = self.server.stdout.readline().strip() or sys.exit(self.server.stderr.read())
        self.until_link = 1000 * (time.perf_counter() - begun)
        self.browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self.first_load = timed(self.visit, self.link)
        students = sorted(set(re.findall(r'href="/student/([\w-]+)"', self.page)))
        self.students = itertools.cycle(random.Random(name).sample(students, len(students)))

    def visit(self, address, form=None):
        """It follows a redirect."""
        with self.browser.open(urljoin(self.link, address), form and urlencode(form).encode()) as response:
            self.address, self.page = response.url, response.read().decode()

    def open(self):
        return timed(self.visit, f"/student/{next(self.students)}")

    def next_unmarked(self):
        return timed(self.visit, f"/next?after={next(self.students)}")

    def save(self, meanwhile=lambda folder: None):
        """Open a student and change their mark for style. Only the change is timed."""
        self.open()
        html = re.search(r'<form id="manual-1".*?</form>', self.page, re.DOTALL)[0]
        form = dict(re.findall(r'name="(\w+)" value="([^"]*)"', html))
        form["value"] = str((int(form["value"] or 0) + 1) % 6)
        meanwhile(self.folder)
        taken = timed(self.visit, self.address, form)
        name, final = re.search(r'<h1><bdi>(.*?)<.*?id="final".*?>(\S+)', self.page, re.DOTALL).groups()
        self.given[name] = float(form["value"]), float(final)
        return taken

    def writing(self):
        """Wait for the process that writes the class's files after a pause, and time it."""
        eventually(self.server.children)
        return timed(eventually, lambda: not self.server.children())

    def saves_while_writing(self):
        """Their times, and the longest that a student took. A wait may fall on the opening or on the save.

        Between its turns the server is suspended, or it would write in the other class's turn.
        """
        self.server.resume()
        self.save()
        [writer] = eventually(self.server.children)
        times, longest = [], 0
        while writer.is_running():
            longest = max(longest, timed(lambda: times.append(self.save())))
            time.sleep(0.05)
        self.server.suspend()
        return times, longest

    def kill(self):
        if self.server.poll() is None:
            for process in [*self.server.children(), self.server]:
                process.kill()
        self.server.communicate()


def in_a_spreadsheet(folder):
    table = rows(folder / "adjustments.csv")
    next(row for row in table if row["note"])["note"] += " Asked."
    (folder / "adjustments.csv").write_bytes(saved([table[0], *(row.values() for row in table)]))


def check_files(folder, given):
    style = {
        row["student"]: row["marks"] for row in rows(folder / "adjustments.csv") if row["task"] == "style"
    }
    final = {row["student"]: row["score"] for row in rows(folder / "marks.csv")}
    if any((float(style[name]), float(final[name])) != marks for name, marks in given.items()):
        raise SystemExit("A mark that a page showed as saved is not in the files.")


def in_turns(measure, *teams):
    """Each team has a marker for each class."""
    turns = [[measure(marker) for marker in teams[turn % len(teams)]] for turn in range(TURNS)]
    return list(map(median, zip(*turns, strict=True)))


def measure(folders, stack):
    """By label, each class's time: those that are held to the target, and those that are only told."""
    held, told = defaultdict(list), defaultdict(list)
    anns = [Marker(folder, "Ann", {}, stack) for folder in folders]
    bens = [Marker(ann.folder, "Ben", ann.given, stack) for ann in anns]
    told["Until the link is printed"] = [ann.until_link for ann in anns]
    told["The first page, at first"] = [ann.first_load for ann in anns]
    told["The first page, later"] = [median(timed(ann.visit, "/") for _ in range(5)) for ann in anns]
    held["Opening a student"] = in_turns(Marker.open, anns)
    held["Next unmarked"] = in_turns(Marker.next_unmarked, anns)
    held["Saving a mark, two markers in turns"] = in_turns(Marker.save, anns, bens)
    for ben in bens:
        ben.kill()
    held["Saving a mark"] = in_turns(Marker.save, anns)
    for ann in anns:
        ann.server.suspend()
    turns = [[ann.saves_while_writing() for ann in anns] for _ in range(WRITINGS)]
    for turns_of_one in zip(*turns, strict=True):
        times, longest = zip(*turns_of_one, strict=True)
        held["Saving a mark while files are written"].append(median(itertools.chain(*times)))
        told["The slowest opening and save meanwhile"].append(median(longest))
    for ann in anns:
        ann.server.resume()
        told["The first save after a spreadsheet's"].append(ann.save(in_a_spreadsheet))
        told["Bringing the files up to date"].append(ann.writing())
        check_files(ann.folder, ann.given)
    return held, told


def main():
    with tempfile.TemporaryDirectory() as name, contextlib.ExitStack() as stack:
        toy = Toy.create(Path(name, "course"), partial=False)
        toy.spec.write_text(f"{toy.spec.read_text()}\nmanual: {{style: 5}}\n{LATE}\n")
        folders = [graded_class(Course(toy.root), size, Path(name, str(size))) for size in SIZES]
        held, told = measure(folders, stack)
    table = []
    for label, (small, large) in (held | told).items():
        verdict = "" if label in told else "met" if large / small <= MOST else "MISSED"
        table.append([label, small, large, large / small, verdict])
    headers = ["", "200 students, ms", "2,000 students, ms", "Ratio", f"At most {MOST}"]
    print(tabulate(table, headers, floatfmt=("", ",.1f", ",.1f", ".2f")))
    return any(row[-1] == "MISSED" for row in table)
