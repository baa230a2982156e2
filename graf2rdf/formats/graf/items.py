"""The items of a graph from and to their elements, in full generality."""

from graf2rdf.model.element import ID, Element
from graf2rdf.model.features import content_of, set_content
from graf2rdf.model.graph import (
    ELEMENT_NAMES,
    Anchor,
    Annotation,
    Edge,
    Item,
    Markup,
    Node,
    Reference,
    Region,
    id_of,
)
from graf2rdf.model.offsets import Rulers


def item_from(element: Element) -> Item:
    """The item for a child of `graph`. What its fields do not take stays in `element`."""

    def take(name: str) -> str | None:
        return element.attributes.pop(name, None)

    item: Item
    match element.name:
        case "anchor":
            item = Anchor(take(ID), None, take("value"), take("anchor.id"))
        case "region":
            ids: list[Reference] = [*element.words("refs")]
            refs = None if take("refs") is None else ids
            item = Region(take(ID), None, take("anchors"), refs, take("anchor.id"))
        case "node":
            links = element.named("link")
            item = Node(take(ID), None, [id for link in links for id in link.words("targets")])
            if item.regions and len(element.children) == 1 and _is_plain_link(links[0]):
                element.children = []
        case "edge":
            item = Edge(take(ID), None, take("from"), take("to"))
        case "a":
            item = Annotation(take(ID), None, take("label"), take("ref"), take("as"), {})
            set_content(item, element)
            return item
        case _:
            return Markup(take(ID), element)
    item.extra = None if element.is_bare else element
    return item


def _is_plain_link(link: Element) -> bool:
    return len(link.attributes) == 1 and not (link.text or link.children or link.spelling)


def element_from(item: Item, rulers: Rulers) -> Element:
    extra = content_of(item) if isinstance(item, Annotation) else item.extra
    extra = extra or Element(ELEMENT_NAMES[type(item)])
    children = extra.children
    own: dict[str, str | None] = {}
    match item:
        case Anchor():
            own = {"value": item.value, "anchor.id": item.anchor_type}
        case Region():
            refs = None if item.refs is None else id_list(item.refs)
            anchors = rulers.written_anchors(item)
            own = {"anchor.id": item.anchor_type, "anchors": anchors, "refs": refs}
        case Node() if item.regions and not extra.named("link"):
            children = [Element("link", {"targets": id_list(item.regions)}), *children]
        case Edge():
            own = {"from": id_of(item.source), "to": id_of(item.target)}
        case Annotation():
            own = {"label": item.label, "ref": id_of(item.target), "as": item.space}
    present = {name: value for name, value in {ID: item.id, **own}.items() if value is not None}
    return Element(extra.name, present | extra.attributes, extra.text, children, extra.spelling)


def id_list(references: list[Reference]) -> str:
    return " ".join([id_of(reference) or "" for reference in references])
