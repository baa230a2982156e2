import importlib
import json
import re
import shutil
from pathlib import Path

import pyshacl
import pytest
import rdflib
import shacl
from judging import by_both_engines, edited
from rdflib import SH
from support import EXAMPLE, ROOT, SHARED, STANDARD, edit, lacking, run

import graf2rdf
from graf2rdf.model.metadata import iso_date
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
    "itemHasId": (TOK, END, f'<node><link targets="r1"/></node>{END}', "required-attribute", (TOK, 54, None)),
    "idForm": (TOK, 'xml:id="e2"', 'xml:id="2 e"', "id-form", (TOK, 51, "2 e")),
    "headerFirst": (SEG, "<graphHeader>", '<anchor xml:id="p0" value="0"/>\n<graphHeader>', "header-first", (SEG, 4, None)),
    "oneStructure": (TOK, 'as="words"/>', 'as="words"><fs><f name="a" value="b"/></fs><fs><f name="c" value="d"/></fs></a>', "repeated-element", (TOK, 31, "a2")),
    "oneRoots": (TOK, '<node xml:id="n4"/>', '<node xml:id="n4"/><roots><root node.id="n4"/></roots>', "repeated-element", (TOK, 48, None)),
    "rootParent": (TOK, '<root node.id="n4"/>', '<root node.id="n3"/>', "root-has-parent", (TOK, 15, None)),
    "rootEdge": (TOK, "</roots>", '<root node.id="n2"/></roots>', "root-has-parent", (TOK, 15, None)),
    "structureNotEmpty": (TOK, 'ref="n4" as="syntax"/>', 'ref="n4" as="syntax"><fs/></a>', "feature-value", (TOK, 49, "a4")),
    "featureOneValue": (TOK, '<f name="tense">', '<f name="tense" value="past">', "feature-value", (TOK, 33, "a3")),
    "featurePointerOrValue": (TOK, 'name="speaker"', 'name="speaker" fVal="#third"', "feature-value", (TOK, 18, "a1")),
    "featurePointer": (TOK, '"agreement" fVal="#third"', '"agreement" fVal="#n1"', "feature-value", (TOK, 18, "a1")),
    "structurePointer": (TOK, 'feats="#number"', 'feats="#case"', "feature-value", (TOK, 18, "a1")),
    "alternationParts": (TOK, '<symbol value="jussive"/>', "", "feature-value", (TOK, 33, "a3")),
    "complexValueParts": (TOK, '<symbol value="perfect"/>', "", "feature-value", (TOK, 33, "a3")),
    "singleValueParts": (TOK, "</vLabel>", "<default/></vLabel>", "feature-value", (TOK, 33, "a3")),
    "regionMedium": (SEG, 'anchors="15 19"', 'anchors="15 19" anchor.id="seconds"', "region-medium", (SEG, 9, "r4")),
    "refsWithoutType": (SEG, '"r3" refs', '"r3" anchor.id="text-anchor" refs', "region-anchors", (SEG, 8, "r3")),
    "mediumHasAnchorType": (RES, "<anchorType xml:id", "<anchorKind xml:id", "region-medium", (HDR, 34, None)),
    "inNamespace": (MEDIA, ' xmlns="http://www.xces.org/ns/GrAF/1.0/"', "", "namespace", (MEDIA, 1, None)),
    "documentHasHeader": (HDR, "documentHeader", "notes", "header-parts", (MEDIA, 1, None)),
    "textPresent": (HDR, "talk.txt", "talk2.txt", "primary-data", (HDR, 34, None)),
    "textEncoding": (RES, 'type="text/plain" encoding="UTF-8"', 'type="text/plain" encoding="latin-1"', "primary-data", ("data/talk.txt", 1, None)),
    "fileSuffix": (RES, 'f.suffix="media"', 'f.suffix="film"', "file-name", (HDR, 38, None)),
    "fileExtension": (RES, 'extension="xml"', 'extension="graf"', "file-name", (HDR, 36, None)),
    "fileBase": (HDR, "<fileName>talk", "<fileName>walk", "file-name", (HDR, 6, None)),
    "fileDirectory": (RES, 'd.name="data"', 'd.name="texts"', "file-directory", (HDR, 1, None)),
    "locationIsUrl": (HDR, 'seg.xml" loctype="relative"', 'seg.xml" loctype="URL"', "attribute-value", (HDR, 36, None)),
    "baseOfEnumeration": (RES, 'type="file"', 'type="file" xml:base="x.xml"', "attribute-value", (RES, 90, None)),
    "oneDefaultSpace": (TOK, 'default="no"', 'default="yes"', "one-default", (TOK, 13, None)),
    "oneDefaultAnchorType": (RES, 'medium="film"', 'medium="film" default="yes"', "one-default", (RES, 80, "frame")),
    "oneDefaultOfAll": (RES, 'default="no"', 'default="yes"', "one-default", (RES, 78, "xpath")),
    "oneRootDirectory": (RES, 'root="no"', 'root="yes"', "one-default", (RES, 43, None)),
    "labelCountedOnce": (MEDIA, "</labelsDecl>", '<labelUsage label="gesture"/></labelsDecl>', "label-count", (MEDIA, 4, None)),
    "spaceImplied": (MEDIA, 'ref="m2" as="body"', 'ref="m2"', "undeclared-space", (MEDIA, 16, "g2")),
    "linkAddress": (RES, "https://example.org/get", "http:example.org", "link-address", (RES, 20, None)),
    "dataCategory": (TOK, "http://www.isocat.org/datcat/DC-1333", "noun", "link-address", (TOK, 18, "a1")),
    "foreignElement": (HDR, "<langUsage>", '<x:note xmlns:x="urn:x"><x:b/></x:note><langUsage>', "foreign-markup", (HDR, 23, None)),
    "foreignAttribute": (HDR, "<particDesc>", '<particDesc xmlns:x="urn:x" x:n="1">', "foreign-markup", (HDR, 25, None)),
    # One of each kind that is made from the content models. test_breaches.py tries them all.
    "knownElement": (TOK, '<edge xml:id="e1"', '<egde xml:id="e1"', "unknown-element", (TOK, 50, "e1")),
    "knownAttribute": (HDR, "<author ", '<author agee="1" ', "unknown-attribute", (HDR, 10, None)),
    "hrefPlace": (RES, "<funder>", '<funder xlink:href="a.html">', "unknown-attribute", (RES, 8, None)),
    "markupPlace": (MEDIA, '<link targets="hand"/>', '<link targets="hand"/><a label="x" ref="m3"/>', "misplaced-element", (MEDIA, 13, "m3")),
    "titlePlace": (HDR, "<settingDesc>", "<settingDesc><title>x</title>", "misplaced-element", (HDR, 29, None)),
    "onlyInDocumentHeader": (RES, "<editionStmt", "<sourceDesc/><editionStmt", "misplaced-element", (RES, 11, None)),
    "fileDescOneExtent": (HDR, "<extent", '<extent count="1" unit="s"/><extent', "repeated-element", (HDR, 5, None)),
    "textInElement": (MEDIA, '<link targets="time"/>', '<link targets="time">x</link>', "stray-text", (MEDIA, 11, "m1")),
    "textAmongElements": (MEDIA, '<node xml:id="m4">', 'stray\n<node xml:id="m4">', "stray-text", (MEDIA, 14, None)),
    "groupHasXmlId": (RES, ' xml:id="g.file"', "", "required-attribute", (RES, 90, None)),
    "extentHasUnit": (RES, ' unit="word"', "", "required-attribute", (RES, 12, None)),
    "personSexValue": (HDR, '"female"', '"7"', "attribute-value", (HDR, 26, "A")),
}  # fmt: skip
# What only RDF can get wrong.
BROKEN_RDF = {
    "annotationOneTarget": "INSERT DATA { <data/talk-tok#a1> graf:annotates <data/talk-tok#n2> }",
    "itemLayer": "INSERT DATA { <urn:x:mine> a graf:Node }",
    "layerDocument": "INSERT DATA { <data/new> a graf:Layer }",
    "regionHasEnd": "DELETE WHERE { <data/talk-seg#r1> graf:end ?end }",
    "textLength": "DELETE { ?t graf:content ?c } INSERT { ?t graf:content 'short' } WHERE { ?t a graf:PrimaryText ; graf:content ?c }",
    "textContent": "DELETE WHERE { ?t graf:length ?n ; graf:content ?c }",
    "hasClass": "DELETE DATA { <data/talk-tok#a2> a graf:Annotation }",
    "isAnnotation": "DELETE DATA { <data/talk-tok#a4> a graf:Annotation }",
    "oneContent": "INSERT DATA { <data/talk#@text> graf:content 'another' }",
    "knownTerm": "INSERT DATA { <data/talk-tok#a1> graf:lable 'x' }",
}
SHAPES = "https://w3id.org/graf2rdf/shapes#"


@pytest.mark.parametrize("corpus", [EXAMPLE, STANDARD], ids=["example", "standard"])
def test_a_sound_corpus_has_no_finding_as_xml_or_as_rdf(corpus, tmp_path):
    graf2rdf.convert(corpus, tmp_path / "x.nq")
    assert by_both_engines(corpus) == by_both_engines(tmp_path / "x.nq") == []


def shapes_in(findings):
    return [f.shape.removeprefix(SHAPES) for f in findings]


@pytest.mark.parametrize("shape", BROKEN)
def test_each_rule_is_caught_at_its_line(shape, standard):
    file, old, new, rule, place = BROKEN[shape]
    edit(standard / file, old, new, count=-1)
    found = [f for f in graf2rdf.validate(standard).findings if f.shape == SHAPES + shape]
    assert (rule, *place) in [(f.rule, f.file, f.line, f.id) for f in found]


def test_both_engines_agree_on_every_case(tmp_path):
    """pySHACL is slow, so each corpus takes as many cases as do not hide each other."""
    waiting = dict(sorted(BROKEN.items(), key=lambda case: case[0] == "documentHasHeader"))
    while waiting:
        corpus, taken = shutil.copytree(STANDARD, tmp_path / str(len(waiting))), set()
        for shape, (file, old, new, *_) in waiting.items():
            before = (corpus / file).read_bytes()
            (corpus / file).write_bytes(before.replace(old.encode(), new.encode()))
            try:
                fired = set(shapes_in(graf2rdf.validate(corpus).findings))
            except graf2rdf.Graf2RdfError:  # two edits have given an element one attribute twice
                fired = set()
            if fired >= {*taken, shape}:
                taken.add(shape)
            else:
                (corpus / file).write_bytes(before)
        assert taken
        assert taken <= set(shapes_in(by_both_engines(corpus)))
        waiting = {shape: case for shape, case in waiting.items() if shape not in taken}


@pytest.mark.parametrize("shape", BROKEN_RDF)
def test_rdf_is_checked_as_it_is_given(shape, tmp_path):
    rdf = edited(STANDARD, tmp_path, BROKEN_RDF[shape])
    assert shapes_in(graf2rdf.validate(rdf).findings).count(shape) == 1


def test_both_engines_agree_on_every_case_in_rdf(tmp_path):
    first = [shape for shape in BROKEN_RDF if shape != "textContent"]
    for shapes in (first, ["textContent"]):
        rdf = edited(STANDARD, tmp_path, " ; ".join(BROKEN_RDF[shape] for shape in shapes))
        assert set(shapes) <= set(shapes_in(by_both_engines(rdf)))


def test_each_case_is_found_in_its_rdf_too(tmp_path):
    for shape, (file, old, new, *_) in BROKEN.items():
        corpus = shutil.copytree(STANDARD, tmp_path / shape)
        edit(corpus / file, old, new, count=-1)
        graf2rdf.convert(corpus, tmp_path / "x.nq", force=True)
        found = shapes_in(graf2rdf.validate(tmp_path / "x.nq").findings)
        assert shape in found
        assert "repeated-id" not in found  # a defect is told once


@pytest.mark.parametrize(
    ("update", "rule", "severity"),
    [("INSERT DATA { <data/talk-tok#n1> f:pos 'x' }", "unwritable-statements", "violation"),
     ("INSERT DATA { <data/talk-tok#a2> f:bell '\\u0007' }", "not-xml", "violation"),
     ("DELETE WHERE { <data/talk-seg> graf:path ?p } ; INSERT DATA { <data/talk-seg> graf:path '../x-seg.xml' }", "unsafe-path", "violation"),
     ("DELETE WHERE { <data/talk-seg> graf:path ?p } ; INSERT DATA { <data/talk-seg> graf:path 'data/talk-tok.xml' }", "path-clash", "violation"),
     ("INSERT DATA { <data/talk-tok#n1> dcterms:creator 'me' }", "foreign-statements", "warning")],
)  # fmt: skip
def test_what_the_way_back_refuses_or_cuts_does_not_pass(update, rule, severity, tmp_path):
    result = graf2rdf.validate(edited(STANDARD, tmp_path, update))
    assert (rule, severity) in [(f.rule, f.severity) for f in result.findings]
    assert not result.log.errors


def test_a_blank_node_is_judged_with_its_document(tmp_path):
    new = "[] a graf:Annotation ; graf:layer <data/talk-tok> ; graf:annotates <data/talk-tok#n4>"
    rdf = edited(STANDARD, tmp_path, f"INSERT DATA {{ {new} ; f:note '_:a \\\"' }}")
    assert [f.rule for f in by_both_engines(rdf)] == ["annotation-label"]


def test_a_doubt_of_the_reader_is_a_warning_in_xml_and_in_rdf(example, tmp_path):
    edit(example / "written/fleas.txt", "My dog", "My big dog")
    graf2rdf.convert(example, tmp_path / "x.nq")
    for source in (example, tmp_path / "x.nq"):
        found = {(f.rule, f.severity) for f in graf2rdf.validate(source).findings}
        assert ("suspect-offsets", "warning") in found


@pytest.mark.parametrize("strays", [0, 30])
@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (RES, "resourceHeader", "resourceheader"),
        (HDR, "documentHeader", "docHeader"),
        (MEDIA, "graph", "graf"),
    ],
)
def test_a_file_with_a_misspelt_root_does_not_pass(file, old, new, strays, standard):
    text = (standard / file).read_text("utf-8")
    (standard / file).write_text(re.sub(rf"(</?){old}\b", rf"\1{new}", text), "utf-8")
    for n in range(strays):
        (standard / f"a{n}.xml").write_text("<graphml/>")
    (found,) = (f for f in graf2rdf.validate(standard).findings if f.rule == "root-element")
    assert (found.file, found.line) == (file, text[: text.index(f"<{old}")].count("\n") + 1)
    assert found.message.endswith(f"The nearest is {old}.")


def test_a_misspelt_term_in_given_shapes_is_told(standard, tmp_path):
    (tmp_path / "own.ttl").write_text(
        f"""@prefix sh: <{SH}> . @prefix graf: <https://w3id.org/graf2rdf/graf#> .
        <urn:a> sh:targetClass graf:Annotaton ; sh:sparql [ sh:select
            "PREFIX graf: <https://w3id.org/graf2rdf/graf#> SELECT $this {{ $this graf:lable [] ; graf:layer [] }}" ] ."""
    )
    report = graf2rdf.validate(standard, shapes=[tmp_path / "own.ttl"]).report()
    assert re.findall(r"nearest is (\S+)\.", report) == ["graf:Annotation", "graf:label"]


def test_an_attribute_that_lacks_its_prefix_is_told_so(standard):
    edit(standard / TOK, '<edge xml:id="e1"', '<edge id="e1"')
    assert "The nearest is xml:id." in graf2rdf.validate(standard).report()


def test_what_the_way_back_cuts_has_a_place(standard, tmp_path):
    update = "INSERT DATA { <data/talk-tok#a1> f:gloss 'x'@en }"
    found = graf2rdf.validate(edited(standard, tmp_path, update)).findings
    assert [(f.file, f.id) for f in found if f.rule == "unwritable-statements"] == [
        ("data/talk-tok", "a1")
    ]


def test_an_unknown_name_comes_with_the_nearest_known_one(standard, tmp_path):
    edit(standard / TOK, '<edge xml:id="e1"', '<egde xml:id="e1"')
    edit(standard / TOK, 'label="clause" ref', 'lable="clause" ref')
    update = "INSERT DATA { <data/talk-tok#a1> graf:lable 'x' ; a graf:Anotation }"
    report = graf2rdf.validate(edited(standard, tmp_path, update)).report()
    near = set(re.findall(r"The nearest is (\S+)\.", report))
    assert near == {"edge", "label", "graf:label", "graf:Annotation"}


def test_the_date_shape_and_convert_agree_on_the_calendar(standard):
    days = [f"{y}-{m:02}-{d}" for y in (1900, 2000, 2023, 2024) for m in range(14) for d in (28, 29, 30, 31, 32)]  # fmt: skip
    days += ["0000", "2024-1-1", "2024-01-01T10:00Z", "2024-01-01T1", "2024-01T10:00", " 2024 "]
    changes = "".join(f"<change><changeDate>{day}</changeDate></change>" for day in days)
    edit(standard / HDR, "</revisionDesc>", f"{changes}</revisionDesc>")
    found = {f.value for f in graf2rdf.validate(standard).findings if f.rule == "iso-date"}
    assert found == {f'"{day}"' for day in days if not iso_date(day)}


def test_every_shape_has_a_message_and_a_clause_and_each_written_one_a_case():
    text = graf2rdf.shapes_path().read_text("utf-8")
    shapes, written = (
        rdflib.Graph().parse(data=t) for t in (text, text.partition("# All below")[0])
    )
    assert {str(s).removeprefix(SHAPES) for s in written.subjects(SH.name)} <= {
        *BROKEN,
        *BROKEN_RDF,
    }
    named = dict(shapes.subject_objects(SH.name))
    assert len(named) == text.count("sh:name ") - 1  # no two share an IRI
    assert all(
        shapes.value(s, SH.message) and shapes.value(s, rdflib.DCTERMS.source) for s in named
    )
    tried = {name for s, name in named.items() if s.removeprefix(SHAPES) in BROKEN | BROKEN_RDF}
    assert tried == set(named.values())


def test_the_made_shapes_and_the_table_in_the_manual_are_up_to_date(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tools")
    tool = importlib.import_module("make_shapes")
    assert (shapes := tool.renewed_shapes()) == tool.SHAPES.read_text("utf-8")
    assert tool.renewed_manual(shapes) == tool.MANUAL.read_text("utf-8")


def test_the_shapes_pass_shacl_for_shacl():
    meta = Path(pyshacl.__file__).parent / "assets" / "shacl-shacl.ttl"
    check, ours = shacl.Shapes.from_file(str(meta)), graf2rdf.shapes_path().read_text("utf-8")
    assert check.validate_text(ours).results == []
    assert check.validate_text(ours + ":x sh:node [ sh:path graf:to ] .").results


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


def test_a_rule_can_be_ignored(standard):
    edit(standard / TOK, 'to="n1"', 'to="gone"')
    edit(standard / TOK, 'occurs="3"', 'occurs="4"')
    edit(standard / HDR, '<annotation loc="talk-media.xml" f.id="f.media"/>', "")
    left = graf2rdf.validate(standard, ignore=["edge-ends"]).findings
    assert {f.rule for f in left} == {"label-count", "unlisted-file"}
    rules = ["--ignore", "edge-ends,label-count", "--ignore", "unlisted-file"]
    quiet = run("validate", standard, "--strict", *rules)
    assert (quiet.exit_code, "unlisted-file" in quiet.output) == (0, False)
    misspelt = run("validate", standard, "--ignore", "edge-end")
    assert (misspelt.exit_code, "Did you mean edge-ends?" in misspelt.stderr) == (2, True)


def test_many_findings_with_one_cause_are_told_as_that_cause(standard):
    edit(standard / RES, "</fileStruct>", '<fileType xml:id="f.x" f.suffix="x" medium="markup"/></fileStruct>')  # fmt: skip
    for copy in range(7):
        shutil.copytree(standard / "data", standard / f"more{copy}" / "data")
    lines = graf2rdf.validate(standard).report().splitlines()
    assert lines[0] == "violation required-file: 8"
    assert lines[2:4] == ["    resource.xml:53 (id f.x): 8 times, first at data/talk.hdr:1", ""]


def test_a_group_that_selects_nothing_is_a_doubt(standard, tmp_path):
    edit(standard / RES, "@speaker = 'A'", "@speaker = 'a'")
    graf2rdf.convert(standard, tmp_path / "x.nq")
    for source in (standard, tmp_path / "x.nq"):
        found = [(f.rule, f.severity, f.id) for f in graf2rdf.validate(source).findings]
        assert found == [("empty-group", "warning", "g.expression")]


def test_what_an_enumeration_lists_is_there(standard, tmp_path):
    edit(standard / RES, '"a1 a4"', '"a1 n4"')
    graf2rdf.convert(standard, tmp_path / "x.nq")
    for source, line in ((standard, 91), (tmp_path / "x.nq", None)):
        [found] = graf2rdf.validate(source).findings
        assert (found.rule, found.line, "'n4'" in found.message) == ("enumerated-id", line, True)
    edit(standard / RES, "data/talk-tok.xml", "data/walk-tok.xml")
    assert "enumerated-id" in {f.rule for f in graf2rdf.validate(standard).findings}


def test_a_declared_directory_that_is_not_there(standard):
    edit(standard / RES, "<d.desc>", '<directory xml:id="d.more" d.name="more"/><d.desc>')
    edit(standard / RES, 'd.name="."', 'd.name="standard"')
    found = graf2rdf.validate(standard).findings
    assert [(f.rule, f.line, f.id) for f in found] == [("directory-exists", 45, "d.more")]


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


def test_both_engines_run_sparql_targets_and_name_what_they_do_not_run(tmp_path):
    target = "sh:select \"SELECT ?this { ?this <https://w3id.org/graf2rdf/feature#afun> 'Obj' }\""
    (tmp_path / "mine.ttl").write_text(f"""@prefix sh: <http://www.w3.org/ns/shacl#> .
        <#typed> sh:target [ a sh:SPARQLTarget ; {target} ] ; sh:class <urn:x:C> .
        [] sh:name "bare" ; sh:target [ {target} ] ; sh:property [ sh:name "bare" ; sh:path <urn:x:p> ; sh:minCount 1 ] .
        <#by-type> sh:target [ a <urn:x:Type> ] ; sh:class <urn:x:C> .""")
    found = by_both_engines(ROOT / "examples/treebank", shapes=[tmp_path / "mine.ttl"])
    assert {f.rule for f in found} == {"typed", "bare", "schema-not-read"}


def test_pyshacl_stands_in_where_the_fast_engine_is_missing(monkeypatch):
    monkeypatch.setattr(engines, "find_spec", lambda name: None)
    result = graf2rdf.validate(ROOT / "examples/treebank")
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


def test_the_shared_faults_are_found_with_file_and_line_and_in_rdf(tmp_path):
    folders = sorted(SHARED.glob("faults/validation/*/*")) or lacking("no shared faults")
    for folder in folders:
        found = graf2rdf.validate(folder).findings
        assert found, folder
        assert all(f.file and f.line for f in found), folder
        graf2rdf.convert(folder, tmp_path / "x.nq", force=True)
        # RDF does not carry folders or feature declarations.
        in_rdf = graf2rdf.validate(tmp_path / "x.nq", root=folder).findings
        assert {f.rule for f in in_rdf} == {f.rule for f in found} - {"directory-exists"}, folder
