"""Warns of the defects that a conversion carries. `validate` has the full rules, as SHACL shapes."""

from collections import Counter
from collections.abc import Iterable

from graf2rdf.diagnostics import Log
from graf2rdf.model.anchors import AnchorTypes, Kind, anchor_values, time_of
from graf2rdf.model.document import Document, Unit
from graf2rdf.model.element import HREF, ID, Element
from graf2rdf.model.graph import KINDS, Anchor, Annotation, Edge, Item, Layer, Node, Region
from graf2rdf.model.groups import is_understood
from graf2rdf.model.metadata import DATE_ATTRIBUTES, is_iri, iso_date
from graf2rdf.model.offsets import UNITS, Ruler
from graf2rdf.model.spans import region_spans

_REQUIRED = {"f": "name", "link": "targets", "annotation": "loc", "primaryData": "loc"}
#: The features in which corpora repeat a token's text.
_TOKEN_STRINGS = ("string", "word", "form")
_TOKENS_TRIED = 400


def report_defects(unit: Unit, log: Log) -> None:
    if unit.header:
        _check_trees([unit.header], unit.path, log)
        _check_header_ids(unit.header, unit.path, log)
    if isinstance(unit, Document):
        types = AnchorTypes(unit)
        for layer in unit.layers:
            _check_trees(layer.trees(), layer.path, log)
            _check_ids(layer, log)
            _check_graph(layer, log)
            _check_regions(layer, unit.text, types, log)
            _check_roots(layer, unit, log)
        _check_offset_unit(unit, log)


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


def _check_ids(layer: Layer, log: Log) -> None:
    ids = [item.id for item in layer.items if item.id is not None]
    if len(set(ids)) < len(ids):
        seen = set()
        for item in layer.items:
            if item.id in seen and item.id is not None:
                log.about("repeated-id", "this id is used earlier in the file", layer, item)
            seen.add(item.id)


def _check_graph(layer: Layer, log: Log) -> None:
    def missing(item: Item, attribute: str) -> None:
        log.about("missing-attribute", f"<{KINDS[type(item)]}> has no {attribute}", layer, item)

    def misdirected(item: Item, attribute: str, target: Item | str | None, wanted: str) -> None:
        if target is None:
            missing(item, attribute)
        elif isinstance(target, str):
            message = f"{attribute}={target!r} names no {wanted} of this document"
            log.about("dangling-reference", message, layer, item)
        else:
            log.about(
                "wrong-reference", f"{attribute}={target.id!r} is not a {wanted}", layer, item
            )

    for item in layer.items:
        if type(item) is Annotation:
            if type(item.target) is not Node and type(item.target) is not Edge:
                misdirected(item, "ref", item.target, "node or edge")
            if item.label is None:
                missing(item, "label")
        elif type(item) is Node:
            for region in item.regions:
                if type(region) is not Region:
                    misdirected(item, "targets", region, "region")
            if item.id is None:
                missing(item, ID)
        elif type(item) is Edge:
            if type(item.source) is not Node:
                misdirected(item, "from", item.source, "node")
            if type(item.target) is not Node:
                misdirected(item, "to", item.target, "node")
        elif type(item) is Region:
            for anchor in item.refs or ():
                if type(anchor) is not Anchor:
                    misdirected(item, "refs", anchor, "anchor")
            if item.id is None:
                missing(item, ID)
        elif type(item) is Anchor and item.value is None:
            missing(item, "value")


def _check_regions(layer: Layer, text: str | None, types: AnchorTypes, log: Log) -> None:
    length = float("inf") if text is None else len(text)
    for region in layer.of(Region):
        start, end = region.start, region.end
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


def _unplaced_fault(region: Region, kind: Kind) -> str | None:
    values = anchor_values(region)
    if not values:
        return "it has neither anchors nor refs"
    if kind is Kind.CHARACTER:
        return f"its anchors {' '.join(values)!r} are not two offsets between characters"
    if kind is Kind.TIME:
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


def _check_offset_unit(document: Document, log: Log) -> None:
    """Try a sample of tokens that repeat their text against each way of counting."""
    text = document.text
    if not text or (text.isascii() and "\r" not in text and not document.texts[0].byte_order_mark):
        return
    tokens = _token_sample(document)
    if all(text[start:end] == string for start, end, string in tokens):
        return
    used = Ruler.of(document)
    written = [(used.from_code_points(a), used.from_code_points(b), s) for a, b, s in tokens]
    fits: Counter[str] = Counter()
    for unit in sorted(UNITS, key=lambda unit: unit != document.offsets):
        ruler = Ruler(document.texts[0], unit)
        spans = ((ruler.span([str(a), str(b)]), string) for a, b, string in written)
        fits[f"with --offsets {unit}"] = sum(
            bool(s) and text[slice(*s or ())] == w for s, w in spans
        )
    altered = {
        "if CRLF counted as one character, so the text's line ends may have been changed": text.replace("\r\n", "\n"),
        "if a byte-order mark counted as a character": "\ufeff" + text,
    }  # fmt: skip
    for how, other in altered.items():
        fits[how] = sum(other[start:end] == string for start, end, string in tokens)
    (best, most), now = fits.most_common(1)[0], fits[f"with --offsets {document.offsets}"]
    if most > now + (len(tokens) - now) / 2:
        message = f"{now} of {len(tokens)} sampled tokens match the text; {most} would {best}"
        log.add("suspect-offsets", message, document.texts[0].path)


def _token_sample(document: Document) -> list[tuple[int, int, str]]:
    sample = []
    for layer in document.layers:
        step = len(layer.items) // _TOKENS_TRIED | 1
        for item in layer.items[::step]:
            if type(item) is Annotation and type(item.target) is Node:
                string = next(filter(None, map(item.features.get, _TOKEN_STRINGS)), None)
                if string and (spans := region_spans(item.target)):
                    sample.append((min(spans)[0], max(spans)[1], string))
    return sample
