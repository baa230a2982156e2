"""Says where the headers that are written would make a reader misread the text or its anchors.

A declaration that was edited looks just like one that an option has overruled. So the data is
written as it is, and the difference is reported.
"""

from dataclasses import replace

from graf2rdf.formats.graf.primary_text import declared_encoding, decode_text, encode_text
from graf2rdf.model.anchors import AnchorKind, AnchorTypes, anchor_values, type_of
from graf2rdf.model.document import Document, PrimaryText
from graf2rdf.model.element import Element
from graf2rdf.model.graph import Region
from graf2rdf.model.offsets import Rulers
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.root_folder import may_mean

_ENCODED_UNITS = ("bytes", "utf16")


def check_declarations(document: Document, log: Log) -> None:
    for text in document.texts:
        _check_encoding(document, text, log)
    types = AnchorTypes(document)
    placed = [r for layer in document.layers for r in layer.of(Region) if r.start is not None]
    for anchor_type in dict.fromkeys(map(type_of, placed)):
        _check_anchors(document, types, anchor_type, placed, log)


def _check_encoding(document: Document, text: PrimaryText, log: Log) -> None:
    declared = declared_encoding(document, _entry_of(document, text))
    if declared is None or text.content is None:
        return
    if decode_text(text.path, encode_text(text), declared, Log()).content != text.content:
        message = f"it is written as {text.encoding}, but the headers declare {declared}"
        advice = (
            "Give the text's graf:encoding and the headers the same encoding,"
            f" or read the output with --text-encoding {text.encoding}."
        )
        log.add("declaration-differs", message, text.path, advice=advice)


def _entry_of(document: Document, text: PrimaryText) -> Element | None:
    entries, header = document.declared("primaryData"), document.path or ""
    return next((e for e in entries if may_mean(header, e.get("loc") or "", text.path)), None)


def _check_anchors(
    document: Document, types: AnchorTypes, anchor_type: str | None, placed: list[Region], log: Log
) -> None:
    kind, unit = types.kind(anchor_type), types.unit(anchor_type) or types.unit(None)
    id, file = anchor_type or types.default, document.path or document.layers[0].path
    anchors = f"anchors of the type {id!r}" if id else "its anchors"
    if kind is not AnchorKind.CHARACTER:
        message = f"{anchors} are written as characters, but will be read as {kind.value!r}"
        advice = "Correct the anchor type, or read the output with --anchor-kind character."
        log.add("declaration-differs", message, file, advice=advice)
        return
    if not unit or {unit, document.offsets}.isdisjoint(_ENCODED_UNITS):
        return
    if _would_move(document, types, [r for r in placed if type_of(r) == anchor_type]):
        # Many corpora declare characters and count otherwise, and were read with --offsets.
        code = "declaration-differs" if unit in _ENCODED_UNITS else "offsets-undeclared"
        message = f"{anchors} are written as {document.offsets}, but by its name they count {unit}"
        advice = (
            f"To count {unit}, make that the document's graf:offsets."
            f" Or read the output with --offsets {document.offsets}."
        )
        log.add(code, message, file, advice=advice)


def _would_move(document: Document, types: AnchorTypes, regions: list[Region]) -> bool:
    writing = Rulers(document)
    reading = Rulers(replace(document, offsets=types.unit(None) or "codepoints"))
    for region in regions:
        written = writing.written_anchors(region)
        values = anchor_values(region) if written is None else written.split()
        if reading.of(region).span(values) != (region.start, region.end):
            return True
    return False
