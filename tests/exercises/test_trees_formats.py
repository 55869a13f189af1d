from pathlib import Path

import pytest

import tests.exercises.trees_kit as kit

# isort: split
from applications.formats import parseSystem, readSystem
from applications.formats.typed import readTermRules, readWordRules
from applications.terms import showRules
from labkit import LabError

TPDB = kit.ROOT.parent / "shared" / "data" / "tpdb"
RULE = (
    "<rule><lhs><funapp><name>f</name><arg><var>n</var></arg></funapp></lhs><rhs><var>n</var></rhs>{}</rule>"
)
ARI = "(format TRS) (fun f 1) "


def xml(rule="", rules="", trs="", problem="", kind="termination"):
    body = f"<trs><rules>{RULE.format(rule)}{rules}</rules>{trs}</trs>{problem}"
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<problem type="{kind}">{body}</problem>\n'


def symbol(inside):
    return xml(trs=f"<signature><funcsym><name>f</name>{inside}</funcsym></signature>")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "\n" + xml(rules="<relrules/>", problem="<strategy>FULL</strategy>"),
        "; a comment (\n(format TRS)\n(fun |f| 1)\n(rule (|f| n) n) ; another\n",
        '(COMMENT a (long) one, ":-)")\n(VAR n)\n(STRATEGY FULL)\n(RULES\nf(n)->n\n)\n',
        "(GOAL TERMINATION) (SIG (f 1)) (RULES f -> )",
    ],
    ids=["xml", "ari", "trs", "srs"],
)
def test_each_format_is_told_from_its_text_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "system.txt").write_text(text, encoding, newline="\r\n")
    assert showRules(readSystem(tmp_path / "system.txt")) == ["f -> (empty)"]


@pytest.mark.parametrize(
    ("text", "suffix", "rules"),
    [
        ("(RULES g -> i s half,\n a\n b -> ,)", ".srs", ["g -> i s half", "a b -> (empty)"]),
        ("(RULES a a -> b\n b -> c c)", ".srs", ["a a -> b", "b -> c c"]),
        ("(RULES a -> b b -> c)", ".trs", ["a -> b", "b -> c"]),
        ("(RULES -(x,0()) -> x \\(x,x)->0) (VAR x)", ".trs", ["-(x, 0) -> x", "\\(x, x) -> 0"]),
    ],
)
def test_the_older_text_keeps_its_symbols_whole(text, suffix, rules):
    assert showRules(parseSystem(text, suffix)) == rules


REFUSED = {
    "relative rules": [
        xml(rules=f"<relrules>{RULE.format('')}</relrules>"),
        ARI + "(rule (f x) x :cost 0)",
        "(RULES a -> b, b ->= a)",
    ],
    "strategy INNERMOST": [
        xml(problem="<strategy>INNERMOST</strategy>"),
        "(STRATEGY INNERMOST) (RULES a -> b)",
    ],
    "context-sensitive": [
        symbol("<replacementmap/>"),
        "(format CSTRS)",
        ARI + "(fun g 1 :replacement-map ())",
    ],
    "equational theory": [symbol("<theory>AC</theory>"), "(format ETRS)", "(THEORY (AC f)) (RULES a -> b)"],
    "conditional rules": [
        xml(rule="<conditions><condition/></conditions>"),
        "(format CTRS oriented)",
        "(VAR x) (RULES f(x) -> x | x == a)",
        "(RULES a -> b | a -> c)",
    ],
    "higher-order": [xml(trs="<higherOrderSignature/>"), "(format higher-order)"],
    "type complexity": [xml(kind="complexity")],
    "start terms": [xml(problem="<startterm><constructor-based/></startterm>")],
    "goal COMPLEXITY": ["(GOAL COMPLEXITY) (RULES a -> b)"],
    "many-sorted": ["(format MSTRS)", "(SIG (f A -> B)) (RULES f(x) -> b)"],
    "category SRS_Cycle": [
        xml(
            problem="<metainformation><originalfilename>SRS_Cycle/a.srs</originalfilename></metainformation>"
        ),
        "; @origtpdbfilename ./SRS_Cycle/a.srs\n" + ARI,
    ],
    "section VARS": ["(VARS x) (RULES f(x) -> f(a))"],
    "DOCTYPE": ['<!DOCTYPE p [<!ENTITY a "aa">]><problem>&a;</problem>'],
    "XML is broken: .* line 2": [xml()[:-5]],
    "root is <html>": ["<html></html>"],
    "one <rhs>": [xml(rules="<rule><lhs><var>x</var></lhs></rule>")],
    "declared with arity": [symbol("<arity>2</arity>"), ARI + "(rule (f x x) x)", ARI + "(rule f f)"],
    "no .fun .... declares": [ARI + "(rule (g x) x)"],
    "with 1 and with 2": ["(VAR x) (RULES f(x) -> f(x, x))"],
    "declared as a variable": ["(VAR x) (RULES x(a) -> a)"],
    "line 2: a closing bracket is missing": ["(VAR x)\n(RULES f(x) -> x", ARI + "\n(rule (f x) x"],
    "line 1: a name is missing": [
        "(VAR x) (RULES f(x,) -> x)",
        "(VAR x) (RULES f(x) ->)",
        ARI + "(rule () x)",
    ],
    "line 1: expected": ["a a -> b", "(RULES a -> b -> c)", ARI + "(rule x)"],
    "nested more than 100": [
        "(" * 10**5,
        xml().replace(
            "<var>n</var>", "<funapp><name>f</name><arg>" * 200 + "<var>n</var>" + "</arg></funapp>" * 200
        ),
    ],
    "more than 100 symbols": ["(RULES " + "a " * 101 + "->)"],
    "more than 1,000 rules": ["(RULES " + "a -> b, " * 1001 + ")"],
    "no rule": ["(VAR x) (RULES)", ARI],
    "empty": [" \n"],
    "not in UTF-8": ["(RULES \xe9 -> \xe8)"],
}


@pytest.mark.parametrize("words", REFUSED)
def test_what_cannot_be_handled_or_read_is_refused_by_name(tmp_path, words):
    for text in REFUSED[words]:
        (tmp_path / "s").write_text(text, "latin-1")
        with pytest.raises(LabError, match=f"s: .*{words}"):
            readSystem(tmp_path / "s")


CATEGORIES = {
    "SRS_Cycle": "cycles",
    "TRS_Outermost": "outermost",
    "TRS_Innermost": "innermost",
    "SRS_Relative": "relative",
    "TRS_Contextsensitive": "context-sensitive",
    "Runtime_Complexity_Innermost_Rewriting": "complexity",
    "Derivational_Complexity_Full_Rewriting": "complexity",
    "PTRS_Standard": "probabilistic",
}


@pytest.mark.parametrize(("category", "words"), [*CATEGORIES.items(), ("TRS_Novel", "does not know")])
def test_a_category_that_only_a_comment_tells_is_refused(tmp_path, category, words):
    for comment in (f'; @xtcfilename "./{category}/A/1.xml"', f";;@xtcfilename\t{category}\\1.xml "):
        (tmp_path / "s.ari").write_text(f"; @origtpdbfilename ./TRS/1.trs\n{comment}\n{ARI}(rule (f x) x)")
        with pytest.raises(
            LabError, match=f"{words}.*@xtcfilename.*category {category}.*standard termination"
        ):
            readSystem(tmp_path / "s.ari")


@pytest.mark.parametrize(("category", "words"), CATEGORIES.items())
def test_a_category_that_only_the_folder_tells_is_refused(tmp_path, monkeypatch, category, words):
    (tmp_path / category / "A").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / category / "A")
    Path("s.xml").write_text(xml())
    with pytest.raises(LabError, match=f"{words}.*folder.*category {category}"):
        readSystem(Path("s.xml"))


@pytest.mark.parametrize(
    "comment",
    [
        '@xtcfilename "./TRS_Standard/Transformed_outermost_08/cycle.xml"',
        '@xtcfilename "/tpdb/SRS_Standard/A/1.xml"\n; @origtpdbfilename ./SRS_Cycle/1.srs',
        '@xtcfilename "1.xml"',
        "It is easier than TRS_Outermost/A/1.xml.",
    ],
)
def test_a_standard_problem_is_read_whatever_its_other_names(tmp_path, comment):
    path = tmp_path / "TRS_Standard" / "innermost" / "s.ari"
    path.parent.mkdir(parents=True)
    path.write_text(f"; {comment}\n{ARI}(rule (f x) x)")
    assert showRules(readSystem(path)) == ["f -> (empty)"]


@pytest.mark.skipif(not TPDB.is_dir(), reason="../shared/data/tpdb is absent")
def test_the_database_reads_the_same_from_xml_as_from_ari():
    both = [path for path in TPDB.glob("*.ari") if "relative" not in path.name]
    assert len(both) >= 5
    for path in both:
        assert readSystem(path) == readSystem(path.with_suffix(".xml"))


def test_typed_symbols_are_letters_unless_spaces_separate_them():
    assert readWordRules("ab -> \u03b5") == [(("a", "b"), ())]
    assert readWordRules("f s -> g, g -> half") == [(("f", "s"), ("g",)), (("g",), ("half",))]


def test_typed_variables_can_be_named():
    assert readTermRules("f(n, x) -> n", ["n"]) == parseSystem("(VAR n) (RULES f(n, x) -> n)")


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [(readWordRules, "ab", "not one rule"), (readTermRules, "f(x -> x", "closing bracket")],
)
def test_typed_rules_that_cannot_be_read_are_explained(read, text, words):
    with pytest.raises(ValueError, match=words):
        read(text)
