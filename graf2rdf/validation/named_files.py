"""Follows the paths in a resource header. No triple leads along them, so no shape can."""

import posixpath
from collections.abc import Iterable, Iterator
from pathlib import Path
from urllib.parse import unquote

from graf2rdf.formats.format import Breach
from graf2rdf.model.document import Document, Resource
from graf2rdf.model.element import ID, Element
from graf2rdf.model.graph import Annotation
from graf2rdf.model.resource import Declarations
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.root_folder import RootFolder

#: rule -> its severity and its clause
RULES = {
    "directory-exists": ("warning", "table 4, <directory>"),
    "enumerated-id": ("violation", "3.5.2"),
}


def _breach(rule: str, message: str, element: Element, path: str, address: str) -> Breach:
    severity, clause = RULES[rule]
    return Breach(rule, severity, message, clause, path, element.line, element.get(ID), address)


def absent_on_disk(resource: Resource, root: Path) -> Iterator[Breach]:
    if not (resource.header and (path := resource.path)):
        return
    for declared in resource.header.find_all("directories"):
        for directory in _absent(declared, (root / path).parent, root):
            message = f"The declared directory {directory.get('d.name')!r} is not there."
            yield _breach("directory-exists", message, directory, path, resource.address)
    for member, file in _enumerations(resource.declarations):
        if not RootFolder(root, Log()).locate(path, file):
            message = f"The group lists annotations of {file!r}, which is not there."
            yield _breach("enumerated-id", message, member, path, resource.address)


def _absent(parent: Element, folder: Path, root: Path) -> Iterator[Element]:
    for directory in parent.named("directory"):
        name = directory.get("d.name") or "."
        own = folder / name
        if parent.name == "directories" and not own.is_dir() and name == folder.resolve().name:
            own = folder  # the top directory may be the one that the header lies in
        if own.is_dir() and own.resolve().is_relative_to(root.resolve()):
            yield from _absent(directory, own, root)
        else:
            yield directory


def _enumerations(declarations: Declarations) -> Iterable[tuple[Element, str]]:
    members = (m for group in declarations.all("group") for m in group.named("g.member"))
    return (
        (member, file)
        for member in members
        if member.get("type") == "enumeration" and (file := member.get("xml:base"))
    )


def absent_ids(document: Document, header_path: str) -> Iterator[Breach]:
    """The ids that a group lists in a layer of this document, and that the layer lacks."""
    declarations = document.declarations
    layers = {layer.path.removesuffix(".gz"): layer for layer in document.layers}
    for member, file in _enumerations(declarations):
        meant = posixpath.normpath(posixpath.join(declarations.folder, unquote(file)))
        if layer := layers.get(meant.removesuffix(".gz")):
            for id in sorted(set(member.words("value")) - {a.id for a in layer.of(Annotation)}):
                message = f"The group lists {id!r}, which is no annotation of {file}."
                yield _breach("enumerated-id", message, member, header_path, declarations.address)
