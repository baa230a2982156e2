"""Builds the items of a document's layers from triples: the inverse of `layer_mapper`."""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import count
from typing import Any
from urllib.parse import unquote

from graf2rdf.memo import Memo
from graf2rdf.model.element import Element
from graf2rdf.model.features import set_content
from graf2rdf.model.graph import (
    KINDS,
    Anchor,
    Annotation,
    Edge,
    Item,
    Layer,
    Markup,
    Node,
    Reference,
    Region,
    id_of,
    places_of_regions,
)
from graf2rdf.rdf.element_terms import BY_TYPE
from graf2rdf.rdf.iris import id_in, last_step, stem_of
from graf2rdf.rdf.lines import LITERAL, Properties
from graf2rdf.rdf.statements import Iri, Statements, term_of, values_of
from graf2rdf.rdf.terms import GRAF, compacted
from graf2rdf.rdf.tree_reverse import TreeBuilder, in_written_order

_BLANK_ITEMS: dict[str, Callable[[str | None], Item]] = {
    GRAF + "Anchor": lambda id: Anchor(id, None, None),
    GRAF + "Region": lambda id: Region(id, None, None),
    GRAF + "Node": lambda id: Node(id, None, []),
    GRAF + "Edge": lambda id: Edge(id, None, None, None),
    GRAF + "Annotation": lambda id: Annotation(id, None, None, None, None, {}),
}
_ITEM_TYPES = {compacted(iri) for iri in _BLANK_ITEMS}
_KIND_ORDER = [*KINDS, Markup]


class ItemBuilder:
    def __init__(self, statements: Statements, layers: dict[str, Layer]) -> None:
        """`layers` are still empty, and keyed by their IRIs."""
        self._statements, self._layers = statements, layers
        self.trees = TreeBuilder(statements, self.id_of)
        self._items: dict[str, Item] = {}
        self._subjects: dict[Layer, list[str]] = {}
        self._markup: dict[str, str] = {}
        self._taken: set[str | None] = set()
        self._spaces: Memo[str, str] = Memo(lambda held: self.id_of(term_of(held)))
        self._feature_names: Memo[str, str] = Memo(lambda predicate: unquote(predicate[2:]))
        self._numbers: Memo[str, int | None] = Memo(_natural_number)
        self._implied_space: str | None = None
        self._implied_type: str | None = None
        self._collect()

    def _collect(self) -> None:
        """Make an empty item for each subject, so that references can be followed in any order."""
        statements, layers = self._statements, self._layers
        placed: dict[str, list[tuple[int, str]]] = {iri: [] for iri in layers}
        unplaced: dict[str, list[str]] = {iri: [] for iri in layers}
        for subject, properties in statements.about.items():
            make, home = _BLANK_ITEMS.get(str(properties.get("a"))), properties.get("graf:layer")
            if make and isinstance(home, str) and home in layers and "graf:id" not in properties:
                del properties["a"], properties["graf:layer"]
                self._items[subject] = make(id_in(subject))
            elif found := self._unusual_item(subject, properties):
                self._items[subject], home = found
            else:
                continue
            if (index := self._integer(subject, properties, "graf:index")) is not None:
                placed[home].append((index, subject))
            else:
                unplaced[home].append(subject)
        for iri, layer in layers.items():
            added = sorted(unplaced[iri], key=self._place_of_added)
            self._subjects[layer] = [subject for _, subject in sorted(placed[iri])] + added
            layer.items = [self._items[subject] for subject in self._subjects[layer]]
        self._name_added(unplaced)

    def _unusual_item(self, subject: str, properties: Properties) -> tuple[Item, str] | None:
        statements = self._statements
        stated = next(iter(values_of(properties.get("graf:layer"))), None)
        home = stated or stem_of(subject)
        if home not in self._layers:
            return None
        type_: str | None
        if found := statements.take_type(subject, _ITEM_TYPES):
            type_ = GRAF + found.removeprefix("graf:")
        elif stated and (found := statements.take_type(subject, BY_TYPE)):
            self._markup[subject], type_ = found, None
        else:
            return None
        statements.one(subject, "graf:layer")
        id = statements.one(subject, "graf:id") if "graf:id" in properties else id_in(subject)
        return _BLANK_ITEMS[type_](id) if type_ else Markup(id, None), home

    def _integer(self, subject: str, properties: Properties, predicate: str) -> int | None:
        if (
            type(held := properties.get(predicate)) is str
            and (number := self._numbers[held]) is not None
        ):
            del properties[predicate]
            return number
        return self._statements.integer(subject, predicate)

    def _place_of_added(self, subject: str) -> tuple[int, list[str]]:
        """Regions before their nodes, and `e2` before `e10`."""
        natural = [
            step.zfill(20) if step.isdigit() else step for step in re.split(r"(\d+)", subject)
        ]
        return _KIND_ORDER.index(type(self._items[subject])), natural

    def _name_added(self, unplaced: dict[str, list[str]]) -> None:
        """What a user adds may have any IRI, or none. It still needs an id."""
        for subjects in unplaced.values():
            for subject in sorted(subjects):
                item = self._items[subject]
                if (
                    item.id is None
                    and not isinstance(item, Markup)
                    and stem_of(subject) not in self._layers
                ):
                    self._give_id(item, "" if subject.startswith("_:") else last_step(subject))

    def _give_id(self, item: Item, wish: str = "") -> str:
        self._taken = self._taken or {other.id for other in self._items.values()}
        numbered = (
            f"{KINDS.get(type(item), 'item')}-{number}" for number in count(len(self._taken))
        )
        is_free = re.fullmatch(r"[^\W\d][\w.-]*", wish) and wish not in self._taken
        item.id = wish if is_free else next(id for id in numbered if id not in self._taken)
        self._taken.add(item.id)
        return item.id

    def id_of(self, term: str) -> str:
        if not isinstance(term, Iri):
            return term
        if item := self._items.get(term):
            return self._give_id(item) if item.id is None else item.id
        return last_step(term)

    def _reference(self, subject: str, term: str) -> Reference:
        if (item := self._items.get(term)) is not None:
            if item.id is None:
                self._give_id(item)
            return item
        if isinstance(term, Iri) and stem_of(term) not in self._layers:
            self._statements.spoil(subject, f"a reference to <{term}>, outside its document")
        return self.id_of(term)

    def _one_reference(
        self, subject: str, properties: Properties, predicate: str
    ) -> Reference | None:
        if (
            type(held := properties.get(predicate)) is str
            and (item := self._items.get(held))
            and item.id is not None
        ):
            del properties[predicate]
            return item
        term = self._statements.one(subject, predicate)
        return None if term is None else self._reference(subject, term)

    def _references(self, subject: str, predicate: str, written: str | None) -> list[Reference]:
        found = [
            self._reference(subject, term) for term in self._statements.many(subject, predicate)
        ]
        if len(found) > 1:
            found.sort(key=lambda target: self._places.get(target, ("~", 0)))
        return found if written is None else in_written_order(written, found, id_of)

    @cached_property
    def _places(self) -> dict[Reference, tuple[str, int]]:
        return places_of_regions(self._layers.values())

    def fill(self, iri: str, layer: Layer) -> None:
        statements = self._statements
        implied = statements.one(iri, "graf:impliedSpace")
        space = None if implied is None else self.id_of(implied)
        # If the header no longer has that default, the annotations must name their space.
        self._implied_space = space if space == layer.default_space else None
        implied = statements.one(iri, "graf:impliedAnchorType")
        self._implied_type = None if implied is None else self.id_of(implied)
        fillers: dict[type[Item], Callable[[Any, str, Properties], None]] = {
            Anchor: self._anchor,
            Region: self._region,
            Node: self._node,
            Edge: self._edge,
            Annotation: self._annotation,
            Markup: self._other,
        }
        for subject, item in zip(self._subjects.pop(layer), layer.items, strict=True):
            fillers[type(item)](item, subject, properties := statements.about[subject])
            if not properties:
                del statements.about[subject]
        layer.items = [item for item in layer.items if item.rest or type(item) is not Markup]

    def close(self) -> None:
        """Break the cycles through bound methods, so that the document is freed without a search."""
        vars(self).clear()

    def _rest(self, item: Item, subject: str, properties: Properties) -> None:
        if properties:
            rest = self.trees.content(subject, KINDS[type(item)])
            item.rest = None if rest.is_bare else rest

    def _unless_implied(self, subject: str, predicate: str, implied: str | None) -> str | None:
        term = self._statements.one(subject, predicate)
        id = None if term is None else self.id_of(term)
        return id if self._statements.flag(subject, "graf:explicit") or id != implied else None

    def _anchor(self, anchor: Anchor, subject: str, properties: Properties) -> None:
        anchor.value = self._statements.one(subject, "graf:value")
        anchor.anchor_type = self._unless_implied(subject, "graf:anchorType", self._implied_type)
        self._rest(anchor, subject, properties)

    def _region(self, region: Region, subject: str, properties: Properties) -> None:
        statements = self._statements
        start = self._integer(subject, properties, "graf:start")
        end = self._integer(subject, properties, "graf:end")
        if start is not None and end is not None:
            region.start, region.end = start, end
        elif start is not None or end is not None:
            statements.spoil(subject, "only one of graf:start and graf:end")
        if not properties:
            return
        region.anchors = statements.one(subject, "graf:anchors")
        region.anchor_type = self._unless_implied(subject, "graf:anchorType", self._implied_type)
        written = self.trees.written(subject).get("refs")
        if (refs := self._references(subject, "graf:anchor", written)) or written == "":
            region.refs, region.start, region.end = refs, None, None  # they follow from the anchors
        self._rest(region, subject, properties)

    def _node(self, node: Node, subject: str, properties: Properties) -> None:
        properties.pop("graf:start", None)
        properties.pop("graf:end", None)
        if (
            len(properties) == 1
            and (region := self._items.get(str(properties.get("graf:region"))))
            and region.id
        ):
            properties.clear()
            node.regions = [region]
        elif properties:
            written = self.trees.written(subject).get("targets")
            node.regions = self._references(subject, "graf:region", written)
            self._rest(node, subject, properties)
            if node.rest and node.rest.named("link"):
                _fit_links(node, node.rest)

    def _edge(self, edge: Edge, subject: str, properties: Properties) -> None:
        edge.source = self._one_reference(subject, properties, "graf:from")
        edge.target = self._one_reference(subject, properties, "graf:to")
        self._rest(edge, subject, properties)

    def _annotation(self, annotation: Annotation, subject: str, properties: Properties) -> None:
        annotation.target = self._one_reference(subject, properties, "graf:annotates")
        label, space = properties.get("graf:label"), properties.get("graf:space")
        if (
            type(label) is str
            and label[0] == LITERAL
            and type(space) is str
            and self._implied_space is None
        ):
            del properties["graf:label"], properties["graf:space"]
            annotation.label, annotation.space = label[1:], self._spaces[space]
        else:
            annotation.label = self._statements.one(subject, "graf:label")
            annotation.space = self._unless_implied(subject, "graf:space", self._implied_space)
        features, names = {}, self._feature_names
        for predicate, value in sorted(properties.items()):
            if type(value) is not str or value[0] != LITERAL or predicate[:2] != "f:":
                set_content(annotation, self.trees.annotation(subject))
                return
            features[names[predicate]] = value[1:]
        annotation.features = features
        properties.clear()

    def _other(self, markup: Markup, subject: str, properties: Properties) -> None:
        markup.rest = self.trees.element(subject, self._markup[subject])


def _fit_links(node: Node, content: Element) -> None:
    """`graf:region` says which regions are linked. The links only say how they are grouped."""
    by_id = {id_of(region) or "": region for region in node.regions}
    links = content.named("link")
    listed = {id for link in links for id in link.words("targets")}
    for link in links:
        ids = [id for id in link.words("targets") if id in by_id]
        ids += [id for id in by_id if id not in listed] if link is links[-1] else []
        if ids:
            link.attributes["targets"] = " ".join(ids)
        elif link.words("targets"):
            content.children.remove(link)
    node.regions = [by_id[id] for link in content.named("link") for id in link.words("targets")]


def _natural_number(object: str) -> int | None:
    digits = object[1:]
    is_natural = object[0] == LITERAL and digits.isascii() and digits.isdigit() and len(digits) < 19
    return int(digits) if is_natural else None
