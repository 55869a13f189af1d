"""The command, and who gets an answer from it."""

import http.client
import os
import shutil
import signal
import socket
import sys
from urllib.parse import urlencode, urlsplit

import psutil
import pytest

from grader.cli import review
from grader.course import Course
from tests.classroom.kit import contents, earning, eventually, moves, rows, scores, write
from tests.classroom.review.marker import by_link, in_this_process, serving
from tests.support import ROOT


def ask(link, address, data=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(link).netloc)
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    headers["Content-Type"] = "application/x-www-form-urlencoded"
    connection.request("POST" if data else "GET", address, data, headers)
    with connection.getresponse() as response:
        return response.status, response.read().decode() + str(response.headers)


def test_only_those_who_came_by_the_link_get_anything(graded, tmp_path):
    write(tmp_path, {"outside.py": "OUTSIDE = 1"})
    code = next(graded.glob("work/turing*/stats/stats.py"))
    code.unlink()
    code.symlink_to(tmp_path / "outside.py")
    with serving(graded, "--no-browser") as (server, link):
        assert {each.laddr.ip for each in server.net_connections() if each.status == psutil.CONN_LISTEN} == {
            "127.0.0.1"
        }
        first = by_link(link)
        assert "OUTSIDE" not in first.go("Cy").source
        page = first.go("Ada")
        own = urlsplit(page.address).path
        token = "?" + urlsplit(link).query
        mark = urlencode(dict(page.forms["manual-1"]) | {"value": "4"})
        refused = [
            ask(link, address) for address in ("/", own, "/rubric", "/next", "/?token=", "/?token=%C3%A9")
        ]
        refused += [
            ask(link, own, mark),
            ask(link, "/", Cookie=f"satgrade-{urlsplit(link).port}=guess"),
            ask(link, "/" + token, Host="marks.example"),
            ask(link, "/" + token, Host="localhost.example"),
            ask(link, own + token, mark, Origin="http://127.0.0.1:1"),
            ask(link, own + token, mark, Origin="null"),
            ask(link, own + token, mark, Sec_Fetch_Site="same-site"),
        ]
        assert {status for status, _ in refused} == {403} and not any("Ada" in text for _, text in refused)
        for address in ("/marks.csv", "/../book.csv", "/student/..%2F..%2Fbook.csv", "/static/review.js"):
            assert ask(link, address + token)[0] == 404
        assert page.again().text("final") == "no mark yet"
        tunnel = {"Host": "localhost:9000", "Origin": "http://localhost:9000"}
        assert ask(link, own + token, mark, **tunnel)[0] == 303


@pytest.mark.skipif(sys.platform == "win32", reason="it sends signals")
def test_what_was_saved_survives_a_kill_and_the_files_follow(graded, tmp_path):
    opener = write(tmp_path, {"browser": f'#!/bin/sh\necho "$1" > {tmp_path}/opened\n'}) / "browser"
    opener.chmod(0o700)
    with serving(graded, "--marker", "=Raj", env=os.environ | {"BROWSER": str(opener)}) as (server, link):
        opened = eventually(
            lambda: (tmp_path / "opened").exists() and (tmp_path / "opened").read_text().strip()
        )
        assert [by_link(opened).status, by_link(opened).status] == [200, 403]
        by_link(link).go("Ada").save("manual-1", value="4")
        server.kill()
    assert rows(graded / "adjustments.csv")[0]["marker"] == "'=Raj"
    assert moves(graded, "Ada Lovelace") == [("", "14")]
    with serving(graded, "--no-browser", "--port", urlsplit(link).port) as (server, new_link):
        assert by_link(link).status == 403
        eventually(lambda: scores(graded)["Ada Lovelace"] == "14")
        by_link(new_link).go("Cy").save("manual-1", value="1")
        server.send_signal(signal.SIGINT)
        assert server.wait(120) == 0 and "Traceback" not in server.stderr.read()
    assert scores(graded)["Cy Turing"] == "6"


def test_a_busy_port_is_named(cli, graded):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("review", graded, "--port", taken.getsockname()[1])
    assert (run.status, run.out) == (2, "") and "is already in use. Choose another with --port" in run.err


@pytest.mark.parametrize("name", ["nowhere", "empty", "file"])
def test_a_folder_that_is_no_class_is_named_and_left_alone(cli, tmp_path, name):
    write(tmp_path, {"empty/": "", "file": ""})
    run = cli("review", tmp_path / name)
    assert (run.status, run.out) == (2, "") and f"{name} holds no graded class" in run.err
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["empty", "file"]


def test_a_missing_extra_is_named(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(review, "find_spec", lambda name: name != "waitress")
    run = cli("review", tmp_path)
    assert run.status == 2 and "`make setup`" in run.err and "`review` extra" in run.err


def test_a_run_that_did_not_finish_is_not_marked(graded):
    write(graded, {".satgrade/unfinished": ""})
    assert "did not finish" in in_this_process(graded).text("problem")


@pytest.mark.parametrize("release", ["1", "1-ef80ee8"])
def test_an_earlier_releases_folder_opens_with_its_marks_and_is_not_changed(tmp_path, release):
    out = shutil.copytree(ROOT / "tests/formats" / release / "class", tmp_path / "out")
    before = contents(out)
    first = in_this_process(out)
    for row in rows(out / "marks.csv"):
        final = f"{row['score']} / {row['max']}" if row["score"] else row["status"]
        assert first.go(row["student"]).text("final") == final
    assert "An earlier satgrade" in first.text("alerts") and before.items() <= contents(out).items()


def test_the_second_releases_folder_is_marked_further_with_its_adjustments_whole(cli, tmp_path):
    copy = shutil.copytree(ROOT / "tests/formats/1-ef80ee8", tmp_path / "copy")
    out = copy / "class"
    earlier = (out / "adjustments.csv").read_bytes().partition(b"\n")[2]
    first = in_this_process(out, course=Course(copy / "course"))
    assert "modes -0.5 Copied from the slides" in first.go("Third").text("rows")
    page = (
        first.go("Second").save("extension", value="1").save("comment", comment="Appeal", marks="2", line="1")
    )
    assert page.text("final") == "9 / 12" and earlier in (out / "adjustments.csv").read_bytes()
    assert cli("class", copy / "download", "--out", out, "--course", copy / "course").status == 0
    assert moves(out, "Second") == [("", "6.3"), ("6.3", "9")] and not first.again().text("alerts")


def test_a_row_that_an_older_folder_cannot_place_does_not_lower_the_mark_that_is_shown(tmp_path):
    out = shutil.copytree(ROOT / "tests/formats/1-ef80ee8/class", tmp_path / "out")
    file = out / "adjustments.csv"
    file.write_bytes(file.read_bytes().replace(b"Third,stats,modes", b"t@example.edu,stats,modes"))
    first = in_this_process(out)
    assert "t@example.edu" in first.text() and first.go("Third").text("final") == "7.66 / 12"
    assert first.go("Fourth").save("manual-1", value="1").text("final") == "1 / 12"


def test_columns_of_ones_own_with_the_new_names_still_stop_no_run(hand_in, out, by_label):
    typed = "student,marks,Notes,line,Note,note,marker\nada,1,x,12-14,y,z,Me\n,,,,A heading of mine\n"
    file = write(out.parent, {"mine.csv": typed}) / "mine.csv"
    assert hand_in({"ada/stats.py": earning(5)}, "--adjustments", file).status == 0
    assert scores(out) == {"ada": "6"}
