"""Records what is found in an instance: items, references, and faults against its schema."""

from dataclasses import dataclass

from graf2rdf.formats.pml import names
from graf2rdf.formats.pml.instance import Construct, Fault, Instance, Mention
from graf2rdf.formats.pml.schema import Type
from graf2rdf.model.graph import SUPPLIED_ID, Annotation, Edge, Item, Node
from graf2rdf.support.files.xml import XmlElement

BLANKS = " \t\r\n"


@dataclass(slots=True)
class Slot:
    """Where a value stands."""

    owner: Construct | None
    name: str
    #: The members from the owner down to here. None inside a list, alternative or sequence.
    path: str | None
    role: str | None
    depth: int

    def inside(self, collection: Type, *, keeps_path: bool) -> "Slot":
        path = self.path if keeps_path else None
        return Slot(self.owner, self.name, path, collection.role or self.role, self.depth + 1)

    def member(self, name: str, role: str | None) -> "Slot":
        path = names.below(self.path, name)
        # Plain edges stand for one list of children, so any other must keep its places.
        if role == names.CHILDNODES and not (self.owner and path == self.owner.type.children_path):
            path = None
        return Slot(self.owner, name, path, role, self.depth + 2)


class Recorder:
    def __init__(self, number: int) -> None:
        """`number` keeps the ids that are supplied here apart from those of the other layers."""
        self.instance = Instance()
        self._supplied = f"{SUPPLIED_ID}{number}-"

    def add(self, item: Item, line: int | None) -> None:
        item.id = item.id or f"{self._supplied}{len(self.instance.items)}"
        self.instance.items.append(item)
        self.instance.lines.append(line)

    def construct(self, type_: Type, label: str, space: str, xml: XmlElement) -> Construct:
        node, line = Node(None, None, []), xml.sourceline
        annotation = Annotation(None, None, label, node, space, {})
        self.add(node, line)
        self.add(annotation, line)
        self.instance.constructs.append(Construct(node, annotation, type_, line, xml.getparent()))
        return self.instance.constructs[-1]

    def identify(self, slot: Slot, owner: Construct, id: str, xml: XmlElement) -> None:
        owner.node.id = id
        if self.instance.by_id.setdefault(id, owner.node) is not owner.node:
            self.fault("unique-id", f"the id {id} is used earlier in the file", xml, slot)

    def labelled_edge(
        self, slot: Slot, target: Node | str, space: str, line: int | None
    ) -> tuple[Edge, Annotation]:
        edge = Edge(None, None, slot.owner.node if slot.owner else None, target)
        within, _, label = (slot.path or slot.name).rpartition("/")
        annotation = Annotation(
            None, None, label, edge, space, {names.WITHIN: within} if within else {}
        )
        self.add(edge, line)
        self.add(annotation, line)
        return edge, annotation

    def reference(self, slot: Slot, written: str, line: int | None) -> Edge | None:
        """None for one that stands outside every node, and so can have no edge."""
        if slot.owner is None:
            if written:
                self.instance.mentions.append(Mention(written, line))
            return None
        edge, annotation = self.labelled_edge(slot, written, names.REFERENCE_SPACE, line)
        self.instance.mentions.append(
            Mention(written, line, edge, annotation, slot.role == names.KNIT)
        )
        return edge

    def fault(self, rule: str, message: str, xml: XmlElement, slot: Slot) -> None:
        id = slot.owner.node.id if slot.owner else None
        own_id = None if not id or id.startswith(SUPPLIED_ID) else id
        self.instance.faults.append(Fault(rule, message, xml.sourceline, own_id))

    def undeclared(self, what: str, xml: XmlElement, slot: Slot, rule: str = "undeclared") -> None:
        self.fault(rule, f"the schema does not declare {what} in {slot.name}", xml, slot)

    def no_attributes(self, attributes: dict[str, str], xml: XmlElement, slot: Slot) -> None:
        for name in attributes:
            self.undeclared(f"the attribute {name}", xml, slot)

    def no_elements(self, xml: XmlElement, slot: Slot) -> None:
        for child in xml:
            self.undeclared(f"<{name_of(child)}>", child, slot)

    def no_text(self, xml: XmlElement, slot: Slot) -> None:
        for holder, text in ((xml, xml.text), *[(child, child.tail) for child in xml]):
            if text and text.strip(BLANKS):
                self.undeclared(f"the text {text.strip()!r:.40}", holder, slot)

    def require(self, type_: Type, filled: set[str], xml: XmlElement, slot: Slot) -> None:
        for name in type_.required:
            if name not in filled and name.removesuffix(".rf") not in filled:
                self.fault("required", f"{slot.name} must have a non-empty {name}", xml, slot)


def name_of(xml: XmlElement) -> str:
    return str(xml.tag).removeprefix(f"{{{names.PML}}}")
