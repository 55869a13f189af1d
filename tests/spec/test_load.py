import json
import re

import jsonschema
import pytest
import yaml

from grader.cases.build import case_set
from grader.errors import SpecError
from grader.spec.schema import schema_text
from tests.support import ROOT

BAD = [
    ("cap: 10", "cpa: 10", "cpa: unknown key. Did you mean 'cap'?"),
    ("    marks: 4", "    mraks: 4", "tasks.tally.mraks: unknown key. Did you mean 'marks'?"),
    ("weight: 1", "wieght: 1", "tasks.tally.checks.examples.wieght: unknown key. Did you mean 'weight'?"),
    ("    uses: [tally]", "    marks: 5", "tasks.modes.marks: repeated key; it is also on line"),
    ("marks: 4", "marks: -1", "tasks.tally.marks: expected a number of at least 0, not -1."),
    ("marks: 4", "marks: 1,5", "Write decimals with a point."),
    ("marks: 4", "marks: .nan", "tasks.tally.marks: expected a number"),
    ("marks: 4", "marks: true", "tasks.tally.marks: expected a number, not True."),
    ("weight: 1", "weight: 0", "expected a number above 0, not 0."),
    ("public: true", "public: maybe", "expected true or false, not 'maybe'."),
    ("format: 1", "format: 2", "2 is not a format that this version of satgrade reads."),
    ("uses: [tally]", "uses: [taly]", "tasks.modes.uses: there is no task 'taly'. Did you mean 'tally'?"),
    ("uses: [tally]", "uses: [modes]", "a cycle: modes uses modes."),
    ("    marks: 4", "\tmarks: 4", "Indent with spaces, not tabs."),
    ("every: short_lists", "every: short_lists, draw: lists", "give exactly one of"),
    ("every: short_lists", "every: shrt_lists", "no function 'shrt_lists'. Did you mean 'short_lists'?"),
    ("every: short_lists", "every: lists", "'every' needs an iterable of cases"),
    ("{length: 3}", "{lenght: 3}", "takes no 'lenght'. Did you mean 'length'?"),
    (
        "[5, 3, 5] -> [(5, 2), (3, 1)]",
        "[5, 3, 5] -> [(5, 1)]",
        "breaks the contract. The pair (3, 1) is missing.",
    ),
    ("[5, 3, 5] -> [(5, 2), (3, 1)]", "[5, 'x']", "`numbers` holds 'x' where an int should be"),
    ("[5, 3, 5] -> [(5, 2), (3, 1)]", "[5], [3]", "tally takes 1 argument, not 2"),
    ("[5, 3, 5] -> [(5, 2), (3, 1)]", "[5, 3", "is not plain Python data"),
    ("[5, 3, 5] -> [(5, 2), (3, 1)]", "[__import__('os')]", "is not plain Python data"),
    ("  modes:", "  mode:", "tasks.mode: checks.py has no contract named 'mode'. Did you mean 'modes'?"),
    ("cap: 10", "imports: [pysatt]\ncap: 10", "no module 'pysatt' is installed. Did you mean 'pysat'?"),
    ("{length: 3}", "{length: many}", "with.length: expected a whole number, not 'many'."),
    ("    marks: 4", "    raises: [ValueEror]\n    marks: 4", "Did you mean 'ValueError'?"),
    ("cap: 10", "late: {percent_per_day: 1, due: soon}\ncap: 10", "as in 2027-01-15 17:00+01:00, not 'soon'"),
    ("cap: 10", "given: [stat]\ncap: 10", "no stat.py in"),
]


@pytest.mark.parametrize(("old", "new", "message"), BAD)
def test_a_bad_spec_names_the_file_the_line_and_the_cause(toy, old, new, message):
    line = toy.spec.read_text().partition(old)[0].count("\n") + 1
    toy.edit("spec.yaml", old, new)
    with pytest.raises(SpecError) as error:
        case_set(toy.exercise())
    assert str(error.value).startswith(f"{toy.spec}, line {line}: ")
    assert message in str(error.value)


def test_numbers_and_times_mean_what_a_person_means(toy):
    toy.edit("spec.yaml", "cap: 10", "cap: 010\nlate: {percent_per_day: 1, due: 2027-01-15 17:00+01:00}")
    spec = toy.exercise().spec
    assert (spec.cap, spec.late.due.isoformat()) == (10, "2027-01-15T17:00:00+01:00")


def test_a_generator_that_fails_on_its_arguments_names_their_line(toy):
    toy.edit("spec.yaml", "{length: 12}", "{length: -1}")
    assert re.search(
        r"spec.yaml, line \d+: tasks.tally.checks.longer.with: ",
        case_set(toy.exercise()).tasks["tally"].error,
    )


def test_a_cycle_is_spelled_out(toy):
    toy.edit("spec.yaml", "marks: 4", "marks: 4\n    uses: [modes]")
    with pytest.raises(SpecError, match="a cycle: (tally uses modes uses tally|modes uses tally uses modes)"):
        toy.exercise()


def test_a_task_that_the_reference_lacks_is_a_bad_spec(toy):
    toy.edit("reference/stats.py", "def modes", "def modez")
    with pytest.raises(
        SpecError, match=r"line \d+: tasks.modes: .*no function 'modes'. Did you mean 'modez'"
    ):
        case_set(toy.exercise())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_spec_reads_the_same_however_it_was_saved(toy, encoding, newline):
    toy.edit("spec.yaml", "Longer lists", "Längere Listen")
    clean = toy.exercise()
    toy.spec.write_bytes(toy.spec.read_text().replace("\n", newline).encode(encoding))
    assert toy.exercise() == clean


def test_examples_may_be_a_list_as_typed(toy):
    block = "examples: |\n          [5, 3, 5] -> [(5, 2), (3, 1)]\n          [] -> []"
    toy.edit("spec.yaml", "The sheet's", "Zoë's")
    toy.edit("spec.yaml", block, "examples:\n        - [5, 3]\n        - '[] -> []'\n        - !(a & b) | !c")
    assert toy.exercise().spec.tasks["tally"].checks["examples"].examples == [
        "[5, 3]",
        "[] -> []",
        "!(a & b) | !c",
    ]


def test_anchors_and_merges_work(toy):
    toy.edit("spec.yaml", "longer: {label", "longer: &longer {label")
    toy.spec.write_text(toy.spec.read_text() + "      again: {<<: *longer, weight: 9}\n")
    again = toy.exercise().spec.tasks["modes"].checks["again"]
    assert (again.draw, again.weight) == ("lists", 9)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "- 1",
        "a: " + "[" * 50_000,
        "x" * 2_000_000,
        "format: 1\x07",
        "format: 1\n---\nformat: 1",
        "tasks: &a {b: *a}",
    ],
    ids=lambda text: ascii(text[:12]),
)
def test_a_file_that_is_no_spec_is_refused(toy, text):
    toy.spec.write_text(text)
    with pytest.raises(SpecError, match="spec.yaml"):
        toy.exercise()


def test_the_shipped_schema_is_current_and_fits_every_spec():
    assert (ROOT / "specs/spec.schema.json").read_text() == schema_text()
    schema = json.loads(schema_text())
    for path in ROOT.glob("specs/*/spec.yaml"):
        spec = yaml.safe_load(path.read_text())
        jsonschema.validate(spec, schema)
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(spec | {"cap": -1}, schema)
