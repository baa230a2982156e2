import json
import os
import pty
import re
import subprocess
import sys

import pytest
from support import COMMAND, EXAMPLE, ROOT, STANDARD, TREEBANK, document, edit, run

import graf2rdf
from graf2rdf.support import codes


def test_info_counts_the_same_from_graf_and_from_rdf(tmp_path):
    graf2rdf.convert(STANDARD, tmp_path / "x.ttl")
    a, b = (
        json.loads(run("info", source, "--json").stdout)
        for source in (STANDARD, tmp_path / "x.ttl")
    )
    assert a["layers"] == b["layers"]
    assert a["layers"]["tok"]["labels"] == {"tok": 3, "clause": 1, "subject": 1}
    assert a["total"]["features"]["gloss"] == 3
    assert re.search(r"^total +3 +8 +8 +3 +9 +22$", run("info", STANDARD).stdout, re.MULTILINE)


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        (
            "fleas-penn.xml",
            '"NNS"',
            '"NN"',
            "fleas-penn.xml (id penn-a3): fs/f[msd]/@value: 'NNS' became 'NN'",
        ),
        ("fleas-seg.xml", '"0 2"', '"0 1"', "(id seg-r0): anchors: '0 2' became '0 1'"),
        (
            "fleas-ne.xml",
            "</graph>",
            '<node xml:id="x"/></graph>',
            "(id x): <node> is only in the second",
        ),
        ("fleas.hdr", "English", "Welsh", "langUsage/language: 'English' became 'Welsh'"),
        ("fleas.txt", "dog", "cat", "fleas.txt: at character 3, 'dog has"),
    ],
)
def test_diff_names_the_difference(example, file, old, new, message):
    edit(example / "written" / file, old, new)
    result = run("diff", EXAMPLE, example)
    assert (result.exit_code, message in result.stdout) == (1, True), result.stdout


def test_diff_minds_the_order_of_edges_and_no_other(tmp_path):
    nodes, edges = (
        ['<node xml:id="a"/>', '<node xml:id="b"/>'],
        ['<edge from="a" to="a"/>', '<edge from="a" to="b"/>'],
    )
    first = document(tmp_path / "1", x="".join(nodes + edges))
    assert (
        run("diff", first, document(tmp_path / "2", x="".join(edges + nodes[::-1]))).exit_code == 0
    )
    assert (
        "another order"
        in run("diff", first, document(tmp_path / "3", x="".join(nodes + edges[::-1]))).stdout
    )


def test_diff_across_formats_and_of_missing_documents(example, tmp_path):
    graf2rdf.convert(EXAMPLE, tmp_path / "x.jsonld", base="http://other.test/")
    assert run("diff", EXAMPLE, tmp_path / "x.jsonld").exit_code == 0
    for path in (example / "spoken").iterdir():
        path.unlink()
    assert (
        run("diff", example, EXAMPLE).stdout == "spoken/quay: the document is only in the second\n"
    )
    assert run("diff", example, tmp_path / "gone").exit_code == 2


def test_corpus_text_cannot_steer_the_terminal(tmp_path):
    corpus = document(tmp_path / "in", x='<node xml:id="n"/><a ref="n" label="\x9b31m[red]&#10;"/>')
    assert r"\x9b31m[red]\n (1)" in run("info", corpus).stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [(["-o", "x.dat"], "pass --to"), (["-o", "-", "--to", "graf"], "must name a folder"),
     (["-o", "-", "--base", "no base"], "absolute IRI"), (["-o", "-", "--text-encoding", "x"], "is unknown"),
     (["-o", "x", "--to", "graf", "--link"], "--link is not for graf"), (["-o", "-", "--to", "oa", "--align", "s:penn"], "--align is not for oa"),
     (["-o", "-", "--root", STANDARD], "does not lie under the root")],
)  # fmt: skip
def test_bad_options(options, message):
    result = run("convert", EXAMPLE, *options)
    assert (result.exit_code, message in result.stderr, result.stdout) == (2, True, "")


def test_convert_imports_nothing_heavy(tmp_path):
    script = f"import graf2rdf, sys; graf2rdf.convert({str(EXAMPLE)!r}, {str(tmp_path / 'x.ttl')!r}); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True
    ).stdout.split()
    assert "lxml" in loaded
    assert {"rdflib", "pyoxigraph", "rich", "pyshacl"}.isdisjoint(loaded)


def test_a_terminal_gets_a_progress_bar(tmp_path):
    terminal, stderr = pty.openpty()
    subprocess.run(
        [*COMMAND, "convert", EXAMPLE, "-o", tmp_path / "x.nq"],
        stderr=stderr,
        env=os.environ | {"TERM": "xterm"},
        check=True,
    )
    assert b"4/4" in os.read(terminal, 1 << 16)


def test_the_library_warns_in_the_way_it_is_asked_to(tmp_path, capsys):
    corpus, log = document(tmp_path / "in", x="<node/>"), graf2rdf.Log()
    graf2rdf.to_graph(corpus, log=log)
    assert log.counts == {"missing-attribute": 1}
    with pytest.warns(UserWarning, match="missing-attribute"):
        graf2rdf.to_graph(corpus)
    assert capsys.readouterr() == ("", "")


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [
        name for name in graf2rdf.__all__ if not getattr(graf2rdf, name) or name not in manual
    ] == []


def test_the_codes_in_use_are_those_in_the_table():
    source = "".join(
        p.read_text("utf-8") for p in (ROOT / "graf2rdf").rglob("*.py") if p.parent.name != "codes"
    )
    table = {*codes.NOTES, *codes.WARNINGS, *codes.ERRORS}
    assert (
        set(re.findall(r'(?:failure|log\.add|log\.about|Diagnostic)\(\s*"([\w-]+)"', source))
        <= table
    )
    assert [code for code in table if f'"{code}"' not in source] == []


def test_a_lone_string_is_one_item(tmp_path):
    assert graf2rdf.convert(EXAMPLE, tmp_path / "x.nt", layers="ne", align="ne:penn").layers == 6
    with pytest.raises(TypeError, match="a source is a path"):
        graf2rdf.info([EXAMPLE])


def test_links_and_alignment_are_not_dropped_silently(tmp_path):
    def dropped(**options):
        log = graf2rdf.convert(tmp_path / "a.ttl", tmp_path / "b.nq", force=True, **options).log
        return {c.message.split()[-1] for c in log.cases if c.code == "derived-dropped"}

    both = {"link": True, "align": "s:penn"}
    graf2rdf.convert(EXAMPLE, tmp_path / "a.ttl", **both)
    assert (dropped(), dropped(**both)) == ({"--link", "--align"}, set())


def test_an_option_for_another_format_is_noted(tmp_path):
    def unused(source, **options):
        log = graf2rdf.query(source, "ASK {}", **options).log
        return {c.message.split()[0] for c in log.cases if c.code == "option-unused"}

    graf2rdf.convert(EXAMPLE, tmp_path / "a.ttl")
    graf2rdf.load(EXAMPLE, tmp_path / "store")
    given = {"text_encoding": "utf-8", "schema_path": [tmp_path]}
    assert unused(EXAMPLE, **given) == {"--schema-path"}
    assert unused(TREEBANK, **given) == {"--text-encoding"}
    for rdf in (tmp_path / "a.ttl", tmp_path / "store"):
        assert unused(rdf, offsets="utf16", text_member="form") == {"--offsets", "--text-member"}
        assert unused(rdf, schema_path=[]) == set()
