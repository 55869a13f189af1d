import os
import stat
import zipfile

import pytest

from grader.errors import SubmissionError
from grader.submission.read import read_submission
from tests.support import zip_of


def link_entry(name):
    info = zipfile.ZipInfo(name)
    info.external_attr = (stat.S_IFLNK | 0o777) << 16
    return info


def nested(depth):
    return zip_of({"inner.zip": nested(depth - 1)} if depth > 1 else {"a.py": "x"})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        pytest.param(zip_of({"../a.py": ""}), "points outside", id="escape"),
        pytest.param(zip_of({"a\\..\\..\\b.txt": ""}), "points outside", id="backslash escape"),
        pytest.param(zip_of({"/etc/a.py": ""}), "points outside", id="absolute"),
        pytest.param(zip_of({link_entry("a.py"): "../reference/a.py"}), "the link a.py", id="link"),
        pytest.param(
            zip_of({"a.py": "", "big.bin": bytes(51 << 20)}), "more than the limit of 50 MB", id="bomb"
        ),
        pytest.param(zip_of({"a.py": bytes(2 << 20)}), "larger than the limit of 1 MB", id="large source"),
        pytest.param(zip_of({f"{n}.py": "" for n in range(501)}), "more than 500 files", id="many sources"),
        pytest.param(
            zip_of({f"{n}": "" for n in range(20_001)}), "more than 20,000 files", id="many entries"
        ),
        pytest.param(zip_of({"d/" * 30 + "a.py": ""}), "nested more than 20 deep", id="deep folders"),
        pytest.param(nested(4), "zips nested more than 3 deep", id="deep zips"),
        pytest.param(zip_of({"a.py": "x" * 99})[:60], "not a zip that can be read", id="cut short"),
        pytest.param(zip_of({"in.zip": "nonsense"}), "holds in.zip, which is not a zip", id="bad inner zip"),
        pytest.param(b"", "not a zip that can be read", id="empty"),
    ],
)
def test_a_bad_zip_is_refused_with_its_cause(tmp_path, data, cause):
    (tmp_path / "hw.zip").write_bytes(data)
    with pytest.raises(SubmissionError, match=cause):
        read_submission(tmp_path / "hw.zip")


def test_clutter_and_environments_are_passed_over(tmp_path):
    files = {
        "hw/a.py": "x",
        "__MACOSX/hw/._a.py": "",
        "hw/.git/b.py": "",
        "hw/env/pyvenv.cfg": "",
        "hw/env/lib/c.py": "",
    }
    (tmp_path / "hw.zip").write_bytes(zip_of(files))
    zipfile.ZipFile(tmp_path / "hw.zip").extractall(tmp_path / "folder")
    (tmp_path / "folder/hw/env/python").symlink_to("/usr/bin/env")
    os.mkfifo(tmp_path / "folder/hw/pipe.py")
    assert read_submission(tmp_path / "hw.zip").files == {"hw/a.py": b"x"}
    assert read_submission(tmp_path / "folder").files == {"hw/a.py": b"x"}


@pytest.mark.parametrize("named", ["work", "work/a.py"])
def test_a_link_that_points_out_is_refused(tmp_path, named):
    (tmp_path / "work").mkdir()
    (tmp_path / "secret.py").write_text("x")
    (tmp_path / "work/a.py").symlink_to(tmp_path / "secret.py")
    with pytest.raises(SubmissionError, match="a.py is a link that points outside"):
        read_submission(tmp_path / named)


def test_a_missing_path_and_a_file_of_another_kind_are_named(tmp_path):
    with pytest.raises(SubmissionError, match="gone.py: No such file"):
        read_submission(tmp_path / "gone.py")
    (tmp_path / "work.pdf").write_text("%PDF")
    with pytest.raises(SubmissionError, match="work.pdf is not a Python file, a folder or a zip"):
        read_submission(tmp_path / "work.pdf")
