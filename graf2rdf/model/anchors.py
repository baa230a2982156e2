"""What a document's anchors mean (clause 3.3.4): characters, times, or something else.

The user's word comes first, then what the headers declare, and only then names and forms.
"""

import re
from enum import Enum
from posixpath import splitext
from typing import NamedTuple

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


class Meaning(NamedTuple):
    kind: AnchorKind
    #: What it was inferred from. None if it is declared, or is the plain default.
    clue: str | None = None


#: The words of a medium -> the kinds of anchor that it can have, the usual one first.
_KINDS_OF_MEDIUM = {
    "audio sound speech": (AnchorKind.TIME, AnchorKind.FRAME),
    "video": (AnchorKind.TIME, AnchorKind.FRAME, AnchorKind.POINT),
    "image picture": (AnchorKind.POINT,),
    "text xml html": (AnchorKind.CHARACTER, AnchorKind.XPATH),
}
# The standard leaves anchor types to each corpus. A plural counts too.
_WORDS_OF_KIND = {
    AnchorKind.XPATH: "xpath xpointer",
    AnchorKind.CHARACTER: "char character codepoint codeunit byte octet utf8 utf16",
    AnchorKind.TIME: "time timestamp timeslot timecode second millisecond milli ms msec sec",
    AnchorKind.FRAME: "frame",
    AnchorKind.POINT: "point pixel polygon rect rectangle coord coordinate",
}
_WORDS_OF_UNIT = {
    "utf16": "utf16 codeunit",
    "bytes": "byte octet",
    "codepoints": "char character codepoint",
}
#: What else the anchors of a text may count.
_LARGER_UNITS = (
    "token word morpheme syllable line sentence utterance verse paragraph page row cell node"
)
# In `multi-byte-character`, the bytes only say what a character is like.
_WIDTH = re.compile(r"(?i)(multi|single|double)[-_.]?(byte|octet)")
_COUNTS_BYTES = re.compile(r"(?i)(byte|octet)s?[-_.]?(offset|index|position)")
_UNTOLD = Meaning(AnchorKind.OTHER, "a name that tells nothing")
_EXTENSIONS = {
    AnchorKind.CHARACTER: "txt",
    AnchorKind.TIME: "aac aif aiff au avi flac m4a m4v mkv mov mp3 mp4 mpeg mpg ogg ogv opus sph "
    "wav webm wma wmv",
    AnchorKind.POINT: "bmp gif jp2 jpeg jpg png tif tiff webp",
    AnchorKind.OTHER: "doc docx odt pdf",
}
NUMBER = re.compile(r"[0-9]{1,18}(\.[0-9]{1,18})?")
_CLOCK = re.compile(r"(?:([0-9]{1,6}):)?([0-5]?[0-9]):([0-5][0-9])(\.[0-9]{1,18})?")


def words_in(name: str) -> set[str]:
    """`UTF-16CodeUnits` has `utf16`, `codeunits` and `codeunit`."""
    name = re.sub(r"(?<=[a-z0-9])(?=[A-Z][a-z])", " ", name).lower()
    name = re.sub(r"(utf|code|x)[\W_](?=8|16|point|unit|path)", r"\1", name)
    words = re.findall(r"utf(?:8|16)|[^\W\d_]+", name)
    return {*words, *(word.removesuffix("s") for word in words)}


def _unit_in(name: str) -> str | None:
    """Of a name with both, characters win over bytes, unless it is the bytes that have offsets."""
    name = _WIDTH.sub("-", name)
    units = [unit for unit, of in _WORDS_OF_UNIT.items() if words_in(name) & {*of.split()}]
    if units == ["bytes", "codepoints"] and not _COUNTS_BYTES.search(name):
        return "codepoints"
    return next(iter(units), None)


def _kinds_of_media(ids: list[str], declarations: Declarations) -> tuple[AnchorKind, ...]:
    """By the declared types of these media, or else by their ids."""
    types = (medium.get("type") or "" for id in ids if (medium := declarations.get("medium", id)))
    return _kinds_of_medium(" ".join(types)) or _kinds_of_medium(" ".join(ids))


def _kinds_of_medium(name: str) -> tuple[AnchorKind, ...]:
    words = words_in(name)
    return next((kinds for of, kinds in _KINDS_OF_MEDIUM.items() if words & {*of.split()}), ())


def primary_kind(entry: Element, declarations: Declarations) -> AnchorKind | None:
    """What addresses the file of a `primaryData` entry, if its extension or medium tells."""
    extension = splitext(entry.get("loc") or "")[1][1:].lower()
    by_extension = (kind for kind, known in _EXTENSIONS.items() if extension in known.split())
    by_medium = _kinds_of_media(declarations.media_of(entry), declarations)
    return next(iter((*by_extension, *by_medium)), None)


def stated_kinds(statement: str) -> dict[str | None, AnchorKind]:
    """From words of the form `KIND` or `TYPE=KIND`. Raises ValueError."""
    pairs = (word.rpartition("=") for word in statement.split())
    return {type_ or None: AnchorKind(kind) for type_, _, kind in pairs}


class AnchorTypes:
    """The anchor types in force in one document."""

    def __init__(self, document: Document) -> None:
        self._document, self._declarations = document, document.declarations
        self._stated = stated_kinds(document.anchor_kinds)
        self._meanings: dict[str | None, Meaning] = {}
        #: The id of the type that holds where a region names none.
        self.default = self._default_type()

    def _default_type(self) -> str | None:
        declarations, entries = self._declarations, self._document.declared("primaryData")
        types = declarations.all("anchorType")
        fitting = [
            type_
            for entry in entries
            for type_ in types
            if {*type_.words("medium")} & {*declarations.media_of(entry)}
        ]
        marked = [type_ for type_ in fitting or types if type_.get("default") == "yes"]
        if marked and not fitting:  # the corpus's default may be for its texts alone
            kinds = {primary_kind(entry, declarations) for entry in entries}
            is_for_text = self._of_type(marked[0].get(ID) or "").kind is AnchorKind.CHARACTER
            if is_for_text and kinds and kinds.isdisjoint({None, AnchorKind.CHARACTER}):
                return None
        return next((type_.get(ID) for type_ in marked or fitting), None)

    def meaning(self, anchor_type: str | None) -> Meaning:
        """Of a type by its id, or with None of the anchors that name no type."""
        if anchor_type not in self._meanings:
            id = self.default if anchor_type is None else anchor_type
            found = self._of_data() if id is None else self._of_type(id)
            if anchor_type is None and found is _UNTOLD:
                found = self._of_data()
            is_open = anchor_type in (None, self.default) or found.clue
            stated = self._stated.get(id) or (self._stated.get(None) if is_open else None)
            self._meanings[anchor_type] = Meaning(stated) if stated else found
        return self._meanings[anchor_type]

    def kind(self, anchor_type: str | None) -> AnchorKind:
        return self.meaning(anchor_type).kind

    def kind_of(self, region: Region) -> AnchorKind:
        return self.meaning(type_of(region)).kind

    def unit(self, anchor_type: str | None) -> str | None:
        """What a type of character anchors counts, if its name says."""
        units = {_unit_in(part) for part in self.name(anchor_type).split()}
        return next(filter(units.__contains__, _WORDS_OF_UNIT), None)

    def name(self, anchor_type: str | None) -> str:
        """Its id, and the end of the address of its definition."""
        id = anchor_type or self.default or ""
        declared = self._declarations.get("anchorType", id)
        address = (declared and declared.get(HREF)) or ""
        return f"{id} {re.split('[/#]', address.rstrip('/'))[-1]}"

    def _of_type(self, id: str) -> Meaning:
        declared = self._declarations.get("anchorType", id)
        allowed = _kinds_of_media(declared.words("medium"), self._declarations) if declared else ()
        name = self.name(id) if id else ""
        named = [kind for kind, of in _WORDS_OF_KIND.items() if words_in(name) & {*of.split()}]
        possible = allowed or named or _kinds_of_medium(name) or [AnchorKind.CHARACTER]
        is_open = AnchorKind.CHARACTER in possible and {*named}.isdisjoint(possible)
        if is_open and words_in(name) & {*_LARGER_UNITS.split()}:
            return Meaning(AnchorKind.OTHER, "its name")
        if allowed:
            return Meaning(next((kind for kind in named if kind in allowed), allowed[0]))
        if kinds := named or _kinds_of_medium(name):
            return Meaning(kinds[0], "its name")
        return _UNTOLD

    def _of_data(self) -> Meaning:
        """With no anchor type to go by."""
        document = self._document
        entries = document.declared("primaryData")
        others = [
            Meaning(kind, f"the primary data {entry.get('loc')!r}")
            for entry in entries
            if (kind := primary_kind(entry, self._declarations)) not in (None, AnchorKind.CHARACTER)
        ]
        if document.texts and not others:
            return Meaning(AnchorKind.CHARACTER)
        regions = (r for layer in document.layers for r in layer.of(Region) if not type_of(r))
        values = [value for region in regions for value in anchor_values(region)]
        length = len(document.text or "")
        if document.texts and all(
            len(v) < 19 and v.isdecimal() and int(v) <= length for v in values
        ):
            return Meaning(AnchorKind.CHARACTER)
        has_fraction = any(not value.isdigit() and time_of(value) for value in values)
        if has_fraction and not others:
            return Meaning(AnchorKind.TIME, "their fractions")
        is_text_first = (
            entries and primary_kind(entries[0], self._declarations) is AnchorKind.CHARACTER
        )
        if others and (has_fraction or not is_text_first):
            return others[0]
        return Meaning(AnchorKind.CHARACTER)


def type_of(region: Region) -> str | None:
    """The anchor type that a region names, itself or through its first anchor."""
    if region.anchor_type or not region.refs:
        return region.anchor_type or None
    return next((ref.anchor_type or None for ref in region.refs if isinstance(ref, Anchor)), None)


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
