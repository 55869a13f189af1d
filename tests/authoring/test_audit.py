import re

import pytest

from grader.authoring.audit import slip_gains
from grader.authoring.audit.panel import Panel
from grader.authoring.audit.run import report, try_mutants, try_slips
from grader.course import Course
from grader.grading.exercise import ExerciseGrader
from grader.source.mutants import mutants
from grader.source.names import tasks_reaching
from grader.spec.answers import known_answers
from tests.authoring.one_task import GUARDED, exercise_of, same
from tests.support import ROOT, Toy


def audit(cli, toy, *words):
    run = cli("audit", "--course", toy.root, *words)
    return run.status, run.out


def report_on_mutants(exercise):
    with Panel(exercise, hints=False) as panel:
        return report(exercise.name, [try_mutants(panel, sample=False)])


def gains_of_lazy(exercise, name):
    listed = [answer for answer in known_answers(exercise, "variants") if answer.name == name]
    with ExerciseGrader(exercise) as marker:
        lazy = slip_gains.lazy_ones(marker, listed)[-1]
        assert name in lazy.what
        return list(slip_gains.gains(marker, lazy))


def test_a_new_exercise_passes_as_it_is_laid_out(cli, tmp_path):
    status, out = audit(cli, Toy.create(tmp_path / "course", slip=True), "--seeds", "2")
    assert status == 0 and "0 unexplained" in out and "mistakes, seed 8" in out
    assert re.search(r"slips +ok", out)


def test_a_spec_fails_if_hard_coded_examples_are_one_edit_from_passing(cli, tmp_path):
    toy = Toy.create(tmp_path / "course", slip=True)
    modes, _, _ = toy.spec.read_text().rpartition("          [] -> []")
    toy.spec.write_text(modes + "      empty: {every: short_lists, with: {length: 0}}\n")
    status, out = audit(cli, toy, "--quick")
    assert status == 1 and "hard-coding the examples is one edit from passing modes" in out


def test_a_lazy_answer_is_not_put_right_by_the_correct_variant_beside_it(tmp_path):
    toy = Toy.create(tmp_path / "course", slip=True)
    lazy = "@lazy('modes')\ndef every_number(numbers): return sorted(set(numbers))"
    toy.edit("variants.py", "import variant", f"import lazy, variant\n{lazy}")
    assert gains_of_lazy(toy.exercise(), "every_number") == []


def test_a_lazy_answer_is_not_put_right_by_an_edit_to_the_task_that_it_calls():
    assert gains_of_lazy(Course(ROOT).exercise("sat"), "only_nnf") == []


def test_a_lazy_answer_that_is_one_edit_from_right_is_named(tmp_path):
    toy = Toy.create(tmp_path / "course", slip=True)
    helper = "def most(numbers): return min(map(numbers.count, numbers))"
    lazy = "@lazy('modes')\ndef rarest(n): return sorted({x for x in n if n.count(x) == most(n)})"
    toy.edit("variants.py", "import variant", f"import lazy, variant\n{helper}\n{lazy}")
    with Panel(toy.exercise(), hints=False) as panel:
        [problem] = try_slips(panel, known_answers(toy.exercise()), sample=False).problems
    assert "the lazy answer rarest is one edit from passing modes" in problem


def test_a_spec_cut_down_to_its_examples_fails_and_says_why(cli, toy):
    toy.spec.write_text(re.sub(r" +(small|longer):.*\n", "", toy.spec.read_text()))
    status, out = audit(cli, toy, "--quick")
    assert status == 1
    assert "hard-coding the examples can earn 10 of 10, which is more than 25%" in out


def test_each_weakness_of_a_spec_is_named(cli, toy):
    toy.edit("mistakes.py", "[:1]", "[:99]")
    toy.edit("spec.yaml", "    uses: [tally]\n", "")
    toy.edit("variants.py", "reverse=True))", "reverse=True))[:1]")
    toy.edit("exercises/stats/stats.py", "raise NotImplementedError", "pass")
    status, out = audit(cli, toy, "--quick")
    failures = "\n".join(re.findall(r"^FAILED: .*", out, re.MULTILINE))
    assert status == 1
    assert "the mistake ignores_ties is not caught" in failures
    assert "repeats_pairs costs marks in another task" in failures
    assert "the correct variant largest_first: modes is failed" in failures
    assert "Run `satgrade stubs`" in failures


def test_a_contract_that_lets_lazy_answers_through_is_named(cli, toy):
    toy.edit("checks.py", "sorted(answer) == expected", "set(answer) <= set(expected)")
    status, out = audit(cli, toy, "--quick")
    assert status == 1 and "FAILED: lazy answers can earn 6 of 10" in out


def test_a_survivor_is_shown_as_a_diff_and_can_be_accepted_with_a_reason(toy):
    toy.edit("reference/stats.py", "tally(numbers)\n", "tally(sorted(numbers))\n")
    out = report_on_mutants(toy.exercise())
    assert "stats: 1 problem." in out and "+    counts = tally(numbers)" in out
    entry = re.search(r"- \{function.*", out)[0].replace("...", "Order is free.")
    toy.spec.write_text(f"{toy.spec.read_text()}audit:\n  accepted:\n    {entry}\n")
    out = report_on_mutants(toy.exercise())
    assert "the audit passed" in out and "1 accepted" in out and "Order is free." in out


@pytest.mark.parametrize("raises", ["", "ValueError"])
def test_a_mutant_of_a_guard_is_excused_unless_its_exception_is_an_answer(tmp_path, raises):
    inputs = "def cases(): return zip(range(20))"
    out = report_on_mutants(exercise_of(tmp_path, GUARDED, same("n: int"), inputs, raises=raises))
    assert ('change: "without: if n < 0:"' in out) == bool(raises)
    assert ("that only let in more inputs" in out) != bool(raises)


def test_mutants_keep_precedence_and_leave_annotations_and_messages_alone():
    source = (
        "def f(a: int | None) -> int | None:\n    if a:\n        raise E(1 + 2)\n    return 2 * (a - 1)\n"
    )
    changes = {mutant.change for mutant in mutants(source, "f.py")}
    assert changes == {"without: if a:", "return 2 + (a - 1)", "return 2", "return 3 * (a - 1)"} | {
        "return 2 * (a + 1)",
        "return 2 * (a)",
        "return 2 * (a - 2)",
    }


def test_a_helper_is_reached_through_tables_and_other_helpers():
    source = "def h(): pass\nTABLE = [h]\ndef g(): return TABLE\ndef one(): g()\ndef two(): pass\n"
    assert tasks_reaching(source, ["one", "two"])["h"] == ["one"]
