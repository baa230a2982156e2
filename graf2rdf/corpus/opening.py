"""Tells what kind of input it was given, and finds the corpus in it."""

from __future__ import annotations

import os
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from graf2rdf.arguments import several
from graf2rdf.corpus.corpus import Corpus
from graf2rdf.corpus.manifest import check_shards
from graf2rdf.diagnostics import Graf2RdfError, Log, failure
from graf2rdf.files.tree import Tree
from graf2rdf.files.xml import parse_xml, read_xml, sniff_root
from graf2rdf.graf.discovery import find_corpus, kind_of
from graf2rdf.graf.primary_text import codec_name
from graf2rdf.graf.reader import ReadOptions
from graf2rdf.model.offsets import UNITS
from graf2rdf.pml.discovery import find_instances, is_instance
from graf2rdf.pml.reader import PmlOptions
from graf2rdf.rdf.iris import DEFAULT_BASE, checked_base
from graf2rdf.rdf.parsing import sniff_syntax, write_lines
from graf2rdf.rdf.rdflib_bridge import lines_of
from graf2rdf.rdf.reader import find_documents, shelve_files
from graf2rdf.rdf.shelves import Shelves
from graf2rdf.rdf.syntaxes import Syntax
from graf2rdf.store.folder import is_store, reading

if TYPE_CHECKING:
    import rdflib

PathLike: TypeAlias = str | os.PathLike[str]
Input: TypeAlias = "PathLike | rdflib.Graph"

#: The options that only one format has a use for.
_ONLY_FOR = {"offsets": "GrAF", "text_encoding": "GrAF", "schema_path": "PML", "text_member": "PML"}


@dataclass(frozen=True)
class InputOptions:
    base: str | None = None
    root: PathLike | None = None
    offsets: str = "codepoints"
    text_encoding: str | None = None
    schema_path: Sequence[PathLike] = ()
    text_member: str | None = None

    def __post_init__(self) -> None:
        if self.offsets not in UNITS:
            raise failure("bad-option", f"offsets must be one of {', '.join(UNITS)}")
        if self.text_encoding is not None and not codec_name(self.text_encoding):
            raise failure("bad-option", f"the text encoding {self.text_encoding!r} is unknown")

    def note_unused(self, input_format: str, log: Log) -> None:
        for name, wanted in _ONLY_FOR.items():
            value = getattr(self, name)
            if value and value != getattr(InputOptions, name) and wanted.lower() != input_format:
                option = f"--{name.replace('_', '-')}"
                log.add("option-unused", f"{option} has no effect on input that is not {wanted}")


def is_url(source: object) -> bool:
    return isinstance(source, str) and source.lower().startswith(("http://", "https://"))


def paths_of(source: Input) -> list[Path]:
    """Where a source lies, so that output never replaces it."""
    return [Path(source)] if isinstance(source, str | os.PathLike) else []


@contextmanager
def open_corpus(source: Input, options: InputOptions, log: Log) -> Iterator[Corpus]:
    base = None if options.base is None else checked_base(options.base)
    try:
        scratch = tempfile.TemporaryDirectory(prefix="graf2rdf-")
    except OSError as error:
        raise failure("cannot-write", f"cannot make a scratch folder: {error}") from None
    with scratch:
        try:
            corpus = _find(source, options, base, Shelves(Path(scratch.name, "shelves")), log)
        except OSError as error:
            raise failure(
                "cannot-write", f"cannot sort the triples: {error}", scratch.name
            ) from None
        corpus.base = base or corpus.base
        options.note_unused(corpus.format, log)
        yield corpus


def _find(
    source: Input, options: InputOptions, base: str | None, shelves: Shelves, log: Log
) -> Corpus:
    if not isinstance(source, str | os.PathLike):
        if not hasattr(source, "context_aware"):
            raise TypeError(f"a source is a path, a URL or an rdflib graph, not a {type(source)}")
        try:
            for line in lines_of(source):
                shelves.add(line)
        except SyntaxError as error:
            raise failure("ill-formed-rdf", f"the graph is not valid RDF: {error}") from None
        return _from_triples(shelves, [], base, log)
    if is_url(source):
        from graf2rdf.corpus.remote import fetch_corpus  # HTTP is slow to import

        fetch_corpus(str(source), base, shelves.add)
        return _from_triples(shelves, [], base, log)
    path = Path(os.path.abspath(source))
    if not (path.is_dir() or path.is_file()):
        raise failure("no-input", "there is no such file or folder", source)
    if is_store(path):
        with reading(path) as (store, _):
            write_lines(store, shelves.add)
        return _from_triples(shelves, [], base, log)
    may_be_graf = path.is_dir() or kind_of(path, source) in ("graph", "header")
    if may_be_graf and (corpus := _from_graf(path, options, log)):
        return corpus
    if (path.is_dir() or is_instance(path)) and (corpus := _from_pml(path, options, log)):
        return corpus
    if files := rdf_files(path):
        check_shards(path, log)
        shelve_files(files, shelves, base)
        return _from_triples(shelves, list(files), base, log)
    raise _not_a_corpus(path, source)


def _root(path: Path, options: InputOptions) -> Path:
    if options.root is None:
        return path if path.is_dir() else path.parent
    root = Path(os.path.abspath(options.root))
    if not path.is_relative_to(root) or not root.is_dir():
        raise failure("bad-option", f"the input does not lie under the root {options.root}")
    return root


def _from_pml(path: Path, options: InputOptions, log: Log) -> Corpus | None:
    root, search_log = _root(path, options), Log()
    chosen = PmlOptions(
        tuple(Path(folder).absolute() for folder in several(options.schema_path)),
        options.text_member,
    )
    documents, failures = find_instances(path, root, chosen, search_log)
    if not (documents or failures):
        return None
    log.merge(search_log)
    return Corpus("pml", DEFAULT_BASE, [], documents, root, failures)


def _from_graf(path: Path, options: InputOptions, log: Log) -> Corpus | None:
    root = _root(path, options)
    search_log = Log()
    found = find_corpus(path, root, ReadOptions(options.offsets, options.text_encoding), search_log)
    if not (found.documents or found.resources or found.failures):
        return None
    log.merge(search_log)
    return Corpus("graf", DEFAULT_BASE, found.resources, found.documents, root, found.failures)


def rdf_files(path: Path) -> dict[Path, Syntax]:
    if path.is_file():
        return {path: syntax} if (syntax := sniff_syntax(path)) else {}
    files = (path / name for name in Tree(path, Log()).files("", deep=True))
    return {file: syntax for file in files if (syntax := sniff_syntax(file))}


def _from_triples(shelves: Shelves, files: list[Path], base: str | None, log: Log) -> Corpus:
    found = find_documents(shelves, files, base, log)
    uses = Counter(document.address for document in found.documents)
    for document in found.documents:
        if uses[document.address] > 1:
            raise failure(
                "path-clash", f"<{document.iri}> has the name of another corpus's document"
            )
    return Corpus(
        "rdf",
        found.base,
        found.resources,
        found.documents,
        own_base=found.base,
        shared=found.shared,
    )


def _not_a_corpus(path: Path, shown: object) -> Graf2RdfError:
    if path.is_dir():
        return failure("no-corpus", "the folder holds no GrAF, PML or RDF", shown)
    if root := sniff_root(path, shown):
        parse_xml(read_xml(path, shown), shown)  # if it is ill-formed, that says more
        return failure(
            "no-corpus",
            f"this is XML, but its root <{root[1]}> is not GrAF or a PML instance",
            shown,
            1,
        )
    with suppress(OSError):
        if not path.stat().st_size:
            return failure("no-corpus", "the file is empty", shown)
    return failure("no-corpus", "this is not GrAF, PML or RDF", shown, 1)
