"""NIF has the words of the reading, every value, and links to entities."""

from collections import Counter

import pynif
import pytest
from exported import Export, f, prague_words, spans
from support import document

TEXTS = "{{ ?s a nif:{} ; nif:anchorOf ?text }}"


def texts(export, kind):
    return [text for (text,) in export.rows(TEXTS.format(kind), "?text")]


def test_a_prague_treebank_has_the_words_and_heads_of_its_xml(pml, tmp_path):
    prague = pml / "pdt20-sample/sample9.a.gz"
    found = Export(prague, "nif", tmp_path).rows(
        """{ ?w a nif:Word ; nif:lemma ?l ; nif:posTag ?t ; nif:dependencyRelationType ?r ; nif:sentence [ a nif:Sentence ]
        OPTIONAL { ?head nif:dependency ?w } }""",
        "?l ?t ?r (STR(BOUND(?head)) AS ?has)",
    )
    words = prague_words(prague)
    assert len(words) > 200
    assert Counter(found) == Counter((*w[1:4], str(bool(w[4])).lower()) for w in words)


def test_a_sentence_inside_another_is_no_link_of_the_chain(tmp_path):
    source = document(
        tmp_path / "in",
        "'Run.' Ida said. We ran.",
        s=spans("s", (0, 16, "s"), (1, 5, "s"), (17, 24, "s")),
        tok=spans("t", (1, 4, "tok"), (7, 10, "tok"), (17, 19, "tok")),
    )
    export, first = Export(source, "nif", tmp_path), "'Run.' Ida said."
    assert export.rows("{ [] nif:anchorOf ?a ; nif:nextSentence/nif:anchorOf ?b }", "?a ?b") == [
        (first, "We ran.")
    ]
    homes = export.rows("{ [] nif:anchorOf ?a ; nif:sentence/nif:anchorOf ?b }", "?a ?b")
    assert homes == [("Ida", first), ("Run", first), ("We", "We ran.")]


def test_sentences_need_no_words(tmp_path):
    source = document(
        tmp_path / "in", "We ran. So did Ida.", s=spans("s", (0, 7, "s"), (8, 19, "s"))
    )
    assert texts(Export(source, "nif", tmp_path), "Sentence") == ["So did Ida.", "We ran."]


def test_a_repeated_tag_and_a_typed_lemma_that_one_word_has(tmp_path):
    tok = spans(
        "t",
        (0, 2, "tok", f("msd", "PRP$")),
        (3, 6, "tok", f("msd", "NN"), f("msd", "VB")),
        (7, 10, "tok", f("msd", "VBZ"), '<f name="base"><string>have</string></f>'),
        (11, 16, "tok", '<f name="msd"><symbol value="NNS"/></f>'),
    )
    export = Export(document(tmp_path / "in", tok=tok), "nif", tmp_path)

    def values(predicate):
        found = export.rows(f"{{ [] a nif:Word ; nif:anchorOf ?w ; nif:{predicate} ?v }}", "?w ?v")
        return [(word, value.rpartition("#")[2]) for word, value in found if word != "My"]

    tags = [("dog", "NN"), ("dog", "VB"), ("fleas", "NNS"), ("has", "VBZ")]
    assert values("posTag") == tags
    assert set(values("oliaLink")) == set(tags)  # a tag's inflection is a second link
    assert values("lemma") == [("has", "have")]


def test_a_relation_on_an_edge_is_kept_with_its_dependent(tmp_path):
    tok = spans("t", (0, 2, "tok"), (3, 6, "tok"), (7, 10, "tok"), (11, 16, "tok"))
    edges = "".join(
        f'<edge xml:id="e{b}" from="t{a}" to="t{b}"/><a label="{label}" ref="e{b}"/>'
        for a, b, label in [(1, 0, "poss"), (2, 1, "nsubj"), (2, 3, "obj")]
    )
    export = Export(document(tmp_path / "in", tok=tok + edges), "nif", tmp_path)
    assert export.rows(
        "{ [] nif:anchorOf ?h ; nif:dependency [ nif:anchorOf ?d ; nif:dependencyRelationType ?r ] }",
        "?h ?r ?d",
    ) == [("dog", "poss", "My"), ("has", "nsubj", "dog"), ("has", "obj", "fleas")]
    assert "left-out-edge" not in export.log.counts


def test_words_with_no_string_of_their_own_are_reported(tmp_path):
    shared = spans(
        "t",
        (0, 5, "tok", f("form", "Give")),
        (0, 5, "tok", f("form", "me")),
        (6, 9, "tok", f("form", "tea")),
    )
    export = Export(document(tmp_path / "a", "Gimme tea", tok=shared), "nif", tmp_path)
    assert export.rows("{ [] nif:anchorOf ?a ; nif:nextWord/nif:anchorOf ?b }", "?a ?b") == [
        ("Gimme", "tea")
    ]
    assert export.log.counts["shared-string"] == 1
    placeless = "".join(
        f'<node xml:id="{w}"/><a label="word" ref="{w}"><fs>{f("form", w)}</fs></a>'
        for w in ("My", "dog")
    )
    assert (
        Export(document(tmp_path / "b", tok=placeless), "nif", tmp_path).log.counts["left-out-word"]
        == 2
    )


@pytest.mark.parametrize("text", ["Oslo", "Oslo is cold"])
@pytest.mark.parametrize(("entity", "kind"), [("taIdentRef", "taClassRef"), ("identifier", "type")])
def test_pynif_sees_an_entity(text, entity, kind, tmp_path):
    oslo, classes = (
        "http://example.org/Oslo",
        ["http://example.org/City", "http://example.org/Port"],
    )
    ne = spans("n", (0, 4, "place", f(entity, oslo), *(f(kind, iri) for iri in classes)))
    export = Export(document(tmp_path / "in", text, ne=ne), "nif", tmp_path)
    (context,) = pynif.NIFCollection.loads(export.path.read_text("utf-8")).contexts
    assert [(p.mention, p.taIdentRef, sorted(p.taClassRef)) for p in context.phrases] == [
        ("Oslo", oslo, classes)
    ]


def test_a_value_that_is_no_iri_is_no_link(tmp_path):
    ne = spans("n", (3, 6, "animal", f("taIdentRef", "Q144"), f("type", "pet:dog")))
    export = Export(document(tmp_path / "in", ne=ne), "nif", tmp_path)
    assert export.rows("{ ?s itsrdf:taIdentRef|itsrdf:taClassRef ?o }") == []
    assert export.log.counts["left-out-link"] == 1
