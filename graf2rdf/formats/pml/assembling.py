"""Puts instances that have been read together as the layers of one document."""

import posixpath
from dataclasses import dataclass, field
from urllib.parse import unquote

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.instance import Fault, Instance
from graf2rdf.formats.pml.instance_reader import structure
from graf2rdf.formats.pml.text import derive_text
from graf2rdf.model.document import Document, PrimaryText
from graf2rdf.model.element import Element
from graf2rdf.model.graph import Annotation, Layer, Node
from graf2rdf.model.labels import label_counts


@dataclass
class InstanceFile:
    path: str
    address: str = ""
    #: alias -> the path of the instance that it stands for, of those in this document
    bound: dict[str, str] = field(default_factory=dict)
    #: alias -> why its file is not read
    unread: dict[str, str] = field(default_factory=dict)


def assemble(
    address: str,
    files: list[InstanceFile],
    read: dict[str, Instance],
    schemas: dict[str, str],
    text_member: str | None,
) -> Document:
    """`read` and `schemas` go by path. Each of `files` comes after those that it binds."""
    for file in files:
        _resolve(file, read)
    text = derive_text(list(read.values()), text_member)
    document = Document(address, unquote(address) + ".hdr")
    document.texts = [] if text is None else [PrimaryText(unquote(address) + ".txt", text)]
    for file in files:
        document.layers.append(_layer(file, read[file.path], files))
    document.header = _document_header(document, schemas)
    return document


def _layer(file: InstanceFile, instance: Instance, files: list[InstanceFile]) -> Layer:
    extension = posixpath.splitext(unquote(file.address))[1][1:]
    layer = Layer(unquote(file.address) + ".xml", file.address, extension or instance.root_name)
    layer.items, layer.line_of, layer.source = (
        instance.items,
        instance.lines.__getitem__,
        file.path,
    )
    addresses = {other.path: unquote(other.address) for other in files}
    needed = dict.fromkeys(
        posixpath.basename(addresses[path]) + ".xml"
        for path in file.bound.values()
        if path != file.path
    )
    parts = {
        "labelsDecl": [
            Element("labelUsage", {"label": x, "occurs": str(n)})
            for x, n in label_counts(layer).items()
        ],
        "dependencies": [Element("dependsOn", {"ann.id": name}) for name in needed],
        "annotationSpaces": [
            Element("annotationSpace", {"as.id": x})
            for x in dict.fromkeys(a.space or "" for a in layer.of(Annotation))
        ],
        "roots": [Element("root", {"node.id": tree.id or ""}) for tree in instance.trees],
    }
    kept = Element(
        names.INSTANCE, {"path": file.path}, children=[instance.head, structure(instance.root)]
    )
    if instance.before_head:
        kept.attributes[names.HEAD_AFTER] = str(instance.before_head)
    layer.header = Element(
        "graphHeader",
        children=[
            *(Element(n, children=c) for n, c in parts.items() if c or n == "labelsDecl"),
            kept,
        ],
    )
    return layer


def _resolve(file: InstanceFile, read: dict[str, Instance]) -> None:
    own = read[file.path]
    usual_alias = {path: alias for alias, path in reversed(file.bound.items())} | {file.path: ""}
    for mention in own.mentions:
        alias, _, id = mention.written.rpartition("#")
        path = file.bound.get(alias) if "#" in mention.written else file.path
        target: Node | None = read[path].by_id.get(id) if path else None
        if target is None and alias not in file.unread and mention.written:
            own.faults.append(
                Fault("reference", f"{mention.written!r} refers to nothing", mention.line, None)
            )
        if mention.edge and mention.annotation:
            mention.edge.target = target or mention.written
            # GrAF has only the id to go by, and the writer the first alias of a file.
            is_unclear = sum(id in other.by_id for other in read.values()) > bool(target)
            if (is_unclear and (target or not alias)) or (
                target and alias != usual_alias[path or ""]
            ):
                mention.annotation.features = {**mention.annotation.features, names.ALIAS: alias}


def _document_header(document: Document, schemas: dict[str, str]) -> Element:
    folder = posixpath.dirname(f"/{document.path}")
    for layer in document.layers:
        layer.entry = Element(
            "annotation",
            {"loc": posixpath.relpath(f"/{layer.path}", folder), "f.id": f"f.{layer.name}"},
        )
    title = Element("title", text=posixpath.basename(unquote(document.address)))
    data = [
        Element("primaryData", {"loc": posixpath.basename(text.path), "f.id": "f.text"})
        for text in document.texts
    ]
    data.append(
        Element("annotations", children=[layer.entry for layer in document.layers if layer.entry])
    )
    parts = [
        Element("fileDesc", children=[Element("sourceDesc", children=[title])]),
        Element("profileDesc"),
        Element("dataDesc", children=data),
        *(Element(names.SCHEMA_FILE, {"path": path}, text) for path, text in schemas.items()),
    ]
    return Element("documentHeader", children=parts)
