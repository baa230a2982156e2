"""Reads one document from its GrAF files."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from graf2rdf.formats.graf.anchoring import settle_anchors
from graf2rdf.formats.graf.header_reader import read_header
from graf2rdf.formats.graf.layer_reader import read_layer
from graf2rdf.formats.graf.primary_text import declared_encoding, decode_text
from graf2rdf.formats.graf.references import resolve_references
from graf2rdf.formats.sources import DocumentSource
from graf2rdf.model.document import Document
from graf2rdf.model.element import Element
from graf2rdf.model.extract import extract
from graf2rdf.model.graph import Layer
from graf2rdf.model.resource import Declarations
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError, Log
from graf2rdf.support.files.reading import read_bytes
from graf2rdf.support.files.root_folder import stem


@dataclass(frozen=True)
class ReadOptions:
    offsets: str | None = None
    text_encoding: str | None = None
    anchor_kinds: str = ""


@dataclass
class LayerFile:
    path: str
    #: Its position among the header's `annotation` elements, if it is listed.
    entry: int | None = None
    address: str = ""


@dataclass
class DocumentFiles(DocumentSource):
    """All that a worker needs to read one document."""

    root: Path
    #: Of the header.
    path: str | None
    declarations: Declarations
    options: ReadOptions
    address: str = ""
    #: Each text with the `primaryData` entry that lists it.
    texts: list[tuple[str, Element | None]] = field(default_factory=list)
    layers: list[LayerFile] = field(default_factory=list)
    #: The one layer that was asked for. It comes with those that it depends on.
    only: str | None = None
    #: What the search for its files found to say, and why it cannot be read, if so.
    log: Log = field(default_factory=Log)
    fault: Diagnostic | None = None

    @property
    def files(self) -> list[Path]:
        paths = [self.path, *(path for path, _ in self.texts), *(f.path for f in self.layers)]
        return [self.root / path for path in paths if path]

    @property
    def size(self) -> int:
        return sum(file.stat().st_size for file in self.files if file.exists())

    @property
    def layer_addresses(self) -> list[str]:
        return [layer.address for layer in self.layers]

    def content(self) -> Iterator[bytes]:
        yield repr(
            (self.path, self.texts, self.layers, self.only, self.options, self.log, self.fault)
        ).encode()
        yield from (read_bytes(file, file) for file in self.files)

    def load(self, log: Log) -> Document:
        if self.fault:
            raise Graf2RdfError(self.fault)
        log.merge(self.log)
        document = Document(self.address, self.path, declarations=self.declarations)
        document.anchor_kinds = self.options.anchor_kinds
        if self.path:
            document.header, document.spelling = read_header(self.root / self.path, self.path, log)
        for path, entry in self.texts:
            encoding = self.options.text_encoding or declared_encoding(document, entry)
            document.texts.append(
                decode_text(path, read_bytes(self.root / path, path), encoding, log)
            )
        entries = document.declared("annotation")
        for file in self.layers:
            entry = None if file.entry is None else entries[file.entry]
            layer = Layer(
                file.path, file.address, document.name_for(stem(file.path), entry), entry=entry
            )
            read_layer(self.root / file.path, layer, log)
            document.layers.append(layer)
        resolve_references(document, log)
        settle_anchors(document, self.options.offsets, log)
        if self.only:
            extract(document, [layer for layer in document.layers if layer.path == self.only])
        return document
