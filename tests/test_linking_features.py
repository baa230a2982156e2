"""Inflection, relations and unusual values, asked for in the same way whatever the tagset."""

import gzip
import re
from collections import Counter
from xml.sax.saxutils import quoteattr

import pytest
from conftest import unpacked
from support import Rdf, content, document

from graf2rdf.commands.options import Opening
from graf2rdf.linking.linker import Linker
from graf2rdf.linking.settings import Settings
from graf2rdf.model.graph import Annotation
from graf2rdf.running.run import Run
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import options_in

PLURAL_NOUN = "?x graf:tag/a olia:Noun , olia:Plural"


def f(name, value):
    return f"<f name={quoteattr(name)} value={quoteattr(value)}/>"


def words(folder, features, relations=()):
    """One layer, with features on its nodes and relations as labels on its edges."""
    nodes = (
        f'<node xml:id="n{n}"/><a xml:id="a{n}" label="word" ref="n{n}"><fs>{said}</fs></a>'
        for n, said in enumerate(features)
    )
    edges = (
        f'<edge xml:id="e{n}" from="n0" to="n{n}"/><a xml:id="d{n}" label="{label}" ref="e{n}"/>'
        for n, label in enumerate(relations)
    )
    return document(folder / "in", x="".join([*nodes, *edges]))


def count(rdf, pattern):
    return len(set(rdf.values(pattern)))


def numbers(rdf, pattern):
    return sorted({int(re.search("[0-9]+$", iri)[0]) for iri in rdf.values(pattern)})


@pytest.mark.parametrize(
    ("tags", "classes"),
    [
        ("NNPS NNP PRP VBZ", "ProperNoun Plural"),
        ("VBZ NNP PRP VBD", "Verb Third Singular Present"),
        ("vvd nn sent NP", "Verb Past"),
        ("RB AT BEDZ NP", "Adverb"),
        ("BEZ* AT RB NP", "Verb Negation Third"),
        ("FW-NNS-TL AT RB NP", "Noun Plural"),
        ("NN2 NN1 AT0 VVD", "Noun Plural"),
        ("NNFP4-----A---- NNIS1-----A---- Z:-------------", "Noun Feminine Plural Accusative"),
        ("VB-S---1F-NA--- VB-P---3P-AA--- Z:-------------", "Verb Singular First Future Negation"),
        ("Case=Nom|Number=Plur Case=Nom Case=Acc|Number=Sing", "Nominative Plural"),
        ("obj nsubj obl:tmod flat fixed", "DirectObject"),
    ],
)
def test_only_the_first_value_has_all_these_classes(tags, classes, tmp_path):
    rdf = Rdf(words(tmp_path, [f("t", tag) for tag in tags.split()]), tmp_path, link=True)
    assert numbers(rdf, "?x graf:tag/a olia:" + " , olia:".join(classes.split())) == [0]
    assert "unmatched-values" not in rdf.log.counts
    assert rdf.values("?x a olia:Plural ; dcterms:source 'OLiA'") == []


def test_alternatives_are_only_allowed_and_a_possessors_features_are_not_the_words(tmp_path):
    features = [
        f("Case", "Acc,Nom") + f("Gender[psor]", "Masc") + f("ExtPos", "ADP"),
        f("Case", "Acc") + f("Gender[psor]", "Fem") + f("ExtPos", "ADV"),
        f("Person", "1") + f("Gender[psor]", "Neut") + f("ExtPos", "SCONJ"),
    ]
    source = words(tmp_path, features)
    rdf = Rdf(source, tmp_path, link=True)
    assert numbers(rdf, "?x graf:tag/a olia:Accusative") == [1]
    assert numbers(rdf, "?x graf:tag/graf:possibly olia:Accusative , olia:Nominative") == [0]
    assert numbers(rdf, "?x graf:tag/a olia:First") == [2]
    assert len(rdf.values("?x graf:tag []")) == 4
    back, log = rdf.after("")
    assert (content(back), log.cases) == (content(source), [])


def test_every_value_of_a_repeated_or_typed_feature_is_linked(tmp_path):
    features = [
        f("t", "PRP") + f("t", "PRP$"),
        '<f name="t"><vAlt><symbol value="RB"/><string>JJ</string></vAlt></f>',
        '<f name="t"><string>DT</string></f>',
    ]
    expected = [["PRP", "PRPpossessive"], ["JJ", "RB"], ["DT"]]
    source = words(tmp_path, features)
    rdf = Rdf(source, tmp_path, link=True)
    written = [rdf.values(f"<doc-x#a{n}> graf:tag ?x") for n in range(3)]
    assert [[iri.partition("#")[2] for iri in iris] for iris in written] == expected
    with Run().open(source, {o.name: o.option.default for o in options_in(Opening)}) as corpus:
        (layer,) = corpus.documents[0].load(Log()).layers
    linker = Linker(Settings({}), {})
    assert [
        sorted(t.iri for t in linker.tags_of(layer, a)) for a in layer.of(Annotation)
    ] == written
    assert rdf.after("")[1].cases == []


@pytest.mark.parametrize("treebank", ["UD_English-EWT", "UD_Czech-PUD"])
def test_a_treebank_of_universal_dependencies(treebank, tmp_path):
    file = next(unpacked("pivot").glob(f"conllu/{treebank}/*.conllu"))
    rows = [x.split("\t") for x in file.read_text("utf-8").split("\n") if re.match(r"\d+\t", x)][
        :2000
    ]
    said = [dict(pair.split("=") for pair in row[5].split("|") if pair != "_") for row in rows]
    features = [
        "".join(f(*pair) for pair in {"upos": row[3], "xpos": row[4], **more}.items())
        for row, more in zip(rows, said, strict=True)
    ]
    rdf = Rdf(words(tmp_path, features, [row[7] for row in rows]), tmp_path, link=True)
    assert numbers(rdf, PLURAL_NOUN) == [
        n
        for n, row in enumerate(rows)
        if row[3] in ("NOUN", "PROPN") and said[n].get("Number") in ("Plur", "Ptan")
    ]
    objects = [n for n, row in enumerate(rows) if row[7].partition(":")[0] == "obj"]
    assert numbers(rdf, "?x graf:tag/a olia:DirectObject") == objects
    assert count(rdf, "?x graf:tag [] ; graf:annotates/a graf:Edge") == len(rows)


def test_plural_nouns_in_masc(masc, tmp_path):
    source = next(masc.rglob("wsj_0026.hdr"))
    xml = source.with_name("wsj_0026-penn.xml").read_text("utf-8")
    rdf = Rdf(source, tmp_path, link=True, layers=["penn"])
    assert count(rdf, PLURAL_NOUN) == len(re.findall('name="msd" value="NNP?S"', xml)) > 0


def test_inflection_in_the_prague_sample(pml, tmp_path):
    source = pml / "pdt20-sample/sample0.m.gz"
    tags = re.findall("<tag>(.*?)<", gzip.decompress(source.read_bytes()).decode())
    rdf = Rdf(source, tmp_path, link=True)
    assert count(rdf, PLURAL_NOUN) == sum(tag[0] + tag[3] == "NP" for tag in tags) > 0
    for name, at, letters in [
        ("GenitiveCase", 4, "2"),
        ("Masculine", 2, "IMY"),
        ("Third", 7, "3"),
        ("Past", 8, "R"),
    ]:
        assert count(rdf, f"?x graf:tag/a olia:{name}") == sum(t[at] in letters for t in tags) > 0


def test_the_features_inside_iset(pml, tmp_path):
    source = pml / "hamledt/zalpa.treex.gz"
    said = Counter(
        re.findall("<(?:number|case)>(.*?)<", gzip.decompress(source.read_bytes()).decode())
    )
    rdf = Rdf(source, tmp_path, link=True)
    assert count(rdf, "?x graf:tag/a olia:Plural") == said["plur"] > 0
    assert count(rdf, "?x graf:tag/a olia:Nominative") == said["nom"] > 0
