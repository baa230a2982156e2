"""Finds PML instances, and sorts them into documents by the files that they bind."""

import posixpath
from collections import Counter
from pathlib import Path
from urllib.parse import quote, unquote

from graf2rdf.formats.format import Search
from graf2rdf.formats.pml.assembling import InstanceFile
from graf2rdf.formats.pml.head import parse_head, reffiles
from graf2rdf.formats.pml.names import PML, SCHEMA
from graf2rdf.formats.pml.reader import PmlDocument, PmlOptions
from graf2rdf.formats.sources import Found
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError
from graf2rdf.support.files.root_folder import RootFolder, addresses
from graf2rdf.support.files.strays import is_backup, note_backup
from graf2rdf.support.files.xml import read_xml, sniff_root

#: A file that more instances bind is a lexicon. As a layer, it would make the corpus one document.
MOST_BINDERS = 16


def is_instance(file: Path) -> bool:
    return _namespace(file) == PML


def _namespace(file: Path) -> str | None:
    try:
        return (sniff_root(file, file) or (None,))[0]
    except Graf2RdfError:
        return None


def find_instances(search: Search) -> Found | None:
    """The documents of a folder, or that of one instance with all that it binds."""
    if search.path.is_file() and not is_instance(search.path):
        return None
    source, root, log = search.path, search.root, search.log
    schema_path = tuple(Path(folder).absolute() for folder in search.options["schema_path"])
    options = PmlOptions(schema_path, search.options["text_member"])
    folder, start = RootFolder(root, log), "/".join(source.relative_to(root).parts)
    paths = folder.files(start, deep=True) if source.is_dir() else [start]
    backups = {path for path in paths if is_backup(path)} - {start}
    namespaces = {path: _namespace(root / path) for path in paths if path not in backups}
    pending = [path for path, namespace in namespaces.items() if namespace == PML]
    for path, namespace in namespaces.items():
        if namespace not in (PML, SCHEMA):
            log.add("not-graf", "this file is neither a PML instance nor a schema", path)
    files: dict[str, InstanceFile] = {}
    failures: dict[str, Diagnostic] = {}
    for path in pending:
        if path not in files and path not in failures:
            try:
                files[path] = _with_bindings(path, folder)
                pending += files[path].bound.values()
            except Graf2RdfError as error:
                failures[path] = error.diagnostic
    for path in sorted(backups - files.keys()):
        note_backup(path, log)
    binders = Counter(path for file in files.values() for path in set(file.bound.values()))
    for file in files.values():
        for alias, path in list(file.bound.items()):
            if path in failures or binders[path] > MOST_BINDERS:
                del file.bound[alias]
                file.unread[alias] = (
                    "cannot be read"
                    if path in failures
                    else "is shared, so it is a document of its own"
                )
    return Found(_documents(files, root, options), (), root, list(failures.values()))


def _with_bindings(path: str, folder: RootFolder) -> InstanceFile:
    file = InstanceFile(path)
    for reffile in reffiles(parse_head(read_xml(folder.root / path, path), path)):
        found = folder.locate(path, reffile.href)
        if found and is_instance(folder.root / found):
            file.bound[reffile.alias] = found
        else:
            outside = folder.leaves_root(path, reffile.href)
            file.unread[reffile.alias] = (
                "is not PML, and is not carried"
                if found
                else "lies outside the corpus"
                if outside
                else "is bound but absent"
            )
    return file


def _documents(
    files: dict[str, InstanceFile], root: Path, options: PmlOptions
) -> list[PmlDocument]:
    for path, address in addresses(files).items():
        files[path].address = address
    groups = {path: {path} for path in files}
    for file in files.values():
        for other in file.bound.values():
            joined = groups[file.path] | groups[other]
            groups |= dict.fromkeys(joined, joined)
    taken = {file.address for file in files.values()}
    documents = []
    for first in sorted({min(group) for group in groups.values()}):
        instances = _lowest_first([files[path] for path in sorted(groups[first])])
        address = quote(posixpath.splitext(unquote(instances[0].address))[0])
        while address in taken:
            address += "-document"
        taken.add(address)
        documents.append(PmlDocument(root, address, instances, options))
    return sorted(documents, key=lambda document: document.address)


def _lowest_first(waiting: list[InstanceFile]) -> list[InstanceFile]:
    ordered: list[InstanceFile] = []
    while waiting:
        paths = {file.path for file in waiting}
        ordered.append(next((f for f in waiting if paths.isdisjoint(f.bound.values())), waiting[0]))
        waiting.remove(ordered[-1])
    return ordered
