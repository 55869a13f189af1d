import zipfile

import pytest

from grader.classroom.desk.files import update_files
from tests.classroom.kit import LATE, contents, earning, write


@pytest.fixture
def styled(toy):
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\nmanual: {{style: 5}}\n{LATE}")
    return toy


@pytest.fixture
def download(tmp_path):
    """Canvas's. Bo is late."""
    work = {"lovelaceada_1_11": 10, "boolebo_LATE_2_22": 7, "turingcy_3_33": 5}
    return write(tmp_path / "class", {f"{name}_stats.py": earning(n) for name, n in work.items()})


@pytest.fixture
def graded(grade, out, download, styled, by_label, tmp_path):
    book = 'Student,ID,stats (7)\nPoints Possible,,15\n"Lovelace, Ada",1,\n"Boole, Bo",2,\n"Turing, Cy",3,\n'
    write(tmp_path, {"book.csv": book})
    assert grade(download, "--gradebook", tmp_path / "book.csv").status == 1
    return out


@pytest.fixture
def agrees_with_a_run(grade, out):
    """Has the files written, and then shows that `satgrade class` finds nothing in them to change."""

    def for_people():
        files = {name: data for name, data in contents(out).items() if not name.startswith(".satgrade")}
        del files["changes.csv"]
        for name in ("problems.csv", "index.html"):  # Their notices come in another order.
            files[name] = sorted(files[name].splitlines())
        if files.pop("return.zip", None):
            with zipfile.ZipFile(out / "return.zip") as archive:
                files |= {name: archive.read(name) for name in archive.namelist()}
        return files

    def check(download):
        update_files(out)
        written = for_people()
        run = grade(download)
        assert run.status < 2, run.err
        assert for_people() == written
        return written

    return check
