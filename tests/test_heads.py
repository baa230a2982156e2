"""Heads and relations, in each way that corpora write them."""

import pytest
from support import Rdf, case, document

import graf2rdf

#: form, number in its sentence, number of its head, relation
WORDS = [
    ("Old", 1, 2, "amod"), ("dogs", 2, 3, "nsubj"), ("chase", 3, 0, "root"), ("big", 4, 5, "amod"), ("cats", 5, 3, "obj"),
    ("Did", 1, 3, "aux"), ("she", 2, 3, "nsubj"), ("see", 3, 0, "root"), ("them", 4, 3, "obj"),
]  # fmt: skip
TEXT = " ".join(form for form, *_ in WORDS)
#: head, dependent, relation
ARCS = [(at - own + head, at, name) for at, (_, own, head, name) in enumerate(WORDS) if head]
EXPECTED = sorted((WORDS[head][0], WORDS[at][0], name) for head, at, name in ARCS)


def a(ref, label, **features):
    fs = "".join(f'<f name="{name}" value="{value}"/>' for name, value in features.items())
    return f'<a label="{label}" ref="{ref}"><fs>{fs}</fs></a>'


def span(id, first, last):
    start, end = TEXT.index(first), TEXT.index(last) + len(last)
    return f'<region xml:id="r{id}" anchors="{start} {end}"/><node xml:id="{id}"><link targets="r{id}"/></node>'


def edge(source, target, label, **features):
    id = f"e{source}{target}"
    return f'<edge xml:id="{id}" from="{source}" to="{target}"/>{a(id, label, **features)}'


def corpus(folder, dep="", features=lambda *_: {}):
    tok = "".join(
        span(f"t{at}", form, form) + a(f"t{at}", "tok", **features(*rest))
        for at, (form, *rest) in enumerate(WORDS)
    )
    s = span("s1", "Old", "cats") + a("s1", "s") + span("s2", "Did", "them") + a("s2", "s")
    return document(folder / "in", TEXT, tok=tok, s=s, dep=dep)


def arcs(rdf):
    return sorted(
        rdf.rows("SELECT ?h ?d ?r { [] graf:head/graf:form ?h ; graf:form ?d ; graf:relation ?r }")
    )


DOWN = "".join(edge(f"t{h}", f"t{d}", "dep", rel=r) for h, d, r in ARCS)
STYLES = {
    "edges down": {"dep": DOWN},
    "edges up, with labels": {"dep": "".join(edge(f"t{d}", f"t{h}", r) for h, d, r in ARCS)},
    "a feature of its own": {
        "dep": "".join(edge(f"t{h}", f"t{d}", "dependency", gf=r) for h, d, r in ARCS)
    },
    "coreference first": {"dep": edge("t8", "t4", "coref") + DOWN},
    "nodes": {
        "dep": "".join(
            f'<node xml:id="d{d}"/>{a(f"d{d}", "dependency", type=r)}'
            + edge(f"d{d}", f"t{h}", "governor")
            + edge(f"d{d}", f"t{d}", "dependent")
            for h, d, r in ARCS
        )
    },
    "CoNLL": {"features": lambda own, head, name: {"id": own, "head": head, "deprel": name}},
}


@pytest.mark.parametrize("style", STYLES)
def test_each_style_gives_the_same_tree(style, tmp_path):
    rdf = Rdf(corpus(tmp_path, **STYLES[style]), tmp_path, words=True)
    assert arcs(rdf) == EXPECTED
    assert rdf.values("[] graf:sentence <doc-s#s2> ; graf:form ?x") == ["Did", "see", "she", "them"]
    assert rdf.log.counts.keys().isdisjoint({"words-in-doubt", "several-heads"})


def test_a_second_head_is_noted(tmp_path):
    rdf = Rdf(corpus(tmp_path, DOWN + edge("t4", "t1", "dep", rel="xsubj")), tmp_path, words=True)
    assert arcs(rdf) == EXPECTED
    assert case(rdf.log, "several-heads").id == "t1"


def test_few_edges_are_a_doubt_that_a_config_settles(tmp_path):
    dep = "".join(edge(f"t{d}", f"t{h}", "x", gf=r, by="me") for h, d, r in ARCS if r == "nsubj")
    folder, config = corpus(tmp_path, dep), tmp_path / "words.toml"
    assert 'heads = "dep"' in case(Rdf(folder, tmp_path, words=True).log, "words-in-doubt").message
    config.write_text('heads = "dep:up"\nrelation = "gf"')
    assert arcs(Rdf(folder, tmp_path, word_config=config)) == [
        x for x in EXPECTED if x[2] == "nsubj"
    ]
    config.write_text('heads = "s"')
    with pytest.raises(graf2rdf.Graf2RdfError, match="no heads for the words in s"):
        graf2rdf.info(folder, word_config=config)


def test_a_reading_that_cannot_apply_is_not_passed_over(tmp_path):
    folder = corpus(tmp_path, '<node xml:id="p"/><edge from="p" to="t1"/>' + a("p", "animal"))
    with pytest.raises(graf2rdf.Graf2RdfError, match="no words in dep"):
        graf2rdf.info(folder, word_layer="dep")
    graf2rdf.load(folder, tmp_path / "store")
    assert "not-derived" in graf2rdf.query(tmp_path / "store", "ASK {}", word_layer="s").log.counts
