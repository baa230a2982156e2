"""A simplified PML schema as a graph of types."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from graf2rdf.formats.pml.cdata import FORMATS
from graf2rdf.formats.pml.names import CHILDNODES, ID, KNIT, NODE, ORDER, PML
from graf2rdf.formats.pml.simplifying import S
from graf2rdf.support.diagnostics import Diagnostic, Graf2RdfError, failure
from graf2rdf.support.files.xml import XmlElement, split_tag

ATOMIC = ("cdata", "choice", "constant")
_KINDS = (*ATOMIC, "structure", "container", "sequence", "list", "alt")


@dataclass(eq=False)
class Member:
    """A member of a structure, an attribute of a container, or an element of a sequence."""

    name: str
    type: Type
    own_role: str | None = None
    is_required: bool = False
    is_attribute: bool = False

    @cached_property
    def role(self) -> str | None:
        return self.own_role or self.type.role


class PlainMember(NamedTuple):
    name: str
    allows: Callable[[str], object]


@dataclass(eq=False)
class Type:
    kind: str = ""
    name: str | None = None
    role: str | None = None
    members: dict[str, Member] = field(default_factory=dict)
    #: Of a list, an alternative or a container.
    content: Type | None = None
    format: str = "any"
    #: Of a choice or a constant.
    values: frozenset[str] = frozenset()
    is_ordered: bool = False
    has_text: bool = False
    content_pattern: str | None = None
    #: Of a constant.
    constant: str = ""
    #: Of a #KNIT reference: the type of the copy that may stand in its place.
    knitted: Type | None = None
    #: Of a type that the schema names but lacks: what to raise if an instance uses it.
    fault: Graf2RdfError | None = None

    @cached_property
    def is_reference(self) -> bool:
        return self.format == "PMLREF"

    @cached_property
    def inner(self) -> Type | None:
        """In a container of one structure among alternatives, as in PDT's m-layer, that structure."""
        alt = self.content if self.kind == "container" else None
        inner = alt.content if alt and alt.kind == "alt" else None
        is_distinct = (
            inner and inner.kind == "structure" and inner.members.keys().isdisjoint(self.members)
        )
        return inner if is_distinct and inner and inner.role != NODE else None

    def member_with(self, role: str) -> str | None:
        return (
            next((m.name for m in self.members.values() if m.role == role), None)
            if self.kind != "sequence"
            else None
        )

    @cached_property
    def id_member(self) -> str | None:
        return self.member_with(ID)

    @cached_property
    def order_member(self) -> str | None:
        return self.member_with(ORDER)

    @cached_property
    def is_node(self) -> bool:
        """Whether its constructs become nodes of the LAF graph."""
        return self.role == NODE or self.id_member is not None

    @cached_property
    def content_name(self) -> str:
        """The feature that holds the content of a container."""
        return "#content" if "content" in self.members and self.kind == "container" else "content"

    @cached_property
    def children_path(self) -> str | None:
        """The feature in whose place a node's plain edges stand."""
        content = self.content if self.kind == "container" else self
        if content and content.role == CHILDNODES:
            return self.content_name
        return self.member_with(CHILDNODES) or (
            self.inner.member_with(CHILDNODES) if self.inner else None
        )

    @cached_property
    def plain_members(self) -> dict[str, PlainMember]:
        """By tag, the elements that hold just text."""
        return {
            f"{{{PML}}}{m.name}": PlainMember(m.name, m.type.allows)
            for m in self.members.values()
            if m.type.kind in ATOMIC
            and not (m.is_attribute or m.type.is_reference or m.type.fault or m.role in (ID, NODE))
        }

    @cached_property
    def allows(self) -> Callable[[str], object]:
        """Tests the text of an atomic value that is not empty."""
        return (FORMATS[self.format] or bool) if self.kind == "cdata" else self.values.__contains__

    @cached_property
    def implied(self) -> dict[str, str]:
        """The constants that hold where their members are omitted (PML 1.1, section 2)."""
        members = self.members.values() if self.kind != "sequence" else ()
        return {m.name: m.type.constant for m in members if m.type.constant and not m.is_required}

    @cached_property
    def required(self) -> list[str]:
        return [member.name for member in self.members.values() if member.is_required]

    @cached_property
    def pattern(self) -> re.Pattern[str] | None:
        """The content pattern, to match against the constituents' names, each with a `;` after it."""
        if not self.content_pattern:
            return None
        names = re.sub(
            r"[^\s,|()?*+]+", lambda name: f"(?:{re.escape(name[0])};)", self.content_pattern
        )
        return re.compile(re.sub(r"[\s,]", "", names))


@dataclass
class Schema:
    root: Member
    #: The names under which an instance must bind others.
    references: list[str]
    #: Why each type that is missing could not be used.
    missing: list[Diagnostic]


def compile_schema(simple: XmlElement, path: str) -> Schema:
    compiler = _Compiler(simple, path)
    if (root := simple.find(S + "root")) is None:
        raise compiler.fault("the schema declares no root", simple)
    references = [r.get("name", "") for r in simple.findall(S + "reference")]
    return Schema(compiler.member(root), references, compiler.missing)


class _Compiler:
    def __init__(self, schema: XmlElement, path: str) -> None:
        self._path = path
        self._declared = {
            declaration.get("name"): declaration for declaration in schema.findall(S + "type")
        }
        self._named: dict[str, Type] = {}
        self.missing: list[Diagnostic] = []

    def fault(self, message: str, element: XmlElement) -> Graf2RdfError:
        return failure("bad-schema", message, self._path, element.sourceline)

    def member(self, xml: XmlElement) -> Member:
        is_attribute = xml.tag == S + "attribute" or xml.get("as_attribute") == "1"
        if (type_ := self._type_in(xml)) is None:
            raise self.fault(f"{xml.get('name')} has no type", xml)
        if is_attribute and type_.kind not in ATOMIC:
            raise self.fault(f"the attribute {xml.get('name')} is not atomic", xml)
        return Member(
            xml.get("name", ""), type_, xml.get("role"), xml.get("required") == "1", is_attribute
        )

    def _type_in(self, xml: XmlElement, *, knitted: bool = False) -> Type | None:
        """The type that an element names or holds. With #KNIT, the name is of what is referred to."""
        inner = next((child for child in xml if split_tag(child.tag)[1] in _KINDS), None)
        name = xml.get("type")
        if (
            xml.get("role") == KNIT
            and not knitted
            and inner is None
            and self._kind_of(name) != "list"
        ):
            return Type("cdata", format="PMLREF")
        if inner is not None and not (knitted and name):
            return self._filled(Type(), inner)
        if name is None:
            return None
        if name not in self._declared:
            fault = self.fault(f"there is no type {name}", xml)
            self.missing.append(fault.diagnostic)
            return Type("cdata", fault=fault)
        if name not in self._named:
            declaration = self._declared[name]
            self._named[name] = Type(name=name.removesuffix(".type"), role=declaration.get("role"))
            if (definition := declaration.find("*")) is None:
                raise self.fault(f"the type {name} is empty", declaration)
            self._filled(self._named[name], definition)
        return self._named[name]

    def _kind_of(self, name: str | None) -> str | None:
        definition = self._declared[name].find("*") if name in self._declared else None
        return None if definition is None else split_tag(definition.tag)[1]

    def _filled(self, type_: Type, xml: XmlElement) -> Type:
        type_.kind = kind = split_tag(xml.tag)[1]
        if kind not in _KINDS:
            raise self.fault(f"<{kind}> is not a PML type", xml)
        type_.name, type_.role = xml.get("name") or type_.name, xml.get("role") or type_.role
        type_.format, type_.is_ordered = xml.get("format", "any"), xml.get("ordered") == "1"
        type_.has_text, type_.content_pattern = (
            xml.find(S + "text") is not None,
            xml.get("content_pattern"),
        )
        values = [xml] if kind == "constant" else xml.findall(S + "value")
        type_.values = frozenset(
            text for v in values for text in (v.text or "", (v.text or "").strip())
        )
        type_.constant = (xml.text or "").strip() if kind == "constant" else ""
        if kind in ("list", "alt", "container"):
            type_.content = self._type_in(xml)
        for part in xml.iterchildren(S + "member", S + "attribute", S + "element"):
            member = type_.members[part.get("name", "")] = self.member(part)
            self._add_knitted(type_, part, member)
        self._check(type_, xml)
        return type_

    def _add_knitted(self, owner: Type, xml: XmlElement, member: Member) -> None:
        """A saved instance may hold a copy of what `w.rf` refers to: in `w`, or in `w.rf` itself."""
        knit = next(
            (e for e in (xml, xml.find(S + "list")) if e is not None and e.get("role") == KNIT),
            None,
        )
        if knit is None or knit.get("type") not in self._declared:
            return
        copied = self._type_in(knit, knitted=True)
        reference = member.type.content if member.type.kind == "list" else member.type
        if copied and reference and reference.is_reference and copied.kind != "list":
            reference.knitted = copied
        if copied and member.type.kind == "list" and copied.kind != "list":
            copied = Type("list", content=copied, is_ordered=member.type.is_ordered)
        name = member.name.removesuffix(".rf")
        owner.members.setdefault(name, Member(name, copied or member.type))

    def _check(self, type_: Type, xml: XmlElement) -> None:
        if type_.format not in FORMATS:
            raise self.fault(f"there is no format {type_.format}", xml)
        if type_.kind in ("list", "alt") and type_.content is None:
            raise self.fault(f"the {type_.kind} has no member type", xml)
        chain = [type_]  # these all stand in one element, so a loop would never end
        while inner := chain[-1].content:
            if inner in chain and all(link.kind != "list" for link in chain):
                raise self.fault("the type is its own content", xml)
            if inner in chain:
                break
            chain.append(inner)
        try:
            _ = type_.pattern
        except re.error:
            raise self.fault(f"{type_.content_pattern!r} is not a content pattern", xml) from None
