import argparse
import gzip
import importlib
import multiprocessing
import operator
import os
import sys
import time
from pathlib import Path

import pytest

from reference.pigeonhole import parseDimacs

TEXT = "c caf\xe9 \u2026 1 0\np cnf 3 2\n1 -2 0\n3 0\n"


@pytest.fixture
def labkit(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "exercises" / "common")
    return importlib.import_module("labkit")


@pytest.fixture
def read(labkit, tmp_path):
    def read(data, parse=parseDimacs):
        (tmp_path / "f.cnf").write_bytes(data)
        return labkit.read_dimacs(tmp_path / "f.cnf", parse)

    return read


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
def test_a_file_reads_the_same_however_it_was_saved(read, encoding, ending):
    assert read(TEXT.replace("\n", ending).encode(encoding)) == (3, [[1, -2], [3]])


@pytest.mark.parametrize(
    "text", ["\ufeff\ufeff" + TEXT, TEXT + "\x1a", TEXT.replace(" ", "\xa0"), "c a\u2028b\x85d\x0ce\n" + TEXT]
)
def test_invisible_characters_trouble_no_parser(read, text):
    def by_splitlines(text):
        return parseDimacs("\n".join(text.splitlines()))

    assert read(text.encode(), by_splitlines) == (3, [[1, -2], [3]])


def wordless(text):
    try:
        return parseDimacs(text)
    except ValueError:
        raise ValueError from None


@pytest.mark.parametrize("parse", [parseDimacs, wordless])
@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("c\np cnf 2 2\n1 0\n\n2 x 0\n1 0\n", 5),
        ("c\n1 0\np cnf 1 1\n", 2),
        ("c\nc\np cnf 2\n", 3),
        ("p cnf 1 1\n1 0\np cnf 1 1\n", 3),
        ("p cnf 2 2\n1 0\n2\nc\n", 3),
        ("p cnf 2 1\n\u22121 0\n", 2),
    ],
)
def test_a_real_error_names_its_line_even_if_the_parser_does_not(labkit, read, parse, text, line):
    with pytest.raises(labkit.LabError, match=rf"f\.cnf: line {line}\b"):
        read(text.replace("\n", "\r\n").encode("utf-16"), parse)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (gzip.compress(b"p cnf 0 0", mtime=0), "compressed"),
        (b"\x7fELF\0\0\0\0\0\0", "not a text file"),
    ],
)
def test_what_is_no_dimacs_file_is_refused_with_the_cause(labkit, read, data, cause):
    with pytest.raises(labkit.LabError, match=cause):
        read(data)


def test_a_file_past_the_size_limit_is_refused(labkit, read):
    with pytest.raises(labkit.LabError, match="limit of 16 MB"):
        read(b"c" * (16 * 2**20 + 1))


def test_a_missing_file_and_a_folder_are_refused(labkit, tmp_path):
    for path in (tmp_path / "absent.cnf", tmp_path):
        with pytest.raises(labkit.LabError, match="Cannot read"):
            labkit.read_text(path)


@pytest.mark.parametrize("answer", [None, [[1], [2]], (1, [[1, 0]]), (1, [["1"]])])
def test_a_parser_that_returns_something_else_is_named(labkit, read, answer):
    with pytest.raises(labkit.LabError, match="parseDimacs returned"):
        read(b"p cnf 0 0", lambda text: answer)


def test_a_limited_call_returns_its_value(labkit):
    assert labkit.limited(60, operator.mul, [7], 100_000).value == [7] * 100_000


@pytest.mark.parametrize("call", [(time.sleep, 600), (sum, range(10**12))], ids=["asleep", "computing"])
def test_a_call_past_its_limit_is_stopped(labkit, monkeypatch, call):
    monkeypatch.setattr(labkit, "IDLE_SECONDS", 0.2)
    assert labkit.limited(0.05, *call) is None
    assert multiprocessing.active_children() == []


def test_time_without_the_processor_does_not_count_against_the_limit(labkit):
    assert labkit.limited(0.1, time.sleep, 0.5).seconds < 0.1


@pytest.mark.parametrize(
    ("call", "cause"), [((operator.truediv, 1, 0), "ZeroDivisionError"), ((os._exit, 3), "status 3")]
)
def test_a_child_that_fails_is_reported(labkit, call, cause):
    with pytest.raises(labkit.LabError, match=cause):
        labkit.limited(60, *call)


def toCNF():
    raise NotImplementedError


def dp():
    raise ValueError("\x1b[2J")


@pytest.mark.parametrize(
    ("run", "message"),
    [(toCNF, "toCNF in test_labkit.py is still the stub"), (dp, r"raised ValueError: \x1b[2J")],
)
def test_a_failure_is_one_plain_line_and_status_2(labkit, capsys, run, message):
    with pytest.raises(SystemExit) as exit:
        labkit.main(run)
    (line,) = capsys.readouterr().err.splitlines()
    assert exit.value.code == 2
    assert message in line


def test_without_matplotlib_the_lab_says_so_and_goes_on(labkit, monkeypatch, capsys, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    labkit.plot(tmp_path / "plot.png", print)
    assert "matplotlib is not installed" in capsys.readouterr().out
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("text", ["0", "nan", "inf", "2,5", "soon"])
def test_a_number_out_of_range_is_refused(labkit, text):
    with pytest.raises(argparse.ArgumentTypeError, match="from 0.5 to 9"):
        labkit.between(0.5, 9.0)(text)
