"""`to_graph` and `to_dataset`: a corpus in rdflib."""

import tempfile
import warnings
from pathlib import Path
from typing import Unpack

import rdflib

from graf2rdf.commands.convert import convert
from graf2rdf.commands.options import Base, Root
from graf2rdf.formats.table import ReadingOptions
from graf2rdf.rdf.terms import PREFIXES
from graf2rdf.support.arguments import Input
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import with_options

# Past `_dataset`, the public function and `with_options`.
_CALLER = 4


class GraphOptions(Base, Root, ReadingOptions):
    pass


@with_options
def to_dataset(
    source: Input, *, log: Log | None = None, **options: Unpack[GraphOptions]
) -> rdflib.Dataset:
    """The corpus with a named graph for each document. Its default graph is their union.

    Diagnostics are added to `log`. Without one, the first warning of each code is a `UserWarning`.
    """
    return _dataset(source, log, options)


@with_options
def to_graph(
    source: Input, *, log: Log | None = None, **options: Unpack[GraphOptions]
) -> rdflib.Graph:
    """The corpus as one graph. The options are those of `to_dataset`."""
    dataset = _dataset(source, log, options)
    graph = rdflib.Graph(namespace_manager=dataset.namespace_manager)
    graph.addN((s, p, o, graph) for s, p, o, _ in dataset.quads())
    return graph


def _dataset(source: Input, log: Log | None, options: GraphOptions) -> rdflib.Dataset:
    dataset = rdflib.Dataset(default_union=True)
    with tempfile.TemporaryDirectory(prefix="graf2rdf-") as scratch:
        quads = Path(scratch, "corpus.nq")
        found = convert(source, quads, jobs=1, **options).log
        dataset.parse(quads, format="nquads")
    dataset.remove_graph(rdflib.URIRef(quads.as_uri()))
    for prefix, namespace in PREFIXES.items():
        dataset.bind(prefix, namespace)
    if log is not None:
        log.merge(found)
        return dataset
    for code, case in {case.code: case for case in reversed(found.cases)}.items():
        if case.severity == "warning":
            warnings.warn(f"{case} [{code}, {found.counts[code]} in all]", stacklevel=_CALLER)
    return dataset
