"""Reads one instance by its schema into a LAF graph, and notes where it breaks that schema.

A construct with the role #NODE or an #ID becomes a node, and a reference an edge. Where such a link
is the whole value of a member, the edge alone records it. Deeper inside a value, a `vLabel` with the
edge's id keeps its place.
"""

from dataclasses import replace

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.instance import Features, Instance
from graf2rdf.formats.pml.names import AM, CHILDNODES, HEAD, LM, NODE, PML, TREES
from graf2rdf.formats.pml.recording import BLANKS, Recorder, Slot, name_of
from graf2rdf.formats.pml.schema import ATOMIC, Member, Schema, Type
from graf2rdf.model.element import MAX_DEPTH, Element
from graf2rdf.model.features import feature, set_content
from graf2rdf.model.graph import Edge, Item
from graf2rdf.support.diagnostics import failure
from graf2rdf.support.files.xml import XmlElement
from graf2rdf.support.files.xml_text import attribute_name

#: None where edges say it all.
Value = str | Element | None
#: Those of an element that nothing has taken yet.
Attributes = dict[str, str]
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


class InstanceReader:
    def __init__(self, path: str, number: int) -> None:
        """`number` is the instance's place in its document."""
        self._path, self._record = path, Recorder(number)

    def read(self, root: XmlElement, schema: Schema) -> Instance:
        if (head := root.find(HEAD)) is not None:
            root.text = (root.text or "").strip(BLANKS) + (head.tail or "")
            self._record.instance.before_head = len(list(head.itersiblings("*", preceding=True)))
            root.remove(head)
        instance, name = self._record.instance, schema.root.name
        instance.root_name, slot = name, Slot(None, name, "", None, 0)
        if root.tag == f"{{{PML}}}{name}":
            instance.root = self._features(schema.root.type, root, dict(root.attrib), slot)
        else:
            self._record.fault("undeclared", f"the schema's root is <{name}>", root, slot)
        return instance

    def _value(self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot) -> Value:
        is_bare = not (attributes or len(xml))
        if type_.fault:
            raise type_.fault
        if type_.knitted and not is_bare:
            type_ = type_.knitted
        if type_.is_node or slot.role == NODE:
            return self._node(type_, xml, attributes, slot, type_.name or slot.name)
        if type_.kind in ATOMIC:
            text = self._atom(type_, xml.text or "", xml, slot)
            return text if is_bare else self._with_attributes(text, xml, attributes, slot)
        if slot.depth > MAX_DEPTH - 6:
            message = f"values are nested over {MAX_DEPTH} deep"
            raise failure("over-limit", message, self._path, xml.sourceline)
        if type_.kind == "sequence":
            return self._sequence(type_, xml, attributes, slot)
        if type_.kind in ("list", "alt"):
            return self._collection(type_, xml, attributes, slot)
        items = self._record.instance.items
        before, features = len(items), self._features(type_, xml, attributes, slot)
        is_only_edges = not features and slot.path is not None and len(items) > before
        return None if is_only_edges else structure(features)

    def _atom(self, type_: Type, text: str, xml: XmlElement, slot: Slot) -> Value:
        if type_.fault:
            raise type_.fault
        if text and not type_.allows(text):
            if type_.kind == "cdata":
                rule, message = "format", f"{slot.name} must be {type_.format}, not {text!r}"
            else:
                rule, message = "choice", f"{text!r} is not an allowed value of {slot.name}"
            self._record.fault(rule, message, xml, slot)
        if not type_.is_reference or slot.role == names.ID:
            return text
        edge = self._record.reference(slot, text, xml.sourceline)
        return text if edge is None else _placed(edge, slot)

    def _with_attributes(
        self, text: Value, xml: XmlElement, attributes: Attributes, slot: Slot
    ) -> Value:
        """The reference implementation lets attributes pass on plain text, so real files have them."""
        is_carried = isinstance(text, str) and slot.role != names.ID
        for name in attributes:
            rule = "attribute" if is_carried else "undeclared"
            self._record.undeclared(f"the attribute {name}", xml, slot, rule)
        self._record.no_elements(xml, slot)
        named = {attribute_name(key): value for key, value in attributes.items()}
        return structure({names.TEXT: text or "", **named})

    def _node(
        self,
        type_: Type,
        xml: XmlElement,
        attributes: Attributes,
        slot: Slot,
        label: str,
        role: str | None = None,
    ) -> Value:
        record, is_tree_node = self._record, NODE in (type_.role, slot.role, role)
        space = names.NODE_SPACE if is_tree_node else names.CONSTRUCT_SPACE
        construct = record.construct(type_, label, space, xml)
        construct.owner, is_in_tree = slot.owner, slot.owner and slot.owner.type.children_path
        construct.stands_for_owner = bool(
            is_in_tree and not is_tree_node and slot.role != CHILDNODES
        )
        features = self._features(type_, xml, attributes, Slot(construct, label, "", None, 0))
        if all(type(value) is str for value in features.values()):
            construct.annotation.features = features  # type: ignore[assignment]
        else:
            set_content(construct.annotation, Element("a", children=[structure(features)]))
        node, is_root = construct.node, is_tree_node and slot.role == TREES
        if is_root:
            record.instance.trees.append(node)
        if slot.owner is None:
            return _placed(node, slot) if is_root else _place_of(node)
        if slot.role == CHILDNODES:
            construct.parent = slot.owner
            record.add(edge := Edge(None, None, slot.owner.node, node), construct.line)
        else:
            edge, _ = record.labelled_edge(slot, node, names.MEMBER_SPACE, construct.line)
        return _placed(edge, slot)

    def _features(
        self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot
    ) -> Features:
        """Any type as features. What is not a structure has its content in one feature."""
        if type_.kind == "structure":
            return self._members(type_, xml, attributes, slot, {})
        if type_.kind == "container":
            return self._container(type_, xml, attributes, slot)
        content = replace(type_, role=None) if type_.is_node else type_
        return self._content(type_.content_name, content, xml, attributes, slot)

    def _container(
        self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot
    ) -> Features:
        features: Features = {}
        filled = self._attributes(type_, xml, attributes, slot, features)
        self._record.require(type_, filled, xml, slot)
        _imply(type_, features)
        if type_.inner and not (alternatives := xml.findall(AM)):
            return self._members(type_.inner, xml, attributes, slot, features)
        if type_.inner and len(xml) == 1:
            (only,) = alternatives
            return self._members(type_.inner, only, attributes | dict(only.attrib), slot, features)
        if type_.content:
            return features | self._content(
                type_.content_name, type_.content, xml, attributes, slot
            )
        self._record.no_attributes(attributes, xml, slot)
        self._record.no_elements(xml, slot)
        self._record.no_text(xml, slot)
        return features

    def _content(
        self, name: str, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot
    ) -> Features:
        inner = slot.member(name, type_.role)
        inner.name = slot.name
        value = self._value(type_, xml, attributes, inner)
        return {} if value is None else {name: value}

    def _attributes(
        self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot, features: Features
    ) -> set[str]:
        """Take those that the type declares. Returns the names of the ones that are not empty."""
        filled = set()
        for key in list(attributes):
            name = "xml:id" if key == _XML_ID else key
            if (member := type_.members.get(name)) and member.is_attribute:
                if text := attributes.pop(key):
                    filled.add(name)
                value = self._atom(member.type, text, xml, slot.member(name, member.role))
                self._keep(member, value, xml, slot, features)
        return filled

    def _members(
        self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot, features: Features
    ) -> Features:
        filled = self._attributes(type_, xml, attributes, slot, features)
        self._record.no_attributes(attributes, xml, slot)
        plain_members, seen, between = type_.plain_members, set(), xml.text or ""
        for child in xml:
            tag, text, own = child.tag, child.text, child.items()
            between += child.tail or ""
            plain = plain_members.get(tag)  # type: ignore[arg-type]
            if tag in seen:
                self._record.undeclared(f"a second <{name_of(child)}>", child, slot)
            elif plain and text and plain.allows(text) and not (own or len(child)):
                features[plain.name] = text  # the quick route: most members are just text
                filled.add(plain.name)
            elif (member := type_.members.get(name_of(child))) and not member.is_attribute:
                if own or text or len(child):
                    filled.add(member.name)
                value = self._value(
                    member.type, child, dict(own), slot.member(member.name, member.role)
                )
                self._keep(member, value, child, slot, features)
            else:
                self._record.undeclared(f"<{name_of(child)}>", child, slot)
            seen.add(tag)
        if between.strip(BLANKS):
            self._record.no_text(xml, slot)
        self._record.require(type_, filled, xml, slot)
        _imply(type_, features)
        return features

    def _keep(
        self, member: Member, value: Value, xml: XmlElement, slot: Slot, features: Features
    ) -> None:
        is_id = member.role == names.ID and slot.path == ""
        if is_id and slot.owner and value and isinstance(value, str):
            self._record.identify(slot, slot.owner, value, xml)
        elif value is not None:
            features[member.name] = value

    def _collection(
        self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot
    ) -> Value:
        content, members = type_.content, self._bracketed(type_, xml, attributes, slot)
        assert content
        are_links = content.is_node or (content.is_reference and slot.owner is not None)
        inner = slot.inside(type_, keeps_path=are_links)
        found = [self._value(content, child, own, inner) for child, own in members]
        values = [value for value in found if value is not None]
        if members and not values:
            return None
        if type_.kind == "alt" and len(values) == 1:
            return values[0]
        children = list(map(_as_element, values))
        if type_.kind == "alt":
            return Element("vAlt", children=children)
        return Element("vColl", {"org": "list" if type_.is_ordered else "bag"}, children=children)

    def _bracketed(
        self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot
    ) -> list[tuple[XmlElement, Attributes]]:
        """The members of a list or alternative. A lone one needs no bracket."""
        bracket = LM if type_.kind == "list" else AM
        if len(xml) and any(child.tag == bracket for child in xml):
            self._record.no_attributes(attributes, xml, slot)
            for child in xml:
                if child.tag != bracket:
                    self._record.undeclared(
                        f"<{name_of(child)}> beside <{bracket[-2:]}>", child, slot
                    )
            self._record.no_text(xml, slot)
            return [(child, dict(child.items())) for child in xml if child.tag == bracket]
        text, is_atomic = xml.text or "", type_.content and type_.content.kind in ATOMIC
        has_text = text.strip(BLANKS) or (text and "\n" not in text and is_atomic)
        is_empty = type_.kind == "list" and not (attributes or len(xml) or has_text)
        return [] if is_empty else [(xml, attributes)]

    def _sequence(self, type_: Type, xml: XmlElement, attributes: Attributes, slot: Slot) -> Value:
        self._record.no_attributes(attributes, xml, slot)
        if not type_.has_text:
            self._record.no_text(xml, slot)
        members = [(child, type_.members.get(name_of(child))) for child in xml]
        are_nodes = all(
            m and (m.role == NODE or (m.type.is_node and slot.owner)) for _, m in members
        )
        inner = slot.inside(type_, keeps_path=are_nodes and not type_.has_text)
        constituents = _text_run(type_, xml.text)
        for child, member in members:
            if member is None:
                self._record.undeclared(f"<{name_of(child)}>", child, slot)
            else:
                constituents.append((member.name, self._constituent(member, child, inner)))
            constituents += _text_run(type_, child.tail)
        if type_.pattern and not type_.pattern.fullmatch("".join(f"{n};" for n, _ in constituents)):
            message = f"the content of {slot.name} does not match {type_.content_pattern!r}"
            self._record.fault("pattern", message, xml, slot)
        kept = [_as_element(value) for _, value in constituents if value is not None]
        return (
            None if constituents and not kept else Element("vColl", {"org": "list"}, children=kept)
        )

    def _constituent(self, member: Member, xml: XmlElement, slot: Slot) -> Value:
        """An element of a sequence. Its name is a node's label, or else the type of a structure."""
        named, own = (
            Slot(slot.owner, member.name, slot.path, slot.role, slot.depth + 1),
            dict(xml.attrib),
        )
        if member.type.is_node or member.role == NODE:
            return self._node(member.type, xml, own, named, member.name, member.role)
        features = self._features(member.type, xml, own, replace(named, path=None, role=None))
        return structure(features, member.name)


def _text_run(sequence: Type, text: str | None) -> list[tuple[str, Value]]:
    return [(names.TEXT, text)] if text and sequence.has_text else []


def _placed(item: Item, slot: Slot) -> Value:
    """Where its path tells where an edge or a root belongs, no value need keep its place."""
    return _place_of(item) if slot.path is None else None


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
