import re

import owlrl
import pytest
import rdflib
from lxml import etree
from rdflib import DCTERMS, OWL, RDF, RDFS
from support import EXAMPLE, PREFIXES, ROOT, STANDARD, Rdf, case, document, graph, parse

import graf2rdf
from graf2rdf.rdf import element_terms, terms

GRAF = rdflib.Namespace(PREFIXES["graf"])


@pytest.fixture(scope="module")
def ontology():
    return rdflib.Graph().parse(graf2rdf.ontology_path())


@pytest.fixture(scope="module")
def talk(tmp_path_factory):
    return Rdf(STANDARD, tmp_path_factory.mktemp("talk"))


def defined(ontology):
    return {term for term in ontology.subjects(RDF.type) if term in GRAF}


def test_every_term_in_the_source_or_in_the_output_is_defined(ontology):
    source = "".join(path.read_text("utf-8") for path in (ROOT / "graf2rdf").rglob("*.py"))
    used = {GRAF[name] for name in re.findall(r"graf:(\w+)", source)}
    used |= {rdflib.URIRef(terms.expanded(name)) for name in element_terms.BY_TYPE}
    for corpus in (EXAMPLE, STANDARD):
        used |= {
            t for triple in graf2rdf.to_graph(corpus) for t in triple if str(t).startswith(GRAF)
        }
    assert used - defined(ontology) == set()


def test_each_term_has_a_label_a_definition_and_a_source(ontology):
    lacking = [
        (term, wanted)
        for term in defined(ontology)
        for wanted in (RDFS.label, RDFS.comment, DCTERMS.source)
        if not ontology.value(term, wanted)
    ]
    assert lacking == []
    assert next(ontology.objects(None, OWL.versionIRI))


def test_the_way_back_skips_just_the_terms_marked_as_derived(ontology):
    marked = {
        terms.compacted(str(t)) for t in ontology.subjects(GRAF.derived, rdflib.Literal(True))
    }
    assert marked == {
        *terms.DERIVED,
        *terms.DERIVED_CLASSES,
        *map(terms.compacted, terms.WORD_CLASSES),
    }


def contradictions(data):
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(data)
    return list(
        data.objects(None, rdflib.URIRef("http://www.daml.org/2002/03/agents/agent-ont#error"))
    )


@pytest.mark.parametrize("corpus", [EXAMPLE, STANDARD], ids=["example", "standard"])
def test_the_owl_rl_closure_has_no_contradiction(ontology, corpus):
    assert contradictions(ontology + graf2rdf.to_graph(corpus)) == []


def test_the_closure_would_show_one(ontology):
    wrong = rdflib.Graph().parse(data=f"<urn:x> a <{GRAF.Node}> ; <{GRAF['from']}> <urn:y> .")
    assert contradictions(ontology + wrong)


def documented_terms():
    """(element, attribute or None) -> terms, from the table in the manual."""
    table = {}
    for line in (ROOT / "docs" / "terms.md").read_text("utf-8").splitlines():
        if row := re.fullmatch(r"\| `<([\w.]+)>`[^|]*\| ([^|]+) \|([^|]*)\|", line):
            table.setdefault((row[1], None), set()).update(re.findall(r"`(\w+:\w*)", row[2]))
            for attribute, named in re.findall(r"`@([\w.:]+)` → ([^;]+)", row[3]):
                table.setdefault((row[1], attribute), set()).update(
                    re.findall(r"`(\w+:\w*)", named)
                )
    return table


def test_the_table_of_terms_holds_for_a_corpus_that_uses_every_row(talk):
    table, in_xml = documented_terms(), set()
    for path in (*STANDARD.rglob("*.xml"), *STANDARD.rglob("*.hdr")):
        for element in parse(path).iter():
            name = etree.QName(element).localname
            in_xml.add((name, None))
            prefixes = {uri: f"{prefix}:" for prefix, uri in element.nsmap.items()}
            for key in map(etree.QName, element.keys()):
                prefix = prefixes.get(key.namespace, "xml:") if key.namespace else ""
                in_xml.add((name, prefix + key.localname))
    assert {row for row in in_xml if row[1] != "xml:id"} == set(table)
    for (element, attribute), named in table.items():
        classes = " ".join(
            term for term in table[element, None] if term.partition(":")[2][:1].isupper()
        )
        for term in named - {"f:"}:
            pattern = f"?x a {term}" if term in classes.split() else f"?x {term} ?o"
            on_class = (
                f"VALUES ?c {{ {classes} }} ?x a ?c ." if attribute and element != "link" else ""
            )
            assert talk.values(on_class + pattern), (element, attribute, term)


def test_a_token_and_its_chunk(tmp_path):
    rdf = Rdf(EXAMPLE, tmp_path)
    assert (
        rdf.rows("""SELECT ?text ?start ?end ?tag ?space ?name {
        <written/fleas-penn#penn-a1> graf:annotates ?node ; f:msd ?tag ; graf:space ?space ; graf:index 3 .
        ?node graf:text ?text ; graf:start ?start ; graf:end ?end ; graf:layer/graf:name ?name }""")
        == [("dog", "3", "6", "NN", "#demo", "penn")]
    )
    assert rdf.values("<written/ferry-ne#ne-n2> graf:child/graf:text ?x") == ["&", "Fjord", "Sons"]
    assert rdf.values("<written/fleas> dcterms:title|dcterms:language|dcterms:subject ?x") == [
        "#FC",
        "#WR",
        "A dog in Tromsø",
        "en",
    ]


def test_each_document_is_a_named_graph_without_blank_nodes():
    dataset = graf2rdf.to_dataset(EXAMPLE, base="http://x.test/")
    names = {str(g.identifier) for g in dataset.graphs() if len(g)}
    assert names == {
        f"http://x.test/{name}" for name in ("", "spoken/quay", "written/ferry", "written/fleas")
    }
    assert not any(isinstance(term, rdflib.BNode) for quad in dataset.quads() for term in quad)


def test_spans_count_code_points_and_follow_only_plain_edges(talk):
    assert talk.rows("""SELECT ?n ?start ?end ?text { ?n a graf:Node ; graf:start ?start ; graf:end ?end
        OPTIONAL { ?n graf:text ?text } } ORDER BY ?n""") == [
        ("data/talk-tok#n1", "3", "6", "Ann"),
        ("data/talk-tok#n2", "7", "8", "👋"),
        ("data/talk-tok#n3", "9", "19", "waves back"),
        ("data/talk-tok#n4", "3", "19", None),
    ]
    assert talk.values("<data/talk-tok#n4> graf:child ?x") == [
        "data/talk-tok#n1",
        "data/talk-tok#n3",
    ]


def test_other_anchors_keep_their_text_and_times_get_numbers(talk):
    assert talk.values("?r graf:anchors ?x FILTER NOT EXISTS { ?r graf:start ?s }") == [
        "/s[1]", "0.50 1:02.25", "10,59 10,173 149,173 149,59", "12 40",
    ]  # fmt: skip
    assert talk.rows("SELECT ?a ?b { ?r graf:startTime ?a ; graf:endTime ?b }") == [
        ("0.5", "62.25")
    ]


def test_the_default_space_and_anchor_type_are_spelt_out(talk, tmp_path):
    assert talk.values("?a graf:label 'tok' ; graf:annotates [] ; graf:space ?x") == ["#words"] * 3
    assert Rdf(EXAMPLE, tmp_path).values("<spoken/quay-turn#turn-r0> graf:anchorType ?x") == [
        "#seconds"
    ]


def test_complex_values(talk):
    assert talk.values("<data/talk-tok#a1> f:gloss ?x") == ["Ann", "name"]
    assert talk.values("<data/talk-tok#a3> f:agreement/f:person/graf:value ?x") == ["3"]
    assert talk.values("<data/talk-tok#a1> f:agreement/graf:refersTo/f:number ?x") == ["sg"]
    assert talk.values("?a f:mood [ a graf:Alternation ; graf:part/graf:value ?x ]") == [
        "indicative",
        "jussive",
    ]


@pytest.mark.parametrize(
    ("group", "members"),
    {"annotation": "a1 a2 a3", "space": "g1 g2 g3 g4", "type": "a4 a5", "file": "g1 g2 g3 g4",
     "enumeration": "a1 a4", "expression": "a1", "group": "a1 a4 a5"}.items(),
)  # fmt: skip
def test_group_membership(talk, group, members):
    found = talk.values(f"?x a graf:Annotation ; graf:layer?/graf:group <#g.{group}>")
    assert [iri.partition("#")[2] for iri in found] == members.split()


def test_a_long_chain_that_ends_in_a_cycle(tmp_path):
    size = 5000
    body = "".join(f'<node xml:id="n{i}"/><edge from="n{i}" to="n{i + 1}"/>' for i in range(size))
    body += f'<node xml:id="n{size}"><link targets="r"/></node><region xml:id="r" anchors="3 6"/>'
    rdf = Rdf(document(tmp_path / "in", x=f'{body}<edge from="n{size}" to="n0"/>'), tmp_path)
    assert len(rdf.values("?x a graf:Node ; graf:start 3 ; graf:end 6")) == size + 1


def test_references_resolve_here_then_in_dependencies_then_elsewhere(tmp_path):
    corpus = document(
        tmp_path / "in",
        far='<node xml:id="a"/><node xml:id="b"/><node xml:id="c"/><node xml:id="d"/>',
        further='<node xml:id="d"/>',
        near='<node xml:id="a"/><node xml:id="b"/>',
        own=graph(
            '<node xml:id="a"/>' + "".join(f'<a label="x" ref="{id}"/>' for id in "abcde"),
            '<dependencies><dependsOn f.id="doc-near.xml"/></dependencies>',
        ),
    )
    rdf = Rdf(corpus, tmp_path)
    assert rdf.values("?a graf:annotates ?x") == [
        "doc-far#c",
        "doc-far#d",
        "doc-near#b",
        "doc-own#a",
        "doc-own#e",
    ]
    assert case(rdf.log, "ambiguous-reference").line == 3


@pytest.mark.parametrize(
    ("targets", "children"),
    [
        ("n0 n2", ["doc-tok#n0", "doc-tok#n2"]),
        ("n0", ["doc-tok#n0"]),
        ("n1", ["doc-nc#n1"]),
        ("n1 own", ["doc-nc#n1", "doc-nc#own"]),
    ],
)
def test_shadowed_ids_are_decided_for_the_whole_file(targets, children, tmp_path):
    edges = "".join(f'<edge from="n0" to="{id}"/>' for id in targets.split())
    chunks = graph(
        f'<node xml:id="n0"/><node xml:id="n1"/><node xml:id="own"/>{edges}',
        '<dependencies><dependsOn type="tok"/></dependencies>',
    )
    corpus = document(
        tmp_path / "in", nc=chunks, tok="".join(f'<node xml:id="n{i}"/>' for i in range(3))
    )
    rdf = Rdf(corpus, tmp_path)
    assert rdf.values("<doc-nc#n0> graf:child ?x") == children
    assert rdf.log.counts == {"shadowed-ids": 1}
