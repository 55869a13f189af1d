import gzip
import io
import random
import tarfile
import tracemalloc

import pytest

from grader.errors import SubmissionError
from grader.submission import limits
from grader.submission.read import Collector, read_submission
from tests.submission.wrappings import NOTEBOOK, notebook, tar_of
from tests.support import zip_of


def entry(name, kind=tarfile.REGTYPE, **fields):
    info = tarfile.TarInfo(name)
    info.type = kind
    for key, value in fields.items():
        setattr(info, key, value)
    return info


def nested(depth):
    return tar_of({"in.tgz": nested(depth - 1)} if depth > 1 else {"a.py": "x"}, "gz")


BAD = {
    "points outside": lambda: tar_of({"../a.py": ""}),
    "the link a.py": lambda: tar_of({entry("a.py", tarfile.SYMTYPE, linkname="../b.py"): ""}),
    "more than 200 MB": lambda: gzip.compress(entry("a.bin", size=1 << 32).tobuf()),
    "limit of 50 MB": lambda: gzip.compress(entry("a", size=51 << 20).tobuf() + bytes(52 << 20), 1),
    "limit of 1 MB": lambda: tar_of({"a.py": "#" * (2 << 20)}, "gz"),
    "code in a.ipynb is larger": lambda: tar_of({"a.ipynb": notebook("#" * (2 << 20))}, "gz"),
    "nested more than 3 deep": lambda: nested(4),
    "nested more than 20 deep": lambda: tar_of({"d/" * 30 + "a.py": ""}),
    "header is too long": lambda: entry("a", tarfile.XHDTYPE, size=1 << 30).tobuf(tarfile.USTAR_FORMAT),
    "header is damaged": lambda: tar_of({"a.py": "x"})[:1024] + b"junk" * 999,
    "more than 500 files": lambda: tar_of({f"{n}.py": "" for n in range(501)}),
}


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_tar_archive_is_refused_with_its_cause_in_little_memory(tmp_path, cause):
    (tmp_path / "hw.tgz").write_bytes(BAD[cause]())
    tracemalloc.start()
    try:
        with pytest.raises(SubmissionError, match=cause):
            read_submission(tmp_path / "hw.tgz")
        assert tracemalloc.get_traced_memory()[1] < 30 << 20
    finally:
        tracemalloc.stop()


def test_reading_stops_at_the_time_limit(tmp_path, monkeypatch):
    (tmp_path / "hw.tgz").write_bytes(nested(1))
    monkeypatch.setattr(limits, "MAX_SECONDS", -1)
    with pytest.raises(SubmissionError, match="s to unpack"):
        read_submission(tmp_path / "hw.tgz")


def test_a_notebooks_outputs_do_not_count_as_code(tmp_path):
    (tmp_path / "a.ipynb").write_text(notebook("x = 1").replace("def tally(:", "A" * (6 << 20)))
    assert len(read_submission(tmp_path / "a.ipynb").files["a.ipynb"]) < 100


def test_a_hard_link_is_its_file_and_a_device_is_passed_over(tmp_path):
    links = {entry("b.py", tarfile.LNKTYPE, linkname="a.py"): "", entry("c.py", tarfile.FIFOTYPE): ""}
    (tmp_path / "hw.tar").write_bytes(tar_of({"a.py": "x", **links}))
    assert read_submission(tmp_path / "hw.tar").files == {"a.py": b"x", "b.py": b"x"}


@pytest.mark.parametrize("kind", ["", "gz", "bz2", "xz", "zip", "notebook"])
def test_a_damaged_file_is_read_or_named_and_never_dropped(kind):
    files, chance = {"a.py": "def f(): return 1\n" * 9, "b.ipynb": NOTEBOOK}, random.Random(kind)
    whole = {"zip": zip_of(files), "notebook": NOTEBOOK.encode()}.get(kind) or tar_of(files, kind)[:5000]
    name = {"zip": "hw.zip", "notebook": "hw.ipynb"}.get(kind, "hw.tar")
    for _ in range(150):
        data = bytearray(whole[: chance.choice([len(whole), chance.randrange(1, len(whole))])])
        data[chance.randrange(len(data))] = chance.randrange(256)
        collector = Collector("It")
        try:
            collector.add(name, len(data), lambda data=data: io.BytesIO(data))
        except SubmissionError:
            continue
        assert collector.files or collector.unread, data
