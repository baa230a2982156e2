"""Reads one instance by its schema into a LAF graph, and notes where it breaks that schema.

A construct with the role #NODE or an #ID becomes a node, and a reference an edge. Where such a link
is the whole value of a member, the edge alone records it. Deeper inside a value, a `vLabel` with the
edge's id keeps its place.
"""

from dataclasses import dataclass, replace

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.cdata import FORMATS
from graf2rdf.formats.pml.instance import Construct, Fault, Features, Instance, Mention
from graf2rdf.formats.pml.names import AM, CHILDNODES, HEAD, KNIT, LM, NODE, PML, TREES
from graf2rdf.formats.pml.schema import ATOMIC, Member, Schema, Type
from graf2rdf.model.element import MAX_DEPTH, Element
from graf2rdf.model.features import feature, set_content
from graf2rdf.model.graph import SUPPLIED_ID, Annotation, Edge, Item, Node
from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.xml import XmlElement
from graf2rdf.support.files.xml_text import attribute_name

#: None where edges say it all.
Value = str | Element | None
_PREFIX = f"{{{PML}}}"
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_BLANKS = " \t\r\n"


@dataclass(slots=True)
class _Slot:
    """Where a value stands."""

    owner: Construct | None
    name: str
    #: The members from the owner down to here. None inside a list, alternative or sequence.
    path: str | None
    role: str | None
    depth: int

    def inside(self, collection: Type, *, keeps_path: bool) -> "_Slot":
        path = self.path if keeps_path else None
        return _Slot(self.owner, self.name, path, collection.role or self.role, self.depth + 1)


class InstanceReader:
    def __init__(self, path: str, number: int) -> None:
        """`number` keeps the ids that are supplied here apart from those of the other layers."""
        self._path, self._supplied = path, f"{SUPPLIED_ID}{number}-"
        self._found = Instance()

    def read(self, root: XmlElement, schema: Schema) -> Instance:
        head = root.find(HEAD)
        if head is not None:
            root.text = (root.text or "").strip(_BLANKS) + (head.tail or "")
            root.remove(head)
        slot, self._found.root_name = _Slot(None, schema.root.name, "", None, 0), schema.root.name
        if root.tag != _PREFIX + schema.root.name:
            self._fault("undeclared", f"the schema's root is <{schema.root.name}>", root, slot)
        else:
            self._found.root = self._features(schema.root.type, root, dict(root.attrib), slot)
        return self._found

    def _fault(self, rule: str, message: str, xml: XmlElement, slot: _Slot) -> None:
        id = slot.owner and slot.owner.node.id
        self._found.faults.append(
            Fault(
                rule, message, xml.sourceline, None if not id or id.startswith(SUPPLIED_ID) else id
            )
        )

    def _undeclared(self, what: str, xml: XmlElement, slot: _Slot) -> None:
        self._fault("undeclared", f"the schema does not declare {what} in {slot.name}", xml, slot)

    def _add(self, item: Item, line: int | None) -> None:
        item.id = item.id or f"{self._supplied}{len(self._found.items)}"
        self._found.items.append(item)
        self._found.lines.append(line)

    def _value(
        self, type_: Type, xml: XmlElement, attributes: dict[str, str], slot: _Slot
    ) -> Value:
        if type_.fault:
            raise type_.fault
        if type_.knitted and (attributes or len(xml)):
            type_ = type_.knitted
        kind = type_.kind
        if type_.is_node or slot.role == NODE:
            return self._node(type_, xml, attributes, slot, type_.name or slot.name)
        if kind in ATOMIC:
            if not (attributes or len(xml)):
                return self._atom(type_, xml.text or "", xml, slot)
            return self._atom_with_more(type_, xml, attributes, slot)
        if slot.depth > MAX_DEPTH - 6:
            raise failure(
                "over-limit", f"values are nested over {MAX_DEPTH} deep", self._path, xml.sourceline
            )
        if kind == "sequence":
            return self._sequence(type_, xml, attributes, slot)
        if kind in ("list", "alt"):
            return self._collection(type_, xml, attributes, slot)
        before = len(self._found.items)
        features = self._features(type_, xml, attributes, slot)
        return (
            structure(features)
            if features or slot.path is None or before == len(self._found.items)
            else None
        )

    def _atom_with_more(
        self, type_: Type, xml: XmlElement, attributes: dict[str, str], slot: _Slot
    ) -> Value:
        """The reference implementation lets attributes pass on plain text, so real files have them."""
        text = self._atom(type_, xml.text or "", xml, slot)
        is_carried = isinstance(text, str) and slot.role != names.ID
        self._nothing_else(xml, {} if is_carried else attributes, slot, text=False)
        for name in attributes if is_carried else ():
            self._fault(
                "attribute",
                f"the schema does not declare the attribute {name} in {slot.name}",
                xml,
                slot,
            )
        return structure(
            {names.TEXT: text or "", **{attribute_name(k): v for k, v in attributes.items()}}
        )

    def _nothing_else(
        self, xml: XmlElement, attributes: dict[str, str], slot: _Slot, *, text: bool
    ) -> None:
        for name in attributes:
            self._undeclared(f"the attribute {name}", xml, slot)
        for child in xml:
            self._undeclared(f"<{_name(child)}>", child, slot)
        if text:
            self._no_text(xml, slot)

    def _no_text(self, xml: XmlElement, slot: _Slot) -> None:
        for holder, text in ((xml, xml.text), *[(child, child.tail) for child in xml]):
            if text and text.strip(_BLANKS):
                self._undeclared(f"the text {text.strip()!r:.40}", holder, slot)

    def _atom(self, type_: Type, text: str, xml: XmlElement, slot: _Slot) -> Value:
        if type_.fault:
            raise type_.fault
        if type_.kind != "cdata":
            if text and text not in type_.values:
                self._fault("choice", f"{text!r} is not an allowed value of {slot.name}", xml, slot)
        elif text and (holds := FORMATS[type_.format]) and not holds(text):
            self._fault("format", f"{slot.name} must be {type_.format}, not {text!r}", xml, slot)
        if not type_.is_reference or slot.role == names.ID:
            return text
        if slot.owner is None:
            self._found.mentions += [Mention(text, xml.sourceline)] if text else []
            return text
        edge, annotation = self._edge(slot, text, names.REFERENCE_SPACE, xml.sourceline)
        self._found.mentions.append(
            Mention(text, xml.sourceline, edge, annotation, slot.role == KNIT)
        )
        return _place_of(edge) if slot.path is None else None

    def _edge(
        self, slot: _Slot, target: Node | str, space: str, line: int | None
    ) -> tuple[Edge, Annotation]:
        self._add(edge := Edge(None, None, slot.owner.node if slot.owner else None, target), line)
        within, _, label = (slot.path or slot.name).rpartition("/")
        features = {names.WITHIN: within} if within else {}
        self._add(annotation := Annotation(None, None, label, edge, space, features), line)
        return edge, annotation

    def _node(
        self,
        type_: Type,
        xml: XmlElement,
        attributes: dict[str, str],
        slot: _Slot,
        label: str,
        role: str | None = None,
    ) -> Value:
        found, line, owner = self._found, xml.sourceline, slot.owner
        is_tree_node = NODE in (type_.role, slot.role, role)
        space = names.NODE_SPACE if is_tree_node else names.CONSTRUCT_SPACE
        node = Node(None, None, [])
        construct = Construct(
            node, Annotation(None, None, label, node, space, {}), type_, line, xml.getparent()
        )
        self._add(node, line)
        self._add(construct.annotation, line)
        found.constructs.append(construct)
        features = self._features(type_, xml, attributes, _Slot(construct, label, "", None, 0))
        if all(type(value) is str for value in features.values()):
            construct.annotation.features = features  # type: ignore[assignment]
        else:
            set_content(construct.annotation, Element("a", children=[structure(features)]))
        if is_tree := slot.role == TREES and is_tree_node:
            found.trees.append(node)
        if owner is None:
            return None if is_tree and slot.path is not None else _place_of(node)
        if slot.role == CHILDNODES:
            construct.parent = owner
            self._add(edge := Edge(None, None, owner.node, node), line)
            return None if slot.path is not None else _place_of(edge)
        edge, _ = self._edge(slot, node, names.MEMBER_SPACE, line)
        return _place_of(edge) if slot.path is None else None

    def _features(
        self, type_: Type, xml: XmlElement, attributes: dict[str, str], slot: _Slot
    ) -> Features:
        """Any type as features. What is not a structure has its content in one feature."""
        features: Features = {}
        if type_.kind == "structure":
            self._members(type_, xml, attributes, slot, features)
            return features
        content: Type | None = type_
        if type_.kind == "container":
            self._require(
                type_, self._attributes(type_, xml, attributes, slot, features), xml, slot
            )
            _imply(type_, features)
            content = type_.content
            alternatives = xml.findall(AM) if type_.inner else []
            if type_.inner and len(alternatives) <= 1 and (not alternatives or len(xml) == 1):
                inner = next(iter(alternatives), xml)
                self._members(
                    type_.inner,
                    inner,
                    attributes | dict(inner.attrib) if alternatives else attributes,
                    slot,
                    features,
                )
                return features
        if content is None:
            self._nothing_else(xml, attributes, slot, text=True)
            return features
        if content is type_ and type_.is_node:
            content = replace(type_, role=None)
        inner_slot = self._below(slot, type_.content_name, content.role)
        inner_slot.name = slot.name
        if (value := self._value(content, xml, attributes, inner_slot)) is not None:
            features[type_.content_name] = value
        return features

    def _below(self, slot: _Slot, name: str, role: str | None) -> _Slot:
        path = None if slot.path is None else f"{slot.path}/{name}" if slot.path else name
        if role == CHILDNODES and not (slot.owner and path == slot.owner.type.children_path):
            path = None
        return _Slot(slot.owner, name, path, role, slot.depth + 2)

    def _attributes(
        self,
        type_: Type,
        xml: XmlElement,
        attributes: dict[str, str],
        slot: _Slot,
        features: Features,
    ) -> set[str]:
        """Take those that the type declares. Returns the names of the ones that are not empty."""
        filled = set()
        for key in list(attributes):
            name = "xml:id" if key == _XML_ID else key
            if (member := type_.members.get(name)) and member.is_attribute:
                if text := attributes.pop(key):
                    filled.add(name)
                value = self._atom(member.type, text, xml, self._below(slot, name, member.role))
                self._keep(member, value, xml, slot, features)
        return filled

    def _members(
        self,
        type_: Type,
        xml: XmlElement,
        attributes: dict[str, str],
        slot: _Slot,
        features: Features,
    ) -> None:
        filled = self._attributes(type_, xml, attributes, slot, features) if attributes else set()
        for name in attributes:
            self._undeclared(f"the attribute {name}", xml, slot)
        plain_members, seen, between = type_.plain_members, set(), xml.text or ""
        for child in xml:
            tag, text = child.tag, child.text
            between += child.tail or ""
            plain = plain_members.get(tag)  # type: ignore[arg-type]
            if (
                plain
                and text
                and tag not in seen
                and plain[1](text)
                and not (len(child) or child.keys())
            ):
                features[plain[0]] = text  # most members are like this
                filled.add(plain[0])
            elif (
                (member := type_.members.get(name := _name(child)))
                and not member.is_attribute
                and tag not in seen
            ):
                own = dict(child.items())
                if own or text or len(child):
                    filled.add(name)
                value = self._value(member.type, child, own, self._below(slot, name, member.role))
                self._keep(member, value, child, slot, features)
            else:
                self._undeclared(f"{'a second ' if tag in seen else ''}<{name}>", child, slot)
            seen.add(tag)
        if between.strip(_BLANKS):
            self._no_text(xml, slot)
        self._require(type_, filled, xml, slot)
        _imply(type_, features)

    def _require(self, type_: Type, filled: set[str], xml: XmlElement, slot: _Slot) -> None:
        for name in type_.required:
            if name not in filled and name.removesuffix(".rf") not in filled:
                self._fault("required", f"{slot.name} must have a non-empty {name}", xml, slot)

    def _keep(
        self, member: Member, value: Value, xml: XmlElement, slot: _Slot, features: Features
    ) -> None:
        if (
            member.role == names.ID
            and slot.owner
            and slot.path == ""
            and isinstance(value, str)
            and value
        ):
            slot.owner.node.id = value
            if self._found.by_id.setdefault(value, slot.owner.node) is not slot.owner.node:
                self._fault("unique-id", f"the id {value} is used earlier in the file", xml, slot)
        elif value is not None:
            features[member.name] = value

    def _collection(
        self, type_: Type, xml: XmlElement, attributes: dict[str, str], slot: _Slot
    ) -> Value:
        content, is_list = type_.content, type_.kind == "list"
        assert content
        bracket = LM if is_list else AM
        if len(xml) and any(child.tag == bracket for child in xml):
            for name in attributes:
                self._undeclared(f"the attribute {name}", xml, slot)
            for child in xml:
                if child.tag != bracket:
                    self._undeclared(f"<{_name(child)}> beside <{bracket[-2:]}>", child, slot)
            self._no_text(xml, slot)
            members = [(child, dict(child.items())) for child in xml if child.tag == bracket]
        else:
            text = xml.text or ""
            has_text = text.strip(_BLANKS) or (text and "\n" not in text and content.kind in ATOMIC)
            members = (
                [(xml, attributes)] if not is_list or attributes or len(xml) or has_text else []
            )
        are_links = content.is_node or (content.is_reference and slot.owner is not None)
        inner = slot.inside(type_, keeps_path=are_links)
        values = [
            v
            for child, own in members
            if (v := self._value(content, child, own, inner)) is not None
        ]
        if members and not values:
            return None
        if not is_list and len(values) == 1:
            return values[0]
        attributes = {"org": "list" if type_.is_ordered else "bag"} if is_list else {}
        return Element(
            "vColl" if is_list else "vAlt", attributes, children=list(map(_as_element, values))
        )

    def _sequence(
        self, type_: Type, xml: XmlElement, attributes: dict[str, str], slot: _Slot
    ) -> Value:
        for name in attributes:
            self._undeclared(f"the attribute {name}", xml, slot)
        if not type_.has_text:
            self._no_text(xml, slot)
        members = [(child, type_.members.get(_name(child))) for child in xml]
        only_nodes = not type_.has_text and all(
            m and (m.role == NODE or (m.type.is_node and slot.owner)) for _, m in members
        )
        inner = slot.inside(type_, keeps_path=only_nodes)
        values, constituents = [], []
        for child, member in [(None, None), *members]:
            if child is not None and member is None:
                self._undeclared(f"<{_name(child)}>", child, slot)
            elif child is not None and member is not None:
                constituents.append(member.name)
                values.append(self._constituent(member, child, inner))
            if type_.has_text and (text := xml.text if child is None else child.tail):
                constituents.append("#TEXT")
                values.append(Element("string", text=text))
        if type_.pattern and not type_.pattern.fullmatch(
            "".join(f"{name};" for name in constituents)
        ):
            self._fault(
                "pattern",
                f"the content of {slot.name} does not match {type_.content_pattern!r}",
                xml,
                slot,
            )
        kept = [_as_element(value) for value in values if value is not None]
        return None if values and not kept else Element("vColl", {"org": "list"}, children=kept)

    def _constituent(self, member: Member, xml: XmlElement, slot: _Slot) -> Value:
        """An element of a sequence. Its name is a node's label, or else the type of a structure."""
        named = _Slot(slot.owner, member.name, slot.path, slot.role, slot.depth + 1)
        if member.type.is_node or member.role == NODE:
            return self._node(member.type, xml, dict(xml.attrib), named, member.name, member.role)
        features = self._features(
            member.type, xml, dict(xml.attrib), replace(named, path=None, role=None)
        )
        return structure(features, member.name)


def _imply(type_: Type, features: Features) -> None:
    if type_.implied and (omitted := [name for name in type_.implied if name not in features]):
        features.update({name: type_.implied[name] for name in omitted})
        features[names.IMPLIED] = " ".join(
            [*str(features.get(names.IMPLIED, "")).split(), *omitted]
        )


def structure(features: Features, type_: str | None = None) -> Element:
    return Element(
        "fs",
        {"type": type_} if type_ else {},
        children=[feature(*pair) for pair in features.items()],
    )


def _as_element(value: str | Element) -> Element:
    return Element("string", text=value) if isinstance(value, str) else value


def _place_of(item: Item) -> Element:
    return Element("vLabel", {"name": item.id or ""})


def _name(xml: XmlElement) -> str:
    return str(xml.tag).removeprefix(_PREFIX)
