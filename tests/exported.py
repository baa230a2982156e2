"""An export in a store, and what the source files say, for the tests of the exports."""

import pyoxigraph
import rdflib
from support import BASE, parse

import graf2rdf

PREFIXES = {
    "f": "https://w3id.org/graf2rdf/feature#",
    "itsrdf": "http://www.w3.org/2005/11/its/rdf#",
    "powla": "http://purl.org/powla/powla.owl#",
    "nif": "http://persistence.uni-leipzig.org/nlp2rdf/ontologies/nif-core#",
    "oa": "http://www.w3.org/ns/oa#",
    "olia": "http://purl.org/olia/olia.owl#",
    "rdf": str(rdflib.RDF),
    "rdfs": str(rdflib.RDFS),
    "xsd": str(rdflib.XSD),
}


class Export:
    def __init__(self, source, to, scratch, **options):
        self.path, self.store = scratch / f"{to}.ttl", pyoxigraph.Store()
        self.log = graf2rdf.convert(source, self.path, to=to, force=True, **options).log
        self.store.load(path=self.path)

    def rows(self, pattern, select="*"):
        found = self.store.query(f"SELECT {select} {pattern}", base_iri=BASE, prefixes=PREFIXES)
        return sorted(
            tuple(term and term.value.removeprefix(BASE) for term in row) for row in found
        )


def spans(prefix, *rows):
    """A layer's XML. A row is a start, an end, a label, and the XML of any features."""
    return "".join(
        f'<region xml:id="{prefix}r{n}" anchors="{start} {end}"/>'
        f'<node xml:id="{prefix}{n}"><link targets="{prefix}r{n}"/></node>'
        f'<a label="{label}" ref="{prefix}{n}"><fs>{"".join(features)}</fs></a>'
        for n, (start, end, label, *features) in enumerate(rows)
    )


def f(name, value):
    return f'<f name="{name}" value="{value}"/>'


def prague_words(a_file):
    """From the XML: each word's form, lemma, tag, relation, and its head's form or None."""
    units = {
        m.get("id"): [m.findtext(f"{{*}}{name}") for name in ("form", "lemma", "tag")]
        for m in parse(a_file.with_name(a_file.name.replace(".a", ".m"))).iter("{*}m")
    }

    def unit_of(node):
        return units.get((node.findtext("{*}m.rf") or "").partition("#")[2])

    return [
        (
            *unit,
            node.findtext("{*}afun"),
            next((u[0] for u in map(unit_of, node.iterancestors()) if u), None),
        )
        for node in parse(a_file).iter()
        if (unit := unit_of(node))
    ]
