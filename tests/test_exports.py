import pynif
import pytest
import rdflib
from exported import PREFIXES, Export
from support import EXAMPLE, STANDARD, document, edit, run


def rdfunit_findings(export, vocab):
    export.store.load(path=vocab / "nif/nif-core-2.1.ttl")
    tests = [
        str(o)
        for _, p, o in rdflib.Graph().parse(vocab / "nif/rdfunit-nif.tests.Manual.ttl")
        if p.endswith("sparqlWhere")
    ]
    assert len(tests) > 8
    return [row for test in tests for row in export.rows(test, "?this")]


@pytest.mark.parametrize("uris", ["offset", "char"])
@pytest.mark.parametrize("corpus", ["epic-masc", "emoji"])
def test_nif_passes_rdfunit_and_is_read_by_pynif(corpus, uris, real, vocab, tmp_path):
    source = STANDARD if corpus == "emoji" else real / corpus
    export, text = (
        Export(source, "nif", tmp_path, nif_uris=uris),
        next(source.rglob("*.txt")).read_bytes().decode(),
    )
    (context,) = pynif.NIFCollection.loads(export.path.read_text("utf-8")).contexts
    assert (context.mention, len(context.phrases) > 2) == (text, True)
    assert all(p.mention == text[p.beginIndex : p.endIndex] for p in context.phrases)
    assert context.original_uri.endswith(
        f"#offset_0_{len(text)}" if uris == "offset" else f"#char=0,{len(text)}"
    )
    assert rdfunit_findings(export, vocab) == []
    export.store.update(
        'INSERT { ?w nif:anchorOf "wrong" } WHERE { ?w a nif:Word }', prefixes=PREFIXES
    )
    assert rdfunit_findings(export, vocab)


def test_nif_words_come_from_one_layer_and_the_other_is_kept_beside_it(tmp_path):
    export = Export(EXAMPLE, "nif", tmp_path)
    to = "<written/fleas#offset_39_41>"
    assert export.rows(
        f"{{ {to} a nif:Word ; nif:posTag ?t ; nif:lemma ?l ; nif:nextWord/nif:anchorOf ?n ; nif:sentence ?s }}",
        "?t ?l ?n ?s",
    ) == [("TO", "to", "Tromsø", "written/fleas#offset_18_49")]
    assert export.rows(
        f"{{ {to} nif:annotationUnit [ nif:provenance ?l ; nif:posTag ?t ] }}", "?l ?t"
    ) == [("written/fleas-penn", "TO"), ("written/fleas-ptbtok", "IN")]
    assert export.rows(
        "{ ?w a nif:Word ; nif:oliaCategory olia:ProperNoun ; nif:oliaLink [] }",
        "(COUNT(DISTINCT ?w) AS ?n)",
    ) == [("6",)]
    assert [
        len(export.rows(f"{{ ?s a nif:{kind} }}")) for kind in ("Context", "Sentence", "Word")
    ] == [2, 5, 38]
    assert (export.log.counts["competing-layers"], export.log.counts["left-out-document"]) == (2, 1)


@pytest.mark.parametrize("to", ["nif", "oa"])
def test_each_annotation_is_exported_or_counted_as_left_out(to, tmp_path):
    export = Export(STANDARD, to, tmp_path)
    exported = export.rows(
        "{ ?a a nif:AnnotationUnit }" if to == "nif" else "{ ?a a oa:Annotation }"
    )
    left_out = export.log.counts["left-out-edge"] + export.log.counts["left-out-placeless"]
    assert (len(exported), left_out) == ((4, 5) if to == "nif" else (7, 2))
    # Two structures, a range, a default, a negation, and a structure in a list.
    assert export.log.counts["left-out-feature"] == 6
    values = export.rows("{ [] f:finite true ; f:tense 'present' ; f:mood ?mood }")
    assert values == [("indicative",), ("jussive",)]


@pytest.mark.parametrize("to", ["nif", "oa"])
def test_an_annotation_with_a_gap_is_on_each_piece(to, tmp_path):
    xml = '<region xml:id="r" anchors="0 2"/><region xml:id="q" anchors="7 10"/><node xml:id="n"><link targets="r q"/></node><a label="x" ref="n"/>'
    export = Export(document(tmp_path / "in", x=xml), to, tmp_path)
    pieces = (
        "{ [] nif:annotationUnit [] ; nif:anchorOf ?t }" if to == "nif" else "{ [] oa:exact ?t }"
    )
    assert (export.rows(pieces), export.log.counts["discontinuous"]) == ([("My",), ("has",)], 1)


@pytest.mark.parametrize("corpus", ["epic-masc", "emoji"])
def test_each_text_selector_matches_the_text(corpus, real, vocab, tmp_path):
    source = STANDARD if corpus == "emoji" else real / corpus
    export, text = Export(source, "oa", tmp_path), next(source.rglob("*.txt")).read_bytes().decode()
    rows = export.rows(
        "{ ?t oa:hasSelector [ oa:start ?a ; oa:end ?b ], ?q . ?q oa:exact ?e ; oa:prefix ?p ; oa:suffix ?s }",
        "?a ?b ?e ?p ?s",
    )
    assert len(rows) > 3
    assert all(
        text[int(a) : int(b)] == e and text[: int(a)].endswith(p) and text[int(b) :].startswith(s)
        for a, b, e, p, s in rows
    )
    used = {
        term
        for triple in rdflib.Graph().parse(export.path)
        for term in triple
        if term.startswith(PREFIXES["oa"])
    }
    assert used <= set(rdflib.Graph().parse(vocab / "oa/oa.ttl").subjects())


def test_times_rectangles_polygons_and_paths(standard, tmp_path):
    def selectors():
        return Export(standard, "oa", tmp_path).rows("{ [] oa:hasSelector [ rdf:value ?v ] }", "?v")

    assert selectors() == [("/s[1]",), ("t=0.5,62.25",), ("xywh=10,59,139,114",)]
    edit(standard / "data/talk-media.xml", " 149,59", "")
    assert (
        '<svg xmlns="http://www.w3.org/2000/svg"><polygon points="10,59 10,173 149,173"/></svg>',
    ) in selectors()


@pytest.mark.parametrize(("unit", "fragment"), [(None, "t=11.15,13.24"), ("s", "t=11150,13240")])
def test_times_with_no_declared_unit(real, unit, fragment, tmp_path):
    export = Export(real / "poio-elan", "oa", tmp_path, time_unit=unit)
    found = export.rows(
        "{ <example-utterance#a10> oa:hasTarget [ oa:hasSource ?s ; oa:hasSelector/rdf:value ?v ] }",
        "?s ?v",
    )
    assert found == [("file:///D:/Data/elan/elan-example1.mpg", fragment)]
    assert ("time-unit-assumed" in export.log.counts) == (unit is None)


def test_the_syntax_comes_from_the_extension(tmp_path):
    assert run("convert", EXAMPLE, "-o", tmp_path / "x.jsonld", "--to", "nif").exit_code == 0
    assert (
        rdflib.URIRef(PREFIXES["nif"] + "Word")
        in rdflib.Dataset(default_union=True).parse(tmp_path / "x.jsonld").objects()
    )
    result = run(
        "convert",
        document(tmp_path / "in", "a\x0cb", x=""),
        "-o",
        tmp_path / "x.rdf",
        "--to",
        "nif",
    )
    assert (result.exit_code, "choose another syntax" in result.stderr) == (2, True)
