"""`to_graph` and `to_dataset`: a corpus in rdflib."""

from __future__ import annotations

import tempfile
import warnings
from collections.abc import Sequence
from pathlib import Path

import rdflib

from graf2rdf.commands.convert import convert
from graf2rdf.corpus.opening import Input, PathLike
from graf2rdf.diagnostics import Log
from graf2rdf.rdf.terms import PREFIXES


def to_dataset(
    source: Input,
    *,
    base: str | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    log: Log | None = None,
) -> rdflib.Dataset:
    """The corpus with a named graph for each document. Its default graph is their union.

    Diagnostics are added to `log`. Without one, the first warning of each code is a `UserWarning`.
    """
    dataset = rdflib.Dataset(default_union=True)
    with tempfile.TemporaryDirectory(prefix="graf2rdf-") as scratch:
        quads = Path(scratch, "corpus.nq")
        found = convert(
            source,
            quads,
            base=base,
            root=root,
            offsets=offsets,
            text_encoding=text_encoding,
            schema_path=schema_path,
            text_member=text_member,
            jobs=1,
        ).log
        dataset.parse(quads, format="nquads")
    dataset.remove_graph(rdflib.URIRef(quads.as_uri()))
    for prefix, namespace in PREFIXES.items():
        dataset.bind(prefix, namespace)
    if log is not None:
        log.merge(found)
    else:
        for code, case in {case.code: case for case in reversed(found.cases)}.items():
            if case.severity == "warning":
                warnings.warn(f"{case} [{code}, {found.counts[code]} in all]", stacklevel=2)
    return dataset


def to_graph(
    source: Input,
    *,
    base: str | None = None,
    root: PathLike | None = None,
    offsets: str = "codepoints",
    text_encoding: str | None = None,
    schema_path: Sequence[PathLike] = (),
    text_member: str | None = None,
    log: Log | None = None,
) -> rdflib.Graph:
    """The corpus as one graph. The options are those of `to_dataset`."""
    dataset = to_dataset(
        source,
        base=base,
        root=root,
        offsets=offsets,
        text_encoding=text_encoding,
        schema_path=schema_path,
        text_member=text_member,
        log=log,
    )
    graph = rdflib.Graph(namespace_manager=dataset.namespace_manager)
    graph.addN((s, p, o, graph) for s, p, o, _ in dataset.quads())
    return graph
