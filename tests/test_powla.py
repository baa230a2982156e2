"""POWLA has the words as terminals, and keeps every node and edge."""

from collections import Counter

import pytest
import rdflib
from conftest import unpacked
from exported import PREFIXES, Export, f, prague_words, spans
from support import EXAMPLE, STANDARD, XML_ID, document, parse


@pytest.fixture(scope="module")
def prague(pml, tmp_path_factory):
    return Export(pml / "pdt20-sample/sample9.t.gz", "powla", tmp_path_factory.mktemp("prague"))


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    return Export(EXAMPLE, "powla", tmp_path_factory.mktemp("example"), link=True)


def test_every_term_is_in_the_ontology_and_none_is_deprecated(prague, corpus, tmp_path):
    ontology = rdflib.Graph().parse(
        unpacked("pivot") / "powla/ontology/powla-1.0.owl", format="xml"
    )
    current = set(ontology.subjects(rdflib.RDF.type)) - set(
        ontology.subjects(rdflib.OWL.deprecated)
    )
    exports = (prague, corpus, Export(STANDARD, "powla", tmp_path))
    terms = {term.value for export in exports for quad in export.store for term in quad.triple}
    used = {term for term in terms if term.startswith(PREFIXES["powla"])}
    assert len(used) > 15
    assert used <= set(map(str, current))


def test_a_dependency_tree_is_relations_between_terminals(prague, pml):
    found = prague.rows(
        """{ ?w a powla:Terminal ; powla:string ?f ; nif:lemma ?l ; nif:posTag ?t ; f:afun ?r
        OPTIONAL { [] powla:hasTarget ?w ; powla:hasSource [ a powla:Terminal ; powla:string ?h ] } }""",
        "?f ?l ?t ?r (COALESCE(?h, '') AS ?head)",
    )
    words = prague_words(pml / "pdt20-sample/sample9.a.gz")
    assert Counter(found) == Counter((*word[:4], word[4] or "") for word in words)


@pytest.mark.parametrize("name", ["prague", "corpus"])
@pytest.mark.parametrize(
    "fault",
    [
        "?x a powla:Terminal ; powla:hasChild []",
        "?x a powla:Nonterminal FILTER NOT EXISTS { ?x powla:hasChild [] }",
        "?x powla:start ?a ; powla:end ?b ; powla:hasChild [ powla:start ?c ; powla:end ?d ] FILTER(?c < ?a || ?d > ?b)",
        "?x powla:hasChild ?y FILTER NOT EXISTS { ?y powla:hasParent ?x }",
        "?x powla:next ?y FILTER NOT EXISTS { ?y powla:previous ?x }",
        "?x powla:end ?a ; powla:next/powla:start ?b FILTER(?b < ?a)",
        "?x a powla:Terminal FILTER NOT EXISTS { ?x powla:hasParent+ [ a nif:Sentence ] }",
        "[] powla:hasSource|powla:hasTarget|powla:hasChild ?x FILTER NOT EXISTS { ?x powla:hasLayer/powla:hasDocument [ a powla:Document ] }",
    ],
)
def test_the_graph_keeps_the_rules_of_powla(name, fault, request):
    assert request.getfixturevalue(name).rows(f"{{ {fault} }}", "?x") == []


def test_every_edge_of_the_xml_is_kept(corpus):
    edges = {
        (f"{file.parent.name}/{file.stem}#{edge.get('from')}", edge.get("to"))
        for file in EXAMPLE.glob("*/*-*.xml")
        for edge in parse(file).iter("{*}edge")
    }
    found = corpus.rows("{ ?a powla:hasChild|(^powla:hasSource/powla:hasTarget) ?b }", "?a ?b")
    assert len(edges) > 50
    assert edges <= {(source, target.partition("#")[2]) for source, target in found}
    tokens = [
        n.get(XML_ID) for file in EXAMPLE.glob("*/*-penn.xml") for n in parse(file).iter("{*}node")
    ]
    terminals = corpus.rows("{ ?t a powla:Terminal ; powla:hasLayer/powla:layerID 'penn' }")
    assert sorted(iri.partition("#")[2] for (iri,) in terminals) == sorted(tokens)
    assert ("Tromsø",) in corpus.rows("{ [] a powla:Terminal, olia:ProperNoun ; powla:string ?s }")


def test_spans_get_their_words_and_labelled_edges_become_relations(tmp_path):
    tok = spans("t", (0, 2, "tok"), (3, 6, "tok"), (7, 10, "tok"), (11, 16, "tok"))
    x = spans("x", (0, 6, "animal"), (11, 15, "stem")) + (
        f'<edge xml:id="e" from="x1" to="x0"/><a label="on" ref="e"><fs>{f("sure", "no")}</fs></a>'
        '<a label="pet" ref="x0"/><edge xml:id="lost" from="x0" to="nothing"/><a label="gone" ref="xr0"/>'
    )
    export = Export(document(tmp_path / "in", tok=tok, x=x), "powla", tmp_path)
    assert export.rows(
        """{ [] rdfs:label 'on' ; f:sure 'no' ; powla:hasSource/powla:string ?part ;
        powla:hasTarget [ rdfs:label 'animal', 'pet' ; powla:hasChild/powla:string ?word ] .
        f:sure rdfs:subPropertyOf powla:hasAnnotation }""",
        "?part ?word",
    ) == [("flea", "My"), ("flea", "dog")]
    assert [
        export.log.counts[c] for c in ("annotations-merged", "left-out-relation", "left-out-edge")
    ] == [1, 1, 1]
