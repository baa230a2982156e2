"""Checks a PML schema itself, by sections 2, 4 and 6 of PML 1.1."""

import re
from collections.abc import Iterator
from difflib import get_close_matches

from graf2rdf.formats.pml.cdata import FORMATS
from graf2rdf.formats.pml.instance import Fault
from graf2rdf.formats.pml.names import CHILDNODES, ID, KNIT, NODE, ORDER, SCHEMA, TREES
from graf2rdf.formats.pml.schema import ATOMIC
from graf2rdf.formats.pml.simplifying import S
from graf2rdf.support.files.xml import XmlElement, split_tag

_KINDS = (*ATOMIC, "structure", "container", "sequence", "list", "alt")
_TYPE = " ".join(_KINDS)
#: element -> its attributes, with `!` on the required ones, and what it may hold
_SYNTAX = {
    "pml_schema": ("version", "revision description reference import derive root type"),
    "reference": ("name! readas", ""),
    "import": ("schema! type revision minimal_revision maximal_revision", ""),
    "derive": ("type! name", "structure sequence container choice"),
    "root": ("name! type role", _TYPE),
    "type": ("name! role", _TYPE),
    "structure": ("name role", "member delete"),
    "member": ("name! type role required as_attribute", _TYPE),
    "sequence": ("role content_pattern", "text element delete"),
    "element": ("name! type role", _TYPE),
    "container": ("type role", f"attribute delete {_TYPE}"),
    "attribute": ("name! type role required", " ".join(ATOMIC)),
    "list": ("ordered type role", _TYPE),
    "alt": ("type role", _TYPE),
    "choice": ("role", "value delete"),
    "cdata": ("format! role", ""),
    "constant": ("role", ""),
    **dict.fromkeys(("revision", "description", "value", "text", "delete"), ("", "")),
}
_VALUES = {
    **dict.fromkeys(("required", "as_attribute", "ordered"), ("0", "1")),
    "readas": ("pml", "trees", "dom"),
}
#: role -> the kinds of type that may have it
_ROLES = {
    TREES: ("list", "sequence"),
    CHILDNODES: ("list", "sequence"),
    NODE: ("structure", "container"),
    ID: ATOMIC,
    ORDER: ATOMIC,
    "#HIDE": ATOMIC,
    KNIT: ("cdata", "list"),
}
#: kind -> the kinds that its content may not be
_NOT_INSIDE = {"list": ("list",), "alt": ("alt",), "container": ("container", "structure")}
_NAMED = ("member", "attribute", "element")


def _name(xml: XmlElement) -> str:
    return split_tag(xml.tag)[1]


def _fault(rule: str, message: str, xml: XmlElement) -> Fault:
    return Fault(rule, message, xml.sourceline, None)


def _nearest(name: str, known: list[str]) -> str:
    near = sorted(get_close_matches(name, known), key=lambda near: near[:3] != name[:3])
    return f"; the nearest is {near[0]}" if near else ""


def schema_faults(schema: XmlElement, simple: XmlElement) -> Iterator[Fault]:
    """`schema` is as its file has it. Its simplified form supplies the types that it names."""
    types = _Types(simple)
    for xml in schema.iter(*(S + name for name in _SYNTAX)):
        yield from _syntax(xml)
        yield from _names(xml)
        yield from _pattern(xml)
        yield from _content(xml, types)
        yield from _role(xml, types)


class _Types:
    def __init__(self, simple: XmlElement) -> None:
        self._declared = {found.get("name"): found for found in simple.findall(S + "type")}

    def named_by(self, xml: XmlElement) -> XmlElement | None:
        declared = self._declared.get(xml.get("type") or "")
        return None if declared is None else _inline(declared)

    def held_by(self, xml: XmlElement) -> XmlElement | None:
        inline = _inline(xml)
        return self.named_by(xml) if inline is None else inline


def _inline(xml: XmlElement) -> XmlElement | None:
    return next((child for child in xml if _name(child) in _KINDS), None)


def _syntax(xml: XmlElement) -> Iterator[Fault]:
    name = _name(xml)
    declared, children = (part.split() for part in _SYNTAX[name])
    attributes = [attribute.rstrip("!") for attribute in declared]
    for key, value in ((str(key), str(value)) for key, value in xml.items()):
        if key not in attributes and not key.startswith("{"):
            message = f"<{name}> has no attribute {key}{_nearest(key, attributes)}"
            yield _fault("schema-syntax", message, xml)
        elif value and value not in _VALUES.get(key, (value,)):
            yield _fault("schema-syntax", f"the {key} must be {' or '.join(_VALUES[key])}", xml)
    for key in declared:
        if key.endswith("!") and not xml.get(key[:-1]):
            yield _fault("schema-syntax", f"<{name}> must have a {key[:-1]}", xml)
    is_derived = any(above.tag == S + "derive" for above in [xml.getparent()] if above is not None)
    for child in xml:
        namespace, own = split_tag(child.tag)
        if namespace == SCHEMA and (own not in children or (own == "delete" and not is_derived)):
            near = "" if own in _SYNTAX else _nearest(own, children)
            yield _fault("schema-syntax", f"<{name}> cannot hold <{own}>{near}", child)
    if name in ("structure", "choice") and not (len(xml) or is_derived):
        yield _fault("schema-syntax", f"<{name}> must hold a <{children[0]}>", xml)
    if name == "pml_schema" and len(roots := xml.findall(S + "root")) > 1:
        yield _fault("schema-syntax", "the schema may have only one <root>", roots[1])
    if name == "list" and xml.get("ordered") is None:
        yield _fault("schema-ordered", "the list does not say whether it is ordered", xml)


def _names(xml: XmlElement) -> Iterator[Fault]:
    seen = set()
    for child in xml:
        kind, name = _name(child), child.get("name")
        if not name or kind not in (*_NAMED, "root", "type", "reference"):
            continue
        is_ncname = FORMATS["NCName"]
        if (kind, name) in seen:
            yield _fault("schema-name", f"the {kind} {name} is declared twice", child)
        elif name in ("LM", "AM") and kind in ("member", "element", "root"):
            yield _fault("schema-name", f"the name {name} is reserved", child)
        elif name != "xml:id" and is_ncname and not is_ncname(name):
            yield _fault("schema-name", f"{name!r} is not an XML name", child)
        seen.add((kind, name))


def _pattern(xml: XmlElement) -> Iterator[Fault]:
    """A derived sequence may name the elements of its base."""
    parent = xml.getparent()
    if _name(xml) != "sequence" or parent is None or parent.tag == S + "derive":
        return
    declared = [child.get("name") or "" for child in xml.findall(S + "element")]
    declared += ["#TEXT"] * len(xml.findall(S + "text"))
    for name in dict.fromkeys(re.findall(r"[^\s,|()?*+]+", xml.get("content_pattern") or "")):
        if name not in declared:
            message = (
                f"the pattern names {name}, which its sequence lacks{_nearest(name, declared)}"
            )
            yield _fault("schema-name", message, xml)


def _content(xml: XmlElement, types: _Types) -> Iterator[Fault]:
    name, held = _name(xml), types.held_by(xml)
    if name in ("derive", "import"):
        return
    if held is not None and _name(held) in _NOT_INSIDE.get(name, ()):
        yield _fault("schema-type", f"the {name} cannot hold a {_name(held)}", xml)
    inline = sum(_name(child) in _KINDS for child in xml)
    if inline + (xml.get("type") is not None and xml.get("role") != KNIT) > 1:
        yield _fault("schema-type", f"the {name} has more than one type", xml)


def _role(xml: XmlElement, types: _Types) -> Iterator[Fault]:
    name, role = _name(xml), xml.get("role")
    for single in (ID, ORDER, CHILDNODES) if name in ("structure", "container") else ():
        if len(having := [part for part in xml if part.get("role") == single]) > 1:
            yield _fault("schema-role", f"the {name} has a second {single}", having[1])
    if not role:
        return
    if role not in _ROLES:
        yield _fault("schema-role", f"there is no role {role}{_nearest(role, [*_ROLES])}", xml)
        return
    type_ = xml if name in _KINDS else types.held_by(xml)
    if type_ is None or (role == NODE and name == "element"):
        return
    if role == KNIT:
        yield from _knit(xml, types)
    elif _name(type_) not in _ROLES[role]:
        yield _fault("schema-role", f"a {_name(type_)} cannot have the role {role}", xml)
    elif role in (TREES, CHILDNODES) and _name(type_) == "list":
        member = types.held_by(type_)
        if member is not None and _name(member) not in _ROLES[NODE]:
            yield _fault("schema-role", f"the members of {role} cannot be nodes", xml)


def _knit(xml: XmlElement, types: _Types) -> Iterator[Fault]:
    """It holds references, and names the type of what they refer to. Real ones omit the former."""
    held = _inline(xml)
    if held is not None and _name(held) == "list":
        held = _inline(held)
    if _name(xml) in _KINDS and _name(xml) != "list":
        held = xml
    if held is not None and held.get("format") != "PMLREF":
        yield _fault("schema-role", f"what has the role {KNIT} must hold a PMLREF", xml)
    knitted = types.named_by(xml)
    if knitted is not None and _name(knitted) in ATOMIC and _inline(xml) is not None:
        yield _fault("schema-type", f"an atomic type has no id for {KNIT} to refer to", xml)
    if xml.get("type") and knitted is None:
        yield _fault("schema-type", f"there is no type {xml.get('type')} to knit", xml)
