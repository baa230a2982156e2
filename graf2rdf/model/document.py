"""The two units of work: a document with all its layers, and the resource as a whole."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from posixpath import basename
from typing import TypeAlias
from urllib.parse import unquote

from graf2rdf.model.element import Element, Spelling
from graf2rdf.model.graph import Layer
from graf2rdf.model.resource import Declarations


@dataclass(eq=False)
class PrimaryText:
    """Primary data that is text (clause 3.3.2). Line ends and accents are never normalised."""

    path: str
    #: Without the byte-order mark. None if the bytes do not decode.
    content: str | None
    encoding: str = "utf-8"
    byte_order_mark: bool = False
    #: The bytes, where `content` cannot give them back.
    data: bytes | None = None


@dataclass(eq=False)
class Document:
    """One primary text or recording, its header and its layers."""

    #: Its IRI less the base.
    address: str
    #: Of the header, from the corpus root. None if there is no header.
    path: str | None = None
    header: Element | None = None
    spelling: Spelling = field(default_factory=dict)
    #: Anchors address the first.
    texts: list[PrimaryText] = field(default_factory=list)
    layers: list[Layer] = field(default_factory=list)
    declarations: Declarations = field(default_factory=Declarations)
    #: What the anchors in its files count. The model itself always counts code points.
    offsets: str = "codepoints"
    #: What the user has said that they address, as words of the form `KIND` or `TYPE=KIND`.
    anchor_kinds: str = ""
    #: How its words were derived, if it comes from RDF that has them.
    word_reading: str = ""

    @property
    def text(self) -> str | None:
        return self.texts[0].content if self.texts else None

    def declared(self, name: str) -> list[Element]:
        return self.header.find_all(name) if self.header else []

    def layer_called(self, name: str) -> Layer | None:
        """The layer that a `dependsOn` means. Producers write a file type, an id or a file name."""
        file = basename(name.replace("\\", "/")).casefold()
        tests: tuple[Callable[[Layer], bool], ...] = (
            lambda layer: name == layer.file_type,
            lambda layer: layer.entry is not None and name == layer.entry.get("xml:id"),
            lambda layer: name.removeprefix("f.") == layer.name,
            lambda layer: file == basename(layer.path).casefold().removesuffix(".gz"),
            lambda layer: layer.address.endswith("-" + self.declarations.suffix_of(name)),
        )
        return next((layer for test in tests for layer in self.layers if test(layer)), None)

    def name_for(self, stem: str, entry: Element | None) -> str:
        """A layer's name: its file type less `f.`, or what its file's stem adds to the document's."""
        if entry and (file_type := entry.get("f.id")):
            return file_type.removeprefix("f.")
        name, own = basename(stem), basename(unquote(self.address))
        if name.startswith(own) and name[len(own) :].startswith(("-", "_", ".")):
            return name[len(own) + 1 :] or name
        return name.rpartition("-")[2] or name

    def is_primary_data(self, name: str) -> bool:
        """Whether a `dependsOn` means the text or recording itself."""
        entries = self.declared("primaryData")
        names = {"primary", "f.primary", *(e.get(key) for e in entries for key in ("f.id", "loc"))}
        return name in names and bool(entries or self.texts)

    def dependencies(self, layer: Layer) -> list[Layer]:
        """The layers that this one declares it needs, and that are present."""
        names = (entry.get("ann.id") for entry in layer.declared("dependsOn"))
        found = dict.fromkeys(self.layer_called(name) for name in names if name)
        return [other for other in found if other is not None]


@dataclass(eq=False)
class Resource:
    """A corpus as a whole, with its resource header (clause 3.3.5.2) if it has one."""

    #: Its IRI less the base. Empty, except for the further headers of a folder that has several.
    address: str = ""
    path: str | None = None
    header: Element | None = None
    spelling: Spelling = field(default_factory=dict)

    @property
    def declarations(self) -> Declarations:
        return Declarations.of(self.address, self.header, self.path)


Unit: TypeAlias = Document | Resource


def lists_text(entry: Element) -> bool:
    """OANC lists a document's text among its annotations."""
    location = (entry.get("loc") or "").lower().removesuffix(".gz")
    return entry.get("f.id") == "content" and not location.endswith(".xml")
