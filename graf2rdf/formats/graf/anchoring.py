"""Settles what the anchors of a document's files mean, and notes what had to be inferred."""

from graf2rdf.model.anchors import AnchorKind, AnchorTypes, type_of
from graf2rdf.model.document import Document
from graf2rdf.model.graph import Anchor, Region
from graf2rdf.model.offsets import place_regions
from graf2rdf.support.diagnostics import Log

_IN_WORDS = {
    AnchorKind.TIME: "times",
    AnchorKind.FRAME: "frames",
    AnchorKind.POINT: "points of an image",
    AnchorKind.XPATH: "XPath expressions",
    AnchorKind.OTHER: "of no known kind, so they get no text",
}


def settle_anchors(document: Document, offsets: str | None, log: Log) -> None:
    """`offsets` is what the user has said that they count."""
    _read_type_attributes(document)
    types = AnchorTypes(document)
    is_text = types.kind(None) is AnchorKind.CHARACTER
    document.offsets = offsets or (is_text and types.unit(None)) or "codepoints"
    place_regions(document, has_one_unit=offsets is not None)
    regions = [region for layer in document.layers for region in layer.of(Region)]
    typed = {type_of(r) for r in regions if r.anchor_type or r.refs}
    if any(type_of(region) is None for region in regions):
        typed.add(None)
    file = document.path or document.layers[0].path if typed else None
    for anchor_type in sorted(typed, key=str):
        (kind, clue), unit = types.meaning(anchor_type), types.unit(anchor_type)
        id = anchor_type or types.default
        anchors = f"anchors of the type {id!r}" if id else "its anchors"
        if kind is not AnchorKind.CHARACTER and clue:
            log.add("anchors-inferred", f"by {clue}, {anchors} are {_IN_WORDS[kind]}", file)
        elif kind is AnchorKind.CHARACTER and unit in ("bytes", "utf16") and offsets is None:
            message = (
                f"by its name, {anchors} count {'bytes' if unit == 'bytes' else 'UTF-16 units'}"
            )
            log.add("anchors-inferred", message, file, advice="--offsets overrules this.")


def _read_type_attributes(document: Document) -> None:
    """The paper on GrAF headers calls the anchor type `type`. Others may mean anything by that."""
    for item in (item for layer in document.layers for item in layer.unusual):
        if isinstance(item, Region | Anchor) and item.anchor_type is None and item.extra:
            extra = item.extra
            if document.declarations.get("anchorType", extra.get("type")):
                item.anchor_type = extra.attributes.pop("type")
                extra.spelling[f"{extra.name}/@anchor.id"] = "type"
