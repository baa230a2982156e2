"""One random edit to a corpus's RDF shows in the XML, or a diagnostic names it."""

import random
import re

import pytest
import rdflib
from support import EXAMPLE, PREFIXES, STANDARD, TREEBANK

import graf2rdf

GRAF = PREFIXES["graf"]
LINE = re.compile(r"(\S+) (\S+) (.*) \.")
#: The manual's table of derived triples, beside those that the ontology marks.
ALSO_DERIVED = {"Layer": {"name"}, "Node": {"start", "end"}}


@pytest.fixture(scope="module")
def derived():
    ontology = rdflib.Graph().parse(graf2rdf.ontology_path())
    return {f"<{term}>" for term in ontology.subjects(rdflib.URIRef(GRAF + "derived"))}


def local(term):
    return re.split("[#/]", term[:-1])[-1]


def is_derived(triple, triples, derived):
    subject, predicate, _ = triple
    classes = [o for s, p, o in triples if s == subject and local(p) == "type"]
    has_anchors = any(s == subject and local(p) == "anchor" for s, p, _ in triples)
    return (
        not derived.isdisjoint([predicate, *classes])
        or any(local(predicate) in ALSO_DERIVED.get(local(c), ()) for c in classes)
        or (has_anchors and local(predicate) in ("start", "end"))
        or predicate.startswith(f"<{PREFIXES['dcterms']}")
        or local(predicate) == "seeAlso"
    )


def one_edit(triples, chance):
    """The triple that goes and the one that comes. Each predicate is as likely as any other."""
    predicate = chance.choice(sorted({p for _, p, _ in triples}))
    alike = [triple for triple in triples if triple[1] == predicate]
    old = chance.choice(alike)
    objects = [
        chance.choice(alike)[2],
        chance.choice(triples)[2],
        '"new"',
        '"7"^^<http://www.w3.org/2001/XMLSchema#integer>',
    ]
    new = (old[0], predicate, chance.choice(objects))
    elsewhere = (chance.choice(triples)[0], *old[1:])
    gone, come = chance.choice([(old, None), (old, new), (None, new), (None, elsewhere)])
    return one_edit(triples, chance) if come in triples else (gone, come)


def files_of(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.mark.parametrize(
    ("corpus", "to", "options", "count"),
    [
        (STANDARD, "graf", {}, 300),
        (
            EXAMPLE / "written/fleas.hdr",
            "graf",
            {"root": EXAMPLE, "link": True, "align": "s:penn"},
            100,
        ),
        (TREEBANK, "pml", {}, 150),
    ],
    ids=["standard", "linked", "treebank"],
)
def test_no_edit_vanishes(corpus, to, options, count, derived, tmp_path):
    def back(edited):
        (tmp_path / "x.nt").write_text("".join(f"{' '.join(t)} .\n" for t in edited), "utf-8")
        log = graf2rdf.convert(tmp_path / "x.nt", tmp_path / "back", to=to, force=True).log
        return files_of(tmp_path / "back"), log

    graf2rdf.convert(corpus, tmp_path / "x.nt", **options)
    triples = LINE.findall((tmp_path / "x.nt").read_text("utf-8"))
    (before, log), chance, unremarked, same = back(triples), random.Random(6), [], 0
    assert log.cases == []
    for _ in range(count):
        gone, come = one_edit(triples, chance)
        try:
            after, log = back([t for t in (*triples, come) if t not in (gone, None)])
        except graf2rdf.Graf2RdfError:
            continue
        if after == before and (come or not is_derived(gone, triples, derived)):
            same += 1
            subject, predicate, _ = come or gone
            said = " ".join(map(str, log.cases))
            # PML's own headers are derived, and a change to them is told in the terms of the XML.
            signs = (f"{local(subject)}>", f":{local(predicate)}", "PML")
            if not any(sign in said for sign in signs):
                unremarked.append((gone, come, said))
    assert not unremarked, "\n".join(map(str, unremarked))
    assert same > count / 10
