"""Character offsets: from what a corpus's anchors count to code points, and back."""

import re
from array import array
from bisect import bisect_left
from itertools import accumulate

from graf2rdf.model.anchors import AnchorKind, AnchorTypes, anchor_values
from graf2rdf.model.document import Document, PrimaryText
from graf2rdf.model.graph import Region

UNITS = ("codepoints", "utf16", "bytes")

_CANONICAL_PAIR = re.compile(r"(0|[1-9][0-9]{0,17}) (0|[1-9][0-9]{0,17})")
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")


class Ruler:
    """Converts offsets in one text. Outside the text a unit is a character, so none is lost."""

    def __init__(self, text: PrimaryText | None, unit: str) -> None:
        self._marks: array[int] | None = None
        if text and text.content and unit != "codepoints":
            encoding, width = ("utf-16-le", 2) if unit == "utf16" else (text.encoding, 1)
            sizes = {c: len(c.encode(encoding, "replace")) // width for c in set(text.content)}
            if set(sizes.values()) != {1}:
                self._marks = array(
                    "q", accumulate(map(sizes.__getitem__, text.content), initial=0)
                )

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


def place_regions(document: Document) -> None:
    """Give each region of text its `start` and `end`, from the anchors as written."""
    types, ruler = AnchorTypes(document), Ruler.of(document)
    usual = types.kind(None) is AnchorKind.CHARACTER and ruler.is_identity
    canonical = _CANONICAL_PAIR.fullmatch
    for layer in document.layers:
        for region in layer.of(Region):
            if region.start is not None:
                continue
            pair = canonical(region.anchors or "")
            if pair and usual and region.anchor_type is None and region.refs is None:
                region.start, region.end, region.anchors = int(pair[1]), int(pair[2]), None
            elif types.kind_of(region) is AnchorKind.CHARACTER and (
                span := ruler.span(anchor_values(region))
            ):
                region.start, region.end = span
                if pair and region.refs is None:
                    region.anchors = None


def written_anchors(region: Region, ruler: Ruler) -> str | None:
    """The `anchors` attribute. Where `start` or `end` was edited, that wins over the old text."""
    start, end = region.start, region.end
    if start is None or end is None or region.refs is not None:
        return region.anchors
    if region.anchors is not None and ruler.span(anchor_values(region)) == (start, end):
        return region.anchors
    return f"{ruler.from_code_points(start)} {ruler.from_code_points(end)}"
