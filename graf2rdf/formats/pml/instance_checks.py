"""The rules for an instance that reading it has no need of: its head, its order, and its knits."""

import re
from collections.abc import Iterator, Mapping

from graf2rdf.formats.pml.cdata import FORMATS
from graf2rdf.formats.pml.instance import Construct, Fault, Instance
from graf2rdf.formats.pml.names import PML, WITHIN
from graf2rdf.formats.pml.schema import Member, Type
from graf2rdf.model.features import all_features
from graf2rdf.model.graph import SUPPLIED_ID, Annotation
from graf2rdf.support.files.xml import XmlElement, split_tag

#: element of the head -> what it may hold
_HEAD = {"head": ("schema", "references"), "references": ("reffile",)}


def head_faults(head: XmlElement) -> Iterator[Fault]:
    def fault(message: str, xml: XmlElement) -> Fault:
        return Fault("head", message, xml.sourceline, None)

    if head.getprevious() is not None:
        yield fault("the head must be the first element of its instance", head)
    seen = set[tuple[str, str | None]]()
    for parent in (head, *head.findall(f"{{{PML}}}references")):
        holder = split_tag(parent.tag)[1]
        for child in parent:
            name, id = split_tag(child.tag)[1], child.get("id")
            if name not in _HEAD[holder]:
                yield fault(f"<{holder}> cannot hold <{name}>", child)
            elif name == "reffile" and not (id and child.get("href")):
                yield fault("the reffile must have an id and an href", child)
            elif (name, id) in seen:
                yield fault(f"the head has a second {name}{f' {id}' if id else ''}", child)
            elif name == "schema" and len(child) and child.get("href") is not None:
                yield fault("the head cannot both name a schema and hold one", child)
            seen.add((name, id))


def _at(construct: Construct, rule: str, message: str, line: int | None = None) -> Fault:
    id = construct.node.id
    own = None if not id or id.startswith(SUPPLIED_ID) else id
    return Fault(rule, message, line or construct.line, own)


def order_faults(instance: Instance) -> Iterator[Fault]:
    tops: dict[Construct, Construct] = {}
    taken = set[tuple[Construct, str]]()
    for construct in instance.constructs:  # parents come first
        top = tops[construct] = tops[construct.parent] if construct.parent else construct
        name = construct.type.order_member
        if not name or not (written := construct.annotation.features.get(name)):
            continue
        has_format = FORMATS.get(construct.type.members[name].type.format)
        if number := re.fullmatch(r"\s*\+?0*([0-9]+)\s*", written):
            if (top, number[1]) in taken:
                message = f"the {name} {number[1]} is used earlier in the tree"
                yield _at(construct, "order-repeated", message)
            taken.add((top, number[1]))
        elif not has_format or has_format(written):  # else the reader has said so
            message = f"the {name} orders nodes, so it must be a whole number, not {written!r}"
            yield _at(construct, "order", message)


def knit_faults(instance: Instance, by_alias: Mapping[str, Instance]) -> Iterator[Fault]:
    """What a #KNIT refers to must fit the type that it declares. The own alias is empty."""
    constructs = {c.node: c for other in by_alias.values() for c in other.constructs}
    for mention in instance.mentions:
        alias, _, id = mention.written.rpartition("#")
        target = by_alias[alias].by_id.get(id) if alias in by_alias else None
        if not (mention.is_knit and target and mention.edge and mention.annotation):
            continue
        owner = constructs[mention.edge.source]  # type: ignore[index]
        wanted, found = _knitted_type(owner.type, mention.annotation), constructs[target]
        # Each schema has its own copy of a type, so types are compared by their members.
        held = {name for name, _ in all_features(found.annotation)} & _members(found.type).keys()
        if wanted and (alien := held - _members(wanted).keys()):
            message = (
                f"{mention.annotation.label} must refer to a {wanted.name or wanted.kind},"
                f" but {mention.written} has the member {min(alien)}"
            )
            yield _at(owner, "knit", message, mention.line)


def _members(type_: Type) -> dict[str, Member]:
    """Its own, and those of what it holds in the same element."""
    found, seen = dict(type_.members), [type_]
    while (inner := seen[-1].content) and inner not in seen:
        found |= inner.members
        seen.append(inner)
    return found


def _knitted_type(type_: Type, reference: Annotation) -> Type | None:
    """The schema has it under the name that the member would have once it is knitted."""
    label = reference.label or ""
    if not label.endswith(".rf"):
        return None
    for name in filter(None, reference.features.get(WITHIN, "").split("/")):
        type_ = member.type if (member := _members(type_).get(name)) else type_
    knitted = _members(type_).get(label.removesuffix(".rf"))
    if knitted and knitted.type.kind == "list":
        return knitted.type.content
    return knitted.type if knitted else None
