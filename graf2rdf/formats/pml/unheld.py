"""What a document has and its PML does not hold. Headers, regions and the text are made anew on reading."""

from collections import Counter
from collections.abc import Iterator
from copy import copy
from dataclasses import replace

from graf2rdf.formats.pml import names
from graf2rdf.model.compare import content_facts, differences
from graf2rdf.model.document import Document
from graf2rdf.model.features import content_of
from graf2rdf.model.graph import SUPPLIED_ID, Annotation, Edge, Layer, Node, Reference, Region
from graf2rdf.support.diagnostics import Log

_ADVICE = "Any edit to a tree moves what is derived from it. Mind this only if you edited that."


def report_unheld(document: Document, again: Document, log: Log) -> None:
    """`again` is what reading the written files gives."""

    def note(what: str, file: str, count: int = 1) -> None:
        message = f"PML does not hold this, so it is derived anew: {what}"
        log.add("derived-stale", message, file, count=count, advice=_ADVICE)

    written = {layer.address: layer for layer in again.layers}
    for layer in document.layers:
        if (other := written.get(layer.address)) is None:
            continue
        if layer.path != other.path:
            message = f"the graf:path {layer.path} is not that of the instance"
            advice = f"To move it, edit the attribute path of {names.INSTANCE} in its header."
            log.add("unwritable-statements", message, other.source, advice=advice)
        if lost := Counter(_facts(layer)) - Counter(_facts(other)):
            note(next(iter(lost)), other.source or other.path, lost.total())
    if found := list(differences(_without_items(document), _without_items(again))):
        note(found[0].message, document.address, len(found))


def _without_items(document: Document) -> Document:
    layers = list(map(copy, document.layers))
    for layer in layers:
        layer.items = []
    return replace(document, layers=layers)


def _facts(layer: Layer) -> Iterator[str]:
    """With no supplied id in them: those follow the order of members, which a structure does not keep."""
    for item in layer.items:
        yield _name(item)
        if item.extra and not isinstance(item, Annotation):
            yield from (
                f"{x!r:.60} in {_name(item)}" for x in content_facts(item.extra, "").items()
            )
        if isinstance(item, Node):
            yield from (f"{_name(item)} on {_name(region)}" for region in item.regions)
        elif isinstance(item, Annotation):
            target = _name(item.target)
            yield f"the label {item.label!r} of {target}, in the space {item.space}"
            said = content_facts(content_of(item), "")
            yield from (f"{path} {value!r} of {target}" for path, value in said.items())


def _name(item: Reference | None) -> str:
    if item is None or isinstance(item, str):
        return f"the node {item}" if item else "nothing"
    own = "" if item.id is None or item.id.startswith(SUPPLIED_ID) else f" {item.id}"
    if isinstance(item, Region):
        return f"the region{own} from {item.start} to {item.end}"
    if isinstance(item, Edge):
        ends = (x.id if isinstance(x, Edge) else _name(x) for x in (item.source, item.target))
        return "the edge{} from {} to {}".format(own, *ends)
    return f"{'the' if own else 'one'} {type(item).__name__.lower()}{own}"
