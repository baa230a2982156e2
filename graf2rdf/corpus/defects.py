"""Warns of the defects that a conversion carries. The full rules are the SHACL shapes."""

from collections.abc import Iterable

from graf2rdf.model.anchors import AnchorKind, AnchorTypes, anchor_values, time_of
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import HREF, ID, Element
from graf2rdf.model.graph import (
    ELEMENT_NAMES,
    Anchor,
    Annotation,
    Edge,
    Item,
    Layer,
    Node,
    Reference,
    Region,
)
from graf2rdf.model.groups import is_understood
from graf2rdf.model.metadata import DATE_ATTRIBUTES, is_iri, iso_date
from graf2rdf.support.diagnostics import Log

_REQUIRED = {"f": "name", "link": "targets", "annotation": "loc", "primaryData": "loc"}
_NAMED = (Anchor, Region, Node)


def report_defects(unit: Unit, log: Log) -> None:
    if unit.header:
        _check_trees([unit.header], unit.path, log)
        _check_header_ids(unit.header, unit.path, log)
    if isinstance(unit, Document):
        types = AnchorTypes(unit)
        for layer in unit.layers:
            _check_trees(layer.trees(), layer.path, log)
            for item in layer.repeated:
                log.about("repeated-id", "this id is used earlier in the file", layer, item)
            _check_graph(layer, log)
            _check_regions(layer, unit.text, types, log)
            _check_roots(layer, unit, log)


def _check_trees(trees: Iterable[Element], path: str | None, log: Log) -> None:
    for element in (element for tree in trees for element in tree.walk()):
        place = (path, element.line, element.get(ID))
        for name in DATE_ATTRIBUTES:
            if (date := element.get(name)) is not None and not iso_date(date):
                log.add("odd-date", f"{date!r} is not a date in ISO 8601", *place)
        link = element.get(HREF)
        if link is not None and not (
            is_iri(link) or (link and ":" not in link and is_iri(f"x:{link}"))
        ):
            log.add("odd-link", f"{link!r} is not an IRI", *place)
        if (required := _REQUIRED.get(element.name)) and required not in element.attributes:
            log.add("missing-attribute", f"<{element.name}> has no {required}", *place)
        if element.name == "g.member" and not is_understood(element):
            member = f"{element.get('type')} {element.get('value')!r}"
            log.add("group-not-understood", f"cannot evaluate the member {member}", *place)


def _check_header_ids(header: Element, path: str | None, log: Log) -> None:
    seen = set()
    for element in header.walk():
        if (id := element.get(ID)) in seen and id is not None:
            log.add("repeated-id", "this id is used earlier in the file", path, element.line, id)
        seen.add(id)


def _check_graph(layer: Layer, log: Log) -> None:
    def check(item: Item, attribute: str, target: Reference | None, *wanted: type[Item]) -> None:
        kinds = " or ".join(ELEMENT_NAMES[kind] for kind in wanted)
        if target is None:
            log.about(
                "missing-attribute",
                f"<{ELEMENT_NAMES[type(item)]}> has no {attribute}",
                layer,
                item,
            )
        elif isinstance(target, str):
            message = f"{attribute}={target!r} names no {kinds} of this document"
            log.about("dangling-reference", message, layer, item)
        elif not isinstance(target, wanted):
            log.about("wrong-reference", f"{attribute}={target.id!r} is no {kinds}", layer, item)

    for a in layer.of(Annotation):
        if type(a.target) is not Node and type(a.target) is not Edge:
            check(a, "ref", a.target, Node, Edge)
        if a.label is None:
            check(a, "label", None)
    for edge in layer.of(Edge):
        if type(edge.source) is not Node or type(edge.target) is not Node:
            check(edge, "from", edge.source, Node)
            check(edge, "to", edge.target, Node)
    for node in layer.of(Node):
        for target in node.regions:
            if type(target) is not Region:
                check(node, "targets", target, Region)
    for region in layer.of(Region):
        for target in region.refs or ():
            check(region, "refs", target, Anchor)
    lacking = [(anchor, "value") for anchor in layer.of(Anchor) if anchor.value is None]
    unnamed = () if all(layer.ids) else layer.items
    for item, attribute in (
        *lacking,
        *((x, ID) for x in unnamed if x.id is None and type(x) in _NAMED),
    ):
        check(item, attribute, None)


def _check_regions(layer: Layer, text: str | None, types: AnchorTypes, log: Log) -> None:
    length = float("inf") if text is None else len(text)
    for region in layer.of(Region):
        start, end = region.start, region.end
        fault: str | None
        if region.anchors is not None and region.refs is not None:
            fault = "it has both anchors and refs"
        elif start is None or end is None:
            fault = _unplaced_fault(region, types.kind_of(region))
        elif 0 <= start <= end <= length:
            continue
        elif start > end:
            fault = f"it starts at {start}, after its end at {end}"
        else:
            fault = f"{start} to {end} lies outside the text, which has {length} characters"
        if fault:
            log.about("bad-region", fault, layer, region)


def _unplaced_fault(region: Region, kind: AnchorKind) -> str | None:
    values = anchor_values(region)
    if not values:
        return "it has neither anchors nor refs"
    if kind is AnchorKind.CHARACTER:
        return f"its anchors {' '.join(values)!r} are not two offsets between characters"
    if kind is AnchorKind.TIME:
        times = [float(time) for time in map(time_of, values) if time]
        if len(times) < len(values) or times != sorted(times):
            return f"its anchors {' '.join(values)!r} are not times in rising order"
    return None


def _check_roots(layer: Layer, document: Document, log: Log) -> None:
    roots = {(root.get("node.id") or "").strip(): root for root in layer.declared("root")}
    for other in (layer, *document.layers):
        if roots:
            found = roots.keys() & {node.id for node in other.of(Node)}
            roots = {id: root for id, root in roots.items() if id not in found}
    for id, root in roots.items():
        log.add("dangling-reference", f"the root {id!r} is no node", layer.path, root.line)
