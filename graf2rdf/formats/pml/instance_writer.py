"""Writes one layer as an instance, by walking its schema: the inverse of `instance`."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.names import CHILDNODES, NODE, TREES
from graf2rdf.formats.pml.schema import ATOMIC, Schema, Type
from graf2rdf.model.element import Element
from graf2rdf.model.features import all_features, value_of
from graf2rdf.model.graph import SUPPLIED_ID, Annotation, Edge, Item, Layer, Node, Reference
from graf2rdf.support.diagnostics import Log
from graf2rdf.support.files.xml_text import escaped_text, start_tag


class Link(NamedTuple):
    target: Reference
    alias: str | None = None
    #: Whether the target stands in this place, and is not only referred to.
    is_member: bool = False


Value = str | Element | Link
Features = dict[str, list[Value]]


@dataclass
class _Owner:
    """A node, or the root, with the links that are still to be written."""

    item: Item | None
    #: By the name of the `vLabel` that keeps their place, and the others by the path of their member.
    placed: dict[str, Link] = field(default_factory=dict)
    free: dict[str, list[Link]] = field(default_factory=lambda: defaultdict(list))


@dataclass
class _Content:
    attributes: dict[str, str] = field(default_factory=dict)
    #: An element as its name and content, or text.
    parts: list["tuple[str, _Content] | str"] = field(default_factory=list)
    is_mixed: bool = False


class InstanceWriter:
    def __init__(
        self, layer: Layer, homes: dict[Item, Layer], aliases: dict[Layer, str], log: Log
    ) -> None:
        self._layer, self._homes, self._aliases, self._log = layer, homes, aliases, log
        self._annotations: dict[Reference | None, Annotation] = {}
        for a in sorted(layer.of(Annotation), key=lambda a: not (a.space or "").startswith("pml-")):
            if self._annotations.setdefault(a.target, a) is not a or not isinstance(a.target, Item):
                self._lost("an annotation beyond the one that a PML construct has", a)
        self._edges: dict[Reference | None, list[Edge]] = defaultdict(list)
        for edge in layer.of(Edge):
            self._edges[edge.source].append(edge)
        self._unwritten = set(layer.of(Node))
        self._nodes = {node.id: node for node in reversed(layer.of(Node))}

    def _lost(self, what: str, item: Item | None) -> None:
        self._log.add(
            "unwritable-statements",
            f"PML has no place for {what}",
            self._layer.path,
            id=item.id if item else None,
        )

    def xml(self, schema: Schema, kept: Element, head: str) -> str:
        values = [pair for fs in kept.named("fs") for pair in _pairs(fs)]
        owner, nodes = _Owner(None), self._nodes
        places = _places(values)
        owner.placed = {id: Link(nodes[id]) for id in places if id in nodes}
        held = {
            e.target
            for e in self._layer.of(Edge)
            if (a := self._annotations.get(e)) and a.space == names.MEMBER_SPACE
        }
        roots = (nodes.get(root.get("node.id")) for root in self._layer.declared("root"))
        owner.free[TREES] = [
            Link(node) for node in roots if node and node.id not in places and node not in held
        ]
        content = self._whole(schema.root.type, values, owner, None)
        for node in self._layer.of(Node):
            if node in self._unwritten:
                self._lost("a node that no edge or root leads to", node)
        pieces = [
            start_tag(schema.root.name, content.attributes, f' xmlns="{names.PML}"'),
            f">\n  {head}",
        ]
        _render(content, "", pieces)
        return "".join([*pieces, f"</{schema.root.name}>\n"])

    def _whole(
        self, type_: Type, values: list[tuple[str, Value]], owner: _Owner, id: str | None
    ) -> _Content:
        features = _grouped(values)
        if id and (id_member := type_.id_member or (type_.inner and type_.inner.id_member)):
            features.setdefault(id_member, [id])
        content = self._features(type_, features, owner, "")
        for path, links in owner.free.items():
            if links:
                self._lost(f"{len(links)} edges for {path}", owner.item)
        return content

    def _node(self, type_: Type, link: Value, owner: _Owner) -> _Content | None:
        node = link.target if isinstance(link, Link) else None
        if (
            isinstance(node, Node) and self._homes[node] is not self._layer
        ):  # GrAF took the id for another layer's
            node = self._nodes.get(node.id, node)
        if not isinstance(node, Node) or node not in self._unwritten:
            if not isinstance(
                node, str
            ):  # else the user has deleted it, and the edge is known to dangle
                self._lost("a value that is not a node of this layer with one parent", owner.item)
            return None
        self._unwritten.remove(node)
        values: list[tuple[str, Value]] = (
            [*all_features(a)] if (a := self._annotations.get(node)) else []
        )
        own, places = _Owner(node), _places(values)
        for edge in self._edges.get(node, ()):
            if edge.target is not None:
                said = self._annotations.get(edge)
                path = (
                    "/".join(filter(None, (said.features.get(names.WITHIN), said.label)))
                    if said
                    else CHILDNODES
                )
                alias = said.features.get(names.ALIAS) if said else None
                out = Link(edge.target, alias, bool(said and said.space == names.MEMBER_SPACE))
                if edge.id in places:
                    own.placed[edge.id or ""] = out
                else:
                    own.free[path].append(out)
        is_supplied = (node.id or "").startswith(SUPPLIED_ID)
        return self._whole(type_, values, own, None if is_supplied else node.id)

    def _features(
        self, type_: Type, features: Features, owner: _Owner, path: str | None
    ) -> _Content:
        content, name = _Content(), type_.content_name
        _omit_implied(type_, features)
        if type_.kind in ("structure", "container"):
            self._members(type_, features, owner, path, content)
        inner = {"structure": None, "container": type_.content}.get(type_.kind, type_)
        has_content = name in features or names.below(path, name) in owner.free
        if type_.inner and not has_content:
            self._members(type_.inner, features, owner, path, content)
        elif inner:
            inner = replace(type_, role=None) if inner is type_ and type_.is_node else inner
            found = self._slot(
                inner, inner.role, features.pop(name, []), owner, names.below(path, name)
            )
            if found and found.attributes.keys() & content.attributes.keys():
                found = _Content(parts=[("LM" if inner.kind == "list" else "AM", found)])
            if found:
                content = _Content(
                    content.attributes | found.attributes, found.parts, found.is_mixed
                )
        for unknown in features:
            self._lost(f"the feature {unknown!r}, which the schema does not declare", owner.item)
        return content

    def _members(
        self, type_: Type, features: Features, owner: _Owner, path: str | None, content: _Content
    ) -> None:
        for name, member in type_.members.items():
            if name in features or owner.free:
                found = self._slot(
                    member.type, member.role, features.pop(name, []), owner, names.below(path, name)
                )
                if found and member.is_attribute:
                    content.attributes[name] = "".join(
                        part for part in found.parts if isinstance(part, str)
                    )
                elif found:
                    content.parts.append((name, found))

    def _slot(
        self, type_: Type, role: str | None, values: list[Value], owner: _Owner, path: str | None
    ) -> _Content | None:
        """The value of one member: what its feature has, and the edges that stand for the rest."""
        is_by_role = role == CHILDNODES or (role == TREES and owner.item is None)
        values = [
            *values,
            *(owner.free.pop((role if is_by_role else path) or "", []) if path else []),
        ]
        if type_.kind in ("structure", "container") and not (type_.is_node or role == NODE):
            has_links = path and any(key.startswith(f"{path}/") for key in owner.free)
            has_trees = path and owner.free.get(TREES) and _holds_trees(type_)
            values = values or ([Element("fs")] if has_links or has_trees else [])
        return self._value(type_, role, values, owner, path) if values else None

    def _value(
        self, type_: Type, role: str | None, values: list[Value], owner: _Owner, path: str | None
    ) -> _Content | None:
        is_node = type_.is_node or role == NODE
        if type_.kind in ("list", "alt", "sequence") and not is_node:
            own = "vAlt" if type_.kind == "alt" else "vColl"
            members = [
                m
                for v in values
                for m in (v.children if isinstance(v, Element) and v.name == own else [v])
            ]
            present = [
                found for member in members if (found := _followed(member, owner)) is not None
            ]
            return (
                self._sequence(type_, present, owner)
                if type_.kind == "sequence"
                else self._collection(type_, present, owner)
            )
        if len(values) > 1:
            self._lost(f"a second value of {path or 'a member'}", owner.item)
        if (value := _followed(values[0], owner)) is None:
            return None
        if type_.knitted and _is_copy(value):
            return self._value(type_.knitted, None, values[:1], owner, path)
        if is_node:
            return self._node(type_, value, owner)
        if type_.kind in ATOMIC:
            if isinstance(value, Element) and names.TEXT in (held := dict(_pairs(value))):
                texts = {name: self._text(inner) or "" for name, inner in held.items()}
                return _Content(texts, [texts.pop(names.TEXT)], is_mixed=True)
            if (text := self._text(value)) is not None:
                return _Content(parts=[text], is_mixed=True)
        elif isinstance(value, Element) and value.name == "fs":
            return self._features(type_, _grouped(_pairs(value)), owner, path)
        self._lost(
            f"this value of {path or 'a member'}, which should be a {type_.kind}", owner.item
        )
        return None

    def _text(self, value: Value) -> str | None:
        if not isinstance(value, Link):
            return (
                value
                if isinstance(value, str)
                else value.text
                if value.name == "string"
                else value.get("value")
            )
        if isinstance(value.target, str):
            return value.target
        alias = self._aliases.get(self._homes[value.target]) if value.alias is None else value.alias
        return None if alias is None else f"{alias}#{value.target.id}" if alias else value.target.id

    def _collection(self, type_: Type, values: list[Value], owner: _Owner) -> _Content | None:
        assert type_.content
        members = [
            found for v in values if (found := self._value(type_.content, None, [v], owner, None))
        ]
        if len(members) == 1 and (
            type_.kind == "alt"
            or (
                members[0].is_mixed
                and type_.content.kind in ATOMIC
                and str(members[0].parts[0]).strip()
            )
        ):
            return members[0]
        return _Content(
            parts=[("LM" if type_.kind == "list" else "AM", member) for member in members]
        )

    def _sequence(self, type_: Type, values: list[Value], owner: _Owner) -> _Content:
        content = _Content(is_mixed=type_.has_text)
        for value in values:
            if isinstance(value, Link):
                said = self._annotations.get(value.target)
                name = (
                    said.label
                    if said and said.label in type_.members
                    else next(iter(type_.members))
                    if len(type_.members) == 1
                    else None
                )
                found = self._node(type_.members[name].type, value, owner) if name else None
            elif isinstance(value, Element) and (name := value.get("type")) in type_.members:
                found = self._features(
                    type_.members[name].type, _grouped(_pairs(value)), owner, None
                )
            elif type_.has_text and (text := self._text(value)) is not None:
                content.parts.append(text)
                continue
            else:
                name, found = None, None
                self._lost("a member of a sequence that the schema does not declare", owner.item)
            if name and found:
                content.parts.append((name, found))
        return content


def _omit_implied(type_: Type, features: Features) -> None:
    constants = type_.implied | (type_.inner.implied if type_.inner else {})
    for name in " ".join(map(str, features.pop(names.IMPLIED, []))).split():
        if name in constants and features.get(name) == [constants[name]]:
            del features[name]


def _is_copy(value: Value) -> bool:
    return (
        value.is_member
        if isinstance(value, Link)
        else isinstance(value, Element) and value.name == "fs"
    )


def _followed(value: Value, owner: _Owner) -> Value | None:
    """The link whose place a `vLabel` keeps. None if that link has been deleted."""
    if isinstance(value, Element) and value.name == "vLabel":
        return owner.placed.get(value.get("name") or "")
    return value


def _holds_trees(type_: Type, depth: int = 0) -> bool:
    inner = [*(m.type for m in type_.members.values()), *filter(None, [type_.content])]
    is_here = TREES in (
        *(m.role for m in type_.members.values()),
        type_.content and type_.content.role,
    )
    return is_here or (
        depth < 8
        and any(
            _holds_trees(t, depth + 1)
            for t in inner
            if t.kind in ("structure", "container") and not t.is_node
        )
    )


def _pairs(structure: Element) -> list[tuple[str, Value]]:
    return [
        (f.get("name") or "", value)
        for f in structure.named("f")
        if (value := value_of(f)) is not None
    ]


def _grouped(pairs: list[tuple[str, Value]]) -> Features:
    features: Features = {}
    for name, value in pairs:
        features.setdefault(name, []).append(value)
    return features


def _places(pairs: list[tuple[str, Value]]) -> set[str]:
    trees = (value for _, value in pairs if isinstance(value, Element))
    return {label.get("name") or "" for tree in trees for label in tree.find_all("vLabel")}


def _render(content: _Content, indent: str, pieces: list[str]) -> None:
    for part in content.parts:
        if isinstance(part, str):
            pieces.append(escaped_text(part))
            continue
        name, inner = part
        pieces += "" if content.is_mixed else f"\n{indent}  ", start_tag(name, inner.attributes, "")
        if any(inner.parts):
            pieces.append(">")
            _render(inner, indent + "  ", pieces)
            pieces.append(f"</{name}>")
        else:
            pieces.append("/>")
    pieces.append("" if content.is_mixed else f"\n{indent}")
