"""An instance as it has been read: its graph, and what only its schema could tell."""

from dataclasses import dataclass, field
from typing import NamedTuple

from graf2rdf.formats.pml.schema import Type
from graf2rdf.model.element import Element
from graf2rdf.model.graph import Annotation, Edge, Item, Node
from graf2rdf.support.files.xml import XmlElement

Features = dict[str, str | Element]


class Fault(NamedTuple):
    rule: str
    message: str
    line: int | None
    id: str | None


@dataclass(slots=True, eq=False)
class Construct:
    node: Node
    annotation: Annotation
    type: Type
    line: int | None
    #: The element that it stands in, and its parent in a tree.
    around: XmlElement | None
    parent: "Construct | None" = None
    #: The construct that it stands in, as a child or as any other member.
    owner: "Construct | None" = None
    #: Whether it is a plain member of a tree's node, as an inline `m` is.
    stands_for_owner: bool = False


class Mention(NamedTuple):
    """A PMLREF. It has no edge if it stands outside every node."""

    written: str
    line: int | None
    edge: Edge | None = None
    annotation: Annotation | None = None
    is_knit: bool = False


@dataclass
class Instance:
    root_name: str = ""
    head: Element = field(default_factory=lambda: Element(""))
    #: How many elements stand before it, though none should.
    before_head: int = 0
    root: Features = field(default_factory=dict)
    items: list[Item] = field(default_factory=list)
    lines: list[int | None] = field(default_factory=list)
    constructs: list[Construct] = field(default_factory=list)
    trees: list[Node] = field(default_factory=list)
    mentions: list[Mention] = field(default_factory=list)
    by_id: dict[str, Node] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    #: Where its text rests on a choice.
    notes: list[Fault] = field(default_factory=list)
