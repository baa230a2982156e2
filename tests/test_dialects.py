import pytest
from support import EXAMPLE, NS, STANDARD, Rdf, case, content, document, edit, graph, run, xpath

import graf2rdf

HEADERS = {
    "iso": graph(
        "",
        '<labelsDecl><labelUsage label="t" occurs="0"/></labelsDecl><roots><root node.id="n"/></roots>'
        '<dependencies><dependsOn ann.id="s"/></dependencies>'
        '<annotationSpaces><annotationSpace as.id="x" default="yes"/></annotationSpaces>',
    ),
}
HEADERS["anc"] = HEADERS["iso"].replace("ann.id", "f.id").replace("yes", "true")
HEADERS["masc1"] = (
    f'<graph xmlns="{NS}"><header><tagsDecl><tagUsage gi="t" occurs="0"/></tagsDecl>'
    '<roots><root>n</root></roots><dependencies><dependsOn type="s"/></dependencies>'
    '<annotationSets><annotationSet name="x" default="true"/></annotationSets></header></graph>'
)


@pytest.mark.parametrize("dialect", ["anc", "masc1"])
def test_each_spelling_maps_to_the_same_triples(dialect, tmp_path):
    def triples(name):
        rdf = Rdf(document(tmp_path / name, x=HEADERS[name]), tmp_path)
        return set(rdf.rows("SELECT * { ?s ?p ?o FILTER(?p != graf:spelling) }"))

    assert triples(dialect) == triples("iso")


@pytest.mark.parametrize("wanted", ["iso", "anc"])
@pytest.mark.parametrize("given", HEADERS)
def test_a_layer_is_rewritten_to_either_dialect(given, wanted, tmp_path):
    graf2rdf.convert(
        document(tmp_path / "in", x=HEADERS[given]), tmp_path / "out", to="graf", dialect=wanted
    )
    expected = content(document(tmp_path / "expected", x=HEADERS[wanted]))
    assert content(tmp_path / "out")["doc-x.xml"] == expected["doc-x.xml"]


def test_headers_are_rearranged_there_and_back(tmp_path):
    graf2rdf.convert(EXAMPLE, tmp_path / "iso", to="graf", dialect="iso")
    header = tmp_path / "iso/written/fleas.hdr"
    assert xpath(header, "/*[@docID]/g:dataDesc/g:primaryData/@loc") == ["fleas.txt"]
    assert len(xpath(tmp_path / "iso/resource-header.xml", "//g:fileStruct/g:fileType")) == 10
    assert graf2rdf.diff(EXAMPLE, tmp_path / "iso").same
    graf2rdf.convert(tmp_path / "iso", tmp_path / "anc", to="graf", dialect="anc")
    assert content(tmp_path / "anc") == content(EXAMPLE)


def test_the_annex_a_form_of_the_draft(tmp_path):
    draft = """<graph xmlns="http://www.xces.org/ns/GrAF/0.99/"><header><tagsDecl/></header>
        <region xml:id="r" anchors="3 6" atype="characters"/><node xml:id="n"><link targets="r"/></node>
        <as type="mine"><a label="tok" ref="n"><fs><f name="pos"><symbol value="NN"/></f></fs></a></as>
        <edge from="n" to="n"><as type="mine"><a label="loop"/></as></edge></graph>"""
    rdf = Rdf(document(tmp_path / "in", x=draft), tmp_path)
    assert rdf.values(
        "?a graf:space <#mine> ; f:pos/graf:value 'NN' ; graf:annotates/graf:text ?x"
    ) == ["dog"]
    assert rdf.values("?a graf:label 'loop' ; graf:annotates/graf:to ?x") == ["doc-x#n"]
    assert len(xpath(rdf.after("")[0] / "doc-x.xml", "/g:graph/g:a")) == 2


def test_layers_are_extracted_with_all_they_depend_on(tmp_path):
    assert (
        run("convert", EXAMPLE, "-o", tmp_path / "x", "--to", "graf", "--layers", "ptb,s").exit_code
        == 0
    )
    found = graf2rdf.info(tmp_path / "x")
    assert (found.documents, list(found.layers), found.log.cases) == (
        2,
        ["ptb", "ptbtok", "s", "seg"],
        [],
    )


def test_a_group_is_extracted_with_what_its_members_reach(tmp_path):
    graf2rdf.convert(STANDARD, tmp_path / "x", to="graf", group="g.enumeration")
    tokens = tmp_path / "x/data/talk-tok.xml"
    assert xpath(tokens, "/*/*/@xml:id") == ["n1", "a1", "n3", "n4", "a4", "e1", "e2"]
    assert xpath(tokens, "//g:labelUsage/@occurs") == ["1", "1"]
    assert list(graf2rdf.info(tmp_path / "x").layers) == ["seg", "tok"]


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("--group=nope", "there are g.tokens, g.semantic-layer"),
        ("--layers=s,nope", "no document has a layer 'nope'"),
    ],
)
def test_an_unknown_selection_is_refused(option, message, tmp_path):
    result = run("convert", EXAMPLE, "-o", tmp_path / "x.nq", option)
    assert (result.exit_code, message in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


def test_an_expression_that_is_not_understood_and_a_cycle_of_groups(standard, tmp_path):
    edit(standard / "resource.xml", "@speaker = 'A'", "//tok[@speaker != 'A']")
    edit(standard / "resource.xml", "g.type g.enumeration", "g.group g.expression g.file")
    rdf = Rdf(standard, tmp_path)
    assert "@speaker != 'A'" in case(rdf.log, "group-not-understood").message
    assert rdf.values("?x graf:group <#g.group>") == ["data/talk-media"]
    assert content(rdf.after("")[0]) == content(standard)
