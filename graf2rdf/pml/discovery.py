"""Finds PML instances, and sorts them into documents by the files that they bind."""

import posixpath
from collections import Counter
from pathlib import Path
from urllib.parse import quote, unquote

from graf2rdf.diagnostics import Diagnostic, Graf2RdfError, Log
from graf2rdf.files.tree import Tree, addresses
from graf2rdf.files.xml import read_xml, sniff_root
from graf2rdf.pml.head import parse_head, reffiles
from graf2rdf.pml.names import PML, SCHEMA
from graf2rdf.pml.reader import InstanceFile, PmlDocument, PmlOptions

#: A file that more instances bind is a lexicon. As a layer, it would make the corpus one document.
MOST_BINDERS = 16


def is_instance(file: Path) -> bool:
    return _namespace(file) == PML


def _namespace(file: Path) -> str | None:
    try:
        return (sniff_root(file, file) or (None,))[0]
    except Graf2RdfError:
        return None


def find_instances(
    source: Path, root: Path, options: PmlOptions, log: Log
) -> tuple[list[PmlDocument], list[Diagnostic]]:
    """The documents of a folder, or that of one instance with all that it binds; and what cannot be read."""
    tree, start = Tree(root, log), "/".join(source.relative_to(root).parts)
    kinds = {
        path: _namespace(root / path)
        for path in (tree.files(start, deep=True) if source.is_dir() else [start])
    }
    pending = [path for path, namespace in kinds.items() if namespace == PML]
    for path, namespace in kinds.items():
        if namespace not in (PML, SCHEMA):
            log.add("not-graf", "this file is neither a PML instance nor a schema", path)
        elif namespace == PML and path.lower().endswith(("~", ".bak", ".orig", ".old")):
            log.add("backup-file", "by its name, this is an editor's backup", path)
    files: dict[str, InstanceFile] = {}
    failures: dict[str, Diagnostic] = {}
    for path in pending:
        if path not in files and path not in failures:
            try:
                files[path] = _with_bindings(path, tree)
                pending += files[path].bound.values()
            except Graf2RdfError as error:
                failures[path] = error.diagnostic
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
    return _documents(files, root, options), list(failures.values())


def _with_bindings(path: str, tree: Tree) -> InstanceFile:
    file = InstanceFile(path)
    for reffile in reffiles(parse_head(read_xml(tree.root / path, path), path)):
        found = tree.locate(path, reffile.href)
        if found and is_instance(tree.root / found):
            file.bound[reffile.alias] = found
        else:
            outside = tree.leaves_root(path, reffile.href)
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
