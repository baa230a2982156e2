"""The quick route to XML, for items in their plain form. It gives what the element serialiser would."""

from collections.abc import Callable

from graf2rdf.model.graph import Annotation, Edge, Item, Node, Reference, Region
from graf2rdf.model.offsets import Rulers
from graf2rdf.support.files.xml_text import escaped
from graf2rdf.support.memo import Memo


def plain_writer(
    rulers: Rulers, *, has_plain_features: bool, has_plain_ids: bool
) -> Callable[[Item], str | None]:
    """None leaves an item to the general route. Plain ids are those that need no escapes."""
    labels: Memo[str | None, str] = Memo(lambda label: _attribute("label", label))
    spaces: Memo[str | None, str] = Memo(lambda space: _attribute("as", space))
    # Annotations with equal features share one dict.
    contents: dict[int, str] = {}

    def content(a: Annotation) -> str:
        lines = [
            f'      <f name="{escaped(n)}" value="{escaped(v)}"/>\n' for n, v in a.features.items()
        ]
        xml = contents[id(a.features)] = (
            f">\n    <fs>\n{''.join(lines)}    </fs>\n  </a>" if lines else "/>"
        )
        return xml

    def xml(item: Item) -> str | None:
        if item.extra:
            return None
        own = "" if item.id is None else f' xml:id="{item.id}"'
        if type(item) is Annotation and (has_plain_features or not item.features):
            if (ref := _id(item.target)) is not None:
                end = contents.get(id(item.features)) or content(item)
                return f'<a{own}{labels[item.label]} ref="{ref}"{spaces[item.space]}{end}'
        elif type(item) is Node:
            if not item.regions:
                return f"<node{own}/>"
            targets = " ".join([_id(region) or "" for region in item.regions])
            return f'<node{own}>\n    <link targets="{targets}"/>\n  </node>'
        elif type(item) is Edge:
            source, target = _id(item.source), _id(item.target)
            if source is not None and target is not None:
                return f'<edge{own} from="{source}" to="{target}"/>'
        elif type(item) is Region and item.refs is None and item.anchor_type is None:
            return f"<region{own}{_attribute('anchors', rulers.written_anchors(item))}/>"
        return None

    return xml if has_plain_ids else lambda item: None


def _id(reference: Reference | None) -> str | None:
    if isinstance(reference, Item):
        return reference.id
    return reference and escaped(reference)


def _attribute(name: str, value: str | None) -> str:
    return "" if value is None else f' {name}="{escaped(value)}"'
