import json
import re
from pathlib import Path

import pyshacl
import pytest
import rdflib
from rdflib import SH
from support import EXAMPLE, ROOT, STANDARD, Rdf, edit, run

import graf2rdf
from graf2rdf.validation import engines

SEG, TOK, MEDIA, HDR, RES = (
    "data/talk-seg.xml",
    "data/talk-tok.xml",
    "data/talk-media.xml",
    "data/talk.hdr",
    "resource.xml",
)
END = "</graph>"
# shape: (file, old, new, rule, where it is reported)
BROKEN = {
    "edgeStart": (TOK, 'from="n4" to="n1"', 'from="r1" to="n1"', "edge-ends", (TOK, 50, "e1")),
    "edgeEnd": (TOK, 'to="n1"', 'to="gone"', "edge-ends", (TOK, 50, "e1")),
    "linkTargets": (TOK, 'targets="r1"', 'targets="r1 gone"', "link-targets", (TOK, 17, "n1")),
    "linkNotEmpty": (TOK, '<link targets="r3"/>', '<link targets="r3"/><link/>', "link-targets", (TOK, 32, "n3")),
    "annotationLabel": (TOK, 'label="clause" ref', "ref", "annotation-label", (TOK, 49, "a4")),
    "annotationTarget": (TOK, 'ref="e3"', 'ref="r1"', "annotation-target", (TOK, 53, "a5")),
    "rootNode": (TOK, 'node.id="n4"', 'node.id="e1"', "root-is-node", (TOK, 15, None)),
    "uniqueId": (SEG, END, f'<region xml:id="r1" anchors="0 1"/>{END}', "unique-id", (SEG, 10, "r1")),
    "featureName": (TOK, '<f name="x" ', "<f ", "feature-name", (TOK, 33, "a3")),
    "featureNameNotEmpty": (TOK, 'f xml:id="number" name="number"', 'f name=""', "feature-name", (TOK, 33, "a3")),
    "regionBounded": (SEG, ' anchors="3 6"', "", "region-anchors", (SEG, 6, "r1")),
    "regionNotBoth": (SEG, 'refs="p1 p2"', 'refs="p1 p2" anchors="9 14"', "region-anchors", (SEG, 8, "r3")),
    "regionRefs": (SEG, "p1 p2", "p1 p9", "region-anchors", (SEG, 8, "r3")),
    "regionAnchorsNotEmpty": (MEDIA, '"12 40"', '" "', "region-anchors", (MEDIA, 8, "frames")),
    "regionOffsets": (SEG, '"3 6"', '"3 six"', "region-anchors", (SEG, 6, "r1")),
    "anchorValue": (SEG, ' value="14"', "", "region-anchors", (SEG, 4, "p2")),
    "regionOrder": (SEG, '"3 6"', '"6 3"', "region-order", (SEG, 6, "r1")),
    "regionTimeOrder": (MEDIA, "0.50", "99.5", "region-order", (MEDIA, 7, "time")),
    "regionAfterStart": (SEG, '"3 6"', '"-1 6"', "region-in-text", (SEG, 6, "r1")),
    "regionBeforeEnd": (SEG, '"15 19"', '"15 26"', "region-in-text", (SEG, 9, "r4")),
    "fileTypeDefined": (HDR, 'f.id="f.media"', 'f.id="f.film"', "header-reference", (HDR, 38, None)),
    "categoryDefined": (HDR, "spoken chat", "spoken song", "header-reference", (HDR, 24, None)),
    "mediumDefined": (RES, 'medium="photo"', 'medium="paint"', "header-reference", (RES, 81, "image-point")),
    "annotationDeclDefined": (RES, 'a.ids="a.gesture"', 'a.ids="a.x"', "header-reference", (RES, 52, "f.media")),
    "spaceDefined": (RES, 'as.id="body"', 'as.id="soul"', "header-reference", (RES, 68, "a.gesture")),
    "anchorTypeDefined": (MEDIA, '"frame"', '"still"', "header-reference", (MEDIA, 8, "frames")),
    "memberDefined": (RES, 'type="type" value="a.dep"', 'type="type" value="f.tok"', "header-reference", (RES, 89, None)),
    "personDefined": (HDR, '"B A"', '"C A"', "header-reference", (HDR, 30, None)),
    "requiredFile": (RES, "</fileStruct>", '<fileType xml:id="f.x" f.suffix="x"/></fileStruct>', "required-file", (HDR, 1, None)),
    "dependencyPresent": (TOK, 'ann.id="f.seg"', 'ann.id="f.gone"', "dependency-exists", (TOK, 10, None)),
    "requirementPresent": (RES, '<requires f.id="f.seg"/></fileType>', '<requires f.id="f.x"/></fileType><fileType xml:id="f.x" f.suffix="x" required="no"/>', "dependency-exists", (TOK, 4, None)),
    "groupCycle": (RES, "g.type g.enumeration", "g.type g.group", "group-cycle", (RES, 93, "g.group")),
    "fileTypeCycle": (RES, '<requires f.id="f.text"/>', '<requires f.id="f.tok"/>', "dependency-cycle", (RES, 50, "f.seg")),
    "layerCycle": (SEG, "<labelsDecl/>", '<labelsDecl/><dependencies><dependsOn ann.id="f.tok"/></dependencies>', "dependency-cycle", (SEG, 3, None)),
    "nodeReachesRegion": (TOK, END, f'<node xml:id="x"/>{END}', "node-reaches-region", (TOK, 54, "x")),
    "linksOrEdges": (TOK, 'from="n4" to="n2"', 'from="n1" to="n2"', "links-or-edges", (TOK, 17, "n1")),
    "constituencyCycle": (TOK, END, f'<node xml:id="x"/><edge from="n4" to="x"/><edge from="x" to="n4"/>{END}', "constituency-cycle", (TOK, 48, "n4")),
    "segmentationOverlap": (SEG, '"15 19"', '"13 19"', "segmentation-overlap", (SEG, 9, "r4")),
    "labelCount": (TOK, 'occurs="3"', 'occurs="4"', "label-count", (TOK, 6, None)),
    "labelDeclared": (TOK, '<labelUsage label="clause" occurs="1"/>', "", "label-count", (TOK, 4, None)),
    "spaceDeclaredInLayer": (TOK, 'ref="n4" as="syntax"', 'ref="n4" as="body"', "undeclared-space", (TOK, 4, None)),
    "spaceDeclaredInResource": (MEDIA, "</annotationSpaces>", '<annotationSpace as.id="x"/></annotationSpaces>', "undeclared-space", (MEDIA, 5, None)),
    "dependencyDeclared": (TOK, '<dependsOn ann.id="f.seg"/>', "", "undeclared-dependency", (TOK, 4, None)),
    "hasHeader": (SEG, "<graphHeader><labelsDecl/></graphHeader>", "", "header-parts", (SEG, 1, None)),
    "graphHeaderLabelsDecl": (SEG, "<labelsDecl/>", "", "header-parts", (SEG, 3, None)),
    **{f"documentHeader{n[0].upper()}{n[1:]}": (HDR, n, "other", "header-parts", (HDR, 4, None)) for n in ("fileDesc", "sourceDesc", "profileDesc", "primaryData")},
    **{f"resourceHeader{n[0].upper()}{n[1:]}": (RES, n, "other", "header-parts", (RES, 4, None)) for n in ("fileDesc", "encodingDesc", "resourceDesc")},
    "listedFile": (HDR, "<annotations>", '<annotations><annotation loc="gone.xml" f.id="f.tok"/>', "listed-file", (HDR, 35, None)),
    "isoDate": (HDR, "2026-01-02", "1900-00-00", "iso-date", (HDR, 4, None)),
    "isoDateAsText": (HDR, ' iso8601="2026"', "", "iso-date", (HDR, 16, None)),
    "tokenString": (TOK, '"string" value="Ann"', '"string" value="Anne"', "token-string", (TOK, 18, "a1")),
}  # fmt: skip
# What only RDF can get wrong.
BROKEN_RDF = {
    "annotationOneTarget": "INSERT DATA { <data/talk-tok#a1> graf:annotates <data/talk-tok#n2> }",
    "itemLayer": "INSERT DATA { <urn:x:mine> a graf:Node }",
    "layerDocument": "INSERT DATA { <data/new> a graf:Layer }",
    "regionHasEnd": "DELETE WHERE { <data/talk-seg#r1> graf:end ?end }",
    "textLength": "DELETE { ?t graf:content ?c } INSERT { ?t graf:content 'short' } WHERE { ?t a graf:PrimaryText ; graf:content ?c }",
}
SHAPES = "https://w3id.org/graf2rdf/shapes#"


def by_both_engines(source, **options):
    fast, reference = (
        graf2rdf.validate(source, engine=name, **options).findings for name in engines.ENGINES
    )
    assert fast == reference
    return fast


@pytest.mark.parametrize("corpus", [EXAMPLE, STANDARD], ids=["example", "standard"])
def test_a_sound_corpus_has_no_finding_as_xml_or_as_rdf(corpus, tmp_path):
    graf2rdf.convert(corpus, tmp_path / "x.nq")
    assert by_both_engines(corpus) == by_both_engines(tmp_path / "x.nq") == []


@pytest.mark.parametrize("shape", BROKEN)
def test_each_rule_is_caught_at_its_line(shape, standard):
    file, old, new, rule, place = BROKEN[shape]
    edit(standard / file, old, new, count=-1)
    found = [f for f in by_both_engines(standard) if f.shape == SHAPES + shape]
    assert (rule, *place) in [(f.rule, f.file, f.line, f.id) for f in found]


@pytest.mark.parametrize("shape", BROKEN_RDF)
def test_rdf_is_checked_as_it_is_given(shape, tmp_path):
    Rdf(STANDARD, tmp_path).after(BROKEN_RDF[shape])
    assert [f.shape for f in by_both_engines(tmp_path / "edited.nq")].count(SHAPES + shape) == 1


def test_every_shape_has_a_case_a_message_a_clause_and_a_row_in_the_manual():
    shapes, manual = (
        rdflib.Graph().parse(graf2rdf.shapes_path()),
        (ROOT / "docs/validation.md").read_text("utf-8"),
    )
    named = dict(shapes.subject_objects(SH.name))
    assert {str(shape).removeprefix(SHAPES) for shape in named} == {*BROKEN, *BROKEN_RDF}
    assert all(
        shapes.value(s, SH.message) and shapes.value(s, rdflib.DCTERMS.source) for s in named
    )
    assert {str(name) for name in named.values()} <= set(
        re.findall(r"^\| `([\w-]+)`", manual, re.MULTILINE)
    )


def test_the_shapes_pass_shacl_for_shacl():
    meta = Path(pyshacl.__file__).parent / "assets" / "shacl-shacl.ttl"
    conforms, _, text = pyshacl.validate(str(graf2rdf.shapes_path()), shacl_graph=str(meta))
    assert conforms, text


def test_the_shapes_work_on_a_whole_corpus_without_our_code(example):
    edit(example / "written/ferry-ne.xml", 'to="penn-n4"', 'to="gone"')
    _, report, _ = pyshacl.validate(
        graf2rdf.to_graph(example, log=graf2rdf.Log()), shacl_graph=str(graf2rdf.shapes_path())
    )
    assert {str(focus).partition("#")[2] for focus in report.objects(None, SH.focusNode)} == {
        "ne-e0",
        "ne-n0",
    }


def test_references_into_an_absent_resource_header_are_no_violations(standard):
    (standard / RES).unlink()
    assert graf2rdf.validate(standard).findings == []


def test_exit_codes_and_reports(standard):
    edit(standard / TOK, 'occurs="3"', 'occurs="4"')
    assert [run("validate", standard, *more).exit_code for more in ([], ["--strict"])] == [0, 1]
    edit(standard / TOK, END, "".join(f'<edge from="n4" to="x{n}"/>\n' for n in range(9)) + END)
    text = run("validate", standard)
    assert (text.exit_code, text.stdout.count("talk-tok.xml")) == (1, 6)
    assert "violation edge-ends: 9\n" in text.stdout
    assert "    data/talk-tok.xml:54: x0\n" in text.stdout
    assert len(json.loads(run("validate", standard, "--report", "json").stdout)["findings"]) == 10
    report = rdflib.Graph().parse(data=run("validate", standard, "--report", "turtle").stdout)
    assert len(list(report.objects(None, SH.result))) == 10
    assert next(report.objects(None, SH.conforms)).value is False


SCHEME = """<fsdDecl xmlns="http://www.tei-c.org/ns/1.0">
  <fsDecl type="sign"><fDecl name="string" optional="false"><vRange><string/></vRange></fDecl></fsDecl>
  <fsDecl type="tok" baseTypes="sign">
    <fDecl name="speaker"><vRange><vAlt><symbol value="A"/><symbol value="B"/></vAlt></vRange></fDecl>
    <fDecl name="mood"><vRange><vAlt><symbol value="indicative"/><symbol value="jussive"/></vAlt></vRange></fDecl>
    <fDecl name="valency"><vRange><numeric value="0" max="3"/></vRange></fDecl>
    <fDecl name="finite"><vRange><binary/></vRange></fDecl>
    <fDecl name="agreement"><vRange><fs/></vRange></fDecl>
  </fsDecl>
  <fsDecl type="word"><fDecl name="pos" optional="false"><vRange><vNot><string>verb</string></vNot></vRange></fDecl></fsDecl>
</fsdDecl>"""


@pytest.mark.parametrize(
    ("old", "new", "culprit"),
    [("", "", None), ('value="A"', 'value="C"', "a1"), ("jussive", "wishful", "a3"), ('value="1" max', 'value="4" max', "a3"),
     ('value="1" max', 'value="one" max', "a3"), ('binary value="true"', 'binary value="yes"', "a3"), ('"noun"', '"verb"', "a1"),
     ('fVal="#third"', 'value="third"', "a1")],
)  # fmt: skip
def test_a_scheme_named_by_the_resource_header(old, new, culprit, standard):
    (standard / "scheme.xml").write_text(SCHEME)
    edit(
        standard / RES,
        '"https://example.org/words/schema" type="relaxng"',
        '"scheme.xml" type="fsDecl"',
    )
    edit(standard / TOK, old, new)
    expected = {("scheme-required", "a2"), ("scheme-required", "a3")} | (
        {("scheme-range", culprit)} if culprit else set()
    )
    assert {(f.rule, f.id) for f in by_both_engines(standard)} == expected


def test_a_scheme_that_is_not_at_hand_is_named_and_can_be_given(standard, tmp_path):
    edit(standard / RES, 'type="relaxng"', 'type="fsDecl"')
    assert "schema-not-read] resource.xml:65" in run("validate", standard).stderr
    (tmp_path / "scheme.xml").write_text(SCHEME)
    assert (
        "tok must have the feature string"
        in run("validate", standard, "--shapes", tmp_path / "scheme.xml").stdout
    )


def test_a_users_own_shapes(tmp_path):
    (
        tmp_path / "mine.ttl"
    ).write_text("""@prefix sh: <http://www.w3.org/ns/shacl#> . @prefix f: <https://w3id.org/graf2rdf/feature#> .
        <#no-to> sh:targetSubjectsOf f:base ; sh:property [ sh:path f:msd ; sh:not [ sh:in ("TO") ] ; sh:message "Not TO." ] .""")
    found = by_both_engines(EXAMPLE, shapes=[tmp_path / "mine.ttl"])
    assert [(f.rule, f.file, f.id, f.value) for f in found] == [
        ("no-to", "written/fleas-penn.xml", "penn-a10", '"TO"')
    ]
    (tmp_path / "mine.ttl").write_text("<urn:a> <urn:b> <urn:c> .")
    result = run("validate", EXAMPLE, "--shapes", tmp_path / "mine.ttl")
    assert (result.exit_code, "no SHACL shape" in result.stderr) == (2, True)


def test_pyshacl_stands_in_where_the_fast_engine_is_missing(monkeypatch):
    monkeypatch.setattr(engines, "find_spec", lambda name: None)
    result = graf2rdf.validate(STANDARD)
    assert (result.engine, list(result.log.counts)) == ("pyshacl", ["slow-engine"])


def test_a_real_document_by_both_engines_with_or_without_its_folders(real):
    found = by_both_engines(real / "epic-masc")
    assert {f.severity for f in found} == {"warning"}
    assert len(graf2rdf.validate(next(real.glob("epic-masc/**/*.hdr"))).findings) == len(found)


def test_the_known_defects_of_masc(masc_sample):
    found = {
        (f.rule, f.file.rpartition("/")[2], f.id or f.value.rpartition("#")[2][:-1])
        for f in graf2rdf.validate(masc_sample).findings
        if f.id or f.value
    }
    assert found >= {
        ("link-targets", "wsj_0169-ptbtok.xml", "ptb-n00299"),
        ("region-in-text", "Laptop_Bags-logical.xml", "logical-doc-r"),
        ("unique-id", "MASC_3.0.0-resource-header.xml", "f.mpqa"),
        ("header-reference", "wsj_0169.hdr", "f.text"),
    }
