"""What the tests of validation share."""

import pyoxigraph
from support import BASE, PREFIXES, Rdf

import graf2rdf
from graf2rdf.validation import engines


def by_both_engines(source, **options):
    fast, reference = (
        graf2rdf.validate(source, engine=name, **options).findings for name in engines.ENGINES
    )
    assert fast == reference, set(fast) ^ set(reference)
    return fast


def edited(source, scratch, update):
    """The corpus as an RDF file, after an update."""
    store = Rdf(source, scratch).store
    store.update(update, base_iri=BASE, prefixes=PREFIXES)
    store.dump(scratch / "edited.nq", pyoxigraph.RdfFormat.N_QUADS)
    return scratch / "edited.nq"
