"""Rewrites a corpus into one dialect: the standard's own, or that of the ANC's schemas."""

from graf2rdf.formats.graf import dialects
from graf2rdf.model.document import Document, Resource, Unit, lists_text
from graf2rdf.model.element import HREF, ID, Element, Spelling
from graf2rdf.model.graph import SUPPLIED_ID, Annotation, Edge, Layer
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.options import Options

DIALECTS: dict[str, Spelling] = {"iso": {}, "anc": dialects.ANC}


def rewrite_to_dialect(unit: Unit, options: Options, log: Log) -> None:
    if (dialect := options.get("dialect")) is None:
        return
    if unit.header:
        for entry in filter(lists_text, unit.header.find_all("annotation")):
            message = f"the text is now listed only as primary data, without {entry.text!r}"
            log.add("dialect-loss", message, unit.path, entry.line)
        unify_structure(unit, dialect)
        unit.spelling = _forget_spelling([unit.header], dialect)
    if isinstance(unit, Document):
        if (
            unit.path
            and unit.path.lower().endswith(".anc")
            and not unit.address.lower().endswith(".anc")
        ):
            unit.path = unit.path[:-4] + ".hdr"
        for layer in unit.layers:
            respell_layer(layer, dialect, log)
            if dialect == "anc":
                _supply_ids(layer)


def unify_structure(unit: Unit, dialect: str = "iso") -> None:
    """Move the parts of a header to where the dialect has them."""
    if unit.header:
        _state_unit_of_extent(unit.header, unit.spelling)
        arrange = _arrange_resource if isinstance(unit, Resource) else _arrange_document
        arrange(unit.header, dialect)


def respell_layer(layer: Layer, dialect: str, log: Log) -> None:
    for space in layer.declared("annotationSpace"):
        if (address := space.attributes.pop(HREF, None)) is not None:
            message = f"a layer's header has no place for the address {address!r} of a space"
            log.add("dialect-loss", message, layer.path, space.line)
    layer.spelling = _forget_spelling(list(layer.trees()), dialect)


def _supply_ids(layer: Layer) -> None:
    """The ANC's schema wants an id on every annotation and edge."""
    taken = set(layer.ids)
    for position, item in enumerate(layer.items):
        if item.id is None and isinstance(item, Annotation | Edge):
            item.id = f"{SUPPLIED_ID}{position}"
            while item.id in taken:
                item.id += "x"
    layer.items = layer.items


def _forget_spelling(trees: list[Element], dialect: str) -> Spelling:
    for tree in trees:
        for element in tree.walk():
            element.spelling = {}
    return dict(DIALECTS[dialect])


def _state_unit_of_extent(header: Element, spelling: Spelling) -> None:
    for extent in header.find_all("extent"):
        if (spelling | extent.spelling).get("extent/@count") == "wordCount":
            extent.attributes.setdefault("unit", "words")


def _arrange_document(header: Element, dialect: str) -> None:
    """The standard has the data in `dataDesc`; the ANC has it at the end of `profileDesc`."""
    texts = list(filter(lists_text, header.find_all("annotation")))
    header.remove(texts)
    data = header.find_all("primaryData")
    locations = dict.fromkeys(text.get("loc") or "" for text in texts)
    listed = {entry.get("loc") for entry in data}
    data[:0] = [
        Element("primaryData", {"loc": loc, "f.id": "text"})
        for loc in locations
        if loc not in listed
    ]
    data += header.find_all("annotations")
    header.remove(data)
    for entry in data:
        if entry.name == "primaryData" and "f.id" not in entry.attributes and entry.get("medium"):
            entry.attributes["f.id"] = entry.attributes.pop("medium")
    header.remove(
        [c for c in header.children if c.name in ("dataDesc", "profileDesc") and c.is_bare]
    )
    if data:
        home = "dataDesc" if dialect == "iso" else "profileDesc"
        header.child(home, before={"revisionDesc"}).children += data


def _arrange_resource(header: Element, dialect: str) -> None:
    for description in header.named("resourceDesc"):
        _lift_declarations(description)
        for structure in description.named("fileStruct"):
            types = structure.find_all("fileType")
            structure.remove(types)
            structure.remove(
                [wrapper for wrapper in structure.named("fileTypes") if wrapper.is_bare]
            )
            if types:
                (structure.child("fileTypes") if dialect == "anc" else structure).children += types


def _lift_declarations(description: Element) -> None:
    """MASC 1 declares annotation types inside their space, by name."""
    for space in description.find_all("annotationSpace"):
        if declarations := space.named("annotationDecl"):
            space.remove(declarations)
            for declaration in declarations:
                if (id := space.get(ID)) is not None:
                    declaration.attributes.setdefault("as.id", id)
            later = {"media", "anchorTypes", "groups"}
            description.child("annotationDecls", before=later).children += declarations
