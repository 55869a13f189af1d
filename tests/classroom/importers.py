"""What each platform's import does with a file, by the rules in its documentation.

Each takes the live gradebook, as the platform would export it now, and returns what it holds afterwards.
"""

import csv
import io
import re
from copy import deepcopy


def table_of(data, separators=","):
    text = data.decode("utf-8-sig")
    separator = max(separators, key=text.partition("\n")[0].count)
    return list(csv.reader(io.StringIO(text), delimiter=separator))


def _post(live, header, rows, key, columns):
    """Every cell that is sent replaces the live one, blanks too. An unknown row or column is an error."""
    after = deepcopy(live)
    by_key = {row[live[0].index(key)]: row for row in after[1:]}
    for row in rows:
        sent = dict(zip(header, row, strict=True))
        for column in columns:
            by_key[sent[key]][live[0].index(column)] = sent[column]
    return after


def canvas(live, data):
    header, *rows = table_of(data, ",;")
    form = re.match(
        r"(Student|LastName\nFirstName)\nID\n(SIS User ID\n)?(SIS Login ID\n)?(Section\n)?", "\n".join(header)
    )
    students = [row for row in rows if row[0].strip() != "Points Possible"]
    return _post(live, header, students, "ID", header[form[0].count("\n") :])


def moodle(live, data):
    """A row is skipped if it was graded since the download, is locked, or is over the maximum."""
    header, *rows = table_of(data, ",;")
    after = [live[0]]
    sent = {row[0]: dict(zip(header, row, strict=True)) for row in rows}
    for row in live[1:]:
        now = dict(zip(live[0], row, strict=True))
        new = sent.get(row[0])
        if new and new["Last modified (grade)"] == now["Last modified (grade)"]:
            now["Feedback comments"] = new["Feedback comments"]
            fits = new["Grade"] and float(new["Grade"]) <= float(now["Maximum Grade"])
            if fits and now["Grade can be changed"] != "No":
                now["Grade"] = new["Grade"]
        after.append(list(now.values()))
    return after


def blackboard(live, data):
    """A column is known by the id after its `|`."""
    header, *rows = table_of(data)
    assert data.decode("utf-8-sig").startswith('"Username","')
    by_id = {title.rpartition("|")[2]: title for title in live[0] if "|" in title}
    columns = [by_id[title.rpartition("|")[2]] for title in header[1:]]
    return _post(live, ["Username", *columns], rows, "Username", columns)


def brightspace(live, data):
    header, *rows = table_of(data)
    assert header[-1] == "End-of-Line Indicator" and all(row[-1] == "#" for row in rows)
    columns = [title for title in header[:-1] if title not in ("OrgDefinedId", "Username")]
    assert all(" Points Grade" in title for title in columns)
    return _post(live, header, rows, header[0], columns)
