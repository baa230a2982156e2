"""Character offsets: from what a corpus's anchors count to code points, and back."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Iterable
from itertools import accumulate, repeat

from graf2rdf.model.anchors import AnchorKind, AnchorTypes, anchor_values, type_of
from graf2rdf.model.document import Document, PrimaryText
from graf2rdf.model.graph import Region

#: What anchors may count -> what it says of a corpus
UNITS = {
    "codepoints": "they count characters",
    "utf16": "they count UTF-16 units, as Java tools do",
    "bytes": "they count bytes",
    "crlf-as-one": "its line ends have been changed from LF to CRLF",
    "lf-as-two": "its line ends have been changed from CRLF to LF",
    "mark-as-one": "they count the byte-order mark as a character",
}
#: unit -> which characters, and how much each of them counts
_COUNTED_OTHERWISE = {"crlf-as-one": (r"\r(?=\n)", 0), "lf-as-two": (r"(?<!\r)\n", 2)}

_CANONICAL_PAIR = re.compile(r"(0|[1-9][0-9]{0,17}) (0|[1-9][0-9]{0,17})")
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")


class Ruler:
    """Converts offsets in one text. Outside the text a unit is a character, so none is lost."""

    def __init__(self, text: PrimaryText | None, unit: str) -> None:
        self._marks: array[int] | None = None
        if text and text.content and (sizes := _sizes(text, unit)) is not None:
            self._marks = array("q", accumulate(sizes, initial=int(unit == "mark-as-one")))

    @classmethod
    def of(cls, document: Document) -> "Ruler":
        return cls(next(iter(document.texts), None), document.offsets)

    @property
    def is_identity(self) -> bool:
        return self._marks is None

    def to_code_points(self, offset: int) -> int | None:
        """None for an offset in the middle of a character."""
        marks = self._marks
        if marks is None or offset < 0:
            return offset
        if offset > marks[-1]:
            return offset - marks[-1] + len(marks) - 1
        found = bisect_left(marks, offset)
        return found if marks[found] == offset else None

    def from_code_points(self, offset: int) -> int:
        marks = self._marks
        if marks is None or offset < 0:
            return offset
        return marks[offset] if offset < len(marks) else offset - len(marks) + 1 + marks[-1]

    def span(self, values: list[str]) -> tuple[int, int] | None:
        """The span between two written anchors. A lone anchor marks a point."""
        if len(values) not in (1, 2) or not all(map(_INTEGER.fullmatch, values)):
            return None
        start, end = self.to_code_points(int(values[0])), self.to_code_points(int(values[-1]))
        return None if start is None or end is None else (start, end)


def _sizes(text: PrimaryText, unit: str) -> Iterable[int] | None:
    """How much each character counts. None if each counts one."""
    content = text.content or ""
    if unit in ("utf16", "bytes"):
        encoding, width = ("utf-16-le", 2) if unit == "utf16" else (text.encoding, 1)
        sizes = {c: len(c.encode(encoding, "replace")) // width for c in set(content)}
        return None if set(sizes.values()) == {1} else map(sizes.__getitem__, content)
    if unit == "mark-as-one" and text.byte_order_mark:
        return repeat(1, len(content))
    if unit not in _COUNTED_OTHERWISE:
        return None
    pattern, size = _COUNTED_OTHERWISE[unit]
    places = {found.start() for found in re.finditer(pattern, content)}
    return (size if at in places else 1 for at in range(len(content))) if places else None


class Rulers:
    """A document's own ruler, and those of anchor types that count something else."""

    def __init__(self, document: Document, *, has_one_unit: bool = False) -> None:
        self.types, self.usual = AnchorTypes(document), Ruler.of(document)
        self._text = next(iter(document.texts), None)
        self._by_unit = {document.offsets: self.usual}
        self._units: dict[str, str | None] = {}
        # Where the user has overruled the default type, that holds for all.
        self._has_one_unit = has_one_unit or document.offsets != (
            self.types.unit(None) or "codepoints"
        )

    def of(self, region: Region) -> Ruler:
        if self._has_one_unit or (anchor_type := type_of(region)) is None:
            return self.usual
        if anchor_type not in self._units:
            self._units[anchor_type] = self.types.unit(anchor_type)
        if (unit := self._units[anchor_type]) is None:
            return self.usual
        if unit not in self._by_unit:
            self._by_unit[unit] = Ruler(self._text, unit)
        return self._by_unit[unit]

    def written_anchors(self, region: Region) -> str | None:
        """The `anchors` attribute. Where `start` or `end` was edited, that wins over the old text."""
        start, end, ruler = region.start, region.end, self.usual
        if start is None or end is None or region.refs is not None:
            return region.anchors
        if region.anchors is None and ruler.is_identity:
            return f"{start} {end}"
        if region.anchors is not None:
            ruler, values = self.of(region), anchor_values(region)
            if (start, end) in (ruler.span(values), self.usual.span(values)):
                return region.anchors
        return f"{ruler.from_code_points(start)} {ruler.from_code_points(end)}"


def place_regions(document: Document, *, has_one_unit: bool = False) -> None:
    """Give each region of text its `start` and `end`, from the anchors as written."""
    rulers = Rulers(document, has_one_unit=has_one_unit)
    types, canonical = rulers.types, _CANONICAL_PAIR.fullmatch
    is_usual = types.kind(None) is AnchorKind.CHARACTER and rulers.usual.is_identity
    for layer in document.layers:
        for region in layer.of(Region):
            if region.start is not None:
                continue
            pair = canonical(region.anchors or "")
            if pair and is_usual and region.anchor_type is None and region.refs is None:
                region.start, region.end, region.anchors = int(pair[1]), int(pair[2]), None
            elif types.kind_of(region) is AnchorKind.CHARACTER:
                _place(region, rulers, is_canonical=bool(pair))


def _place(region: Region, rulers: Rulers, *, is_canonical: bool) -> None:
    ruler = rulers.of(region)
    if span := ruler.span(anchor_values(region)):
        region.start, region.end = span
        again = " ".join(str(rulers.usual.from_code_points(at)) for at in span)
        if (
            is_canonical
            and region.refs is None
            and ruler is rulers.usual
            and again == region.anchors
        ):
            region.anchors = None
