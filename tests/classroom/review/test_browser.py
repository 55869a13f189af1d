"""A marker's whole job in Chromium, on a class whose names and code are hostile."""

import csv
import io
import re
import signal
import zipfile

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.classroom import kit
from tests.classroom.kit import NO_TIES, RIGHT, Person, history, rows, saved, write
from tests.classroom.pages.test_pages import BROWSER, CONTROL, SCRIPT, needs_browser
from tests.classroom.review.marker import serving

pytestmark = needs_browser
NASTY = f"=1+1 </textarea>{SCRIPT}<img src=x onerror=alert(1)>\"'{{{{7*7}}}}"
LONG = RIGHT + f"# {NASTY}\x1b[2J {'wide ' * 150}\n" * 300
CLASS = [
    Person("Ada Lovelace", 1, {"stats.py": NO_TIES}),
    Person("Bo Boole", 2, {"stats.py": NO_TIES + "# Mine\n"}),
    Person("Cy Turing", 3, {"stats.py": NO_TIES + "# Also\n"}),
    Person("Di", 4, {"stats.py": LONG}),
]


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=30_000)  # The machine may be busy with other tests.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.fixture
def tab(browser):
    """It fails on any error of the page's script, and on any dialog but those about leaving."""
    troubles = []
    page = browser.new_page(viewport={"width": 1440, "height": 860})
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("dialog", lambda dialog: (troubles.append(dialog.type), dialog.dismiss()))
    yield page
    page.close()
    assert set(troubles) <= {"beforeunload", "confirm"}


def keys(page, *presses):
    """As fast as they come. A list is text to type."""
    for each in presses:
        page.keyboard.type(each[0]) if isinstance(each, list) else page.keyboard.press(each)


def arrive(page, heading):
    expect(page.locator("h1")).to_contain_text(heading)
    page.wait_for_load_state()
    for width in (390, 900, 1440):
        page.set_viewport_size({"width": width, "height": 860})
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), (heading, width)
    assert page.evaluate("[document.scripts.length, document.images.length]") == [1, 0]
    assert page.title() != "owned"


def test_a_class_is_marked_from_start_to_end_by_keyboard(tab, grade, out, styled, tmp_path):
    sheet = [
        [
            "Identifier",
            "Full name",
            "Grade",
            "Maximum Grade",
            "Last modified (submission)",
            "Feedback comments",
        ]
    ]
    sheet += [[f"Participant {each.id}", each.name, "", "15", "2027-01-15 12:00", ""] for each in CLASS]
    sheet[2][4] = "2027-01-16 12:00"
    sheet[4][1] = f"Di {NASTY}"
    download = write(tmp_path / "class.zip", kit.moodle(CLASS))
    write(tmp_path, {"sheet.csv": saved(sheet)})
    grade(download, "--gradebook", tmp_path / "sheet.csv", "--comments")
    final = tab.locator("#final")
    with serving(out, "--no-browser", "--marker", "ann") as (server, link):
        tab.goto(link)
        arrive(tab, "stats")
        expect(tab.locator("#left")).to_have_text("4 of 4 left")
        assert "token" not in tab.url

        keys(tab, "n")
        arrive(tab, "Ada")
        keys(tab, "m", "7", "Enter")
        expect(tab.locator("#manual-1 .problem")).to_have_text("Give a mark from 0 to 5.")
        expect(tab.locator("#manual-1-value")).to_have_value("7")
        expect(tab.locator("#manual-1-value")).to_be_focused()
        keys(tab, "Backspace", "4", "Enter", "l", "ArrowDown", "ArrowDown", "Enter", ["Counts twice"])
        keys(tab, "Tab", ["-1"], "Tab", "Tab", "Tab", "Space", "Enter", "o", ["SECRET"], "Enter")
        expect(tab.locator("#code li").nth(2)).to_contain_text("Counts twice")
        expect(final).to_have_text("7 / 15")

        keys(tab, "n")
        arrive(tab, "Bo")
        keys(tab, "m", "5", "Enter", "1")
        expect(final).to_have_text("7.2 / 15")
        keys(tab, "e", "1", "Tab")
        expect(final).to_have_text("8 / 15")
        keys(tab, "Escape", "t", "2", "Enter")
        expect(final).to_have_text("6 / 15")
        keys(tab, "u")
        expect(final).to_have_text("8 / 15")

        keys(tab, "g")
        arrive(tab, "3 students made this mistake")
        tab.get_by_label("Include Ada").uncheck()
        keys(tab, "c", ["Only ties"], "Tab", "3", "Enter")
        expect(tab.locator("#status")).to_contain_text("for 2 students")
        expect(tab.get_by_label("Include Ada")).not_to_be_checked()
        keys(tab, "n")
        arrive(tab, "Cy")
        keys(tab, "u", "m", "3", "Enter", "n")
        arrive(tab, f"Di {NASTY}")
        keys(tab, "l", "End", "Enter", [NASTY], "Shift+Enter", ["@SUM(1);=2"], "Enter", "o", [NASTY], "Enter")
        expect(tab.locator("#code li").last).to_contain_text(NASTY + "@SUM(1);=2")
        expect(tab.locator("#rows .note")).to_contain_text(NASTY)
        keys(tab, "m", "5", "Enter", "h")
        arrive(tab, "Student ")
        keys(tab, "h", "r")
        arrive(tab, "Rubric")
        tab.fill("#item-1-1-marks", "-2")
        keys(tab, "Enter", "n")
        arrive(tab, "stats")
        expect(tab.locator("#left")).to_have_text("0 of 4 left")
        expect(tab.locator("#others")).to_contain_text(NASTY)
        server.send_signal(signal.SIGTERM)
        assert server.wait(120) == 0

    assert [row["Grade"] for row in rows(out / "gradebook-filled.csv")] == ["6", "10", "7", "15"]
    assert "Counts twice (stats.py, line 3)" in rows(out / "gradebook-filled.csv")[0]["Feedback comments"]
    assert {row["marker"] for row in rows(out / "adjustments.csv")} == {"ann"}
    assert all("by ann" in cause for *_, cause in history(out))
    with zipfile.ZipFile(out / "return.zip") as archive:
        returned = [archive.read(name).decode() for name in archive.namelist()]
    assert ["Only ties" in page for page in returned] == [False, True, False, False]
    assert not re.search("SECRET|<script|<img", "".join(returned))
    tab.set_content(returned[3])
    expect(tab.locator(".remark")).to_have_text(NASTY + "@SUM(1);=2")
    for file in out.glob("*.csv"):
        text = file.read_text("utf-8-sig")
        assert not CONTROL.search(text) and ("SECRET" in text) == (file.name == "adjustments.csv")
        for separator in ",;":
            cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
            assert not [cell for cell in cells if cell.strip().startswith(("=", "+", "@"))], file.name
    marks = (out / "marks.csv").read_bytes()
    assert grade(download).status == 0 and (out / "marks.csv").read_bytes() == marks


def test_no_typing_is_lost_to_a_clash_another_save_or_a_dead_server(tab, browser, graded):
    with (
        serving(graded, "--no-browser", "--marker", "ann") as (server, link),
        serving(graded, "--no-browser", "--marker", "raj") as (_, other_link),
        browser.new_context() as others,
    ):
        other = others.new_page()
        for page, address in ((tab, link), (other, other_link)):
            page.goto(address)
            page.click("text=Ada Lovelace")
            page.wait_for_load_state()
        other.fill("#manual-1-value", "2")
        other.click("h1")
        expect(other.locator("#final")).to_have_text("12 / 15")

        tab.fill("#note-note", "Half a thought")
        tab.fill("#manual-1-value", "4")
        keys(tab, "Enter", "n")
        expect(tab.locator("#manual-1 .problem")).to_contain_text("raj has saved 2")
        tab.locator("#code li").nth(1).click()
        keys(tab, ["Good name"])
        tab.click("text=Add the comment")
        expect(tab.locator(".remark")).to_have_text("Good name")
        expect(tab.locator("#final")).to_have_text("12 / 15")
        tab.press("#manual-1-value", "Enter")
        expect(tab.locator("#final")).to_have_text("14 / 15")

        # A field that was typed in follows the other marker, so passing through it saves nothing.
        keys(other, ["t1"], "Backspace", "Escape", ["m7"], "Escape")
        keys(tab, ["t3\n"])
        expect(tab.locator("#final")).to_have_text("13 / 15")
        keys(other, ["oSeen\nm"], "Tab", "Tab", "Escape")
        expect(other.locator("#manual-1-value")).to_have_value("4")
        expect(other.locator("#task-1-value")).to_have_value("3")
        other.fill("#task-1-value", "4")
        other.get_by_role("listitem").filter(has_text="Added a note").get_by_role("button").click(delay=200)
        expect(other.locator("#status")).to_contain_text("Undid: Added a note")

        tab.evaluate("history.back()")  # Its question is answered with "stay".
        tab.wait_for_function("location.pathname == '/'")
        keys(tab, ["e2\n"])
        expect(tab.locator("#rows")).to_contain_text("Extension: by 2 days")

        server.kill()
        server.wait()
        tab.press("#note-note", "Enter")
        expect(tab.locator("#status")).to_contain_text("Not saved.")
        expect(tab.locator("#note-note")).to_have_value("Half a thought")
        other.reload()
        expect(other.locator("#final")).to_have_text("14 / 15")


def test_keys_that_run_ahead_of_a_slow_line_reach_the_student_they_are_for(tab, graded):
    with serving(graded, "--no-browser") as (server, link):
        tab.goto(link)
        line = tab.context.new_cdp_session(tab)
        line.send("Network.enable")
        slow = {"offline": False, "latency": 80, "downloadThroughput": -1, "uploadThroughput": -1}
        line.send("Network.emulateNetworkConditions", slow)
        keys(tab, ["nm4\nm5\nf0"], "Escape", ["cab\ncxy"], "Tab", ["-1\nnm3\nnm9\nnm1\n"])
        expect(tab.locator("#manual-1 .problem")).to_have_text("Give a mark from 0 to 5.")
        expect(tab.locator("#manual-1-value")).to_have_value("9")
    found = [
        (row["student"][:2], row["marks"], row["override"], row["comment"])
        for row in rows(graded / "adjustments.csv")
    ]
    assert found == [
        ("Ad", "5", "", ""),
        ("Bo", "3", "", ""),
        ("Cy", "", "", ""),
        ("Ad", "", "", "ab"),
        ("Ad", "-1", "", "xy"),
    ]
