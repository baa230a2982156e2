"""The ontology and its alignments, as the OWL API and HermiT see them."""

import os
import shutil
import subprocess
from collections import defaultdict
from importlib.util import find_spec
from pathlib import Path

import pytest
import rdflib
from conftest import unpacked
from rdflib import OWL, RDF, RDFS, SKOS
from support import EXAMPLE, PREFIXES, STANDARD, TREEBANK, edit, program, run

import graf2rdf

GRAF = rdflib.Namespace(PREFIXES["graf"])


def turtle(*command):
    return rdflib.Graph().parse(data=run(*command).stdout)


@pytest.fixture(scope="module")
def others(vocab):
    """The three vocabularies as their owners publish them."""
    powla = unpacked("pivot") / "powla/ontology/powla-1.0.owl"
    graph = rdflib.Graph()
    for file in (powla, vocab / "nif/nif-core-2.1.ttl", vocab / "oa/oa.ttl"):
        graph.parse(file)
    graph.remove((None, OWL.imports, None))  # nothing is fetched
    return graph


@pytest.fixture(scope="module")
def sites(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sites")
    for corpus in (EXAMPLE, STANDARD, TREEBANK):
        graf2rdf.publish(corpus, folder / corpus.name, base=f"https://example.org/{corpus.name}/")
    return folder


@pytest.fixture(scope="module")
def verdicts(others, sites, tmp_path_factory):
    """name -> kind of remark -> the remarks. One run, since Java is slow to start."""
    folder, ontology = tmp_path_factory.mktemp("owl"), turtle("ontology")
    aligned = ontology + turtle("ontology", "--alignments")
    graphs = {"ontology": ontology, "alignments": turtle("ontology", "--alignments")}
    graphs["with others"] = aligned + others
    for corpus in (EXAMPLE, STANDARD, TREEBANK):
        data = graf2rdf.to_graph(corpus).parse(sites / corpus.name / "@features.ttl")
        graphs[corpus.name] = aligned + data
        graphs[f"{corpus.name} with others"] = aligned + data + others
    broken = shutil.copytree(STANDARD, folder / "broken")
    edit(broken / "data/talk-tok.xml", 'to="n1"', 'to="r1"')
    graphs["edge to a region"] = ontology + graf2rdf.to_graph(broken, log=graf2rdf.Log())
    graphs["punned"] = ontology + rdflib.Graph().add((GRAF.label, RDF.type, OWL.ObjectProperty))
    for name, graph in graphs.items():
        graph.serialize(folder / name, "xml")
    home = Path(find_spec("owlready2").origin).parent / "hermit"
    classes = os.pathsep.join(map(str, (home, home / "HermiT.jar")))
    command = [program("java"), "-cp", classes, Path(__file__).with_name("OwlCheck.java"), *graphs]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = defaultdict(lambda: defaultdict(list))
    for name, kind, remark in (
        line.split("\t") for line in done.stdout.splitlines() if "\t" in line
    ):
        found[name][kind].append(remark)
    assert all(int(found[name].pop("checked")[0]) for name in graphs)
    return found


@pytest.mark.parametrize("name", ["ontology", "alignments", "corpus", "standard", "treebank"])
def test_it_is_owl_2_dl_and_consistent(name, verdicts):
    assert verdicts[name] == {}


@pytest.mark.parametrize("name", ["", "corpus ", "standard ", "treebank "])
def test_it_stays_consistent_with_the_other_vocabularies(name, verdicts):
    """They are not in OWL 2 DL themselves."""
    assert verdicts[f"{name}with others"].keys() <= {"not DL"}


def test_the_checks_can_fail(verdicts):
    assert "inconsistent" in verdicts["edge to a region"]
    assert "not DL" in verdicts["punned"]


def test_each_alignment_joins_a_term_of_ours_to_one_that_exists(others):
    alignments, ontology = turtle("ontology", "--alignments"), turtle("ontology")
    links = (RDFS.subClassOf, RDFS.subPropertyOf, SKOS.closeMatch, SKOS.relatedMatch)
    pairs = [pair for link in links for pair in alignments.subject_objects(link)]
    assert len({theirs.defrag() for _, theirs in pairs}) == 3
    assert [p for p in pairs if (p[0], None, None) not in ontology or (p[1], None, None) not in others] == []  # fmt: skip


def test_every_other_term_that_we_write_is_declared():
    ontology = turtle("ontology")
    used = {p for corpus in (EXAMPLE, STANDARD) for p in graf2rdf.to_graph(corpus).predicates()}  # fmt: skip
    undeclared = {p for p in used if (p, RDF.type, None) not in ontology}
    assert {p for p in undeclared if not p.startswith(PREFIXES["f"])} == {RDF.type, RDFS.seeAlso}


def test_publish_declares_and_lists_the_features_in_use(sites):
    declared = rdflib.Graph().parse(sites / "standard/@features.ttl")
    used = {p for p in graf2rdf.to_graph(STANDARD).predicates() if p.startswith(PREFIXES["f"])}
    assert set(declared.subjects(RDF.type, OWL.AnnotationProperty)) == used
    assert "<code>f:valency</code>" in (sites / "standard/@features.html").read_text("utf-8")
    assert 'href="@features.html"' in (sites / "standard/index.html").read_text("utf-8")
