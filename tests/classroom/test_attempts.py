"""The same work, on time and again late, in one download."""

import json

import pytest

from tests.classroom.kit import earning, scores, write
from tests.support import zip_of

pytestmark = pytest.mark.usefixtures("by_label")

DAYS = (14, 16, 18)


def blackboard(number, file):
    return f"HW_ada_attempt_2027-01-{DAYS[number]}-09-00-00_{file}"


def brightspace(number, file):
    return f"11-7 - ada - Jan {DAYS[number]}, 2027 900 AM/{file}"


def canvas(number, file):
    return f"ada_{'LATE_' * bool(number)}101_90{number}_{file.replace('.py', f'-{number + 1}.py')}"


def gradescope(number, file):
    return f"submission_{number}/{file}"


WORK = {"stats.py": earning(10)}
OTHER = {"stats.py": earning(5)}


def notebook(runs):
    output = {"output_type": "stream", "name": "stdout", "text": f"run {runs}"}
    cell = {"cell_type": "code", "id": f"c{runs}", "source": earning(10), "metadata": {}, "outputs": [output]}
    cells = [cell | {"execution_count": runs}]
    return json.dumps({"cells": cells, "metadata": {"runs": runs}, "nbformat": 4, "nbformat_minor": 5})


@pytest.mark.parametrize("named", [blackboard, brightspace, canvas, gradescope])
@pytest.mark.parametrize(
    ("attempts", "on_time"),
    [
        ([WORK, OTHER, WORK], True),
        ([{"hw.zip": zip_of(WORK)}, {}, {"stats.py": earning(10).replace("\n", "\r\n")}], True),
        ([{"stats.ipynb": notebook(1)}, {}, {"stats.ipynb": notebook(2)}], True),
        ([OTHER, {}, WORK], False),
        ([WORK, {}, WORK | {"helpers.py": "x = 1"}], False),
        ([{"stats.py": b"PK\x03\x04 cut short"}, {}, WORK], False),
    ],
    ids=["the same", "packed otherwise", "run again", "changed", "added to", "damaged at first"],
)
def test_work_is_as_late_as_the_first_attempt_that_held_it(
    grade, toy, out, tmp_path, named, attempts, on_time
):
    policy = "late: {percent_per_day: 10, due: 2027-01-15 17:00:00+00:00, assumed_days: 3}"
    toy.edit("spec.yaml", "cap: 10", f"cap: 10\n{policy}")
    files = {named(n, file): data for n, attempt in enumerate(attempts) for file, data in attempt.items()}
    if named is gradescope:
        files["submission_metadata.yml"] = "".join(
            f"submission_{n}:\n  :submitters: [{{name: ada, sid: 1}}]\n"
            f"  :created_at: 2027-01-{day} 09:00:00 Z\n"
            for n, day in enumerate(DAYS)
        )
    grade(write(tmp_path / "class.zip", files))
    assert scores(out) == {"ada": "10" if on_time else "7"}
