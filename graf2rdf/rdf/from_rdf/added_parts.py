"""Declares the documents and items that were made in RDF, and warns of what it cannot supply."""

from collections.abc import Collection

from graf2rdf.model.declaring import declare_uses, give_document_header
from graf2rdf.model.document import Document
from graf2rdf.model.element import ID
from graf2rdf.model.graph import Item, Layer
from graf2rdf.support.diagnostics import Log


def declare_items(layer: Layer, document: Document, added: Collection[Item], log: Log) -> None:
    """In a layer that came from a file. What its old items leave undeclared stays so."""
    new = [item for item in layer.items if item in added]
    if not (new and layer.header):
        return
    declarations = document.declarations
    for space in declare_uses(layer, document, new):
        # The resource header is written before any document is read.
        if declarations.elements and not declarations.get("annotationSpace", space):
            message = f"the resource header does not define the new space {space!r}"
            advice = "Add a graf:AnnotationSpace to it, or put the annotations in a new layer."
            log.add("incomplete-addition", message, layer.path, advice=advice)


def declare_document(document: Document, path: str) -> None:
    document.path = document.path or path
    give_document_header(document)


def check_required_files(document: Document, log: Log) -> None:
    declarations = document.declarations
    present = {declarations.file_type_of(x.file_type, x.name) for x in document.layers}
    lacking = [
        file_type.get(ID) or ""
        for file_type in declarations.all("fileType")
        if file_type.get("required") != "no"
        and file_type not in present
        and (file_type.get("f.suffix") or not document.texts)
        and all(file_type.get(ID) != e.get("f.id") for e in document.declared("primaryData"))
    ]
    if lacking:
        message = f"the new document lacks what the resource header requires: {', '.join(lacking)}"
        advice = "Add those layers, or give their file types graf:required false."
        log.add("incomplete-addition", message, document.path, advice=advice)
