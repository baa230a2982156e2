"""What a document's anchors mean (clause 3.3.4): characters, times, or something else."""

import re
from enum import Enum
from posixpath import splitext

from graf2rdf.model.document import Document
from graf2rdf.model.element import HREF, ID, Element, split_list
from graf2rdf.model.graph import Anchor, Region
from graf2rdf.model.resource import Declarations


class AnchorKind(Enum):
    CHARACTER = "character"
    TIME = "time"
    FRAME = "frame"
    POINT = "point"
    XPATH = "xpath"
    OTHER = "other"


# The standard leaves anchor types to each corpus, so their names are all there is to go by.
_TYPE_WORDS = {
    AnchorKind.XPATH: "xpath|xpointer",
    AnchorKind.CHARACTER: "char",
    AnchorKind.TIME: r"time|second|milli|(?<![a-z])(ms|msec|sec)(?![a-z])",
    AnchorKind.FRAME: "frame",
    AnchorKind.POINT: "point|pixel|polygon|rect|coord|image",
}
_MEDIUM_WORDS = {
    AnchorKind.TIME: "audio|video|sound|speech",
    AnchorKind.POINT: "image|picture",
    AnchorKind.CHARACTER: "text|xml",
}
_EXTENSIONS = {
    AnchorKind.TIME: "aac aif aiff au avi flac m4a m4v mkv mov mp3 mp4 mpeg mpg ogg ogv opus sph wav "
    "webm wma wmv",
    AnchorKind.POINT: "bmp gif jp2 jpeg jpg png tif tiff webp",
    AnchorKind.OTHER: "doc docx odt pdf",
}
NUMBER = re.compile(r"[0-9]{1,18}(\.[0-9]{1,18})?")
_CLOCK = re.compile(r"(?:([0-9]{1,6}):)?([0-5]?[0-9]):([0-5][0-9])(\.[0-9]{1,18})?")


def _kind_in(text: str, table: dict[AnchorKind, str]) -> AnchorKind | None:
    return next((kind for kind, words in table.items() if re.search(words, text.lower())), None)


def _medium_kind(media: list[str], declarations: Declarations) -> AnchorKind | None:
    declared = (declarations.get("medium", id) for id in media)
    types = " ".join(medium.get("type") or "" for medium in declared if medium)
    return _kind_in(types, _MEDIUM_WORDS) or _kind_in(" ".join(media), _MEDIUM_WORDS)


def primary_kind(entry: Element, declarations: Declarations) -> AnchorKind | None:
    """What addresses the file of a `primaryData` entry, if its extension or medium tells."""
    extension = splitext(entry.get("loc") or "")[1][1:].lower()
    if extension == "txt":
        return AnchorKind.CHARACTER
    by_extension = (kind for kind, known in _EXTENSIONS.items() if extension in known.split())
    return next(by_extension, None) or _medium_kind(declarations.media_of(entry), declarations)


class AnchorTypes:
    """The anchor types in force in one document."""

    def __init__(self, document: Document) -> None:
        self._declarations = declarations = document.declarations
        entries = document.declared("primaryData")
        default = self._default_for(declarations.media_of(entries[0]) if entries else [])
        self._kinds: dict[str | None, AnchorKind] = {}
        #: The id of the type that holds where a region names none.
        self.default = default.get(ID) if default else None
        primary = primary_kind(entries[0], declarations) if entries else None
        declared = self._declared_kind(default) if default else None
        if primary not in (None, AnchorKind.CHARACTER) and declared is AnchorKind.CHARACTER:
            self.default = declared = None  # the corpus's default is for its texts
        self._kinds[None] = declared or primary or _kind_by_form(document)

    def _default_for(self, media: list[str]) -> Element | None:
        types = self._declarations.all("anchorType")
        fitting = [type_ for type_ in types if set(type_.words("medium")) & set(media)]
        marked = [type_ for type_ in fitting or types if type_.get("default") == "yes"]
        return next(iter(marked or fitting), None)

    def _declared_kind(self, type_: Element) -> AnchorKind | None:
        last_step = re.split("[/#]", (type_.get(HREF) or "").rstrip("/"))[-1]
        named = _kind_in(f"{type_.get(ID) or ''} {last_step}", _TYPE_WORDS)
        return named or _medium_kind(type_.words("medium"), self._declarations)

    def kind(self, anchor_type: str | None) -> AnchorKind:
        if anchor_type not in self._kinds:
            declared = self._declarations.get("anchorType", anchor_type)
            found = self._declared_kind(declared) if declared else None
            name = anchor_type or ""
            found = found or _kind_in(name, _TYPE_WORDS) or _kind_in(name, _MEDIUM_WORDS)
            self._kinds[anchor_type] = found or AnchorKind.OTHER
        return self._kinds[anchor_type]

    def kind_of(self, region: Region) -> AnchorKind:
        named = (ref.anchor_type for ref in region.refs or () if isinstance(ref, Anchor))
        return self.kind(region.anchor_type or next(named, None))


def _kind_by_form(document: Document) -> AnchorKind:
    """With no text and nothing declared, one fraction shows that all the anchors are times."""
    if not document.texts:
        for layer in document.layers:
            for region in layer.of(Region):
                if region.anchor_type is None and any(
                    not value.isdigit() and time_of(value) for value in anchor_values(region)
                ):
                    return AnchorKind.TIME
    return AnchorKind.CHARACTER


def anchor_values(region: Region) -> list[str]:
    """The anchors as written, on the region itself or on the `anchor` elements it names."""
    if region.anchors is not None:
        return split_list(region.anchors)
    return [(isinstance(ref, Anchor) and ref.value) or "" for ref in region.refs or ()]


def time_of(value: str) -> str | None:
    """A time anchor as a decimal number: in the corpus's own unit, or seconds for `1:02:03.5`."""
    if NUMBER.fullmatch(value):
        return value
    if clock := _CLOCK.fullmatch(value):
        hours, minutes, seconds, fraction = clock.groups("")
        return f"{int(hours or 0) * 3600 + int(minutes) * 60 + int(seconds)}{fraction}"
    return None
