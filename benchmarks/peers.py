"""What graf2rdf is measured against. Usage: python peers.py PEER CORPUS_FOLDER"""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any


def lxml_parse(corpus: Path) -> None:
    """The floor: the trees are built, and nothing looks at them."""
    from lxml import etree

    parser = etree.XMLParser(collect_ids=False)
    for file in sorted(corpus.rglob("*.xml")):
        etree.parse(file, parser)


def graf_python_read(corpus: Path) -> None:
    for _ in _graphs(corpus):
        pass


def graf_python_to_rdflib(corpus: Path) -> None:
    """One rdflib graph for each document. It holds fewer triples than ours, and is not written."""
    from urllib.parse import quote

    from rdflib import RDF, Graph, Literal, Namespace

    terms = Namespace("https://example.org/terms#")
    for number, graph in enumerate(_graphs(corpus)):
        add, items = Graph().add, Namespace(f"https://example.org/{number}#")
        for region in graph.regions:
            add((items[region.id], RDF.type, terms.Region))
            add((items[region.id], terms.start, Literal(region.start)))
            add((items[region.id], terms.end, Literal(region.end)))
        for edge in graph.edges:
            add((items[edge.id], terms.source, items[edge.from_node.id]))
            add((items[edge.id], terms.target, items[edge.to_node.id]))
        for node in graph.nodes:
            add((items[node.id], RDF.type, terms.Node))
            for region in (region for link in node.links for region in link):
                add((items[node.id], terms.region, items[region.id]))
            for annotation in node.annotations:
                add((items[annotation.id], terms.annotates, items[node.id]))
                add((items[annotation.id], terms.label, Literal(annotation.label)))
                for name, value in annotation.features.items():
                    add((items[annotation.id], terms[quote(name)], Literal(value)))


def _graphs(corpus: Path) -> Iterator[Any]:
    import graf

    for header in sorted(corpus.rglob("*.hdr")):
        try:
            yield graf.GraphParser().parse(str(header))
        except KeyError:  # it stops at a dangling link
            print(f"graf-python cannot read {header.name}", file=sys.stderr)


PEERS = {peer.__name__: peer for peer in (lxml_parse, graf_python_read, graf_python_to_rdflib)}

if __name__ == "__main__":
    PEERS[sys.argv[1]](Path(sys.argv[2]))
