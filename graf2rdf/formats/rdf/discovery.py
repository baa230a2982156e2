"""Gathers the triples of any RDF input, and finds the documents in them."""

from collections import Counter
from pathlib import Path

from graf2rdf.formats.format import Search
from graf2rdf.formats.rdf.sources import TriplesOfDocument, TriplesOfResource
from graf2rdf.formats.sources import Found
from graf2rdf.rdf.from_rdf.buckets import LineSorter
from graf2rdf.rdf.from_rdf.documents import find_documents
from graf2rdf.rdf.from_rdf.files import sort_files
from graf2rdf.rdf.syntax.parsing import sniff_syntax
from graf2rdf.rdf.syntax.rdflib_graphs import is_rdflib_graph, lines_of
from graf2rdf.rdf.syntax.syntaxes import Syntax
from graf2rdf.store.folder import is_store
from graf2rdf.store.reading import read_store
from graf2rdf.support.arguments import Input, is_url, path_of
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.files.root_folder import RootFolder
from graf2rdf.support.files.strays import is_backup, note_backup
from graf2rdf.support.manifest import check_shards


def _is_any_store(source: Input) -> bool:
    path = path_of(source)
    return is_store(path) if path else is_url(source)


def is_store_or_graph(source: Input) -> bool:
    return _is_any_store(source) or is_rdflib_graph(source)


def find_in_triples(search: Search) -> Found | None:
    source, base = search.source, search.options["base"]
    sorter, files = LineSorter(search.scratch / "buckets"), dict[Path, Syntax]()
    try:
        if _is_any_store(source):
            read_store(path_of(source) or str(source), base, sorter.add, search.log)
        elif is_rdflib_graph(source):
            _sort_graph(source, sorter)
        elif files := _rdf_files(search.path, search.log):
            check_shards(search.path, search.log)
            sort_files(files, sorter, base)
        else:
            return None
        found = find_documents(sorter, list(files), base, search.log)
    except OSError as error:
        raise failure("cannot-write", f"cannot sort the triples: {error}", search.scratch) from None
    documents = [TriplesOfDocument(triples) for triples in found.documents]
    uses = Counter(document.address for document in documents)
    if clash := next((d.triples.iri for d in documents if uses[d.address] > 1), None):
        raise failure("path-clash", f"<{clash}> has the name of another corpus's document")
    resources = [TriplesOfResource(t.build().unit, t) for t in found.resources]
    links = [triple for resource in found.resources for triple in resource.links]
    return Found(documents, resources, base=found.base, shared=found.shared, links=links)


def _sort_graph(graph: object, sorter: LineSorter) -> None:
    try:
        for line in lines_of(graph):
            sorter.add(line)
    except SyntaxError as error:
        raise failure("ill-formed-rdf", f"the graph is not valid RDF: {error}") from None


def _rdf_files(path: Path, log: Log) -> dict[Path, Syntax]:
    if path.is_file():
        return {path: syntax} if (syntax := sniff_syntax(path)) else {}
    files = {}
    for name in RootFolder(path, Log()).files("", deep=True):
        if is_backup(name):
            note_backup(name, log)
        elif syntax := sniff_syntax(path / name):
            files[path / name] = syntax
    return files
