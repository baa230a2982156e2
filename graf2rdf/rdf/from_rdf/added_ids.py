"""An IRI is unique, but its last step need not be. An added item yields an id that is in use."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import count

from graf2rdf.model.document import Document
from graf2rdf.model.graph import Item, Layer, Node, references


def settle_ids(document: Document, added: Collection[Item]) -> list[Item]:
    """Rename, and return, those for which some reference could be taken to mean another item."""
    homes = {item: layer for layer in document.layers for item in layer.items}
    uses = Counter(item.id for item in homes)
    doubtful = {item.id for item in added if item.id is not None and uses[item.id] > 1}
    renamed = []
    for layer in document.layers if doubtful else ():
        targets = [to for item in layer.items for to in references(item) if isinstance(to, Item)]
        wanted = doubtful.intersection(target.id for target in targets)
        seen = _seen_from(layer, {homes[to] for to in targets if to in homes}, document)
        rivals = [item for other in seen for item in other.items if item.id in wanted]
        for item in _yielding(rivals, added):
            ids = (f"{item.id}-{number}" for number in count(2))
            uses[id := next(id for id in ids if id not in uses)] += 1
            _rename(item, id, homes[item])
            renamed.append(item)
    return renamed


def _seen_from(layer: Layer, referred_to: set[Layer], document: Document) -> list[Layer]:
    """The layers in which its ids are looked for, itself last."""
    found = [layer, *(x for x in document.layers if x in referred_to and x is not layer)]
    for needing in found:
        found += [other for other in document.dependencies(needing) if other not in found]
    return found[::-1]


def _yielding(rivals: list[Item], added: Collection[Item]) -> Iterator[Item]:
    taken = {item.id for item in rivals if item not in added}
    for item in filter(added.__contains__, rivals):
        if item.id in taken:
            yield item
        taken.add(item.id)


def _rename(item: Item, id: str, layer: Layer) -> None:
    """Roots and grouped links hold ids, where all else holds the item."""
    for root in layer.declared("root") if isinstance(item, Node) else ():
        if root.get("node.id") == item.id:
            root.attributes["node.id"] = id
    for node in layer.unusual:
        if isinstance(node, Node) and node.extra and item in node.regions:
            for link in node.extra.named("link"):
                ids = (id if old == item.id else old for old in link.words("targets"))
                link.attributes["targets"] = " ".join(ids)
    item.id = id
    layer.items = layer.items  # drops the cached ids
