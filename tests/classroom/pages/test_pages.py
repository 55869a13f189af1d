"""The reports of one hostile little class, as files and in a real browser."""

import contextlib
import csv
import html
import io
import json
import os
import re
import shutil
import subprocess
from urllib.parse import unquote

import pytest

from grader.cli import main
from tests.classroom import kit
from tests.classroom.copies import write_graded
from tests.classroom.kit import NO_TIES, ONE_WRONG_LINE, RIGHT, TALLY_ONLY, Person, rows, write

SCRIPT, ESCAPE = "<script>document.title='owned'</script>", "\x1b[2J\x1b]0;owned\x07\x9b1m\u202e"
NASTY = f"=1+1 {SCRIPT}<img src=x onerror=alert(1)>{ESCAPE}"
CLASS = [
    Person(NASTY, 1, {"stats.py": TALLY_ONLY + f"def modes(numbers): return {NASTY!r}"}),
    Person("Raiser", 2, {"stats.py": RIGHT + f"def tally(numbers): raise ValueError({NASTY!r})"}),
    Person("Tie One", 3, {"stats.py": NO_TIES}),
    Person("Tie Two", 4, {"stats.py": ONE_WRONG_LINE.replace("REMARK", NASTY)}),
    Person("Perfect", 5, {"stats.py": RIGHT}),
    Person("@SUM(1);=2+2", 6, {f"<script>{ESCAPE}.pdf": ""}),
]
CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202e]")
BROWSER = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
needs_browser = pytest.mark.skipif(not BROWSER, reason="chromium is not on the PATH")


@pytest.fixture(scope="module")
def site(shared_toy, tmp_path_factory):
    """The output folder, with what the terminal showed beside it."""
    top = tmp_path_factory.mktemp("pages")
    download = write(top / "class.zip", kit.gradescope(CLASS) | {f"=1+1{ESCAPE}<script>.txt": ""})
    with (top / "mine.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [["student", "marks", "comment"], ["4", "0.5", NASTY], [NASTY + "?x", "1", ""]]
        )
    words = ["--course", shared_toy.root, "class", download, "--out", top / "out", "--adjustments", file.name]
    with contextlib.redirect_stdout(io.StringIO()) as terminal:
        assert main(list(map(str, words))) == 1
    (top / "terminal.txt").write_text(terminal.getvalue(), encoding="utf-8")
    return top / "out"


@pytest.fixture(scope="module")
def similar(shared_toy, site):
    code = ONE_WRONG_LINE.replace("REMARK", NASTY)
    write_graded(out := site.parent / "alike", {NASTY: code, "Bo": code}, "stats")
    assert main(["--course", str(shared_toy.root), "similar", str(out)]) == 0
    return out / "similar.html"


def pages(site):
    return {int(row["id"]): site / row["feedback"] for row in rows(site / "marks.csv")}


def test_no_control_character_reaches_the_terminal_or_any_report(site, similar):
    files = [
        similar,
        similar.with_suffix(".csv"),
        site.parent / "terminal.txt",
        *site.glob("*.csv"),
        *site.rglob("*.html"),
    ]
    texts = {path.name: path.read_text(encoding="utf-8") for path in files}
    assert not [name for name, text in texts.items() if CONTROL.search(text)]
    assert all(
        "\\x1b[2J" in texts[name] for name in ("terminal.txt", "marks.csv", "problems.csv", "index.html")
    )


@pytest.mark.parametrize("name", ["marks.csv", "problems.csv"])
@pytest.mark.parametrize("separator", ",;")
def test_no_cell_is_a_formula_whichever_separator_the_spreadsheet_expects(site, name, separator):
    with (site / name).open(encoding="utf-8", newline="") as file:
        cells = [cell for row in csv.reader(file, delimiter=separator) for cell in row]
    assert any("=1+1" in cell for cell in cells)
    assert not [cell for cell in cells if cell.strip().startswith(("=", "+", "@"))]


def test_a_feedback_page_shows_nothing_of_the_others_and_links_nowhere(site):
    for number, page in pages(site).items():
        text = page.read_text(encoding="utf-8")
        named = [each.id for each in CLASS[1:] if each.name in text]
        assert named == [number] * (number > 1)
        assert not re.search(r"<script|<img|<a |<link|url\(|@import|://", text)


def test_a_feedback_page_has_the_call_the_answer_and_the_hint(site):
    text = html.unescape(pages(site)[3].read_text(encoding="utf-8"))
    assert re.search(r"<code>modes\(\[\d, \d\]\)</code>.*<code>\[\d\]</code>", text, re.DOTALL)
    assert "4 / 10" in text and "When several numbers tie" in text


PROBE = """<!DOCTYPE html><meta charset="utf-8"><body>%s<script>
onload = () => {
  const [overview, ...pages] = [...document.querySelectorAll("iframe")].map(f => f.contentDocument);
  const texts = (query, top = overview) => [...top.querySelectorAll(query)].map(e => e.textContent.trim());
  const sorted = column => {
    overview.querySelectorAll(".sortable thead button")[column].click();
    return texts(`.sortable tbody tr > :nth-child(${column + 1})`);
  };
  const seen = {
    up: sorted(1), down: sorted(1), names: sorted(0),
    spread: texts(".spread td.number"), rates: texts(".rates td.number"),
    bars: [...overview.querySelectorAll(".spread .count")].map(bar => bar.offsetWidth),
    groups: [...overview.querySelectorAll(".mistake")].map(group => texts("summary, a", group)),
    links: [...overview.links].map(link => link.getAttribute("href")),
    pages: [overview, ...pages].map(page => ({
      title: page.title, text: page.body.textContent,
      code: texts(".listing li code", page), pointed: texts(".pointed code", page),
      colours: new Set([...page.querySelectorAll(".listing span")].map(e => getComputedStyle(e).color)).size,
      scripts: page.scripts.length, images: page.images.length,
      fetched: page.defaultView.performance.getEntriesByType("resource").length,
      overflows: page.documentElement.scrollWidth > page.documentElement.clientWidth,
    })),
  };
  document.body.textContent = "SEEN" + encodeURIComponent(JSON.stringify(seen));
};
</script>"""


@pytest.fixture(scope="module")
def seen(site, similar):
    """What a page of ours finds when it opens the reports in frames as narrow as a phone, and clicks."""
    shown = [site / "index.html", *(page for _, page in sorted(pages(site).items())), similar]
    probe = site.parent / "probe.html"
    probe.write_text(
        PROBE % "".join(f'<iframe width="400" src="{page.as_uri()}"></iframe>' for page in shown)
    )
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-sync"
    flags += " disable-component-update allow-file-access-from-files dump-dom"
    flags += " no-sandbox" * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [
        BROWSER,
        *(f"--{flag}" for flag in flags.split()),
        f"--user-data-dir={site.parent / 'profile'}",
    ]
    done = subprocess.run([*command, probe.as_uri()], capture_output=True, text=True, timeout=180)
    found = re.search(r"SEEN(%7B[^<]*)", done.stdout)
    assert found, done.stderr[-2000:]
    return json.loads(unquote(found[1]))


@needs_browser
def test_in_a_browser_the_table_sorts_by_number_with_blanks_last(seen):
    assert seen["up"] == ["4", "4", "4.5", "6", "10", "-"]
    assert seen["down"] == ["10", "6", "4.5", "4", "4", "-"]
    assert seen["names"][2:] == ["Perfect", "Raiser", "Tie One", "Tie Two"]


@needs_browser
def test_in_a_browser_the_overview_has_the_spread_the_rates_and_the_groups(seen, site):
    assert seen["spread"] == list("1001030000")
    assert seen["bars"][5] > seen["bars"][0] > seen["bars"][1] == 0
    assert seen["rates"] == ["80%", "4 of 5", "40%", "2 of 5"]
    [summary, *members] = seen["groups"][0]
    assert "2 students" in summary and "numbers tie" in summary and members == ["Tie One", "Tie Two"]
    assert all((site / link).is_file() for link in seen["links"])


@needs_browser
def test_in_a_browser_students_text_stays_text_and_nothing_is_fetched(seen):
    overview, answered, raised, _, commented, *_, similar = seen["pages"]
    # In a pair: the name twice, and a comment on each side. The same again beside the reference.
    assert similar["text"].count(SCRIPT) == 8
    assert all(SCRIPT in page["text"] for page in (overview, answered, raised, commented))
    assert [page["scripts"] for page in seen["pages"]] == [1] + [0] * (len(CLASS) + 1)
    for page in seen["pages"]:
        assert page["title"] != "owned" and not (page["images"] or page["fetched"] or page["overflows"])


@needs_browser
def test_in_a_browser_a_page_has_the_students_code_with_the_failing_line_marked(seen):
    faulty, perfect = seen["pages"][4], seen["pages"][5]
    assert perfect["code"] == [line.strip() for line in RIGHT.rstrip().split("\n")] and not perfect["pointed"]
    assert perfect["colours"] >= 3
    line = faulty["pointed"][-1]
    assert line == faulty["code"][-2] and f"# =1+1 {SCRIPT}" in line and line.endswith("\\u202e")
