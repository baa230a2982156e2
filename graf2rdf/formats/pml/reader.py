"""Reads the instances that are bound to each other as the layers of one document."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from urllib.parse import unquote

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.depth import deep_recursion
from graf2rdf.formats.pml.head import as_element, head_of, parse_head, reffiles, schema_of
from graf2rdf.formats.pml.instance import Fault, Instance
from graf2rdf.formats.pml.instance_reader import InstanceReader, structure
from graf2rdf.formats.pml.text import derive_text, follow_knits
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.model.document import Document, PrimaryText
from graf2rdf.model.element import Element
from graf2rdf.model.graph import Annotation, Layer, Node
from graf2rdf.model.labels import label_counts
from graf2rdf.support.diagnostics import Log, failure
from graf2rdf.support.files.root_folder import RootFolder
from graf2rdf.support.files.xml import parse_xml, read_xml

#: These are said again, in LAF's terms, of the graph that is made.
_SAID_OF_THE_GRAPH = ("reference", "unique-id")


@dataclass(frozen=True)
class PmlOptions:
    schema_path: tuple[Path, ...] = ()
    text_member: str | None = None


@dataclass
class InstanceFile:
    path: str
    address: str = ""
    #: alias -> the path of the instance that it stands for, of those in this document
    bound: dict[str, str] = field(default_factory=dict)
    #: alias -> why its file is not read
    unread: dict[str, str] = field(default_factory=dict)


@dataclass
class PmlDocument(DocumentSource):
    """All that a worker needs to read one document."""

    root: Path
    address: str
    #: Each after those that it binds.
    instances: list[InstanceFile]
    options: PmlOptions

    @property
    def files(self) -> list[Path]:
        return [self.root / file.path for file in self.instances]

    @property
    def size(self) -> int:
        return sum(file.stat().st_size * (10 if file.suffix == ".gz" else 1) for file in self.files)

    @property
    def layer_addresses(self) -> list[str]:
        return [file.address for file in self.instances]

    def content(self) -> Iterator[bytes]:
        schemas: dict[str, str] = {}
        for file in self.instances:
            yield (data := read_xml(self.root / file.path, file.path))
            schema_of(
                parse_head(data, file.path), file.path, partial(self._schema_text, schemas, {})
            )
        yield repr((self.instances, self.options.text_member, schemas)).encode()

    def load(self, log: Log) -> Document:
        document, faults = self.read()
        for path, fault in faults:
            place = (path, fault.line, fault.id)
            if fault.rule in ("undeclared", "choice"):
                raise failure("undeclared-content", fault.message, *place)
            if fault.rule not in _SAID_OF_THE_GRAPH:
                log.add(
                    "absent-file" if fault.rule == "reffile" else "against-schema",
                    fault.message,
                    *place,
                )
        if self.options.text_member and not document.texts:
            log.add(
                "no-text",
                f"no node has the member {self.options.text_member}",
                self.instances[0].path,
            )
        return document

    def read(self) -> tuple[Document, list[tuple[str, Fault]]]:
        """The document, and each place where an instance breaks its schema."""
        schemas: dict[str, str] = {}
        read: dict[str, Instance] = {}
        heads = {}
        for number, file in enumerate(self.instances):
            with deep_recursion(file.path):
                read[file.path], heads[file.path] = self._read_instance(file, number, schemas)
        for file in self.instances:
            _resolve(file, read)
        text = derive_text(list(read.values()), self.options.text_member)
        document = Document(self.address, unquote(self.address) + ".hdr")
        document.texts = [] if text is None else [PrimaryText(unquote(self.address) + ".txt", text)]
        for file in self.instances:
            follow_knits(read[file.path])
            document.layers.append(self._layer(file, read[file.path], heads[file.path]))
        document.header = _document_header(document, schemas)
        return document, [
            (path, fault) for path, instance in read.items() for fault in instance.faults
        ]

    def _read_instance(
        self, file: InstanceFile, number: int, schemas: dict[str, str]
    ) -> tuple[Instance, Element]:
        root = parse_xml(read_xml(self.root / file.path, file.path), file.path)
        head = head_of(root, file.path)
        schema = schema_of(head, file.path, partial(self._schema_text, schemas, {}))
        stated, kept = reffiles(head), as_element(head, file.path)
        faults = [
            Fault("reffile", f"{r.href!r} {file.unread[r.alias]}", r.line, None)
            for r in stated
            if r.alias in file.unread
        ]
        for name in schema.references:
            if name not in {reffile.name for reffile in stated}:
                faults.append(
                    Fault(
                        "required",
                        f"the head must have a reffile named {name}",
                        head.sourceline,
                        None,
                    )
                )
        for missing in dict.fromkeys(schema.missing):
            message = (
                f"{missing.message} for line {missing.line} of {missing.file}; it is not used here"
            )
            faults.append(Fault("missing-type", message, head.sourceline, None))
        instance = InstanceReader(file.path, number).read(root, schema)
        instance.faults[:0] = faults
        return instance, kept

    def _schema_text(
        self,
        schemas: dict[str, str],
        homes: dict[str, Path],
        origin: str,
        href: str,
        line: int | None,
    ) -> str:
        """Looked for where `href` points, beside the file that names it, and along the search path."""
        path, name = names.stored_path(origin, href), names.file_name(href)
        root = RootFolder(self.root, Log())
        inside = root.locate(origin, href) or root.locate(origin, name)
        folders = [*([homes[origin]] if origin in homes else []), *self.options.schema_path]
        outside = (
            folder / found
            for folder in folders
            for x in (href, name)
            if (found := RootFolder(folder, Log()).locate("", x))
        )
        file = self.root / inside if inside else next(outside, None)
        if file is None:
            places = ", ".join(map(str, (self.root / posixpath.dirname(path), *folders)))
            raise failure(
                "no-schema", f"cannot find the schema {href!r}; looked in {places}", origin, line
            )
        if not inside:
            homes[path] = file.parent
        data = read_xml(file, path)
        parse_xml(data, path)
        # It travels as text, but how an editor has saved it is no part of it.
        text = re.sub(r"\r\n?", "\n", re.sub(r"\A<\?xml[^>]*\?>", "", data.decode()))
        return schemas.setdefault(path, text.rstrip() + "\n")

    def _layer(self, file: InstanceFile, instance: Instance, head: Element) -> Layer:
        extension = posixpath.splitext(unquote(file.address))[1][1:]
        layer = Layer(unquote(file.address) + ".xml", file.address, extension or instance.root_name)
        layer.items, layer.line_of, layer.source = (
            instance.items,
            instance.lines.__getitem__,
            file.path,
        )
        addresses = {other.path: unquote(other.address) for other in self.instances}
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
            names.INSTANCE, {"path": file.path}, children=[head, structure(instance.root)]
        )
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
