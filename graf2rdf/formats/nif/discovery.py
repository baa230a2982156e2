"""Tells NIF from RDF in the `graf:` vocabulary, and finds its contexts."""

import posixpath
import re
from pathlib import Path

from graf2rdf.formats.building import free_address
from graf2rdf.formats.format import Search
from graf2rdf.formats.line_files import files_under
from graf2rdf.formats.nif.reader import LAYERS, NifDocument
from graf2rdf.formats.nif.statements import contexts_in, fill, opened, strays_in
from graf2rdf.formats.sources import Found
from graf2rdf.rdf.iris import DEFAULT_BASE, last_step
from graf2rdf.rdf.syntax.parsing import sniff_syntax
from graf2rdf.rdf.syntax.syntaxes import Syntax
from graf2rdf.rdf.terms import GRAF
from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.reading import marked_encoding, read_start
from graf2rdf.support.printable import plural

#: So much of a file is looked at, to tell which vocabulary it is in.
_START = 1 << 20
_NIF_TERM = "nif-core"
_GRAF_TERM = re.compile(r"graf[:#](?:formatVersion|layer|Document)\b")
_KEEP = "Keep the NIF if you need them."


def find_contexts(search: Search) -> Found | None:
    if search.path.is_file() and _NIF_TERM not in _start_of(search.path):
        return None
    if not (files := _nif_files(search)):
        return None
    database, paths = search.scratch / "nif.sqlite", list(files)
    with opened(database) as connection:
        fill(connection, files, search.root, search.options.get("base") or DEFAULT_BASE)
        if connection.execute(
            "SELECT 1 FROM triples WHERE object = ?", (f"{GRAF}Document",)
        ).fetchone():
            return None
        contexts, strays = contexts_in(connection), strays_in(connection)
    if not contexts:
        if not any(is_string for _, is_string, _, _ in strays):
            return None
        advice = "Give the folder that also has the file with the contexts."
        message = "the NIF has strings, but no context with a nif:isString"
        raise failure("no-corpus", message, search.source, advice=advice)
    for file, is_string, count, subject in strays:
        about = "strings whose context is absent" if is_string else "things that are no strings"
        message = f"not taken in: {plural(count, 'statement')} about {about}, such as <{subject}>"
        search.log.add("foreign-statements", message, paths[file], count=count, advice=_KEEP)
    taken = set[str]()
    documents = [
        NifDocument(database, iri, paths[file], length, free_address(name, LAYERS, taken))
        for iri, file, length in contexts
        for name in [_name(iri, paths[file], is_alone=len(contexts) == 1)]
    ]
    return Found(sorted(documents, key=lambda document: document.address), (), search.root)


def _name(iri: str, path: str, *, is_alone: bool) -> str:
    """After its file, and the last step of its IRI."""
    stem = posixpath.splitext(path.removesuffix(".gz"))[0]
    step = "" if iri.startswith("_:") else last_step(iri.partition("#")[0])
    step = re.sub(r"[^\w.-]+", "_", step)[:60].strip("._") or "context"
    return stem if is_alone else f"{stem}/{step}"


def _nif_files(search: Search) -> dict[str, Syntax]:
    """None at all if any file is in `graf:`, since that holds everything and NIF is its export."""
    files, others = {}, []
    for path in files_under(search):
        syntax = sniff_syntax(search.root / path)
        start = _start_of(search.root / path) if syntax else ""
        if _GRAF_TERM.search(start):
            return {}
        if syntax and _NIF_TERM in start:
            files[path] = syntax
        else:
            others.append(path)
    for path in others:
        search.log.add("not-graf", "this file is not NIF", path)
    return files


def _start_of(file: Path) -> str:
    start = read_start(file, file, _START)
    return start.decode(marked_encoding(start) or "utf-8", "replace")
